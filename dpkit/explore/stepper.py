"""Step through a table's fill and then its traceback, or pick any cell to have it explained."""

from __future__ import annotations

from dataclasses import replace

import ipywidgets as widgets

from dpkit.draw.board import Board, Cell
from dpkit.draw.picture import Picture, note
from dpkit.explore import cells, controls
from dpkit.explore.explorer import hint


def cell_at(board: Board, step: int, picked: Cell | None) -> Cell:
    """The cell in hand. There is a step for each cell, then one for each vertex of the path."""
    order = [*board.values, *board.path[:0:-1]]
    if step <= len(order):
        return order[step - 1]
    return picked if picked and picked in board.values else (board.path or order)[-1]


def moment(board: Board, step: int, picked: Cell | None) -> Picture:
    """The table after so many steps, with the cell in hand explained."""
    traced = step - len(board.values)
    if traced <= 0:
        stage = note(f"Filling cell {step} of {len(board.values)}")
        values = {at: x if k < step else None for k, (at, x) in enumerate(board.values.items())}
        shown = replace(board, values=values, path=(), ties=(), rival=())
    elif traced < len(board.path):
        stage = note(f"Tracing back, step {traced} of {len(board.path)}")
        shown = replace(board, path=board.path[-traced:], ties=(), rival=())
    else:
        layer_key = " and L" * (len(board.layers) > 1)
        stage, shown = hint(f"Click any cell, then use the arrow keys{layer_key}."), board
    cell = cell_at(board, step, picked)
    return cells.with_panel(shown.focused(cell), stage, cells.story(board, cell))


class Stepper:
    """A play button and a step slider, and the cell that the user has picked."""

    def __init__(self) -> None:
        self._slider = controls.slider("step", 1, 1, 1)
        self._play = widgets.Play(1, 1, 1, interval=500, show_repeat=False)
        widgets.jslink((self._play, "value"), (self._slider, "value"))
        self.controls = [self._play, self._slider]
        self._board: Board | None = None
        self._picked: Cell | None = None

    def show(self, board: Board) -> Picture:
        self._board = board
        self._display("flex")
        last = len(board.values) + max(len(board.path), 1)
        if last != self._slider.max:
            step = last if self._slider.value == self._slider.max else min(self._slider.value, last)
            for control in self.controls:
                with control.hold_sync():
                    control.max, control.value = last, step
        return moment(board, self._slider.value, self._picked)

    def hide(self) -> None:
        """For a table too large to draw."""
        self._board = None
        self._display("none")

    def _display(self, display: str) -> None:
        for control in self.controls:
            control.layout.display = display

    def touch(self, touched: Cell | str) -> None:
        if self._board is None:
            return
        order, step = list(self._board.values), self._slider.value
        here = cell_at(self._board, step, self._picked)
        self._picked = cells.moved(self._board, here, touched)
        # In mid-fill, go to the moment at which that cell is filled.
        self._slider.value = (
            order.index(self._picked) + 1 if step <= len(order) else self._slider.max
        )
