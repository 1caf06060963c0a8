"""Lesson 01: change."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from itertools import permutations
from random import Random
from typing import Any

from dpkit.course import Inputs, like, problem
from dpkit.course.definition import LARGEST_SMALL, Case, Condition, Mistake, its_length
from dpkit.course.plain_values import Args
from dpkit.course.register import solve
from dpkit.paths.change import greedy, make_change

LESSON = "01_change"


def _draw_purse(rng: Random, size: int) -> Args:
    """An amount, and the kinds of coin."""
    if size > LARGEST_SMALL:
        return 5 * size + rng.randint(1, 9), rng.sample(range(3, 15), 7)
    return rng.randint(1, 4 * size), rng.sample(range(1, 2 * size + 4), rng.randint(1, 4))


def _tiny_purses() -> Iterator[Args]:
    purses = [list(coins) for n in (1, 2, 3) for coins in permutations(range(1, 5), n)]
    return ((amount, coins) for amount in range(9) for coins in purses)


def _is_purse(amount: int, coins: list[int]) -> bool:
    are_different = len(set(coins)) == len(coins)
    return are_different and len(coins) > 0 and min(coins) > 0


def _is_purse_with_numbers(amount: int, coins: list[int], numbers: list[int]) -> bool:
    """Whether it is a purse, with a supply or a weight for each kind of coin."""
    return _is_purse(amount, coins) and len(numbers) == len(coins)


PURSES = Inputs(
    _draw_purse,
    tiny=_tiny_purses,
    extreme=[(301, [10, 4, 14, 6, 8]), (1100, [1]), (997, [100, 9, 250, 500])],
    valid=_is_purse,
)


def _greedy_count(amount: int, coins: list[int], sort: bool = True) -> int | None:
    """How many coins the greedy algorithm pays with, or None if it gets stuck."""
    paid = greedy(amount, coins, sort=sort)
    return None if paid is None else len(paid)


def _greedy_fails(case: Case) -> bool:
    return _greedy_count(case.amount, case.coins) != make_change(case.amount, case.coins).count


COIN_CONDITIONS = [
    Condition(
        "there is no coin of 1",
        lambda case: 1 not in case.coins,
        "Some amounts then cannot be made, and must not be built on.",
        lifted=lambda case: case.but(coins=[*case.coins, 1]),
    ),
    Condition(
        "the coins are not in increasing order",
        lambda case: case.coins != sorted(case.coins),
        "They may come in any order.",
        lifted=lambda case: case.but(coins=sorted(case.coins)),
    ),
    Condition(
        "the coins are not in decreasing order",
        lambda case: case.coins != sorted(case.coins, reverse=True),
        "They may come in any order.",
        lifted=lambda case: case.but(coins=sorted(case.coins, reverse=True)),
    ),
    Condition(
        "the greedy choice of coins is a poor one",
        _greedy_fails,
        "No choice of one coin is safe in itself. Try every coin as the last, and keep the best.",
    ),
    Condition("a coin is larger than the amount", lambda case: max(case.coins) > case.amount),
]


GREEDY = (
    "Your results are those of the greedy algorithm, which takes as many of one coin as will fit "
    "and never looks back. Try every coin as the last one, and keep the best."
)


def _has_stand_in_for_none(got: Any, amount: int, coins: list[int]) -> bool:
    """Whether the result is right, but for a number such as -1 in place of None."""
    right = fewest_coins(amount, coins)
    if right is not None:
        return bool(got == right)
    return got is not None and not 0 <= got <= amount


@problem(
    LESSON,
    4,
    PURSES,
    conditions=COIN_CONDITIONS,
    picture=make_change,
    mistakes=[
        like(_greedy_count, GREEDY),
        like(lambda amount, coins: _greedy_count(amount, coins, sort=False), GREEDY),
        Mistake(
            "Your counts are right whenever the amount can be made. When it cannot, return None.",
            _has_stand_in_for_none,
        ),
    ],
    hints=[
        "Find the fewest coins for every amount from 0 upward, and keep them in a list.",
        "The last coin is one of the coins c, so best[m] is 1 + the smallest best[m - c].",
        "Start with best[0] = 0 and math.inf elsewhere. If the answer is math.inf, return None.",
    ],
)
def fewest_coins(amount: int, coins: list[int]) -> int | None:
    """The least number of coins that make the amount, or None if none do."""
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
    """Asks for a purse from which greedy pays with five times as many coins as it needs."""
    if not (
        0 < amount <= 1000 and len(coins) == 3 and _is_purse(amount, list(coins)) and 1 in coins
    ):
        return "Give an amount from 1 to 1000, and three different coins, one of them a 1."
    grabbed = _greedy_count(amount, list(coins)) or 0
    best = make_change(amount, coins).count or 0
    if grabbed < 5 * best:
        return (
            f"Greedy uses {grabbed} coins here, and the best is {best}. "
            f"It must use five times as many as the best, which here would be {5 * best}."
        )
    return ""


def _judge_payment(got: Any, right: Any, amount: int, coins: list[int]) -> str:
    """The rule that accepts any handful with the fewest coins. It returns its complaint."""
    if right is None:
        return "" if got is None else "This amount cannot be made, so the result must be None."
    if not set(got) <= set(coins) or sum(got) != amount:
        return f"The result must be made of the given coins, and add up to {amount}."
    return "" if len(got) == len(right) else "That pays the amount, but not with the fewest coins."


def _pays_greedily(got: Any, amount: int, coins: list[int]) -> bool:
    paid = greedy(amount, coins)
    if not got or not paid:  # None and no coins at all count as the same
        return not got and not paid
    return sorted(got, reverse=True) == paid


@problem(
    LESSON,
    4,
    PURSES,
    conditions=COIN_CONDITIONS,
    rule=_judge_payment,
    optimum=its_length,
    picture=make_change,
    mistakes=[Mistake(GREEDY, _pays_greedily)],
    hints=[
        "Fill the same table as before, then walk back from the amount to 0.",
        "From m, step back by any coin c for which best[m - c] + 1 == best[m].",
    ],
)
def which_coins(amount: int, coins: list[int]) -> list[int] | None:
    """The fewest coins that make the amount, or None if none do."""
    return make_change(amount, coins).coins


def _count_orders(amount: int, coins: list[int]) -> int:
    """The ways to pay the amount, if coins in another order are another way."""
    ways = [1]
    for m in range(1, amount + 1):
        ways.append(sum(ways[m - coin] for coin in coins if coin <= m))
    return ways[amount]


@problem(
    LESSON,
    4,
    PURSES,
    conditions=COIN_CONDITIONS,
    mistakes=[
        like(_count_orders, "You are counting orders: 1 + 2 and 2 + 1 are the same handful.")
    ],
    hints=[
        "Let the subproblem be: the ways to make m using only the first k kinds of coin.",
        "Either coin k is not used at all, or one of it is taken and k kinds are still allowed.",
    ],
)
def count_ways(amount: int, coins: list[int]) -> int:
    """The number of different handfuls that make the amount."""
    ways = [1] + [0] * amount
    for coin in coins:
        for m in range(coin, amount + 1):
            ways[m] += ways[m - coin]
    return ways[amount]


def _draw_till(rng: Random, size: int) -> Args:
    """A purse, and the supply of each kind of coin."""
    amount, coins = _draw_purse(rng, size)
    least = 0
    if size > LARGEST_SMALL:
        coins = rng.sample(range(3, 22), 16)
        least = 2
    return amount, coins, [rng.randint(least, 4) for _ in coins]


@problem(
    LESSON,
    6,
    Inputs(
        _draw_till,
        tiny=lambda: [(0, [1], [0]), (0, [2], [1])],
        # One table that remembers which coins each amount used up gets stuck on these.
        traps=[(12, [3, 4, 10, 1], [3, 2, 1, 1]), (30, [4, 7, 6, 9], [2, 2, 1, 2])],
        valid=_is_purse_with_numbers,
    ),
    conditions=COIN_CONDITIONS,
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
    """The fewest coins that make the amount, with only supply[k] of coins[k]."""
    return make_change(amount, coins, supply).count


def _draw_weighed_purse(rng: Random, size: int) -> Args:
    amount, coins = _draw_purse(rng, size)
    return amount, coins, [rng.randint(1, 9) for _ in coins]


def _is_weighed_purse(amount: int, coins: list[int], weights: list[int]) -> bool:
    return _is_purse_with_numbers(amount, coins, weights) and 0 not in weights


def _weight_of_the_fewest(amount: int, coins: list[int], weights: list[int]) -> float | None:
    """The weight of the lightest among the handfuls with the fewest coins."""
    surcharge = 10_000  # so much for each coin that their number decides first
    total = lightest_change(amount, coins, [surcharge + weight for weight in weights])
    return None if total is None else total % surcharge


@problem(
    LESSON,
    4,
    Inputs(_draw_weighed_purse, tiny=lambda: [(0, [2], [1])], valid=_is_weighed_purse),
    conditions=COIN_CONDITIONS,
    mistakes=[
        like(
            lambda amount, coins, _: fewest_coins(amount, coins),
            "You return the number of coins. Each coin should add its own weight, and not 1.",
        ),
        like(
            _weight_of_the_fewest,
            "You weigh a handful with the fewest coins. More coins may be lighter, so the table "
            "itself must hold weights.",
        ),
    ],
    hints=[
        "Let best[m] be the least weight that makes m. What could the last coin have been?",
        "zip(coins, weights) gives each coin with its weight. The term is best[m - coin] + weight.",
    ],
)
def lightest_change(amount: int, coins: list[int], weights: list[int]) -> float | None:
    """The least weight of coins that make the amount, or None if none do."""
    best: list[float] = [0]
    for m in range(1, amount + 1):
        terms = (best[m - coin] + weight for coin, weight in zip(coins, weights) if coin <= m)
        best.append(min(terms, default=math.inf))
    return None if best[amount] == math.inf else best[amount]


def _worth(positions: Iterable[int], values: list[int]) -> int:
    return sum(values[at] for at in positions)


def _judge_pick(got: Any, right: Any, values: list[int]) -> str:
    """The rule that accepts any pick without neighbours that is worth the most."""
    if not set(got) <= set(range(len(values))) or len(set(got)) < len(got):
        return "The result must be a list of different positions in values, counted from 0."
    if any(at + 1 in got for at in got):
        return "Two of the coins that you take are neighbours."
    yours, best = _worth(got, values), _worth(right, values)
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
    rule=_judge_pick,
    optimum=_worth,
    mistakes=[
        Mistake(
            "You return the coins' values. Return their positions.",
            lambda got, values: sum(got) == _worth(solve("spaced_coins", values), values),
        ),
    ],
    hints=[
        "Let best[i] be the most that you can take from the first i coins.",
        "Coin i - 1 is either left, which gives best[i - 1], or taken. Which coin is then barred?",
        "Trace back from the end. If best[i] == best[i - 1], the last coin was not needed.",
    ],
)
def spaced_coins(values: list[int]) -> list[int]:
    """The positions of the coins that are worth the most, if no two may be neighbours."""
    picks: list[list[int]] = [[], []]  # the best from each prefix of the row
    for at in range(len(values)):
        without_it = picks[-1]
        with_it = [*picks[-2], at]
        picks.append(max(without_it, with_it, key=lambda pick: _worth(pick, values)))
    return picks[-1]
