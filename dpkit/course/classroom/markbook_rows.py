"""The rows of a class's marks, and which of a student's several files counts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum

from dpkit.course.classroom.lost_code import COULD_NOT_BE_RUN
from dpkit.course.classroom.marking import Marked
from dpkit.course.classroom.submissions import Submission


class AttemptRank(StrEnum):
    """How a notebook ranks among those that one student sent for one sheet."""

    UNRANKED = ""  # the sender is not known, or nothing was marked
    LATEST = "latest"
    EARLIER = "earlier"
    DUPLICATE = "duplicate"


@dataclass
class MarkbookRow:
    submission: Submission
    marked: Marked
    page: str  # the name of the file with its feedback
    attempt: AttemptRank = AttemptRank.UNRANKED
    attempt_notes: list[str] = field(default_factory=list)

    @property
    def counts(self) -> bool:
        """Whether these marks go towards the student's grade."""
        is_replaced = self.attempt in (AttemptRank.EARLIER, AttemptRank.DUPLICATE)
        return bool(self.marked.results) and not is_replaced

    @property
    def notes(self) -> list[str]:
        """All that the teacher is told about it."""
        return self.attempt_notes + self.marked.notes + self.submission.remarks

    @property
    def doubts(self) -> list[str]:
        """Why these may not be the marks that the student saw, so that a person should decide."""
        notebook = self.submission.notebook
        if not self.submission.sheet or not notebook or self.attempt == AttemptRank.EARLIER:
            return []
        if not self.marked.results:
            return ["marking failed"]
        doubts = []
        for result in self.marked.results:
            if notebook.shows_more(result.name, result.marks, result.out_of):
                saved, _ = notebook.shown[result.name]
                doubts.append(f"{result.name} showed {saved} marks and gets {result.marks}")
            elif result.verdict == COULD_NOT_BE_RUN:
                doubts.append(f"{result.name} {COULD_NOT_BE_RUN}")
        return doubts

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
