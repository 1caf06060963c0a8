"""Put a class's marks into its roster. A student who cannot be matched is listed, never guessed."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter, defaultdict

from dpkit.course.classroom.markbook_rows import MarkbookRow, by_student
from dpkit.course.classroom.platforms import Platform
from dpkit.course.classroom.roster import Roster, Student
from dpkit.course.classroom.submissions import Submission


def require_same_platform(roster: Roster, submissions: list[Submission]) -> None:
    platforms = {one.sender.platform for one in submissions if one.sender.is_known}
    if roster.platform not in platforms:
        source = f"from {' and '.join(sorted(platforms))}" if platforms else "not named by it"
        raise ValueError(
            f"The roster is from {roster.platform}, but the files are {source}, so no student "
            f"can be matched. Mark the zip of submissions that {roster.platform} gives you."
        )


def fill_in_roster(roster: Roster, rows: list[MarkbookRow]) -> tuple[bytes, list[str]]:
    """The roster's file with its grades, and lines on what the teacher should know about it."""
    from_platform = [row for row in rows if row.submission.sender.platform == roster.platform]
    assigned = _assigned_sheets(from_platform)
    rows_by_id = {group[0].submission.sender.id: group for group in by_student(from_platform)}
    times_listed = Counter(student.id for student in roster.students)
    is_moodle = roster.platform == Platform.MOODLE

    marks: dict[Student, int] = {}
    notes: dict[str, list[str]] = defaultdict(list)  # each with the students that it is about
    for student in roster.students:
        who = f"{student.name} ({student.id})"
        sent = rows_by_id.get(student.id, [])
        counting = [row for row in sent if row.counts and row.submission.sheet_name in assigned]
        if not sent:
            notes["Sent nothing"].append(who)
        elif times_listed[student.id] > 1:
            notes["Not filled in, as the roster has their id twice"].append(who)
        elif is_moodle and not _is_their_name(sent[0].label, student, roster):
            # A group's folder has the group's number, which may also be some participant's.
            notes["Not filled in, as the files with their id have another name"].append(who)
        elif not counting:
            notes["Not filled in, as they sent no notebook for these exercises"].append(who)
        else:
            marks[student] = sum(row.marked.total for row in counting)
            if old_grade := roster.grade_of(student):
                notes["Had a grade already, which is replaced"].append(f"{who}, {old_grade}")

    for first_row, *_ in by_student(rows):
        sender = first_row.submission.sender
        if sender.platform != roster.platform or sender.id not in times_listed:
            who = f"{first_row.label} ({sender.id})" if sender.id else first_row.label
            notes["Not in the roster"].append(who)

    lines = [_what_was_filled_in(roster, len(marks), assigned)]
    lines += [f"{note}: {'; '.join(students)}." for note, students in notes.items()]
    return roster.with_grades(marks, out_of=sum(assigned.values())), lines


def _assigned_sheets(rows: list[MarkbookRow]) -> dict[str, int]:
    """The sheets that most of the class sent, or else the commonest, with the marks on offer."""
    counting = [row for row in rows if row.counts]
    class_size = len(by_student(counting))
    times_sent = Counter((row.submission.sheet_name, row.marked.out_of) for row in counting)
    sheets = [sheet for sheet, count in times_sent.items() if count > class_size / 2]
    if not sheets:
        sheets = [sheet for sheet, _ in times_sent.most_common(1)]
    return dict(sorted(sheets))


def _what_was_filled_in(roster: Roster, count: int, assigned: dict[str, int]) -> str:
    """A sentence on how many grades there are, what they are for, and how they were scaled."""
    sentence = f"Grades filled in under '{roster.title}': {count}"
    if assigned:
        sentence += f", for exercises {' and '.join(assigned)}"
        out_of = sum(assigned.values())
        if roster.maximum == 0:
            sentence += f", out of {out_of}, as the roster gives no maximum"
        elif roster.maximum != out_of:
            sentence += f", scaled from {out_of} to {roster.maximum:g}"
    return sentence + "."


def _is_their_name(name: str, student: Student, roster: Roster) -> bool:
    """Whether the name shares a word with the first cells of the student's row."""
    first_cells = " ".join(roster.table[student.row][:3])
    return bool(_words(name) & _words(first_cells))


def _words(text: str) -> set[str]:
    """The words in lower case, without their accents."""
    decomposed = unicodedata.normalize("NFKD", text)
    unaccented = "".join(char for char in decomposed if not unicodedata.combining(char))
    return set(re.findall(r"[^\W\d_]+", unaccented.casefold()))
