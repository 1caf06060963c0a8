"""Decide an answer's marks.

The rule: full marks if it is right on every input, within the steps allowed. Half marks if it is
right but too slow, or uses too much memory, or is right but for a corner. Otherwise none.

The inputs that decide are always the same, and they are never thinned out to save time.
"""

from __future__ import annotations

import math
import threading
from dataclasses import dataclass, replace

from dpkit import limits
from dpkit.course.check import call_adapters
from dpkit.course.check.answer_runner import NO_RESULT, WRONG_FORM, AnswerRunner, Trial
from dpkit.course.check.feedback import Feedback, facts, shown
from dpkit.course.check.outcome import Outcome
from dpkit.course.check.snapshot import Snapshot
from dpkit.course.check.worker import Request
from dpkit.course.definition import EMPTY, HUGE, MALFORMED, Problem
from dpkit.course.diagnosis.report import Report, call_of, crash_in, report
from dpkit.course.plain_values import Args
from dpkit.draw.picture import Picture, note

WASTEFUL = ("too slow", "too much memory")
HALF_MARKS = (*WASTEFUL, "wrong form", EMPTY, HUGE)
BY_CHANCE = 1e-9  # failures on fresh inputs that are less likely than this show a memorised answer
LEFT_IN = "Delete the line `raise NotImplementedError()`. The code below it never runs."
UNFINISHED = "Write your own code in place of the dots, and run the cell again."
HEAVY = (
    "It is right as far as I got, but it does so much on each small input that I could not try "
    "them all. Take any printing or plotting out of the function."
)
MEMORISED = (
    "It is right on the inputs that check always uses, but fails on many others of the same kind. "
    "It seems to look its results up, and must work them out."
)


def judge(
    problem: Problem, answer: Snapshot, seed: int = 0, stopping: threading.Event | None = None
) -> Feedback:
    """Marks and feedback. With any seed but 0, an answer that earns marks gets fresh inputs."""
    with AnswerRunner(problem, answer, stopping) as runner:
        return _Judge(problem, runner).feedback(seed)


