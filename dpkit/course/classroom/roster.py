"""Moodle's grading worksheet or Canvas's gradebook, read so that it can be written back alike."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from dpkit.course.classroom.platforms import Platform
from dpkit.course.classroom.spreadsheet import Spreadsheet, TextTable, cell, cells, read_spreadsheet
from dpkit.messages import quote

GRADE = re.compile(r"\d+([.,]\d+)?")
PARTICIPANT = re.compile(r"[^\W\d][^\d,;\t]*?\d+")  # Moodle's "Participant 12", in any language
NOT_STUDENTS = re.compile("(?i:points possible)|Student, Test|Test Student")  # Canvas adds these
ASSIGNMENT = re.compile(r"(.*?) *\((\d+)\)")  # Canvas's "Week 1 (501)"
CANVAS_NAME_HEADINGS = ("student", "lastname", "firstname")
EXCUSED = ("ex", "excused")  # Canvas's grade for a student who need not hand in
# Moodle's words, in the languages that we know. In any other, the column is not used.
GROUP_HEADING = re.compile("(?i)group|gruppe|groupe|grupo|gruppo|groep|grupp?a?")
STATUS_HEADING = re.compile("(?i)status|statut|état|estado|stato")
NO = re.compile("(?i)no|nein|non|não|nee|nej|nie")


class Student(NamedTuple):
    id: str
    name: str
    row: int  # in the roster's table
    group: str = ""
    identifier: str = ""  # Moodle's "Participant 12", which is all that anonymous marking shows
    has_only_a_draft: bool = False
    timing: str = ""  # what it says of lateness and extensions
    is_locked: bool = False  # so that Moodle would pass over a new grade

    @property
    def name_and_id(self) -> str:
        return f"{self.name} ({self.id})"


@dataclass
class Roster:
    platform: Platform
    file: Spreadsheet
    delimiter: str
    students: list[Student]
    column: int  # of the grades
    title: str  # of that column
    maximum_text: str  # the highest grade as it is written there, or "" if it is not

    def __post_init__(self) -> None:
        if self.maximum_text and not GRADE.fullmatch(self.maximum_text):
            raise ValueError(
                f"The maximum for {quote(self.title)} is {quote(self.maximum_text)}, and not a "
                "plain number. Download the roster again, or name another --column."
            )

    @property
    def table(self) -> TextTable:
        return self.file.tables[self.delimiter]

    @property
    def maximum(self) -> float:
        """The highest grade, or 0 if the roster gives none."""
        return float(self.maximum_text.replace(",", ".")) if self.maximum_text else 0.0

    def grade_of(self, student: Student) -> str:
        return cell(self.table[student.row], self.column)

    def is_excused(self, student: Student) -> bool:
        return self.grade_of(student).casefold() in EXCUSED

    def with_grades(self, marks: dict[Student, float], out_of: float) -> bytes:
        """The same file, with those students' marks scaled to its maximum and filled in."""
        decimal_sign = "," if "," in self.maximum_text else "."
        table = [list(row) for row in self.table]
        for student, earned in marks.items():
            grade = earned * self.maximum / out_of if self.maximum and out_of else earned
            row = table[student.row]
            while len(row) <= self.column:
                row.append("")
            row[self.column] = f"{grade:.2f}".replace(".", decimal_sign)
        return self.file.rewritten(table, self.delimiter)


def read_roster(path: Path, column: str | None) -> Roster:
    """The roster in a file. `column` names the one for the grades, if the teacher chose it."""
    file = read_spreadsheet(path)
    for delimiter in file.tables:
        for read in (_as_canvas_roster, _as_moodle_roster):
            if roster := read(file, delimiter, column):
                return roster
    raise ValueError(
        f"{path} is neither a grading worksheet from Moodle, which starts with a column of "
        "'Participant 123', nor a gradebook from Canvas, which has the columns Student and ID."
    )


