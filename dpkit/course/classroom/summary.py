"""The teacher's page: what to teach again, and what needs a look."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from html import escape
from itertools import groupby
from urllib.parse import quote

from dpkit.course.classroom.marking import Result
from dpkit.course.classroom.notebook import EDITION
from dpkit.course.classroom.pages import document
from dpkit.course.classroom.rows import Row
from dpkit.draw import style

CAUSES = 5  # that are listed for a problem
NO_CAUSE = "No cause was found."
Answers = list[tuple[Row, Result]]


def summary(rows: list[Row], folder: str, upload: list[str]) -> bytes:
    """`folder` holds the students' pages, and `upload` is what there is to say of the roster."""

    def link(row: Row) -> str:
        return f'<a href="{quote(f"{folder}/{row.page}")}">{escape(row.label)}</a>'

    body = ["<h1>How the class did</h1>"]
    counting = sorted((row for row in rows if row.counts), key=_heading)
    for heading, some in groupby(counting, _heading):
        body += [f"<h2>{escape(heading)}</h2>", *_sheet([*some], link)]
    if upload:
        body += ["<h2>The upload</h2>", *(f"<p>{escape(line)}</p>" for line in upload)]
    if noted := [row for row in rows if row.notes]:
        items = (f"<li>{link(row)}: {escape(' '.join(row.notes))}</li>" for row in noted)
        body += ["<h2>Notes</h2><ul>", *items, "</ul>"]
    return document("How the class did", "\n".join(body))


def _heading(row: Row) -> str:
    sheet = row.submission.sheet
    assert sheet
    return f"Exercises {sheet.name}" + ", first edition" * (sheet.edition < EDITION)


def _sheet(rows: list[Row], link: Callable[[Row], str]) -> Iterator[str]:
    mean = sum(row.marked.total for row in rows) / len(rows)
    yield f"<p>Notebooks that count: {len(rows)}. Mean: {mean:.1f} of {rows[0].marked.out_of}.</p>"
    for results in zip(*(row.marked.results for row in rows)):
        answers = list(zip(rows, results))
        yield f"<h3>{escape(results[0].name)}</h3>"
        yield from _spread(answers)
        missed = [pair for pair in answers if pair[1].verdict not in ("right", "not attempted")]
        causes = _grouped(missed, lambda result: result.cause or NO_CAUSE)
        rare = [answer for _, some in causes[CAUSES:] for answer in some]
        yield "<ul>"
        for cause, some in causes[:CAUSES] + [("Other causes.", rare)] * bool(rare):
            links = ", ".join(link(row) for row, _ in some)
            yield f"<li><b>{len(some)} ×</b> {escape(cause)}<br><small>{links}</small></li>"
        yield "</ul>"


def _spread(answers: Answers) -> Iterator[str]:
    """A bar for each verdict."""
    yield "<table>"
    for verdict, some in _grouped(answers, lambda result: result.verdict):
        colours = {"right": style.RIVAL, "not attempted": style.FAINT}
        colour = colours.get(verdict, style.BEST if some[0][1].marks else style.MISMATCH)
        width = 400 * len(some) / len(answers)
        bar = f"display:inline-block;height:0.8em;width:{width:.0f}px;background:{colour}"
        yield f'<tr><td width="200">{verdict}<td><span style="{bar}"></span> {len(some)}'
    yield "</table>"


def _grouped(answers: Answers, key: Callable[[Result], str]) -> list[tuple[str, Answers]]:
    """The largest group first."""
    groups: dict[str, Answers] = defaultdict(list)
    for row, result in answers:
        groups[key(result)].append((row, result))
    return sorted(groups.items(), key=lambda group: -len(group[1]))
