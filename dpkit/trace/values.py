"""Read a student's variables, whatever they are made of, without running any of their code."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice
from numbers import Integral, Real
from types import FrameType, ModuleType
from typing import Any

from dpkit.trace.recording import Call, Cell, Line

MOST_CELLS = 2_000  # a larger table is not read
MOST_AXES = 4
MOST_ITEMS = 40  # of a value that is kept
SIMPLE = (int, float, bool, str, type(None))
CONTAINERS = (list, dict, deque, bytearray)


class TooLarge(Exception):
    """A table has too many cells to be read after every step."""


class Text(str):
    """Stands for a value that cannot be kept, and is shown without quotes."""

    def __repr__(self) -> str:
        return str(self)


def is_array(value: object) -> bool:
    return type(value).__name__ == "ndarray" and getattr(value, "ndim", 0) > 0


def is_table(value: object) -> bool:
    return isinstance(value, CONTAINERS) or is_array(value)


def frozen(value: Any, levels: int = MOST_AXES) -> Any:
    """The value as it is now, in plain values. Of a long or a deep one, only the start.

    >>> frozen([range(2), (1.5, None)])
    [<range>, (1.5, None)]
    """
    if type(value) is int and value.bit_length() > 200:
        return Text("<a huge number>")
    if type(value) in SIMPLE:
        return value
    if type(value).__module__ == "numpy" and hasattr(value, "tolist") and value.size <= MOST_CELLS:
        return frozen(value.tolist(), levels)
    if isinstance(value, Real):
        return int(value) if isinstance(value, Integral) else float(value)
    if isinstance(value, str):
        return "".join(value)
    if levels > 0:
        if isinstance(value, dict):
            items = islice(value.items(), MOST_ITEMS)
            return {Text(repr(frozen(key))): frozen(item, levels - 1) for key, item in items}
        if isinstance(value, tuple | list | deque | set | frozenset):
            parts = [frozen(item, levels - 1) for item in islice(value, MOST_ITEMS)]
            return tuple(parts) if isinstance(value, tuple) else parts
    return Text(f"<{type(value).__name__}>")


def as_cell(key: Any) -> Cell:
    """An index or a key as a cell, so that s[i, j] and s[i][j] name the same one."""
    parts = key if isinstance(key, tuple) else (key,)
    return tuple(part if type(part) in SIMPLE else _as_label(part) for part in parts)


def _as_label(part: Any) -> Any:
    label = frozen(part)
    return label if type(label) in SIMPLE else Text(repr(label))


def cells_of(table: Any, axes: int = 0) -> dict[Cell, Any]:
    """What is in each cell of a list, a dict or an array, and of any inside it.

    >>> cells_of([[0, 1], {(2, "up"): None}])
    {(0, 0): 0, (0, 1): 1, (1, 2, 'up'): None}
    """
    if (table.size if is_array(table) else len(table)) > MOST_CELLS:
        raise TooLarge
    items: Iterable[tuple[Cell, Any]]
    if isinstance(table, dict):
        items = [(as_cell(key), value) for key, value in table.items()]
    else:
        values = table.tolist() if is_array(table) else table
        items = [((index,), value) for index, value in enumerate(values)]
    cells = {}
    for index, value in items:
        if type(value) is float or (type(value) is int and -(10**18) < value < 10**18):
            cells[index] = value  # most cells are so, and this saves a call
        elif is_table(value) and axes + 1 < MOST_AXES:
            for inner, entry in cells_of(value, axes + 1).items():
                cells[index + inner] = entry
        else:
            cells[index] = frozen(value)
        if len(cells) > MOST_CELLS:
            raise TooLarge
    return cells


def call_in(frame: FrameType, made_on: Line) -> Call:
    """The call that has just begun."""
    code = frame.f_code
    variables = frame.f_locals
    arguments = {}
    sizes = []
    for name in code.co_varnames[: code.co_argcount]:
        value = variables.get(name)
        if isinstance(value, int | float | str | tuple):
            arguments[name] = frozen(value)
        if isinstance(value, int | str | tuple | list):
            sizes.append(int(value) if isinstance(value, int) else len(value))
    return Call(code.co_name, arguments, tuple(sizes), made_on)


def tables_in(frame: FrameType) -> Iterator[tuple[str, Any]]:
    """Each list, dict or array that a call can reach by a name, such as `s` or `self.memo`."""
    names = [name for name in frame.f_code.co_names if name in frame.f_globals]
    variables = {name: frame.f_globals[name] for name in names} | dict(frame.f_locals)
    for name, value in variables.items():
        if isinstance(value, (*SIMPLE, ModuleType, type)):
            continue
        if is_table(value):
            yield name, value
        else:
            for attribute, inside in getattr(value, "__dict__", {}).items():
                if is_table(inside) and not attribute.startswith("__"):
                    yield f"{name}.{attribute}", inside
