"""The students' names, and nothing else, from a roster or a plain list."""

from __future__ import annotations

import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

from dpkit.bio.text import read_text
from dpkit.course.classroom.roster import NOT_STUDENTS
from dpkit.course.classroom.spreadsheet import (
    LEGACY_ENCODING,
    TextTable,
    cell,
    cells,
    read_spreadsheet,
)
from dpkit.messages import quote, quote_some, warn

# Headings, without their accents, spaces or punctuation.
WHOSE = "(?:students?|users?|legal|preferred)?"
FIRST_NAME = re.compile(
    rf"{WHOSE}(?:(?:first|given|fore|f)names?|first(?:middle)?|vorname|prenom|nombres?|nome|voornaam)"
)
LAST_NAME = re.compile(
    rf"{WHOSE}(?:(?:last|family|sur|l)names?|last|nachname|familienname|nomdefamille|apellidos?"
    "|cognome|sobrenome|achternaam)"
)
FULL_NAME = re.compile(
    "(?:students?|participant|learner)?(?:full|display|sortable)?names?"
    "|nom(?:complet)?|nombre(?:completo|yapellidos)|nomecompleto|naam|vollstandigername"
    "|lastnamefirstname|firstnamelastname|firstnamesurname"
)
STUDENT = re.compile("students?|learner|pupil|etudiant|estudiante|alumno")  # a heading, or a role

# Other cells.
SUMMARY_LABEL = re.compile(r"(?i)(date|points|(class |overall )?(averages?|mean|median)|totals?):?")
STAFF = re.compile("(?i)instructor|(editing)?teacher|ta|teaching assistant|observer|designer")
NAME = re.compile(r"(?![A-F][-+−]?$)[^\W\d_][^\d@_/:]*")  # but not a letter grade
NUMBER_OR_ADDRESS = re.compile(r"[\d@]")
PRIVATE = re.compile(r"@|\d{3}|\d[.,]\d")  # an address, an id or a mark

HEADINGS_WITHIN = 20  # rows from the top


class NameColumns(NamedTuple):
    """A table, its first row of students, and the columns that make up a name."""

    table: TextTable
    start: int
    columns: list[int]


def read_names(path: Path, wanted: list[str] | None = None) -> list[str]:
    """The names in a file. `wanted` are the columns to use, by heading or by number from 1."""
    spreadsheet = read_spreadsheet(path)
    tables = [[cells(row) for row in table] for table in spreadsheet.tables.values()]
    # The right delimiter gives the most cells that nearly every row has.
    tables.sort(key=_median_width, reverse=True)
    if not tables or not any(any(row) for row in tables[0]):
        raise ValueError(f"{path} holds no names.")
    names = _names_in(_find_columns(tables, wanted, path), path)

    not_ascii = [name for name in names if not name.isascii()]
    if spreadsheet.encoding == LEGACY_ENCODING and not_ascii:
        warn(
            f"{path} is not in UTF-8, so it was read as Western European. If {quote(not_ascii[0])} "
            "is not right, save it again as 'CSV UTF-8', or as text with the encoding UTF-8."
        )
    private = [name for name in names if PRIVATE.search(name)]
    if private:
        warn(f"{quote_some(private)} may be more than names, and will be printed as they are.")
    return names


def _find_columns(tables: list[TextTable], wanted: list[str] | None, path: Path) -> NameColumns:
    """Where the names are. There is a table for each delimiter, and the likeliest comes first."""
    if wanted:
        return _columns_as_told(tables[0], wanted, path)
    for table in tables:
        if found := _columns_by_heading(table):
            return found
    return _columns_by_content(tables[0], path)


