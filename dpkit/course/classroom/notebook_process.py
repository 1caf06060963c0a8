"""The process in which a submitted notebook runs, one statement at a time.

A statement that fails therefore costs only itself. Its checks are not judged here: each sends its
answer, as it stands, to the teacher's process.
"""

from __future__ import annotations

import ast
import importlib
import os
import re
import sys
import threading
import time
import traceback
from collections.abc import Iterator
from types import FrameType
from typing import Any, NoReturn

from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

import dpkit
from dpkit import limits
from dpkit.course.check import installs
from dpkit.course.check.feedback import Feedback
from dpkit.course.check.link import Link, link_to_parent
from dpkit.course.check.meter import EXCUSED, full_name, is_own
from dpkit.course.check.snapshot import Snapshot, take
from dpkit.course.classroom.notebook_file import UNPARSABLE
from dpkit.course.classroom.notebook_protocol import (
    AFTER_THE_CELLS,
    Busy,
    Checking,
    Failed,
    Finished,
    Plan,
    Position,
    Starting,
)
from dpkit.trace.copies import Absent

# Under these, a cell is ordinary Python, and so can be split into statements.
WRAPPING_MAGIC = re.compile(r"\A\s*%%(time|capture)\b.*")
INSTALLER = re.compile(r"\b(pip[\d.]*|conda|mamba|uv|apt(-get)?)\b")


def main() -> None:
    link = link_to_parent()
    plan: Plan = link.inbox.get()
    session = _Session(link, plan)
    threading.Thread(target=_report_when_busy, args=(link,), daemon=True).start()
    for number, code in plan.cells:
        session.run_cell(number, code)
    link.send(Starting(AFTER_THE_CELLS, ""))
    link.send(Finished(session.final_answers()))
    link.inbox.get()  # nothing comes: the runner ends this process when it has the answers


class _Session:
    """An IPython shell, in which dpkit.check and shell commands have stand-ins."""

    def __init__(self, link: Link, plan: Plan) -> None:
        self.link = link
        self.plan = plan
        self.faults: list[str] = []  # of the statement that is running
        self.shell = _start_ipython(settings_folder=f"{plan.folder}-ipython")
        self.variables: dict[str, Any] = self.shell.user_ns
        self.variables["dpkit"] = dpkit

        # If the notebook reloads dpkit, it gets check from its home again.
        home_of_check = sys.modules[dpkit.check.__module__]
        for module in (dpkit, home_of_check):
            vars(module)["check"] = self.check

        guarded_system = installs.forbid(self.skip_command)
        self.shell.system = lambda command: guarded_system(self.shell.var_expand(command))  # !ls
        self.shell.getoutput = self.skip_command  # files = !ls
        self.shell.ask_exit = _raise_system_exit  # exit()
        self.shell.register_magic_function(lambda _: None, magic_name="matplotlib")
        os.chdir(plan.folder)
        sys.path.insert(0, "")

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
            self.faults.append("skipped a shell command")
        return []

    def final_answers(self) -> dict[str, Snapshot]:
        """A copy of each variable that has the name of a problem."""
        defined = [name for name in self.plan.problems if name in self.variables]
        return {name: _snapshot(self.variables[name]) for name in defined}

    def run_cell(self, number: int, code: str) -> None:
        try:
            python = self.shell.transform_cell(WRAPPING_MAGIC.sub("#", code))
            statements = ast.parse(python).body
        except UNPARSABLE as error:
            bad_line = error.text if isinstance(error, SyntaxError) and error.text else ""
            self.link.send(Starting(Position(number, 0, 0), bad_line.strip()))
            self.link.send(Failed(f"raised {_describe(error)}"))
            return
        file_name = self.shell.compile.cache(python, number)
        waiting = list(_split_imports(statements))
        while waiting:
            statement = waiting.pop(0)
            position = Position(number, statement.lineno, statement.col_offset)
            if position in self.plan.skip:
                continue
            self.link.send(Starting(position, _first_line(statement, python, code)))
            branch = self._run_statement(statement, file_name)
            waiting = list(_split_imports(branch)) + waiting
            for fault in dict.fromkeys(self.faults):  # each one once
                self.link.send(Failed(fault))
            self.faults.clear()

    def _run_statement(self, statement: ast.stmt, file_name: str) -> list[ast.stmt]:
        """Run it. If it is an `if`, run only its test, and return the branch that is to run."""
        importlib.invalidate_caches()  # the one before may have written a module
        try:
            if isinstance(statement, ast.If):
                test = compile(ast.Expression(statement.test), file_name, "eval", dont_inherit=True)
                return statement.body if eval(test, self.variables) else statement.orelse
            exec(self.shell.compile(ast.Module([statement], []), file_name, "exec"), self.variables)
        except BaseException as error:
            self.faults.append(f"raised {_describe(error)}")
            if isinstance(statement, ast.Import | ast.ImportFrom):
                self._stand_in_for(statement.names[0])
        return []

    def _stand_in_for(self, imported: ast.alias) -> None:
        """Define the name that a failed import would have, since an annotation may use it."""
        variable = imported.asname or imported.name.partition(".")[0]
        self.variables.setdefault(variable, Absent(f"{imported.name} could not be imported here"))


def _start_ipython(settings_folder: str) -> Any:
    """A new shell, which neither reads the teacher's settings nor keeps a history."""
    os.environ["IPYTHONDIR"] = settings_folder
    return InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))


def _split_imports(statements: list[ast.stmt]) -> Iterator[ast.stmt]:
    """The statements, with `import a, b` as `import a` and `import b`, so that one may fail."""
    for statement in statements:
        if isinstance(statement, ast.Import):
            for alias in statement.names:
                yield ast.copy_location(ast.Import([alias]), alias)
        elif isinstance(statement, ast.ImportFrom):
            for alias in statement.names:
                single = ast.ImportFrom(statement.module, [alias], statement.level)
                yield ast.copy_location(single, alias)
        else:
            yield statement


def _first_line(statement: ast.stmt, python: str, as_typed: str) -> str:
    """The statement's first line, as it was before IPython translated it, if that can be told."""
    lines = python.strip().split("\n")
    typed_lines = as_typed.strip().split("\n")
    if len(typed_lines) == len(lines):
        lines = typed_lines
    return lines[statement.lineno - 1].strip() if statement.lineno <= len(lines) else ""


def _describe(error: BaseException) -> str:
    if isinstance(error, EOFError):
        return "EOFError, since nobody can type during marking"
    return traceback.format_exception_only(error)[-1].strip()[:200]


def _snapshot(answer: object) -> Snapshot:
    """A copy of the answer, which is not to fail for importing what the teacher lacks."""
    return take(answer)._replace(lenient=True)


def _raise_system_exit() -> NoReturn:
    raise SystemExit


def _report_when_busy(link: Link) -> None:
    """Tell the runner whenever the notebook is importing or compiling, up to a limit in all.

    How long those take depends on the state of the caches, so they are not timed.
    """
    main_thread = threading.main_thread().ident
    assert main_thread is not None
    excused_seconds = 0.0
    while excused_seconds < limits.START_SECONDS:
        before = time.process_time()
        time.sleep(0.2)
        if _is_importing_or_compiling(sys._current_frames()[main_thread]):  # noqa: SLF001
            excused_seconds += time.process_time() - before
            link.send(Busy())


def _is_importing_or_compiling(innermost: FrameType) -> bool:
    """Whether an import or a compilation is nearer the top of the stack than the student's code."""
    for frame, _ in traceback.walk_stack(innermost):
        if is_own(frame):
            return False
        if full_name(frame).startswith(EXCUSED):
            return True
    return False
