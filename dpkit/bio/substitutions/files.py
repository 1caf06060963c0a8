"""Read a scoring matrix from NCBI's or EMBOSS's text, or from a spreadsheet's CSV."""

from __future__ import annotations

import csv
import os
import re
from collections import Counter
from itertools import pairwise, zip_longest
from typing import NamedTuple

from dpkit import limits
from dpkit.bio.substitutions.complete import Scores, completed
from dpkit.bio.text import read_text
from dpkit.messages import quote, warn

DASHES = str.maketrans("−‐‑‒–—－", "-------")
NUMBER = re.compile(r"(?ai)[+-]?(?:(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:e[+-]?[0-9]+)?|inf|nan)")
THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")


class Row(NamedTuple):
    where: str  # the file and the line, for messages
    cells: list[str]


def read_matrix(path: str | os.PathLike[str]) -> Scores:
    """The scores in a file, by the labels of their row and column."""
    source = os.fspath(path)
    text = read_text(path, limits.MATRIX_FILE_BYTES).translate(DASHES)
    lines = [
        (f"{source}, line {number}", re.sub(r"(^|[\s,;])#(\s.*|$)", "", line))
        for number, line in enumerate(text.split("\n"), 1)
        if line.strip(' \t,;"') and not line.lstrip(' \t"').startswith("#")
    ]
    header, rows, delimiter = _find_table(lines, source)
    columns, labelled = _label(header, rows)
    cells = _place(columns, labelled, source)
    _refuse_ambiguous_commas(list(cells.values()), delimiter, source)
    return completed(((pair, float(x.replace(",", "."))) for pair, x in cells.items()), source)


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return [cell.strip('"') for cell in line.split()]
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return [line]
    return [cell.strip() for cell in cells]


def _is_label(cell: str) -> bool:
    return len(cell) == 1 and not cell.isdigit()


def _find_table(lines: list[tuple[str, str]], source: str) -> tuple[Row, list[Row], str]:
    """The first line of letters that has numbers under it, and its rows. A title is passed over."""
    for at, ((where, line), (_, below)) in enumerate(pairwise(lines)):
        for delimiter in ";\t, ":
            labels = [cell for cell in _split(line, delimiter) if cell]
            labels = labels if all(map(_is_label, labels)) else labels[1:]  # a named corner
            if len(labels) < 2 or not all(map(_is_label, labels)):
                continue
            if any(map(NUMBER.fullmatch, _split(below, delimiter))):
                rows = [Row(where, _split(line, delimiter)) for where, line in lines[at:]]
                header, *rows = _without_blank_columns(_without_notes(rows, len(labels)))
                return header, rows, delimiter
    raise ValueError(
        f"{source} is not a scoring matrix. It needs a line of single letters, such as "
        "'A C G T', then rows that hold a letter and its scores, with no other columns."
    )


def _without_notes(rows: list[Row], size: int) -> list[Row]:
    """The table, less any lines of words that follow its last row."""
    for at, row in enumerate(rows[size:], size):
        first = next(filter(None, row.cells), "")
        if at > 1 and not _is_label(first) and not NUMBER.fullmatch(first):
            warn(f"{row.where}: the table ends here. {quote(first)} and the rest is left out.")
            return rows[:at]
    return rows


def _without_blank_columns(rows: list[Row]) -> list[Row]:
    used = {k for row in rows for k, cell in enumerate(row.cells) if cell}
    return [Row(where, [x for k, x in enumerate(cells) if k in used]) for where, cells in rows]


def _label(header: Row, rows: list[Row]) -> tuple[list[str], dict[str, Row]]:
    """The columns' letters, and each letter's row of scores."""
    columns = [cell for cell in header.cells if cell]
    if any(_is_label(row.cells[0]) for row in rows if row.cells):
        labels = ["".join(row.cells[:1]) for row in rows]
        rows = [Row(where, cells[1:]) for where, cells in rows]
        widest = max(sum(map(bool, row.cells)) for row in rows)
        if not _is_label(columns[0]) or len(columns) - 1 == len(rows) == widest:
            columns = columns[1:]  # the corner
    else:
        labels = columns = list(filter(_is_label, columns))
        if len(rows) != len(columns):
            raise ValueError(
                f"{header.where} has {len(columns)} letters, but {len(rows)} rows follow, and "
                "they do not start with a letter. Give each letter one row."
            )
    if len(set(map(_upper, columns))) == len(set(columns)):  # unless case tells letters apart
        columns, labels = list(map(_upper, columns)), list(map(_upper, labels))
    if twice := [a for a, count in Counter(columns).items() if count > 1]:
        raise ValueError(f"{header.where} has {twice[0]!r} twice. Give each letter one column.")
    labelled: dict[str, Row] = {}
    for label, row in zip(labels, rows):
        if label in labelled or label not in columns:
            why = "already has a row" if label in labelled else "is not a letter of the header"
            raise ValueError(f"{row.where}: {quote(label)} {why}. Give each letter one row.")
        labelled[label] = row
    if missing := [a for a in columns if a not in labelled]:
        raise ValueError(f"{header.where} has {missing[0]!r}, but there is no row for it.")
    return columns, labelled


def _upper(label: str) -> str:
    return label.upper() if len(label.upper()) == 1 else label


def _place(columns: list[str], rows: dict[str, Row], source: str) -> dict[tuple[str, str], str]:
    """Each score's text, by its pair of letters. They must fill the square or one triangle."""
    size = len(columns)
    # Spaces cannot mark an empty cell, so an upper triangle shows only by its rows' lengths.
    upper = all(len(rows[a].cells) == size - k for k, a in enumerate(columns))
    placed = {}
    for k, a in enumerate(columns):
        where, cells = rows[a]
        for b, cell in zip_longest(columns[k * upper :], cells, fillvalue=""):
            if cell and not NUMBER.fullmatch(cell):
                raise ValueError(f"{where}: {quote(cell)} is not a number.")
            if cell and not b:
                raise ValueError(f"{where} has more scores than the header has letters ({size}).")
            if cell:
                placed[a, b] = cell
    if any(a != b and (b, a) in placed for a, b in placed):
        for a in columns:
            if any((a, b) not in placed and (a, b) != ("-", "-") for b in columns):
                raise ValueError(
                    f"{rows[a].where} has too few scores for {size} letters. "
                    "Fill the whole square, or just one triangle."
                )
    return placed


def _refuse_ambiguous_commas(cells: list[str], delimiter: str, source: str) -> None:
    """A comma in a number is a decimal comma, unless it may as well mark thousands."""
    commas = [cell for cell in cells if "," in cell]
    if commas and (
        any("." in cell for cell in cells)
        or (delimiter != ";" and all(map(THOUSANDS.fullmatch, commas)))
    ):
        raise ValueError(
            f"{source} has {quote(commas[0])}, in which the comma may mark decimals or thousands. "
            "Write every score with a decimal point and no commas."
        )
