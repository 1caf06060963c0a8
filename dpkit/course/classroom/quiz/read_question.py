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
from dpkit.trace.recording import CACHE, Spot

MOST_READS = 4
MOST_VARIABLES = 5
LONGEST_VALUE = 12  # characters


class Moment(NamedTuple):
    """A time at which a line runs, as the quiz can describe it."""

    line: int  # in the listing
    variables: tuple[tuple[str, Any], ...]  # those in the line that have simple values


def read_question(material: Material) -> Question | None:
    found = [
        (trial, moment, spots)
        for trial in material.trials
        for moment, spots in _reads_by_moment(trial, material.listing).items()
    ]
    material.rng.shuffle(found)
    if not found:
        return None
    # The line that reads most is the recurrence. A late moment is away from the borders.
    trial, moment, spots = max(found, key=lambda one: (len(one[2]), _is_inside(one[2])))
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


def _is_inside(spots: list[Spot]) -> bool:
    return all(index != 0 for spot in spots for index in spot.cell)


def _reads_by_moment(trial: Trial, listing: Listing) -> dict[Moment, list[Spot]]:
    """The cells that are read at each moment, unless its description fits times that differ."""
    playback: Playback = trial.outcome.seen
    reads: dict[Moment, set[tuple[Spot, ...]]] = defaultdict(set)
    variables_in: dict[int, dict[str, Any]] = {}  # each call, as its last statement left them
    for step in playback.steps:
        file, _, first, last = step.line
        before = variables_in.get(step.call, playback.calls[step.call].arguments)
        variables_in[step.call] = step.variables
        names = _variables_in(listing.text_of(file, first, last))
        used = tuple(
            (name, before[name]) for name in names if _is_an_input(name, before, step.variables)
        )
        spots = tuple(dict.fromkeys(r.spot for r in step.reads if r.spot.table in playback.tables))
        if any(read.wraps for read in step.reads):  # s[-1] has two names
            spots = ()
        if (number := listing.number(file, first)) and 0 < len(used) <= MOST_VARIABLES:
            reads[Moment(number, used)].add(spots)
    certain = {moment: list(ways.pop()) for moment, ways in reads.items() if len(ways) == 1}
    return {moment: spots for moment, spots in certain.items() if 0 < len(spots) <= MOST_READS}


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
