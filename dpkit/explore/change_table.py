"""The change table, with the greedy answer beside the best one."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import accumulate

from dpkit import limits
from dpkit.draw.picture import Picture, note, stack
from dpkit.draw.spelling import coins_in_words
from dpkit.explore import controls
from dpkit.explore.explorer import Explorer
from dpkit.explore.stepper import Stepper
from dpkit.paths.change import greedy, make_change
from dpkit.validation import whole


def parse_coins(text: str) -> list[int]:
    """The coins that were typed, with any spaces, commas or brackets between them."""
    words = re.findall(r"[^\s,;()\[\]]+", text)
    for word in words:
        if not re.fullmatch(r"\d{1,9}", word) or int(word) == 0:
            raise ValueError(
                f"{word!r} is not a coin. Type whole numbers above 0, such as 1, 3, 7."
            )
    return [int(word) for word in words]


def change(amount: int, coins: Iterable[int]) -> Explorer:
    """Choose an amount and the coins, and compare greedy change with the fewest coins."""
    if whole(amount, "amount", least=0) > limits.DRAWN_AMOUNT:
        raise ValueError(f"The explorer draws up to {limits.DRAWN_AMOUNT}. Use dpkit.make_change.")
    amount_slider = controls.slider("amount", amount, 0, max(83, amount), width=400)
    coins_box = controls.text_box("coins", ", ".join(map(str, coins)))
    stepper = Stepper(wide=True)

    def view() -> Picture:
        amount = amount_slider.value
        coins = parse_coins(coins_box.value)
        best = make_change(amount, coins)
        greedy_coins = greedy(amount, coins)
        greedy_path = [(paid,) for paid in accumulate(greedy_coins or (), initial=0)]
        outcome = "gets stuck" if greedy_coins is None else coins_in_words(greedy_coins)
        answer = stack(
            note(f"At best, {amount} {coins_in_words(best.coins)}", bold=True),
            note(f"Greedy {outcome}"),
        )
        return stepper.show(replace(best.board(), rival=greedy_path), answer)

    return Explorer([[amount_slider, coins_box], stepper.controls], view, stepper.touch)
