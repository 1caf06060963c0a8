"""An alignment as wrapped, coloured rows with coordinates."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Sequence
from html import escape
from itertools import groupby
from typing import Literal

from dpkit import limits
from dpkit.draw import style
from dpkit.draw.picture import Picture, note, stack
from dpkit.messages import counted

WIDTH = 60
TINTS = {
    "|": style.MATCH_TINT,
    ":": style.MISMATCH_TINT,
    ".": style.MISMATCH_TINT,
    " ": style.GAP_TINT,
}


def alignment(
    row_v: str,
    row_w: str,
    *,
    score: float | None = None,
    starts: tuple[int, int] = (0, 0),
    marks: str | None = None,
) -> Picture:
    """Two gapped rows. `starts` says how many letters of each sequence come before them.

    >>> alignment("AT-GC", "ATCGA")
    3 of 5 columns identical (60%), 1 mismatched, 1 in gaps
    v 1 AT-GC 4
        || |.
    w 1 ATCGA 5
    """
    if len(row_v) != len(row_w):
        raise ValueError(f"The rows have {len(row_v)} and {len(row_w)} columns. Make them equal.")
    if marks is None:
        marks = match_line(row_v, row_w)
    heading = note(_summary(marks, score), bold=True)
    return stack(heading, rows_alone(row_v, row_w, starts, marks)) if marks else heading


def match_line(
    row_v: str,
    row_w: str,
    is_same: Callable[[str, str], bool] = operator.eq,
    is_similar: Callable[[str, str], bool] = operator.eq,
) -> str:
    """The line between the rows: | the same letter, : a similar one, . any other, blank a gap."""
    marks = []
    for a, b in zip(row_v, row_w):
        if a == "-" or b == "-":
            marks.append(" ")
        elif is_same(a, b):
            marks.append("|")
        elif is_similar(a, b):
            marks.append(":")
        else:
            marks.append(".")
    return "".join(marks)


def rows_alone(
    row_v: str,
    row_w: str,
    starts: tuple[int, int],
    marks: str,
    width: int = WIDTH,
    linked: Literal["columns", "lines", None] = None,
) -> Picture:
    """The rows, wrapped. What is `linked` lights up with its part of the path, in an explorer."""
    if not marks:
        return note("(no columns)")
    shown = min(len(marks), limits.DRAWN_COLUMNS)
    digits = len(str(max(starts) + shown))
    path = [starts]
    for a, b in zip(row_v[:shown], row_w):
        path.append((path[-1][0] + (a != "-"), path[-1][1] + (b != "-")))
    text: list[str] = []
    html: list[str] = []
    for at, end in lines(marks, width):
        here, rows = marks[at:end], [row_v[at:end], row_w[at:end]]
        if len(here) > width:
            text.append(f"{'':{digits + 3}}… the gap goes on for {len(here):,} columns …")
            html.append(text[-1])
        else:
            links = [*map(link_name, path[at:end], path[at + 1 :])] if linked == "columns" else []
            for form, letters in ((text, rows), (html, [_painted(r, here, links) for r in rows])):
                top, bottom = (
                    f"{name} {before + (after > before):>{digits}} {row} {after}"
                    for name, row, before, after in zip("vw", letters, path[at], path[end])
                )
                form.append(f"{top}\n{'':{digits + 3}}{here.rstrip()}\n{bottom}")
        if linked == "lines":
            name = link_name(path[at], path[end])
            html[-1] = f'<span data-link="{name}" style="display:inline-block">{html[-1]}</span>'
    parts = [Picture("\n\n".join(text), monospace("\n\n".join(html)))]
    if shown < len(marks):
        parts.append(note(f"… and {counted(len(marks) - shown, 'more column')} in .rows"))
    return stack(*parts)


def link_name(start: Sequence[int], end: Sequence[int]) -> str:
    """What a piece of a path and its columns are both called."""
    return f"{start[0]},{start[1]} {end[0]},{end[1]}"


def monospace(html: str) -> str:
    # Jupyter's own style for <pre> would put a scroll bar on letters that overhang their line.
    css = (
        f"margin:4px 0;font-family:{style.MONO};font-size:14px;line-height:1.2;white-space:pre;"
        f"overflow:visible;color:{style.INK};background-color:{style.PAPER}"
    )
    return f'<pre style="{css}">{html}</pre>'


def _summary(marks: str, score: float | None) -> str:
    same, gaps, columns = marks.count("|"), marks.count(" "), len(marks)
    summary = "the empty alignment"
    if columns:
        summary = (
            f"{same:,} of {counted(columns, 'column')} identical ({same / columns:.0%}), "
            f"{columns - same - gaps:,} mismatched, {gaps:,} in gaps"
        )
    return summary if score is None else f"Score {style.number(score)}: {summary}"


def lines(marks: str, width: int) -> list[tuple[int, int]]:
    """The columns of each line that is drawn. Lines on end that hold nothing but gap become one."""
    marks = marks[: limits.DRAWN_COLUMNS]
    kinds = "".join(
        "x" if marks[at : at + width].strip() else "-" for at in range(0, len(marks), width)
    )
    runs = re.finditer("-{2,}|.", kinds)
    return [(run.start() * width, min(run.end() * width, len(marks))) for run in runs]


def _painted(row: str, marks: str, links: Sequence[str]) -> str:
    named = [f' data-link="{name}"' for name in links] or [""] * len(row)
    runs = groupby(zip(row, marks, named), key=lambda column: (TINTS[column[1]], column[2]))
    return "".join(
        f'<span{link} style="background-color:{tint}">{escape("".join(a for a, *_ in run))}</span>'
        for (tint, link), run in runs
    )
