"""How one call to a student's function ended, in plain values."""

from __future__ import annotations

from typing import Any, Literal, NamedTuple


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
