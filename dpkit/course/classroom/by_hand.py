"""The marks that a teacher gives by hand, in a CSV file that every run applies.

Each row has a student, an item, marks and a reason. Marks for a problem replace those that it
earned. Marks for any other item are added, and a row whose student is "out of" says what such an
item is worth. A penalty is an item with marks below 0. EX in place of marks excuses the student.
"""

from __future__ import annotations

import difflib
import hashlib
from collections import defaultdict
from collections.abc import Collection
from pathlib import Path

from dpkit.course.classroom.exercise_sheets import Sheet
from dpkit.course.classroom.markbook import FIRST_COLUMNS, LAST_COLUMNS
from dpkit.course.classroom.markbook_rows import AttemptRank, HandMark, MarkbookRow
from dpkit.course.classroom.marking import blank_results
from dpkit.course.classroom.roster import EXCUSED, Roster
from dpkit.course.classroom.spreadsheet import Record, as_csv, folded, read_records
from dpkit.course.classroom.student_names import StudentNames, Work
from dpkit.course.classroom.submissions import Submission
from dpkit.files import write_whole
from dpkit.messages import quote, quote_some

HEADINGS = ("student", "item", "marks", "reason")
OUT_OF = "out of"
HOW_TO_FILL_IT = "Put what this item is worth under marks, and each student's marks below."


