"""Read a student's variable as a table of numbers, whatever it is made of.

A variable may be anything at all, so these functions may raise anything when it is no table.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from numbers import Real
from typing import Any

Indices = tuple[int, ...]  # of a cell: (i,) or (i, j)

MOST_CELLS = 400  # a larger table is not read
LAYERS = 3  # in a table for affine gaps


def possible_tables(variable: Any) -> Iterator[tuple[tuple[Any, ...], Any]]:
    """The variable, and whatever it holds that could be a table: three layers, or attributes.

    Each comes after the key that leads to it, in a tuple that is empty for the variable itself.
    """
    yield (), variable
    with suppress(Exception):
        if len(variable) == LAYERS:
            keys = variable if isinstance(variable, dict) else range(LAYERS)
            yield from (((key,), variable[key]) for key in keys if type(key) in (int, str))
    if type(variable).__name__ != "module":
        attributes = getattr(variable, "__dict__", {})
        yield from (((name,), value) for name, value in attributes.items())


def entry_at(table: Any, cell: Indices) -> float | None:
    """The number in one cell, whether the table is indexed as s[i, j] or as s[i][j]."""
    # With `get`, a defaultdict gains no entry by being looked at.
    if isinstance(table, Mapping) and cell in table:
        return _score_in(table.get(cell))
    part = table
    for index in cell:
        part = part.get(index) if isinstance(part, Mapping) else part[index]
    return _score_in(part)


def entries_of(table: Any) -> dict[Indices, float | None]:
    """The numbers of a list, array or dict of one or two dimensions.

    >>> entries_of([[0, 1], [None, (2, "up")]])
    {(0, 0): 0.0, (0, 1): 1.0, (1, 0): None, (1, 1): 2.0}
    """
    entries: dict[Indices, float | None] = {}
    for key, value in _keys_and_values(table):
        is_row = isinstance(value, list | dict) or getattr(value, "shape", None)
        if is_row:
            for j, entry in _keys_and_values(value):
                entries[int(key), int(j)] = _score_in(entry)
        elif isinstance(key, tuple):
            entries[tuple(map(int, key))] = _score_in(value)
        else:
            entries[(int(key),)] = _score_in(value)
    if not 1 < len(entries) <= MOST_CELLS:
        raise ValueError("too small or too large")
    return entries


def repeats_a_row(table: Any) -> bool:
    """Whether all its rows are one and the same list, as `[[0] * m] * n` makes them."""
    if type(table) is not list or len(table) <= 2:
        return False
    return all(type(row) is list and row is table[0] for row in table)


def _score_in(entry: Any) -> float | None:
    """A cell's score, which may be kept together with a pointer."""
    if isinstance(entry, tuple) and entry:
        entry = entry[0]
    if entry is None:
        return None
    if not isinstance(entry, Real):
        raise TypeError("not a number")
    return float(entry)


def _keys_and_values(table: Any) -> Iterable[tuple[Any, Any]]:
    if len(table) > MOST_CELLS:
        raise ValueError("too large")
    return table.items() if isinstance(table, Mapping) else enumerate(table)
