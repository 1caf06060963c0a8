"""A cell explains itself: its recurrence with the numbers filled in, and its best path."""

from __future__ import annotations

import math

from dpkit.draw import style
from dpkit.draw.board import Board, Cell
from dpkit.draw.comparison import drawn
from dpkit.draw.picture import Picture, beside, boxed, note, stack
from dpkit.draw.spelling import spelled
from dpkit.draw.strip import PER_ROW
from dpkit.draw.style import number

STEPS = {"ArrowUp": (-1, 0), "ArrowDown": (1, 0), "ArrowLeft": (0, -1), "ArrowRight": (0, 1)}


def explain(board: Board, cell: Cell) -> Picture:
    """Each candidate for the cell, and which of them won or tied."""
    terms, value = board.terms.get(cell, ()), number(board.values[cell])
    if not terms:
        return note(f"{board.name(cell)} = {value}: no edge leads here.", bold=True)
    aim = "" if len(terms) == 1 else f", the {'smallest' if board.minimise else 'largest'} of"
    lines = [note(f"{board.name(cell)} = {value}{aim}:", bold=True)]
    verdict = "wins" if sum(term.wins for term in terms) == 1 else "ties"
    for term in terms:
        sum_text = "0"
        if term.source:
            step = f"{'−' if term.weight < 0 else '+'} {number(abs(term.weight))}"
            before = number(board.values[term.source])
            after = number(board.total(term))
            sum_text = f"{board.name(term.source)} {step} = {before} {step} = {after}"
        outcome = f"  ◄ {verdict}" * term.wins
        colour = style.INK if term.wins else style.MUTED
        line = note(f"{sum_text}{outcome}\n      {term.reason}", colour=colour)
        lines.append(line)
    return stack(*lines)


def traced_back(board: Board, cell: Cell) -> list[Cell]:
    """The best path to a cell, by the first winner at each step."""
    path = [cell]
    while source := next((t.source for t in board.terms.get(path[-1], ()) if t.wins), None):
        path.append(source)
    return path[::-1]


def story(board: Board, cell: Cell) -> Picture:
    """The explanation of a cell, and then the best way to reach it."""
    if math.isinf(board.values[cell] or 0):
        return explain(board, cell)
    what = "alignment that ends here" if board.letters else "way to get here"
    way = spelled(board, traced_back(board, cell))
    return stack(explain(board, cell), note(f"The best {what}:", bold=True), way)


def moved(board: Board, cell: Cell, touched: Cell | str) -> Cell:
    """The cell that a click or a key leads to. The L key goes to the next affine layer."""
    if not isinstance(touched, str):
        goal = touched
    elif touched == "l" and len(cell) == 3:
        goal = (*cell[:2], (cell[2] + 1) % 3)
    else:
        di, dj = STEPS.get(touched, (0, 0))
        goal = (
            (cell[0] + di * PER_ROW + dj,)
            if len(cell) == 1
            else (cell[0] + di, cell[1] + dj, *cell[2:])
        )
    return goal if goal in board.values else cell


def with_panel(board: Board, *parts: Picture) -> Picture:
    """The table, with words at its side."""
    return beside(drawn(board), boxed(stack(*parts), "width:310px"))
