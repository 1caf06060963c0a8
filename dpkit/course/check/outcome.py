"""What the worker sends back: how each call to a student's function ended, and signs of life."""

from __future__ import annotations

from enum import Enum, auto
from typing import Any, Literal, NamedTuple


class Outcome(NamedTuple):
    """How a call ended. What `value` holds depends on the kind:

    - returned: the result, in plain values;
    - raised: the error, as text;
    - blank: the name of the function that raised NotImplementedError;
    - borrowed: the full name of the ready-made solver that was called;
    - overran: nothing. The call had to be stopped.
    """

    kind: Literal["returned", "raised", "blank", "borrowed", "overran"]
    value: Any = None
    line: str = ""  # where in the student's code it ended
    steps: int = 0  # lines of the student's code that ran
    work: int = 0  # those, and calls to libraries
    seconds: float = 0  # of processor time
    memory: int = 0  # the most bytes held at once, if they were measured
    printed: str = ""  # the start of it
    seen: Any = None  # what a watcher saw, if there was one

    @property
    def returned_none(self) -> bool:
        return self.kind == "returned" and self.value is None

    @property
    def ran_out_of_memory(self) -> bool:
        return self.kind == "raised" and self.value == "MemoryError"


class Status(Enum):
    """What the worker is doing now."""

    RUNNING = auto()
    EXCUSED = auto()  # importing or compiling, which the limit on time does not cover
    FINISHED = auto()  # with the whole request
