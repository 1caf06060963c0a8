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

StreetWeights = Iterable[Iterable[float]]

# For each order of filling, the key by which the cells are sorted.
ORDERS: dict[str, Callable[[Cell], Cell]] = {
    "rows": lambda cell: cell,
    "columns": lambda cell: cell[::-1],
    "anti-diagonals": lambda cell: (sum(cell), *cell),
}


def tourist(
    down: StreetWeights, right: StreetWeights, diagonal: StreetWeights | None = None
) -> Explorer:
    """Watch the table fill by rows, columns or anti-diagonals, and click on any corner."""
    tour = manhattan_tourist(down, right, diagonal)
    board = tour.board()
    greedy_path, greedy_score = tour.greedy()
    scores = f"Best path: {number(tour.score)}. Greedy path: {number(greedy_score)}."
    order = controls.dropdown("fill by", list(ORDERS), "rows", width=210)
    stepper = Stepper()

    def view() -> Picture:
        in_order = sorted(board.values, key=ORDERS[order.value])
        values = {cell: board.values[cell] for cell in in_order}
        shown = replace(board, values=values, rival=greedy_path)
        return stepper.show(shown, note(scores, bold=True))

    return Explorer([[order], stepper.controls], view, stepper.touch)
