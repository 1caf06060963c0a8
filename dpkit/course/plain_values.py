"""A result in plain values, so that it can be compared whatever containers it came in."""

from __future__ import annotations

import numbers
import pickle
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any

Args = tuple[Any, ...]  # the arguments of one call
Named = dict[str, Any]  # the same, by their names

MOST_ITEMS = 100_000  # in a result; an endless generator stops here
MOST_BITS = 4000  # in a whole number
MOST_DEPTH = 5  # of containers within containers


@dataclass(frozen=True)
class Foreign:
    """Stands for a result that is none of Python's plain values."""

    description: str

    def __repr__(self) -> str:
        return self.description


def plain(value: Any, depth: int = 0) -> Any:
    """The value as numbers, strings, None, tuples and dicts, whatever containers it came in.

    >>> plain([range(2), {"A": 1.5}])
    ((0, 1), {'A': 1.5})
    """
    if isinstance(value, int) and value.bit_length() > MOST_BITS:
        return _enormous(value)
    if isinstance(value, str) and len(value) > MOST_ITEMS:
        return _enormous(value)
    if value is None or type(value) in (bool, int, str, float):
        return value
    if isinstance(value, numbers.Real):
        return int(value) if isinstance(value, numbers.Integral) else float(value)
    if isinstance(value, str):  # of a subclass, whose own str() could say anything
        return "".join(value)
    if depth < MOST_DEPTH:
        if type(value).__module__ == "numpy" and hasattr(value, "tolist"):
            return plain(value.tolist(), depth + 1)
        if isinstance(value, Mapping):
            return {plain(key, depth + 1): plain(value[key], depth + 1) for key in value}
        if isinstance(value, Iterable):
            items = list(islice(value, MOST_ITEMS))
            if len(items) == MOST_ITEMS:
                return _enormous(value)
            return tuple(plain(item, depth + 1) for item in items)
    return Foreign(f"<{type(value).__name__}>")


def _enormous(value: object) -> Foreign:
    return Foreign(f"<an enormous {type(value).__name__}>")


def copy_of(args: Args) -> Args:
    """A deep copy, to pass to a function that may change its arguments."""
    copy: Args = pickle.loads(pickle.dumps(args))
    return copy
