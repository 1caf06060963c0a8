"""Run a submitted notebook to its end, whatever is in it."""

from __future__ import annotations

import tempfile
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from dpkit import limits
from dpkit.course.check.feedback import Feedback
from dpkit.course.check.link import Lost, OutOfMemory, OutOfTime
from dpkit.course.check.process import Child
from dpkit.course.check.snapshot import Snapshot
from dpkit.course.classroom.notebook_file import CodeCells
from dpkit.course.classroom.notebook_protocol import (
    AFTER_THE_CELLS,
    Busy,
    Checking,
    Failed,
    Finished,
    Plan,
    Position,
    Starting,
    Update,
)
from dpkit.messages import quote

# It is not imported, since it loads IPython, which the teacher's process does not need.
NOTEBOOK_PROCESS = "dpkit.course.classroom.notebook_process"
STOPS_BEFORE_HURRYING = 3
MOST_CHECKS = 30  # in one statement


@dataclass
class NotebookRunner:
    """Runs a notebook in another process, and notes what goes wrong.

    If a statement has to be stopped, the notebook starts afresh without it.
    """

    cells: CodeCells
    files: dict[str, bytes]  # to be put beside the notebook
    problems: list[str]
    check: Callable[[str, Snapshot], Feedback]
    timeout: float  # seconds for each statement
    stopping: threading.Event
    notes: list[str] = field(default_factory=list)
    _stopped: set[Position] = field(default_factory=set)

    def run(self, finish: Callable[[dict[str, Snapshot]], None]) -> None:
        """Run it all, and call `finish` with the final answers while their folder still exists."""
        while True:
            with (
                tempfile.TemporaryDirectory(prefix="dpkit-", ignore_cleanup_errors=True) as scratch,
                Child(NOTEBOOK_PROCESS, self.stopping) as child,
            ):
                folder = Path(scratch) / "work"
                self._write_files(folder)
                child.send(Plan(str(folder), self.cells, self._stopped, self.problems))
                answers = self._follow(child)
                if answers is not None:
                    finish(answers)
                    return

    def _write_files(self, folder: Path) -> None:
        folder.mkdir()
        for name, data in self.files.items():
            with suppress(OSError, ValueError):  # this system may not allow the name
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).write_bytes(data)

    def _follow(self, child: Child) -> dict[str, Snapshot] | None:
        """Act on each update. Return the final answers, or None if a statement was stopped."""
        statement: Starting | None = None
        seconds: float = limits.START_SECONDS
        checks = 0
        try:
            while True:
                update: Update = child.receive(seconds)
                match update:
                    case Starting(position):
                        statement = update
                        seconds = self._seconds_for(position)
                        checks = 0
                    case Failed(fault) if statement is not None:
                        self._note(statement, fault)
                    case Checking(problem, answer):
                        checks += 1
                        if checks > MOST_CHECKS:
                            raise Lost(f"was stopped after {MOST_CHECKS} checks")
                        child.send(self.check(problem, answer))
                    case Busy():
                        pass  # any update starts the clock again
                    case Finished(answers):
                        return answers
        except Lost as lost:
            if statement is None:
                raise OSError("Python could not start on a notebook. Reinstall dpkit.") from None
            if statement.position == AFTER_THE_CELLS:  # the answers cannot be copied
                return {}
            self._note(statement, _why_stopped(lost, seconds))
            self._stopped.add(statement.position)
            return None

    def _seconds_for(self, position: Position) -> float:
        """The timeout. After a few stops, a statement that has not yet run gets a tenth of it."""
        if len(self._stopped) >= STOPS_BEFORE_HURRYING and position > max(self._stopped):
            return self.timeout / 10
        return self.timeout

    def _note(self, statement: Starting, fault: str) -> None:
        at = f", at {quote(statement.first_line)}" if statement.first_line else ""
        note = f"Cell {statement.position.cell} {fault}{at}."
        if note not in self.notes:  # a fresh start meets the same faults again
            self.notes.append(note)


def _why_stopped(lost: Lost, seconds: float) -> str:
    """What became of a statement, in words that follow "Cell 3"."""
    if isinstance(lost, OutOfTime):
        return f"was stopped after {seconds:g} s"
    if isinstance(lost, OutOfMemory):
        return "was stopped for using too much memory"
    return str(lost) or "ended Python itself"
