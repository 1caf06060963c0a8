"""What a diagnosis starts from, and what it ends in."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from dpkit import limits
from dpkit.course.check.answer_runner import AnswerRunner, Trial
from dpkit.course.check.call_adapters import sample_evenly
from dpkit.course.check.watcher import Watch
from dpkit.course.definition import Problem
from dpkit.draw.picture import Picture

Shared = TypeVar("Shared")

ENOUGH = 3  # wrong results that an explanation must account for
SAMPLED = 150  # wrong results, and as many right ones, that an explanation is tested against
WATCHED = 30  # wrong results, and as many right ones, whose calls are repeated and watched
SHORT = 700  # steps; a longer call is watched only if few are so short


class Details(NamedTuple):
    """What there is to say, and to draw, about one failure in particular."""

    text: str = ""
    picture: Picture | None = None


class Finding(NamedTuple):
    """An explanation that has been tested against the answer's own results."""

    cause: str
    shows: Callable[[Trial], bool] = lambda _: True  # whether a failure is a case of it
    details: Callable[[Trial], Details] = lambda _: Details()
    watch: Watch | None = None  # how a call must be watched for `shows` and `details` to work

    def followed_by(self, where: Finding) -> Finding:
        """This cause, which needs no watching and has no details, and then the other's."""

        def details(trial: Trial) -> Details:
            text, picture = where.details(trial)
            return Details(f"{where.cause}\n{text}", picture)

        def shows(trial: Trial) -> bool:
            return self.shows(trial) and where.shows(trial)

        return Finding(self.cause, shows, details, where.watch)


UNEXPLAINED = Finding("")


@dataclass
class Evidence:
    """An answer's trials so far, and the runner with which to make more."""

    runner: AnswerRunner
    failed: list[Trial]  # the failures that decided the verdict
    passed: list[Trial]  # edge cases aside
    _shared: dict[object, Any] = field(default_factory=dict)

    @property
    def problem(self) -> Problem:
        return self.runner.problem

    @cached_property
    def wrong(self) -> list[Trial]:
        """A sample of the calls that returned a wrong result, the smallest first."""
        return sample_evenly([trial for trial in self.failed if trial.returned], SAMPLED)

    @cached_property
    def results(self) -> list[Trial]:
        """The sample of wrong results, and then a sample of the right ones."""
        return self.wrong + sample_evenly(self.passed, SAMPLED)

    @cached_property
    def watched(self) -> list[Trial]:
        """A sample of the calls again, with what could be seen of them from the inside."""
        endless = [trial for trial in self.failed if trial.is_endless]
        inputs = [trial.args for trial in endless[:ENOUGH]]
        for trials in (self.passed, self.failed):
            inputs += [trial.args for trial in sample_evenly(_short_ones(trials), WATCHED)]
        with self.runner.allowing(math.inf):
            trials = self.runner.probe(inputs, watch=Watch.BRIEFLY)
        return [trial for trial in trials if trial.outcome.seen]

    @property
    def watched_failures(self) -> list[Trial]:
        return [trial for trial in self.watched if trial.complaint]

    def once(self, work_out: Callable[[Evidence], Shared]) -> Shared:
        """The result of `work_out(self)`, which is kept for the next diagnosis that needs it."""
        if work_out not in self._shared:
            self._shared[work_out] = work_out(self)
        result: Shared = self._shared[work_out]
        return result


def _short_ones(trials: list[Trial]) -> list[Trial]:
    ending = [t for t in trials if t.outcome.steps < limits.WATCHED_STEPS and not t.is_endless]
    steps = sorted(trial.outcome.steps for trial in ending)
    most = max([SHORT, *steps[: 2 * WATCHED]])
    return [trial for trial in ending if trial.outcome.steps <= most]