@dataclass
class _Judge:
    problem: Problem
    runner: AnswerRunner

    def feedback(self, seed: int) -> Feedback:
        answer = self.runner.snapshot
        if not answer.pickled:
            return self._say("not attempted")
        if self.problem.inputs is None:
            return self._question()
        if not answer.takes(len(self.problem.parameters)):
            wanted = f"{self.problem.name}({', '.join(self.problem.parameters)})"
            return self._tell("wrong", f"Give check a function that is defined as {wanted}.")
        self.runner.start()
        trials: list[Trial] = []
        feedback = self._function(trials)
        return (
            self._with_fresh_inputs(feedback, trials, seed) if seed and feedback.marks else feedback
        )

    def _function(self, trials: list[Trial]) -> Feedback:
        """Some small inputs, then the large ones, which expose brute force, then the rest."""
        small = self.problem.fixed_cases.small
        waiting = self._try_small(small, trials, limits.FIRST_STEPS)
        if all(t.outcome[:2] == ("returned", None) and t.outcome.steps <= 2 for t in trials):
            return self._tell("not attempted", NO_RESULT)  # one line, such as pass
        if refusal := self._refusal(trials[-1].outcome):
            return refusal
        if self._failures(trials) and (
            form := call_adapters.find(self.runner, self._ordinary(trials))
        ):
            self.runner.adapter, trials[:] = form, []
            waiting = self._try_small(small, trials, limits.FIRST_STEPS)
        if verdict := self._failure(trials) or self._try_large(trials):
            return verdict
        waiting = self._try_small(waiting, trials, limits.CHECK_STEPS)
        if verdict := self._refusal(trials[-1].outcome) or self._failure(trials, stuck_too=True):
            return verdict
        return self._tell("too slow", HEAVY) if waiting else self._right_or_nearly(trials)

    def _try_small(self, waiting: list[Args], trials: list[Trial], share: int) -> list[Args]:
        """Add trials for a share of the work, and return the inputs that are still to be tried."""
        while waiting:
            looped = any(trial.outcome.kind == "overran" for trial in trials)  # and may well again
            tried = self.runner.run(waiting, share, limits.ANSWER_STEPS // (10 if looped else 1))
            trials += tried
            waiting, last = waiting[len(tried) :], tried[-1]
            if last.outcome.kind != "overran" or not (
                corner := self.problem.edge_case_verdict(last.args)
            ):
                break
            others = (args for args in waiting if self.problem.edge_case_verdict(args) != corner)
            waiting = sorted(others, key=self.problem.edge_case_verdict)  # the ordinary ones first
        return waiting

    def _try_large(self, trials: list[Trial]) -> Feedback | None:
        assert self.problem.inputs is not None
        sized, extreme = self.problem.fixed_cases.large, self.problem.inputs.extreme
        stuck = [t for t in self._ordinary(trials) if t.outcome.kind == "overran"]
        weigh = len(sized) - 1 if self.problem.memory else -1
        large = self.runner.run([*sized, *extreme], weigh=weigh)
        for trial in large:
            if refusal := self._refusal(trial.outcome):
                return refusal
            if trial.outcome.kind == "overran" or trial.outcome[:2] == ("raised", "MemoryError"):
                return self._too_slow(stuck[0] if stuck else trial)
            if not (trial.args in extreme and "RecursionError" in trial.complaint):
                trials.append(trial)
            if verdict := self._failure(trials):
                return verdict
        if len(large) < len(sized) + len(extreme):
            return self._too_slow(large[-1])
        return self._failure(trials, stuck_too=True)

    def _ordinary(self, trials: list[Trial]) -> list[Trial]:
        return [trial for trial in trials if not self.problem.edge_case_verdict(trial.args)]

    def _failures(self, trials: list[Trial]) -> list[Trial]:
        return self._ordinary([trial for trial in trials if trial.complaint])

    def _failure(self, trials: list[Trial], stuck_too: bool = False) -> Feedback | None:
        """The verdict, if the trials so far show that the answer earns nothing."""
        failed = self._failures(trials)
        if failed and (lines := self.runner.snapshot.unfinished):
            return self._tell("not attempted", UNFINISHED, facts(lines))
        if wrong := [trial for trial in failed if trial.outcome.kind != "overran"]:
            return self._report("wrong", report(self.runner, wrong, trials))
        # Brute force creeps up to the limit as inputs grow. An endless loop jumps there.
        ended = (t.outcome.steps for t in trials if t.outcome.kind != "overran")
        if failed and (stuck_too or max(ended, default=0) < limits.ANSWER_STEPS / 100):
            return self._report("never ends", report(self.runner, failed, trials))
        return None

    def _right_or_nearly(self, trials: list[Trial]) -> Feedback:
        together = self.problem.together
        if together and (
            complaint := together([(t.args, t.got) for t in trials if not t.complaint])
        ):
            return self._tell("wrong", complaint)
        for corner in (EMPTY, HUGE):
            if failed := [
                t
                for t in trials
                if t.complaint and self.problem.edge_case_verdict(t.args) == corner
            ]:
                return self._report(corner, report(self.runner, failed, trials))
        if self.runner.adapter.advice:
            return self._report("wrong form", report(self.runner, [], trials))
        if self.problem.memory and max(t.outcome.memory for t in trials) > self.problem.memory:
            advice = (
                f"Its results are right, but it held more than {self.problem.memory // 1000} kB "
                "at once on the largest input. Keep a few rows of the table, never all of it."
            )
            return self._tell("too much memory", advice)
        return self._say("right", note("It passed every test, from the smallest to the largest."))

    def _with_fresh_inputs(self, feedback: Feedback, trials: list[Trial], seed: int) -> Feedback:
        """Only a memorised answer loses marks. A rare fault is pointed out, and costs none."""
        fresh = self._ordinary(self.runner.run(self.problem.fresh_cases(seed), limits.FIRST_STEPS))
        slow = feedback.verdict == "too slow"
        failed = [t for t in fresh if t.complaint and not (slow and t.outcome.kind == "overran")]
        if not failed:
            return feedback
        # If all inputs were alike to the answer, this is the chance of failing only on fresh ones.
        chance = math.prod([len(fresh) / (len(fresh) + len(self._ordinary(trials)))] * len(failed))
        first = failed[0]
        right = self.problem.function(*first.args)
        yours = first.outcome.value if first.outcome.kind == "raised" else shown(first.got)
        call = call_of(self.problem, first.args)
        yours = "it had to be stopped" if first.outcome.kind == "overran" else yours
        example = facts({"call": call, "yours": yours, "right": shown(right)})
        if chance < BY_CHANCE:
            return self._tell("wrong", MEMORISED, example)
        remark = note("The mark stands, but fresh inputs found a rare fault:")
        return replace(feedback, parts=(*feedback.parts, remark, example), rare_fault=call)

    def _question(self) -> Feedback:
        if self.runner.snapshot.is_function:
            [outcome] = self.runner.outcomes(Request([()], (), limits.ANSWER_STEPS, math.inf))
        else:
            outcome = Outcome("returned", self.runner.snapshot.load())
        if refusal := self._refusal(outcome):
            return refusal
        if outcome[:2] == ("returned", None):
            return self._tell("not attempted", NO_RESULT)
        if outcome.kind == "overran":
            advice = "Do any searching in a cell of its own, and return only what you found."
            return self._tell("never ends", advice)
        if outcome.kind == "raised":
            error = facts({"error": outcome.value, "at": outcome.line})
            return self._report("wrong", Report((error,), *crash_in(outcome)))
        names = self.problem.parameters
        try:
            complaint = self.problem.function(*outcome.value if names[1:] else [outcome.value])
        except MALFORMED:
            complaint = f"{WRONG_FORM} Return {', '.join(names)}, as it describes."
        told = facts({"your answer": shown(outcome.value)})
        if complaint:
            return self._report("wrong", Report((told, note(complaint)), complaint, complaint))
        return self._say("right", told)

    def _refusal(self, outcome: Outcome) -> Feedback | None:
        if outcome.kind == "borrowed":
            package, *_, name = outcome.value.split(".")
            reason = (
                f"It calls a ready-made solver ({name}, from {package}), which earns no marks. "
                "Compare your results with it by all means, but do the work in your own code."
            )
            return self._tell("not your own", reason, facts({"at": outcome.line}))
        if outcome.kind != "blank":
            return None
        if outcome.line:
            return self._tell("not attempted", LEFT_IN, facts({"at": outcome.line}))
        if outcome.value in ("", self.problem.name) or not self.problem.inputs:
            return self._say("not attempted")
        return self._tell("not attempted", f"It needs {outcome.value}, which is still blank.")

    def _too_slow(self, trial: Trial) -> Feedback:
        parts = (
            note("It is right on small inputs, but I had to stop it on this one."),
            facts({"call": call_of(self.problem, trial.args)}),
            note(self.problem.too_slow),
            *[note(self.runner.adapter.advice)] * bool(self.runner.adapter.advice),
        )
        return self._report("too slow", Report(parts, self.problem.too_slow, self.problem.too_slow))

    def _report(self, verdict: str, found: Report) -> Feedback:
        hint = note(f'For a hint, run dpkit.hint("{self.problem.name}").')
        feedback = self._say(verdict, *found.parts, *[hint] * (verdict not in HALF_MARKS))
        return replace(feedback, diagnosis=found.diagnosis, cause=found.cause)

    def _tell(self, verdict: str, reason: str, *more: Picture) -> Feedback:
        feedback = self._say(verdict, note(reason), *more)
        return replace(feedback, diagnosis=reason, cause=reason)

    def _say(self, verdict: str, *parts: Picture) -> Feedback:
        out_of = self.problem.marks
        half = verdict in HALF_MARKS and not (self.problem.thrifty and verdict in WASTEFUL)
        marks = out_of if verdict == "right" else out_of // 2 * half
        return Feedback(marks, out_of, verdict, self.problem.name, parts)
