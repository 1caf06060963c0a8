"""The messages between notebook_runner.py, in the teacher's process, and notebook_process.py.

The runner sends one Plan. The notebook's process then sends updates, of which the last is Finished.
"""

from __future__ import annotations

from typing import NamedTuple

from dpkit.course.check.snapshot import Snapshot
from dpkit.course.classroom.notebook_file import CodeCells


class Position(NamedTuple):
    """Where a statement begins. A later one compares as greater."""

    cell: int
    line: int
    column: int


AFTER_THE_CELLS = Position(0, 0, 0)  # where the final answers are copied. Cells count from 1.


class Plan(NamedTuple):
    """What to run, and where."""

    folder: str
    cells: CodeCells
    skip: set[Position]  # the statements that had to be stopped in an earlier try
    problems: list[str]


class Starting(NamedTuple):
    """A statement is about to run."""

    position: Position
    first_line: str


class Failed(NamedTuple):
    """The statement went wrong. The words follow "Cell 3", as in "raised KeyError: 'x'"."""

    fault: str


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
