"""Run a submitted notebook to its end or to its limits, whatever is in it."""

from __future__ import annotations

import errno
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from dpkit import limits
from dpkit.course.check.feedback import Feedback
from dpkit.course.check.link import Lost, OutOfMemory, OutOfTime
from dpkit.course.check.process import Child
from dpkit.course.check.snapshot import Snapshot
from dpkit.course.classroom.notebook_file import Cell, Notebook
from dpkit.course.classroom.notebook_protocol import (
    AFTER_THE_CELLS,
    NO_MEMORY_LEFT,
    Busy,
    Checking,
    Failed,
    Finished,
    Plan,
    Position,
    Starting,
    Update,
)
from dpkit.course.classroom.workroom import Desk, Files, Workroom, open_desk
from dpkit.messages import quote

# It is not imported, since it loads IPython, which the teacher's process does not need.
NOTEBOOK_PROCESS = "dpkit.course.classroom.notebook_process"
STOPS_BEFORE_HURRYING = 3
MOST_STOPS = 20  # in one notebook
MOST_TIMEOUTS = 10  # a notebook has the time of so many statements in all
MOST_CHECKS = 30  # in one statement
DISK_FULL = f"[Errno {errno.ENOSPC}]"

Answers = dict[str, Snapshot]  # by problem


class Fault(NamedTuple):
    """Some code that did not run as it was written."""

    where: str  # such as "Cell [3]"
    what: str  # such as "raised KeyError: 'x'"
    line: str  # at which it happened, if that is known
    code: str  # all that was lost

    def __str__(self) -> str:
        at = f", at {quote(self.line)}" if self.line else ""
        return f"{self.where} {self.what.rstrip('.')}{at}."


@dataclass
class NotebookRunner:
    """Runs a notebook in another process, and notes what goes wrong.

    If a statement has to be stopped, the notebook starts afresh without it.
    """

    notebook: Notebook
    files: Files  # to be laid out around it
    place: str  # its own folder among them
    problems: list[str]
    check: Callable[[str, Snapshot], Feedback]
    finish: Callable[[Answers], None]  # called while the final answers' folder still exists
    timeout: float  # seconds for each statement
    room: Workroom
    faults: list[Fault] = field(default_factory=list)
    limit_reached: Fault | None = None
    _started: set[Position] = field(default_factory=set)
    _stopped: set[Position] = field(default_factory=set)
    _seconds_spent: float = 0

    def run(self, *, as_saved: bool = False) -> None:
        """Run every cell from the top, or else as the saved counts and errors say that they ran."""
        cells = self.notebook.cells_as_run() if as_saved else self.notebook.cells
        while not self.limit_reached:
            if self._try(cells, as_saved):
                return
            self.limit_reached = self._limit_reached()
        self.finish({})

    def _try(self, cells: Sequence[Cell], as_saved: bool) -> bool:
        """Run the cells in a new process and folder, and return whether it got to the end."""
        with (
            open_desk(self.room, self.files) as desk,
            Child(NOTEBOOK_PROCESS, self.room.stopping, desk.environment) as child,
        ):
            folder = desk.work / self.place
            folder.mkdir(parents=True, exist_ok=True)
            plan = Plan(
                folder=str(folder),
                cells=cells,
                skip=self._stopped,
                problems=self.problems,
                python=self.notebook.python,
                disk_bytes=self.room.disk_bytes,
                as_saved=as_saved,
            )
            check_disk = self._disk_checker(desk)
            child.send(plan)
            answers = self._follow(child, check_disk)
            self._seconds_spent += child.seconds_spent
            if answers is not None:
                self.finish(answers)
            return answers is not None

    def _disk_checker(self, desk: Desk) -> Callable[[], None]:
        """A function that raises Lost if the notebook has written all that it may."""
        most = desk.bytes_used() + self.room.disk_bytes

        def check_disk() -> None:
            if desk.bytes_used() >= most:
                raise Lost(f"was stopped after writing {self.room.disk_bytes / 2**20:.0f} MB")

        return check_disk

    def _follow(self, child: Child, check_disk: Callable[[], None]) -> Answers | None:
        """Act on each update. Return the final answers, or None if a statement was stopped."""
        statement: Starting | None = None
        seconds: float = limits.START_SECONDS
        checks = 0
        try:
            while True:
                update: Update = child.receive(seconds, check_disk)
                match update:
                    case Starting(position):
                        if self._is_out_of_time(child.seconds_spent):
                            return None
                        statement = update
                        seconds = self._seconds_for(position)
                        self._started.add(position)
                        checks = 0
                    case Failed(fault, line) if statement is not None:
                        check_disk()
                        if DISK_FULL in fault and self.room.jobs > 1:
                            raise OSError("The disk is full, perhaps through another notebook.")
                        self._note(statement, fault, line)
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
                raise OSError("Python could not start. Is the disk or the memory full?") from None
            if statement.position == AFTER_THE_CELLS:  # the answers cannot be copied
                return {}
            child.kill()
            self._note(statement, _why_stopped(lost, seconds, child.popen.returncode))
            self._stopped.add(statement.position)
            return None

    def _seconds_for(self, position: Position) -> float:
        """The timeout. After a few stops, a statement that has not yet run gets a tenth of it."""
        if len(self._stopped) >= STOPS_BEFORE_HURRYING and position not in self._started:
            return self.timeout / 10
        return self.timeout

    def _is_out_of_time(self, seconds_in_this_try: float = 0) -> bool:
        return self._seconds_spent + seconds_in_this_try >= MOST_TIMEOUTS * self.timeout

    def _limit_reached(self) -> Fault | None:
        if self._is_out_of_time():
            why = f"it had taken {MOST_TIMEOUTS * self.timeout:g} s"
        elif len(self._stopped) >= MOST_STOPS:
            why = f"{MOST_STOPS} of its statements had to be stopped"
        else:
            return None
        return Fault("The notebook", f"was not run to its end, as {why}", "", self.notebook.code)

    def _note(self, statement: Starting, what: str, line: str = "") -> None:
        [cell] = [cell for cell in self.notebook.cells if cell.number == statement.position.cell]
        fault = Fault(cell.label, what, statement.first_line or line, statement.code)
        if fault not in self.faults:  # a fresh start meets the same faults again
            self.faults.append(fault)


def _why_stopped(lost: Lost, seconds: float, exit_status: int) -> str:
    """What became of a statement, in words that follow "Cell [3]"."""
    if isinstance(lost, OutOfTime):
        return f"was stopped after {seconds:g} s"
    if isinstance(lost, OutOfMemory) or exit_status == NO_MEMORY_LEFT:
        return "was stopped for using too much memory"
    return str(lost) or "ended Python itself"
