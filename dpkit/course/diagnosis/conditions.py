"""The condition under which an answer fails: often a guarantee that another course gives."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from dpkit.course.check.answer_runner import Trial
from dpkit.course.check.call_adapters import sample_evenly
from dpkit.course.definition import Case, Condition
from dpkit.course.diagnosis.evidence import ENOUGH, Evidence, Finding
from dpkit.course.diagnosis.shared_conditions import conditions_for

BY_CHANCE = 1e-4  # that all the failures meet a condition that has nothing to do with them
EXACT = 0.85  # of the inputs that meet an exact condition fail
SAMPLED = 200  # inputs on each side of a split
RETURNS_NONE = "None"


def decisive_condition(evidence: Evidence) -> Finding | None:
    """One that every failure meets, and that is exact or else is confirmed by lifting it."""
    split = Split(evidence, evidence.failed)
    for condition in split.met_by_failures():
        is_exact = split.failing_share(condition) >= EXACT and split.is_telling(condition)
        if _lifting_mends(evidence, condition) or is_exact:
            return split.finding("It fails only when", condition, condition.advice)
    return None


def condition_of_a_crash(evidence: Evidence) -> Finding | None:
    """If there are other failures too, the condition for the commonest crash."""
    crashes = Counter(_crash(trial) for trial in evidence.failed if _crash(trial))
    if not crashes:
        return None
    [(commonest, _)] = crashes.most_common(1)

    def crashes_so(trial: Trial) -> bool:
        return _crash(trial) == commonest

    split = Split(evidence, [trial for trial in evidence.failed if crashes_so(trial)])
    lead = "It returns None" if commonest == RETURNS_NONE else "It crashes on that line"
    for condition in split.met_by_failures():
        if split.failing_share(condition) >= EXACT and split.is_telling(condition):
            return split.finding(f"{lead} only when", condition, condition.advice, crashes_so)
    return None


def _crash(trial: Trial) -> str:
    """The kind of error and its line, or RETURNS_NONE, or nothing if the call gave a result."""
    if trial.outcome.kind == "raised":
        kind, _, _ = trial.outcome.value.partition(":")
        return f"{kind} {trial.outcome.line}"
    if trial.returned and trial.got is None:
        return RETURNS_NONE
    return ""


def _lifting_mends(evidence: Evidence, condition: Condition) -> bool:
    """Whether it never fails once the condition is lifted. A rare fault needs every input."""
    problem = evidence.problem
    assert problem.inputs
    if not condition.lifted:
        return False
    for trials in (sample_evenly(evidence.failed), evidence.passed):
        cases = [Case(problem, trial.args) for trial in trials]
        lifted = [condition.lifted(case) for case in cases if condition.is_met(case)]
        valid = [args for args in lifted if problem.inputs.valid(*args)]
        if len(valid) < len(lifted) / 2 or not evidence.runner.passes(valid):
            return False
    return len(evidence.failed) >= 3 * ENOUGH


class Rates(NamedTuple):
    """The share of the inputs that meet a condition, on each side of a split."""

    among_failures: float
    among_others: float


class Split:
    """Some of the failures, against all the other inputs."""

    def __init__(self, evidence: Evidence, failures: list[Trial]) -> None:
        self.problem = evidence.problem
        self.conditions = conditions_for(self.problem)
        self.failures = failures
        chosen = {id(trial) for trial in failures}
        trials = evidence.failed + evidence.passed
        self.others = [trial for trial in trials if id(trial) not in chosen]
        self.failure_sample = [self._case(trial) for trial in sample_evenly(self.failures, SAMPLED)]
        self.other_sample = [self._case(trial) for trial in sample_evenly(self.others, SAMPLED)]
        self._rates: dict[Condition, Rates] = {}

    def _case(self, trial: Trial) -> Case:
        return Case(self.problem, trial.args)

    def rates(self, condition: Condition) -> Rates:
        if condition not in self._rates:
            self._rates[condition] = Rates(
                _share_that_meets(condition, self.failure_sample),
                _share_that_meets(condition, self.other_sample),
            )
        return self._rates[condition]

    def failing_share(self, condition: Condition) -> float:
        """Of the inputs that meet the condition, the share that are among the failures."""
        rates = self.rates(condition)
        failures = rates.among_failures * len(self.failures)
        others = rates.among_others * len(self.others)
        return failures / (failures + others)

    def is_telling(self, condition: Condition) -> bool:
        """Whether the failures meet it so much more often than the others that it is no chance."""
        among_failures, among_others = self.rates(condition)
        chance = among_others ** (among_failures * len(self.failures))
        return len(self.others) > 10 and among_others < among_failures / 2 and chance < BY_CHANCE

    def met_by_failures(self) -> list[Condition]:
        """The conditions that every failure meets, the most exact first."""
        if len(self.failures) < ENOUGH:
            return []
        met = [each for each in self.conditions if self.rates(each).among_failures == 1]
        return sorted(met, key=self.failing_share, reverse=True)

    def finding(
        self,
        lead: str,
        condition: Condition,
        advice: str,
        is_of_the_kind: Callable[[Trial], bool] = lambda _: True,
    ) -> Finding:
        """The finding whose sentence starts with `lead`, and ends with the condition."""

        def shows(trial: Trial) -> bool:
            return is_of_the_kind(trial) and condition.is_met(self._case(trial))

        return Finding(f"{lead} {condition.words}. {advice}".strip(), shows)


def _share_that_meets(condition: Condition, cases: list[Case]) -> float:
    if not cases:
        return 0
    return sum(condition.is_met(case) for case in cases) / len(cases)
