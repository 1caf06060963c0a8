"""A table that the student's own code filled, beside the right one."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

from dpkit.alignment.boards import MAIN
from dpkit.alignment.table import Table
from dpkit.draw.board import Board, Cell
from dpkit.draw.grids import titled
from dpkit.draw.picture import Picture, beside, note, stack
from dpkit.draw.style import number
from dpkit.explore import cells
from dpkit.explore.explorer import Explorer, alert, hint
from dpkit.paths.change import Change
from dpkit.paths.tourist import Tour


def my_table(
    values: Collection[Any], solved: Table | Tour | Change, *, costs: bool = False
) -> Explorer:
    """Your table beside the right one, with the first wrong cell marked and explained.

    `solved` is what `dpkit.table`, `dpkit.manhattan_tourist` or `dpkit.make_change` returned.
    Pass `costs=True` if your table holds costs where dpkit's holds scores, as for edit distance.
    """
    if not isinstance(solved, Table | Tour | Change):
        raise TypeError("solved must come from dpkit.table, manhattan_tourist or make_change.")
    board = solved._board().as_costs() if costs else solved._board()
    picked: Cell | None = None

    def touch(touched: Cell | str) -> None:
        nonlocal picked
        here = picked or (wrong_cells(board, entries(values, board)) or [max(board.values)])[0]
        if not isinstance(touched, str) and len(touched) < len(here):
            touched = (*touched, MAIN)
        picked = cells.moved(board, here, touched)

    return Explorer([], lambda: comparison(board, entries(values, board), picked), touch)


def entries(values: Any, board: Board) -> dict[Cell, object]:
    """The student's entries by cell, from a list of rows, an array or a dict."""
    shape = [size + 1 for size in max(board.values)[:2]]
    if isinstance(values, Mapping):
        return {cell[:2]: values.get(cell[:2] if cell[1:] else cell[0]) for cell in board.values}
    try:
        if len(shape) == 1:
            found: dict[Cell, object] = {(m,): x for m, x in enumerate(values)}
        else:
            found = {(i, j): x for i, row in enumerate(values) for j, x in enumerate(row)}
    except TypeError:
        raise ValueError(
            f"Pass the whole table, not {values!r:.60}. Does your function return it?"
        ) from None
    if found.keys() != {cell[:2] for cell in board.values}:
        yours = [max((cell[axis] + 1 for cell in found), default=0) for axis in range(len(shape))]
        cause = "Remember that the table starts at 0, for the empty prefix or the source."
        if yours == shape:
            cause = "Its rows are not all of one length."
        elif yours == shape[::-1]:
            cause = "Rows and columns seem to be swapped: v runs down the side."
        sizes = (" × ".join(map(str, size)) for size in (yours, shape))
        raise ValueError("Your table has {} cells, and it should have {}. ".format(*sizes) + cause)
    return found


def agrees(entry: object, value: float | None) -> bool:
    if entry is None:  # a common way to write "cannot be reached"
        return math.isinf(value or 0)
    return isinstance(entry, Real) and math.isclose(entry, value or 0, abs_tol=1e-9)


def wrong_cells(board: Board, yours: Mapping[Cell, object]) -> list[Cell]:
    """In the order of filling. Of three affine layers, only the main one is compared."""
    compared = (cell for cell in board.values if cell[2:] in ((), (MAIN,)))
    return [cell for cell in compared if not agrees(yours[cell[:2]], board.values[cell])]


def diagnosis(board: Board, cell: Cell, entry: object) -> str:
    """What can be told from the first wrong cell, given that all before it are right."""
    said = (
        f"The first wrong cell is {cells.name(board, cell)}: you have {_label(entry) or None}, "
        f"and it should be {number(board.values[cell])}."
    )
    if len(cell) > 1 and 0 in cell[:2]:
        return f"{said} It is on the border, so look at how you start the table."
    for term in board.terms.get(cell, ()):
        if agrees(entry, cells.total(board, term)):
            return f"{said} Yours is the candidate for “{term.reason}”, but another beats it."
    return f"{said} No candidate gives your number, so check what each step adds."


def _label(entry: object) -> str:
    return number(entry if entry is None or isinstance(entry, Real) else f"{entry!r:.8}")[:12]


def comparison(board: Board, yours: Mapping[Cell, object], picked: Cell | None) -> Picture:
    wrong = wrong_cells(board, yours)
    cell = picked or (wrong or [max(board.values)])[0]
    mine = Board(
        dict.fromkeys(yours),
        labels={at: _label(entry) for at, entry in yours.items()},
        marks={at[:2]: "differs" for at in wrong} | {at[:2]: "wrong" for at in wrong[:1]},
        letters=board.letters,
        streets=board.streets,
        case_sensitive=board.case_sensitive,
    )
    verdict = note("Every cell is right.", bold=True)
    if wrong:
        verdict = alert(
            f"{len(wrong)} of {len(yours)} cells differ. "
            f"{diagnosis(board, wrong[0], yours[wrong[0][:2]])}"
        )
    right = cells.focused(replace(board, path=(), ties=()), cell)
    tables = beside(
        titled("Your table", cells.drawn(mine)), titled("The right table", cells.drawn(right))
    )
    return stack(
        verdict,
        tables,
        cells.explain(board, cell),
        hint("Click any cell, then use the arrow keys."),
    )
