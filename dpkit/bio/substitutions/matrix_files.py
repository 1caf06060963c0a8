"""Read a scoring matrix from NCBI's or EMBOSS's text, or from a spreadsheet's CSV."""

from __future__ import annotations

import csv
import os
import re
from collections import Counter
from itertools import pairwise, zip_longest
from typing import NamedTuple

from dpkit import limits
from dpkit.bio.substitutions.scores import Scores, completed
from dpkit.bio.text import read_text
from dpkit.messages import quote, warn

DASHES_TO_MINUS = str.maketrans("−‐‑‒–—－", "-------")
DELIMITERS = (";", "\t", ",", " ")  # in the order in which they are tried
TRAILING_COMMENT = re.compile(r"(^|[\s,;])#(\s.*|$)")
SCORE = re.compile(r"(?ai)[+-]?(?:(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:e[+-]?[0-9]+)?|inf|nan)")
MAY_BE_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")


class MatrixRow(NamedTuple):
    where: str  # the file and the line, for messages
    cells: list[str]


def read_matrix(path: str | os.PathLike[str]) -> Scores:
    """The scores in a file, by the labels of their row and column."""
    source = os.fspath(path)
    text = read_text(path, limits.MATRIX_FILE_BYTES).translate(DASHES_TO_MINUS)
    header, rows, delimiter = _find_table(_without_comments(text, source), source)
    letters, row_of = _rows_by_letter(header, rows)
    written = _scores_as_written(letters, row_of)
    _refuse_incomplete_square(written, letters, row_of)
    _refuse_ambiguous_commas(list(written.values()), delimiter, source)
    entries = [(pair, float(cell.replace(",", "."))) for pair, cell in written.items()]
    return completed(entries, source)


def _without_comments(text: str, source: str) -> list[tuple[str, str]]:
    """Each line that is neither blank nor a comment, after the words that say where it is."""
    lines = []
    for number, line in enumerate(text.split("\n"), 1):
        is_blank = not line.strip(' \t,;"')
        is_a_comment = line.lstrip(' \t"').startswith("#")
        if not is_blank and not is_a_comment:
            lines.append((f"{source}, line {number}", TRAILING_COMMENT.sub("", line)))
    return lines


def _split(line: str, delimiter: str) -> list[str]:
    """The line's cells, without their quotes."""
    if delimiter == " ":
        return [cell.strip('"') for cell in line.split()]
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return [line]
    return [cell.strip() for cell in cells]


def _filled(cells: list[str]) -> list[str]:
    """The cells that are not empty."""
    return [cell for cell in cells if cell]


def _is_label(cell: str) -> bool:
    return len(cell) == 1 and not cell.isdigit()


def _find_table(
    lines: list[tuple[str, str]], source: str
) -> tuple[MatrixRow, list[MatrixRow], str]:
    """The header, the rows under it, and their delimiter.

    The header is the first line of letters that has numbers under it, so a title is passed over.
    """
    for at, ((_, line), (_, below)) in enumerate(pairwise(lines)):
        for delimiter in DELIMITERS:
            size = _count_labels(_split(line, delimiter))
            if size >= 2 and any(SCORE.fullmatch(cell) for cell in _split(below, delimiter)):
                table = [MatrixRow(where, _split(text, delimiter)) for where, text in lines[at:]]
                header, *rows = _without_blank_columns(_without_notes(table, size))
                return header, rows, delimiter
    raise ValueError(
        f"{source} is not a scoring matrix. It needs a line of single letters, such as "
        "'A C G T', then rows that hold a letter and its scores, with no other columns."
    )


def _count_labels(cells: list[str]) -> int:
    """How many letters a header has, or 0 if the cells are no header. Its corner may be a word.

    >>> _count_labels(["", "A", "C"]), _count_labels(["from", "A", "C"]), _count_labels(["A", "12"])
    (2, 2, 0)
    """
    labels = _filled(cells)
    if labels and not _is_label(labels[0]):
        labels = labels[1:]
    return len(labels) if all(_is_label(cell) for cell in labels) else 0


def _without_notes(table: list[MatrixRow], size: int) -> list[MatrixRow]:
    """The table of so many letters, less any lines of words that follow its last row."""
    for at, row in enumerate(table[size:], size):
        filled = _filled(row.cells)
        first = filled[0] if filled else ""
        if not _is_label(first) and not SCORE.fullmatch(first):
            warn(f"{row.where}: the table ends here. {quote(first)} and the rest is left out.")
            return table[:at]
    return table


def _without_blank_columns(table: list[MatrixRow]) -> list[MatrixRow]:
    used: set[int] = set()
    for row in table:
        used.update(k for k, cell in enumerate(row.cells) if cell)
    narrowed = []
    for row in table:
        cells = [cell for k, cell in enumerate(row.cells) if k in used]
        narrowed.append(MatrixRow(row.where, cells))
    return narrowed


