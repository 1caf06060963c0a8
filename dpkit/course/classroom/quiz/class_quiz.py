"""Run a class's notebooks, and write a page for each student and one key."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from random import Random
from typing import NamedTuple

from tqdm import tqdm

from dpkit.course.check.snapshot import Snapshot
from dpkit.course.classroom.markbook_rows import MarkbookRow, by_student, rank_attempts
from dpkit.course.classroom.marking import Marked, mark
from dpkit.course.classroom.paper import done, name_line, paper, section, to_be_done, write_papers
from dpkit.course.classroom.paper_tasks import TASKS, Task
from dpkit.course.classroom.quiz.own_quiz import OwnQuiz, own_quiz
from dpkit.course.classroom.quiz.question import code
from dpkit.course.classroom.submissions import Submission, usual_sheet
from dpkit.course.classroom.workroom import Workroom, in_workroom
from dpkit.course.classroom.worksheets import INSTRUCTIONS
from dpkit.course.definition import Problem
from dpkit.draw import style

TITLE = "Ten minutes on your own code"
# The table for a student with no function to ask about, by the number of the exercises.
TABLES = {
    "01": "change", "02": "tourist", "03": "dag", "04": "edit", "05": "lcs", "07": "matrix",
    "08": "local", "09": "affine",
}  # fmt: skip
USUAL_TABLE = "global"
CSS = f"""
code, .code, .cells {{ font-family: {style.MONO}; font-size: 11px; overflow-wrap: anywhere }}
.code {{ font-size: 10px; line-height: 1.15; white-space: pre-wrap; margin: 4px 0 12px }}
.code {{ column-gap: 30px }}
.code li {{ break-inside: avoid }}
.code ::marker {{ color: {style.MUTED} }}
.questions {{ margin: 0; padding-left: 1.6em }}
.cells {{ border-collapse: collapse; margin-bottom: 6px }}
.cells th {{ font-weight: normal; color: {style.MUTED}; padding: 0 4px }}
.cells td {{ border: 1px solid {style.DOT}; min-width: 38px; height: 19px; text-align: center }}
.cells .asked {{ border: 3px solid {style.INK} }}
.cells .absent {{ background: {style.FAINT} }}
"""


class Page(NamedTuple):
    name: str
    quiz: OwnQuiz | None
    table: Task  # to be filled in, if there is no quiz
    why_no_quiz: str = ""


def quiz_class(
    submissions: Sequence[Submission], out: Path, *, seed: int, jobs: int, timeout: float
) -> list[Page]:
    """Write class.html and key.html. Return the students' pages."""
    rows, quizzes = _run_all(submissions, seed, jobs, timeout)

    def table_for(sheet_name: str, whom: str) -> Task:
        number = (sheet_name or usual_sheet(submissions))[:2]
        return TASKS[TABLES.get(number, USUAL_TABLE)](f"{seed}/{whom}")

    pages = []
    for own in by_student(rows):
        pages.append(_page(own, quizzes, table_for(own[0].submission.sheet_name, own[0].page)))
    spare = Page("", None, table_for("", "spare"), "A spare, for whoever sent nothing.")
    write_papers(out / "class.html", TITLE, [_paper(page) for page in [*pages, spare]], CSS)
    key = paper(f"Key · {TITLE} · Seed {seed}", map(_answers, [*pages, spare]))
    write_papers(out / "key.html", TITLE, [key], CSS)
    return pages


def _run_all(
    submissions: Sequence[Submission], seed: int, jobs: int, timeout: float
) -> tuple[list[MarkbookRow], dict[Submission, list[OwnQuiz]]]:
    """Mark each submission, and make a quiz on every answer of its that earns marks."""
    quizzes: dict[Submission, list[OwnQuiz]] = {one: [] for one in submissions}
    rows = []

    def run(submission: Submission, room: Workroom) -> Marked:
        def make_quiz(problem: Problem, answer: Snapshot) -> None:
            rng = Random(f"{seed}/{submission.name}/{problem.name}")
            if quiz := own_quiz(problem, answer, rng, room.stopping):
                quizzes[submission].append(quiz)

        return mark(submission, seed, timeout, room, make_quiz)

    with tqdm(total=len(submissions), desc="Running", unit="file") as bar:

        def keep(submission: Submission, marked: Marked) -> None:
            rows.append(MarkbookRow(submission, marked, page=submission.name))
            bar.update()

        failures = in_workroom(run, submissions, jobs, keep)
        for submission, error in failures.items():
            keep(submission, Marked(notes=[f"Running it failed, twice: {error!r}."]))

    rows.sort(key=lambda row: (row.label.casefold(), row.page))
    rank_attempts(rows)
    return rows, quizzes


def _page(rows: list[MarkbookRow], quizzes: dict[Submission, list[OwnQuiz]], table: Task) -> Page:
    """One student's page, on the function that gives the most questions, and is worth most."""
    name = rows[0].submission.sender.name_and_id or rows[0].label
    counting = [row for row in rows if row.counts]
    made = [quiz for row in counting for quiz in reversed(quizzes[row.submission])]
    if made:
        best = max(made, key=lambda quiz: (len(quiz.questions), quiz.problem.marks))
        return Page(name, best, table)
    if not counting:
        return Page(name, None, table, " ".join(rows[-1].marked.notes))
    if any(row.marked.total for row in counting):
        return Page(name, None, table, "No answer that works suits a quiz on one page.")
    return Page(name, None, table, "No answer works.")


def _paper(page: Page) -> str:
    if page.quiz is None:
        parts = [f"<h1>Ten minutes on a table</h1><p>{INSTRUCTIONS}</p>"]
        parts.append(to_be_done(page.table._replace(is_wide=True), page.table.title))
    else:
        questions = "".join(f"<li>{question.html}</li>" for question in page.quiz.questions)
        parts = [
            f"<h1>{TITLE}</h1>",
            f"<p>This is the {code(page.quiz.problem.name)} that you handed in.</p>",
            page.quiz.listing.html(),
            f'<ol class="questions">{questions}</ol>',
        ]
    return paper(name_line(page.name), parts)


def _answers(page: Page) -> str:
    if page.quiz is None:
        return done(page.table, f"{page.name}: {page.why_no_quiz}".removeprefix(": "))
    answers = "".join(f"<li>{question.answer_html}</li>" for question in page.quiz.questions)
    return section(
        f"{page.name}: {page.quiz.problem.name}", f'<ol class="questions">{answers}</ol>'
    )
