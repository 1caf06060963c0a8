"""What each kind of question is made from, and what it is."""

from __future__ import annotations

from html import escape
from random import Random
from typing import NamedTuple

from dpkit.course.check.answer_runner import AnswerRunner, Trial
from dpkit.course.check.feedback import call_of
from dpkit.course.classroom.quiz.listing import Listing
from dpkit.course.plain_values import Args
from dpkit.draw import style


class Question(NamedTuple):
    html: str
    answer_html: str


class Material(NamedTuple):
    """One student's function, and what it does on inputs that are small enough for paper."""

    runner: AnswerRunner
    listing: Listing
    trials: list[Trial]  # each is right, and was watched step by step
    rng: Random

    def call(self, args: Args) -> str:
        return code(call_of(self.runner.problem, args))


def code(text: object) -> str:
    return f"<code>{escape(str(text))}</code>"


def as_written(value: object) -> str:
    """A value as a student would write it by hand.

    >>> as_written(2.0), as_written(float("inf")), as_written("A"), as_written(True)
    ('2', '∞', "'A'", 'True')
    """
    return style.number(value) if type(value) is float else repr(value)
