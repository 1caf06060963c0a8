"""Explain a failure: find a tested cause, and a small example that shows that very cause."""

from __future__ import annotations

import math
from contextlib import suppress
from typing import Any, NamedTuple

from dpkit.course.check.answer_runner import PROBE_STEPS, AnswerRunner, Spent, Trial
from dpkit.course.check.call_adapters import enough_for
from dpkit.course.check.feedback import facts, shown
from dpkit.course.check.outcome import Outcome
from dpkit.course.check.watcher import Watch
from dpkit.course.definition import EMPTY, HUGE, UNEQUAL, Problem
from dpkit.course.diagnosis import conditions, indices, loops, misconceptions, repairs, tracebacks
from dpkit.course.diagnosis.evidence import Evidence, Finding
from dpkit.course.diagnosis.own_table import OwnTable, one_row, right_tables
from dpkit.course.diagnosis.shrink import example, with_neighbours
from dpkit.course.plain_values import Args
from dpkit.draw.picture import Picture, note

CORNERS = {
    EMPTY: "It fails only on empty input, and is right on everything else.",
    HUGE: "It fails only when a penalty is huge. If a finite number stands for minus infinity, "
    "real scores can fall below it, so use -math.inf.",
}
ENDLESS = "Look for a loop in which some case leaves everything as it was."
TABLE_IS_RIGHT = "Your table of best scores is right, so the fault is in what you do with it."
ONLY_LARGE = (
    "It is right on the small inputs that I tried, and fails on a large one. See whether it has a "
    "fixed number or size that an input can outgrow, such as a stand-in for infinity."
)
PRINTED_LINES = 12
WORK = 10_000_000  # steps that the search for a cause may take


class Report(NamedTuple):
    parts: tuple[Picture, ...]
    diagnosis: str
    cause: str  # the diagnosis, without what is particular to this answer


def report(runner: AnswerRunner, failed: list[Trial], trials: list[Trial]) -> Report:
    """Feedback on the failures among the trials. If there are none, only the form is wrong."""
    problem, advice = runner.problem, runner.adapter.advice
    passed = [
        trial
        for trial in trials
        if not trial.complaint and not problem.edge_case_verdict(trial.args)
    ]
    if not failed:
        trial = next(t for t in passed if runner.adapter.order or t.got != t.outcome.value)
        lines = _lines(problem, trial._replace(got=trial.outcome.value))
        parts = (
            note("The work is right, but not its form."),
            *[facts(lines)] * (not runner.adapter.order),
        )
        return Report((*parts, note(advice, bold=True)), advice, advice)
    corner = problem.edge_case_verdict(failed[0].args)
    evidence = Evidence(runner, failed, passed)
    evidence, finding = (evidence, Finding(CORNERS[corner])) if corner else _within_budget(evidence)
    trial = example(evidence, finding) or example(evidence, finding := Finding("")) or failed[0]
    details, drawing = finding.details(trial)
    said = "\n".join(filter(None, [finding.cause, details]))
    stuck = trial.outcome.kind == "overran"
    opening = (
        "I had to stop it on this small input."
        if stuck
        else "Here is a small input on which it fails."
    )
    words = [
        note(opening),
        facts(_lines(problem, trial) | {"printed": _printed(runner, trial)}),
        *[note(trial.complaint)] * (trial.returned and trial.complaint not in (UNEQUAL, said)),
        *[note(finding.cause, bold=True)] * bool(finding.cause),
        *[note(details)] * bool(details),
        *[note(ENDLESS)] * (stuck and not said),
        *[note(f"Also: {advice[:1].lower()}{advice[1:]}")] * bool(advice),
    ]
    pictures = [drawing] if drawing else _solved(problem, trial)
    crash, kind = crash_in(trial.outcome)
    diagnosis = "\n".join(filter(None, [said or crash, advice]))
    return Report((*words, *pictures), diagnosis, finding.cause or kind or advice)


def crash_in(outcome: Outcome) -> tuple[str, str]:
    """The error that a call raised, if any: with its line, and by its kind alone."""
    if outcome.kind != "raised":
        return "", ""
    where = f", on {outcome.line}" if outcome.line else "."
    return f"It raises {outcome.value}{where}", f"It raises {outcome.value.partition(':')[0]}."


