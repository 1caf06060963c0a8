"""What a file that was handed in is: which exercises it answers, or why it cannot be marked."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dpkit.course.classroom.exercise_sheets import Sheet, course_sheets, lessons_by_title
from dpkit.course.classroom.notebook_file import EDITION, Notebook
from dpkit.course.classroom.submitted_files import SubmittedFile

NOT_A_NOTEBOOK = "Not a notebook."
A_LESSON = "This is the lesson {}, and not its exercises."
FEWEST_COPIED_LINES = 5  # anyone may arrive at a shorter solution word for word


class Recognised(NamedTuple):
    sheet: Sheet | None = None
    fault: str = ""  # if it has no sheet
    remarks: Sequence[str] = ()  # for the teacher alone


def recognise(file: SubmittedFile, own_sheet: Sheet | None) -> Recognised:
    notebook = file.notebook
    if file.fault:
        return Recognised(fault=file.fault)
    if notebook is None:
        is_named_as_one = file.name.lower().endswith(".ipynb")
        return Recognised(fault="A damaged notebook." if is_named_as_one else NOT_A_NOTEBOOK)
    if notebook.edition > EDITION:
        return Recognised(fault="Made by a later release of dpkit. Upgrade to mark it.")
    if own_sheet is None and _is_only_a_lesson(notebook):
        return Recognised(fault=A_LESSON.format(lessons_by_title()[notebook.title].name))
    choices = [own_sheet] if own_sheet else course_sheets()
    sheet = _sheet_answered(notebook, choices)
    whose = "sheet" if own_sheet else "course"
    fault = "" if sheet else f"A notebook, but with none of the {whose}'s problems."
    return Recognised(sheet, fault, list(_remarks(notebook, sheet, choices)))


def _is_only_a_lesson(notebook: Notebook) -> bool:
    """Whether it is one of the lessons, to which the student has added no exercises."""
    lesson = lessons_by_title().get(notebook.title)
    return lesson is not None and set(notebook.checked_problems()) <= set(lesson.practice_problems)


def _sheet_answered(notebook: Notebook, choices: Sequence[Sheet]) -> Sheet | None:
    """The sheet with the most problems that the notebook defines or checks, if it has any.

    Its stamp only breaks ties, since some students start from another week's file. But a notebook
    never goes back an edition, however much of the lesson is pasted into it.
    """
    names = notebook.names()

    def problems_in_common(sheet: Sheet) -> int:
        return len(names.intersection(sheet.problems))

    stamped = notebook.stamp.get("exercises")
    allowed = [sheet for sheet in choices if sheet.edition >= notebook.edition]
    best = max(allowed, key=lambda sheet: (problems_in_common(sheet), sheet.name == stamped))
    return best if problems_in_common(best) > 0 else None


def _remarks(notebook: Notebook, sheet: Sheet | None, choices: Sequence[Sheet]) -> Iterator[str]:
    """What the teacher may want to know about a notebook, though it changes no mark."""
    if lesson := lessons_by_title().get(notebook.title):
        yield A_LESSON.format(lesson.name)
    if sheet is None:
        if notebook.checked_problems():
            yield "If its problems are your own, give your notebook as --sheet."
        return
    left_out = set(notebook.checked_problems()).difference(sheet.problems)
    for other in choices:
        if other.edition == sheet.edition and left_out.intersection(other.problems):
            yield (
                f"It also checks problems of exercises {other.name}, which this row leaves out. "
                "To mark those, give that exercise notebook as --sheet."
            )
    copied = _copied_solutions(notebook, sheet)
    if copied:
        yield f"The model solution, unchanged or with other names: {', '.join(copied)}."


def _copied_solutions(notebook: Notebook, sheet: Sheet) -> list[str]:
    """The problems whose answer is a model solution in all but its names, from any sheet."""
    bodies = notebook.function_bodies()
    copied = []
    for name in sheet.problems:
        body = bodies.get(name, "")
        models = [other.model_solutions.get(name) for other in [sheet, *course_sheets()]]
        if body in models and len(body.splitlines()) >= FEWEST_COPIED_LINES:
            copied.append(name)
    return copied
