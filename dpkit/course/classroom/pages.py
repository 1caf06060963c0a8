"""Feedback as it goes back to students: pages, a zip of them, or Gradescope's results."""

from __future__ import annotations

import hashlib
import json
import re
import zipfile
from collections.abc import Collection, Iterator
from html import escape
from itertools import count
from pathlib import Path

from dpkit.course.classroom.rows import Row, by_student
from dpkit.course.classroom.submissions import Submission
from dpkit.draw import style

PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
body {{ font-family: {font}; color: {ink}; max-width: 780px; margin: 2em auto; padding: 0 1em;
       line-height: 1.4; overflow-wrap: anywhere }}
h1 {{ font-size: 1.5em }}
h2 {{ font-size: 1.25em }}
section > div {{ display: block !important; margin: 1em 0 }}
</style>
{body}
</html>
"""


def document(title: str, body: str) -> bytes:
    text = PAGE.format(title=escape(title), font=style.SANS, ink=style.INK, body=body)
    return text.encode(errors="replace")


def name_for(submission: Submission, taken: Collection[str]) -> str:
    """The same in every run. Its code keeps apart names that differ in case or punctuation."""
    sender = submission.sender
    words = f"{sender.name[:40]} {sender.id}" if sender.who else submission.name
    readable = re.sub(r"\W+", "-", words.removesuffix(".ipynb")).strip("-")[:60] or "file"
    codes = (hashlib.sha256(f"{submission.name}{n}".encode()).hexdigest() for n in count())
    return next(name for code in codes if (name := f"{readable}-{code[:8]}.html") not in taken)


def page(rows: list[Row], seed: int) -> bytes:
    return document(rows[0].label, "\n".join(part for row in rows for part in _parts(row, seed)))


def _parts(row: Row, seed: int) -> Iterator[str]:
    one, marked = row.submission, row.marked
    yield f"<h1>{escape(row.label)}</h1>"
    lines = [f"File: {one.sender.file}"] * bool(one.sender.who)
    if marked.results:
        lines.append(f"Exercises {one.lesson}: {marked.total} of {marked.out_of} marks.")
    yield from (f"<p>{escape(line)}</p>" for line in [*lines, *row.standing, *marked.notes])
    yield from (f"<section>{result.html}</section>" for result in marked.results)
    if marked.results:
        yield f"<p>To repeat a check with the same inputs, give dpkit.check seed={seed}.</p>"


def write_zip(path: Path, rows: list[Row], seed: int) -> None:
    """One page for each student, under the name that their platform needs."""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for own in by_student(rows):
            shown = [row for row in own if row.counts] or own
            name = shown[0].submission.sender.page_name() or shown[0].page
            archive.writestr(name, page(shown, seed))


def write_gradescope(path: Path, rows: list[Row]) -> None:
    """The results of one student's submission. If it has several notebooks, the best counts."""
    row = max(rows, key=lambda row: (row.counts, row.marked.total))
    told = [row] if row.counts else rows
    notes = [f"{r.submission.name}: {note}" for r in told for note in r.marked.notes]
    tests = [
        {"name": r.name, "score": r.marks, "max_score": r.out_of, "output": r.text}
        for r in row.marked.results
    ]
    remarks = "\n".join(remark for r in told for remark in r.submission.remarks)
    if remarks:
        tests.append({"name": "Notes for the teacher", "output": remarks, "visibility": "hidden"})
    results = {"score": row.marked.total, "output": "\n".join(notes), "tests": tests}
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(results, indent=1), encoding="utf-8")
