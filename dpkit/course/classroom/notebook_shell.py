"""IPython's own shell, changed in one way: a statement that fails costs only itself."""

from __future__ import annotations

import ast
import importlib
import re
import sys
import time
import traceback
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from typing import Any, Protocol

from IPython.core.interactiveshell import ExecutionResult, InteractiveShell

from dpkit.course.classroom.notebook_file import Cell
from dpkit.course.classroom.notebook_protocol import Position, Starting
from dpkit.trace.copies import Absent

# Under these, a cell is ordinary Python, and so can be split into statements.
WRAPPING_MAGICS = re.compile(r"\A(\s*%%(time|capture)\b.*)+")
FILE_CLOCK_SECONDS = 0.02  # two drafts of a file that are closer than this may get the same date


class Supervisor(Protocol):
    """What the shell reports to."""

    def may_run(self, position: Position) -> bool: ...

    def running(self, step: Starting) -> AbstractContextManager[None]: ...

    def note(self, fault: str, line: str = "") -> None: ...

    def ends_the_cell(self, error: BaseException, cell: Cell) -> bool: ...


class NotebookShell(InteractiveShell):
    """A shell with no screen. Set its `supervisor`, and give it cells by `run_submitted`."""

    supervisor: Supervisor
    cell: Cell  # that is running
    depth = 0  # of cells within cells, such as those of a notebook that is %run
    is_true = False  # the test of the latest `if`

    def run_submitted(self, cell: Cell) -> None:
        whole_cell = Position(cell.number, 0, 0)
        if not self.supervisor.may_run(whole_cell):
            return
        if "IPython.extensions.autoreload" in sys.modules:
            time.sleep(FILE_CLOCK_SECONDS)
        self.cell = cell
        code = WRAPPING_MAGICS.sub(lambda magics: magics[0].replace("%%", "#"), cell.code)
        with self.supervisor.running(Starting(whole_cell, "", cell.code)):
            self.run_cell(code, store_history=True)  # type: ignore[no-untyped-call]

    async def run_ast_nodes(
        self,
        nodelist: list[ast.stmt],
        cell_name: str,
        interactivity: str = "last_expr",
        compiler: Any = compile,
        result: Any = None,
    ) -> bool:
        """Run a cell's statements, and return whether it ended early. IPython calls this."""
        waiting = list(_split_imports(nodelist))
        while waiting:
            statement = waiting.pop(0)
            if self.depth == 0 and not self.supervisor.may_run(self._position(statement)):
                continue
            shown = interactivity if statement is nodelist[-1] else "none"
            with self._supervised(statement):
                error = await self._run_statement(statement, cell_name, shown, compiler)
            if error is None:
                if isinstance(statement, ast.If):
                    branch = statement.body if self.is_true else statement.orelse
                    waiting = [*_split_imports(branch), *waiting]
            elif self.supervisor.ends_the_cell(error, self.cell):
                return True
            elif isinstance(statement, ast.Import | ast.ImportFrom):
                self._stand_in_for(statement.names[0])
        return False

    async def _run_statement(
        self, statement: ast.stmt, cell_name: str, interactivity: str, compiler: Any
    ) -> BaseException | None:
        """Run it as IPython does, or only its test if it is an `if`. Return what it raised."""
        importlib.invalidate_caches()  # the one before may have written a module
        if isinstance(statement, ast.If):
            statement = _test_of(statement)
        result = ExecutionResult(None)
        self.depth += 1
        try:
            await super().run_ast_nodes([statement], cell_name, interactivity, compiler, result)
        finally:
            self.depth -= 1
        return result.error_in_exec or result.error_before_exec

    def _position(self, statement: ast.stmt) -> Position:
        return Position(self.cell.number, statement.lineno, statement.col_offset)

    def _supervised(self, statement: ast.stmt) -> AbstractContextManager[None]:
        if self.depth > 0:  # it counts as part of the statement that started its cell
            return nullcontext()
        python = self.user_ns.get("In", [""])[-1].strip().split("\n")
        typed = self.cell.code.strip().split("\n")
        lines = typed if len(typed) == len(python) else python  # a magic is quoted as typed
        own_lines = lines[statement.lineno - 1 : statement.end_lineno] or [""]
        step = Starting(self._position(statement), own_lines[0].strip(), "\n".join(own_lines))
        return self.supervisor.running(step)

    def _stand_in_for(self, imported: ast.alias) -> None:
        """Define the name that a failed import would have, since an annotation may use it."""
        variable = imported.asname or imported.name.partition(".")[0]
        self.user_ns.setdefault(variable, Absent(f"{imported.name} could not be imported here"))

    def showtraceback(self, exc_tuple: Any = None, *_: object, **__: object) -> None:
        """Note the error that a kernel would show."""
        error = exc_tuple[1] if exc_tuple else sys.exception()
        if error is not None:
            bad_line = error.text if isinstance(error, SyntaxError) else None
            self.supervisor.note(f"raised {_describe(error)}", (bad_line or "").strip())

    def showsyntaxerror(self, *_: object, **__: object) -> None:
        self.showtraceback()

    def showindentationerror(self) -> None:
        self.showtraceback()

    def enable_gui(self, gui: object = None) -> None:
        """There are no windows."""

    def enable_matplotlib(self, gui: object = None) -> tuple[None, str]:
        return None, "agg"

    def ask_exit(self) -> None:
        """After exit(), a kernel finishes the cell, and the student starts another kernel."""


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


def _test_of(statement: ast.If) -> ast.stmt:
    """A statement that keeps the outcome of its test in the shell's `is_true`."""
    keeper: Any = ast.parse("get_ipython().is_true = True if TEST else False").body[0]
    keeper.value.test = statement.test
    kept: ast.stmt = keeper
    return kept


def _describe(error: BaseException) -> str:
    if isinstance(error, EOFError):
        return "EOFError, since nobody can type during marking"
    lines = traceback.format_exception_only(error)
    # The lines of code that a SyntaxError quotes come first, and are indented.
    message = next(line for line in lines if not line.startswith(" "))
    return " ".join(message.split())[:200]
