"""The ready-made solvers, which earn an answer no marks.

Every function of dpkit's is taken for one, in the library and in the course's problems alike,
unless this file says that it solves nothing. So a new solver needs no entry anywhere.
"""

from __future__ import annotations

from typing import Any

from dpkit import draw, weights
from dpkit.alignment import scoring
from dpkit.alignment.matrix import Matrix, load_matrix, pam
from dpkit.bio.examples import example, example_file
from dpkit.bio.sequences import read_sequences
from dpkit.bio.strands import other_strand
from dpkit.course import plain_values
from dpkit.course.definition import Problem
from dpkit.draw import picture
from dpkit.trace.copies import Absent

OURS = "dpkit."
BIOPYTHONS = ("Bio.Align.PairwiseAligner", "Bio.pairwise2")


def _name_of(function_or_class: Any) -> str:
    return f"{function_or_class.__module__}.{function_or_class.__qualname__}"


HARMLESS = {
    # Sequences and scores.
    *map(_name_of, [example, example_file, read_sequences, other_strand]),
    *map(_name_of, [Matrix, load_matrix, pam]),
    scoring.__name__,
    weights.__name__,
    # Pictures of the student's own values.
    *(_name_of(vars(draw)[name]) for name in draw.__all__),
    picture.__name__,
    # Python calls these two to find a name in the package.
    "dpkit.__getattr__",
    "dpkit.__dir__",
    # dpkit.hint and its kin. Their module imports this one, so it can only be named.
    "dpkit.course.student",
}
"""What an answer may use: functions, classes and modules. So it may use all that they call."""

CHECKER = {"dpkit.course.check", plain_values.__name__, _name_of(Absent)}
"""What runs around an answer, reads its result, and stands in for what its copy lacks."""


def solvers_of(problem: Problem) -> tuple[str, ...]:
    """How the full names of the functions that an answer to this problem may not call begin."""
    solvers = (OURS, *BIOPYTHONS, *problem.forbid)
    if problem.function.__module__ == "__main__":  # an answer there has the very same name
        return solvers
    return (*solvers, _name_of(problem.function))


def is_within(full_name: str, names: set[str]) -> bool:
    """Whether a function is one of those, or is defined inside one of them.

    >>> is_within("dpkit.alignment.matrix.Matrix.__getitem__", HARMLESS)
    True
    >>> is_within("dpkit.alignment.matrix.pam_power", HARMLESS)
    False
    """
    return any(full_name == name or full_name.startswith(f"{name}.") for name in names)
