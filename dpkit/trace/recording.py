"""What the tracer records of a call. It is all plain values, which the call cannot change."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, NamedTuple

Cell = tuple[Any, ...]  # its indices or keys: (m,), (i, j), (layer, i, j)
CACHE = "@cache"  # in place of a function, for the table of results that such a cache holds


class Table(NamedTuple):
    """A table is known by the variable that holds it."""

    function: str
    name: str


class Spot(NamedTuple):
    """One cell of one table."""

    table: Table
    cell: Cell

    def __str__(self) -> str:
        """As in s[2][3], or best(2, 3) for the results of a function."""
        indices = [repr(index) for index in self.cell]
        if self.table.function == CACHE:
            return f"{self.table.name}({', '.join(indices)})"
        return self.table.name + "".join(f"[{index}]" for index in indices)


class Nothing(Enum):
    NOTHING = auto()  # no value at all, where None would be one


NOTHING = Nothing.NOTHING


class Line(NamedTuple):
    """A statement, which may run over several lines."""

    file: str
    function: str
    number: int
    last: int


class Call(NamedTuple):
    """A call, with those of its arguments that could tell it from another."""

    function: str
    arguments: dict[str, Any]  # numbers, strings and tuples
    sizes: tuple[int, ...]  # each whole number, and the length of each string or list
    made_on: Line

    def __str__(self) -> str:
        arguments = [f"{name}={value!r}" for name, value in self.arguments.items()]
        return f"{self.function}({', '.join(arguments)})"


class Site(NamedTuple):
    """A place in the code where something is indexed."""

    text: str  # such as "s[i - 1]"
    variables: tuple[str, ...]  # the one that each index starts with, such as ("i",)
    counts_from_end: bool  # it is written with a minus sign in front, so s[-1] is no accident


class Read(NamedTuple):
    """The read of one cell."""

    spot: Spot
    variables: tuple[str, ...]  # the one that each of its indices starts with
    wraps: bool = False  # one of them came to less than 0


class Stray(NamedTuple):
    """An index that was worked out, and came to less than 0 or to more than there is."""

    text: str  # such as "s[i - 1]"
    index: Any
    size: Any
    wraps: bool  # Python then counted from the far end, and raised nothing

    def __str__(self) -> str:
        if self.wraps:
            return f"the index in {self.text} is {self.index}, which counts from the far end"
        return f"{self.text} asks for item {self.index} of something whose size is {self.size}"


@dataclass
class Step:
    """One statement that has run, and how things stood after it."""

    line: Line
    call: int  # the calls are numbered in the order in which they start
    depth: int  # 1 in the outermost call
    begins_round: bool  # of a loop, or it is the start of a call
    reads: list[Read] = field(default_factory=list)
    strays: list[Stray] = field(default_factory=list)
    stores: list[Spot] = field(default_factory=list)  # by index, if only of the value that it had
    changes: dict[Spot, Any] = field(default_factory=dict)  # new values, however they came
    variables: dict[str, Any] = field(default_factory=dict)
    returned: Any = NOTHING  # the value, if it is a `return`

    def written(self) -> list[Spot]:
        """The cells that it set one by one, by index or by `append`, and not with a whole row."""
        if self.stores or len(self.changes) > 1:
            return self.stores
        return [spot for spot, value in self.changes.items() if value is not NOTHING]
