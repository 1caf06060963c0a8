"""Keep track of the tables in a running call: which they are, and what has changed in them."""

from __future__ import annotations

from types import FrameType
from typing import Any, NamedTuple

from dpkit.trace.recording import NOTHING, Cell, Spot, Table
from dpkit.trace.values import TooLarge, cells_of, tables_in


class Part(NamedTuple):
    """A table or a row of it, and how the code got there."""

    table: Table
    indices: Cell = ()
    variables: tuple[str, ...] = ()  # the one that each index starts with
    wraps: bool = False  # one of them came to less than 0


class Tables:
    """Every list, dict or array that has had a name. A variable names whichever it held last."""

    def __init__(self) -> None:
        self.live: dict[Table, Any] = {}
        self.too_large: set[Table] = set()
        self._cells: dict[Table, dict[Cell, Any]] = {}  # as they were last read
        self._rows: dict[int, tuple[Any, list[Part]]] = {}  # by id, which holds while they are kept

    def find_in(self, frame: FrameType) -> None:
        """Take note of a call's tables. One that a helper is handed keeps its first name."""
        function = frame.f_code.co_name
        for name, value in tables_in(frame):
            table = Table(function, name)
            if table in self.live or not self._is_known_elsewhere(value, function):
                self.live[table] = value

    def _is_known_elsewhere(self, value: object, function: str) -> bool:
        """Whether it is a row of a table, or a table of another function's."""
        return any(part.indices or part.table.function != function for part in self.parts(value))

    def parts(self, container: object) -> list[Part]:
        """The tables that this very object is, or is a row of."""
        found = [Part(table) for table, value in self.live.items() if value is container]
        _, as_rows = self._rows.get(id(container), (None, []))
        return found + as_rows

    def add_row(self, row: object, parts: list[Part]) -> None:
        """Remember what the `s[i]` of `s[i][j]` is a part of."""
        self._rows[id(row)] = (row, parts)

    def read(self) -> dict[Table, dict[Cell, Any]]:
        """The cells of each table, as they stand."""
        found = {}
        for table, value in self.live.items():
            if table not in self.too_large:
                try:
                    found[table] = cells_of(value)
                except TooLarge:
                    self.too_large.add(table)
        return found

    def changes(self) -> dict[Spot, Any]:
        """The cells that have come, gone or changed since this was last asked."""
        changes: dict[Spot, Any] = {}
        for table, cells in self.read().items():
            before = self._cells.get(table, {})
            if cells == before:
                continue
            for cell in before.keys() - cells.keys():
                changes[Spot(table, cell)] = NOTHING
            for cell, value in cells.items():
                if not _is_same(before.get(cell, NOTHING), value):
                    changes[Spot(table, cell)] = value
            self._cells[table] = cells
        return changes


def _is_same(old: Any, new: Any) -> bool:
    are_both_nan = old != old and new != new
    return bool(old == new or are_both_nan)
