"""Lesson 11: less memory, more speed."""

from __future__ import annotations

import math
from functools import cache
from itertools import pairwise, product
from random import Random
from typing import Any

from dpkit.alignment.distances import COMMON, EDIT, edit_distance
from dpkit.alignment.table import table
from dpkit.course import Family, Inputs, like, pairs, problem
from dpkit.course.definition import LARGEST_SMALL, Case, Condition, Mistake, its_length
from dpkit.course.plain_values import Args
from dpkit.course.sequence_pairs import (
    Rows,
    best_rows,
    best_score,
    is_lcs,
    letters,
    linear,
    optimal,
    pair_score,
    scheme,
)
from dpkit.edit_graph import Vertex

LESSON = "11_less_memory_more_speed"
SCORED = pairs(penalties=2)._replace(each=100)
# The pointers alone of a full table of this size take 180 kB, and a row takes 6 kB.
LONG = SCORED._replace(large=(16, 20, 24, 150))
MEMORY = 80_000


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
    """Asks for two strings whose distance comes out at least double within a band of 2."""
    if not (isinstance(v + w, str) and len(v) == len(w) <= 20):
        return "Give two strings of the same length, 20 letters at most."
    d: dict[Vertex, float] = {}
    for i in range(len(v) + 1):
        for j in range(max(0, i - 2), min(len(w), i + 2) + 1):
            if i == 0 or j == 0:
                d[i, j] = i + j
            else:
                gap = 1 + min(d.get((i - 1, j), math.inf), d.get((i, j - 1), math.inf))
                substitution = 0 if v[i - 1] == w[j - 1] else 1
                d[i, j] = min(gap, d[i - 1, j - 1] + substitution)
    banded = d[len(v), len(w)]
    true = edit_distance(v, w)
    return "" if banded >= 2 * true > 0 else f"The band gives {banded}, and the distance is {true}."


def _judge_middle_edge(got: Any, _: object, v: str, w: str, mu: int, sigma: int) -> str:
    """The rule that accepts any edge by which a best path leaves the middle column."""
    (i, j), (p, q) = got
    middle = len(w) // 2
    if (j, q) != (middle, middle + 1) or not 0 <= i <= p <= min(i + 1, len(v)):
        return f"The edge must lead from column {middle} to the next, rightward or diagonally."
    scoring = scheme(mu, sigma)
    weight = -sigma if p == i else pair_score(v[i], w[j], mu)
    yours = best_score(v[:i], w[:j], scoring) + weight + best_score(v[p:], w[q:], scoring)
    best = best_score(v, w, scoring)
    return "" if yours == best else f"The best path along that edge scores {yours}, not {best}."


def _starts_on_a_best_path(got: Any, v: str, w: str, mu: int, sigma: int) -> bool:
    i, j = got[0]
    scoring = scheme(mu, sigma)
    through = best_score(v[:i], w[:j], scoring) + best_score(v[i:], w[j:], scoring)
    return 0 <= i <= len(v) and through == best_score(v, w, scoring)


