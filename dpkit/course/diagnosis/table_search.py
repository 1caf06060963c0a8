"""Find the student's own table among their variables.

A table that is padded, reversed or a helper would mislead. So a variable counts only if it has the
right shape in nearly every call, and either mostly agrees with the right table, or obeys its
recurrence, or holds the optimum in the right cell whenever the answer is right.

A cell of a right table is (amount,), (i, j), or (i, j, layer). So `cell[:2]` drops the layer.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import Any, NamedTuple

from dpkit.course.check.answer_runner import Trial
from dpkit.course.check.watcher import CALLS
from dpkit.course.definition import Problem
from dpkit.course.diagnosis.evidence import Evidence
from dpkit.course.plain_values import Args
from dpkit.draw import comparison
from dpkit.draw.board import Board, Cell
from dpkit.trace.recording import Table

Entries = dict[Cell, float | None]  # of a student's table

AGREEING = 0.6  # the share of its cells in which a table must have the right value
OBEYING = 0.9  # or else the share in which it must follow the right recurrence
FEW_CELLS = 20  # a share of fewer cells is taken as a share of so many


class Place(NamedTuple):
    """A table of the student's, or one of its layers."""

    table: Table
    key: tuple[Any, ...]  # of the layer, if it is one


def numbers_in(trial: Trial) -> dict[Place, Entries]:
    """The tables of a watched call that have numbers for their indices and for their values."""
    found: dict[Place, dict[Cell, Any]] = defaultdict(dict)
    for table, cells in trial.outcome.seen.tables.items():
        if table.function == CALLS:
            continue
        for cell, value in cells.items():
            score = value[0] if isinstance(value, tuple) and value else value  # beside a pointer
            found[Place(table, cell[:-2])][cell[-2:]] = score
    return {
        place: entries
        for place, entries in found.items()
        if all(isinstance(index, int) for cell in entries for index in cell)
        and all(isinstance(entry, int | float | None) for entry in entries.values())
    }


def _board_of_the_solution(problem: Problem, args: Args) -> Board | None:
    """The table that the problem itself draws, if it has one and the input is not too large."""
    try:
        if problem.family:
            return problem.family.board(problem.named(args))
        solved: Any = problem.picture(*args) if problem.picture else None
        return solved.board() if hasattr(solved, "board") else None
    except ValueError:
        return None


class Candidate(NamedTuple):
    """A variable of the student's that may be their table."""

    places: tuple[Place, ...]  # one table, or three layers whose largest counts
    transposed: bool

    @property
    def name(self) -> str:
        """As the student would write it, such as s or layers['M']."""
        names = []
        for table, keys in self.places:
            names.append(table.name + "".join(f"[{key!r}]" for key in keys))
        return ", ".join(names)

    def their_cell(self, cell: Cell) -> Cell:
        """Where this table keeps a cell of the right one."""
        return cell[::-1] if self.transposed else cell

    def entries(self, numbers: dict[Place, Entries], board: Board) -> Entries | None:
        """What it held in one call, or None if it did not have the shape of the right table."""
        layers: list[Any] = [numbers.get(place, {}) for place in self.places]
        cells = {cell[:2] for cell in board.values}
        wanted = {self.their_cell(cell) for cell in cells}
        if any(set(layer) != wanted for layer in layers):
            return None
        entries: Entries = {}
        for cell in cells:
            entry = max(layer[self.their_cell(cell)] for layer in layers)
            entries[cell] = None if _stands_for_impossible(entry, cell, board) else entry
        return entries


class Call(NamedTuple):
    """One watched call, with the right table and the student's."""

    trial: Trial
    board: Board
    entries: Entries


