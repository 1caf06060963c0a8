"""What marking reads from a notebook's file. Nothing here runs any of it."""

from __future__ import annotations

import ast
import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from dpkit.course.check.feedback import marks_in_headings

EDITION = 2  # the format in the stamp of today's notebooks. Earlier ones must go on being marked.
DEFINED_OR_CHECKED = re.compile(r"""^def\s+(\w+)|check\(\s*["'](\w+)""", re.MULTILINE)
UNPARSABLE = (SyntaxError, ValueError, RecursionError, MemoryError)  # what ast.parse may raise

CodeCells = tuple[tuple[int, str], ...]  # each one's number among all the cells, and its code


class Notebook(NamedTuple):
    """The parts of a notebook that marking uses. Its repr goes into the markbook's journal keys."""

    cells: CodeCells
    title: str
    stamp: dict[str, Any]  # dpkit's metadata, which some editors drop
    shown: dict[str, tuple[int, int]]  # each problem's best marks in the saved output, and out of

    @property
    def code(self) -> str:
        return "\n".join(code for _, code in self.cells)

    @property
    def edition(self) -> int:
        """The edition of the course that it is from. One without a stamp is taken for the first."""
        stamped = self.stamp.get("format", 1)
        if type(stamped) is not int:
            return EDITION + 1  # only a later release could have written it
        return stamped

    def names(self) -> set[str]:
        """The names of the functions that it defines and of the problems that it checks."""
        return {defined or checked for defined, checked in DEFINED_OR_CHECKED.findall(self.code)}

    def checked_problems(self) -> list[str]:
        """The names of the problems that it checks, each one once, in order."""
        names = [checked for _, checked in DEFINED_OR_CHECKED.findall(self.code) if checked]
        return list(dict.fromkeys(names))

    def syntax_nodes(self) -> Iterator[ast.AST]:
        """Every node of the cells that are Python once their magics are commented out."""
        for _, code in self.cells:
            without_magics = re.sub(r"(?m)^[%!]", "#", code)
            with suppress(*UNPARSABLE):
                yield from ast.walk(ast.parse(without_magics))

    def function_bodies(self) -> dict[str, str]:
        """The code of each function, by its name, without its comments, docstring or layout."""
        bodies = {}
        with suppress(RecursionError):
            for node in self.syntax_nodes():
                if isinstance(node, ast.FunctionDef):
                    statements = node.body if ast.get_docstring(node) is None else node.body[1:]
                    bodies[node.name] = "\n".join(map(ast.unparse, statements))
        return bodies


def parse_notebook(data: bytes) -> Notebook | None:
    """The notebook, or None if the data is not one."""
    try:
        notebook = json.loads(data.decode(json.detect_encoding(data), errors="replace"))
        cells = [(cell["cell_type"], _joined(cell["source"])) for cell in notebook["cells"]]
    except (ValueError, LookupError, TypeError, RecursionError):
        return None
    code = [(number, text) for number, (kind, text) in enumerate(cells, start=1) if kind == "code"]
    prose = [text for kind, text in cells if kind == "markdown"]
    title = prose[0].partition("\n")[0].strip() if prose else ""
    try:
        stamp = dict(notebook["metadata"]["dpkit"])
    except (ValueError, LookupError, TypeError):
        stamp = {}
    shown = marks_in_headings("\n".join(_saved_outputs(notebook["cells"])))
    return Notebook(tuple(code), title, stamp, shown)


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
