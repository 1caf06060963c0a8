"""The table of marks, which grows as a run goes on, and the journal that lets a run resume."""

from __future__ import annotations

import csv
import hashlib
import io
import json
import secrets
from contextlib import suppress

from dpkit.course.classroom import pages
from dpkit.course.classroom.marking import Marked, Result
from dpkit.course.classroom.outputs import Outputs
from dpkit.course.classroom.rows import Row, rank_attempts
from dpkit.course.classroom.submissions import Submission

FORMAT = 1  # of the table
FIRST_COLUMNS = ("submission", "exercises", "total", "out_of")
LAST_COLUMNS = ("notes", "feedback", "seed", "format", "student", "student_id", "attempt")
JOURNAL = "unfinished.jsonl"


class Markbook:
    """The marks of one run. Each is on disk as soon as it is added.

    The journal exists only until the run is complete. A run that finds one takes its seed and
    the submissions that it had finished, unless they or the settings have changed.
    """

    def __init__(self, outputs: Outputs, seed: int | None, seconds: float) -> None:
        self.outputs, self.seconds = outputs, seconds
        self.table = outputs.table
        self.rows: list[Row] = []
        self.earlier: dict[str, Marked] = {}
        last_seed = 1 + secrets.randbelow(10**9)
        with suppress(FileNotFoundError):
            for line in (outputs.pages / JOURNAL).read_text(encoding="utf-8").splitlines():
                with suppress(ValueError, TypeError):  # a line cut short by a crash
                    key, last_seed, (results, notes) = json.loads(line)
                    self.earlier[key] = Marked([Result(*result) for result in results], notes)
        self.seed = last_seed if seed is None else seed

    def begin(self, submissions: list[Submission]) -> list[Submission]:
        """The submissions that are still to be marked. An earlier run's files are set aside."""
        self.outputs = self.outputs.cleared()
        self.table = self.outputs.table
        self.outputs.pages.mkdir(parents=True)
        waiting = []
        for submission in submissions:
            if marked := self.earlier.get(self._key(submission)):
                self.add(submission, marked)
            else:
                waiting.append(submission)
        return waiting

    def add(self, submission: Submission, marked: Marked) -> None:
        row = Row(submission, marked, pages.name_for(submission, {row.page for row in self.rows}))
        self.rows = sorted([*self.rows, row], key=lambda row: row.submission.name)
        rank_attempts(self.rows)
        entry = [self._key(submission), self.seed, [marked.results, marked.notes]]
        with (self.outputs.pages / JOURNAL).open("a", encoding="utf-8") as journal:
            journal.write("\n" + json.dumps(entry))
        self._write_page(row)
        with suppress(PermissionError):  # someone is having a look, and `finish` will try again
            self._write_table()

    def finish(self) -> None:
        for row in self.rows:
            self._write_page(row)  # a later attempt may have changed its standing
        try:
            self._write_table()
        except PermissionError:
            self.table = self.outputs.elsewhere(self.table).table
            self._write_table()
        (self.outputs.pages / JOURNAL).unlink(missing_ok=True)

    def _key(self, one: Submission) -> str:
        sheet = one.sheet and one.sheet.fingerprint()
        settings = one.name, one.notebook, one.fault, one.companions, sheet, self.seed, self.seconds
        return hashlib.sha256(ascii((FORMAT, settings)).encode()).hexdigest()

    def _write_page(self, row: Row) -> None:
        (self.outputs.pages / row.page).write_bytes(pages.page([row], self.seed))

    def _write_table(self) -> None:
        in_order = sorted(self.rows, key=lambda row: row.submission.lesson)
        names = dict.fromkeys(result.name for row in in_order for result in row.marked.results)
        text = io.StringIO()
        table = csv.writer(text)
        table.writerow([*FIRST_COLUMNS, *names, *LAST_COLUMNS])
        for row in self.rows:
            one, marks = row.submission, {r.name: r.marks for r in row.marked.results}
            totals = [row.marked.total, row.marked.out_of] if marks else ["", ""]
            page = f"{self.outputs.pages.name}/{row.page}"
            cells = [one.name, one.lesson, *totals, *(marks.get(name, "") for name in names)]
            cells += [" ".join(row.notes), page, self.seed, FORMAT]
            table.writerow(map(_as_text, [*cells, one.sender.name, one.sender.id, row.attempt]))
        # Excel needs the byte-order mark to read UTF-8. The swap leaves no half-written table.
        draft = self.outputs.pages / "draft.csv"
        draft.write_text(text.getvalue(), encoding="utf-8-sig", errors="replace", newline="")
        draft.replace(self.table)


def _as_text(value: object) -> object:
    """The value, with an apostrophe in front if a spreadsheet would take it for a formula."""
    is_formula = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{value}" if is_formula else value
