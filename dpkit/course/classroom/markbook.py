"""The table of marks, which grows as a run goes on, and each row's page."""

from __future__ import annotations

from contextlib import suppress

from dpkit.course.classroom import feedback_pages
from dpkit.course.classroom.markbook_rows import MarkbookRow, rank_attempts
from dpkit.course.classroom.marking import Marked
from dpkit.course.classroom.output_paths import OutputPaths
from dpkit.course.classroom.spreadsheet import as_csv
from dpkit.course.classroom.submissions import Submission
from dpkit.files import write_whole

FORMAT = 1  # of the table
# Between these comes a column for each problem, and for each other item that is marked by hand.
FIRST_COLUMNS = ("submission", "exercises", "total", "out_of")
LAST_COLUMNS = ("notes", "feedback", "seed", "format", "student", "student_id", "attempt", "timing")


class Markbook:
    """The marks of one run. Making it sets an earlier run's files aside."""

    def __init__(self, paths: OutputPaths) -> None:
        self.paths = paths.make_room()
        self.table = self.paths.table  # which moves, if another program opens it during the run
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
            new_rows.append(MarkbookRow(submission, marked, page, timing=submission.sender.timing))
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
        write_whole(self.paths.pages / row.page, feedback_pages.feedback_page([row]))

    def _write_table(self) -> None:
        by_sheet = sorted(self.rows, key=lambda row: row.submission.sheet_name)
        names = [result.name for row in by_sheet for result in row.marked.results]
        names += [item for row in by_sheet for item in [*row.worth, *row.by_hand]]
        items = list(dict.fromkeys(names))  # each one once, in order
        headings = [*FIRST_COLUMNS, *items, *LAST_COLUMNS]
        write_whole(self.table, as_csv([headings, *(self._cells(row, items) for row in self.rows)]))

    def _cells(self, row: MarkbookRow, items: list[str]) -> list[object]:
        """A row's values for the first columns, the items, and the last columns."""
        submission = row.submission
        total = row.total if row.marked.results else ""
        return [
            submission.name,
            submission.sheet_name,
            "EX" if row.is_excused else total,
            row.out_of if row.marked.results else "",
            *[row.marks.get(item, "") for item in items],
            " ".join(row.notes + row.hand_notes()),
            f"{self.paths.pages.name}/{row.page}",
            row.marked.seed,
            FORMAT,
            submission.sender.name,
            submission.sender.id,
            row.attempt,
            row.timing,
        ]
