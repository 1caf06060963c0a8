"""Another way to import `problem`, `Inputs` and `like`, and what goes with them."""

from dpkit.course.definition import UNEQUAL, Inputs, Mistake, any_order, equal, like
from dpkit.course.plain_values import Args
from dpkit.course.register import problem, solve, solves

__all__ = [
    "UNEQUAL",
    "Args",
    "Inputs",
    "Mistake",
    "any_order",
    "equal",
    "like",
    "problem",
    "solve",
    "solves",
]
