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
from dpkit.course.classroom.plan import Place, Plan
from dpkit.messages import quote

PATIENCE = 3  # stops, after which a statement that has not yet run gets a tenth of the time
MOST_CHECKS = 30  # in one statement


@dataclass
class NotebookRunner:
    """If a statement has to be stopped, the notebook starts afresh without it."""

    cells: tuple[tuple[int, str], ...]
    files: dict[str, bytes]
    wanted: list[str]
    check: Callable[[str, Snapshot], Feedback]
    seconds: float
    stopping: threading.Event
    notes: list[str] = field(default_factory=list)
    _skip: set[Place] = field(default_factory=set)

    def run(self, finish: Callable[[dict[str, Snapshot]], None]) -> None:
        """`finish` is given the answers as they stand at the end, while their folder lasts."""
        while True:
            with (
                tempfile.TemporaryDirectory(prefix="dpkit-", ignore_cleanup_errors=True) as scratch,
                Child("dpkit.course.classroom.notebook_process", self.stopping) as child,
            ):
                folder = self._furnished(Path(scratch) / "work")
                child.send(Plan(str(folder), self.cells, self._skip, self.wanted))
                if (answers := self._follow(child)) is not None:
                    return finish(answers)

    def _furnished(self, folder: Path) -> Path:
        folder.mkdir()
        for name, data in self.files.items():
            with suppress(OSError, ValueError):  # this system may not allow the name
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).write_bytes(data)
        return folder

    def _follow(self, child: Child) -> dict[str, Snapshot] | None:
        place: Place | None = None
        seconds: float = limits.START_SECONDS
        line, checks = "", 0
        try:
            while True:
                match child.receive(seconds):
                    case "at", place, line:
                        hurried = len(self._skip) >= PATIENCE and place > max(self._skip)
                        seconds, checks = self.seconds / (10 if hurried else 1), 0
                    case "fault", fault:
                        self._note(place, fault, line)
                    case "check", name, answer:
                        if (checks := checks + 1) > MOST_CHECKS:
                            raise Lost(f"was stopped after {MOST_CHECKS} checks")
                        child.send(self.check(name, answer))
                    case "done", answers:
                        return dict(answers)
        except Lost as lost:
            if place is None:
                raise OSError("Python could not start on a notebook. Reinstall dpkit.") from None
            if not place[0]:  # the cells are done, and their answers cannot be copied
                return {}
            faults = {
                OutOfTime: f"was stopped after {seconds:g} s",
                OutOfMemory: "was stopped for using too much memory",
            }
            self._note(place, faults.get(type(lost)) or str(lost) or "ended Python itself", line)
            self._skip.add(place)
            return None

    def _note(self, place: Place | None, fault: str, line: str) -> None:
        at = f", at {quote(line)}" if line else ""
        if place and (note := f"Cell {place[0]} {fault}{at}.") not in self.notes:
            self.notes.append(note)
