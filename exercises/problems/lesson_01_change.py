"""Lesson 01: change."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import permutations
from random import Random
from typing import Any

from dpkit.course import Inputs, like, problem
from dpkit.course.definition import Mistake
from dpkit.course.plain_values import Args
from dpkit.course.register import solve
from dpkit.paths.change import greedy, make_change

LESSON = "01_change"


def _purse(rng: Random, size: int) -> Args:
    if size > 12:
        return 5 * size + rng.randint(1, 9), rng.sample(range(3, 15), 7)
    return rng.randint(1, 4 * size), rng.sample(range(1, 2 * size + 4), rng.randint(1, 4))


def _tiny_purses() -> Iterator[Args]:
    purses = [list(coins) for n in (1, 2, 3) for coins in permutations(range(1, 5), n)]
    return ((amount, coins) for amount in range(9) for coins in purses)


def _is_purse(amount: int, coins: list[int]) -> bool:
    return len(set(coins)) == len(coins) > 0 and min(coins) > 0


def _is_labelled(amount: int, coins: list[int], labels: list[int]) -> bool:
    return _is_purse(amount, coins) and len(labels) == len(coins)


PURSES = Inputs(
    _purse,
    tiny=_tiny_purses,
    extreme=[(301, [10, 4, 14, 6, 8]), (1100, [1]), (997, [100, 9, 250, 500])],
    valid=_is_purse,
)


def _count(paid: list[int] | None) -> int | None:
    return None if paid is None else len(paid)


GREEDY = (
    "Your results are those of the greedy algorithm, which takes as many of one coin as will fit "
    "and never looks back. Try every coin as the last one, and keep the best."
)


def _stand_in_for_none(got: Any, amount: int, coins: list[int]) -> bool:
    right = fewest_coins(amount, coins)
    return got == right if right is not None else got is not None and not 0 <= got <= amount


@problem(
    LESSON,
    4,
    PURSES,
    picture=make_change,
    mistakes=[
        like(lambda amount, coins: _count(greedy(amount, coins)), GREEDY),
        like(lambda amount, coins: _count(greedy(amount, coins, sort=False)), GREEDY),
        Mistake(
            "Your counts are right whenever the amount can be made. When it cannot, return None.",
            _stand_in_for_none,
        ),
    ],
    hints=[
        "Find the fewest coins for every amount from 0 upward, and keep them in a list.",
        "The last coin is one of the coins c, so best[m] is 1 + the smallest best[m - c].",
        "Start with best[0] = 0 and math.inf elsewhere. If the answer is math.inf, return None.",
    ],
)
def fewest_coins(amount: int, coins: list[int]) -> int | None:
    return make_change(amount, coins).count


@problem(
    LESSON,
    2,
    hints=[
        "Choose an amount that is exactly two of the middle coin.",
        "Make the largest coin only just larger than the middle one. What is left after it?",
    ],
)
def greedy_trap(amount: int, coins: tuple[int, ...]) -> str:
    if not (0 < amount <= 1000 and len(coins) == 3 and _is_purse(amount, [*coins]) and 1 in coins):
        return "Give an amount from 1 to 1000, and three different coins, one of them a 1."
    grabbed, best = _count(greedy(amount, [*coins])) or 0, make_change(amount, coins).count or 0
    complaint = f"Greedy uses {grabbed} coins here, and the best is {best}."
    return "" if grabbed >= 5 * best else complaint


def _pays(got: Any, right: Any, amount: int, coins: list[int]) -> str:
    if right is None:
        return "" if got is None else "This amount cannot be made, so the result must be None."
    if not set(got) <= set(coins) or sum(got) != amount:
        return f"The result must be made of the given coins, and add up to {amount}."
    return "" if len(got) == len(right) else "That pays the amount, but not with the fewest coins."


@problem(
    LESSON,
    4,
    PURSES,
    rule=_pays,
    picture=make_change,
    mistakes=[
        Mistake(
            GREEDY,
            lambda got, *args: ((got and sorted(got)[::-1]) or None) == (greedy(*args) or None),
        )
    ],
    hints=[
        "Fill the same table as before, then walk back from the amount to 0.",
        "From m, step back by any coin c for which best[m - c] + 1 == best[m].",
    ],
)
def which_coins(amount: int, coins: list[int]) -> list[int] | None:
    return make_change(amount, coins).coins


def _ordered_ways(amount: int, coins: list[int]) -> int:
    ways = [1]
    for m in range(1, amount + 1):
        ways.append(sum(ways[m - coin] for coin in coins if coin <= m))
    return ways[amount]


@problem(
    LESSON,
    4,
    PURSES,
    mistakes=[
        like(_ordered_ways, "You are counting orders: 1 + 2 and 2 + 1 are the same handful.")
    ],
    hints=[
        "Let the subproblem be: the ways to make m using only the first k kinds of coin.",
        "Either coin k is not used at all, or one of it is taken and k kinds are still allowed.",
    ],
)
def count_ways(amount: int, coins: list[int]) -> int:
    ways = [1] + [0] * amount
    for coin in coins:
        for m in range(coin, amount + 1):
            ways[m] += ways[m - coin]
    return ways[amount]


def _till(rng: Random, size: int) -> Args:
    amount, coins = _purse(rng, size)
    if size > 12:
        coins = rng.sample(range(3, 22), 16)
    return amount, coins, [rng.randint(2 * (size > 12), 4) for _ in coins]


@problem(
    LESSON,
    6,
    Inputs(
        _till,
        tiny=lambda: [(0, [1], [0]), (0, [2], [1])],
        # One table that remembers which coins each amount used up gets stuck on these.
        traps=[(12, [3, 4, 10, 1], [3, 2, 1, 1]), (30, [4, 7, 6, 9], [2, 2, 1, 2])],
        valid=_is_labelled,
    ),
    mistakes=[
        like(
            lambda amount, coins, _: fewest_coins(amount, coins),
            "Your results are those for an endless supply: a coin is being used again and again.",
        )
    ],
    hints=[
        "Let the subproblem be: the fewest coins that make m from the first k kinds of coin.",
        "For kind k, try taking 0, 1, … up to supply[k] of it. The rest comes from row k - 1.",
    ],
)
def limited_change(amount: int, coins: list[int], supply: list[int]) -> int | None:
    return make_change(amount, coins, supply).count


def _weighed(rng: Random, size: int) -> Args:
    amount, coins = _purse(rng, size)
    return amount, coins, [rng.randint(1, 9) for _ in coins]


def _weight_of_the_fewest(got: Any, amount: int, coins: list[int], weights: list[int]) -> bool:
    heavy = lightest_change(amount, coins, [10_000 + weight for weight in weights])
    return bool(got == (heavy and heavy % 10_000))


@problem(
    LESSON,
    4,
    Inputs(_weighed, tiny=lambda: [(0, [2], [1])], valid=lambda *a: _is_labelled(*a) and all(a[2])),
    mistakes=[
        like(
            lambda amount, coins, _: fewest_coins(amount, coins),
            "You return the number of coins. Each coin should add its own weight, and not 1.",
        ),
        Mistake(
            "You weigh a handful with the fewest coins. More coins may be lighter, so the table "
            "itself must hold weights.",
            _weight_of_the_fewest,
        ),
    ],
    hints=[
        "Let best[m] be the least weight that makes m. What could the last coin have been?",
        "zip(coins, weights) gives each coin with its weight. The term is best[m - coin] + weight.",
    ],
)
def lightest_change(amount: int, coins: list[int], weights: list[int]) -> float | None:
    best: list[float] = [0]
    for m in range(1, amount + 1):
        terms = (best[m - coin] + weight for coin, weight in zip(coins, weights) if coin <= m)
        best.append(min(terms, default=math.inf))
    return None if best[amount] == math.inf else best[amount]


def _is_best_pick(got: Any, right: Any, values: list[int]) -> str:
    if not set(got) <= set(range(len(values))) or len(set(got)) < len(got):
        return "The result must be a list of different positions in values, counted from 0."
    if any(at + 1 in got for at in got):
        return "Two of the coins that you take are neighbours."
    yours, best = (sum(values[at] for at in pick) for pick in (got, right))
    return "" if yours == best else f"Your coins are worth {yours}, and the best are worth {best}."


@problem(
    LESSON,
    4,
    Inputs(
        lambda rng, size: ([rng.randint(1, 20) for _ in range(size)],),
        each=100,
        tiny=lambda: [([],)],
        valid=lambda values: 0 not in values,
    ),
    rule=_is_best_pick,
    mistakes=[
        Mistake(
            "You take every second coin. It can pay to skip two in a row.",
            lambda got, values: sorted(got) in ([*range(k, len(values), 2)] for k in (0, 1)),
        ),
        Mistake(
            "You return the coins' values. Return their positions.",
            lambda got, values: sum(got) == sum(values[at] for at in solve("spaced_coins", values)),
        ),
    ],
    hints=[
        "Let best[i] be the most that you can take from the first i coins.",
        "Coin i - 1 is either left, which gives best[i - 1], or taken. Which coin is then barred?",
        "Trace back from the end. If best[i] == best[i - 1], the last coin was not needed.",
    ],
)
def spaced_coins(values: list[int]) -> list[int]:
    picks: list[list[int]] = [[], []]
    for at in range(len(values)):
        picks.append(max(picks[-1], [*picks[-2], at], key=lambda x: sum(values[k] for k in x)))
    return picks[-1]
