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
from typing import Any, NoReturn

from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

import dpkit
from dpkit import limits
from dpkit.course.check import installs
from dpkit.course.check.feedback import Feedback
from dpkit.course.check.link import Link, link_to_parent
from dpkit.course.check.meter import EXCUSED, full_name, is_own
from dpkit.course.check.snapshot import Absent, Snapshot, take
from dpkit.course.classroom.notebook import UNPARSABLE
from dpkit.course.classroom.plan import Plan

WRAPPERS = re.compile(r"\A\s*%%(time|capture)\b.*")
INSTALLS = re.compile(r"\b(pip[\d.]*|conda|mamba|uv|apt(-get)?)\b")


def main() -> None:
    link = link_to_parent()
    plan: Plan = link.inbox.get()
    run = _Run(link, plan)
    threading.Thread(target=_report_busy, args=(link,), daemon=True).start()
    for number, code in plan.cells:
        run.cell(number, code)
    link.send(("at", (0, 0, 0), ""))
    link.send(("done", {name: _copy(run.names[name]) for name in plan.wanted if name in run.names}))
    link.inbox.get()


class _Run:
    def __init__(self, link: Link, plan: Plan) -> None:
        os.environ["IPYTHONDIR"] = f"{plan.folder}-ipython"
        self.link, self.plan = link, plan
        self.faults: list[str] = []
        self.shell: Any = InteractiveShell.instance(
            config=Config(HistoryManager={"enabled": False})
        )
        self.names: dict[str, Any] = self.shell.user_ns
        self.names["dpkit"] = dpkit
        for module in (dpkit, sys.modules[dpkit.check.__module__]):  # the second, for a reload
            vars(module)["check"] = self.check
        system = installs.forbid(self.skipped)
        vars(self.shell).update(
            system=lambda command: system(self.shell.var_expand(command)),
            getoutput=self.skipped,
            ask_exit=_leave,
        )
        self.shell.register_magic_function(lambda _: None, magic_name="matplotlib")
        os.chdir(plan.folder)
        sys.path.insert(0, "")

    def check(self, problem: str, answer: object, **_: object) -> Any:
        for name in self.plan.wanted:
            if name.casefold() == problem.strip().casefold():
                self.link.send(("check", name, _copy(answer)))
                return self.link.inbox.get()
        return Feedback(0, 0, "not attempted", problem, ())

    def skipped(self, command: str, **_: object) -> list[str]:
        """Note a shell command that is not run, and return its output, which is none."""
        if not INSTALLS.search(command):
            self.faults.append("skipped a shell command")
        return []

    def cell(self, number: int, code: str) -> None:
        try:
            source = self.shell.transform_cell(WRAPPERS.sub("#", code))
            statements = ast.parse(source).body
        except UNPARSABLE as error:
            self.link.send(("at", (number, 0, 0), (getattr(error, "text", "") or "").strip()))
            self.link.send(("fault", f"raised {_described(error)}"))
            return
        file = self.shell.compile.cache(source, number)
        waiting = list(_split(statements))
        while waiting:
            statement = waiting.pop(0)
            place = number, statement.lineno, statement.col_offset
            if place not in self.plan.skip:
                self.link.send(("at", place, _as_typed(statement, source, code)))
                waiting[:0] = _split(self.statement(statement, file))
                for fault in dict.fromkeys(self.faults):
                    self.link.send(("fault", fault))
                self.faults.clear()

    def statement(self, statement: ast.stmt, file: str) -> list[ast.stmt]:
        """Run it. If it is an `if`, only return the statements that it chooses."""
        importlib.invalidate_caches()  # the one before may have written a module
        try:
            if isinstance(statement, ast.If):
                test = compile(ast.Expression(statement.test), file, "eval", dont_inherit=True)
                return statement.body if eval(test, self.names) else statement.orelse
            exec(self.shell.compile(ast.Module([statement], []), file, "exec"), self.names)
        except BaseException as error:
            self.faults.append(f"raised {_described(error)}")
            if isinstance(statement, ast.Import | ast.ImportFrom):  # an annotation may name it
                [alias] = statement.names
                lacked = Absent(f"{alias.name} could not be imported here")
                self.names.setdefault(alias.asname or alias.name.partition(".")[0], lacked)
        return []


def _split(statements: list[ast.stmt]) -> Iterator[ast.stmt]:
    """The statements, with one import for each name."""
    for statement in statements:
        if isinstance(statement, ast.Import):
            yield from (ast.copy_location(ast.Import([a]), a) for a in statement.names)
        elif isinstance(statement, ast.ImportFrom):
            module, level = statement.module, statement.level
            parts = ((ast.ImportFrom(module, [a], level), a) for a in statement.names)
            yield from (ast.copy_location(part, alias) for part, alias in parts)
        else:
            yield statement


def _as_typed(statement: ast.stmt, source: str, code: str) -> str:
    """The statement's first line, as it was before IPython translated it, if that can be told."""
    translated, typed = source.strip().split("\n"), code.strip().split("\n")
    lines = typed if len(typed) == len(translated) else translated
    return "".join(lines[statement.lineno - 1 : statement.lineno]).strip()


def _described(error: BaseException) -> str:
    if isinstance(error, EOFError):
        return "EOFError, since nobody can type during marking"
    return traceback.format_exception_only(error)[-1].strip()[:200]


def _copy(answer: object) -> Snapshot:
    return take(answer)._replace(lenient=True)


def _leave() -> NoReturn:
    raise SystemExit


def _report_busy(link: Link) -> None:
    """Importing and compiling depend on the state of the caches, so they are not timed."""
    main_thread, spent = threading.main_thread().ident or 0, 0.0
    while spent < limits.START_SECONDS:
        before = time.process_time()
        time.sleep(0.2)
        for frame, _ in traceback.walk_stack(sys._current_frames()[main_thread]):
            if is_own(frame):
                break
            if full_name(frame).startswith(EXCUSED):
                spent += time.process_time() - before
                link.send(("busy",))
                break
