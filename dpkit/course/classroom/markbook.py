"""The table of marks, which grows as a run goes on, and the journal that lets a run resume."""

from __future__ import annotations

import csv
import hashlib
import io
import json
import secrets
from contextlib import suppress
from pathlib import Path

from dpkit.course.classroom import feedback_pages
from dpkit.course.classroom.markbook_rows import MarkbookRow, rank_attempts
from dpkit.course.classroom.marking import Marked, ProblemResult
from dpkit.course.classroom.output_paths import OutputPaths
from dpkit.course.classroom.submissions import Submission

FORMAT = 1  # of the table
# Between these comes a column for each problem.
FIRST_COLUMNS = ("submission", "exercises", "total", "out_of")
LAST_COLUMNS = ("notes", "feedback", "seed", "format", "student", "student_id", "attempt")


class Markbook:
    """The marks of one run. Each is on disk as soon as it is added.

    The journal exists only until the run is complete. A run that finds one takes its seed and
    the submissions that it had finished, unless they or the settings have changed.
    """

    def __init__(self, paths: OutputPaths, seed: int | None, timeout: float) -> None:
        self.paths = paths
        self.table = paths.table  # which moves, if another program opens it during the run
        self.timeout = timeout
        self.rows: list[MarkbookRow] = []
        self.marked_earlier, earlier_seed = _read_journal(paths.journal)
        if seed is not None:
            self.seed = seed
        elif earlier_seed is not None:
            self.seed = earlier_seed
        else:
            self.seed = 1 + secrets.randbelow(10**9)

    def begin(self, submissions: list[Submission]) -> list[Submission]:
        """Set an earlier run's files aside, and return the submissions still to be marked."""
        self.paths = self.paths.make_room()
        self.table = self.paths.table
        self.paths.pages.mkdir(parents=True)
        waiting = []
        for submission in submissions:
            key = self._journal_key(submission)
            if key in self.marked_earlier:
                self.add(submission, self.marked_earlier[key])
            else:
                waiting.append(submission)
        return waiting

    def add(self, submission: Submission, marked: Marked) -> None:
        page = feedback_pages.file_name(submission, taken={row.page for row in self.rows})
        row = MarkbookRow(submission, marked, page)
        self.rows = sorted([*self.rows, row], key=lambda row: row.submission.name)
        rank_attempts(self.rows)
        entry = [self._journal_key(submission), self.seed, [marked.results, marked.notes]]
        with self.paths.journal.open("a", encoding="utf-8") as journal:
            journal.write("\n" + json.dumps(entry))
        self._write_page(row)
        with suppress(PermissionError):  # someone is having a look, and `finish` will try again
            self._write_table()

    def finish(self) -> None:
        for row in self.rows:
            self._write_page(row)  # a later attempt may have changed its notes
        try:
            self._write_table()
        except PermissionError:
            self.table = self.paths.move_elsewhere(busy=self.table).table
            self._write_table()
        self.paths.journal.unlink(missing_ok=True)

    def _journal_key(self, submission: Submission) -> str:
        """A hash of all that decides a submission's marks.

        It is made from a repr. If this tuple or Notebook's fields change, a run that an earlier
        release left unfinished starts again from the beginning.
        """
        decisive = (
            submission.name,
            submission.notebook,
            submission.fault,
            submission.companions,
            submission.sheet.fingerprint() if submission.sheet else None,
            self.seed,
            self.timeout,
        )
        return hashlib.sha256(ascii((FORMAT, decisive)).encode()).hexdigest()

    def _write_page(self, row: MarkbookRow) -> None:
        (self.paths.pages / row.page).write_bytes(feedback_pages.feedback_page([row], self.seed))

    def _write_table(self) -> None:
        by_sheet = sorted(self.rows, key=lambda row: row.submission.sheet_name)
        names = [result.name for row in by_sheet for result in row.marked.results]
        problems = list(dict.fromkeys(names))  # each one once, in order
        text = io.StringIO()
        table = csv.writer(text)
        table.writerow([*FIRST_COLUMNS, *problems, *LAST_COLUMNS])
        for row in self.rows:
            table.writerow([_not_a_formula(value) for value in self._cells(row, problems)])
        # Excel needs the byte-order mark to read UTF-8. The swap leaves no half-written table.
        draft = self.paths.pages / "draft.csv"
        draft.write_text(text.getvalue(), encoding="utf-8-sig", errors="replace", newline="")
        draft.replace(self.table)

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


def _read_journal(path: Path) -> tuple[dict[str, Marked], int | None]:
    """What an unfinished run had marked, by journal key, and its seed if there was such a run."""
    try:
        lines = path.read_text(encoding="utf-8").splitlines()
    except FileNotFoundError:
        return {}, None
    marked = {}
    seed = None
    for line in lines:
        with suppress(ValueError, TypeError):  # a crash may have cut the line short
            key, seed, entry = json.loads(line)
            results, notes = entry  # fails on the first release's entries, which give only the seed
            marked[key] = Marked([ProblemResult(*result) for result in results], notes)
    return marked, seed


def _not_a_formula(value: object) -> object:
    """The value, with an apostrophe in front if a spreadsheet would take it for a formula."""
    is_formula = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{value}" if is_formula else value
