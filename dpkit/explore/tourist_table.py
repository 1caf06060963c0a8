"""The tourist's table, filled in any of three orders, with the greedy path beside the best."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace

from dpkit.draw.board import Cell
from dpkit.draw.picture import Picture, note
from dpkit.draw.style import number
from dpkit.explore import controls
from dpkit.explore.explorer import Explorer
from dpkit.explore.stepper import Stepper
from dpkit.paths.tourist import manhattan_tourist

Weights = Iterable[Iterable[float]]

ORDERS: dict[str, Callable[[Cell], Cell]] = {
    "rows": lambda cell: cell,
    "columns": lambda cell: cell[::-1],
    "anti-diagonals": lambda cell: (sum(cell), *cell),
}


def tourist(down: Weights, right: Weights, diagonal: Weights | None = None) -> Explorer:
    """Watch the table fill by rows, columns or anti-diagonals, and click on any corner."""
    tour = manhattan_tourist(down, right, diagonal)
    board = tour.board()
    rival, seen = tour.greedy()
    order, stepper = controls.choice("fill by", list(ORDERS), "rows", width=210), Stepper()

    def view() -> Picture:
        values = {
            cell: board.values[cell] for cell in sorted(board.values, key=ORDERS[order.value])
        }
        answer = note(f"Best path: {number(tour.score)}. Greedy path: {number(seen)}.", bold=True)
        return stepper.show(replace(board, values=values, rival=rival), answer)

    return Explorer([[order], stepper.controls], view, stepper.touch)
