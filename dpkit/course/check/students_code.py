"""Quote the student's lines."""

from __future__ import annotations

import ast
import inspect
import linecache
from types import FrameType
from typing import Any

from dpkit.trace.own_code import is_students

LONGEST_QUOTE = 200  # characters of a line


def where(frame: FrameType, line_number: int | None = None) -> str:
    """The student's line at that frame, or else the one that called it, as feedback quotes it."""
    while not is_students(frame.f_code.co_filename):
        if frame.f_back is None:
            return ""
        frame = frame.f_back
    code = frame.f_code
    return quote_line(code.co_filename, code.co_name, line_number or frame.f_lineno or 0)


def quote_line(file: str, function: str, line_number: int) -> str:
    """A line as feedback quotes it, such as "line 3, in lcs: i -= 1", if it has a source."""
    place = f"line {line_number}, in {function}"
    source = linecache.getline(file, line_number).strip()
    return f"{place}: {source[:LONGEST_QUOTE]}" if source else place


def has_code_below(frame: FrameType, line_number: int) -> bool:
    """Whether a line is followed by more of its own block."""
    lines = linecache.getlines(frame.f_code.co_filename)[line_number - 1 :]
    code = [line for line in lines if line.strip() and not line.strip().startswith("#")]
    indents = [len(line) - len(line.lstrip()) for line in code]
    return len(indents) > 1 and indents[0] == indents[1] > 0


def unfinished_lines(function: Any) -> dict[str, str]:
    """The lines in which `...` stands for a value, as {"line 3": "best = ..."}."""
    try:
        lines, first_line = inspect.getsourcelines(function)
        tree = ast.parse("".join(lines))
    except (OSError, TypeError, ValueError, SyntaxError):  # no source, or not a whole statement
        return {}
    dots: set[ast.Constant] = set()
    meant: set[ast.AST] = set()  # in an index or an annotation, or as a statement, dots are Python
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and node.value is ...:
            dots.add(node)
        elif isinstance(node, ast.Subscript):
            meant.update(ast.walk(node.slice))
        elif isinstance(node, ast.Expr):
            meant.add(node.value)
    offsets = sorted(node.lineno - 1 for node in dots - meant)
    return {f"line {first_line + offset}": lines[offset].strip() for offset in offsets}
