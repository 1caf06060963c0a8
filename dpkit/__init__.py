"""Dynamic programming and sequence alignment, for the course of the same name."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from dpkit import browser as _browser
from dpkit.alignment.distances import edit_distance, hamming_distance, lcs
from dpkit.alignment.matrix import blosum, load_matrix, pam
from dpkit.alignment.multiple.align_many import align_many
from dpkit.alignment.pairwise import align, local_alignments, score
from dpkit.alignment.scoring import Scoring
from dpkit.alignment.statistics.search import search
from dpkit.alignment.statistics.significance import significance
from dpkit.alignment.table import table
from dpkit.bio.examples import example, example_file
from dpkit.bio.sequences import read_sequences
from dpkit.paths.change import make_change
from dpkit.paths.dag import longest_path, topological_order
from dpkit.paths.tourist import manhattan_tourist

if TYPE_CHECKING:
    from dpkit.course.student import check, hint, once_right, total

__all__ = [
    "Scoring",
    "align",
    "align_many",
    "blosum",
    "check",
    "edit_distance",
    "example",
    "example_file",
    "hamming_distance",
    "hint",
    "lcs",
    "load_matrix",
    "local_alignments",
    "longest_path",
    "make_change",
    "manhattan_tourist",
    "once_right",
    "pam",
    "read_sequences",
    "score",
    "search",
    "significance",
    "table",
    "topological_order",
    "total",
]


def __getattr__(name: str) -> object:
    """Python calls this for a name that is not here yet. Only then is its part loaded."""
    if name == "explore":
        return _import_module("dpkit.explore")
    if name not in ("check", "hint", "once_right", "total"):
        raise AttributeError(f"module 'dpkit' has no attribute {name!r}")
    from dpkit.course import student

    return getattr(student, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


if _browser.IN_BROWSER:
    _browser.prepare()
