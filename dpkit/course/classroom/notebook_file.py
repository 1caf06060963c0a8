"""What marking reads from a notebook's file. Nothing here runs any of it."""

from __future__ import annotations

import ast
import copy
import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from dpkit.course.check.feedback import marks_in_headings

EDITION = 2  # the format in the stamp of today's notebooks. Earlier ones must go on being marked.
DEFINED_OR_CHECKED = re.compile(r"""^def\s+(\w+)|check\(\s*["'](\w+)""", re.MULTILINE)
UNPARSABLE = (SyntaxError, ValueError, RecursionError, MemoryError)  # what ast.parse may raise


class Cell(NamedTuple):
    number: int  # among all the cells, from 1
    code: str
    run_at: int | None = None  # the number that Jupyter put beside it when it was last run
    error: str = ""  # the name of the exception that is saved as its output
    id: str = ""
    answer_id: str = ""  # nbgrader's name for it, if it is a cell for an answer
    pictures: tuple[tuple[str, str], ...] = ()  # pasted into it: each one's address and data URL

    @property
    def label(self) -> str:
        """How a reader of the notebook finds it."""
        return f"Cell [{self.run_at}]" if self.run_at else f"Cell {self.number} from the top"


class Notebook(NamedTuple):
    """The parts of a notebook that marking uses."""

    cells: tuple[Cell, ...]  # of code
    text_cells: tuple[Cell, ...]  # Markdown and raw
    title: str
    stamp: dict[str, Any]  # dpkit's metadata, which some editors drop
    shown: dict[str, tuple[int, int]]  # each problem's best marks in the saved output, and out of
    python: tuple[int, ...]  # the version that it was saved with, such as (3, 12), or else ()

    @property
    def code(self) -> str:
        return "\n".join(cell.code for cell in self.cells)

    @property
    def edition(self) -> int:
        """The edition of the course that it is from. One without a stamp is taken for the first."""
        stamped = self.stamp.get("format", 1)
        if type(stamped) is not int:
            return EDITION + 1  # only a later release could have written it
        return stamped

    def all_cells(self) -> list[Cell]:
        return sorted(self.cells + self.text_cells, key=lambda cell: cell.number)

    def cells_as_run(self) -> list[Cell]:
        """The cells that the student ran, in the order in which each was last run."""
        was_run = [cell for cell in self.cells if cell.run_at] or self.cells
        return sorted(was_run, key=lambda cell: cell.run_at or 0)

    def shows_more(self, problem: str, marks: int, out_of: int) -> bool:
        """Whether the saved output shows a larger share of the problem's marks than that."""
        saved, saved_out_of = self.shown.get(problem, (0, 0))
        return saved_out_of > 0 and saved * out_of // saved_out_of > marks

    def names(self) -> set[str]:
        """The names of the functions that it defines and of the problems that it checks."""
        return {defined or checked for defined, checked in DEFINED_OR_CHECKED.findall(self.code)}

    def checked_problems(self) -> list[str]:
        """The names of the problems that it checks, each one once, in order."""
        names = [checked for _, checked in DEFINED_OR_CHECKED.findall(self.code) if checked]
        return list(dict.fromkeys(names))

    def syntax_nodes(self) -> Iterator[ast.AST]:
        """Every node of the cells that are Python once their magics are commented out."""
        for cell in self.cells:
            without_magics = re.sub(r"(?m)^[%!]", "#", cell.code)
            with suppress(*UNPARSABLE):
                yield from ast.walk(ast.parse(without_magics))

    def function_bodies(self) -> dict[str, str]:
        """The code of each function, by its name, but for comments, layout and variables' names."""
        bodies = {}
        with suppress(RecursionError):
            for node in self.syntax_nodes():
                if isinstance(node, ast.FunctionDef):
                    body = _with_numbered_variables(node).body
                    statements = body if ast.get_docstring(node) is None else body[1:]
                    bodies[node.name] = "\n".join(map(ast.unparse, statements))
        return bodies


def _with_numbered_variables(function: ast.FunctionDef) -> ast.FunctionDef:
    """A copy whose own variables are v0, v1 and so on, and which has no annotations."""
    function = copy.deepcopy(function)
    nodes = list(ast.walk(function))
    own = [node.arg for node in nodes if isinstance(node, ast.arg)]
    own += [node.name for node in nodes if isinstance(node, ast.FunctionDef)]
    own += [n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)]
    new_name = {name: f"v{k}" for k, name in enumerate(dict.fromkeys(own))}
    for node in nodes:
        if isinstance(node, ast.Name):
            node.id = new_name.get(node.id, node.id)
        elif isinstance(node, ast.arg):
            node.arg, node.annotation = new_name[node.arg], None
        elif isinstance(node, ast.FunctionDef):
            node.name, node.returns = new_name[node.name], None
    return function


def parse_notebook(data: bytes) -> Notebook | None:
    """The notebook, or None if the data is not one."""
    try:
        notebook = json.loads(data.decode(json.detect_encoding(data), errors="replace"))
        cells = [
            (saved["cell_type"], _read_cell(number, saved))
            for number, saved in enumerate(notebook["cells"], start=1)
        ]
    except (ValueError, LookupError, TypeError, RecursionError):
        return None
    prose = [cell.code for kind, cell in cells if kind == "markdown"]
    stamp = {}
    with suppress(ValueError, LookupError, TypeError):
        stamp = dict(notebook["metadata"]["dpkit"])
    python: tuple[int, ...] = ()
    with suppress(ValueError, LookupError, TypeError, AttributeError):
        major, minor, *_ = notebook["metadata"]["language_info"]["version"].split(".")
        python = int(major), int(minor)
    return Notebook(
        cells=tuple(cell for kind, cell in cells if kind == "code"),
        text_cells=tuple(cell for kind, cell in cells if kind != "code"),
        title=prose[0].partition("\n")[0].strip() if prose else "",
        stamp=stamp,
        shown=marks_in_headings("\n".join(_saved_outputs(notebook["cells"]))),
        python=python,
    )


def _read_cell(number: int, saved: dict[str, Any]) -> Cell:
    count = saved.get("execution_count")
    error = ""
    with suppress(LookupError, TypeError, AttributeError):
        for output in saved["outputs"]:
            error = str(output.get("ename", error))
    answer_id = ""
    with suppress(LookupError, TypeError):
        nbgrader = saved["metadata"]["nbgrader"]
        answer_id = str(nbgrader["grade_id"]) if nbgrader["solution"] else ""
    return Cell(
        number=number,
        code=_joined(saved["source"]),
        run_at=count if type(count) is int else None,
        error=error,
        id=str(saved.get("id", "")),
        answer_id=answer_id,
        pictures=tuple(_pasted_pictures(saved)),
    )


def _pasted_pictures(saved: dict[str, Any]) -> Iterator[tuple[str, str]]:
    with suppress(LookupError, TypeError, AttributeError):
        for name, forms in saved["attachments"].items():
            for kind, data in forms.items():
                if kind.startswith("image/"):
                    yield f"attachment:{name}", f"data:{kind};base64,{_joined(data)}"


def _joined(lines: Any) -> str:
    """Valid Unicode from a notebook's text, which may be a string or a list of lines."""
    return "".join(lines).encode(errors="replace").decode()


def _saved_outputs(cells: list[Any]) -> Iterator[str]:
    """The text of each output, whether it was printed or displayed."""
    for cell in cells:
        with suppress(LookupError, TypeError, AttributeError):
            for output in cell["outputs"]:
                if output.get("text"):
                    yield _joined(output["text"])
                else:
                    yield _joined(output.get("data", {}).get("text/plain", ""))
