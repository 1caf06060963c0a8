"""Put a class's marks into its roster. A student who cannot be matched is listed, never guessed."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable

from dpkit.course.classroom.markbook_rows import MarkbookRow, by_student
from dpkit.course.classroom.matching import owners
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


def note_timing(roster: Roster, rows: list[MarkbookRow]) -> None:
    """Give each row what the roster says of its lateness and of any extension."""
    for parcel, students in _parcels_and_owners(rows, roster):
        said = dict.fromkeys(student.timing for student in students if student.timing)
        for row in parcel:
            row.timing = "; ".join(said) or row.timing


def fill_in_roster(roster: Roster, rows: list[MarkbookRow]) -> tuple[bytes, list[str]]:
    """The roster's file with its grades, and lines on what the teacher should know about it."""
    from_platform = [row for row in rows if row.submission.sender.platform == roster.platform]
    assigned = assigned_sheets(
        [(row.submission.sheet_name, row.out_of) for row in students_rows if row.counts]
        for students_rows in by_student(from_platform)
    )
    sent_by: dict[Student, list[list[MarkbookRow]]] = defaultdict(list)
    ownerless = []
    for parcel, students in _parcels_and_owners(rows, roster):
        for student in students:
            sent_by[student].append(parcel)
        if not students:
            ownerless.append(parcel[0])
    times_listed = Counter(student.id for student in roster.students)
    doubtful_ids = {row.submission.sender.id for row in ownerless}

    marks: dict[Student, float] = {}
    notes: dict[str, list[str]] = defaultdict(list)  # each with the students that it is about
    for student in roster.students:
        who = student.name_and_id
        sent = [row for parcel in sent_by[student] for row in parcel]
        counting = [row for row in sent if row.counts and row.submission.sheet_name in assigned]
        if roster.is_excused(student):
            notes["Excused, and left so"].append(who)
        elif times_listed[student.id] > 1:
            notes["Not filled in, as the roster has their id twice"].append(who)
        elif not sent and student.id in doubtful_ids:
            notes["Not filled in, as the files with their id have another name"].append(who)
        elif not sent:
            notes["Sent nothing"].append(who)
        elif len(sent_by[student]) > 1:
            notes["Not filled in, as several submissions could be theirs"].append(who)
        elif not counting:
            notes["Not filled in, as no notebook for these exercises was marked"].append(who)
        elif any(row.is_excused for row in counting):
            notes["Not filled in, as you have excused them"].append(who)
        elif student.is_locked:
            notes["Not filled in, as Moodle says that the grade cannot be changed"].append(who)
        else:
            marks[student] = sum(row.total for row in counting)
            if old_grade := roster.grade_of(student):
                notes["Had a grade already, which is replaced"].append(f"{who}, {old_grade}")
            if student.has_only_a_draft:
                notes["Filled in, though it is only a draft"].append(who)

    for row in ownerless:
        sender = row.submission.sender
        who = f"{row.label} ({sender.id})" if sender.id else row.label
        notes["Not in the roster, or a group whose members it does not show"].append(who)

    lines = [_what_was_filled_in(roster, len(marks), assigned)]
    lines += [f"{note}: {'; '.join(students)}." for note, students in notes.items()]
    return roster.with_grades(marks, out_of=sum(assigned.values())), lines


def _parcels_and_owners(
    rows: list[MarkbookRow], roster: Roster
) -> Iterable[tuple[list[MarkbookRow], list[Student]]]:
    """Each sender's rows, with the students in the roster whose work they are."""
    parcels = by_student(rows)
    senders = [parcel[0].submission.sender for parcel in parcels]
    return zip(parcels, owners(senders, roster))


def assigned_sheets(sent_by_each: Iterable[list[tuple[str, float]]]) -> dict[str, float]:
    """The sheets that most of the class sent, or else the commonest, with the marks on offer."""
    sent = [sheets for sheets in sent_by_each if sheets]
    class_size = len(sent)
    times_sent = Counter(sheet for sheets in sent for sheet in sheets)
    sheets = [sheet for sheet, count in times_sent.items() if count > class_size / 2]
    if not sheets:
        sheets = [sheet for sheet, _ in times_sent.most_common(1)]
    return dict(sorted(sheets))


def _what_was_filled_in(roster: Roster, count: int, assigned: dict[str, float]) -> str:
    """A sentence on how many grades there are, what they are for, and how they were scaled."""
    sentence = f"Grades filled in under '{roster.title}': {count}"
    if assigned:
        sentence += f", for exercises {' and '.join(assigned)}"
        out_of = sum(assigned.values())
        if roster.maximum == 0:
            sentence += f", out of {out_of:g}, as the roster gives no maximum"
        elif roster.maximum != out_of:
            sentence += f", scaled from {out_of:g} to {roster.maximum:g}"
    return sentence + "."
