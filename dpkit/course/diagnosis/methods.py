"""Faults in the method as a whole, which no small edit mends, but which the trace gives away."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sized
from typing import Any

from dpkit.course.check.answer_runner import Trial
from dpkit.course.check.watcher import Watch
from dpkit.course.definition import MALFORMED, Problem
from dpkit.course.diagnosis.evidence import ENOUGH, Details, Evidence, Finding

SHARED_MEMO = (
    "Your memo gives one value for different questions. "
    "Its key must hold everything that the result depends on."
)
GREEDY = (
    "It goes through the input once and keeps no table, as a greedy method does. "
    "That cannot work here, since a choice that looks right now can rule out a better one later. "
    "Try each choice, and keep the results for smaller inputs."
)
# In a loop, these weigh two totals, as a table in a few variables does, or hide another loop.
MORE_THAN_GREEDY = re.compile(r"\bmax\(|\bmin\(.*\+|[(\[].* for ")
BELOW, ABOVE, NONE_FOUND, IMPOSSIBLE = "below", "above", "none found", "impossible"


def shared_memo(evidence: Evidence) -> Finding | None:
    """In every failure, a call returns what a call with other arguments has stored."""

    def shows(trial: Trial) -> bool:
        return bool(trial.outcome.seen.shared_memo)

    def details(trial: Trial) -> Details:
        return Details(f"Here {trial.outcome.seen.shared_memo}")

    failed = evidence.watched_failures
    if len(failed) < ENOUGH or not all(shows(trial) for trial in failed):
        return None
    return Finding(SHARED_MEMO, shows, details, Watch.BRIEFLY)


def greedy_method(evidence: Evidence) -> Finding | None:
    """One pass with no table, whose results are always on one side of the right ones."""
    trials = evidence.watched
    if evidence.problem.needs_no_table or len(trials) < 10 * ENOUGH or len(evidence.wrong) < ENOUGH:
        return None
    has_a_loop = any(max(trial.outcome.seen.visits.values(), default=0) > 2 for trial in trials)
    if not (has_a_loop and all(_is_one_pass(trial) for trial in trials)):
        return None
    sides = Counter(_side_of(evidence.problem, trial) for trial in evidence.wrong)
    is_one_sided = not (sides[BELOW] and sides[ABOVE]) and sides[IMPOSSIBLE] <= sides[NONE_FOUND]
    varies = len({repr(trial.got) for trial in evidence.results}) > 1
    if not (is_one_sided and varies):
        return None
    return Finding(GREEDY, lambda trial: trial.returned)


def _is_one_pass(trial: Trial) -> bool:
    """Whether it stores nothing by index, and takes each item once, without weighing two totals."""
    seen = trial.outcome.seen
    sized = [arg for arg in trial.args if isinstance(arg, int | Sized)]
    size = sum(arg if isinstance(arg, int) else len(arg) for arg in sized)
    repeated = [line for line, visits in seen.visits.items() if visits > 1]
    if seen.writers or any(MORE_THAN_GREEDY.search(line) for line in repeated):
        return False
    return all(visits <= size + 1 for visits in seen.visits.values())


def _side_of(problem: Problem, trial: Trial) -> str:
    """On which side of the right result a wrong one lies."""
    got, right = trial.got, problem.expected(trial.args)
    if got is None or got is False:
        return NONE_FOUND
    if right is None:
        return IMPOSSIBLE
    if problem.optimum:
        try:
            got, right = _optimum_of(problem, got, trial), _optimum_of(problem, right, trial)
        except MALFORMED:
            return IMPOSSIBLE
    if not (_is_number(got) and _is_number(right)) or got == right:
        return IMPOSSIBLE
    return BELOW if got < right else ABOVE


def _optimum_of(problem: Problem, result: Any, trial: Trial) -> Any:
    assert problem.optimum
    return result if _is_number(result) else problem.optimum(result, *trial.args)


def _is_number(value: object) -> bool:
    return isinstance(value, int | float)
