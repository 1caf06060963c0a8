"""The messages between notebook_runner.py, in the teacher's process, and notebook_process.py.

The runner sends one Plan. The notebook's process then sends updates, of which the last is Finished.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from dpkit.course.check.snapshot import Snapshot
from dpkit.course.classroom.notebook_file import Cell


class Position(NamedTuple):
    """Where a statement begins. Line 0 stands for what IPython does to the cell as a whole."""

    cell: int
    line: int
    column: int


AFTER_THE_CELLS = Position(0, 0, 0)  # where the final answers are copied. Cells count from 1.
NO_MEMORY_LEFT = 112  # the exit status of a process that has too little left to send a message


class Plan(NamedTuple):
    """What to run, and where."""

    folder: str
    cells: Sequence[Cell]
    skip: set[Position]  # the statements that had to be stopped in an earlier try
    problems: list[str]
    python: tuple[int, ...]  # the version that the notebook was written in
    disk_bytes: int  # the most that a file may hold
    as_saved: bool  # whether a cell ends at the error that is saved as its output, and at no other


class Starting(NamedTuple):
    """A statement is about to run."""

    position: Position
    first_line: str
    code: str


class Failed(NamedTuple):
    """The statement went wrong. The words follow "Cell [3]", as in "raised KeyError: 'x'"."""

    fault: str
    line: str  # that a syntax error quotes


class Checking(NamedTuple):
    """The statement has called dpkit.check, and waits to be sent the Feedback."""

    problem: str
    answer: Snapshot


class Busy(NamedTuple):
    """The statement is importing or compiling, which does not count against its time."""


class Finished(NamedTuple):
    """Every cell has run, and these are the answers as they now stand, by problem."""

    answers: dict[str, Snapshot]


Update = Starting | Failed | Checking | Busy | Finished
