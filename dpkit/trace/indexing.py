"""See each read and each store by index, on its way to the student's table."""

from __future__ import annotations

from numbers import Integral
from typing import Any

from dpkit.trace.recording import Read, Site, Spot, Step, Stray
from dpkit.trace.tables import Part, Tables
from dpkit.trace.values import as_cell, frozen, is_array, is_table


class Indexed:
    """Stands for the `s` of `s[i]` or `s.get(i)`. It does as `s` would, and notes it in a step."""

    def __init__(self, container: Any, site: Site, tables: Tables, step: Step) -> None:
        self._container = container
        self._site = site
        self._tables = tables
        self._step = step

    def __getitem__(self, index: Any) -> Any:
        self._note_if_negative(index)
        try:
            value = self._container[index]
        except IndexError:
            self._note_stray(index, wraps=False)
            raise
        self._note_read(index, value)
        return value

    def __setitem__(self, index: Any, value: Any) -> None:
        self._note_if_negative(index)
        try:
            self._container[index] = value
        except IndexError:
            self._note_stray(index, wraps=False)
            raise
        if not is_table(value):
            self._step.stores += [Spot(part.table, part.indices) for part in self._parts(index)]

    def __delitem__(self, index: Any) -> None:
        del self._container[index]

    def get(self, *args: Any, **named: Any) -> Any:
        value = self._container.get(*args, **named)
        if args:
            self._note_read(args[0], value)
        return value

    def _note_read(self, index: Any, value: Any) -> None:
        parts = self._parts(index)
        if not is_table(value):
            for part in parts:
                spot = Spot(part.table, part.indices)
                self._step.reads.append(Read(spot, part.variables, part.wraps))
        elif parts:
            self._tables.add_row(value, parts)

    def _parts(self, index: Any) -> list[Part]:
        """What the index picks out, in each table that the container belongs to."""
        owners = self._tables.parts(self._container)
        cell = self._cell(index) if owners else None
        if cell is None:
            return []
        wraps = self._wraps(index)
        return [
            Part(table, indices + cell, variables + self._site.variables, wrapped or wraps)
            for table, indices, variables, wrapped in owners
        ]

    def _cell(self, index: Any) -> tuple[Any, ...] | None:
        """The index as a cell, counted from the start. A slice is no cell."""
        if isinstance(self._container, dict):
            return as_cell(index)
        if type(index) is int:
            return (index % len(self._container),)
        indices = _each_of(index)
        if not all(isinstance(i, Integral) for i in indices):
            return None
        sizes = self._container.shape if is_array(self._container) else [len(self._container)]
        return tuple(int(i) % size for i, size in zip(indices, sizes))

    def _wraps(self, index: Any) -> bool:
        """Whether the index has come to less than 0, so that Python counts from the far end."""
        if self._site.counts_from_end or (type(index) is int and index >= 0):
            return False
        is_sequence = isinstance(self._container, list | tuple | str) or is_array(self._container)
        return is_sequence and any(isinstance(i, Integral) and int(i) < 0 for i in _each_of(index))

    def _note_if_negative(self, index: Any) -> None:
        if self._wraps(index):
            self._note_stray(index, wraps=True)

    def _note_stray(self, index: Any, wraps: bool) -> None:
        container = self._container
        size = container.shape if is_array(container) else len(container)
        self._step.strays.append(Stray(self._site.text, frozen(index), size, wraps))


def _each_of(index: Any) -> tuple[Any, ...]:
    return index if isinstance(index, tuple) else (index,)
