"""The page on which a teacher reads the written answers, a question at a time."""

from __future__ import annotations

import urllib.parse
from collections.abc import Callable, Iterator
from contextlib import suppress
from html import escape
from pathlib import Path, PurePosixPath

from dpkit.course.classroom.exercise_sheets import Sheet
from dpkit.course.classroom.feedback_pages import screen_page
from dpkit.course.classroom.markbook_rows import MarkbookRow, one_for_each_student
from dpkit.course.classroom.markdown_html import MARKDOWN_CSS, markdown_html
from dpkit.course.classroom.notebook_file import Cell
from dpkit.course.classroom.submissions import Submission
from dpkit.course.classroom.written_answers import Writing, WrittenQuestion, writing_in
from dpkit.draw import style
from dpkit.files import as_file_name, write_whole

TITLE = "Written answers"
PDFS_AND_PICTURES = (".pdf", ".png", ".jpg", ".jpeg", ".gif", ".webp", ".heic", ".bmp", ".tiff")
CSS = f"""
body {{ max-width: 1250px }}
.question {{ display: grid; grid-template-columns: 2fr 3fr; gap: 2em; align-items: start }}
.question > * {{ min-width: 0 }}
aside {{ position: sticky; top: 0; max-height: 100vh; overflow: auto; font-size: 0.92em }}
article {{ border-top: 1px solid {style.MUTED}; padding-bottom: 0.5em }}
h3 {{ font-size: 1em }}
small, h3 span {{ color: {style.MUTED}; font-weight: normal }}
pre {{ white-space: pre-wrap }}
{MARKDOWN_CSS}"""


def written_page(
    rows: list[MarkbookRow], pages: Path, name_for: Callable[[Submission], str]
) -> bytes:
    """The page as a file. The PDFs and pictures that it links to are copied into `pages`."""
    students = one_for_each_student(rows)
    links = {row.page: list(_links_to_files(row, pages)) for row in students}
    sheets = {(s.name, s.edition): s for row in students if (s := row.submission.sheet)}

    body = [f"<h1>{TITLE}</h1>"]
    for sheet in sheets.values():
        # Somebody who sent no notebook may have sent a scan.
        of_this_sheet = [row for row in students if row.submission.sheet in (sheet, None)]
        for question in sheet.written_questions:
            body.append(f"<h2>{escape(question.item)}, in exercises {escape(sheet.name)}</h2>")
            body.append(f'<div class="question">{_question_and_model(question)}<div>')
            for row in of_this_sheet:
                heading = f"{escape(name_for(row.submission))} {_marks_given(row, question)}"
                parts = [*_answer(row, sheet, question), *links[row.page]]
                answer = "".join(parts) or "<p><small>No answer was found.</small></p>"
                body.append(f"<article><h3>{heading}</h3>{answer}</article>")
            body.append("</div></div>")
    if len(body) == 1:
        body.append("<p>These exercises have no written question.</p>")
        for row in students:
            if links[row.page]:
                body += [f"<h3>{escape(row.label)}</h3>", *links[row.page]]
    return screen_page(TITLE, body, CSS)


def _question_and_model(question: WrittenQuestion) -> str:
    return f"<aside>{_rendered(question.task)}<hr>{_rendered(question.answer)}</aside>"


def _marks_given(row: MarkbookRow, question: WrittenQuestion) -> str:
    mark = row.by_hand.get(question.item)
    return f"<span>· Marks given: {mark.marks:g}</span>" if mark else ""


def _answer(row: MarkbookRow, sheet: Sheet, question: WrittenQuestion) -> Iterator[str]:
    notebook = row.submission.notebook
    if notebook and row.submission.sheet:
        yield from map(_shown, writing_in(notebook, sheet.notebook).get(question.item, []))


def _shown(writing: Writing) -> str:
    cell = writing.cell
    text = f"<pre>{escape(cell.code)}</pre>" if writing.is_code else _rendered(cell)
    if writing.is_in_place:
        return text
    return f"<p><small>Elsewhere, in cell {cell.number} from the top:</small></p>{text}"


def _rendered(cell: Cell) -> str:
    pictures = dict(cell.pictures)
    return markdown_html(cell.code, lambda address: pictures.get(urllib.parse.unquote(address), ""))


def _links_to_files(row: MarkbookRow, pages: Path) -> Iterator[str]:
    """Copy each PDF or picture that came with the row's file, and give a link to the copy."""
    for number, file in enumerate(row.submission.sent_together, start=1):
        path = PurePosixPath(file.name)
        if path.suffix.lower() in PDFS_AND_PICTURES:
            name = as_file_name(f"{Path(row.page).stem} {number}") + path.suffix.lower()
            link = f"{escape(path.name)}, which could not be copied"
            with suppress(OSError):
                write_whole(pages / name, file.read())
                address = urllib.parse.quote(f"{pages.name}/{name}")
                link = f'<a href="{address}">{escape(path.name)}</a>'
            yield f"<p>Also sent: {link}</p>"
