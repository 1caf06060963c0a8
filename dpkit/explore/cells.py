"""A cell explains itself: its recurrence with the numbers filled in, and its best path."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from html import escape

from dpkit.draw import style
from dpkit.draw.board import Board, Cell, Term
from dpkit.draw.grids import lattice_and_key
from dpkit.draw.picture import Picture, beside, boxed, note, stack
from dpkit.draw.strip import PER_ROW
from dpkit.draw.style import number
from dpkit.explore.explorer import SPACE, STEPS, Touch

ROOM = 420  # pixels of height for a table, which leave a laptop room for the controls


def explain(
    board: Board,
    cell: Cell,
    *,
    trying: int | None = None,
    following: Term | None = None,
    compact: bool = False,
) -> Picture:
    """Each candidate for the cell, and which of them won or tied.

    While one candidate is being tried, those after it and the verdict are not yet known.
    """
    terms = board.terms.get(cell, ())
    value = number(board.values[cell]) if trying is None else "?"
    if not terms:
        return note(f"{board.name(cell)} = {value}: no edge leads here.", bold=True)
    aim = "" if len(terms) == 1 else f", the {'smallest' if board.minimise else 'largest'} of"
    lines = [note(f"{board.name(cell)} = {value}{aim}:", bold=True)]
    verdict = "wins" if sum(term.wins for term in terms) == 1 else "ties"
    for k, term in enumerate(terms):
        if trying is not None:
            outcome = "try this" * (k == trying)
        elif following:
            outcome = "follow this" * (term == following)
        else:
            outcome = verdict * term.wins
        worked = _sum(board, term, worked=trying is None or k <= trying)
        lines.append(_line(worked, outcome, term.reason, compact))
    return stack(*lines)


def _sum(board: Board, term: Term, worked: bool) -> str:
    if not term.source:
        return "0"
    step = f"{'−' if term.weight < 0 else '+'} {number(abs(term.weight))}"
    numbers = f" = {number(board.values[term.source])} {step} = {number(board.total(term))}"
    return f"{board.name(term.source)} {step}{numbers * worked}"


def _line(worked: str, outcome: str, reason: str, compact: bool) -> Picture:
    text = worked + f"  ◄ {outcome}" * bool(outcome) + ("   " if compact else "\n      ") + reason
    look = f"background-color:{style.BEST_TINT}" if outcome else f"color:{style.MUTED}"
    look += ";font-size:13px;line-height:17px" * compact
    return Picture(text, f'<div style="white-space:pre-wrap;{look}">{escape(text)}</div>')


def winner(board: Board, cell: Cell) -> Term | None:
    return next((term for term in board.terms.get(cell, ()) if term.wins), None)


def traced_back(board: Board, cell: Cell) -> list[Cell]:
    """The best path to a cell: along the board's own path, or else by the first winners."""
    path = [cell]
    while path[-1] not in board.path and (term := winner(board, path[-1])) and term.source:
        path.append(term.source)
    known = board.path[: board.path.index(path[-1])] if path[-1] in board.path else ()
    return [*known, *path[::-1]]


def moved(board: Board, cell: Cell, touched: Touch) -> Cell:
    """The cell that a click or a key leads to. The space bar goes to the next affine layer."""
    if not isinstance(touched, str):
        goal = touched
    elif touched == SPACE and len(cell) == 3:
        goal = (*cell[:2], (cell[2] + 1) % 3)
    else:
        di, dj = STEPS.get(touched, (0, 0))
        goal = (
            (cell[0] + di * PER_ROW + dj,)
            if len(cell) == 1
            else (cell[0] + di, cell[1] + dj, *cell[2:])
        )
    return goal if goal in board.values else cell


def with_panel(
    board: Board, parts: Sequence[Picture], width: int = 280, height: int = 0
) -> Picture:
    """The table, with words at its side."""
    table, key = lattice_and_key(replace(board, room=ROOM))
    return stack(beside(table, boxed(stack(*parts), width, height)), key)