def _rows_by_letter(
    header: MatrixRow, rows: list[MatrixRow]
) -> tuple[list[str], dict[str, MatrixRow]]:
    """The columns' letters, and each letter's row of scores."""
    letters, row_labels, rows = _split_off_labels(header, rows)
    case_tells_letters_apart = len({_upper(a) for a in letters}) < len(set(letters))
    if not case_tells_letters_apart:
        letters = [_upper(a) for a in letters]
        row_labels = [_upper(label) for label in row_labels]
    for a, count in Counter(letters).items():
        if count > 1:
            raise ValueError(f"{header.where} has {a!r} twice. Give each letter one column.")

    row_of: dict[str, MatrixRow] = {}
    for label, row in zip(row_labels, rows):
        if label in row_of or label not in letters:
            why = "already has a row" if label in row_of else "is not a letter of the header"
            raise ValueError(f"{row.where}: {quote(label)} {why}. Give each letter one row.")
        row_of[label] = row
    for a in letters:
        if a not in row_of:
            raise ValueError(f"{header.where} has {a!r}, but there is no row for it.")
    return letters, row_of


def _split_off_labels(
    header: MatrixRow, rows: list[MatrixRow]
) -> tuple[list[str], list[str], list[MatrixRow]]:
    """The labels of the columns, the labels of the rows, and the rows with only their scores."""
    column_labels = _filled(header.cells)
    first_cells = [row.cells[0] if row.cells else "" for row in rows]
    if any(_is_label(cell) for cell in first_cells):
        rows = [MatrixRow(row.where, row.cells[1:]) for row in rows]
        most_scores = max(len(_filled(row.cells)) for row in rows)
        has_one_label_too_many = len(column_labels) - 1 == len(rows) == most_scores
        if not _is_label(column_labels[0]) or has_one_label_too_many:
            column_labels = column_labels[1:]  # the first is in the corner
        return column_labels, first_cells, rows

    # Rows without labels come in the order of the columns.
    letters = [label for label in column_labels if _is_label(label)]
    if len(rows) != len(letters):
        raise ValueError(
            f"{header.where} has {len(letters)} letters, but {len(rows)} rows follow, and "
            "they do not start with a letter. Give each letter one row."
        )
    return letters, letters, rows


def _upper(label: str) -> str:
    """The label in upper case, unless that takes more than one letter, as it does for ß."""
    return label.upper() if len(label.upper()) == 1 else label


def _scores_as_written(
    letters: list[str], row_of: dict[str, MatrixRow]
) -> dict[tuple[str, str], str]:
    """Each score's text, by its pair of letters."""
    size = len(letters)
    # Spaces cannot mark an empty cell, so an upper triangle shows only by its rows' lengths.
    is_upper_triangle = all(len(row_of[a].cells) == size - k for k, a in enumerate(letters))
    written = {}
    for k, a in enumerate(letters):
        where, cells = row_of[a]
        columns = letters[k:] if is_upper_triangle else letters
        for b, cell in zip_longest(columns, cells, fillvalue=""):
            if not cell:
                continue
            if not SCORE.fullmatch(cell):
                raise ValueError(f"{where}: {quote(cell)} is not a number.")
            if not b:
                raise ValueError(f"{where} has more scores than the header has letters ({size}).")
            written[a, b] = cell
    return written


def _refuse_incomplete_square(
    written: dict[tuple[str, str], str], letters: list[str], row_of: dict[str, MatrixRow]
) -> None:
    """Refuse scores that fill more than one triangle, but less than the square."""
    is_within_a_triangle = not any(a != b and (b, a) in written for a, b in written)
    if is_within_a_triangle:
        return
    for a in letters:
        for b in letters:
            if (a, b) not in written and (a, b) != ("-", "-"):
                raise ValueError(
                    f"{row_of[a].where} has too few scores for {len(letters)} letters. "
                    "Fill the whole square, or just one triangle."
                )


def _refuse_ambiguous_commas(cells: list[str], delimiter: str, source: str) -> None:
    """Refuse a comma that may as well mark thousands. Any other is taken for a decimal comma."""
    with_comma = [cell for cell in cells if "," in cell]
    if not with_comma:
        return
    some_have_a_point = any("." in cell for cell in cells)
    # A spreadsheet writes semicolons between cells where the comma is the decimal sign.
    may_be_thousands = delimiter != ";" and all(map(MAY_BE_THOUSANDS.fullmatch, with_comma))
    if some_have_a_point or may_be_thousands:
        raise ValueError(
            f"{source} has {quote(with_comma[0])}, in which the comma may mark decimals or "
            "thousands. Write every score with a decimal point and no commas."
        )
