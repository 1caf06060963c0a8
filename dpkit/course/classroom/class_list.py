"""The students' names, and nothing else, from a roster or a plain list."""

from __future__ import annotations

import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

from dpkit.bio.text import read_text
from dpkit.course.classroom.roster import NOT_STUDENTS
from dpkit.course.classroom.spreadsheet import LEGACY, Table, cell, cells, read_spreadsheet
from dpkit.messages import quote, quote_some, warn

# Headings, without their accents, spaces or punctuation.
STUDENT = "(?:students?|users?|legal|preferred)?"
FIRST = re.compile(
    rf"{STUDENT}(?:(?:first|given|fore|f)names?|first(?:middle)?|vorname|prenom|nombres?|nome|voornaam)"
)
LAST = re.compile(
    rf"{STUDENT}(?:(?:last|family|sur|l)names?|last|nachname|familienname|nomdefamille|apellidos?"
    "|cognome|sobrenome|achternaam)"
)
WHOLE = re.compile(
    "(?:students?|participant|learner)?(?:full|display|sortable)?names?"
    "|nom(?:complet)?|nombre(?:completo|yapellidos)|nomecompleto|naam|vollstandigername"
    "|lastnamefirstname|firstnamelastname|firstnamesurname"
)
PERSON = re.compile("students?|learner|pupil|etudiant|estudiante|alumno")  # a heading, or a role
SUMMARY = re.compile(r"(?i)(date|points|(class |overall )?(averages?|mean|median)|totals?):?")
STAFF = re.compile("(?i)instructor|(editing)?teacher|ta|teaching assistant|observer|designer")
NAME = re.compile(r"(?![A-F][-+−]?$)[^\W\d_][^\d@_/:]*")  # but not a letter grade
PRIVATE = re.compile(r"@|\d{3}|\d[.,]\d")
TOP = 20  # rows, among which the headings must be


class Layout(NamedTuple):
    """A table, its first row of students, and the columns that make up a name."""

    table: Table
    start: int
    columns: list[int]


def read_names(path: Path, wanted: list[str] | None = None) -> list[str]:
    """`wanted` are the columns to use, by their headings or their numbers from 1."""
    sheet = read_spreadsheet(path)
    tables = [[cells(row) for row in table] for table in sheet.readings.values()]
    # The right delimiter gives the most cells that nearly every row has.
    tables.sort(key=_width, reverse=True)
    if not tables or not any(map(any, tables[0])):
        raise ValueError(f"{path} holds no names.")
    if wanted:
        layout = _as_told(tables[0], wanted, path)
    else:
        layout = next(filter(None, map(_by_headings, tables)), None) or _by_shape(tables[0], path)
    names = _students(layout, path)
    if sheet.encoding == LEGACY and (odd := [name for name in names if not name.isascii()]):
        warn(
            f"{path} is not in UTF-8, so it was read as Western European. If {quote(odd[0])} is "
            "not right, save it again as 'CSV UTF-8', or as text with the encoding UTF-8."
        )
    if private := [name for name in names if PRIVATE.search(name)]:
        warn(f"{quote_some(private)} may be more than names, and will be printed as they are.")
    return names


