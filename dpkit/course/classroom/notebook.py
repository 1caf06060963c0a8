"""What marking reads from a notebook's file. Nothing here runs any of it."""

from __future__ import annotations

import ast
import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

EDITION = 2  # the format in the stamp of today's notebooks. Earlier ones must go on being marked.
NAMES = re.compile(r"""^def\s+(\w+)|check\(\s*["'](\w+)""", re.MULTILINE)
SHOWN = re.compile(r"[✓✗○] (\w+): [\w ]+\. (\d+) of (\d+) marks\.")
UNPARSABLE = (SyntaxError, ValueError, RecursionError, MemoryError)


class Notebook(NamedTuple):
    cells: tuple[tuple[int, str], ...]  # of code, each with its place in the notebook
    title: str
    stamp: dict[str, Any]  # dpkit's metadata, which some editors drop
    shown: dict[str, tuple[int, int]]  # each problem's best marks in the saved output, and out of

    @property
    def code(self) -> str:
        return "\n".join(code for _, code in self.cells)

    @property
    def edition(self) -> int:
        """Of the course. A notebook without its stamp is taken for the first."""
        stamped = self.stamp.get("format", 1)
        return stamped if type(stamped) is int else EDITION + 1

    def names(self) -> set[str]:
        """What it defines or checks."""
        return {defined or checked for defined, checked in NAMES.findall(self.code)}

    def checked(self) -> list[str]:
        return [*dict.fromkeys(checked for _, checked in NAMES.findall(self.code) if checked)]

    def nodes(self) -> Iterator[ast.AST]:
        """The syntax of the cells that are Python, once their magics are taken out."""
        for _, code in self.cells:
            with suppress(*UNPARSABLE):
                yield from ast.walk(ast.parse(re.sub(r"(?m)^[%!]", "#", code)))

    def bodies(self) -> dict[str, str]:
        """The code of each function, without its comments, docstring or layout."""
        functions = (node for node in self.nodes() if isinstance(node, ast.FunctionDef))
        found = {}
        with suppress(RecursionError):
            for function in functions:
                body = function.body[ast.get_docstring(function) is not None :]
                found[function.name] = "\n".join(map(ast.unparse, body))
        return found


def parse(data: bytes) -> Notebook | None:
    """The notebook, or None if the data is not one."""
    try:
        notebook = json.loads(data.decode(json.detect_encoding(data), errors="replace"))
        cells = [(cell["cell_type"], _text(cell["source"])) for cell in notebook["cells"]]
    except (ValueError, LookupError, TypeError, RecursionError):
        return None
    code = tuple((at, text) for at, (kind, text) in enumerate(cells, start=1) if kind == "code")
    title = next((text for kind, text in cells if kind == "markdown"), "").partition("\n")[0]
    stamp = {}
    with suppress(ValueError, LookupError, TypeError):
        stamp = dict(notebook["metadata"]["dpkit"])
    found = SHOWN.findall("\n".join(_outputs(notebook["cells"])))
    shown = sorted((int(marks[:9]), int(out_of[:9]), name) for name, marks, out_of in found)
    return Notebook(code, title.strip(), stamp, {name: (a, b) for a, b, name in shown})


def _text(lines: Any) -> str:
    return "".join(lines).encode(errors="replace").decode()


def _outputs(cells: list[Any]) -> Iterator[str]:
    for cell in cells:
        with suppress(LookupError, TypeError, AttributeError):
            for output in cell["outputs"]:
                yield _text(output.get("text") or output.get("data", {}).get("text/plain", ""))
