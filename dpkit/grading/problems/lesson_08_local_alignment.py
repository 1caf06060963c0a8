"""Lesson 08: local alignment, and the other choices of free rides."""

from __future__ import annotations

from dpkit.alignment.scoring import Scoring
from dpkit.alignment.table import table
from dpkit.bio.examples import example
from dpkit.grading.diagnosis.aligner import Family
from dpkit.grading.pairs import (
    Delta,
    Rows,
    best_rows,
    best_score,
    linear,
    optimal,
    pairs,
    scheme,
)
from dpkit.grading.problem import problem

LESSON = "08_local_alignment"
SCORED = pairs(penalties=2)


@problem(
    LESSON,
    4,
    SCORED,
    picture=linear("local"),
    family=Family("local"),
    hints=[
        "Add a fourth term, 0, to the global recurrence, and let the borders be 0.",
        "The answer is the largest value anywhere in the table.",
    ],
)
def local_score(v: str, w: str, mu: int, sigma: int) -> float:
    return best_score(v, w, scheme(mu, sigma), "local")


@problem(
    LESSON,
    4,
    pairs(penalties=1, matrix=True)._replace(each=120),
    rule=optimal("a substring", "a substring"),
    picture=linear("local"),
    family=Family("local"),
    hints=[
        "Start the traceback at the largest cell, wherever it is.",
        "Stop at the first cell that holds 0. If the largest cell is 0, both rows are empty.",
    ],
)
def local_alignment(v: str, w: str, delta: Delta, sigma: int) -> Rows:
    return best_rows(linear("local")(v, w, delta, sigma))


@problem(
    LESSON,
    2,
    hints=[
        'dpkit.align(v, w, scoring, "local") draws the alignment, with its positions.',
        "Its .v_range counts from 0 and leaves out the end, as a slice does.",
    ],
)
def find_homeodomain(piece: str) -> str:
    fly, yeast = example("ANTP_DROME"), example("MTAL2_YEAST")
    if len(piece) > 9 and piece in yeast:
        return "That is the stretch of MTAL2_YEAST. Return the fly's."
    if len(piece) > 100 or piece not in fly:
        return "That is not a short stretch of ANTP_DROME. Leave out any gaps."
    ties = table(fly, yeast, Scoring(matrix="BLOSUM62", rho=11), "local").alignments()
    if any(piece == found.rows[0].replace("-", "") for found in ties):
        return ""
    return "That is part of ANTP_DROME, but not exactly the part in the best local alignment."


@problem(
    LESSON,
    4,
    SCORED._replace(each=120),
    rule=optimal("a substring", "the whole"),
    picture=linear("fitting"),
    family=Family("fitting"),
    hints=[
        "Letters of v before the fit are free, so column 0 is all 0. Row 0 still pays.",
        "Start from the best cell of the last column, and trace back until j is 0.",
    ],
)
def fitting_alignment(v: str, w: str, mu: int, sigma: int) -> Rows:
    return best_rows(linear("fitting")(v, w, mu, sigma))


@problem(
    LESSON,
    6,
    SCORED._replace(each=120),
    rule=optimal("a suffix", "a prefix"),
    picture=linear("overlap"),
    family=Family("overlap"),
    hints=[
        "The start of v is free, as in fitting. What is free at the other end?",
        "Start from the best cell of the last row, (n, 0) included, and trace back until j is 0.",
    ],
)
def overlap_alignment(v: str, w: str, mu: int, sigma: int) -> Rows:
    return best_rows(linear("overlap")(v, w, mu, sigma))
