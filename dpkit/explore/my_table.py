"""A table that the student's own code filled, beside the right one."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any

from dpkit.alignment.table import Table
from dpkit.dataframes import refuse_table
from dpkit.draw.board import MAIN, Board, Cell
from dpkit.draw.comparison import first_wrong, side_by_side, wrong_cells
from dpkit.draw.picture import Picture, beside, boxed, note, stack
from dpkit.explore import cells
from dpkit.explore.explorer import Explorer, Touch, alert, hint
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
    board = solved.board().as_costs() if costs else solved.board()
    picked: Cell | None = None

    def touch(touched: Touch) -> None:
        nonlocal picked
        here = picked or (wrong_cells(board, entries(values, board)) or [max(board.values)])[0]
        if not isinstance(touched, str) and len(touched) < len(here):
            touched = (*touched, MAIN)
        picked = cells.moved(board, here, touched)

    return Explorer([], lambda: comparison(board, entries(values, board), picked), touch)


def entries(values: Any, board: Board) -> dict[Cell, object]:
    """The student's entries by cell, from a list of rows, an array or a dict."""
    shape = [size + 1 for size in max(board.values)[:2]]
    refuse_table(values, "values", "table.values.tolist()")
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


def comparison(board: Board, yours: Mapping[Cell, object], picked: Cell | None) -> Picture:
    wrong = wrong_cells(board, yours)
    cell = picked or (wrong or [max(board.values)])[0]
    verdict = note("Every cell is right.", bold=True)
    if wrong:
        verdict = alert(
            f"Wrong cells: {len(wrong)} of {len(yours)}. "
            f"{first_wrong(board, wrong[0], yours[wrong[0][:2]])}"
        )
    return stack(
        verdict,
        beside(side_by_side(board, yours, cell), boxed(cells.explain(board, cell), 250, 210)),
        hint("Click any cell.", "The arrow keys move."),
    )
