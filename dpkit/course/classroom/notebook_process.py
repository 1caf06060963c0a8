"""The process in which a submitted notebook runs.

Its checks are not judged here: each sends its answer, as it stands, to the teacher's process.
"""

from __future__ import annotations
import __future__

import os
import re
import sys
import threading
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

from traitlets.config import Config

import dpkit
from dpkit import limits
from dpkit.course.check import installs
from dpkit.course.check.feedback import Feedback
from dpkit.course.check.link import Link, limit_this_process, link_to_parent
from dpkit.course.check.meter import EXCUSED, full_name, is_own
from dpkit.course.check.snapshot import Snapshot, take
from dpkit.course.classroom.notebook_file import Cell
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
)
from dpkit.course.classroom.notebook_shell import NotebookShell

INSTALLER = re.compile(r"\b(pip[\d.]*|conda|mamba|uv|apt(-get)?)\b")
SPARE_BYTES = limits.ANSWER_BYTES // 8  # that a statement must leave for those after it
LOOK_SECONDS = 0.2  # between looks at what the notebook is doing


def main() -> None:
    link = link_to_parent()
    plan: Plan = link.inbox.get()
    limit_this_process(file_bytes=plan.disk_bytes)
    session = _Session(link, plan)
    threading.Thread(target=_report_when_busy, args=(link,), daemon=True).start()
    for cell in plan.cells:
        session.shell.run_submitted(cell)
    link.send(Starting(AFTER_THE_CELLS, "", ""))
    link.send(Finished(session.final_answers()))
    link.inbox.get()  # nothing comes: the runner ends this process when it has the answers


class _Session:
    """Supervises a shell, in which dpkit.check and other programs have stand-ins."""

    def __init__(self, link: Link, plan: Plan) -> None:
        self.link = link
        self.plan = plan
        self.faults: list[Failed] = []  # of the statement that is running
        self.shell = _start_ipython()
        self.shell.supervisor = self
        self.shell.user_ns["dpkit"] = dpkit
        if plan.python >= (3, 14) > sys.version_info:  # where annotations are not worked out
            self.shell.compile.flags |= __future__.annotations.compiler_flag

        # If the notebook reloads dpkit, it gets check from its home again.
        home_of_check = sys.modules[dpkit.check.__module__]
        for module in (dpkit, home_of_check):
            vars(module)["check"] = self.check

        guard = installs.forbid(self.skip_command)
        guard.pretend_to_start_programs()
        self.shell.system = lambda command: guard.shell(self.shell.var_expand(command))  # !ls
        self.shell.getoutput = self.skip_command  # files = !ls
        os.chdir(plan.folder)
        sys.path.insert(0, "")

    def may_run(self, position: Position) -> bool:
        return position not in self.plan.skip

    @contextmanager
    def running(self, step: Starting) -> Iterator[None]:
        self.link.send(step)
        try:
            yield
        finally:
            _exit_if_memory_is_short()
        for fault in self.faults:
            self.link.send(fault)
        self.faults.clear()

    def note(self, fault: str, line: str = "") -> None:
        if Failed(fault, line) not in self.faults:
            self.faults.append(Failed(fault, line))

    def ends_the_cell(self, error: BaseException, cell: Cell) -> bool:
        if self.plan.as_saved:
            return type(error).__name__ == cell.error
        return not isinstance(error, Exception)  # such as SystemExit, which is meant to

    def check(self, problem: str, answer: object, **_: object) -> Feedback:
        """In place of dpkit.check: the runner's feedback, if the problem is one that counts."""
        for name in self.plan.problems:
            if name.casefold() == problem.strip().casefold():
                self.link.send(Checking(name, _snapshot(answer)))
                feedback: Feedback = self.link.inbox.get()
                return feedback
        return Feedback(0, 0, "not attempted", problem, ())

    def skip_command(self, command: str, **_: object) -> list[str]:
        """Note a shell command that is not run, and return its output, which is none."""
        if not INSTALLER.search(command):
            self.note("skipped a shell command")
        return []

    def final_answers(self) -> dict[str, Snapshot]:
        """A copy of each variable that has the name of a problem."""
        variables = self.shell.user_ns
        defined = [name for name in self.plan.problems if name in variables]
        return {name: _snapshot(variables[name]) for name in defined}


def _start_ipython() -> Any:
    """A new shell. It keeps no history on disk, and draws no result, since nobody would see it."""
    shell: Any = NotebookShell.instance(config=Config(HistoryManager={"enabled": False}))
    vars(shell.display_formatter)["format"] = lambda *_, **__: ({}, {})
    return shell


def _snapshot(answer: object) -> Snapshot:
    """A copy of the answer, which is not to fail for importing what the teacher lacks."""
    return take(answer)._replace(lenient=True)


def _exit_if_memory_is_short() -> None:
    """Then the statement that has used it up is blamed, and not each one that follows."""
    try:
        bytes(SPARE_BYTES)  # which costs no time, since the system only promises them
    except MemoryError:
        os._exit(NO_MEMORY_LEFT)


def _report_when_busy(link: Link) -> None:
    """Tell the runner whenever the notebook is importing or compiling, up to a limit in all.

    How long those take depends on the state of the caches, so they are not timed.
    """
    main_thread = threading.main_thread().ident
    assert main_thread is not None
    excused_seconds = 0.0
    while excused_seconds < limits.START_SECONDS:
        time.sleep(LOOK_SECONDS)
        if _is_importing_or_compiling(sys._current_frames()[main_thread]):  # noqa: SLF001
            excused_seconds += LOOK_SECONDS
            link.send(Busy())


def _is_importing_or_compiling(innermost: FrameType) -> bool:
    """Whether an import or a compilation is nearer the top of the stack than the student's code."""
    for frame, _ in traceback.walk_stack(innermost):
        if is_own(frame):
            return False
        if full_name(frame).startswith(EXCUSED):
            return True
    return False
