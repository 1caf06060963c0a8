"""A teacher's own questions for an exam, read from a Markdown file.

Each question starts with a heading that ends in its marks, such as "## Greedy (4 marks)". A lesser
heading with marks starts a part of it. From a line that starts with "Answer:" to the next of those
headings, the text is for the key alone. What comes before the first question is the instructions.
"""

from __future__ import annotations

import base64
import mimetypes
import re
import urllib.parse
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import NamedTuple

from dpkit import limits
from dpkit.bio.text import read_text
from dpkit.course.classroom.markdown_html import markdown_html
from dpkit.messages import quote, quote_some, warn

MARKS = r"[(\[](?P<marks>[\d.,]{1,5}) *(marks?|points?)[)\]]"
HEADING = re.compile(rf"(?i) *(?P<level>#+) +(?P<title>.*?) *({MARKS})?[ #]*")
# It may be a heading too, or in bold.
START_OF_AN_ANSWER = re.compile(
    rf"(?i)[#*_> ]*(model |begin )?(answer|solution)s?[*_ ]*({MARKS})?([:.][*_ ]*|$)"
)
# Such as "Sample answer:", "**Answer** 4" or "Answer - 4", which must not slip onto a paper.
LIKE_AN_ANSWER = re.compile(
    r"(?i)<!--|(\b(?<!your )(answer|solution)s?( \(?\w\)?)?(\*|_| *:| +[-–—=] ))"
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


@dataclass
class _Draft:
    """A question that is being read, or the instructions."""

    title: str = ""
    marks: int = 0
    lines: list[str] = field(default_factory=list)
    answer_lines: list[str] = field(default_factory=list)
    is_in_an_answer: bool = False

    def add(self, line: str) -> None:
        (self.answer_lines if self.is_in_an_answer else self.lines).append(line)


def read_questions(path: Path) -> Questions:
    reader = _Reader()
    for number, line in enumerate(read_text(path, limits.SUBMISSION_BYTES).split("\n"), start=1):
        try:
            reader.read(line)
        except ValueError as error:
            raise ValueError(f"Line {number} of {path}: {error}") from None
    instructions, *drafts = reader.drafts
    if not drafts:
        raise ValueError(f"{path} has no question. Start each with a line like: ## Title (4 marks)")
    if unanswered := [draft.title for draft in drafts if not draft.answer_lines]:
        warn(f"In {path}, {quote_some(unanswered)}: no line starts with 'Answer:'. All is printed.")

    def html_of(lines: list[str]) -> str:
        return markdown_html("\n".join(lines), partial(_picture_beside, path))

    questions = [
        Question(d.title, d.marks, html_of(d.lines), html_of(d.answer_lines)) for d in drafts
    ]
    return Questions(html_of(instructions.lines), tuple(questions))


class _Reader:
    """Sorts lines into questions and answers. Where it cannot be sure, it raises an error."""

    def __init__(self) -> None:
        self.drafts = [_Draft()]
        self.level = 0  # of the questions' headings, once there has been one
        self.is_in_code = False

    def read(self, line: str) -> None:
        draft = self.drafts[-1]
        heading = HEADING.fullmatch(line)
        if FENCE.match(line):
            self.is_in_code = not self.is_in_code
        if self.is_in_code:
            draft.add(line)
        elif START_OF_AN_ANSWER.match(line):
            self._start_an_answer(line)
        elif heading and heading["marks"]:
            self._start_a_question_or_part(heading)
        elif heading and len(heading["level"]) == self.level:
            title = quote(heading["title"])
            raise ValueError(f"{title} has no marks. End the heading with them, as in (4 marks).")
        elif LIKE_AN_ANSWER.search(line) and not draft.is_in_an_answer:
            raise ValueError(
                f"{quote(line)} may be an answer, and would be printed. "
                "Start a line with 'Answer:' above it, or reword it."
            )
        else:
            draft.add(line)

    def _start_an_answer(self, line: str) -> None:
        draft = self.drafts[-1]
        if not self.level:
            raise ValueError("it is an answer, but comes before the first question with marks.")
        if draft.is_in_an_answer:
            raise ValueError(
                "it is a second answer, so what is above it would not be printed. "
                "Give each part a heading, such as: ### Part b (2 marks)"
            )
        draft.is_in_an_answer = True
        draft.add("\n" + START_OF_AN_ANSWER.sub("", line, count=1))

    def _start_a_question_or_part(self, heading: re.Match[str]) -> None:
        if not heading["marks"].isdecimal():
            raise ValueError(f"give a whole number of marks, and not {heading['marks']}.")
        level = len(heading["level"])
        if 0 < self.level < level:
            self.drafts[-1].is_in_an_answer = False
            self.drafts[-1].add(heading[0])
        else:
            self.level = level
            self.drafts.append(_Draft(heading["title"], int(heading["marks"])))


def _picture_beside(path: Path, address: str) -> str:
    """The picture as a data URL, so that a paper needs no other file."""
    picture = path.parent / urllib.parse.unquote(address)
    kind, _ = mimetypes.guess_type(picture)
    if not (picture.is_file() and kind and kind.startswith("image/")):
        raise ValueError(f"{path} shows {quote(address)}, which is no picture on this computer.")
    return f"data:{kind};base64,{base64.b64encode(picture.read_bytes()).decode()}"
