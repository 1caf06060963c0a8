"""The questions that are answered in words, and what a student wrote for each."""

from __future__ import annotations

import difflib
from collections import defaultdict
from typing import NamedTuple

from dpkit.course.classroom.handout import BLANK_TEXT, MARKER, SOLUTION, text_as_handed_out
from dpkit.course.classroom.notebook_file import Cell, Notebook


class WrittenQuestion(NamedTuple):
    item: str  # its name among the marks by hand
    task: Cell
    answer: Cell  # which holds the model answer


class Writing(NamedTuple):
    """What a student put in one cell."""

    cell: Cell  # with their own lines alone
    is_code: bool
    is_in_place: bool  # under the question, and not elsewhere in the notebook


def written_questions(sheet: Notebook) -> list[WrittenQuestion]:
    """Each text cell that is for an answer. The question is in it too, or in the one before."""
    questions: list[WrittenQuestion] = []
    before = Cell(0, "")
    for cell in sheet.text_cells:
        solutions = [found[0] for found in SOLUTION.finditer(cell.code)]
        if solutions or cell.answer_id or BLANK_TEXT in cell.code:
            around = _as_handed_out(cell).replace(BLANK_TEXT, "")
            task = cell._replace(code=around) if around.strip() else before
            model = MARKER.sub("", "\n".join(solutions)) or cell.code
            item = cell.answer_id.casefold() or "written"
            if any(item == other.item for other in questions):
                item += f"_{len(questions) + 1}"
            questions.append(WrittenQuestion(item, task, cell._replace(code=model)))
        before = cell
    return questions


def _as_handed_out(cell: Cell) -> str:
    return text_as_handed_out(cell.code, bool(cell.answer_id))


def writing_in(notebook: Notebook, sheet: Notebook) -> dict[str, list[Writing]]:
    """For each question's item, all that the student wrote which may answer it.

    That is whatever is new from the question down to the sheet's next cell. Words that were added
    anywhere else go with the last question before them, or with the first.
    """
    questions = written_questions(sheet)
    if not questions:
        return {}
    question_at = {cell.number: one for one in questions for cell in (one.task, one.answer)}
    found: dict[str, list[Writing]] = defaultdict(list)
    question, is_in_place, reached = questions[0], False, 0
    for cell in notebook.all_cells():
        original = _original_of(cell, sheet, reached)
        if original:
            reached = original.number
            is_in_place = reached in question_at
            question = question_at.get(reached, question)
        is_code = cell in notebook.cells
        is_only_comments = all(line.startswith("#") for line in _lines(cell.code))
        if is_in_place or not is_code or is_only_comments:
            own = _new_lines(cell.code, _as_handed_out(original) if original else "")
            if own.strip():
                found[question.item].append(Writing(cell._replace(code=own), is_code, is_in_place))
    return found


def _original_of(cell: Cell, sheet: Notebook, reached: int) -> Cell | None:
    """The sheet's cell of which this is a copy: if several are alike, the next after `reached`."""
    in_order = sorted(sheet.all_cells(), key=lambda one: one.number <= reached)
    for original in in_order:
        if cell.id and cell.id == original.id:
            return original
    for original in in_order:  # some editors give each cell a new id
        is_its_answer = cell.answer_id and cell.answer_id == original.answer_id
        shared = set(_lines(cell.code)).intersection(_lines(_as_handed_out(original))[:1])
        if is_its_answer or shared:
            return original
    return None


def _new_lines(text: str, handed_out: str) -> str:
    """The text less the lines that were handed out, which may have been corrected since."""
    given = _lines(handed_out)

    def is_new(line: str) -> bool:
        return not difflib.get_close_matches(line.strip(), given, n=1, cutoff=0.9)

    return "\n".join(filter(is_new, text.replace(BLANK_TEXT, "").split("\n")))


def _lines(text: str) -> list[str]:
    return [line.strip() for line in text.split("\n") if line.strip()]
