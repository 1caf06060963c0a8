"""The rows of a class's marks, and which of a student's several files counts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from dpkit.course.classroom.lost_code import COULD_NOT_BE_RUN
from dpkit.course.classroom.marking import Marked
from dpkit.course.classroom.submissions import Submission


class AttemptRank(StrEnum):
    """How a notebook ranks among those that one student sent for one sheet."""

    UNRANKED = ""  # the sender is not known, or nothing was marked
    LATEST = "latest"
    EARLIER = "earlier"
    DUPLICATE = "duplicate"


class HandMark(NamedTuple):
    marks: float
    reason: str
    is_for_earlier_work: bool = False  # the student has sent more since it was given


@dataclass
class MarkbookRow:
    submission: Submission
    marked: Marked
    page: str  # the name of the file with its feedback
    attempt: AttemptRank = AttemptRank.UNRANKED
    attempt_notes: list[str] = field(default_factory=list)
    by_hand: dict[str, HandMark] = field(default_factory=dict)  # by item
    worth: dict[str, float] = field(default_factory=dict)  # of the items that are no problems
    is_excused: bool = False
    timing: str = ""  # what the platform says of when it was sent

    @property
    def marks(self) -> dict[str, float]:
        """For each problem and each other item, after the marks by hand."""
        earned = {result.name: result.marks for result in self.marked.results}
        return earned | {item: mark.marks for item, mark in self.by_hand.items()}

    @property
    def total(self) -> float:
        return max(0, sum(self.marks.values()))

    @property
    def out_of(self) -> float:
        return self.marked.out_of + sum(self.worth.values())

    @property
    def counts(self) -> bool:
        """Whether these marks go towards the student's grade."""
        is_replaced = self.attempt in (AttemptRank.EARLIER, AttemptRank.DUPLICATE)
        return bool(self.marked.results) and not is_replaced

    @property
    def notes(self) -> list[str]:
        """What the teacher is told about it."""
        return [*self.attempt_notes, *self.marked.notes, *self.submission.remarks]

    def hand_notes(self) -> list[str]:
        """A sentence on each mark by hand, with its reason."""
        results = {result.name: result for result in self.marked.results}
        notes = ["Excused: these marks do not count."] if self.is_excused else []
        for item, mark in self.by_hand.items():
            given = f"{mark.marks:g}"
            if item in results:
                given += f" of {results[item].out_of}, in place of {results[item].marks}"
            elif self.worth.get(item):
                given += f" of {self.worth[item]:g}"
            notes.append(f"Marks by hand for {item}: {given}. {mark.reason}".strip())
        return notes

    @property
    def doubts(self) -> list[str]:
        """Why these marks may not be right, so that a person should decide."""
        if not self.submission.sheet or self.is_excused or self.attempt == AttemptRank.EARLIER:
            return []
        if not self.marked.results:
            return ["marking failed"]
        doubts = list(self.doubtful_problems().values())
        for item, mark in self.by_hand.items():
            if mark.is_for_earlier_work:
                doubts.append(f"new work has come since your marks for {item}, which still count")
        for item, worth in self.worth.items():
            if worth > 0 and item not in self.by_hand:
                doubts.append(f"{item} has no marks yet")
        return doubts

    def doubtful_problems(self) -> dict[str, str]:
        """Those whose marks may not be what the student saw, and why, unless marked by hand."""
        notebook = self.submission.notebook
        found = {}
        for name, marks, out_of, verdict, *_ in self.marked.results:
            if notebook is None or name in self.by_hand:
                continue
            if notebook.shows_more(name, marks, out_of):
                found[name] = f"{name} showed {notebook.shown[name][0]} marks and gets {marks}"
            elif verdict == COULD_NOT_BE_RUN:
                found[name] = f"{name} {COULD_NOT_BE_RUN}"
        return found

    @property
    def label(self) -> str:
        """The student's name, or failing that their id, or failing that the file's name."""
        sender = self.submission.sender
        return sender.name or sender.id or self.submission.name


def by_student(rows: Iterable[MarkbookRow]) -> list[list[MarkbookRow]]:
    """Each student's rows. A file whose sender is not known stands alone."""
    groups: dict[object, list[MarkbookRow]] = defaultdict(list)
    for row in rows:
        sender = row.submission.sender
        groups[sender.student_key if sender.is_known else row.page].append(row)
    return list(groups.values())


def one_for_each_student(rows: Iterable[MarkbookRow]) -> list[MarkbookRow]:
    """The rows that count, and the last row of each student who has none that does."""
    found = []
    for students_rows in by_student(rows):
        found += [row for row in students_rows if row.counts] or students_rows[-1:]
    return found


def rank_attempts(rows: Iterable[MarkbookRow]) -> None:
    """Set each row's `attempt`, so that one notebook counts for each student and sheet."""
    for students_rows in by_student(row for row in rows if row.submission.sender.is_known):
        sheet_names = {row.submission.sheet_name for row in students_rows if row.submission.sheet}
        for sheet_name in sheet_names:
            _rank(students_rows, sheet_name)


def _rank(students_rows: list[MarkbookRow], sheet_name: str) -> None:
    """Let the latest notebook for the sheet count; or the best, if several are as late."""
    rivals = [row for row in students_rows if row.submission.sheet_name == sheet_name]
    latest = [row for row in rivals if not _sent_after(row, rivals)]
    chosen = max(latest, key=lambda row: row.marked.total)
    instead = f"{chosen.submission.name} counts instead."
    for row in rivals:
        if row is chosen:
            row.attempt = AttemptRank.LATEST
            row.attempt_notes = []
            if any(later.submission.fault for later in _sent_after(row, students_rows)):
                row.attempt_notes = ["A later attempt could not be marked."]
        elif _sent_after(row, rivals):
            row.attempt = AttemptRank.EARLIER
            row.attempt_notes = [f"An earlier attempt: {instead}"]
        else:
            row.attempt = AttemptRank.DUPLICATE
            row.attempt_notes = [f"A second notebook: {instead}"]


def _sent_after(row: MarkbookRow, others: list[MarkbookRow]) -> list[MarkbookRow]:
    return [other for other in others if other.submission.sender.replaces(row.submission.sender)]
