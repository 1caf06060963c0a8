"""The rows of a class's marks, and which of a student's several files counts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from dpkit.course.classroom.marking import Marked
from dpkit.course.classroom.submissions import Submission

LATEST, EARLIER, DUPLICATE = "latest", "earlier", "duplicate"


@dataclass
class Row:
    submission: Submission
    marked: Marked
    page: str  # the name of its file
    attempt: str = ""  # empty if the sender is not known, or nothing was marked
    standing: list[str] = field(default_factory=list)  # notes on that

    @property
    def counts(self) -> bool:
        return bool(self.marked.results) and self.attempt in ("", LATEST)

    @property
    def notes(self) -> list[str]:
        return [*self.standing, *self.marked.notes, *self.submission.remarks]

    @property
    def label(self) -> str:
        sender = self.submission.sender
        return sender.name or sender.id or self.submission.name


def by_student(rows: Iterable[Row]) -> list[list[Row]]:
    """Each student's rows. A file whose sender is not known stands alone."""
    groups: dict[object, list[Row]] = defaultdict(list)
    for row in rows:
        groups[row.submission.sender.who or row.page].append(row)
    return list(groups.values())


def rank_attempts(rows: Iterable[Row]) -> None:
    """For each student and sheet the latest notebook counts; or the best, if none is the latest."""
    for own in by_student(row for row in rows if row.submission.sender.who):
        for lesson in {row.submission.lesson for row in own} - {""}:
            rivals = [row for row in own if row.submission.lesson == lesson]
            recent = [row for row in rivals if not _later(row, rivals)]
            chosen = max(recent, key=lambda row: row.marked.total)
            for row in rivals:
                row.attempt = EARLIER if _later(row, rivals) else DUPLICATE
                kind = "An earlier attempt" if row.attempt == EARLIER else "A second notebook"
                row.standing = [f"{kind}: {chosen.submission.name} counts instead."]
            chosen.attempt = LATEST
            failed = [row for row in _later(chosen, own) if row.submission.fault]
            chosen.standing = ["A later attempt could not be marked."] * bool(failed)


def _later(row: Row, others: list[Row]) -> list[Row]:
    return [other for other in others if other.submission.sender.replaces(row.submission.sender)]
