"""The machinery for a class. These five names are what a teacher needs to write a problem."""

from dpkit.course.alignment_family import Family
from dpkit.course.definition import Inputs, like
from dpkit.course.register import problem
from dpkit.course.sequence_pairs import pairs

__all__ = ["Family", "Inputs", "like", "pairs", "problem"]