class MarksByHand:
    """The file's rows. Making this finds any mistake in them, before anything is marked."""

    def __init__(self, path: Path, submissions: list[Submission], roster: Roster | None) -> None:
        self.path = path
        self.names = StudentNames(submissions, roster)
        self.sheets = {one.sheet.name: one.sheet for one in submissions if one.sheet}
        self.worth: dict[str, float] = {}  # of each item that is no problem
        self.marks: dict[Work, dict[str, HandMark]] = defaultdict(dict)
        self.excused: set[Work] = set()

        records = read_records(path, HEADINGS[:3]) if path.exists() else []
        for record in records:
            if record["student"].casefold() == OUT_OF and record["marks"]:
                self._read_worth(record)
        for record in records:
            if record["marks"].casefold() in EXCUSED:
                self.excused.add(self._work_meant(record, item=""))
            elif record["student"].casefold() != OUT_OF and (record["marks"] or record["reason"]):
                self._read_marks(record)

    def absent_with_marks(self) -> list[Submission]:
        """What stands for each student who sent nothing, but has a row here."""
        return [one for one in self.names.absent if self._has_a_row(self.names.work_of(one))]

    def _has_a_row(self, work: Work) -> bool:
        return work in self.marks or work in self.excused

    def _read_worth(self, record: Record) -> None:
        item, worth = _item_in(record), record.number("marks")
        if any(_problem_called(item, sheet) for sheet in self.sheets.values()):
            raise record.error(f"{item} is a problem. To change its worth, use --sheet.")
        if item in self.worth:
            raise record.error(f"an earlier row says what {item} is out of.")
        if worth < 0:
            raise record.error(f"{item} cannot be out of less than 0.")
        self.worth[item] = worth

    def _read_marks(self, record: Record) -> None:
        item, marks = _item_in(record), record.number("marks")
        work = self._work_meant(record, item)
        sheet = self.sheets[work.sheet]
        if problem := _problem_called(item, sheet):
            item, most = problem, sheet.problems[problem].marks
            if not 0 <= marks <= most:
                raise record.error(
                    f"{item} can earn from 0 to {most}, and not {marks:g}. "
                    "To take marks off the total, use an item of your own, such as late."
                )
        elif item not in self.worth:
            advice = _did_you_mean(item, sheet.problems)
            if marks >= 0 or advice:  # a penalty needs no such row
                raise record.error(
                    f"{quote(item)} is no problem of {sheet.name}.{advice} To make it an item, "
                    f"say what it is worth in a row such as: {OUT_OF},{item},5"
                )
        elif 0 < self.worth.get(item, 0) < marks:  # an item that is worth 0 is a bonus
            raise record.error(f"{item} is out of {self.worth[item]:g}, so {marks:g} is too many.")
        if item in self.marks[work]:
            raise record.error(f"an earlier row gives {record['student']} marks for {item}.")
        self.marks[work][item] = HandMark(marks, record["reason"])

    def _work_meant(self, record: Record, item: str) -> Work:
        student = record["student"]
        works = self.names.meant_by(student)
        if not works:
            advice = _did_you_mean(folded(student), self.names.known)
            advice = advice or " For somebody who sent nothing, give --roster."
            raise record.error(f"nothing was sent by {quote(student)}.{advice}")
        if not self.sheets:
            raise record.error("no notebook was sent, so it is not known what the marks are for.")
        having_it = [work for work in works if _problem_called(item, self.sheets[work.sheet])]
        if len({work.student for work in works}) > 1 or len(having_it or works) > 1:
            files = quote_some([one.name for one in works.values()])
            raise record.error(f"{quote(student)} could mean any of {files}. Give one of those.")
        return next(iter(having_it or works))

    def apply(self, rows: list[MarkbookRow], digests: dict[str, str]) -> None:
        """Give the rows their marks by hand.

        `digests` is kept from run to run, and this brings it up to date. It has a digest of each
        student's files as they were last seen, and as they were when each mark was given.
        """
        for work, row in self._rows_that_stand_for_work(rows).items():
            now = _digest_of(row.submission)
            last_seen = digests.get(f"last seen: {work}", now)
            digests[f"last seen: {work}"] = now
            if self._has_a_row(work) and not row.marked.results:
                _count_as_blank(row, self.sheets[work.sheet])
            row.worth = self.worth
            row.is_excused = work in self.excused
            for item, mark in self.marks.get(work, {}).items():
                # A new mark is for what the teacher saw, in the run before this one.
                given_for = digests.setdefault(f"given for: {work} {item} {mark}", last_seen)
                row.by_hand[item] = mark._replace(is_for_earlier_work=given_for != now)

    def _rows_that_stand_for_work(self, rows: list[MarkbookRow]) -> dict[Work, MarkbookRow]:
        """The row that counts, or else the last."""
        in_order = sorted(rows, key=lambda row: (row.counts, row.submission.sender.when))
        return {self.names.work_of(row.submission): row for row in in_order}

    def write_if_missing(self, rows: list[MarkbookRow]) -> None:
        """Start the file, with a row to fill in for each written answer and each doubtful mark."""
        if self.path.exists():
            return
        items = [q.item for sheet in self.sheets.values() for q in sheet.written_questions]
        table = [[OUT_OF, item, "", HOW_TO_FILL_IT] for item in dict.fromkeys(items)]
        for work, row in self._rows_that_stand_for_work(rows).items():
            questions = self.sheets[work.sheet].written_questions if work.sheet else ()
            for item in [*(question.item for question in questions), *row.doubtful_problems()]:
                table.append([self.names.name_for(row.submission), item, "", ""])
        table.sort(key=lambda cells: (cells[1], cells[0] != OUT_OF, cells[0]))
        write_whole(self.path, as_csv([HEADINGS, *table]))


def _item_in(record: Record) -> str:
    item = record["item"].casefold()
    if not item:
        raise record.error("it has no item.")
    if item in (*FIRST_COLUMNS, *LAST_COLUMNS):
        raise record.error(f"the table has a column {item} already. Call the item something else.")
    return item


def _problem_called(item: str, sheet: Sheet) -> str:
    return next((name for name in sheet.problems if name.casefold() == item), "")


def _did_you_mean(text: str, known: Collection[str]) -> str:
    close = difflib.get_close_matches(text, known, n=1, cutoff=0.75)
    return f" Did you mean {quote(close[0])}?" if close else ""


def _digest_of(submission: Submission) -> str:
    digests = sorted({file.digest for file in [submission.file, *submission.sent_together]})
    return hashlib.sha256(" ".join(digests).encode()).hexdigest()


def _count_as_blank(row: MarkbookRow, sheet: Sheet) -> None:
    """Let a file that could not be marked, such as a PDF, stand for a notebook with no answers."""
    row.submission.sheet = sheet
    row.marked = row.marked._replace(results=blank_results(sheet))
    if row.submission.sender.is_known:
        row.attempt = AttemptRank.LATEST
