"""The change problem (section 6.2)."""

from __future__ import annotations

import math
from array import array
from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate

from dpkit import limits
from dpkit.dataframes import labelled, refuse_table
from dpkit.draw.board import Board, Cell, Term
from dpkit.draw.picture import Drawable, Picture, note, stack
from dpkit.draw.spelling import coins_in_words
from dpkit.draw.strip import strip
from dpkit.messages import warn
from dpkit.validation import whole


def dp_change(amount: int, coins: Sequence[int]) -> list[float]:
    """The book's DPChange: best[m] is the fewest coins that make m, or infinity if none do.

    >>> dp_change(6, [4, 3, 1])
    [0, 1, 2, 1, 1, 2, 2]
    """
    best = [0] + [math.inf] * amount
    for m in range(1, amount + 1):
        for coin in coins:
            if coin <= m and best[m - coin] + 1 < best[m]:
                best[m] = best[m - coin] + 1
    return best


def _trace_back(best: list[float], coins: Sequence[int]) -> list[int]:
    """The coins that make the table's last amount. A tie goes to the earlier coin."""
    paid = []
    m = len(best) - 1
    while 0 < best[m] < math.inf:
        coin = next(coin for coin in coins if coin <= m and best[m - coin] + 1 == best[m])
        paid.append(coin)
        m -= coin
    return paid


def greedy(amount: int, coins: Iterable[int], sort: bool = True) -> list[int] | None:
    """What a cashier pays, largest coin first or else in the order given. None if stuck."""
    paid: list[int] = []
    for coin in sorted(coins, reverse=True) if sort else coins:
        times, amount = divmod(amount, coin)
        paid += [coin] * times
    return None if amount else paid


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
    if supply is None:
        usable = [coin for coin in denominations if coin <= amount]
        _check_size(amount, len(usable))
        best = dp_change(amount, usable)
        paid = _trace_back(best, usable)
    else:
        purse = _purse(amount, coins, supply)
        _check_size(amount, len(purse))
        best, paid = _limited_change(amount, purse)
    table = [None if count == math.inf else int(count) for count in best]
    found = None if table[amount] is None else sorted(paid, reverse=True)
    return Change(table[amount], found, table, denominations)


@dataclass(frozen=True, repr=False)
class Change(Drawable):
    """The fewest coins, largest first. `table[m]` is the count for m, or None if there is none."""

    count: int | None
    coins: list[int] | None
    table: list[int | None]
    _denominations: tuple[int, ...]

    def board(self) -> Board:
        """As much of the table as can be drawn, with the terms of each cell."""
        best = [math.inf if x is None else x for x in self.table[: limits.DRAWN_AMOUNT + 1]]
        values: dict[Cell, float] = {(m,): count for m, count in enumerate(best)}
        terms: dict[Cell, list[Term]] = {cell: [] for cell in values}
        terms[0,].append(Term(None, 0, "nothing to pay", wins=True))
        for m in range(len(best)):
            for coin in self._denominations:
                if coin <= m:
                    wins = best[m] < math.inf and best[m - coin] + 1 == best[m]
                    terms[m,].append(Term((m - coin,), 1, f"one {coin}-cent coin", wins))
        paid_so_far = accumulate(reversed(self.coins), initial=0) if self.coins else ()
        path = [(m,) for m in paid_so_far if m < len(best)]
        return Board(values, terms, path, names=("fewest coins", "greedy"), minimise=True)

    def picture(self) -> Picture:
        amount = len(self.table) - 1
        parts = [note(f"{amount:,} {coins_in_words(self.coins)}", bold=True), strip(self.board())]
        if amount > limits.DRAWN_AMOUNT:
            parts.append(note(f"… and {amount - limits.DRAWN_AMOUNT:,} more, which are in .table"))
        return stack(*parts)


def _check_size(amount: int, kinds_of_coin: int) -> None:
    if amount > limits.CHANGE_AMOUNT or amount * kinds_of_coin > limits.CHANGE_STEPS:
        raise ValueError(
            f"Change for {amount:,} with these coins is past the limit of {limits.CHANGE_AMOUNT:,} "
            f"cents or {limits.CHANGE_STEPS:,} steps. Count in a larger unit, or use fewer coins."
        )


def _purse(
    amount: int, coins: list[int], supply: Iterable[int] | Mapping[int, int]
) -> list[tuple[int, int]]:
    """Each coin that could be used, with how many of it there are."""
    by_coin = _supply_by_coin(supply, coins)
    if by_coin is None:
        stocks = list(supply)
    else:
        coins = list(dict.fromkeys(coins))
        stocks = [by_coin.get(coin, amount) for coin in coins]
    if len(stocks) != len(coins):
        raise ValueError(f"There are {len(coins)} coins but {len(stocks)} numbers in supply.")
    purse = []
    for coin, given in zip(coins, stocks):
        stock = whole(given, f"The supply of {coin}", least=0)
        if stock > 0 and coin <= amount:
            purse.append((coin, stock))
    return purse


def _supply_by_coin(supply: object, coins: list[int]) -> dict[int, int] | None:
    """The supply of each coin that is named, or None if it is a list beside the coins."""
    refuse_table(supply, "supply", "one column of it, such as table.set_index('coin')['number']")
    pairs = labelled(supply)
    if pairs is None:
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


def _limited_change(amount: int, purse: list[tuple[int, int]]) -> tuple[list[float], list[int]]:
    """The table, and the coins paid. The kinds of coin are let in one at a time."""
    best = [0] + [math.inf] * amount
    choices = []
    for coin, stock in purse:
        best, used = _let_in(best, coin, stock)
        choices.append((coin, used))
    paid = []
    for coin, used in reversed(choices):
        paid += [coin] * used[amount]
        amount -= coin * used[amount]
    return best, paid


def _let_in(before: list[float], coin: int, stock: int) -> tuple[list[float], Sequence[int]]:
    """The table once this coin may be used too, and how many of it each amount uses.

        best[m] = min(before[m - k * coin] + k), for k from 0 to stock

    Trying every k would be slow. So we walk up in steps of the coin, and keep a queue of the
    amounts m - k * coin that are still worth starting from. The best is at the front.
    """
    best = before.copy()
    used = array("I", [0]) * len(before)  # a list would take twice the memory
    for remainder in range(coin):
        starts: deque[int] = deque()
        for m in range(remainder, len(before), coin):
            while starts and before[starts[-1]] + (m - starts[-1]) // coin >= before[m]:
                starts.pop()  # starting from m is as good, and stays within reach for longer
            starts.append(m)
            if m - starts[0] > stock * coin:
                starts.popleft()  # there are too few of the coin to come from there
            used[m] = (m - starts[0]) // coin
            best[m] = before[starts[0]] + used[m]
    return best, used
