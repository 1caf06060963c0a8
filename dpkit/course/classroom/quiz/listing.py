"""A student's code as the quiz prints it: numbered, and with no comments to read answers from."""

from __future__ import annotations

import ast
import io
import math
import tokenize
from collections.abc import Iterable
from html import escape

from dpkit.trace.source import Definition

MOST_ROWS = 38  # if the page is to have room for the questions
WIDTH, COLUMN_WIDTH = 105, 50  # characters, after which a line takes another row


class Listing:
    def __init__(self, definitions: Iterable[Definition]) -> None:
        self.lines: dict[tuple[str, int], str] = {}  # by their files and their numbers there
        for definition in dict.fromkeys(definitions):
            for number, text in _code_alone(definition).items():
                self.lines[definition.file, number] = text

    def number(self, file: str, line: int) -> int | None:
        """The number that is printed beside that line, if it is printed."""
        places = list(self.lines)
        return places.index((file, line)) + 1 if (file, line) in places else None

    def text_of(self, file: str, first: int, last: int) -> str:
        return "\n".join(self.lines.get((file, line), "") for line in range(first, last + 1))

    def fits_on_a_page(self) -> bool:
        return self._fits_in_one_column() or _rows(self._narrowed(), COLUMN_WIDTH) <= 2 * MOST_ROWS

    def html(self) -> str:
        if self._fits_in_one_column():
            columns, lines = 1, list(self.lines.values())
        else:
            columns, lines = 2, self._narrowed()
        items = "".join(f"<li>{escape(text)}</li>" for text in lines)
        return f'<ol class="code" style="column-count:{columns}">{items}</ol>'

    def _fits_in_one_column(self) -> bool:
        return _rows(self.lines.values(), WIDTH) <= MOST_ROWS

    def _narrowed(self) -> list[str]:
        """The lines with half their indentation."""
        return [text[(len(text) - len(text.lstrip())) // 2 :] for text in self.lines.values()]


def _rows(lines: Iterable[str], width: int) -> int:
    return sum(math.ceil(len(text) / width) for text in lines)


def _code_alone(definition: Definition) -> dict[int, str]:
    """Its lines by their numbers, without comments, docstrings and blank lines."""
    lines = definition.lines()
    for token in tokenize.generate_tokens(io.StringIO(definition.text).readline):
        if token.type == tokenize.COMMENT:
            row, column = token.start
            number = definition.first_line + row - 1
            lines[number] = lines[number][:column]
    for node in ast.walk(definition.parse()):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            is_on_lines_of_its_own = not lines[node.lineno][: node.col_offset].strip()
            if is_on_lines_of_its_own:
                lines |= dict.fromkeys(range(node.lineno, (node.end_lineno or 0) + 1), "")
    return {number: text.rstrip().expandtabs(4) for number, text in lines.items() if text.strip()}
