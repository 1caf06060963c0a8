"""What runner.py asks of inside.py. It stands apart so that only the second loads IPython."""

from __future__ import annotations

from typing import NamedTuple

Place = tuple[int, int, int]  # a cell, and a line and column in it


class Plan(NamedTuple):
    """The replies are "at" a statement, a "fault" in it, a "check", "busy", and at last "done"."""

    folder: str
    cells: tuple[tuple[int, str], ...]
    skip: set[Place]
    wanted: list[str]  # the names of the problems