def _as_canvas_roster(file: Spreadsheet, delimiter: str, wanted: str | None) -> Roster | None:
    """The roster, if with that delimiter the file is a gradebook from Canvas."""
    table = file.tables[delimiter]
    top = next((at for at, row in enumerate(table) if _is_canvas_header(row)), None)
    if top is None:
        return None
    header = cells(table[top])
    folded = [heading.casefold() for heading in header]
    id_column = folded.index("id")
    name_columns = [k for k, heading in enumerate(folded) if heading in CANVAS_NAME_HEADINGS]
    assignments = [k for k, heading in enumerate(header) if ASSIGNMENT.fullmatch(heading)]
    column = _column_for_grades(header, assignments, wanted)

    students = []
    maximum = ""
    for at, row in enumerate(table[top + 1 :], start=top + 1):
        name = ", ".join(cell(row, k) for k in name_columns)
        if "points possible" in name.casefold():
            maximum = cell(row, column)
        elif cell(row, id_column) and not NOT_STUDENTS.fullmatch(name):
            students.append(Student(cell(row, id_column), name, at))
    return Roster(Platform.CANVAS, file, delimiter, students, column, header[column], maximum)


def _is_canvas_header(row: list[str]) -> bool:
    headings = [heading.casefold() for heading in cells(row)]
    return "id" in headings and ("student" in headings or "lastname" in headings)


def _as_moodle_roster(file: Spreadsheet, delimiter: str, wanted: str | None) -> Roster | None:
    """The roster, if with that delimiter the file is a grading worksheet from Moodle.

    Its headings are in the teacher's language, so it is known by its shape: apart from titles, it
    is one row of headings, and then only participants.
    """
    table = file.tables[delimiter]
    filled = [at for at, row in enumerate(table) if len(row) > 3 and any(row[1:])]
    if len(filled) < 2:
        return None
    header, *body = [cells(table[at]) for at in filled]
    if PARTICIPANT.fullmatch(header[0]) or not all(PARTICIPANT.fullmatch(row[0]) for row in body):
        return None

    folded = [heading.casefold() for heading in header]
    if "scale" in folded:
        raise ValueError("That assignment is graded on a scale. Set its grade type to Point.")
    likely = [folded.index("grade")] if "grade" in folded else _columns_before_a_maximum(body)
    column = _column_for_grades(header, likely[:1], wanted)
    maximum_column = folded.index("maximum grade") if "maximum grade" in folded else column + 1
    maximum = cell(body[0], maximum_column)
    students = [_participant(header, row, at, maximum_column) for at, row in zip(filled[1:], body)]
    return Roster(Platform.MOODLE, file, delimiter, students, column, header[column], maximum)


def _participant(header: list[str], row: list[str], at: int, maximum_column: int) -> Student:
    def under(heading: re.Pattern[str]) -> str:
        return next((text for title, text in zip(header, row) if heading.fullmatch(title)), "")

    is_anonymous = STATUS_HEADING.fullmatch(header[1])
    return Student(
        id=re.sub(r"\D", "", row[0]),
        name=row[0] if is_anonymous else row[1],
        row=at,
        group=under(GROUP_HEADING),
        identifier=row[0],
        has_only_a_draft="(" in under(STATUS_HEADING),  # as in "Draft (not submitted)"
        # In "Submitted - 2 days late - Graded", in any language, those parts have a number.
        timing="; ".join(
            part for part in under(STATUS_HEADING).split(" - ") if re.search(r"\d", part)
        ),
        is_locked=bool(NO.fullmatch(cell(row, maximum_column + 1))),  # "Grade can be changed"
    )


def _columns_before_a_maximum(body: TextTable) -> list[int]:
    """The columns of grades or blanks that are followed by one with the same grade in every row."""
    columns = []
    for k in range(1, len(body[0]) - 1):
        grades = {cell(row, k) for row in body} - {""}
        maxima = {cell(row, k + 1) for row in body}
        if len(maxima) == 1 and all(GRADE.fullmatch(text) for text in grades | maxima):
            columns.append(k)
    return columns


def _column_for_grades(header: list[str], likely: list[int], wanted: str | None) -> int:
    """The column that the teacher named, or else the only likely one."""
    candidates = likely if likely else range(len(header))
    if wanted is None:
        matching = likely
    else:
        matching = [k for k in candidates if _is_called(header[k], wanted)]
    if len(matching) == 1:
        return matching[0]
    if wanted is not None and not matching:
        trouble = f"The roster has no column for grades called {quote(wanted)}"
    else:
        trouble = "It is not clear which column is for these grades"
    choices = ", ".join(quote(header[k]) for k in candidates)
    raise ValueError(f"{trouble}. Give --column one of: {choices}.")


def _is_called(heading: str, wanted: str) -> bool:
    """Whether that is the whole heading, or an assignment's title or number."""
    names = [heading]
    if assignment := ASSIGNMENT.fullmatch(heading):
        names += assignment.groups()
    return wanted.strip().casefold() in [name.casefold() for name in names]
