"""Which columns of a roster make up the students' names."""

from __future__ import annotations

import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

from dpkit.bio.text import tidy
from dpkit.course.classroom.roster import GROUP_HEADING, STATUS_HEADING
from dpkit.course.classroom.spreadsheet import Spreadsheet, TextTable, cell, cells
from dpkit.messages import quote, quote_some, warn

# Headings, without their accents, spaces or punctuation.
WHOSE = "(students?|users?|legal|preferred)?"
FIRST_NAME = re.compile(
    f"{WHOSE}((first|given|fore|f)names?|first(middle)?"
    "|vorname|prenom|(primer)?nombres?|nome|voornaam|roepnaam)"
)
MIDDLE_NAME = re.compile(
    f"{WHOSE}((middle|second)(names?|initials?)|middle|patronymic"
    "|zweitervorname|segundonombre|(tussen|voor)voegsels?)"
)
LAST_NAME = re.compile(
    f"{WHOSE}((last|family|sur|firstsur|l)names?|last|nachname|familienname|nomdefamille"
    "|(primer)?apellido(s|paterno|1)?|cognome|sobrenome|achternaam)"
)
SECOND_LAST_NAME = re.compile("second(sur|last)name|segundoapellido|apellido(materno|2)")
FULL_NAME = re.compile(
    "(students?|participant|learner)?(full|display|sortable)?names?"
    "|nom(complet)?|nombre(completo|yapellidos)|nomecompleto|naam|vollstandigername"
    "|lastnamefirstname|firstnamelastname|firstnamesurname"
)
STUDENT = re.compile("students?|learner|pupil|etudiant|estudiante|alumno")  # a heading, or a role

# Other cells.
NAME = re.compile(r"(?![A-F][-+−]?$)[^\W\d_][^\d@_/:]*")  # but not a letter grade
NUMBER_OR_ADDRESS = re.compile(r"[\d@]")

HEADINGS_WITHIN = 20  # rows from the top


class NameColumns(NamedTuple):
    """A table, its first row of students, and the columns that make up a name."""

    table: TextTable
    start: int
    columns: list[int]

    @property
    def headings(self) -> list[str]:
        return self.table[self.start - 1] if self.start else []

    def others_with_names(self) -> list[int]:
        """The columns that were not taken, though their cells look like names too."""
        rows = self.table[self.start :]
        return [k for k in _name_like_columns(self.headings, rows) if k not in self.columns]


def find_name_columns(file: Spreadsheet, wanted: list[str] | None, path: Path) -> NameColumns:
    """Where the names are. `wanted` are the teacher's choice, by heading or by number from 1."""
    tables = [[cells(row) for row in table] for table in file.tables.values()]
    # The right delimiter gives the most cells that nearly every row has.
    tables.sort(key=_median_width, reverse=True)
    if not tables or not any(any(row) for row in tables[0]):
        raise ValueError(f"{path} holds no names.")
    if wanted:
        return _columns_as_told(tables[0], wanted, path)
    for table in tables:
        if found := _columns_by_heading(table):
            return found
    return _as_a_plain_list(tables[0], file.text) or _columns_by_content(tables[0], path)


def simplified(heading: str) -> str:
    """The heading in lower case, without accents, spaces, punctuation or words in brackets."""
    heading = re.sub(r"\(.*?\)|\[.*?\]", "", heading)
    return re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKD", heading).casefold())


def how_to_choose(row: list[str]) -> str:
    """A sentence that lists the columns for --column."""
    listed = ", ".join(f"{k} ({quote(text)})" for k, text in enumerate(row[:12], start=1))
    return f"Give --column a heading or a number: {listed}."


