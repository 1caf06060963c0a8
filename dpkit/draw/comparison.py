"""A table that a student's code filled, beside the right one."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from numbers import Real

from dpkit.draw.board import MAIN, Board, Cell
from dpkit.draw.grids import lattice, titled
from dpkit.draw.picture import Picture, beside
from dpkit.draw.strip import strip
from dpkit.draw.style import number


def drawn(board: Board) -> Picture:
    return strip(board) if len(next(iter(board.values))) == 1 else lattice(board)


def agrees(entry: object, value: float | None) -> bool:
    if entry is None:  # a common way to write "cannot be reached"
        return math.isinf(value or 0)
    return isinstance(entry, Real) and math.isclose(entry, value or 0, abs_tol=1e-9)


def compared(board: Board) -> list[Cell]:
    """In the order of filling. Of three affine layers, only the main one is compared."""
    return [cell for cell in board.values if cell[2:] in ((), (MAIN,))]


def wrong_cells(board: Board, yours: Mapping[Cell, object]) -> list[Cell]:
    return [cell for cell in compared(board) if not agrees(yours[cell[:2]], board.values[cell])]


def first_wrong(board: Board, cell: Cell, entry: object) -> str:
    """What can be told from the first wrong cell, given that all before it are right."""
    said = (
        f"The first wrong cell is {board.name(cell)}: you have {_label(entry) or None}, "
        f"and it should be {number(board.values[cell])}."
    )
    if len(cell) > 1 and 0 in cell[:2]:
        return f"{said} It is on the border, so look at how you start the table."
    for term in board.terms.get(cell, ()):
        if agrees(entry, board.total(term)):
            return f"{said} Yours is the candidate for “{term.reason}”, but another beats it."
    advice = " No candidate gives your number, so check what each step adds."
    return said + advice * bool(board.terms)


def _label(entry: object) -> str:
    return number(entry if entry is None or isinstance(entry, Real) else f"{entry!r:.8}")[:12]


def side_by_side(board: Board, yours: Mapping[Cell, object], focus: Cell) -> Picture:
    """Their table with its wrong cells marked, and the right one with a cell and its sources."""
    wrong = wrong_cells(board, yours)
    mine = Board(
        dict.fromkeys(sorted(yours)),
        labels={at: _label(entry) for at, entry in yours.items()},
        marks={at[:2]: "differs" for at in wrong} | {at[:2]: "wrong" for at in wrong[:1]},
        letters=board.letters,
        streets=board.streets,
        case_sensitive=board.case_sensitive,
    )
    right = replace(board, path=(), ties=()).focused(focus)
    return beside(titled("Your table", drawn(mine)), titled("The right table", drawn(right)))
