"""Moodle's grading worksheet or Canvas's gradebook, read so that it can be written back alike."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from dpkit.course.classroom.spreadsheet import Spreadsheet, Table, cell, cells, read_spreadsheet
from dpkit.messages import quote

NUMBER = re.compile(r"\d+([.,]\d+)?")
PARTICIPANT = re.compile(r"[^\W\d][^\d,;\t]*?(\d+)")  # Participant 12, in any language
NOT_STUDENTS = re.compile("(?i:points possible)|Student, Test|Test Student")  # Canvas adds these
ASSIGNMENT = re.compile(r"(.*?) *\((\d+)\)")


@dataclass
class Roster:
    platform: str
    table: Table
    students: list[tuple[str, str, int]]  # each one's id and name, and their row in the table
    column: int  # of the grades
    title: str  # of that column
    maximum: str  # as it is written there
    file: Spreadsheet | None = None
    delimiter: str = ","

    def __post_init__(self) -> None:
        if self.maximum and not NUMBER.fullmatch(self.maximum):
            raise ValueError(
                f"The maximum for {quote(self.title)} is {quote(self.maximum)}, and not a plain "
                "number. Download the roster again, or name another --column."
            )

    def with_grades(self, shares: dict[int, tuple[int, int]]) -> bytes:
        """The same file, with marks out of so many scaled into the given rows."""
        table = [list(row) for row in self.table]
        for at, (marks, out_of) in shares.items():
            grade = marks * self.most / out_of if self.most and out_of else marks
            table[at] += [""] * (self.column + 1 - len(table[at]))
            table[at][self.column] = f"{grade:.2f}".replace(".", ".,"["," in self.maximum])
        assert self.file
        return self.file.rewritten(table, self.delimiter)

    @property
    def most(self) -> float:
        return float(self.maximum.replace(",", ".") or 0)

    def grade_in(self, row: int) -> str:
        return cell(self.table[row], self.column)


def read_roster(path: Path, column: str | None) -> Roster:
    file = read_spreadsheet(path)
    for delimiter, table in file.readings.items():
        if roster := _canvas(table, column) or _moodle(table, column):
            roster.file, roster.delimiter = file, delimiter
            return roster
    raise ValueError(
        f"{path} is neither a grading worksheet from Moodle, which starts with a column of "
        "'Participant 123', nor a gradebook from Canvas, which has the columns Student and ID."
    )


def _canvas(table: Table, wanted: str | None) -> Roster | None:
    rows = ({text.casefold() for text in cells(row)} for row in table)
    tops = [at for at, row in enumerate(rows) if "id" in row and {"student", "lastname"} & row]
    if not tops:
        return None
    top, header = tops[0], cells(table[tops[0]])
    folded = [name.casefold() for name in header]
    names = [at for at, name in enumerate(folded) if name in ("student", "lastname", "firstname")]
    assignments = [at for at, name in enumerate(header) if ASSIGNMENT.fullmatch(name)]
    column = _chosen(header, assignments, wanted)
    students, maximum = [], ""
    for at, row in enumerate(table[top + 1 :], start=top + 1):
        name = ", ".join(cell(row, part) for part in names)
        if "points possible" in name.casefold():
            maximum = cell(row, column)
        elif (number := cell(row, folded.index("id"))) and not NOT_STUDENTS.fullmatch(name):
            students.append((number, name, at))
    return Roster("Canvas", table, students, column, header[column], maximum)


def _moodle(table: Table, wanted: str | None) -> Roster | None:
    """Its headings are in the teacher's language, so it is known by its shape."""
    rows = [(at, cells(row)) for at, row in enumerate(table) if len(row) > 3 and any(row[1:])]
    found = [(m[1], row, at) for at, row in rows if (m := PARTICIPANT.fullmatch(row[0]))]
    if not found or len(found) != len(rows) - 1 or found[0][2] == rows[0][0]:
        return None
    header, body = rows[0][1], [row for _, row, _ in found]
    folded = [name.casefold() for name in header]
    if "scale" in folded:
        raise ValueError("That assignment is graded on a scale. Set its grade type to Point.")
    likely = [folded.index("grade")] if "grade" in folded else [*_before_a_maximum(body)][:1]
    column = _chosen(header, likely, wanted)
    most = folded.index("maximum grade") if "maximum grade" in folded else column + 1
    students = [(number, row[1], at) for number, row, at in found]
    return Roster("Moodle", table, students, column, header[column], cell(body[0], most))


def _before_a_maximum(body: Table) -> Iterator[int]:
    for at in range(1, len(body[0]) - 1):
        grades, maxima = ({cell(row, x) for row in body} for x in (at, at + 1))
        if len(maxima) == 1 and all(map(NUMBER.fullmatch, (grades - {""}) | maxima)):
            yield at


def _chosen(header: list[str], likely: list[int], wanted: str | None) -> int:
    """The column for the grades. An assignment may be named by its heading, title or number."""
    matching = likely
    if wanted is not None:
        matching = [at for at in likely or range(len(header)) if _is_called(header[at], wanted)]
    if len(matching) == 1:
        return matching[0]
    choices = ", ".join(quote(header[at]) for at in likely or range(len(header)))
    problem = "It is not clear which column is for these grades"
    if wanted is not None and not matching:
        problem = f"The roster has no column for grades called {quote(wanted)}"
    raise ValueError(f"{problem}. Give --column one of: {choices}.")


def _is_called(heading: str, wanted: str) -> bool:
    parts = ASSIGNMENT.fullmatch(heading)
    names = [heading, *(parts.groups() if parts else ())]
    return wanted.strip().casefold() in map(str.casefold, names)