def _median_width(table: TextTable) -> int:
    widths = sorted(len(row) for row in table if any(row))
    return widths[len(widths) // 2] if widths else 0


def _full_rows(table: TextTable) -> list[int]:
    """The indices of the rows that fill enough cells to be headings or a student, not a title."""
    too_few = min(_median_width(table), 4) / 2
    return [at for at, row in enumerate(table) if len([text for text in row if text]) > too_few]


def _columns_by_heading(table: TextTable) -> NameColumns | None:
    """The columns whose headings say that they hold names, if there are any."""
    full_rows = _full_rows(table)
    for at in full_rows[:HEADINGS_WITHIN]:
        row, below = table[at], table[at + 1 :]
        full = _columns_headed(FULL_NAME, row)
        if at == full_rows[0] or len(row) == 1:
            full += [k for k in _columns_headed(STUDENT, row) if not _is_a_role(row, below, k)]
        # One of these may hold the students' numbers, so those that hold names go first.
        full.sort(key=lambda k: _holds_names(below, k), reverse=True)
        if columns := _parts_of_a_name(row, below, full[:1]):
            return NameColumns(table, at + 1, columns)
    return None


def _parts_of_a_name(headings: list[str], below: TextTable, full: list[int]) -> list[int]:
    """The columns to join, in order. `full` has the column that is headed Name, if there is one."""
    first, middle, last, second_last = (
        _columns_headed(part, headings)[:1]
        for part in (FIRST_NAME, MIDDLE_NAME, LAST_NAME, SECOND_LAST_NAME)
    )
    if first and last:
        return first + middle + last + second_last
    if full and all(_is_within(below, part, full[0]) for part in first + last):
        return full
    # Name means the surname beside Vorname, and the first name beside Surname.
    return (first or full) + middle + (full if first else last) + second_last


def _is_within(rows: TextTable, part: int, whole: int) -> bool:
    """Whether, in most rows, one column's words are among those of another."""

    def words(row: list[str], column: int) -> set[str]:
        return set(cell(row, column).casefold().replace(",", " ").split())

    filled = [row for row in rows if cell(row, part)]
    return sum(words(row, part) < words(row, whole) for row in filled) >= len(filled) / 2


def _columns_headed(pattern: re.Pattern[str], headings: list[str]) -> list[int]:
    return [k for k, heading in enumerate(headings) if pattern.fullmatch(simplified(heading))]


def _is_a_role(row: list[str], below: TextTable, column: int) -> bool:
    """Whether the word Student there is a student's own entry, and no heading."""
    repeated = any(cell(other, column) == row[column] for other in below)
    return repeated or any(text.isdecimal() or "@" in text for text in row[:column])


def _holds_names(rows: TextTable, column: int) -> bool:
    """Whether most of the column's cells could be names, and are not one word over and over."""
    values = [cell(row, column) for row in rows if cell(row, column)]
    names = [value for value in values if NAME.fullmatch(value)]
    return len(names) > len(values) / 2 and len(set(names)) > len(names) / 2


def _name_like_columns(headings: list[str], rows: TextTable) -> list[int]:
    ruled_out = _columns_headed(STATUS_HEADING, headings) + _columns_headed(GROUP_HEADING, headings)
    return [k for k in range(_median_width(rows)) if k not in ruled_out and _holds_names(rows, k)]


def _as_a_plain_list(table: TextTable, text: str) -> NameColumns | None:
    """The file as one column, if each line is a name, perhaps written as Surname, Forename."""
    filled = [row for row in table if any(row)]
    if all(len(row) == 1 for row in filled):
        return NameColumns(table, 0, [0])
    lines = [line.strip() for line in tidy(text).split("\n")]
    has_only_commas = not any(re.search(r'[\t;"]', line) for line in lines)
    after_commas = [part for row in filled for part in row[1:]]
    if has_only_commas and _median_width(filled) <= 2 and all(map(NAME.fullmatch, after_commas)):
        return NameColumns([[line] for line in lines], 0, [0])
    return None


def _columns_by_content(table: TextTable, path: Path) -> NameColumns:
    """The first column that looks like names, and the next too if it seems to have the surnames."""
    full_rows = _full_rows(table) or [0]
    start = full_rows[0]
    rows = [table[at] for at in full_rows]
    top = rows[0]
    headings = []
    if _are_headings(top, below=rows[1:]):
        start += 1
        headings = rows.pop(0)
    candidates = _name_like_columns(headings, rows)
    if not candidates:
        raise ValueError(f"No column of {path} looks like names. {how_to_choose(top)}")
    first = candidates[0]
    columns = [first]
    if first + 1 in candidates and " " not in cell(rows[0], first):
        columns.append(first + 1)
    numbers = " ".join(str(k + 1) for k in columns)
    warn(f"{path} has no heading for the names, so --column {numbers} was assumed.")
    return NameColumns(table, start, columns)


def _are_headings(top: list[str], below: TextTable) -> bool:
    """Whether the top row has a word above some column of numbers or addresses."""
    if not below:
        return False
    for k, text in enumerate(top):
        is_a_word = NAME.match(text) and not NUMBER_OR_ADDRESS.search(text)
        if is_a_word and all(NUMBER_OR_ADDRESS.search(cell(row, k)) for row in below):
            return True
    return False


def _columns_as_told(table: TextTable, wanted: list[str], path: Path) -> NameColumns:
    """The columns that --column names, by their headings or else by their numbers."""
    for at, row in enumerate(table[:HEADINGS_WITHIN]):
        headings = [heading.casefold() for heading in row]
        if all(name.casefold() in headings for name in wanted):
            return NameColumns(table, at + 1, [headings.index(name.casefold()) for name in wanted])
    width = _median_width(table)
    top = next(row for row in table if len(row) >= width and any(row))
    if not all(name.isdecimal() and 0 < int(name) <= len(top) for name in wanted):
        raise ValueError(f"{path} has no column {quote_some(wanted)}. {how_to_choose(top)}")
    headed = _columns_by_heading(table)
    start = headed.start if headed else 0
    return NameColumns(table, start, [int(name) - 1 for name in wanted])
