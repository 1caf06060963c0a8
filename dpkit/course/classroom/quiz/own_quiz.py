"""The quiz on one function. The tracer and the edits make its questions, and running it the key."""

from __future__ import annotations

import threading
from contextlib import suppress
from random import Random
from typing import NamedTuple

from dpkit.course.check.answer_runner import AnswerRunner, Spent
from dpkit.course.check.feedback import call_of
from dpkit.course.check.snapshot import Snapshot
from dpkit.course.check.watcher import Watch
from dpkit.course.classroom.quiz.cell_question import cell_question
from dpkit.course.classroom.quiz.change_question import change_question
from dpkit.course.classroom.quiz.listing import Listing
from dpkit.course.classroom.quiz.question import Material, Question
from dpkit.course.classroom.quiz.read_question import read_question
from dpkit.course.definition import Problem
from dpkit.course.plain_values import Args

KINDS = (cell_question, read_question, change_question)
FEWEST_QUESTIONS = 2
LONGEST_ARGUMENTS = 95  # characters
INPUTS_WATCHED = 50
MOST_STEPS = 400  # statements in a call that is to be followed by hand


class OwnQuiz(NamedTuple):
    problem: Problem
    listing: Listing
    questions: list[Question]


def own_quiz(
    problem: Problem, answer: Snapshot, rng: Random, stopping: threading.Event | None = None
) -> OwnQuiz | None:
    """The quiz, unless the function is too long for a page, or offers too little to ask about."""
    listing = Listing(function.definition for function in answer.functions)
    if problem.inputs is None or not listing.lines or not listing.fits_on_a_page():
        return None
    questions = []
    with AnswerRunner(problem, answer, stopping) as runner, suppress(Spent):
        trials = runner.probe(_inputs_for_paper(problem, rng), watch=Watch.STEP_BY_STEP)
        usable = [t for t in trials if not t.complaint and t.outcome.steps <= MOST_STEPS]
        material = Material(runner, listing, usable, rng)
        for make in KINDS:
            if usable and (question := make(material)):
                questions.append(question)
    return OwnQuiz(problem, listing, questions) if len(questions) >= FEWEST_QUESTIONS else None


def _inputs_for_paper(problem: Problem, rng: Random) -> list[Args]:
    """A sample of the smaller inputs, with no edge case and no large penalty."""
    ordinary = [
        args
        for args in problem.fixed_cases.small
        if not problem.edge_case_verdict(args)
        and all(penalty < 10 for penalty in problem.penalties(args).values())
        and len(call_of(problem, args)) - len(problem.name) <= LONGEST_ARGUMENTS
    ]
    ordinary.sort(key=lambda args: len(repr(args)))
    smaller = ordinary[: max(len(ordinary) // 2, INPUTS_WATCHED)]
    return rng.sample(smaller, min(INPUTS_WATCHED, len(smaller)))