def _median_width(table: TextTable) -> int:
    widths = sorted(len(row) for row in table if any(row))
    return widths[len(widths) // 2] if widths else 0


def _simplified(heading: str) -> str:
    """The heading in lower case, without accents, spaces, punctuation or words in brackets."""
    heading = re.sub(r"\(.*?\)|\[.*?\]", "", heading)
    return re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKD", heading).casefold())


def _full_rows(table: TextTable) -> list[int]:
    """The indices of the rows that fill enough cells to be headings or a student, not a title."""
    too_few = min(_median_width(table), 4) / 2
    return [at for at, row in enumerate(table) if len([text for text in row if text]) > too_few]


def _columns_by_heading(table: TextTable) -> NameColumns | None:
    """The columns whose headings say that they hold names, if there are any."""
    full_rows = _full_rows(table)
    for at in full_rows[:HEADINGS_WITHIN]:
        row, below = table[at], table[at + 1 :]
        first = _columns_headed(FIRST_NAME, row)
        last = _columns_headed(LAST_NAME, row)
        full = _columns_headed(FULL_NAME, row)
        if at == full_rows[0] or len(row) == 1:
            full += [k for k in _columns_headed(STUDENT, row) if not _is_a_role(row, below, k)]
        # One of these may hold the students' numbers, so those that hold names go first.
        full.sort(key=lambda k: _holds_names(below, k), reverse=True)
        if first:
            # In German and French, Name and Nom beside a first name mean the surname.
            surnames = last + full
            return NameColumns(table, at + 1, first[:1] + surnames[:1])
        if full or last:
            return NameColumns(table, at + 1, (full + last)[:1])
    return None


def _columns_headed(pattern: re.Pattern[str], headings: list[str]) -> list[int]:
    return [k for k, heading in enumerate(headings) if pattern.fullmatch(_simplified(heading))]


def _is_a_role(row: list[str], below: TextTable, column: int) -> bool:
    """Whether the word Student there is a student's own entry, and no heading."""
    repeated = any(cell(other, column) == row[column] for other in below)
    return repeated or any(text.isdecimal() or "@" in text for text in row[:column])


def _holds_names(rows: TextTable, column: int) -> bool:
    """Whether most of the column's cells could be names, and are not one word over and over."""
    values = [cell(row, column) for row in rows if cell(row, column)]
    names = [value for value in values if NAME.fullmatch(value)]
    return len(names) > len(values) / 2 and len(set(names)) > len(names) / 2


def _columns_by_content(table: TextTable, path: Path) -> NameColumns:
    """The first column that looks like names, and the next too if it seems to have the surnames."""
    filled = [row for row in table if any(row)]
    if all(len(row) == 1 for row in filled):
        return NameColumns(table, 0, [0])
    lines = [line.strip() for line in read_text(path, path.stat().st_size).split("\n")]
    has_only_commas = not any(re.search(r'[\t;"]', line) for line in lines)
    if has_only_commas and _is_a_plain_list(filled):
        return NameColumns([[line] for line in lines], 0, [0])

    full_rows = _full_rows(table) or [0]
    start = full_rows[0]
    rows = [table[at] for at in full_rows]
    top = rows[0]
    if _are_headings(top, below=rows[1:]):
        start += 1
        rows = rows[1:]
    candidates = [k for k in range(len(top)) if _holds_names(rows, k)]
    if not candidates:
        raise ValueError(f"No column of {path} looks like names. {_how_to_choose(top)}")
    first = candidates[0]
    columns = [first]
    if first + 1 in candidates and " " not in cell(rows[0], first):
        columns.append(first + 1)
    numbers = " ".join(str(k + 1) for k in columns)
    warn(f"{path} has no heading for the names, so --column {numbers} was assumed.")
    return NameColumns(table, start, columns)


def _is_a_plain_list(rows: TextTable) -> bool:
    """Whether its commas are those of names written as Surname, Forename."""
    after_commas = [part for row in rows for part in row[1:]]
    return _median_width(rows) <= 2 and all(NAME.fullmatch(part) for part in after_commas)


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
        raise ValueError(f"{path} has no column {quote_some(wanted)}. {_how_to_choose(top)}")
    headed = _columns_by_heading(table)
    start = headed.start if headed else 0
    return NameColumns(table, start, [int(name) - 1 for name in wanted])


def _how_to_choose(row: list[str]) -> str:
    """A sentence that lists the columns for --column."""
    listed = ", ".join(f"{k} ({quote(text)})" for k, text in enumerate(row[:12], start=1))
    return f"Give --column a heading or a number: {listed}."


def _names_in(found: NameColumns, path: Path) -> list[str]:
    """The name in each student's row, which is empty if its cells are."""
    table, start, columns = found
    headings = table[start - 1] if start else []
    some_have_addresses = any(_has_an_address(row) for row in table[start:])
    names: dict[int, str] = {}  # by the number of the row
    for number, row in enumerate(table[start:], start + 1):
        if not any(row):
            continue
        parts = [" ".join(cell(row, k).split()) for k in columns]
        # Between the headings and the first student, platforms put rows of dates and points.
        may_be_such_a_row = not names and not all(parts) and not _has_an_address(row)
        is_unlabelled = not any(parts) and not row[0]
        if may_be_such_a_row and (some_have_addresses or is_unlabelled):
            continue
        name = _joined(parts)
        if _is_a_student(row, name, headings):
            names[number] = name
    if not any(names.values()):
        raise ValueError(f"{path} holds no names. {_how_to_choose(headings or table[0])}")
    nameless = [str(number) for number, name in names.items() if not name]
    if nameless:
        warn(f"These rows of {path} have no name to put on their sheets: {quote_some(nameless)}.")
    return list(names.values())


def _has_an_address(row: list[str]) -> bool:
    return any("@" in text for text in row)


def _joined(parts: list[str]) -> str:
    """The parts as one name. If a later part has the first in it already, it is the whole name."""
    first_words = set(parts[0].split())
    whole = [part for part in parts[1:] if first_words < set(part.replace(",", " ").split())]
    name = " ".join(whole or parts).strip()
    return name.encode(errors="replace").decode()  # the file may have had undecodable bytes


def _is_a_student(row: list[str], name: str, headings: list[str]) -> bool:
    if row == headings:
        return False
    if not any(char.isalnum() for char in "".join(row)):  # a rule, or the fence of a pasted table
        return False
    label = name.strip("0123456789., ") or row[0]
    if NOT_STUDENTS.fullmatch(label) or SUMMARY_LABEL.fullmatch(label):
        return False
    for text, heading in zip(row, headings):
        if _simplified(heading) in ("role", "roles") and STAFF.fullmatch(text):
            return False
    return True
