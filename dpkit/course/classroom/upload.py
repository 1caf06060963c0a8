"""Put a class's marks into its roster. A student who cannot be matched is listed, never guessed."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter, defaultdict

from dpkit.course.classroom.roster import Roster
from dpkit.course.classroom.rows import Row, by_student
from dpkit.course.classroom.submissions import Submission


def require_same_platform(roster: Roster, submissions: list[Submission]) -> None:
    platforms = {one.sender.platform for one in submissions} - {""}
    if roster.platform not in platforms:
        source = f"from {' and '.join(sorted(platforms))}" if platforms else "not named by it"
        raise ValueError(
            f"The roster is from {roster.platform}, but the files are {source}, so no student "
            f"can be matched. Mark the zip of submissions that {roster.platform} gives you."
        )


def upload(roster: Roster, rows: list[Row]) -> tuple[bytes, list[str]]:
    """The roster with its grades, and what the teacher should know about it."""
    ours = [row for row in rows if row.submission.sender.platform == roster.platform]
    assignment = _assignment(ours)
    sent = {own[0].submission.sender.id: own for own in by_student(ours)}
    listed = Counter(number for number, _, _ in roster.students)
    shares: dict[int, tuple[int, int]] = {}
    lists: dict[str, list[str]] = defaultdict(list)
    for number, name, at in roster.students:
        own, student = sent.get(number, []), f"{name} ({number})"
        counted = [row for row in own if row.counts and row.submission.lesson in assignment]
        if not own:
            lists["Sent nothing"].append(student)
        elif listed[number] > 1:
            lists["Not filled in, as the roster has their id twice"].append(student)
        elif roster.platform == "Moodle" and not _shares_a_word(own[0].label, roster.table[at]):
            # A group's folder has the group's number, which may also be some participant's.
            lists["Not filled in, as the files with their id have another name"].append(student)
        elif not counted:
            lists["Not filled in, as they sent no notebook for these exercises"].append(student)
        else:
            shares[at] = sum(row.marked.total for row in counted), sum(assignment.values())
            if before := roster.grade_in(at):
                lists["Had a grade already, which is replaced"].append(f"{student}, {before}")
    for own in by_student(rows):
        sender = own[0].submission.sender
        if sender.platform != roster.platform or sender.id not in listed:
            who = f"{own[0].label} ({sender.id})" if sender.id else own[0].label
            lists["Not in the roster"].append(who)
    out_of = sum(assignment.values())
    scaled = f", scaled from {out_of} to {roster.most:g}" * (roster.most != out_of)
    scaled = scaled if roster.most else f", out of {out_of}, as the roster gives no maximum"
    what = f", for exercises {' and '.join(assignment)}{scaled}" * bool(assignment)
    lines = [f"Grades filled in under '{roster.title}': {len(shares)}{what}."]
    lines += [f"{heading}: {'; '.join(names)}." for heading, names in lists.items()]
    return roster.with_grades(shares), lines


def _assignment(rows: list[Row]) -> dict[str, int]:
    """The sheets that most of the class sent, or else the commonest, with the marks on offer."""
    counting = [row for row in rows if row.counts]
    sheets = Counter((row.submission.lesson, row.marked.out_of) for row in counting)
    most = [sheet for sheet, count in sheets.items() if count > len(by_student(counting)) / 2]
    return dict(sorted(most or [sheet for sheet, _ in sheets.most_common(1)]))


def _shares_a_word(name: str, row: list[str]) -> bool:
    return bool(_words(name) & _words(" ".join(row[:3])))


def _words(text: str) -> set[str]:
    letters = (x for x in unicodedata.normalize("NFKD", text) if not unicodedata.combining(x))
    return set(re.findall(r"[^\W\d_]+", "".join(letters).casefold()))