class TableSearch:
    """The search for the problem's table. `found` is the variable most like it, or None."""

    def __init__(self, evidence: Evidence) -> None:
        self.problem = evidence.problem
        self._boards: dict[str, Board | None] = {}
        self.sample: list[tuple[Trial, Board]] = []  # the watched calls that had any table
        for trial in evidence.watched:
            board = self.right_board(trial.args) if trial.outcome.seen.tables else None
            if board:
                self.sample.append((trial, board))
        self._numbers = [numbers_in(trial) for trial, _ in self.sample]
        likeness = {candidate: self._likeness(candidate) for candidate in self._candidates()}
        alike = [candidate for candidate in likeness if likeness[candidate] > 0]
        self.found = max(alike, key=lambda candidate: likeness[candidate], default=None)

    def right_board(self, args: Args) -> Board | None:
        """The right table for an input, or None if there is none to compare with."""
        key = repr(args)
        if key not in self._boards:
            self._boards[key] = _board_of_the_solution(self.problem, args)
        return self._boards[key]

    def found_in_calls(self) -> list[Call]:
        """The table that was found, as it stood in each call."""
        return self._in_calls(self.found) if self.found else []

    def _candidates(self) -> Iterator[Candidate]:
        """Each variable of the right shape, and with affine gaps, each three in one function."""
        seen = (place for numbers in self._numbers for place in numbers)
        places = list(dict.fromkeys(seen))
        for transposed in (False, True):
            shaped = [place for place in places if self._in_calls(Candidate((place,), transposed))]
            for place in shaped:
                yield Candidate((place,), transposed)
            if "rho" in self.problem.parameters:
                for three in combinations(shaped[:12], 3):
                    functions = {place.table.function for place in three}
                    if len(functions) == 1:
                        yield Candidate(three, transposed)

    def _in_calls(self, candidate: Candidate) -> list[Call]:
        """The candidate as it stood in each call, if it has the right shape in nearly all."""
        calls = []
        for (trial, board), numbers in zip(self.sample, self._numbers):
            try:
                entries = candidate.entries(numbers, board)
            except TypeError:  # layers that hold None have no largest
                return []
            if entries:
                calls.append(Call(trial, board, entries))
        return calls if len(calls) >= 0.9 * len(self.sample) else []

    def _likeness(self, candidate: Candidate) -> float:
        """How like the right table a candidate is, from 0 for not enough to 2 for exactly."""
        cells = agreeing = obeying = mirrored = 0
        right_endings = []
        for trial, board, entries in self._in_calls(candidate):
            wrong = wrong_vertices(board, entries)
            mirror = self.right_board(_with_strings_reversed(trial.args))
            for cell in comparison.compared(board):
                if 0 in cell[:2] or not board.values[cell]:  # a table of zeros proves nothing
                    continue
                cells += 1
                if cell[:2] not in wrong:
                    agreeing += 1
                if _obeys(board, entries, cell):
                    obeying += 1
                if mirror and entries[cell[:2]] == mirror.values[cell]:
                    mirrored += 1
            if not trial.complaint and board.values[optimum_cell(board)]:
                right_endings.append(optimum_cell(board)[:2] not in wrong)
        if mirrored > agreeing:  # it is the table of the reversed strings
            return 0
        agreement = agreeing / max(cells, FEW_CELLS)
        obedience = obeying / max(cells, FEW_CELLS)
        ends_well = len(right_endings) >= 10 and all(right_endings)
        enough_agreement = AGREEING / 2 if ends_well else AGREEING
        if agreement >= enough_agreement or obedience >= OBEYING:
            return agreement + obedience
        return 0


def optimum_cell(board: Board) -> Cell:
    """The cell that holds the optimum."""
    return board.path[-1] if board.path else board.last_cell


def wrong_vertices(board: Board, entries: Entries) -> set[Cell]:
    """The cells, without their layers, in which the entries differ from the right table."""
    return {cell[:2] for cell in comparison.wrong_cells(board, entries)}


def _with_strings_reversed(args: Args) -> Args:
    return tuple(arg[::-1] if isinstance(arg, str) else arg for arg in args)


def _stands_for_impossible(entry: float | None, cell: Cell, board: Board) -> bool:
    """Whether the cell is an amount that cannot be made, and the entry is no count of coins."""
    if len(cell) != 1 or board.values[cell] != math.inf:
        return False
    (amount,) = cell
    return entry is None or not 0 <= entry <= amount


def _obeys(board: Board, entries: Entries, cell: Cell) -> bool:
    """Whether an entry follows by the right recurrence from its neighbours, as they stand."""
    if len(cell) == 3 or cell not in board.terms:  # the entries have no layers to build on
        return False
    totals = []
    for term in board.terms[cell]:
        before = entries[term.source] if term.source else 0
        if before is not None:
            totals.append(before + term.weight)
    best = min if board.minimise else max
    return entries[cell] == best(totals, default=None)
