"""Results that would all be right for other arguments, such as k + 1 for k, or for another task."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import combinations
from typing import Any, NamedTuple

from dpkit.course.check.answer_runner import Trial
from dpkit.course.definition import MALFORMED, Problem
from dpkit.course.diagnosis.evidence import ENOUGH, Evidence, Finding
from dpkit.course.plain_values import Named
from dpkit.course.register import problems

ANOTHER_QUESTION = "Your results are right for another task, which asks for this:"


class Reading(NamedTuple):
    """Another value for one argument. `words` come after its name in "would be right if"."""

    name: str
    words: str
    value: Callable[[Named], Any]


def misread_arguments(evidence: Evidence) -> Finding | None:
    if len(evidence.wrong) < 3 * ENOUGH:
        return None
    example = evidence.problem.named(evidence.wrong[0].args)
    # The last arguments first: to exchange two prices can be the same as to exchange v and w.
    readings = [reading for name in reversed(example) for reading in _readings_of(name, example)]
    pairs = [(a, b) for a, b in combinations(readings, 2) if a.name != b.name]
    for chosen in [*combinations(readings, 1), *pairs]:
        if _fits(evidence, chosen):
            words = " and ".join(f"{reading.name} {reading.words}" for reading in chosen)
            names = " and ".join(reading.name for reading in chosen)
            cause = f"Your results would be right if {words}. See how your code uses {names}."
            return Finding(cause, lambda trial: trial.returned)
    return None


def another_question(evidence: Evidence) -> Finding | None:
    """The results of another of the course's problems, which takes the same arguments."""
    if len(evidence.wrong) < 3 * ENOUGH:
        return None
    for other in problems().values():
        task = (other.function.__doc__ or "").partition("\n")[0]
        if task and other.inputs and other.parameters == evidence.problem.parameters:
            for form in (other, other.without_traceback):
                if form and all(_is_right_for(form, trial) for trial in evidence.results):
                    return Finding(f"{ANOTHER_QUESTION} {task}", lambda trial: trial.returned)
    return None


def _is_right_for(problem: Problem, trial: Trial) -> bool:
    try:
        return not problem.rule(trial.got, problem.expected(trial.args), *trial.args)
    except MALFORMED:
        return False


def _readings_of(name: str, example: Named) -> Iterator[Reading]:
    value = example[name]
    if isinstance(value, int):
        yield Reading(name, "were 1 more", lambda named: named[name] + 1)
        yield Reading(name, "were 1 less", lambda named: named[name] - 1)
        yield Reading(name, "were always 0", lambda _: 0)
        yield Reading(name, "were always 1", lambda _: 1)
    if isinstance(value, str | list):
        yield Reading(name, "had no first item", lambda named: named[name][1:])
        yield Reading(name, "had no last item", lambda named: named[name][:-1])
    for other in example:
        if other != name and type(example[other]) is type(value):
            yield from _mixed_with(name, other, is_number=isinstance(value, int))


def _mixed_with(name: str, other: str, is_number: bool) -> Iterator[Reading]:
    yield Reading(name, f"stood for {other}", lambda named: named[other])
    if is_number:
        yield Reading(name, f"stood for {name} + {other}", lambda named: named[name] + named[other])
        yield Reading(name, f"stood for {name} - {other}", lambda named: named[name] - named[other])


def _fits(evidence: Evidence, readings: tuple[Reading, ...]) -> bool:
    """Whether every result, with many wrong ones among them, suits its input when read so."""
    problem = evidence.problem
    tested = mended = 0
    for trial in evidence.results:
        named = problem.named(trial.args)
        changed = {reading.name: reading.value(named) for reading in readings}
        args = tuple((named | changed).values())
        if problem.edge_case_verdict(args) or not problem.can_solve(args):
            continue
        if evidence.runner.complaint(trial.got, args):
            return False
        tested += 1
        if trial.complaint and trial.got:  # to find nothing would suit too many readings
            mended += 1
    return mended >= 3 * ENOUGH and tested >= len(evidence.results) / 3
