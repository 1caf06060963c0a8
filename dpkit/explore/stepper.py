"""Step through a table's fill and then its traceback, or pick any cell to have it explained."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

from dpkit.draw.board import Board, Cell
from dpkit.draw.comparison import drawn
from dpkit.draw.picture import Picture, beside, boxed, note, stack
from dpkit.draw.spelling import spelled
from dpkit.explore import cells
from dpkit.explore.explorer import Touch, hint
from dpkit.explore.player import Player

WIDEST = 8  # letters across a table that has room for words at its side
WIDE_ROOM = 342


class Step(NamedTuple):
    """A moment in the work: one term of a cell tried, the cell filled, or a vertex traced."""

    cell: Cell
    trying: int | None = None
    traced: int = 0


def steps(board: Board) -> list[Step]:
    """All that happens before the answer is known."""
    found = []
    for cell in board.values:
        terms = len(board.terms.get(cell, ()))
        found += [Step(cell, k) for k in range(terms) if terms > 1] + [Step(cell)]
    return found + [Step(cell, traced=k) for k, cell in enumerate(board.path[:0:-1], 1)]


def at_work(board: Board, step: Step, compact: bool) -> tuple[Board, Picture, Picture]:
    """The table as it stands at that step, a heading, and the cell in hand."""
    cell, bare = step.cell, replace(board, path=(), ties=(), rival=(), rides=())
    if step.traced:
        source = board.path[-step.traced - 1]
        term = next((t for t in board.terms.get(cell, ()) if t.source == source), None)
        marks = {source: "source", cell: "focus"}
        return (
            replace(bare, path=board.path[-step.traced - 1 :], marks=marks),
            note(f"Tracing back, step {step.traced}", bold=True),
            cells.explain(board, cell, following=term, compact=compact),
        )
    place = list(board.values).index(cell)
    filled = place + (step.trying is None)
    values = {at: x if k < filled else None for k, (at, x) in enumerate(board.values.items())}
    shown = replace(bare, values=values).focused(cell)
    if step.trying is not None:
        start = board.terms[cell][step.trying].source
        marks = ({start: "source"} if start else {}) | {cell: "focus"}
        shown = replace(shown, marks=marks, labels={cell: "?"}, trail=[*marks])
    return (
        shown,
        note(f"Filling cell {place + 1} of {len(values)}", bold=True),
        cells.explain(board, cell, trying=step.trying, compact=compact),
    )


class Stepper:
    """A player for a table, and the cell that the user has picked.

    A `wide` table has its words above it, whatever its size, and so does any with many columns.
    """

    def __init__(self, wide: bool = False) -> None:
        self._player, self._wide = Player(), wide
        self.controls = self._player.controls
        self._board: Board | None = None
        self._steps: list[Step] = []
        self._picked: Cell | None = None

    def show(self, board: Board, answer: Picture) -> Picture:
        """The table at the player's step. The answer appears only at the last."""
        self._board, self._steps = board, steps(board)
        self._player.reach(len(self._steps) + 1)
        wide = self._wide or (board.letters is not None and len(board.letters[1]) > WIDEST)
        cell, way = self._in_hand(board), Picture("")
        if self._player.finished:
            shown, terms = board.focused(cell), cells.explain(board, cell, compact=wide)
            if cell not in board.path[-1:] and not math.isinf(board.values[cell] or 0):
                shown = replace(shown, trail=cells.traced_back(board, cell))
                way = stack(note("Best way to here:", bold=True), spelled(board, shown.trail))
        else:
            shown, answer, terms = at_work(board, self._steps[self._player.step - 1], wide)
        directions = hint(
            "Click any cell." + " Point at a column to see its edge." * bool(board.letters),
            "The arrow keys move." + " Space changes layer." * (len(board.layers) > 1),
        )
        if not wide:
            return stack(cells.with_panel(shown, [answer, terms, way], 340, 370), directions)
        height = 114 if len(cell) == 1 else 98
        words = beside(boxed(answer, 275, height), boxed(terms, 370), boxed(way, 130))
        table = boxed(drawn(replace(shown, room=WIDE_ROOM)), height=WIDE_ROOM + 20)
        return stack(words, table, directions)

    def hide(self) -> None:
        """For a table too large to draw."""
        self._board = None
        self._player.reach(1)

    def touch(self, touched: Touch) -> None:
        if self._board is None:
            return
        self._picked = cells.moved(self._board, self._in_hand(self._board), touched)
        # In mid-fill, go to the moment at which that cell is filled.
        filling = not self._player.finished and not self._steps[self._player.step - 1].traced
        self._player.go(self._steps.index(Step(self._picked)) + 1 if filling else math.inf)

    def _in_hand(self, board: Board) -> Cell:
        if not self._player.finished:
            return self._steps[self._player.step - 1].cell
        if self._picked and self._picked in board.values:
            return self._picked
        return board.path[-1] if board.path else max(board.values)
