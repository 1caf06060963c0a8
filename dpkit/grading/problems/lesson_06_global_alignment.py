"""Lesson 06: global alignment."""

from __future__ import annotations

from random import Random

from dpkit.alignment.scoring import Scoring
from dpkit.alignment.table import table
from dpkit.grading.diagnosis.aligner import Family
from dpkit.grading.pairs import (
    PENALTIES,
    Rows,
    best_rows,
    best_score,
    ill_formed,
    letters,
    linear,
    optimal,
    pairs,
    rescore,
    scheme,
)
from dpkit.grading.problem import Args, Inputs, problem

LESSON = "06_global_alignment"
SCORED = pairs(penalties=2)
WANTED = ("-GATCCAGGC", "CGAGTGCGG-")


def _rows(rng: Random, size: int) -> Args:
    top = letters(rng, size, "ACGT-")
    bottom = "".join(rng.choice("ACGT" if a == "-" else f"ACGT-{a}{a}") for a in top)
    return top, bottom, *rng.choices(PENALTIES, k=2)


@problem(
    LESSON,
    2,
    Inputs(_rows, each=50, tiny=lambda: [("", "", 1, 1)], valid=lambda *a: not ill_formed(a[:2])),
    hints=["zip(row_v, row_w) gives the columns. Look for a gap before you look for a mismatch."],
)
def alignment_score(row_v: str, row_w: str, mu: int, sigma: int) -> int:
    return rescore((row_v, row_w), mu, sigma)


@problem(
    LESSON,
    6,
    SCORED,
    rule=optimal(),
    picture=linear("global"),
    family=Family(),
    hints=[
        "The borders are not free: s[i][0] is -sigma * i, and s[0][j] is -sigma * j.",
        "Walk back from (n, m) while i > 0 or j > 0, each time to a neighbour whose term of the "
        "recurrence equals s[i][j].",
    ],
)
def global_alignment(v: str, w: str, mu: int, sigma: int) -> Rows:
    return best_rows(linear("global")(v, w, mu, sigma))


@problem(
    LESSON,
    4,
    hints=[
        "Count this alignment's matches, mismatches and gaps, and write its score with mu and "
        "sigma. Do the same for each rival that beats it.",
        "One rival has fewer gaps, and another has fewer mismatches. Steer between them.",
    ],
)
def find_penalties(mu: float, sigma: float) -> str:
    if not (0 <= mu <= 100 and 0 <= sigma <= 100):
        return "Give two numbers from 0 to 100."
    v, w = (row.replace("-", "") for row in WANTED)
    rivals = (found.rows for found in table(v, w, Scoring(mu=mu, sigma=sigma)).alignments())
    rival = next((rows for rows in rivals if rows != WANTED), None)
    return (
        "With those penalties, {} over {} scores at least as well.".format(*rival) if rival else ""
    )


@problem(
    LESSON,
    4,
    SCORED,
    picture=linear("semiglobal"),
    family=Family("semiglobal"),
    hints=[
        "Free gaps at the start change the borders of the table.",
        "Free gaps at the end let the path stop anywhere in the last row or the last column.",
    ],
)
def semiglobal_score(v: str, w: str, mu: int, sigma: int) -> float:
    return best_score(v, w, scheme(mu, sigma), "semiglobal")


@problem(
    LESSON,
    4,
    SCORED._replace(
        each=120,
        traps=[*SCORED.traps]
        + [  # the gaps of whichever alignment a traceback finds are not the most
            (*pair, mu, 1)
            for v, w, mu in [("AGGCAG", "CCATC", 0), ("CAAGTAG", "GTATTG", 1)]
            for pair in [(v, w), (w, v)]
        ],
    ),
    hints=[
        "Let each cell hold two numbers: the best score, and the most gaps with that score.",
        "Python compares tuples from the left, so max of (score, gaps) pairs breaks ties for you.",
    ],
)
def most_gaps(v: str, w: str, mu: int, sigma: int) -> int:
    # Magnify the scores, then charge 1 for each pair of letters, which only breaks ties.
    k = len(v) + 2
    scoring = Scoring(match=k - 1, mu=k * mu + 1, sigma=k * sigma)
    return "".join(best_rows(table(v, w, scoring))).count("-")
