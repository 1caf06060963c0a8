"""A file that a platform or a spreadsheet saved as text: its cells, and how it was written."""

from __future__ import annotations

import codecs
import csv
import io
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from dpkit import limits
from dpkit.bio.text import encoding_of, read_text, tidy

TextTable = list[list[str]]  # rows of cells

# This stands for any code page: whichever the file has, writing it back gives the same bytes.
LEGACY_ENCODING = "cp1252"


class Spreadsheet(NamedTuple):
    text: str
    encoding: str
    tables: dict[str, TextTable]  # one for each delimiter, since only the content can settle that

    def rewritten(self, table: TextTable, delimiter: str) -> bytes:
        """The table as a file with this one's encoding and line breaks."""
        newline = "\r\n" if "\r" in self.text else "\n"
        text = io.StringIO()
        csv.writer(text, delimiter=delimiter, lineterminator=newline).writerows(table)
        return text.getvalue().encode(self.encoding, errors="surrogateescape")


def read_spreadsheet(path: Path) -> Spreadsheet:
    read_text(path, limits.SUBMISSION_BYTES)  # only for its errors, if the file is not plain text
    data = path.read_bytes()
    encoding = "utf-8-sig" if data.startswith(codecs.BOM_UTF8) else encoding_of(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        encoding = LEGACY_ENCODING
        text = data.decode(encoding, errors="surrogateescape")
    tables = {}
    for delimiter in (",", ";", "\t"):
        with suppress(csv.Error):
            tables[delimiter] = _rows(text, delimiter)
            _require_closed_quotes(text, delimiter, path)
    return Spreadsheet(text, encoding, tables)


def _rows(text: str, delimiter: str) -> TextTable:
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))


def _require_closed_quotes(text: str, delimiter: str, path: Path) -> None:
    """A quotation that is left open swallows all the later rows, and so a blank one that we add."""
    rows = _rows(text + "\n\n", delimiter)
    if rows[-1] and text.count('"') % 2 == 1:
        raise ValueError(
            f"Row {len(rows)} of {path} opens a quotation mark and does not close it. "
            "Close it or remove it."
        )


def cell(row: list[str], column: int) -> str:
    """A cell's text without stray spaces, or "" if the row is too short to have it."""
    return tidy(row[column]).strip() if column < len(row) else ""


def cells(row: list[str]) -> list[str]:
    """The text of each cell, without stray spaces."""
    return [cell(row, column) for column in range(len(row))]
