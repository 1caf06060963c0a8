"""Lesson 09: gap penalties."""

from __future__ import annotations

from random import Random

from dpkit.alignment.table import table
from dpkit.grading.diagnosis.aligner import Family, one_table
from dpkit.grading.pairs import (
    Delta,
    Rows,
    best_rows,
    best_score,
    letters,
    optimal,
    pairs,
    rescore,
    scheme,
)
from dpkit.grading.problem import problem

LESSON = "09_gap_penalties"
PENALISED = pairs(penalties=3)
WITH_MATRIX = pairs(penalties=2, matrix=True)


def _rescore(rows: Rows, delta: Delta, rho: int, sigma: int) -> int:
    return rescore(rows, delta, sigma, rho)


@problem(
    LESSON,
    4,
    PENALISED._replace(
        extreme=[*PENALISED.extreme, (letters(Random(1), 140), letters(Random(2), 137), 1, 2, 1)]
    ),
    too_slow=(
        "Trying every length of gap at every cell takes cubic time. Keep three tables, "
        "so that each cell looks only at its neighbours."
    ),
    picture=lambda v, w, mu, rho, sigma: table(v, w, scheme(mu, sigma, rho)),
    family=Family(),
    hints=[
        "Keep three tables: the best scores that end in a downward gap, in a rightward gap, "
        "and in any way at all.",
        "lower[i][j] = max(lower[i - 1][j] - sigma, s[i - 1][j] - rho - sigma). Likewise upper.",
        "Fill the tables with -math.inf and set s[0][0] = 0. The same terms then give the borders.",
    ],
)
def affine_score(v: str, w: str, mu: int, rho: int, sigma: int) -> float:
    return best_score(v, w, scheme(mu, sigma, rho))


@problem(
    LESSON,
    2,
    hints=[
        "The best alignment needs a gap of two or more that is not in the lead when it opens.",
        "You may also search: compare it with your affine_score on random strings of A and C.",
    ],
)
def one_table_trap(v: str, w: str) -> str:
    if not (len(v) <= 12 and len(w) <= 12 and set(v + w) <= set("ACGT")):
        return "Give two strings of A, C, G and T, with at most 12 letters each."
    found = one_table(Family().setting({"v": v, "w": w, "mu": 1, "rho": 3, "sigma": 1}))
    return "" if found != affine_score(v, w, 1, 3, 1) else f"One table gives {found:g}, rightly."


@problem(
    LESSON,
    2,
    pairs(penalties=1, matrix=True),
    picture=lambda v, w, delta, rho: table(v, w, scheme(delta, 0, rho)),
    family=Family(),
    hints=["This is an affine gap cost in disguise. What is sigma?"],
)
def constant_gap_score(v: str, w: str, delta: Delta, rho: int) -> float:
    return best_score(v, w, scheme(delta, 0, rho))


@problem(
    LESSON,
    6,
    WITH_MATRIX,
    rule=optimal(score=_rescore),
    family=Family(),
    hints=[
        "The traceback must know which of the three tables it is in, as well as i and j.",
        "In a gap table, stay there if extending gave the value; otherwise the gap opened here, "
        "and you go back to s.",
    ],
)
def affine_alignment(v: str, w: str, delta: Delta, rho: int, sigma: int) -> Rows:
    return best_rows(table(v, w, scheme(delta, sigma, rho)))


@problem(
    LESSON,
    6,
    WITH_MATRIX._replace(each=120),
    rule=optimal("a substring", "a substring", _rescore),
    family=Family("local"),
    hints=[
        "Only s gets the term 0. The gap tables stay as they are.",
        "Start at the largest cell of s, and stop at a 0, but only when you are in s.",
    ],
)
def local_affine_alignment(v: str, w: str, delta: Delta, rho: int, sigma: int) -> Rows:
    return best_rows(table(v, w, scheme(delta, sigma, rho), "local"))
