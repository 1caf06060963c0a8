"""Find the student's own table among their variables, and compare it with the right one.

A table that is padded, reversed or a helper would mislead. So a variable counts only if it has the
right shape in every call, and either mostly agrees with the right table, or obeys its recurrence,
or holds the optimum in the right cell whenever the answer is right.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations, product
from typing import Any, NamedTuple

from dpkit.course.check.answer_runner import Trial
from dpkit.course.check.watcher import Place, Watch
from dpkit.course.definition import Problem
from dpkit.course.diagnosis.evidence import ENOUGH, Evidence, Finding
from dpkit.course.plain_values import Args
from dpkit.draw import comparison
from dpkit.draw.board import Board, Cell
from dpkit.draw.picture import Picture

PREFIX_CELLS = 42
AGREEING, OBEYING = 0.6, 0.9  # shares of the cells
Entries = dict[Cell, float | None]


def right_tables(problem: Problem) -> list[Callable[[Args], Board | None]]:
    """The tables that an answer may be filling. Each gives None if it is too large to draw."""
    tables: list[Callable[[Args], Board | None]] = [partial(_solved, problem)]
    return tables + [partial(_of_prefixes, problem)] * (problem.parameters == ["v", "w"])


def _solved(problem: Problem, args: Args) -> Board | None:
    try:
        if problem.family:
            return problem.family.board(problem.named(args))
        solved: Any = problem.picture and problem.picture(*args)
        return solved.board() if hasattr(solved, "board") else None
    except ValueError:
        return None


def _of_prefixes(problem: Problem, args: Args) -> Board | None:
    """The result, or its length, for every prefix of v with every prefix of w."""
    v, w = args
    if (len(v) + 1) * (len(w) + 1) > PREFIX_CELLS or not isinstance(
        problem.expected(args), int | str
    ):
        return None
    cells = product(range(len(v) + 1), range(len(w) + 1))
    results = {(i, j): problem.expected((v[:i], w[:j])) for i, j in cells}
    values: dict[Cell, float] = {
        at: len(x) if isinstance(x, str) else x for at, x in results.items()
    }
    return Board(values, letters=(v, w))


def one_row(evidence: Evidence) -> Finding | None:
    """A table whose rows are all one list."""

    def details(trial: Trial) -> tuple[str, None]:
        return f"Here that is {trial.outcome.seen.one_row[0]}.", None

    failed = [trial.outcome.seen.one_row for trial in evidence.watched if trial.complaint]
    if sum(map(bool, failed)) <= len(failed) / 2:
        return None
    cause = (
        "The rows of your table are all one list, so setting a cell sets it in every row. "
        "[row] * n does that. Make each row anew: [[0] * m for _ in range(n)]."
    )
    return Finding(cause, lambda trial: bool(trial.outcome.seen.one_row), details, Watch())


class Candidate(NamedTuple):
    places: tuple[Place, ...]  # one table, or three layers whose largest counts
    transposed: bool

    @property
    def name(self) -> str:
        names = (name + "".join(f"[{x!r}]" for x in rest) for _, name, *rest in self.places)
        return ", ".join(names)

    def entries(self, trial: Trial, board: Board) -> Entries | None:
        tables = [trial.outcome.seen.tables.get(place, {}) for place in self.places]
        step = -1 if self.transposed else 1
        cells = {cell[:2] for cell in board.values}
        if any({cell[::step] for cell in table} != cells for table in tables):
            return None
        found = {cell: max(table[cell[::step]] for table in tables) for cell in cells}
        # Any stand-in will do for an amount that cannot be made.
        return {
            cell: None if _stands_in(entry, cell, board) else entry for cell, entry in found.items()
        }


class OwnTable:
    """What the answer's table shows, if one is found."""

    def __init__(self, evidence: Evidence, board: Callable[[Args], Board | None]) -> None:
        known: dict[str, Board | None] = {}

        def board_once(args: Args) -> Board | None:
            if repr(args) not in known:
                known[repr(args)] = board(args)
            return known[repr(args)]

        self.evidence, self.board = evidence, board_once
        boards = ((t, board_once(t.args)) for t in evidence.watched if t.outcome.seen.tables)
        self.sample = [(trial, board) for trial, board in boards if board]
        alike = {c: likeness for c in self._candidates() if (likeness := self._likeness(c))}
        self.found = max(alike, key=alike.__getitem__, default=None)

    def _candidates(self) -> Iterator[Candidate]:
        places = list(dict.fromkeys(p for t, _ in self.sample for p in t.outcome.seen.tables))
        for transposed in (False, True):
            shaped = [p for p in places if self._tables(Candidate((p,), transposed))]
            yield from (Candidate((place,), transposed) for place in shaped)
            if "rho" in self.evidence.problem.parameters:
                for three in combinations(shaped[:12], 3):
                    if len({place[0] for place in three}) == 1:
                        yield Candidate(three, transposed)

    def _tables(self, candidate: Candidate) -> list[tuple[Trial, Board, Entries]]:
        """Its entries in each call, if it has the right shape in nearly all."""
        try:
            found = [
                (t, board, x) for t, board in self.sample if (x := candidate.entries(t, board))
            ]
        except TypeError:  # layers that hold None
            return []
        return found if len(found) >= 0.9 * len(self.sample) else []

    def _likeness(self, candidate: Candidate) -> float:
        agreeing, obeying, ending, mirrored = [], [], [], 0
        for trial, board, entries in self._tables(candidate):
            wrong = {cell[:2] for cell in comparison.wrong_cells(board, entries)}
            mirror = self.board(tuple(x[::-1] if isinstance(x, str) else x for x in trial.args))
            for cell in comparison.compared(board):
                if all(cell[:2]) and board.values[cell]:  # a table of zeros proves nothing
                    agreeing.append(cell[:2] not in wrong)
                    obeying.append(
                        len(cell) < 3 and cell in board.terms and _obeys(board, entries, cell)
                    )
                    mirrored += bool(mirror and entries[cell[:2]] == mirror.values[cell])
            if not trial.complaint and board.values[_end(board)]:
                ending.append(_end(board)[:2] not in wrong)
        agreement, obedience = (sum(x) / max(len(x), 20) for x in (agreeing, obeying))
        ends = len(ending) >= 10 and all(ending) and agreement >= AGREEING / 2
        alike = agreement >= AGREEING or obedience >= OBEYING or ends
        return agreement + obedience if alike and mirrored <= sum(agreeing) else 0

    def is_right(self) -> bool:
        """Whether it is right in every call that failed."""
        tables = self._tables(self.found) if self.found else []
        right = [not comparison.wrong_cells(b, x) for trial, b, x in tables if trial.complaint]
        return len(right) >= ENOUGH and all(right)

    def wrong_reading(self) -> Finding | None:
        """Given that it is right: a result that is always its largest or smallest entry."""
        tables = self._tables(self.found) if self.found else []
        whole = [(t, [*x.values()]) for t, _, x in tables if t.returned and None not in x.values()]
        if sum(bool(trial.complaint) for trial, _ in whole) >= ENOUGH:
            for word, pick in (("largest", max), ("smallest", min)):
                if all(t.got == pick(x or 0 for x in entries) for t, entries in whole):
                    return Finding(f"Your table is right, but you return its {word} entry.")
        return None

    def lacks_borders(self) -> Finding | None:
        """A table with a cell for each pair of letters alone, in an answer that needs more."""
        boards = [(t, b) for t, b in self.sample if b.letters and min(map(len, b.letters)) > 1]

        def has(trial: Trial, board: Board, extra: int) -> bool:
            n, m = sorted(len(side) - 1 + extra for side in board.letters or ())
            corners = (sorted(max(table)) for table in trial.outcome.seen.tables.values())
            return any(len(at) == 2 and at[0] >= n and at[1] >= m for at in corners)

        if len(boards) < 10 or not all(has(t, b, 0) and not has(t, b, 1) for t, b in boards):
            return None
        empty = [a for a in self.evidence.problem.fixed_cases.small if (a[0] == "") != (a[1] == "")]
        if not any(trial.complaint for trial in self.evidence.runner.probe(empty[:10])):
            return None
        return Finding(
            "Your table has a row for each letter, but none for the empty prefix. It needs one "
            "more row and one more column, and cell (i, j) then goes with v[i - 1] and w[j - 1]."
        )

    def first_wrong_cell(self) -> Finding | None:
        if (
            not self.found
            or sum(t.complaint != "" and self._harms(t) for t, _ in self.sample) < ENOUGH
        ):
            return None
        return Finding("The fault is in filling the table.", self._harms, self._details, Watch())

    def _harms(self, trial: Trial) -> bool:
        """Whether the table has lost the optimum. One that differs elsewhere may be as good."""
        assert self.found
        board = self.board(trial.args)
        entries = board and self.found.entries(trial, board)
        if not (board and entries and trial.returned):  # a crash may have left it unfinished
            return False
        return _end(board)[:2] in {cell[:2] for cell in comparison.wrong_cells(board, entries)}

    def _details(self, trial: Trial) -> tuple[str, Picture]:
        board = self.board(trial.args)
        assert self.found and board
        entries = self.found.entries(trial, board) or {}
        cell = comparison.wrong_cells(board, entries)[0]
        text = comparison.first_wrong(board, cell, entries[cell[:2]])
        theirs = cell[:2][:: -1 if self.found.transposed else 1]
        if len(self.found.places) > 1:
            text += f" I took the largest of your {self.found.name}."
        elif all(theirs) and any(t.wins and not t.source for t in board.terms.get(cell, ())):
            text += " The free ride wins here, so see whether your recurrence has its 0."
        elif len(cell) == 3 and all(theirs):
            text += " It is built from the gap tables, so look at those too, borders included."
        else:
            watch = Watch(cell=(self.found.places[0], theirs))
            seen = self.evidence.runner.run([trial.args], watch=watch)[0].outcome.seen
            entry = f"{self.found.name}{''.join(f'[{x}]' for x in theirs)}"
            text += f" Your {entry} was last set on {seen.writer}" if seen and seen.writer else ""
        return text, comparison.side_by_side(board, entries, cell)


def _end(board: Board) -> Cell:
    return board.path[-1] if board.path else max(board.values)


def _stands_in(entry: float | None, cell: Cell, board: Board) -> bool:
    unreachable = len(cell) == 1 and board.values[cell] == math.inf
    return unreachable and (entry is None or not 0 <= entry <= cell[0])


def _obeys(board: Board, entries: Entries, cell: Cell) -> bool:
    """Whether an entry follows by the right recurrence from its neighbours, as they stand."""
    sources = ((entries[term.source] if term.source else 0, term) for term in board.terms[cell])
    totals = [entry + term.weight for entry, term in sources if entry is not None]
    return entries[cell] == (min if board.minimise else max)(totals, default=None)
