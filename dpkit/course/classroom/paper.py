"""HTML for the printer: papers of any length, on each page of which is whose it is."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path

from dpkit.course.classroom.html_document import document
from dpkit.course.classroom.paper_tasks import Task
from dpkit.draw import style
from dpkit.files import write_whole
from dpkit.messages import without_control_codes

PRINT_CSS = f"""
@page {{ margin: 14mm }}
body {{ font: 13px/1.35 {style.SANS}; color: {style.INK}; max-width: 760px; margin: auto }}
.paper {{ width: 100%; table-layout: fixed; border-collapse: collapse }}
.paper + .paper {{ break-before: page }}
.paper > * > tr > td {{ padding: 0; orphans: 1; widows: 1 }}
header {{ border-bottom: 1px solid {style.MUTED}; padding: 8px 0 3px; margin-bottom: 6px }}
section {{ break-inside: avoid; display: inline-block; vertical-align: top; width: 50%;
          box-sizing: border-box; padding-right: 12px }}
section.wide {{ display: block; width: 100%; padding: 0 }}
h1 {{ font-size: 18px; margin: 6px 0 }}
h2 {{ font-size: 14px; margin: 10px 0 2px; break-after: avoid }}
p {{ margin: 3px 0 6px }}
* {{ print-color-adjust: exact }}
"""


def paper(whose: str, parts: Iterable[str]) -> str:
    """Pieces of HTML, under a line that says whose they are.

    That line is the head of a table, since a browser repeats that on each page.
    """
    head = f"<thead><tr><td><header>{whose}</header></td></tr></thead>"
    return f'<table class="paper">{head}<tbody><tr><td>{"".join(parts)}</td></tr></tbody></table>'


def name_line(name: str) -> str:
    return f"Name: <b>{escape(name) or blank(32)}</b>"


def blank(width: int) -> str:
    """A line to write on."""
    return "_" * width


def section(heading: str, html: str, is_wide: bool = True) -> str:
    """A part that is kept on one page. Two that are not wide stand side by side."""
    width = "wide" if is_wide else "narrow"
    return f'<section class="{width}"><h2>{escape(heading)}</h2>{html}</section>'


def to_be_done(task: Task, heading: str) -> str:
    ending = f"<p>Result: {blank(6)} {task.asked}: {blank(12)}</p><p><br></p>"
    return section(heading, f"<p>{task.rules}</p>{task.blank.html}{ending}", task.is_wide)


def done(task: Task, heading: str) -> str:
    result = f"<p>Result: <b>{style.number(task.result)}</b></p>"
    return section(heading, result + task.solved.html, task.is_wide)


def write_papers(path: Path, title: str, papers: Sequence[str], more_css: str = "") -> None:
    """Write an HTML file in which each paper starts a new page."""
    text = document(title, PRINT_CSS + more_css, papers, separator="")
    path.parent.mkdir(parents=True, exist_ok=True)
    write_whole(path, without_control_codes(text).encode(errors="replace"))
