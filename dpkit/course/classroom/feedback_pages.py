"""Feedback as it goes back to students: pages, a zip of them, or Gradescope's results."""

from __future__ import annotations

import hashlib
import io
import json
import zipfile
from collections.abc import Collection
from html import escape
from pathlib import Path

from dpkit.course.classroom.html_document import document
from dpkit.course.classroom.markbook_rows import MarkbookRow, by_student
from dpkit.course.classroom.submissions import Submission
from dpkit.draw import style
from dpkit.files import as_file_name, write_whole
from dpkit.messages import without_control_codes

FIT_THE_SCREEN = '<meta name="viewport" content="width=device-width">'
# A page quotes what students wrote, so it is allowed to run and fetch nothing.
SECURITY_POLICY = """<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">"""
SCREEN_CSS = """
body {{ font-family: {font}; color: {ink}; max-width: 780px; margin: 2em auto; padding: 0 1em;
       line-height: 1.4; overflow-wrap: anywhere }}
h1 {{ font-size: 1.5em }}
h2 {{ font-size: 1.25em }}
section > div {{ display: block !important; margin: 1em 0 }}
"""


def screen_page(title: str, body: list[str], more_css: str = "") -> bytes:
    """An HTML file of those pieces, in the style of the feedback."""
    css = SCREEN_CSS.format(font=style.SANS, ink=style.INK) + more_css
    text = document(title, css, body, meta=[FIT_THE_SCREEN, SECURITY_POLICY])
    return without_control_codes(text).encode(errors="replace")


def file_name(submission: Submission, taken: Collection[str]) -> str:
    """A name for the submission's page, which is the same in every run."""
    sender = submission.sender
    words = f"{sender.name[:40]} {sender.id}" if sender.is_known else submission.name
    readable = as_file_name(words.removesuffix(".ipynb"))[:60] or "file"
    number = 0
    while True:
        # The hash keeps apart names that differ only in case or punctuation.
        code = hashlib.sha256(f"{submission.name}{number}".encode()).hexdigest()
        name = f"{readable}-{code[:8]}.html"
        if name not in taken:
            return name
        number += 1


def feedback_page(rows: list[MarkbookRow]) -> bytes:
    """One page with the feedback on each of those submissions."""
    parts = []
    for row in rows:
        parts += _feedback_on(row)
    return screen_page(rows[0].label, parts)


def _feedback_on(row: MarkbookRow) -> list[str]:
    """The pieces of HTML for one submission."""
    submission, marked = row.submission, row.marked
    lines = []
    if submission.sender.is_known:
        lines.append(f"File: {submission.sender.file}")
    if marked.results:
        lines.append(f"Exercises {submission.sheet_name}: {row.total:g} of {row.out_of:g} marks.")
    lines += [*row.hand_notes(), *row.attempt_notes, *marked.notes]

    parts = [f"<h1>{escape(row.label)}</h1>"]
    parts += [f"<p>{escape(line)}</p>" for line in lines]
    parts += [f"<section>{result.html}</section>" for result in marked.results]
    if any(result.html for result in marked.results):
        parts.append(
            f"<p>To repeat a check with the same inputs, give dpkit.check seed={marked.seed}.</p>"
        )
    return parts


def write_zip(path: Path, rows: list[MarkbookRow]) -> None:
    """Write one page for each student, under the name that their platform needs."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for students_rows in by_student(rows):
            counting = [row for row in students_rows if row.counts]
            shown = counting if counting else students_rows
            name = shown[0].submission.sender.page_name() or shown[0].page
            archive.writestr(name, feedback_page(shown))
    write_whole(path, data.getvalue())


def write_gradescope(path: Path, rows: list[MarkbookRow]) -> None:
    """Write the results of one student's submission. Of several notebooks, the best counts."""
    best = max(rows, key=lambda row: (row.counts, row.marked.total))
    reported = [best] if best.counts else rows  # if none counts, say why of each file
    notes = []
    remarks = []
    for row in reported:
        notes += [f"{row.submission.name}: {note}" for note in row.marked.notes]
        notes += row.hand_notes()
        remarks += row.doubts + row.submission.remarks
    tests = [
        {
            "name": result.name,
            "score": best.marks[result.name],
            "max_score": result.out_of,
            "output": without_control_codes(result.text),
        }
        for result in best.marked.results
    ]
    results = {
        "score": best.total,
        "output": without_control_codes("\n".join(notes)),
        "tests": tests,
        # A hidden test would hide the total too. Students are not shown this.
        "extra_data": {"notes_for_the_teacher": remarks},
    }
    path.parent.mkdir(parents=True, exist_ok=True)
    write_whole(path, json.dumps(results, indent=1).encode())
