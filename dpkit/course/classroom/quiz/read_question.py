"""Which cells did this line read?"""

from __future__ import annotations

import re
from collections import defaultdict
from typing import Any, NamedTuple

from dpkit.course.check.answer_runner import Trial
from dpkit.course.classroom.paper import blank
from dpkit.course.classroom.quiz.listing import Listing
from dpkit.course.classroom.quiz.question import Material, Question, as_written, code
from dpkit.trace.playback import Playback
from dpkit.trace.recording import CACHE, Spot, Step

MOST_READS = 4
MOST_VARIABLES = 5
LONGEST_VALUE = 12  # characters


class Moment(NamedTuple):
    """A time at which a line runs, as the quiz can describe it."""

    line: int  # in the listing
    variables: tuple[tuple[str, Any], ...]  # those in the line that have simple values


class Reading(NamedTuple):
    """The cells that a line reads at one moment of a call."""

    trial: Trial
    moment: Moment
    spots: list[Spot]

    def merit(self) -> tuple[int, bool]:
        """The line that reads most is the recurrence. It is best seen away from the borders."""
        is_inside = all(index != 0 for spot in self.spots for index in spot.cell)
        return len(self.spots), is_inside


def read_question(material: Material) -> Question | None:
    readings = [
        Reading(trial, moment, spots)
        for trial in material.trials
        for moment, spots in _reads_by_moment(trial, material.listing).items()
    ]
    if not readings:
        return None
    material.rng.shuffle(readings)
    trial, moment, spots = max(readings, key=Reading.merit)
    values = ", ".join(code(f"{name} = {as_written(value)}") for name, value in moment.variables)
    tables = " and ".join(dict.fromkeys(code(spot.table.name) for spot in spots))
    is_a_function = all(spot.table.function == CACHE for spot in spots)
    asked = (
        f"Which results of {tables} does it use?"
        if is_a_function
        else f"Which cells of {tables} does it read?"
    )
    html = (
        f"<p>In {material.call(trial.args)}, line {moment.line} is reached with {values}. "
        f"{asked} Work out their indices.</p><p>{blank(80)}</p>"
    )
    return Question(html, ", ".join(map(code, spots)))


def _reads_by_moment(trial: Trial, listing: Listing) -> dict[Moment, list[Spot]]:
    """The moments that make a fair question, each with the cells that are read then.

    A line may run twice with the same variables. If it reads other cells the second time, the
    question would have two answers, so that moment is left out.
    """
    playback: Playback = trial.outcome.seen
    answers: dict[Moment, set[tuple[Spot, ...]]] = defaultdict(set)
    variables_in: dict[int, dict[str, Any]] = {}  # each call, as its last statement left them
    for step in playback.steps:
        before = variables_in.get(step.call, playback.calls[step.call].arguments)
        variables_in[step.call] = step.variables
        if moment := _moment_of(step, before, listing):
            answers[moment].add(_cells_read(step, playback))
    fair = {}
    for moment, (spots, *other_answers) in answers.items():
        if not other_answers and 0 < len(spots) <= MOST_READS:
            fair[moment] = list(spots)
    return fair


def _moment_of(step: Step, before: dict[str, Any], listing: Listing) -> Moment | None:
    """The step by its line and that line's variables, if those are few enough to print."""
    file, _, first, last = step.line
    number = listing.number(file, first)
    names = _variables_in(listing.text_of(file, first, last))
    inputs = [name for name in names if _is_an_input(name, before, step.variables)]
    if number is None or not 0 < len(inputs) <= MOST_VARIABLES:
        return None
    return Moment(number, tuple((name, before[name]) for name in inputs))


def _cells_read(step: Step, playback: Playback) -> tuple[Spot, ...]:
    """Each one once. There are none if an index fell below 0, since that cell has two names."""
    if any(read.wraps for read in step.reads):
        return ()
    spots = [read.spot for read in step.reads if read.spot.table in playback.tables]
    return tuple(dict.fromkeys(spots))


def _variables_in(text: str) -> list[str]:
    """Its names, but for those of a comprehension, which hide any others that are called alike."""
    names = dict.fromkeys(re.findall(r"(?<![\w.])\w+", text))
    hiding = re.findall(r"\w+", " ".join(re.findall(r"\bfor\b(.*?)\bin\b", text)))
    return [name for name in names if name not in hiding]


def _is_an_input(name: str, before: dict[str, Any], after: dict[str, Any]) -> bool:
    """Whether it is a number or a short string, which the line leaves as it was."""
    value = before.get(name)
    is_simple = type(value) in (int, str) and len(repr(value)) <= LONGEST_VALUE
    return is_simple and after.get(name) == value
