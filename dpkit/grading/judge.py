"""Try an answer, find its smallest failure, and decide its marks.

The rule: full marks if it is right on every input, within the steps allowed. Half marks if it is
right but too slow, or uses too much memory, or is wrong only on empty input. Otherwise none.
"""

from __future__ import annotations

import inspect
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

from dpkit import limits
from dpkit.draw.picture import Picture, note
from dpkit.grading import worker
from dpkit.grading.diagnosis import leftovers
from dpkit.grading.diagnosis.shrink import simpler
from dpkit.grading.feedback import Feedback, facts, shown
from dpkit.grading.meter import SOLVERS, Outcome, plain
from dpkit.grading.problem import MALFORMED, UNEQUAL, Args, Inputs, Mistake, Problem

HALF_MARKS = ("too slow", "too much memory", "wrong on empty input")
WRONG_FORM = "That is not the kind of result that the problem asks for."
NO_RESULT = "It returned None. Does every branch end with return? Printing is not returning."
ALSO_ELSEWHERE = "It also fails on inputs that are not empty."
ONLY_HERE = "It is right on everything that is not empty."
EVIDENCE = 3  # wrong results that a misconception must explain before it is named
# Work inside a built-in, such as set(combinations(...)), takes no steps. This much of it, on an
# input that a table does in milliseconds, is brute force, and the next size would be far worse.
BUILT_IN_SECONDS = 2


class Trial(NamedTuple):
    args: Args
    outcome: Outcome
    complaint: str  # empty if the result is right


