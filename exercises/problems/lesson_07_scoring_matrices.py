"""Lesson 07: scoring matrices."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Mapping
from itertools import accumulate, product
from random import Random
from typing import Any

from dpkit.alignment.scoring import Scoring
from dpkit.bio.examples import example
from dpkit.course import Family, Inputs, pairs, problem
from dpkit.course.definition import UNEQUAL, Mistake, any_order, equal
from dpkit.course.plain_values import Args
from dpkit.course.register import solve, solves
from dpkit.course.sequence_pairs import Delta, Rows, best_rows, best_score, letters, linear, optimal

LESSON = "07_scoring_matrices"
GLOBINS = ("HBA_HUMAN", "MYG_HUMAN", "HBB1_MOUSE", "HBB_CHICK", "LGB2_LUPLU")
MATRICES = pairs(matrix=True)
Square = list[list[float]]
Shares = dict[str, float]


def _columns(rng: Random, size: int) -> Args:
    columns = [letters(rng, 2, "AAACGT") for _ in range(size)]
    return columns, *(
        rng.choice(columns) if rng.random() < 0.7 else rng.choices("".join(columns), k=2)
    )


def _in_one_direction(got: Any, columns: list[str], a: str, b: str) -> bool:
    forward = columns.count(a + b)
    if not forward:
        return bool(got == -math.inf)
    share = forward / (forward + columns.count(b + a))
    return any(not equal(got, log_odds(columns, a, b) + math.log2(x * share)) for x in (1, 2))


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
        ),
        Mistake(
            "You read each column in one direction only. AG counts as GA too.",
            _in_one_direction,
        ),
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
        "The two matrices count in different units, so the gain is not evidence in bits.",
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


def _background(rng: Random, size: int) -> Args:
    alphabet = "ACGT"[: min(size + 1, 4)]
    pairs = product(alphabet, repeat=2)
    delta = {(a, b): rng.randint(1, 4) if a == b else rng.randint(-7, 0) for a, b in pairs}
    pool = alphabet + letters(rng, 10 - len(alphabet), alphabet)
    return delta, {a: pool.count(a) / 10 for a in alphabet}


def _is_background(delta: Delta, frequency: Shares) -> bool:
    return {*delta} == {*product(frequency, repeat=2)}


BACKGROUNDS = Inputs(_background, range(1, 5), (5,), 50, valid=_is_background)


@problem(
    LESSON,
    2,
    BACKGROUNDS,
    mistakes=[
        Mistake(
            "You take the plain average of the scores. Common pairs must count for more.",
            lambda got, delta, _: not equal(got, sum(delta.values()) / len(delta)),
        )
    ],
    hints=["Chance puts a over b with probability frequency[a] * frequency[b]."],
)
def expected_score(delta: Mapping[tuple[str, str], float], frequency: Shares) -> float:
    return sum(frequency[a] * frequency[b] * score for (a, b), score in delta.items())


def _losing(rng: Random, size: int) -> Args:
    while expected_score(*(args := _background(rng, size))) > -0.3:
        pass
    return args


def _is_near(got: Any, right: float, *_: object) -> str:
    return "" if abs(got - right) <= 0.001 else UNEQUAL


@problem(
    LESSON,
    6,
    BACKGROUNDS._replace(draw=_losing, each=25),
    rule=_is_near,
    too_slow="Do not creep up on it. Keep a range that holds the answer, and halve it.",
    mistakes=[
        Mistake(
            "Your results are for powers of e. A bit is a factor of 2.",
            lambda got, *args: not _is_near(got * math.log(2), solve("points_per_bit", *args)),
        ),
        Mistake(
            "You return the bits in a point. Return the points in a bit.",
            lambda got, *args: not _is_near(got, 1 / solve("points_per_bit", *args)),
        ),
    ],
    hints=[
        "First write a function that works out the sum for one value of c.",
        "Start with low = 0.1 and high = 100. Try the middle, and keep the half with the answer.",
    ],
)
def points_per_bit(delta: Delta, frequency: Shares) -> float:
    def is_large_enough(millionths: int) -> bool:
        odds = {pair: 2 ** (score * 1e6 / millionths) for pair, score in delta.items()}
        return expected_score(odds, frequency) <= 1

    return bisect_left(range(10**8), True, 10**5, key=is_large_enough) / 1e6


def _windowed(rng: Random, size: int) -> Args:
    v, w, delta = MATRICES.draw(rng, size)
    k = rng.randint(1, 4) if size < 13 else size // 3
    mean = sum(delta.values()) / len(delta)
    return v, w, delta, k, round(k * mean + rng.randint(0, 5) * k**0.5)


@problem(
    LESSON,
    4,
    Inputs(
        _windowed,
        large=(24, 230),
        each=50,
        tiny=lambda: [(v, w, {("A", "A"): 1}, 1, 1) for v in ("", "A") for w in ("", "A")],
        valid=lambda v, w, delta, k, _: k > 0 and MATRICES.valid(v, w, delta),
    ),
    rule=any_order,
    thrifty=True,
    too_slow="Neighbouring windows on a diagonal share all but one column. Do not add them afresh.",
    mistakes=[
        Mistake(
            "You leave out the windows that score exactly `least`.",
            lambda got, *args: solves("similar_windows", got, *args[:-1], args[-1] + 1),
        ),
        Mistake(
            "You look δ up the wrong way round. The letter of v comes first.",
            lambda got, v, w, *rest: solves("similar_windows", [x[::-1] for x in got], w, v, *rest),
        ),
    ],
    hints=[
        "Let total[i][j] be the sum of all the columns on that diagonal, up to v[i - 1] over "
        "w[j - 1]. Each cell takes one addition.",
        "A window's score is the difference of two cells of that table, k steps apart.",
    ],
)
def similar_windows(v: str, w: str, delta: Delta, k: int, least: int) -> list[tuple[int, int]]:
    found = []
    for shift in range(-len(v), len(w)):
        i, j = max(-shift, 0), max(shift, 0)
        totals = [0, *accumulate(delta[column] for column in zip(v[i:], w[j:]))]
        scores = enumerate(end - start for start, end in zip(totals, totals[k:]))
        found += [(i + at, j + at) for at, score in scores if score >= least]
    return sorted(found)


@problem(
    LESSON,
    4,
    hints=[
        "A gap letter must cost 4 bits under both matrices. How many points is that in each?",
        "Divide each score by its own matrix's points per bit, and only then subtract.",
    ],
)
def gain_in_bits(name: str, gain: float) -> str:
    if name not in GLOBINS:
        return f"The name must be one of: {', '.join(GLOBINS)}."

    def bits(name: str, matrix: str, unit: int) -> float:
        scoring = Scoring(matrix=matrix, sigma=4 * unit)
        return best_score(example("HBB_HUMAN"), example(name), scoring) / unit

    gains = {w: bits(w, "PAM250", 3) - bits(w, "PAM30", 2) for w in GLOBINS}
    if not abs(gain - gains[name]) <= 0.5:
        return f"That is not the gain for {name}. Are both scores, and both gap penalties, in bits?"
    return (
        "" if gains[name] == max(gains.values()) else "That gain is right, but another is larger."
    )
