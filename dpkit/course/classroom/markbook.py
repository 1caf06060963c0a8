"""The table of marks, which grows as a run goes on, and each row's page."""

from __future__ import annotations

import csv
import io
from contextlib import suppress

from dpkit.course.classroom import feedback_pages
from dpkit.course.classroom.markbook_rows import MarkbookRow, rank_attempts
from dpkit.course.classroom.marking import Marked
from dpkit.course.classroom.output_paths import OutputPaths
from dpkit.course.classroom.submissions import Submission
from dpkit.files import write_whole
from dpkit.messages import without_control_codes

FORMAT = 1  # of the table
# Between these comes a column for each problem.
FIRST_COLUMNS = ("submission", "exercises", "total", "out_of")
LAST_COLUMNS = ("notes", "feedback", "seed", "format", "student", "student_id", "attempt")


class Markbook:
    """The marks of one run. Making it sets an earlier run's files aside."""

    def __init__(self, paths: OutputPaths, seed: int) -> None:
        self.paths = paths.make_room()
        self.table = self.paths.table  # which moves, if another program opens it during the run
        self.seed = seed
        self.rows: list[MarkbookRow] = []
        self.paths.pages.mkdir(parents=True)

    def add(self, results: list[tuple[Submission, Marked]]) -> None:
        if not results:
            return
        new_rows = []
        taken = {row.page for row in self.rows}
        for submission, marked in results:
            page = feedback_pages.file_name(submission, taken)
            taken.add(page)
            new_rows.append(MarkbookRow(submission, marked, page))
        self.rows = sorted(self.rows + new_rows, key=lambda row: row.submission.name)
        rank_attempts(self.rows)
        # The table may be open in Excel, or the disk full for a moment. `finish` will try again.
        with suppress(OSError):
            for row in new_rows:
                self._write_page(row)
            self._write_table()

    def finish(self) -> None:
        for row in self.rows:
            self._write_page(row)  # a later attempt may have changed its notes
        try:
            self._write_table()
        except PermissionError:
            self.table = self.paths.move_elsewhere(busy=self.table).table
            self._write_table()

    def _write_page(self, row: MarkbookRow) -> None:
        write_whole(self.paths.pages / row.page, feedback_pages.feedback_page([row], self.seed))

    def _write_table(self) -> None:
        by_sheet = sorted(self.rows, key=lambda row: row.submission.sheet_name)
        names = [result.name for row in by_sheet for result in row.marked.results]
        problems = list(dict.fromkeys(names))  # each one once, in order
        text = io.StringIO()
        table = csv.writer(text)
        table.writerow([*FIRST_COLUMNS, *problems, *LAST_COLUMNS])
        for row in self.rows:
            table.writerow([_as_plain_text(value) for value in self._cells(row, problems)])
        # Excel needs the byte-order mark to read UTF-8.
        write_whole(self.table, text.getvalue().encode("utf-8-sig", errors="replace"))

    def _cells(self, row: MarkbookRow, problems: list[str]) -> list[object]:
        """A row's values for the first columns, the problems, and the last columns."""
        submission, marked = row.submission, row.marked
        marks = {result.name: result.marks for result in marked.results}
        return [
            submission.name,
            submission.sheet_name,
            marked.total if marked.results else "",
            marked.out_of if marked.results else "",
            *[marks.get(problem, "") for problem in problems],
            " ".join(row.notes),
            f"{self.paths.pages.name}/{row.page}",
            self.seed,
            FORMAT,
            submission.sender.name,
            submission.sender.id,
            row.attempt,
        ]


def _as_plain_text(value: object) -> str:
    """The value, with an apostrophe in front if a spreadsheet would take it for a formula."""
    text = without_control_codes(str(value))
    is_formula = isinstance(value, str) and text.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{text}" if is_formula else text
