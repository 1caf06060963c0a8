"""Lesson 10: significance and search."""

from __future__ import annotations

from collections import Counter
from itertools import accumulate, permutations
from random import Random
from typing import Any

from dpkit.grading.pairs import letters, pairs
from dpkit.grading.problem import Args, Inputs, Mistake, equal, problem

LESSON = "10_significance_and_search"
# Pearson's statistic. For 24 orders a fair shuffle passes this less than once in 10^9 times.
UNFAIR = 95
MANY = 12_000
LONG = "ACGT" * 10  # two fair shuffles of this are never the same


def _null(rng: Random, size: int) -> Args:
    return [rng.randint(20, 30) for _ in range(size)], rng.randint(19, 31)


def _share(scores: list[int], observed: int, ties: bool, extra: int) -> float:
    reached = sum(x > observed or (ties and x == observed) for x in scores)
    return (reached + extra) / (len(scores) + extra)


@problem(
    LESSON,
    2,
    Inputs(_null, each=30, valid=lambda scores, _: bool(scores)),
    mistakes=[
        Mistake(
            "You return k / N. The real pair is one more draw, so add 1 above and below.",
            lambda got, scores, x: not equal(got, _share(scores, x, ties=True, extra=0)),
        ),
        Mistake(
            "You count only higher scores. A shuffle that ties has done as well, and counts too.",
            lambda got, scores, x: not equal(got, _share(scores, x, ties=False, extra=1)),
        ),
    ],
    hints=[
        "If k of the N shuffles score at least as much as the real pair, p = (k + 1) / (N + 1)."
    ],
)
def p_value(null_scores: list[int], observed: int) -> float:
    return _share(null_scores, observed, ties=True, extra=1)


@problem(
    LESSON,
    2,
    hints=[
        "The p-value is smallest when no shuffle does as well as the real pair: k = 0.",
        "The E-value is 500 times the p-value. Solve 500 / (N + 1) <= 0.01 for N.",
    ],
)
def enough_shuffles(count: int) -> str:
    if count + 1 < 500 * 100:
        return f"With that many, the E-value is at least {500 / (count + 1):.7g}."
    return "" if count + 1 == 500 * 100 else "That is enough, but fewer would do."


def _is_fair(got: Any, _: object, v: str, count: int, seed: int) -> str:
    seen = Counter("".join(shuffled) for shuffled in got)
    if len(got) != count or any(sorted(shuffled) != sorted(v) for shuffled in seen):
        return (
            f"The result must be a list of {count:,} strings, each with exactly the letters of v."
        )
    if count < MANY:
        return ""
    orders = sorted({"".join(order) for order in permutations(v)}, key=lambda x: (seen[x], x))
    fair = count / len(orders)
    if sum((seen[order] - fair) ** 2 / fair for order in orders) < UNFAIR:
        return ""
    return (
        f"Each order should come up about {fair:,.0f} times, but {orders[0]} came up "
        f"{seen[orders[0]]:,} times and {orders[-1]} {seen[orders[-1]]:,} times."
    )


def _follows_its_seed(results: list[tuple[Args, Any]]) -> str:
    first, other, again = (got for (v, *_), got in results if v == LONG)
    if first == again != other:
        return ""
    fault = "Another seed gives the same" if first == again else "The same seed gives other"
    return f"It ignores its seed. {fault} shuffles. Draw only from rng = random.Random(seed)."


@problem(
    LESSON,
    6,
    Inputs(
        lambda rng, size: (letters(rng, size), rng.randint(1, 3), rng.randrange(100)),
        each=10,
        tiny=lambda: [("", 1, 0)],
        extreme=[("ACG", MANY, 1), ("ACGT", MANY, 2), *((LONG, 1, seed) for seed in (5, 6, 5))],
        valid=lambda v, count, seed: count == MANY or 0 < count < 4,
    ),
    rule=_is_fair,
    mistakes=[
        Mistake(
            "Your shuffles have the right letters, but some orders come up more often than others. "
            "Each position must choose evenly among the letters not yet settled, its own included.",
            lambda got, v, count, _: (
                len(got) == count == MANY
                and {*map(len, got)} == {len(v)}
                and all(sorted(shuffled) == sorted(v) for shuffled in got)
            ),
            always=False,
        )
    ],
    together=_follows_its_seed,
    forbid=("random.Random.shuffle", "random.Random.sample"),
    hints=[
        "Settle one position at a time, choosing among the letters that are not yet settled.",
        "For i from the last position down to 1, swap position i with rng.randint(0, i). "
        "It must be able to stay where it is.",
    ],
)
def shuffles(v: str, count: int, seed: int) -> list[str]:
    rng = Random(seed)
    return ["".join(rng.sample(v, len(v))) for _ in range(count)]


WORDS = pairs()


@problem(
    LESSON,
    4,
    Inputs(
        lambda rng, size: (*WORDS.draw(rng, size), rng.randint(1, 3) if size < 100 else 8),
        large=(60, 2500),
        each=80,
        tiny=lambda: [("", "A", 1), ("A", "", 1)],
        valid=lambda v, w, k: k > 0,
    ),
    rule=lambda got, right, *_: equal(tuple(sorted(got)), right),
    too_slow="Trying every i with every j takes too long. Put the words of w in a dict.",
    hints=[
        "First make a dict from each word of k letters in w to all the places where it starts.",
        "Then look up each word of v in it. The last word starts at len(v) - k.",
    ],
)
def find_seeds(v: str, w: str, k: int) -> list[tuple[int, int]]:
    starts: dict[str, list[int]] = {}
    for j in range(len(w) - k + 1):
        starts.setdefault(w[j : j + k], []).append(j)
    return [(i, j) for i in range(len(v) - k + 1) for j in starts.get(v[i : i + k], ())]


def _seeded(rng: Random, size: int) -> Args:
    word = letters(rng, rng.randint(1, 3))
    a, b, c, d = (letters(rng, rng.randint(0, size), "AAC") for _ in range(4))
    return a + word + b, c + word + d, len(a), len(c), len(word), rng.randint(0, 3)


@problem(
    LESSON,
    6,
    Inputs(
        _seeded,
        each=80,
        traps=[  # a deep dip that pays in the end, on each side
            ("G" + "C" * 6 + "A" * 20, "G" + "T" * 6 + "A" * 20, 0, 0, 1, 3),
            ("A" * 20 + "C" * 6 + "G", "A" * 20 + "T" * 6 + "G", 26, 26, 1, 3),
        ],
        valid=lambda v, w, i, j, k, _: k > 0 and (i, j) in find_seeds(v, w, k),
    ),
    hints=[
        "The two directions do not affect each other. Find the best gain in each, and add k.",
        "Keep a running total as you walk outward, and remember its highest value, 0 included.",
    ],
)
def extend_seed(v: str, w: str, i: int, j: int, k: int, mu: int) -> int:
    sides = zip(v[:i][::-1], w[:j][::-1]), zip(v[i + k :], w[j + k :])
    gains = ([1 if a == b else -mu for a, b in side] for side in sides)
    return k + sum(max(accumulate(side, initial=0)) for side in gains)