@dataclass
class Judge:
    """One check of one answer, which may run for so many `seconds` in all.

    `key` may hold right results that were worked out beforehand, by the repr of their input.
    """

    problem: Problem
    answer: Any
    seconds: float
    key: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.started = time.monotonic()
        self.deadline = self.started + self.seconds

    def feedback(self, seed: int) -> Feedback:
        if self.answer is None or self.answer is ...:
            return self._say("not attempted")
        if self.problem.inputs is None:
            return self._question()
        try:
            inspect.signature(self.answer).bind(*self.problem.parameters)
        except TypeError:
            wanted = f"{self.problem.name}({', '.join(self.problem.parameters)})"
            return self._say("wrong", note(f"Give check a function that is defined as {wanted}."))
        except ValueError:
            pass  # a built-in function may have no signature
        return self._function(self.problem.inputs, *self.problem.cases(seed))

    def _function(self, inputs: Inputs, cases: list[Args], sized: list[Args]) -> Feedback:
        small = self._try(cases)
        if all(t.outcome[:2] == ("returned", None) and t.outcome.steps <= 2 for t in small):
            return self._say("not attempted", note(NO_RESULT))  # one line, such as pass
        if refusal := self._refusal(small[-1].outcome):
            return refusal
        stuck = small.pop() if small[-1].outcome.kind == "overran" else None
        failed = [trial for trial in small if trial.complaint]
        if ordinary := [trial for trial in failed if not _is_empty(trial.args)]:
            return self._wrong("wrong", ordinary[0], small)
        # Brute force creeps up to the limit as inputs grow. An endless loop jumps there.
        if stuck and all(t.outcome.steps < limits.ANSWER_STEPS / 100 for t in small):
            return self._never_ends(stuck)

        def is_slow(args: Args, outcome: Outcome) -> bool:
            dawdled = outcome.seconds > BUILT_IN_SECONDS and args in sized[1:-1]
            return outcome.kind == "overran" or dawdled or outcome[:2] == ("raised", "MemoryError")

        weigh = sized[-1] if self.problem.memory else None
        large = self._try([*sized, *inputs.extreme], is_slow, weigh)
        for trial in large:
            if refusal := self._refusal(trial.outcome):
                return refusal
            if is_slow(trial.args, trial.outcome):
                return self._too_slow(stuck or trial)
            excused = trial.args in inputs.extreme and "RecursionError" in trial.complaint
            if trial.complaint and not excused:
                return self._wrong("wrong", trial, small + large)
        if stuck:
            return self._never_ends(stuck)
        if failed:
            return self._wrong("wrong on empty input", failed[0], small)
        if self.problem.memory and max(t.outcome.memory for t in large) > self.problem.memory:
            advice = (
                f"Its results are right, but it held more than {self.problem.memory // 1000} kB "
                "at once on the largest input. Keep a few rows of the table, never all of it."
            )
            return self._say("too much memory", note(advice))
        return self._say("right", note("It passed every test, from the smallest to the largest."))

    def _question(self) -> Feedback:
        reply = self.answer if callable(self.answer) else lambda: self.answer
        [outcome] = worker.run(reply, [()], (), self.deadline)
        if outcome.kind == "blank":
            return self._say("not attempted")
        if outcome[:2] == ("returned", None):
            return self._say("not attempted", note(NO_RESULT))
        if outcome.kind == "overran":
            advice = "Do any searching in a cell of its own, and return only what you found."
            return self._say("never ends", note(advice))
        if outcome.kind == "raised":
            return self._say("wrong", facts({"error": outcome.value, "at": outcome.line}))
        names = self.problem.parameters
        try:
            complaint = self.problem.function(*outcome.value if names[1:] else [outcome.value])
        except MALFORMED:
            complaint = f"{WRONG_FORM} Return {', '.join(names)}, as it describes."
        told = facts({"your answer": shown(outcome.value)})
        if complaint:
            return self._say("wrong", told, note(complaint), self._hint())
        return self._say("right", told)

    def _try(
        self,
        inputs: Sequence[Args],
        enough: Callable[[Args, Outcome], bool] | None = None,
        weigh: Args | None = None,
        answer: Any = None,
    ) -> list[Trial]:
        """Trials of the inputs. By default, of as many as a fair share of steps and time allows."""
        steps = 0

        def had_its_share(_: Args, outcome: Outcome) -> bool:
            nonlocal steps
            steps += outcome.steps
            return steps > limits.CHECK_STEPS or self._is_late(0.4)

        solvers = SOLVERS + self.problem.forbid
        outcomes = worker.run(
            answer or self.answer, inputs, solvers, self.deadline, enough or had_its_share, weigh
        )
        paused = time.monotonic()
        trials = [Trial(*call, self._complaint(*call)) for call in zip(inputs, outcomes)]
        self.deadline += time.monotonic() - paused  # our own work is not the student's time
        return trials

    def _complaint(self, args: Args, outcome: Outcome) -> str:
        if outcome.kind != "returned":
            return f"{outcome.kind} {outcome.value}"
        known = self.key and repr(args) in self.key
        right = self.key[repr(args)] if known else plain(self.problem.function(*args))
        if outcome.value is None and right is not None:
            return UNEQUAL if self.problem.may_return_none else NO_RESULT
        try:
            return self.problem.rule(outcome.value, right, *args)
        except MALFORMED:
            return WRONG_FORM

    def _is_late(self, share: float) -> bool:
        return time.monotonic() > self.started + share * self.seconds

    def _wrong(self, verdict: str, trial: Trial, trials: list[Trial]) -> Feedback:
        cause = self._leftovers(trial, trials)
        if not cause:
            trial = self._shrunk(trial)
            mistake = next((m for m in self.problem.mistakes if _explains(m, trials)), None)
            cause = mistake.explanation if mistake else ""
        args, outcome, complaint = trial
        raised = outcome.kind == "raised"
        right = self.problem.function(*args)
        yours = outcome.value if raised else shown(_dressed_as(right, outcome.value))
        lines = {
            "call": self._call(args),
            "error" if raised else "yours": yours,
            "at": outcome.line,
            "right": shown(right),
        }
        parts = [note("Here is the smallest input that I found on which it fails."), facts(lines)]
        if not raised and complaint != UNEQUAL:
            parts.append(note(complaint))
        if cause:
            parts.append(note(cause, bold=True))
        if _is_empty(args):
            parts.append(note(ALSO_ELSEWHERE if verdict == "wrong" else ONLY_HERE))
        elif self.problem.picture and not raised and len(lines["call"]) < 300:
            drawing = self.problem.picture(*args)._picture()
            parts += [note("Here is this input, solved:"), drawing]
        return self._say(verdict, *parts, self._hint())

    def _hint(self) -> Picture:
        return note(f'For a hint, run dpkit.hint("{self.problem.name}").')

    def _shrunk(self, trial: Trial) -> Trial:
        assert self.problem.inputs is not None
        valid = self.problem.inputs.valid
        while not self._is_late(0.7):
            candidates = (args for args in simpler(trial.args) if valid(*args))
            while batch := list(islice(candidates, 25)):
                tried = self._try(batch, lambda *_: self._is_late(0.7))
                alike = [t for t in tried if t.complaint and t.outcome.kind == trial.outcome.kind]
                if alike or self._is_late(0.7):
                    break
            if not (batch and alike):
                break
            trial = alike[0]
        return trial

    def _leftovers(self, trial: Trial, trials: list[Trial]) -> str:
        """If the failure comes of values kept from earlier calls, a sentence that says so."""
        found = leftovers.stores(self.answer)
        sample = [trial.args, *(t.args for t in trials[::40] if not _is_empty(t.args))]
        for names in [*([name] for name in islice(found, 5)), list(found)] * bool(found):
            with leftovers.forgetful(self.answer, [found[name] for name in names]) as afresh:
                again = self._try(sample, answer=afresh)
            if len(again) == len(sample) and not any(t.complaint for t in again):
                return (
                    f"It is right if I empty {' and '.join(names)} before each call. Values kept "
                    "from one call are being used in the next. Start afresh inside the function."
                )
        again = self._try([trial.args, *sample[:0:-1], trial.args])
        repeats = [t.outcome for t in again if t.args is trial.args]
        if any(o.kind != "overran" and repr(o[:2]) != repr(trial.outcome[:2]) for o in repeats):
            return (
                "It gives different results for this same input at different times, so it "
                "depends on something besides its arguments: a global variable, or chance."
            )
        return ""

    def _refusal(self, outcome: Outcome) -> Feedback | None:
        if outcome.kind == "borrowed":
            package, *_, name = outcome.value.split(".")
            reason = (
                f"It calls a ready-made solver ({name}, from {package}), which earns no marks. "
                "Compare your results with it by all means, but do the work in your own code."
            )
            return self._say("not your own", note(reason), facts({"at": outcome.line}))
        if outcome.kind != "blank":
            return None
        if outcome.value in ("", self.problem.name):
            return self._say("not attempted")
        return self._say("not attempted", note(f"It needs {outcome.value}, which is still blank."))

    def _never_ends(self, trial: Trial) -> Feedback:
        return self._say(
            "never ends",
            note("I had to stop it on this small input."),
            facts({"call": self._call(trial.args), "stopped at": trial.outcome.line}),
            note("Look for a loop in which some case leaves everything as it was."),
        )

    def _too_slow(self, trial: Trial) -> Feedback:
        return self._say(
            "too slow",
            note("It is right on small inputs, but I had to stop it on this one."),
            facts({"call": self._call(trial.args)}),
            note(self.problem.too_slow),
        )

    def _call(self, args: Args) -> str:
        named = (f"{name}={shown(arg)}" for name, arg in zip(self.problem.parameters, args))
        return f"{self.problem.name}({', '.join(named)})"

    def _say(self, verdict: str, *parts: Picture) -> Feedback:
        out_of = self.problem.marks
        marks = out_of if verdict == "right" else out_of // 2 if verdict in HALF_MARKS else 0
        return Feedback(marks, out_of, verdict, self.problem.name, parts)


def _dressed_as(right: Any, value: Any) -> Any:
    """Results arrive as tuples. Show lists where the right one has lists: either will do."""
    if isinstance(right, list) and isinstance(value, tuple):
        return [_dressed_as(right[0] if right else None, item) for item in value]
    return value


def _is_empty(args: Args) -> bool:
    return args[0] == 0 or "" in args or [] in args


def _explains(mistake: Mistake, trials: list[Trial]) -> bool:
    """Whether the misconception accounts for every result, the right ones as well as the wrong."""
    # Empty input is left out, because students often treat it apart from their recurrence.
    results = [t for t in trials if t.outcome.kind == "returned" and not _is_empty(t.args)]
    try:
        return sum(bool(trial.complaint) for trial in results) >= EVIDENCE and all(
            mistake.fits(trial.outcome.value, *trial.args) for trial in results
        )
    except MALFORMED:
        return False
