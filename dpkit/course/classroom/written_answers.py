"""The questions that are answered in words, and what a student wrote for each."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from dpkit.course.classroom.handout import BLANK_TEXT, SOLUTION
from dpkit.course.classroom.notebook_file import Cell, Notebook


class WrittenQuestion(NamedTuple):
    item: str  # its name among the marks by hand
    task: Cell
    answer: Cell  # which in the teacher's notebook holds the model answer


class Writing(NamedTuple):
    """What a student put in one cell."""

    cell: Cell  # with their own lines alone
    is_code: bool
    is_in_place: bool  # under the question, and not elsewhere in the notebook


def written_questions(sheet: Notebook) -> list[WrittenQuestion]:
    """Each text cell that is for an answer, with the text cell before it."""
    questions: list[WrittenQuestion] = []
    for task, cell in zip(sheet.text_cells, sheet.text_cells[1:]):
        if cell.answer_id or cell.code.strip() == BLANK_TEXT or SOLUTION.search(cell.code):
            item = cell.answer_id.casefold() or f"written_{len(questions) + 1}"
            questions.append(WrittenQuestion(item, task, cell))
    return questions


def writing_in(notebook: Notebook, sheet: Notebook) -> dict[str, list[Writing]]:
    """For each question's item, all that the student wrote which may answer it.

    That is whatever is new from the question down to the sheet's next cell. A text cell that was
    added anywhere else goes with the last question before it, or with the first.
    """
    questions = written_questions(sheet)
    if not questions:
        return {}
    found: dict[str, list[Writing]] = defaultdict(list)
    question, is_in_place = questions[0], False
    for cell in notebook.all_cells():
        original = _original_of(cell, sheet)
        if original:
            asked = [one for one in questions if original in (one.task, one.answer)]
            question, is_in_place = (asked[0], True) if asked else (question, False)
        is_code = cell in notebook.cells
        if is_in_place or not (original or is_code):
            handed_out = SOLUTION.split(question.answer.code)  # the text around each solution
            around = handed_out if len(handed_out) > 1 else []
            given = {BLANK_TEXT, *_lines("\n".join([question.task.code, *around]))}
            own = "\n".join(line for line in cell.code.split("\n") if line.strip() not in given)
            if own.strip():
                found[question.item].append(Writing(cell._replace(code=own), is_code, is_in_place))
    return found


def _original_of(cell: Cell, sheet: Notebook) -> Cell | None:
    """The sheet's cell of which this is a copy. Some editors give each cell a new id."""
    for original in sheet.all_cells():
        has_its_id = cell.id != "" and cell.id == original.id
        is_its_answer = cell.answer_id != "" and cell.answer_id == original.answer_id
        if has_its_id or is_its_answer:
            return original
    start = _lines(cell.code)[:1]
    return next((one for one in sheet.all_cells() if start and _lines(one.code)[:1] == start), None)


def _lines(text: str) -> list[str]:
    return [line.strip() for line in text.split("\n") if line.strip()]
