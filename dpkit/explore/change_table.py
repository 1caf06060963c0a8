"""The change table, with the greedy answer beside the best one."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import accumulate

from dpkit import limits
from dpkit.draw.picture import Picture, note, stack
from dpkit.draw.spelling import in_words
from dpkit.explore import controls
from dpkit.explore.explorer import Explorer
from dpkit.explore.stepper import Stepper
from dpkit.paths.change import greedy, make_change
from dpkit.validation import whole


def parse_coins(text: str) -> list[int]:
    words = re.findall(r"[^\s,;()\[\]]+", text)
    for word in words:
        if not re.fullmatch(r"\d{1,9}", word) or not int(word):
            raise ValueError(
                f"{word!r} is not a coin. Type whole numbers above 0, such as 1, 3, 7."
            )
    return [int(word) for word in words]


def change(amount: int, coins: Iterable[int]) -> Explorer:
    """Choose an amount and the coins, and compare greedy change with the fewest coins."""
    if whole(amount, "amount", least=0) > limits.DRAWN_AMOUNT:
        raise ValueError(f"The explorer draws up to {limits.DRAWN_AMOUNT}. Use dpkit.make_change.")
    how_much = controls.slider("amount", amount, 0, max(83, amount), width=400)
    which = controls.line("coins", ", ".join(map(str, coins)))
    stepper = Stepper(wide=True)

    def view() -> Picture:
        amount, coins = how_much.value, parse_coins(which.value)
        best = make_change(amount, coins)
        grabbed = greedy(amount, coins)
        rival = [(m,) for m in accumulate(grabbed or (), initial=0)]
        answer = stack(
            note(f"At best, {amount} {in_words(best.coins)}", bold=True),
            note("Greedy gets stuck" if grabbed is None else f"Greedy {in_words(grabbed)}"),
        )
        return stepper.show(replace(best.board(), rival=rival), answer)

    return Explorer([[how_much, which], stepper.controls], view, stepper.touch)
