"""Lesson 04: edit distance."""

from __future__ import annotations

from functools import partial
from itertools import pairwise
from typing import Any

from dpkit import draw
from dpkit.alignment import distances
from dpkit.alignment.table import table
from dpkit.grading.diagnosis.aligner import Family
from dpkit.grading.pairs import ALPHABETS, Rows, best_rows, is_subsequence, optimal, pairs
from dpkit.grading.problem import Mistake, like, problem

LESSON = "04_edit_distance"
WORDS = pairs(alphabets=(*ALPHABETS, "aAb", "abcdefgh"))

edit_table = partial(table, scoring=distances.EDIT)


def _distance_table(v: str, w: str) -> Any:
    return draw.grid([[-x for x in row] for row in edit_table(v, w).values], v, w)


@problem(
    LESSON,
    4,
    WORDS,
    picture=_distance_table,
    mistakes=[
        like(
            lambda v, w: len(v) + len(w) - 2 * len(distances.lcs(v, w)),
            "Your results count only insertions and deletions. A substitution is one edit too.",
        ),
        like(
            lambda v, w: sum(map(str.__ne__, v, w)) + abs(len(v) - len(w)),
            "You compare the strings position by position, as the Hamming distance does. "
            "An insertion or a deletion shifts all the letters after it.",
        ),
    ],
    family=Family(costs=True),
    hints=[
        "d[i][j] is the distance from v[:i] to w[:j]. What is it when j is 0?",
        "Take the least of d[i - 1][j] + 1, d[i][j - 1] + 1 and d[i - 1][j - 1] plus 0 or 1.",
    ],
)
def edit_distance(v: str, w: str) -> int:
    return distances.edit_distance(v, w)


@problem(
    LESSON,
    2,
    hints=[
        "Two edits are enough to shift a whole string along by one place.",
        "After the shift each letter faces its old neighbour, so no neighbours may be equal.",
    ],
)
def hamming_trap(v: str, w: str) -> str:
    if not (len(v) == len(w) == 12 and set(v) == set(w) == set("ACGT")):
        return "Give two strings of 12 letters, each of which uses all of A, C, G and T."
    found = distances.hamming_distance(v, w), edit_distance(v, w)
    return (
        ""
        if found == (12, 2)
        else "The Hamming distance is {}, the edit distance {}.".format(*found)
    )


@problem(
    LESSON,
    4,
    WORDS,
    rule=optimal(score=lambda rows: sum(map(str.__ne__, *rows))),
    picture=_distance_table,
    family=Family(costs=True),
    hints=[
        "Walk back from (n, m). At each cell, find a term of the recurrence that equals its value.",
        "Go on while i > 0 or j > 0, and reverse both rows at the end.",
    ],
)
def edit_alignment(v: str, w: str) -> Rows:
    return best_rows(edit_table(v, w))


def _is_script(got: Any, right: Any, v: str, w: str) -> str:
    if not isinstance(got, tuple) or not got or (got[0], got[-1]) != (v, w):
        return "The result must be a list of strings that starts with v and ends with w."
    if len(got) > len(right):
        return f"That takes {len(got) - 1} steps, and {len(right) - 1} are enough."
    leaps = [(a, b) for a, b in pairwise(got) if not _is_one_edit(a, b)]
    return "From {!r} to {!r} is not exactly one edit.".format(*leaps[0]) if leaps else ""


def _is_one_edit(a: str, b: str) -> bool:
    if len(a) == len(b):
        return sum(map(str.__ne__, a, b)) == 1
    return abs(len(a) - len(b)) == 1 and is_subsequence(*sorted([a, b], key=len))


@problem(
    LESSON,
    4,
    WORDS,
    rule=_is_script,
    hints=[
        "Each column of an optimal alignment whose two symbols differ is one edit.",
        "After k columns the string is row_w[:k] + row_v[k:], without its gaps.",
    ],
)
def edit_script(v: str, w: str) -> list[str]:
    top, bottom = edit_alignment(v, w)
    edits = [k + 1 for k in range(len(top)) if top[k] != bottom[k]]
    return [v, *((bottom[:k] + top[k:]).replace("-", "") for k in edits)]


def _is_rounded(got: Any, v: str, w: str) -> bool:
    right = count_alignments(v, w)
    return bool(0 < abs(int(got) - right) < right / 1e9)


@problem(
    LESSON,
    6,
    WORDS._replace(each=100, extreme=[("A" * 64, "A" * 32), ("A" * 68, "A" * 34)]),
    mistakes=[
        Mistake(
            "Your count has been rounded. Use Python's ints, not floats or NumPy's numbers.",
            _is_rounded,
            always=False,
        ),
        Mistake(
            "Your count has overflowed. Use Python's ints, not NumPy's, which have a fixed size.",
            lambda got, v, w: (got - edit_table(v, w).count()) % 2**32 == 0,
            always=False,
        ),
    ],
    picture=_distance_table,
    family=Family(costs=True),
    hints=[
        "Keep a second table: ways[i][j] is the number of optimal alignments of v[:i] and w[:j].",
        "Add up the ways of every neighbour whose term equals the minimum, even at a match.",
    ],
)
def count_alignments(v: str, w: str) -> int:
    return edit_table(v, w).count()
