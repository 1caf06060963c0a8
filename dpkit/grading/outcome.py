"""How one call to a student's function ended, in plain values."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any, Literal, NamedTuple

Args = tuple[Any, ...]

MOST_ITEMS = 100_000  # in a result; an endless generator stops here


class Outcome(NamedTuple):
    """How a call ended. `value` is its result, its error, or the function at fault."""

    kind: Literal["returned", "raised", "blank", "borrowed", "overran"]
    value: Any = None
    line: str = ""  # where in the student's code it ended
    steps: int = 0  # lines of the student's code that ran
    work: int = 0  # those, and calls to libraries
    seconds: float = 0  # of processor time
    memory: int = 0
    seen: Any = None  # what a watcher saw, if there was one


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
    if (isinstance(value, int) and value.bit_length() > 4000) or (
        isinstance(value, str) and len(value) > MOST_ITEMS
    ):
        return Foreign(f"<an enormous {type(value).__name__}>")
    if value is None or type(value) in (int, str, float):
        return value
    if isinstance(value, numbers.Real):
        return int(value) if isinstance(value, numbers.Integral) else float(value)
    if isinstance(value, str):
        return "".join(value)
    if depth < 5:
        if type(value).__module__ == "numpy" and hasattr(value, "tolist"):
            return plain(value.tolist(), depth + 1)
        if isinstance(value, Mapping):
            return {plain(key, depth + 1): plain(value[key], depth + 1) for key in value}
        if isinstance(value, Iterable):
            if len(items := list(islice(value, MOST_ITEMS))) == MOST_ITEMS:
                return Foreign(f"<an enormous {type(value).__name__}>")
            return tuple(plain(item, depth + 1) for item in items)
    return Foreign(f"<{type(value).__name__}>")