def _width(table: Table) -> int:
    widths = sorted(len(row) for row in table if any(row))
    return widths[len(widths) // 2] if widths else 0


def _plain(heading: str) -> str:
    heading = re.sub(r"\(.*?\)|\[.*?\]", "", heading)
    return re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKD", heading).casefold())


def _full_rows(table: Table) -> list[int]:
    """A title fills fewer cells than the headings do, or the students."""
    width = _width(table)
    return [at for at, row in enumerate(table) if 2 * sum(map(bool, row)) > min(width, 4)]


def _by_headings(table: Table) -> Layout | None:
    full = _full_rows(table)
    for at in full[:TOP]:
        row, below = table[at], table[at + 1 :]
        first, last, whole, person = (
            [k for k, heading in enumerate(row) if kind.fullmatch(_plain(heading))]
            for kind in (FIRST, LAST, WHOLE, PERSON)
        )
        if at == full[0] or len(row) == 1:
            whole += [k for k in person if not _is_a_role(row, below, k)]
        whole.sort(key=lambda k: not _holds_names(below, k))  # one may hold their numbers
        # In German and French, Name and Nom beside a first name mean the surname.
        if columns := first[:1] + (last or whole)[:1] if first else (whole or last)[:1]:
            return Layout(table, at + 1, columns)
    return None


def _is_a_role(row: list[str], below: Table, column: int) -> bool:
    """Whether the word Student there is a student's own entry, and no heading."""
    repeated = any(cell(other, column) == row[column] for other in below)
    return repeated or any(text.isdecimal() or "@" in text for text in row[:column])


def _holds_names(rows: Table, column: int) -> bool:
    """Whether most of its cells could be names, and are not one word over and over."""
    values = [value for row in rows if (value := cell(row, column))]
    names = [value for value in values if NAME.fullmatch(value)]
    return 2 * len(names) > len(values) and 2 * len({*names}) > len(names)


def _by_shape(table: Table, path: Path) -> Layout:
    """With no heading that says so, the names are the first cells that look like names."""
    filled = [row for row in table if any(row)]
    if all(len(row) == 1 for row in filled):
        return Layout(table, 0, [0])
    lines = [[line.strip()] for line in read_text(path, path.stat().st_size).split("\n")]
    if all(re.fullmatch(r'[^\t;"]*', line) for [line] in lines) and _is_a_plain_list(filled):
        return Layout(lines, 0, [0])
    full = _full_rows(table) or [0]
    top, *body = (table[at] for at in full)
    # A row of headings has words above the columns of numbers or addresses.
    is_heading = bool(body) and any(
        NAME.match(heading) and not re.search(r"[\d@]", heading)
        for k, heading in enumerate(top)
        if all(re.search(r"[\d@]", cell(row, k)) for row in body)
    )
    rows = body if is_heading else [top, *body]
    columns = [k for k in range(len(top)) if _holds_names(rows, k)]
    if not columns:
        raise ValueError(f"No column of {path} looks like names. {_choices(top)}")
    is_split = columns[0] + 1 in columns and not any(" " in cell(r, columns[0]) for r in rows[:1])
    columns = columns[: 1 + is_split]
    numbers = " ".join(str(k + 1) for k in columns)
    warn(f"{path} has no heading for the names, so --column {numbers} was assumed.")
    return Layout(table, full[0] + is_heading, columns)


def _is_a_plain_list(rows: Table) -> bool:
    """Whether its commas are those of names written as Surname, Forename."""
    return _width(rows) <= 2 and all(NAME.fullmatch(part) for row in rows for part in row[1:])


def _as_told(table: Table, wanted: list[str], path: Path) -> Layout:
    for at, row in enumerate(table[:TOP]):
        folded = [heading.casefold() for heading in row]
        if all(name.casefold() in folded for name in wanted):
            return Layout(table, at + 1, [folded.index(name.casefold()) for name in wanted])
    top = next(row for row in table if len(row) >= _width(table) and any(row))
    if not all(name.isdecimal() and 0 < int(name) <= len(top) for name in wanted):
        raise ValueError(f"{path} has no column {quote_some(wanted)}. {_choices(top)}")
    headed = _by_headings(table)
    return Layout(table, headed.start if headed else 0, [int(name) - 1 for name in wanted])


def _choices(row: list[str]) -> str:
    listed = ", ".join(f"{k} ({quote(text)})" for k, text in enumerate(row[:12], start=1))
    return f"Give --column a heading or a number: {listed}."


def _students(layout: Layout, path: Path) -> list[str]:
    rows = {at + 1: row for at, row in enumerate(layout.table) if at >= layout.start and any(row)}
    headings = layout.table[layout.start - 1] if layout.start else []
    have_addresses = any(map(_has_an_address, rows.values()))
    names: dict[int, str] = {}
    for number, row in rows.items():
        parts = [" ".join(cell(row, k).split()) for k in layout.columns]
        # Under their headings, platforms put rows of dates and points.
        is_a_note = not (names or all(parts) or _has_an_address(row))
        if is_a_note and (have_addresses or not (any(parts) or row[0])):
            continue
        if _is_a_student(row, name := _joined(parts), headings):
            names[number] = name
    if not any(names.values()):
        raise ValueError(f"{path} holds no names. {_choices(headings or layout.table[0])}")
    if nameless := [str(number) for number, name in names.items() if not name]:
        warn(f"These rows of {path} have no name to put on their sheets: {quote_some(nameless)}.")
    return [*names.values()]


def _has_an_address(row: list[str]) -> bool:
    return any("@" in text for text in row)


def _joined(parts: list[str]) -> str:
    """The parts as one name, unless the second has the first in it already."""
    first, *rest = parts
    whole = [part for part in rest if {*first.split()} < {*part.replace(",", " ").split()}]
    return " ".join(whole or parts).strip().encode(errors="replace").decode()


def _is_a_student(row: list[str], name: str, headings: list[str]) -> bool:
    label = name.strip("0123456789., ") or row[0]
    roles = (text for text, heading in zip(row, headings) if _plain(heading) in ("role", "roles"))
    return not (
        row == headings
        or not any(map(str.isalnum, "".join(row)))  # a rule, or the fence of a pasted table
        or NOT_STUDENTS.fullmatch(label)
        or SUMMARY.fullmatch(label)
        or any(map(STAFF.fullmatch, roles))
    )
