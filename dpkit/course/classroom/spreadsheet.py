"""A file that a platform or a spreadsheet saved as text: its cells, and how it was written."""

from __future__ import annotations

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from dpkit import limits
from dpkit.bio.text import encoding_of, read_text, tidy
from dpkit.messages import quote, without_control_codes

TextTable = list[list[str]]  # rows of cells

# This stands for any code page: whichever the file has, writing it back gives the same bytes.
LEGACY_ENCODING = "cp1252"
START_OF_A_FORMULA = r"\s*[=+\-@]"
NUMBER = re.compile(r"[-+−]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d\d?)?")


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
    if text.count('"') % 2 == 0:
        return
    rows = _rows(text + "\n\n", delimiter)
    if rows[-1]:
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


def folded(name: str) -> str:
    """The name in a form that is the same whatever its case, and however its accents are stored."""
    return unicodedata.normalize("NFC", name).casefold()


@dataclass
class Record:
    """One row of a table with headings. `record[heading]` is its text there, or else ""."""

    path: Path
    row: int  # from 1, as a spreadsheet numbers them
    texts: dict[str, str]

    def __getitem__(self, heading: str) -> str:
        return re.sub(f"^'(?={START_OF_A_FORMULA})", "", self.texts.get(heading, ""))

    def number(self, heading: str) -> float:
        text = self[heading]
        if not NUMBER.fullmatch(text):
            found = quote(text) if text else "nothing"
            raise self.error(f"it has {found} under {heading}, where a number must be.")
        return float(text.replace(",", ".").replace("−", "-"))

    def error(self, trouble: str) -> ValueError:
        return ValueError(f"Row {self.row} of {self.path}: {trouble}")


def read_records(path: Path, needed: Sequence[str]) -> list[Record]:
    """The rows below the first that has all those headings, in any order and either case."""
    for table in read_spreadsheet(path).tables.values():
        for at, row in enumerate(table):
            headings = [heading.casefold() for heading in cells(row)]
            if set(needed) <= set(headings):
                return _records(path, table, at, headings)
    raise ValueError(f"{path} has no row with the headings {', '.join(needed)}.")


def _records(path: Path, table: TextTable, top: int, headings: list[str]) -> list[Record]:
    records = []
    for number, row in enumerate(table[top + 1 :], start=top + 2):
        texts = cells(row)
        record = Record(path, number, dict(zip(headings, texts)))
        if any(texts[len(headings) :]):
            raise record.error("it has more cells than headings. Put any with a comma in quotes.")
        if re.search(r"\w", "".join(texts)) and row != table[top]:
            records.append(record)
    return records


def as_csv(table: Iterable[Sequence[object]]) -> bytes:
    """A file in UTF-8, with the mark that Excel needs to read that."""
    text = io.StringIO()
    csv.writer(text).writerows([_as_cell(value) for value in row] for row in table)
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _as_cell(value: object) -> str:
    """The value, with an apostrophe in front if a spreadsheet would take it for a formula."""
    if isinstance(value, float):
        return f"{value:g}"
    text = without_control_codes(str(value))
    is_formula = isinstance(value, str) and re.match(START_OF_A_FORMULA, text)
    return f"'{text}" if is_formula else text
