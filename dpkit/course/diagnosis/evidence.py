"""What a diagnosis starts from, and what it ends in."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from dpkit.course.check.answer_runner import PROBE_STEPS, AnswerRunner, Trial
from dpkit.course.check.call_adapters import spread
from dpkit.course.check.watcher import Watch
from dpkit.course.definition import Problem
from dpkit.draw.picture import Picture

ENOUGH = 3  # wrong results that an explanation must account for
WATCHED = 40  # wrong results, and as many right ones, whose calls are repeated and watched


class Finding(NamedTuple):
    """An explanation that has been tested against the answer's own results."""

    cause: str
    shows: Callable[[Trial], bool] = lambda _: True  # whether a failure is a case of it
    details: Callable[[Trial], tuple[str, Picture | None]] = lambda _: ("", None)  # of one case
    watch: Watch | None = None  # that those two need


@dataclass
class Evidence:
    runner: AnswerRunner
    failed: list[Trial]  # the failures that decided the verdict
    passed: list[Trial]  # corners aside

    @property
    def problem(self) -> Problem:
        return self.runner.problem

    @cached_property
    def wrong(self) -> list[Trial]:
        """A sample of the calls that returned a wrong result, the smallest first."""
        return spread([trial for trial in self.failed if trial.returned], 150)

    @cached_property
    def results(self) -> list[Trial]:
        """Those, and then a sample of the right ones."""
        return self.wrong + spread(self.passed, 150)

    @cached_property
    def watched(self) -> list[Trial]:
        """A sample of the calls again, with what could be seen of them from the inside."""
        return self.again(Watch())

    def again(self, watch: Watch) -> list[Trial]:
        quick = (
            [t for t in some if t.outcome.steps < PROBE_STEPS / 2 or t.outcome.kind == "overran"]
            for some in (self.passed, self.failed)
        )
        inputs = [trial.args for some in quick for trial in spread(some, WATCHED)]
        return [trial for trial in self.runner.probe(inputs, watch=watch) if trial.outcome.seen]
