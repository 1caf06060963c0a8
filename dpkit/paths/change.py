"""The change problem (section 6.2)."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import accumulate

from dpkit import limits
from dpkit.containers import labelled, refuse_table
from dpkit.draw.board import Board, Cell, Term
from dpkit.draw.picture import Drawable, Picture, note, stack
from dpkit.draw.spelling import in_words
from dpkit.draw.strip import strip
from dpkit.messages import warn
from dpkit.validation import whole


@dataclass(frozen=True, repr=False)
class Change(Drawable):
    """The fewest coins, largest first. `table[m]` is the count for m, or None if there is none."""

    count: int | None
    coins: list[int] | None
    table: list[int | None]
    _denominations: tuple[int, ...]

    def _board(self) -> Board:
        best = [math.inf if x is None else x for x in self.table[: limits.DRAWN_AMOUNT + 1]]
        terms: dict[Cell, list[Term]] = {
            (m,): [
                Term(
                    (m - coin,),
                    1,
                    f"one {coin}-cent coin",
                    best[m - coin] + 1 == best[m] < math.inf,
                )
                for coin in self._denominations
                if coin <= m
            ]
            for m in range(len(best))
        }
        terms[0,] = [Term(None, 0, "nothing to pay", True)]
        paid = accumulate(reversed(self.coins), initial=0) if self.coins else ()
        path = [(m,) for m in paid if m < len(best)]
        values: dict[Cell, float] = {(m,): count for m, count in enumerate(best)}
        return Board(values, terms, path, names=("fewest coins", "greedy"), minimise=True)

    def _picture(self) -> Picture:
        amount = len(self.table) - 1
        parts = [note(f"{amount:,} {in_words(self.coins)}", bold=True), strip(self._board())]
        if amount > limits.DRAWN_AMOUNT:
            parts.append(note(f"… and {amount - limits.DRAWN_AMOUNT:,} more, which are in .table"))
        return stack(*parts)


def make_change(
    amount: int, coins: Iterable[int], supply: Iterable[int] | Mapping[int, int] | None = None
) -> Change:
    """The fewest coins that add up to the amount.

    `supply` limits how many there are of each coin: a list in the order of `coins`, or a
    {coin: number} dict, in which a coin left out is unlimited.

    >>> make_change(40, [25, 20, 10, 5, 1]).coins
    [20, 20]
    >>> make_change(40, [25, 20, 10, 5, 1], supply={20: 1}).coins
    [20, 10, 10]
    """
    amount = whole(amount, "amount", least=0)
    refuse_table(coins, "coins", "one column of it")
    if isinstance(coins, Mapping) and supply is None:
        warn(
            "Only the keys of coins are used. If its values limit the coins, pass it as supply too."
        )
    coins = [whole(coin, f"coins[{k}]", least=1) for k, coin in enumerate(coins)]
    denominations = tuple(sorted(set(coins), reverse=True))
    bundles = [] if supply is None else _bundles(amount, coins, supply)
    steps = amount * max(len(bundles), sum(coin <= amount for coin in denominations))
    if amount > limits.CHANGE_AMOUNT or steps > limits.CHANGE_STEPS:
        raise ValueError(
            f"Change for {amount:,} with these coins is past the limit of {limits.CHANGE_AMOUNT:,} "
            f"cents or {limits.CHANGE_STEPS:,} steps. Count in a larger unit, or use fewer coins."
        )
    best, paid = _unlimited(amount, denominations) if supply is None else _limited(amount, bundles)
    table = [None if count == math.inf else int(count) for count in best]
    found = None if table[amount] is None else sorted(paid, reverse=True)
    return Change(table[amount], found, table, denominations)


def _unlimited(amount: int, coins: tuple[int, ...]) -> tuple[list[float], list[int]]:
    coins = tuple(coin for coin in coins if coin <= amount)
    best: list[float] = [0]
    for m in range(1, amount + 1):
        best.append(1 + min((best[m - coin] for coin in coins if coin <= m), default=math.inf))
    paid = []
    while 0 < best[amount] < math.inf:
        paid.append(next(c for c in coins if c <= amount and best[amount - c] + 1 == best[amount]))
        amount -= paid[-1]
    return best, paid


def _bundles(
    amount: int, coins: list[int], supply: Iterable[int] | Mapping[int, int]
) -> list[tuple[int, int]]:
    """Each coin's supply in bundles of 1, 2, 4, …, some of which make up any number of it."""
    if (stocks := _by_coin(supply, coins)) is not None:
        coins = list(dict.fromkeys(coins))
        supply = [stocks.get(coin, amount) for coin in coins]
    supply = list(supply)
    if len(supply) != len(coins):
        raise ValueError(f"There are {len(coins)} coins but {len(supply)} numbers in supply.")
    bundles = []
    for coin, stock in zip(coins, supply):
        left, size = min(whole(stock, f"The supply of {coin}", least=0), amount // coin), 1
        while left:
            bundles.append((coin, min(size, left)))
            left, size = max(left - size, 0), 2 * size
    return bundles


def _by_coin(supply: object, coins: list[int]) -> dict[int, int] | None:
    """The supply of each coin that is named, or None if it is a list beside the coins."""
    refuse_table(supply, "supply", "one column of it, such as table.set_index('coin')['number']")
    if (pairs := labelled(supply)) is None:
        return None
    stocks = dict(pairs)
    unknown = [label for label in stocks if label not in coins]
    if unknown and not isinstance(supply, Mapping) and len(pairs) == len(coins):
        if 0 not in stocks:  # which shows them to be row numbers
            warn(f"supply has the label {unknown[0]!r}, which is no coin, so it is read as a list.")
        return None
    if unknown:
        raise ValueError(f"supply names {unknown[0]!r}, which is not one of the coins.")
    if len(stocks) < len(pairs):
        raise ValueError("supply names a coin twice. Add up its numbers.")
    return stocks


def _limited(amount: int, bundles: list[tuple[int, int]]) -> tuple[list[float], list[int]]:
    best = [0, *[math.inf] * amount]
    taken = [bytearray(amount + 1) for _ in bundles]
    for (coin, size), took in zip(bundles, taken):
        for m in range(amount, coin * size - 1, -1):  # downward, so a bundle is used only once
            if best[m - coin * size] + size < best[m]:
                best[m], took[m] = best[m - coin * size] + size, True
    paid = []
    for (coin, size), took in zip(bundles[::-1], taken[::-1]):
        if took[amount]:
            paid += [coin] * size
            amount -= coin * size
    return best, paid


def greedy(amount: int, coins: Iterable[int], sort: bool = True) -> list[int] | None:
    """What a cashier pays, largest coin first or else in the order given. None if stuck."""
    paid: list[int] = []
    for coin in sorted(coins, reverse=True) if sort else coins:
        times, amount = divmod(amount, coin)
        paid += [coin] * times
    return None if amount else paid