def _within_budget(evidence: Evidence) -> tuple[Evidence, Finding]:
    runner, first, finding = evidence.runner, evidence.failed[0], Finding("")
    if first.outcome.kind == "overran" and not first.outcome.line:
        return evidence, finding  # it stalled, and each further call would take seconds
    evidence = with_neighbours(evidence)
    runner.most_work = runner.work + WORK
    runner.most_steps = enough_for(evidence.failed + evidence.passed)
    with suppress(Spent):
        finding = _diagnose(evidence)
    runner.most_work, runner.most_steps = math.inf, 0
    large = first.args not in evidence.problem.fixed_cases.small and len(evidence.passed) > 100
    if large and first.returned and not finding.cause:
        finding = Finding(ONLY_LARGE)
    return evidence, finding


def _diagnose(evidence: Evidence) -> Finding:
    """The first explanation that passes its test. Those that name a cause come first."""
    for mechanism in (
        repairs.of_the_return,
        repairs.of_the_state,
        repairs.of_the_result,
        misconceptions.misconception,
        repairs.of_the_call,
        repairs.of_the_ends,
        misconceptions.symptom,
    ):
        if found := mechanism(evidence):
            return found
    split = conditions.Split(evidence, evidence.failed)
    if found := conditions.decisive_condition(split) or one_row(evidence):
        return found
    tables = [OwnTable(evidence, board) for board in right_tables(evidence.problem)]
    found = (
        next(filter(None, (table.first_wrong_cell() for table in tables)), None)
        or indices.negative_index(evidence)
        or loops.standstill(evidence)
        or tracebacks.spelling(evidence)
        or conditions.condition_of_a_crash(evidence)
        or conditions.necessary_condition(split)
    )
    is_right = not found and any(table.is_right() for table in tables)
    return (
        found
        or (tracebacks.misstep(evidence) if is_right else None)
        or next(filter(None, (table.wrong_reading() for table in tables if is_right)), None)
        or next(filter(None, (table.lacks_borders() for table in tables)), None)
        or conditions.sufficient_condition(split)
        or indices.stray_index(evidence)
        or Finding(TABLE_IS_RIGHT * is_right)
    )


def call_of(problem: Problem, args: Args) -> str:
    named = (f"{name}={shown(arg)}" for name, arg in problem.named(args).items())
    return f"{problem.name}({', '.join(named)})"


def _lines(problem: Problem, trial: Trial) -> dict[str, str]:
    call, outcome = call_of(problem, trial.args), trial.outcome
    right = problem.function(*trial.args)
    if outcome.kind == "overran":
        return {"call": call, "stopped at": outcome.line}
    if outcome.kind == "raised":
        return {"call": call, "error": outcome.value, "at": outcome.line, "right": shown(right)}
    return {"call": call, "yours": shown(_dressed_as(right, trial.got)), "right": shown(right)}


def _dressed_as(right: Any, value: Any) -> Any:
    """Results arrive as tuples. Show lists where the right one has lists: either will do."""
    if isinstance(right, list) and isinstance(value, tuple):
        return [_dressed_as(right[0] if right else None, item) for item in value]
    return value


def _printed(runner: AnswerRunner, trial: Trial) -> str:
    """The start of what the answer prints on that input."""
    if trial.outcome.kind == "overran" and not trial.outcome.line:
        return ""  # it would only stall again
    seen = runner.run([trial.args], steps=PROBE_STEPS, watch=Watch())[0].outcome.seen
    lines = [line[:100] for line in seen.printed.rstrip().splitlines()] if seen else []
    return "\n".join(lines[:PRINTED_LINES] + ["…"] * (len(lines) > PRINTED_LINES))


def _solved(problem: Problem, trial: Trial) -> list[Picture]:
    small = len(call_of(problem, trial.args)) < 300 and not problem.edge_case_verdict(trial.args)
    if not (problem.picture and trial.returned and small):
        return []
    return [note("Here is this input, solved:"), problem.picture(*trial.args).picture()]