def _ignores_the_way_on(got: Any, v: str, w: str, mu: int, sigma: int) -> bool:
    """Whether the edge starts at the middle column's best score from the source."""
    first_half = w[: len(w) // 2]
    column = [best_score(v[:i], first_half, scheme(mu, sigma)) for i in range(len(v) + 1)]
    start = got[0]
    return bool(column[start[0]] == max(column))


def _crosses_in_the_last_row(case: Case) -> bool:
    (i, _), _ = case.expected()
    return bool(i == len(case.v))


@problem(
    LESSON,
    4,
    LONG._replace(
        tiny=lambda: ((v, w, mu, sigma) for v, w, mu, sigma in SCORED.tiny() if w),
        valid=lambda v, w, *_: w != "",
    ),
    conditions=[
        Condition(
            "the best path crosses the middle column in the last row",
            _crosses_in_the_last_row,
            "From there the only edge leads to the right.",
            # It reads the result, so it is not for other problems with the same arguments.
            applies=lambda case: case.problem.name == "middle_edge",
        )
    ],
    rule=_judge_middle_edge,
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
def middle_edge(v: str, w: str, mu: int, sigma: int) -> tuple[Vertex, Vertex]:
    """The edge by which a best path leaves the middle column."""
    path = next(linear("global")(v, w, mu, sigma).alignments()).path
    return next((start, (i, j)) for start, (i, j) in pairwise(path) if j > len(w) // 2)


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
        tiny=lambda: ((v, w, mu, sigma) for v, w, mu, sigma in SCORED.tiny() if v and w),
        valid=lambda v, w, *_: bool(v and w),
    ),
    hints=[
        "Such an alignment has three parts: the best of v[:i] and w[:j], the pair, and the best "
        "of v[i + 1:] and w[j + 1:].",
        "One table holds all the first parts. The table of the reversed strings holds the last.",
    ],
)
def best_through_pairs(v: str, w: str, mu: int, sigma: int) -> list[list[float]]:
    """For each i and j, the best score of an alignment that pairs v[i] with w[j]."""
    n, m = len(v), len(w)
    of_prefixes = linear("global")(v, w, mu, sigma).values
    of_suffixes = linear("global")(v[::-1], w[::-1], mu, sigma).values

    def through(i: int, j: int) -> float:
        return of_prefixes[i][j] + pair_score(v[i], w[j], mu) + of_suffixes[n - i - 1][m - j - 1]

    return [[through(i, j) for j in range(m)] for i in range(n)]


DNA_PAIRS = pairs()._replace(each=100, large=LONG.large)


@problem(
    LESSON,
    4,
    DNA_PAIRS,
    memory=MEMORY,
    thrifty=True,
    mistakes=[
        like(edit_distance, "You allow substitutions. Only equal letters may take the diagonal.")
    ],
    hints=[
        "Start from the lesson's last_row. Which of its three terms changes?",
        "Make a new list for each row. After above = row, the two names are one list.",
    ],
)
def indel_distance(v: str, w: str) -> int:
    """The fewest insertions and deletions that turn v into w."""
    return len(v) + len(w) - 2 * int(best_score(v, w, COMMON))


def _edits_from_w(stretch: tuple[int, int], v: str, w: str) -> float:
    start, end = stretch
    return -best_score(v[start:end], w, EDIT)


def _judge_location(got: Any, right: Any, v: str, w: str) -> str:
    """The rule that accepts any substring with the fewest edits."""
    start, end = got
    if not 0 <= start <= end <= len(v):
        return "The result must be two positions, with 0 <= start <= end <= len(v)."
    yours, best = _edits_from_w(got, v, w), _edits_from_w(right, v, w)
    if yours != best:
        return f"v[{start}:{end}] is {yours} edits from w, and the best {best}."
    return ""


@problem(
    LESSON,
    4,
    DNA_PAIRS._replace(extreme=[(letters(Random(0), 2500), "GATTACAGG")]),
    rule=_judge_location,
    optimum=_edits_from_w,
    memory=MEMORY,
    thrifty=True,
    hints=[
        "A match may start in any row, so column 0 costs nothing. The best end is the smallest "
        "value in the last column.",
        "There is no table to trace back. Let each cell carry the row in which its path began: "
        "a pair (edits, start), which min compares from the left.",
    ],
)
def locate(v: str, w: str) -> tuple[int, int]:
    """The start and the end of the substring of v that is the fewest edits from w."""
    return next(table(v, w, EDIT, "fitting").alignments()).v_range


@problem(
    LESSON,
    4,
    DNA_PAIRS._replace(large=(16, 20, 24, 130)),
    rule=is_lcs,
    optimum=its_length,
    memory=MEMORY,
    thrifty=True,
    hints=[
        "Write a last_row for the LCS table first, and test it on its own.",
        "Split v in the middle, as the lesson did. The best column now has the largest sum.",
        "When v has one letter, the LCS is that letter if w holds it, and otherwise empty.",
    ],
)
def linear_space_lcs(v: str, w: str) -> str:
    top, bottom = best_rows(table(v, w, COMMON))
    return "".join(a for a, b in zip(top, bottom) if a == b)


def _draw_close_pair(rng: Random, size: int) -> Args:
    """Two strings and a number of edits. Long strings differ in only a few places."""
    if size <= LARGEST_SMALL:
        return *DNA_PAIRS.draw(rng, size), rng.randint(0, 3)
    v = w = letters(rng, size)
    for at in rng.sample(range(size), 44):
        gained = letters(rng, rng.randint(0, 1))
        lost = rng.randint(0, 1)
        w = w[:at] + gained + w[at + lost :]
    return v, w, 28


@problem(
    LESSON,
    6,
    Inputs(
        _draw_close_pair,
        large=(200, 20_000),
        each=100,
        tiny=lambda: product(["", "A"], ["", "C"], [0, 1]),
    ),
    thrifty=True,
    too_slow=(
        "Even a band has too many cells here. Keep one number for each diagonal and each count "
        "of edits, and slide over the matches between."
    ),
    hints=[
        "Keep a dict from each diagonal, j - i, to the furthest row i reached on it. Start with "
        "{0: 0}, and slide down while the letters match.",
        "One more edit leads from (i, j) to (i + 1, j), (i, j + 1) or (i + 1, j + 1). Keep the "
        "furthest arrival on each diagonal, and slide again.",
        "Leave out any step that would pass the end of v or of w.",
    ],
)
def furthest(v: str, w: str, k: int) -> int:
    """The length of the longest prefix of v that is within k edits of some prefix of w."""
    unreached = -2  # one more step down still leaves it above row 0

    @cache
    def reach(edits: int, diagonal: int) -> int:
        """The furthest row that so many edits reach on the diagonal j - i."""
        if abs(diagonal) > edits or not -len(v) <= diagonal <= len(w):
            return unreached
        i = 0
        if edits > 0:
            by_substitution = reach(edits - 1, diagonal) + 1
            by_deletion = reach(edits - 1, diagonal + 1) + 1
            by_insertion = reach(edits - 1, diagonal - 1)
            i = max(by_substitution, by_deletion, by_insertion)
        last_row = min(len(v), len(w) - diagonal)
        i = min(i, last_row)
        while i < last_row and v[i] == w[i + diagonal]:
            i += 1
        return i

    return max(reach(k, diagonal) for diagonal in range(-k, k + 1))
