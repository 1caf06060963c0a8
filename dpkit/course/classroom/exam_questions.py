"""A teacher's own questions for an exam, read from a Markdown file.

Each question starts with a heading that ends in its marks, such as "## Greedy (4 marks)". What
follows a line that starts with "Answer:" is for the key alone, up to the next question. What comes
before the first question is the exam's instructions.
"""

from __future__ import annotations

import base64
import mimetypes
import re
import urllib.parse
from functools import partial
from pathlib import Path
from typing import NamedTuple

from dpkit import limits
from dpkit.bio.text import read_text
from dpkit.course.classroom.markdown_html import markdown_html
from dpkit.messages import quote

MARKS = r"[(\[](?P<marks>\d{1,3}) *(marks?|points?)[)\]]"
HEADING = re.compile(rf"(?P<level>#+) +(?P<title>.*?) *({MARKS})?[ #]*", re.IGNORECASE)
# Also as a heading, in bold, or under another name, so that no way of writing it reaches a paper.
START_OF_AN_ANSWER = re.compile(
    rf"(?i)[#*_> ]*(model |begin )?(answer|solution)s?[*_ ]*({MARKS})?([:.][*_ ]*|$)"
)
FENCE = re.compile(r" *(```|~~~)")


class Question(NamedTuple):
    title: str
    marks: int
    html: str
    answer_html: str


class Questions(NamedTuple):
    instructions_html: str = ""
    questions: tuple[Question, ...] = ()


def read_questions(path: Path) -> Questions:
    lines = read_text(path, limits.SUBMISSION_BYTES).split("\n")
    headings = _headings_in(lines)
    starts = [at for at, heading in headings.items() if heading["marks"]]
    if not starts:
        raise ValueError(f"{path} has no question. Start each with a line like: ## Title (4 marks)")
    level = headings[starts[0]]["level"]
    for at, heading in headings.items():
        is_the_files_title = heading["level"] == "#" and at < starts[0]
        if heading["level"] == level and not heading["marks"] and not is_the_files_title:
            raise ValueError(
                f"Line {at + 1} of {path}: {quote(heading['title'])} has no marks. "
                "End the heading with them, as in (4 marks)."
            )

    def html_of(some_lines: list[str]) -> str:
        return markdown_html("\n".join(some_lines), partial(_picture_beside, path))

    instructions, stray_answer = _split_at_the_answer(lines[: starts[0]])
    if stray_answer:
        raise ValueError(f"{path} has an answer before its first question with marks.")
    questions = []
    for start, end in zip(starts, [*starts[1:], len(lines)]):
        text, answer = _split_at_the_answer(lines[start + 1 : end])
        title, marks = headings[start]["title"], int(headings[start]["marks"])
        questions.append(Question(title, marks, html_of(text), html_of(answer)))
    return Questions(html_of(instructions), tuple(questions))


def _headings_in(lines: list[str]) -> dict[int, re.Match[str]]:
    """By their positions. In a block of code, a line that starts with # is a comment."""
    headings = {}
    is_code = False
    for at, line in enumerate(lines):
        if FENCE.match(line):
            is_code = not is_code
        heading = HEADING.fullmatch(line.strip())
        if heading and not is_code and not _starts_an_answer(line):
            headings[at] = heading
    return headings


def _starts_an_answer(line: str) -> bool:
    return START_OF_AN_ANSWER.match(line) is not None


def _split_at_the_answer(lines: list[str]) -> tuple[list[str], list[str]]:
    for at, line in enumerate(lines):
        if _starts_an_answer(line):
            return lines[:at], [START_OF_AN_ANSWER.sub("", line, count=1), *lines[at + 1 :]]
    return lines, []


def _picture_beside(path: Path, address: str) -> str:
    """The picture as a data URL, so that a paper needs no other file."""
    picture = path.parent / urllib.parse.unquote(address)
    kind, _ = mimetypes.guess_type(picture)
    if not (picture.is_file() and kind and kind.startswith("image/")):
        raise ValueError(f"{path} shows {quote(address)}, which is no picture on this computer.")
    return f"data:{kind};base64,{base64.b64encode(picture.read_bytes()).decode()}"
