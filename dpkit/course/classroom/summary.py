"""The teacher's page: what to teach again, and what needs a look."""

from __future__ import annotations

import urllib.parse
from collections import defaultdict
from collections.abc import Callable, Iterator
from html import escape
from itertools import groupby
from typing import NamedTuple

from dpkit.course.classroom.feedback_pages import screen_page
from dpkit.course.classroom.markbook_rows import MarkbookRow, one_for_each_student
from dpkit.course.classroom.marking import ProblemResult
from dpkit.course.classroom.notebook_file import EDITION
from dpkit.draw import style

TITLE = "How the class did"
MOST_CAUSES_LISTED = 5  # for one problem
LONGEST_BAR = 400  # pixels
CSS = f"""
.students {{ border-collapse: collapse }}
.students :is(td, th) {{ padding: 3px 16px 3px 0; text-align: left;
                         border-bottom: 1px solid {style.FAINT} }}
.students td:nth-child(2) {{ white-space: nowrap }}
"""


class StudentResult(NamedTuple):
    """How one student did on one problem."""

    link: str  # to their page, in HTML
    result: ProblemResult


def summary_page(rows: list[MarkbookRow], folder: str, upload_notes: list[str]) -> bytes:
    """The page as a file. `folder` is the one beside it that holds the students' pages."""
    body = [f"<h1>{TITLE}</h1>"]
    if doubtful := [row for row in rows if row.doubts]:
        body.append("<h2>For you to decide</h2><ul>")
        body += [
            f"<li>{_link(row, folder)}: {escape('; '.join(row.doubts))}.</li>" for row in doubtful
        ]
        body.append("</ul>")
    counting = sorted((row for row in rows if row.counts), key=_sheet_heading)
    for heading, rows_of_sheet in groupby(counting, _sheet_heading):
        body.append(f"<h2>{escape(heading)}</h2>")
        body += _sheet_section(list(rows_of_sheet), folder)
    body.append("<h2>Every student</h2>")
    body += _table_of_students(rows, folder)
    if upload_notes:
        body.append("<h2>The upload</h2>")
        body += [f"<p>{escape(line)}</p>" for line in upload_notes]
    noted = [row for row in rows if row.notes]
    if noted:
        body.append("<h2>Notes</h2><ul>")
        body += [f"<li>{_link(row, folder)}: {escape(' '.join(row.notes))}</li>" for row in noted]
        body.append("</ul>")
    return screen_page(TITLE, body, CSS)


def _link(row: MarkbookRow, folder: str) -> str:
    address = urllib.parse.quote(f"{folder}/{row.page}")
    return f'<a href="{address}">{escape(row.label)}</a>'


def _table_of_students(rows: list[MarkbookRow], folder: str) -> Iterator[str]:
    listed = one_for_each_student(rows)
    has_timing = any(row.timing for row in listed)
    yield '<table class="students"><tr><th>Student<th>Mark<th>Marks lost on'
    if has_timing:
        yield "<th>Timing"
    for row in sorted(listed, key=lambda row: row.label.casefold()):
        mark = f"{row.total:g} of {row.out_of:g}" if row.counts else "none"
        if row.is_excused:
            mark = "excused"
        yield f"<tr><td>{_link(row, folder)}<td>{mark}<td>{escape(_marks_lost_on(row))}"
        if has_timing:
            yield f"<td>{escape(row.timing)}"
    yield "</table>"


def _marks_lost_on(row: MarkbookRow) -> str:
    if not row.counts:
        return " ".join(row.marked.notes)
    if not row.by_hand and all(one.verdict == "not attempted" for one in row.marked.results):
        return "all: nothing was attempted"
    most = {result.name: result.out_of for result in row.marked.results} | row.worth
    return ", ".join(
        item for item in most | row.marks if row.marks.get(item, 0) < most.get(item, 0)
    )


def _sheet_heading(row: MarkbookRow) -> str:
    sheet = row.submission.sheet
    assert sheet
    if sheet.edition < EDITION:
        return f"Exercises {sheet.name}, first edition"
    return f"Exercises {sheet.name}"


def _sheet_section(rows: list[MarkbookRow], folder: str) -> Iterator[str]:
    """The HTML for one sheet. Its rows all have the same problems, in the same order."""
    mean = sum(row.total for row in rows) / len(rows)
    yield f"<p>Notebooks that count: {len(rows)}. Mean: {mean:.1f} of {rows[0].out_of:g}.</p>"
    for k, problem in enumerate(rows[0].marked.results):
        students = [StudentResult(_link(row, folder), row.marked.results[k]) for row in rows]
        yield f"<h3>{escape(problem.name)}</h3>"
        yield from _bar_for_each_verdict(students)
        yield from _list_of_causes(students)


def _bar_for_each_verdict(students: list[StudentResult]) -> Iterator[str]:
    yield "<table>"
    for verdict, group in _grouped(students, lambda result: result.verdict):
        width = LONGEST_BAR * len(group) / len(students)
        colour = _bar_colour(group[0].result)
        css = f"display:inline-block;height:0.8em;width:{width:.0f}px;background:{colour}"
        yield f'<tr><td width="200">{verdict}<td><span style="{css}"></span> {len(group)}'
    yield "</table>"


def _bar_colour(result: ProblemResult) -> str:
    if result.verdict == "right":
        return style.RIVAL
    if result.verdict == "not attempted":
        return style.FAINT
    return style.BEST if result.marks > 0 else style.MISMATCH


def _list_of_causes(students: list[StudentResult]) -> Iterator[str]:
    """The commonest causes of lost marks, each with links to its students."""
    mistaken = [one for one in students if one.result.verdict not in ("right", "not attempted")]
    causes = _grouped(mistaken, lambda result: result.cause or "No cause was found.")
    listed = causes[:MOST_CAUSES_LISTED]
    others = [one for _, group in causes[MOST_CAUSES_LISTED:] for one in group]
    if others:
        listed.append(("Other causes.", others))
    yield "<ul>"
    for cause, group in listed:
        links = ", ".join(one.link for one in group)
        yield f"<li><b>{len(group)} ×</b> {escape(cause)}<br><small>{links}</small></li>"
    yield "</ul>"


def _grouped(
    students: list[StudentResult], key: Callable[[ProblemResult], str]
) -> list[tuple[str, list[StudentResult]]]:
    """Each key with the students who have it, the largest group first."""
    groups: dict[str, list[StudentResult]] = defaultdict(list)
    for student in students:
        groups[key(student.result)].append(student)
    return sorted(groups.items(), key=lambda item: len(item[1]), reverse=True)
