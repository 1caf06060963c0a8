"""Try one answer on any inputs, in a worker, and say of each result whether it is right."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from dpkit import limits
from dpkit.browser import IN_BROWSER
from dpkit.course.check.inline import Inline
from dpkit.course.check.link import Lost, OutOfMemory, OutOfTime
from dpkit.course.check.outcome import Outcome
from dpkit.course.check.snapshot import Snapshot
from dpkit.course.check.worker import Request
from dpkit.course.definition import MALFORMED, UNEQUAL, Problem
from dpkit.course.plain_values import Args

if TYPE_CHECKING:
    from dpkit.course.check.process import Child

WRONG_FORM = "That is not the kind of result that the problem asks for."
NO_RESULT = "It returned None. Does every branch end with return? Printing is not returning."
SOLVERS = (
    "Bio.Align.PairwiseAligner",
    "Bio.pairwise2",
    "dpkit.problems",
    "dpkit.fast",
    "dpkit.paths",
    *(f"dpkit.alignment.distances.{name}" for name in ("edit_distance", "lcs")),
    *(f"dpkit.alignment.{name}" for name in ("multiple", "pairwise", "recurrence")),
    *(f"dpkit.alignment.{name}" for name in ("parametric", "statistics", "table")),
)
PROBE_STEPS = 20_000
CALL_WORK = 1000  # judging a result takes about as long as so many steps
WATCHING = 5  # a step that is watched takes about so many times as long
ENDS = {
    OutOfTime: Outcome("overran"),
    OutOfMemory: Outcome("raised", "MemoryError"),
    Lost: Outcome("raised", "Python itself stopped"),
}


class Spent(Exception):
    """The runner has done all the work that it was allowed."""


class CallAdapter(NamedTuple):
    """Another way to call an answer, or to read its result, and the advice that goes with it."""

    advice: str = ""
    read: Callable[[Any], Any] = lambda value: value
    order: Sequence[int] = ()  # of the arguments

    def then(self, change: Callable[[Any], Any]) -> CallAdapter:
        return self._replace(read=lambda value: change(self.read(value)))


class Trial(NamedTuple):
    args: Args
    outcome: Outcome
    got: Any  # the result, as read
    complaint: str  # empty if it is right

    @property
    def returned(self) -> bool:
        return self.outcome.kind == "returned"


@dataclass
class AnswerRunner:
    problem: Problem
    snapshot: Snapshot
    stopping: threading.Event | None = None
    adapter: CallAdapter = CallAdapter()  # noqa: RUF009 (a tuple)
    work: int = 0  # that the answer has done here so far
    most_work: float = math.inf  # after which it refuses to run any more
    most_steps: int = 0  # for one call, if not the usual limit
    _child: Child | Inline | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._child:
            self._child.kill()
        self._child = None

    def start(self) -> Child | Inline:
        if not self._child and IN_BROWSER:
            self._child = Inline(self.snapshot)
        elif not self._child:
            from dpkit.course.check.process import Child  # it needs psutil, which no browser has

            self._child = Child("dpkit.course.check.worker", self.stopping)
            self._child.send(self.snapshot)
        return self._child

    def run(
        self, inputs: Sequence[Args], share: float = math.inf, steps: int = 0, **options: Any
    ) -> list[Trial]:
        """Trials in order, until the share of work is done or a call has to be stopped."""
        if self.work > self.most_work:
            raise Spent
        problem, order = self.problem, self.adapter.order
        share = min(share, self.most_work - self.work)
        own = f"{problem.function.__module__}.{problem.function.__qualname__}"
        solvers = (*SOLVERS, *problem.forbid, *[own] * (not own.startswith("__main__.")))
        given = [tuple(args[at] for at in order) for args in inputs] if order else inputs
        steps = steps or self.most_steps or limits.ANSWER_STEPS
        request = Request(given, solvers, steps, share, **options)
        return [self.judged(args, outcome) for outcome, args in zip(self.outcomes(request), inputs)]

    def passes(self, inputs: Sequence[Args], **options: Any) -> bool:
        """Whether it gets through all the inputs, and is right on each."""
        trials = self.run(inputs, **options)
        return len(trials) == len(inputs) and not any(trial.complaint for trial in trials)

    def probe(
        self, inputs: Sequence[Args], steps: int = PROBE_STEPS, **options: Any
    ) -> list[Trial]:
        """Trials that are allowed few steps each, and go on after one has used them up."""
        trials: list[Trial] = []
        while len(trials) < len(inputs):
            trials += self.run(inputs[len(trials) :], steps=steps, **options)
            if not self._child:  # it stalled or died, which takes too long to repeat
                break
        return trials

    def outcomes(self, request: Request) -> Iterator[Outcome]:
        child = self.start()
        child.send(request)
        patience: float = limits.START_SECONDS
        try:
            while (reply := child.receive(patience)) is not None:
                if isinstance(reply, Outcome):
                    self.work += (
                        reply.work + CALL_WORK + reply.steps * WATCHING * bool(request.watch)
                    )
                    yield reply
                else:
                    patience = limits.START_SECONDS if reply else limits.ANSWER_SECONDS
        except Lost as lost:
            self.__exit__()
            self.work += limits.ANSWER_STEPS
            yield ENDS[type(lost)]

    def judged(self, args: Args, outcome: Outcome, form: CallAdapter | None = None) -> Trial:
        if outcome.kind != "returned":
            return Trial(args, outcome, None, f"{outcome.kind} {outcome.value}")
        try:
            got = (form or self.adapter).read(outcome.value)
        except MALFORMED:
            got = outcome.value
        return Trial(args, outcome, got, self.complaint(got, args))

    def complaint(self, got: Any, args: Args) -> str:
        right = self.problem.expected(args)
        if got is None and right is not None:
            return UNEQUAL if self.problem.may_return_none else NO_RESULT
        try:
            return self.problem.rule(got, right, *args)
        except MALFORMED:
            return WRONG_FORM
