"""One change to the result, to the call, or to what is kept between calls, that makes all right."""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations, takewhile
from typing import Any

from dpkit.course.check.answer_runner import NO_RESULT, PROBE_STEPS, Trial
from dpkit.course.check.call_adapters import exchanged, mends_all, spread
from dpkit.course.check.feedback import shown
from dpkit.course.definition import MALFORMED
from dpkit.course.diagnosis.evidence import ENOUGH, Evidence, Finding

NEVER_FOUND = (
    "It returned None every time, even where there is a solution. If it prints its result, return "
    "that instead. If not, see why its first cells never lead to any others."
)
BACKWARDS = "Your results are right but backwards. What is collected from the end must be reversed."
READINGS: list[tuple[str, Callable[[Any], Any]]] = [
    (BACKWARDS, lambda got: got and got[::-1]),
    (BACKWARDS, lambda got: tuple(row[::-1] for row in got)),
    ("Your results are right but for their sign.", lambda got: got and -got),
    ("Every result is 1 too large.", lambda got: got - 1),
    ("Every result is 1 too small.", lambda got: got + 1),
]


def of_the_result(evidence: Evidence) -> Finding | None:
    runner, results = evidence.runner, evidence.results
    if len(evidence.wrong) < ENOUGH:
        return None
    for advice, change in READINGS:
        form = runner.adapter.then(change)
        if not any(runner.judged(t.args, t.outcome, form).complaint for t in results):
            return Finding(advice, lambda trial: trial.returned)
    return None


def of_the_return(evidence: Evidence) -> Finding | None:
    """A result that does not depend on the input."""
    returned = [trial.got for trial in evidence.results]
    if not returned or any(got != returned[0] for got in returned):
        return None
    if not evidence.failed[0].returned:  # then the calls that did return are no fair sample
        return None
    if returned[0] is None:
        return Finding(NEVER_FOUND if evidence.problem.may_return_none else NO_RESULT)
    cause = (
        f"Whenever it returns, it returns {shown(returned[0])}. Print that value as it is worked "
        "out, to see where the input stops mattering: it may never be set, or never be improved on."
    )
    return Finding(cause, lambda t: t.returned) if len(evidence.wrong) >= 10 * ENOUGH else None


def of_the_call(evidence: Evidence) -> Finding | None:
    runner, names = evidence.runner, evidence.problem.parameters
    sample = spread(evidence.failed) + spread(evidence.passed)
    if len(evidence.failed) < len(evidence.passed) / 10 or runner.adapter.order:
        return None
    for (a, x), (b, y) in combinations(enumerate(sample[0].args), 2):
        form = runner.adapter._replace(order=exchanged(len(names), a, b))
        both = form.then(lambda rows: rows[::-1])
        forms = [form, both] if isinstance(x, str) else [form]
        if type(x) is type(y) and any(mends_all(runner, sample, form) for form in forms):
            return Finding(
                f"It is right if I exchange {names[a]} and {names[b]} in the call. "
                "Each of them is playing the other's part."
            )
    return None


def of_the_ends(evidence: Evidence) -> Finding | None:
    """Results that would be right if the input had lost its first or its last item."""
    problem, results = evidence.problem, evidence.results
    named = problem.named(evidence.failed[0].args)
    lists = [name for name, arg in named.items() if isinstance(arg, str | list)]
    for names in [*([name] for name in lists), lists]:
        for end, kept in (("first", slice(1, None)), ("last", slice(-1))):
            verdicts = (_is_right_for(evidence, trial, names, kept) for trial in results)
            tested = list(takewhile(lambda right: right is not False, verdicts))
            mended = sum(bool(right and t.complaint) for right, t in zip(tested, results))
            if len(tested) == len(results) and mended >= 3 * ENOUGH:
                return Finding(
                    f"Your results would be right if {' and '.join(names)} had no {end} item. "
                    "It is never used, so look at the ranges of your loops, and at your indices.",
                    lambda trial: trial.returned,
                )
    return None


def _is_right_for(evidence: Evidence, trial: Trial, names: list[str], kept: slice) -> bool | None:
    """Whether the result suits the shortened input, or None if that input says nothing."""
    problem = evidence.problem
    args = tuple(x[kept] if name in names else x for name, x in problem.named(trial.args).items())
    assert problem.inputs
    try:
        if (
            problem.edge_case_verdict(args)
            or not problem.inputs.valid(*args)
            or problem.expected(args) is None
        ):
            return None
    except MALFORMED:
        return None
    return not evidence.runner.complaint(trial.got, args)


def of_the_state(evidence: Evidence) -> Finding | None:
    """Values that are kept from earlier calls."""
    runner, first = evidence.runner, evidence.failed[0]
    stores = runner.snapshot.stores
    sample = [trial.args for trial in spread(evidence.failed, 20) + spread(evidence.passed, 20)]
    if first.outcome.kind == "overran":
        return None
    for names in [*([name] for name in stores[:5]), stores] * bool(stores):
        if runner.passes(sample, forget=names):
            return Finding(
                f"It is right if I empty {' and '.join(names)} before each call. Values kept "
                "from one call are being used in the next. Start afresh inside the function."
            )
    again = runner.run([first.args, *sample[:0:-1], first.args], steps=PROBE_STEPS)
    repeats = [t for t in again if t.args is first.args and t.outcome.kind != "overran"]
    if any(not trial.complaint for trial in repeats):
        return Finding(
            "It gives different results for this same input at different times, so it "
            "depends on something besides its arguments: a global variable, or chance."
        )
    return None
