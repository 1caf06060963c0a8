"""Watch a call from the inside: its tables, and its negative indices. This runs in the worker."""

from __future__ import annotations

import builtins
from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial, reduce
from numbers import Integral
from operator import getitem
from types import FrameType
from typing import Any, NamedTuple

from dpkit.course.check.index_hooks import READ, WRITE, Rewriter
from dpkit.course.check.students_code import LONGEST_QUOTE, where
from dpkit.course.check.table_reading import (
    Indices,
    entries_of,
    entry_at,
    possible_tables,
    repeats_a_row,
)

Place = tuple[Any, ...]
"""Where a table is: a function's name, a variable's, and then perhaps an index or attribute."""

STANDSTILL_VISITS = 300  # a line that is reached more often with the same values stands still


class Watch(NamedTuple):
    """What to do besides collecting the tables and the negative indices."""

    cell: tuple[Place, Indices] | None = None  # of a table: find the line that last sets it
    beyond: float | None = None  # what a negative index reads, in place of the far end
    states: bool = False  # look for a line that is reached again and again with the same values


class Seen(NamedTuple):
    """What was seen in one call."""

    printed: str
    tables: dict[Place, dict[Indices, float | None]]
    wraps: dict[str, str]  # each line on which a computed index was negative, and the expression
    one_row: list[str]  # variables that hold the same list again and again
    stray: str  # a read that was out of range, in words
    standstill: str  # a line that it kept coming back to, and the values, in words
    writer: str  # the line that last set the watched cell


class Beyond(float):
    """What lies past a table's edge: a score, or a whole row of them."""

    def __getitem__(self, _: object) -> Beyond:
        return self


class _Target:
    """The `table[i]` of `table[i][j] = ...`, which reports the store and then makes it."""

    def __init__(
        self, report: Callable[..., None], table: Any, indices: tuple[Any, ...], line: str
    ) -> None:
        self.report = report
        self.table = table
        self.indices = indices
        self.line = line

    def __getitem__(self, index: Any) -> Any:  # `+=` reads before it stores
        row = reduce(getitem, self.indices, self.table)
        return row[index]

    def __setitem__(self, last_index: Any, value: Any) -> None:
        flat_indices: list[Any] = []  # s[i, j] and s[i][j] name the same cell
        for index in (*self.indices, last_index):
            flat_indices += index if isinstance(index, tuple) else [index]
        self.report(self.table, flat_indices, self.line)
        row = reduce(getitem, self.indices, self.table)
        row[last_index] = value


class Watcher:
    """The meter shows it each step, and the rewritten code each read and store by index."""

    def __init__(self, watch: Watch) -> None:
        self.watch = watch
        self.rewriter = Rewriter()
        vars(builtins).update({READ: self._read, WRITE: partial(_Target, self._note_store)})
        self.begin_call()

    def begin_call(self) -> None:
        """Forget what was seen in the call before."""
        self.variables: dict[tuple[str, str], Any] = {}  # by the function's name and their own
        self.visits: Counter[tuple[str, str]] = Counter()  # by the line and the values there
        self.wraps: dict[str, str] = {}
        self.stray = ""
        self.writer = ""
        self.last_line = ""
        self.last_entry = ""  # of the watched cell

    def observe(self, frame: FrameType, event: str) -> None:
        """Called before each of the student's lines, and as each of their functions returns."""
        function = frame.f_code.co_name
        if function.startswith("<"):  # a comprehension belongs to the line that holds it
            return
        if event == "return":
            for name, value in _variables(frame).items():
                self.variables[function, name] = value
        if self.watch.states and event == "line":
            self.visits[where(frame), _whole_numbers(frame)] += 1
        if self.watch.cell:
            with suppress(Exception):  # the table may not be there yet
                self._look_at_cell(frame, *self.watch.cell)
            if event == "return" and frame.f_back:
                self.last_line = where(frame.f_back)  # which now goes on
            else:
                self.last_line = where(frame)

    def _look_at_cell(self, frame: FrameType, place: Place, cell: Indices) -> None:
        """If the cell has changed, the line that ran last has set it."""
        function, name, *key = place
        if frame.f_code.co_name == function:
            self.variables[function, name] = _variables(frame)[name]
        tables = dict(possible_tables(self.variables[function, name]))
        entry = repr(entry_at(tables[tuple(key)], cell))  # as text, NaN equals itself
        if entry != self.last_entry:
            self.writer = self.last_line
            self.last_entry = entry

    def _note_store(self, table: Any, indices: list[Any], line: str) -> None:
        """A store may put back the value that a cell had, which `observe` would not notice."""
        if not self.watch.cell:
            return
        (function, name, *watched_key), cell = self.watch.cell
        for key, candidate in possible_tables(self.variables.get((function, name))):
            if candidate is table and (*key, *indices) == (*watched_key, *cell):
                self.writer = line

    def _read(self, container: Any, index: Any, line: str, expression: str) -> Any:
        """`container[index]`, with a note if the index is negative or out of range."""
        indices = index if isinstance(index, tuple) else [index]
        wraps_round = not isinstance(container, Mapping) and any(
            isinstance(i, Integral) and int(i) < 0 for i in indices
        )
        if wraps_round:
            if self.watch.beyond is None:
                self.wraps.setdefault(line, expression)
            elif not isinstance(container, str):  # a score cannot stand in for a letter
                self.wraps.setdefault(line, expression)
                return Beyond(self.watch.beyond)
        try:
            return container[index]
        except IndexError:
            size = getattr(container, "shape", None) or len(container)
            self.stray = f"{expression} asks for item {index} of something whose size is {size}"
            raise

    def seen(self, printed: str) -> Seen:
        tables = {}
        for place, variable in self.variables.items():
            for key, candidate in possible_tables(variable):
                with suppress(Exception):  # most variables are no table
                    tables[place + key] = entries_of(candidate)
        one_row = [name for (_, name), value in self.variables.items() if repeats_a_row(value)]
        wraps = dict(self.wraps)
        return Seen(printed, tables, wraps, one_row, self.stray, self._standstill(), self.writer)

    def _standstill(self) -> str:
        """The line that it kept coming back to with the same values, in words, if there is one."""
        if not self.visits:
            return ""
        [((line, values), visits)] = self.visits.most_common(1)
        if not values or visits <= STANDSTILL_VISITS:
            return ""
        return f"With {values[:LONGEST_QUOTE]}, it keeps coming back to {line}"


def _variables(frame: FrameType) -> dict[str, Any]:
    """The frame's own variables and the globals that it names, but for functions and classes."""
    names = [name for name in frame.f_code.co_names if name in frame.f_globals]
    variables = {name: frame.f_globals[name] for name in names}
    variables.update(frame.f_locals)
    return {name: value for name, value in variables.items() if not callable(value)}


def _whole_numbers(frame: FrameType) -> str:
    """The frame's variables that are whole numbers, as in "i = 0, j = 1"."""
    variables = frame.f_locals.items()
    return ", ".join(
        f"{name} = {value}" for name, value in variables if isinstance(value, Integral)
    )
