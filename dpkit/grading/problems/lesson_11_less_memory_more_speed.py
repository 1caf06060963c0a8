"""Lesson 11: less memory, more speed."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import Any

from dpkit.alignment.distances import edit_distance
from dpkit.grading.diagnosis.aligner import Family
from dpkit.grading.pairs import Rows, best_rows, best_score, linear, optimal, pairs, scheme
from dpkit.grading.problem import Mistake, problem

LESSON = "11_less_memory_more_speed"
SCORED = pairs(penalties=2)._replace(each=100)
# The pointers alone of a full table of this size take 180 kB, and a row takes 6 kB.
LONG, MEMORY = SCORED._replace(large=(16, 20, 24, 150)), 80_000


@problem(
    LESSON,
    4,
    LONG,
    memory=MEMORY,
    family=Family(),
    hints=[
        "Row i needs only row i - 1. Call them row and above.",
        "Make a new list for each row. After above = row, the two names are one list.",
    ],
)
def two_row_score(v: str, w: str, mu: int, sigma: int) -> float:
    return best_score(v, w, scheme(mu, sigma))


@problem(
    LESSON,
    2,
    hints=[
        "The best path must stray more than two cells from the diagonal.",
        "Move three letters from the front of a string to its end. Avoid repeats.",
    ],
)
def band_trap(v: str, w: str) -> str:
    if not (isinstance(v + w, str) and len(v) == len(w) <= 20):
        return "Give two strings of the same length, 20 letters at most."
    s: dict[tuple[int, int], float] = {}
    for i in range(len(v) + 1):
        for j in range(max(0, i - 2), min(len(w), i + 2) + 1):
            gap = 1 + min(s.get((i - 1, j), math.inf), s.get((i, j - 1), math.inf))
            s[i, j] = min(gap, s[i - 1, j - 1] + (v[i - 1] != w[j - 1])) if i and j else i + j
    banded, true = s[len(v), len(w)], edit_distance(v, w)
    return "" if banded >= 2 * true > 0 else f"The band gives {banded}, and the distance is {true}."


def _is_middle_edge(got: Any, _: object, v: str, w: str, mu: int, sigma: int) -> str:
    (i, j), (p, q) = got
    if (j, q) != (len(w) // 2, len(w) // 2 + 1) or not 0 <= i <= p <= min(i + 1, len(v)):
        return f"The edge must lead from column {len(w) // 2} to the next, rightward or diagonally."
    scoring, weight = scheme(mu, sigma), -sigma if p == i else 1 if v[i] == w[j] else -mu
    yours = best_score(v[:i], w[:j], scoring) + weight + best_score(v[p:], w[q:], scoring)
    best = best_score(v, w, scoring)
    return "" if yours == best else f"The best path along that edge scores {yours}, not {best}."


def _starts_on_a_best_path(got: Any, v: str, w: str, mu: int, sigma: int) -> bool:
    (i, j), scoring = got[0], scheme(mu, sigma)
    through = best_score(v[:i], w[:j], scoring) + best_score(v[i:], w[j:], scoring)
    return 0 <= i <= len(v) and through == best_score(v, w, scoring)


def _ignores_the_way_on(got: Any, v: str, w: str, mu: int, sigma: int) -> bool:
    half, scoring = w[: len(w) // 2], scheme(mu, sigma)
    column = [best_score(v[:i], half, scoring) for i in range(len(v) + 1)]
    return bool(column[got[0][0]] == max(column))


@problem(
    LESSON,
    4,
    LONG._replace(
        tiny=lambda: (args for args in SCORED.tiny() if args[1]), valid=lambda v, w, *_: w != ""
    ),
    rule=_is_middle_edge,
    memory=MEMORY,
    picture=linear("global"),
    mistakes=[
        Mistake(
            "Your edge leads down the middle column. A path may go down it for a while; return the "
            "edge by which it leaves the column, to the right or diagonally.",
            lambda got, v, w, *_: got[0][1] == got[1][1] == len(w) // 2,
            always=False,
        ),
        Mistake(
            "Your edge does not start in the middle column, which is j = len(w) // 2.",
            lambda got, v, w, *_: got[0][1] != len(w) // 2,
            always=False,
        ),
        Mistake(
            "Your edge starts at a vertex of a best path, but leaves it the wrong way. Add each "
            "edge's own weight to the best score from where it ends, and compare those.",
            _starts_on_a_best_path,
        ),
        Mistake(
            "Your edge starts at the best score from the source alone. Add to each vertex of the "
            "middle column its best score to the sink, and choose by the sum.",
            _ignores_the_way_on,
        ),
    ],
    hints=[
        "You need the best scores from the source to column j, and from column j + 1 to the sink.",
        "The second is the first again, on reversed strings. Then try each edge between the two.",
    ],
)
def middle_edge(v: str, w: str, mu: int, sigma: int) -> tuple[tuple[int, int], ...]:
    path = next(linear("global")(v, w, mu, sigma).alignments()).path
    return next(edge for edge in pairwise(path) if edge[1][1] > len(w) // 2)


@problem(
    LESSON,
    6,
    LONG,
    rule=optimal(),
    memory=MEMORY,
    family=Family(),
    hints=[
        "The middle edge is one column of the alignment. Align what lies before and after it.",
        "When w is empty there is no middle edge: all of v stands against gaps.",
    ],
)
def linear_space_alignment(v: str, w: str, mu: int, sigma: int) -> Rows:
    return best_rows(linear("global")(v, w, mu, sigma))


@problem(
    LESSON,
    4,
    SCORED._replace(
        extreme=(),
        tiny=lambda: (args for args in SCORED.tiny() if all(args[:2])),
        valid=lambda v, w, *_: bool(v and w),
    ),
    hints=[
        "Such an alignment has three parts: the best of v[:i] and w[:j], the pair, and the best "
        "of v[i + 1:] and w[j + 1:].",
        "One table holds all the first parts. The table of the reversed strings holds the last.",
    ],
)
def best_through_pairs(v: str, w: str, mu: int, sigma: int) -> list[list[float]]:
    before, after = (
        linear("global")(a, b, mu, sigma).values for a, b in [(v, w), (v[::-1], w[::-1])]
    )
    return [
        [before[i][j] + (1 if a == b else -mu) + after[-i - 2][-j - 2] for j, b in enumerate(w)]
        for i, a in enumerate(v)
    ]
