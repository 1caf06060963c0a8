"""The files that marking writes: the table of marks, the feedback pages, and a journal."""

from __future__ import annotations

import csv
import hashlib
import io
import json
import re
import secrets
import warnings
from contextlib import suppress
from dataclasses import asdict
from html import escape
from itertools import count
from pathlib import Path

from dpkit.classroom.marking import Marked
from dpkit.classroom.submissions import FORMAT, Submission
from dpkit.draw import style
from dpkit.grading.problem import problems

FIRST_COLUMNS = ("submission", "exercises", "total", "out_of")
LAST_COLUMNS = ("notes", "feedback", "seed", "format")
PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>{name}</title>
<style>
body {{ font-family: {font}; color: {ink}; max-width: 780px; margin: 2em auto; padding: 0 1em }}
h1 {{ font-size: 1.3em; overflow-wrap: anywhere }}
section > div {{ display: block !important; margin: 1em 0 }}
</style>
<h1>{name}</h1>
{body}
</html>
"""


class Markbook:
    """The marks of one run. Each is on disk as soon as it is added.

    The journal exists only until the run is complete. A run that finds one takes its seed and
    the submissions that it had finished, unless they or the settings have changed.
    """

    def __init__(self, out: Path, seed: int | None, seconds: float) -> None:
        if out.is_dir():
            raise ValueError(f"--out is the folder {out}. Name a file, such as marks.csv.")
        if out.exists() and out.suffix.lower() != ".csv":
            raise ValueError(f"--out is {out}, which may be a submission. Name a .csv file.")
        self.out, self.seconds = out, seconds
        self.pages = out.with_name(f"{out.stem}-feedback")
        self.journal = self.pages / "unfinished.jsonl"
        self.rows: dict[str, Marked] = {}
        self.earlier: dict[str, Marked] = {}
        last_seed = secrets.randbelow(10**9)
        with suppress(FileNotFoundError):
            for line in self.journal.read_text(encoding="utf-8").splitlines():
                with suppress(ValueError, TypeError):  # a line cut short by a crash
                    key, last_seed, marked = json.loads(line)
                    self.earlier[key] = Marked(**marked)
        self.seed = last_seed if seed is None else seed

    def owns(self, path: Path) -> bool:
        """Whether marking wrote that file, which matters if it is among the submissions."""
        path, out = path.resolve(), self.out.resolve()
        is_table = path.parent == out.parent and re.fullmatch(
            rf"{re.escape(out.stem)}(-old-\d+)?{re.escape(out.suffix)}", path.name
        )
        return bool(is_table) or path.is_relative_to(self.pages.resolve())

    def begin(self, submissions: list[Submission]) -> list[Submission]:
        """The submissions that are still to be marked. An existing table is set aside."""
        self.pages.mkdir(parents=True, exist_ok=True)
        if self.out.is_file() and self.out.stat().st_size:
            names = (self.out.with_stem(f"{self.out.stem}-old-{n}") for n in count(1))
            old = self.out.rename(next(name for name in names if not name.exists()))
            warnings.warn(f"{self.out} was there already, and is now {old.name}.", stacklevel=1)
        keys = map(self._key, submissions)
        self.rows = {key: self.earlier[key] for key in keys if key in self.earlier}
        self._write_table()
        return [submission for submission in submissions if self._key(submission) not in self.rows]

    def add(self, submission: Submission, marked: Marked) -> None:
        key = self._key(submission)
        self.rows[key] = marked
        self._page(key).write_text(self._html(marked), encoding="utf-8", errors="replace")
        with self.journal.open("a", encoding="utf-8") as journal:
            journal.write("\n" + json.dumps([key, self.seed, asdict(marked)]))
        self._write_table()

    def finish(self) -> None:
        self.journal.unlink(missing_ok=True)

    def _key(self, submission: Submission) -> str:
        settings = ascii((FORMAT, submission, self.seed, self.seconds))
        return hashlib.sha256(settings.encode()).hexdigest()

    def _page(self, key: str) -> Path:
        # The key keeps apart names that differ only in case or punctuation, and different runs.
        name = self.rows[key].name.removesuffix(".ipynb")
        readable = re.sub(r"\W+", "-", name).strip("-")[:50]
        return self.pages / f"{readable or 'file'}-{key[:8]}.html"

    def _html(self, marked: Marked) -> str:
        lines = marked.notes
        if marked.lesson:
            total = f"{sum(marked.marks.values())} of {_out_of(marked)} marks"
            again = f"To repeat a check with the same inputs, give dpkit.check seed={self.seed}."
            lines = [f"Exercises {marked.lesson}: {total}.", *lines, again]
        body = [f"<p>{escape(line)}</p>" for line in lines]
        body += [f"<section>{card}</section>" for card in marked.cards]
        name = escape(marked.name)
        return PAGE.format(name=name, font=style.SANS, ink=style.INK, body="\n".join(body))

    def _write_table(self) -> None:
        names = [name for name in problems() if any(name in m.marks for m in self.rows.values())]
        text = io.StringIO()
        table = csv.writer(text)
        table.writerow([*FIRST_COLUMNS, *names, *LAST_COLUMNS])
        for key, marked in sorted(self.rows.items(), key=lambda row: row[1].name):
            totals = [sum(marked.marks.values()), _out_of(marked)] if marked.lesson else ["", ""]
            page = f"{self.pages.name}/{self._page(key).name}"
            row = [marked.name, marked.lesson, *totals, *(marked.marks.get(n, "") for n in names)]
            table.writerow(map(_as_text, [*row, " ".join(marked.notes), page, self.seed, FORMAT]))
        # Excel needs the byte-order mark to read UTF-8. The swap leaves no half-written table.
        draft = self.pages / "draft.csv"
        draft.write_text(text.getvalue(), encoding="utf-8-sig", errors="replace", newline="")
        draft.replace(self.out)


def _out_of(marked: Marked) -> int:
    return sum(problems()[name].marks for name in marked.marks)


def _as_text(value: object) -> object:
    """The value, with an apostrophe in front if a spreadsheet would take it for a formula."""
    is_formula = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{value}" if is_formula else value
