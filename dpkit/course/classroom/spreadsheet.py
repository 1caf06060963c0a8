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

Table = list[list[str]]

LEGACY = "cp1252"  # taken for any code page: whichever it is, this gives the same bytes back


class Spreadsheet(NamedTuple):
    text: str
    encoding: str
    readings: dict[str, Table]  # by the delimiter, which only the content can settle

    def rewritten(self, table: Table, delimiter: str) -> bytes:
        text, newline = io.StringIO(), "\r\n" if "\r" in self.text else "\n"
        csv.writer(text, delimiter=delimiter, lineterminator=newline).writerows(table)
        return text.getvalue().encode(self.encoding, errors="surrogateescape")


def read_spreadsheet(path: Path) -> Spreadsheet:
    read_text(path, limits.SUBMISSION_BYTES)  # which says what it is, if it is not text
    data = path.read_bytes()
    encoding = "utf-8-sig" if data.startswith(codecs.BOM_UTF8) else encoding_of(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        encoding, text = LEGACY, data.decode(LEGACY, errors="surrogateescape")
    readings = {}
    for delimiter in ",;\t":
        with suppress(csv.Error):
            readings[delimiter] = [*csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)]
    return Spreadsheet(text, encoding, readings)


def cell(row: list[str], at: int) -> str:
    return tidy(row[at]).strip() if at < len(row) else ""


def cells(row: list[str]) -> list[str]:
    return [cell(row, at) for at in range(len(row))]
