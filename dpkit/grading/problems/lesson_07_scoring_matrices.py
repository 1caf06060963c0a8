"""Lesson 07: scoring matrices."""

from __future__ import annotations

import math
from random import Random
from typing import Any

from dpkit.alignment.scoring import Scoring
from dpkit.bio.examples import example
from dpkit.grading.diagnosis.aligner import Family
from dpkit.grading.pairs import Delta, Rows, best_rows, best_score, letters, linear, optimal, pairs
from dpkit.grading.problem import Args, Inputs, Mistake, equal, problem

LESSON = "07_scoring_matrices"
GLOBINS = ("HBA_HUMAN", "MYG_HUMAN", "HBB1_MOUSE", "HBB_CHICK", "LGB2_LUPLU")
Square = list[list[float]]


def _columns(rng: Random, size: int) -> Args:
    columns = [letters(rng, 2, "AAACGT") for _ in range(size)]
    return columns, *(
        rng.choice(columns) if rng.random() < 0.7 else rng.choices("".join(columns), k=2)
    )


def _in_another_base(got: Any, columns: list[str], a: str, b: str) -> bool:
    return any(not equal(got * math.log2(base), log_odds(columns, a, b)) for base in (math.e, 10))


@problem(
    LESSON,
    4,
    Inputs(
        _columns,
        each=50,
        valid=lambda columns, a, b: {*map(len, columns)} == {2} and {a, b} <= {*"".join(columns)},
    ),
    mistakes=[
        Mistake(
            "Your results are right but for the base of the logarithm. Use math.log2.",
            _in_another_base,
        )
    ],
    hints=[
        "With N columns there are 2N ordered pairs, and 2N letters.",
        'The pair is counted columns.count(a + b) + columns.count(b + a) times: "AA" counts twice.',
    ],
)
def log_odds(columns: list[str], a: str, b: str) -> float:
    pool = "".join(columns)
    seen = columns.count(a + b) + columns.count(b + a)
    return math.log2(seen * len(pool) / (pool.count(a) * pool.count(b))) if seen else -math.inf


def _mutations(rng: Random, size: int) -> Args:
    k = min(size + 1, rng.randint(2, 4))
    percent = [[rng.randint(0, 3) * (i != j) for j in range(k)] for i in range(k)]
    for j in range(k):
        percent[j][j] = 100 - sum(row[j] for row in percent)
    return [[x / 100 for x in row] for row in percent], size


@problem(
    LESSON,
    6,
    Inputs(
        _mutations,
        large=(30, 250),
        each=20,
        valid=lambda step, n: n > 0 and {*map(len, step)} == {len(step)},
    ),
    mistakes=[
        Mistake(
            "You raise each entry to the power n by itself. A letter can change by way of other "
            "letters, so the matrices must be multiplied as matrices.",
            lambda got, step, n: not equal(got, tuple(tuple(x**n for x in row) for row in step)),
        )
    ],
    hints=[
        "To go from j to i in n + 1 steps, go from j to some k in n steps, then from k to i.",
        "So after[i][j] is the sum over k of step[i][k] * before[k][j]. Repeat that n - 1 times.",
    ],
)
def pam_power(step: Square, n: int) -> Square:
    power = step
    for _ in range(n - 1):
        columns = list(zip(*power))
        power = [[sum(a * b for a, b in zip(row, down)) for down in columns] for row in step]
    return [[round(x, 10) for x in row] for row in power]


@problem(
    LESSON,
    6,
    pairs(penalties=1, matrix=True),
    rule=optimal(),
    picture=linear("global"),
    family=Family(),
    hints=[
        "Only the diagonal term changes: it adds delta[v[i - 1], w[j - 1]].",
        "Equal letters need not be paired, so test the diagonal's sum in the traceback too.",
    ],
)
def matrix_alignment(v: str, w: str, delta: Delta, sigma: int) -> Rows:
    return best_rows(linear("global")(v, w, delta, sigma))


@problem(
    LESSON,
    4,
    hints=[
        "For each globin, compute two scores with dpkit.score: one for each matrix.",
        "The gain is the score with PAM250 less the score with PAM30. It may be negative.",
    ],
)
def distant_globin(name: str, gain: int) -> str:
    if name not in GLOBINS:
        return f"The name must be one of: {', '.join(GLOBINS)}."
    far, near = (Scoring(matrix=matrix, sigma=8) for matrix in ("PAM250", "PAM30"))
    v = example("HBB_HUMAN")
    gains = {w: best_score(v, example(w), far) - best_score(v, example(w), near) for w in GLOBINS}
    if gain != gains[name]:
        return f"That is not the gain for {name}: its PAM250 score less its PAM30 score."
    return "" if gain == max(gains.values()) else "That gain is right, but another is larger."
