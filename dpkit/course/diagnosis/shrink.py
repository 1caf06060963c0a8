"""Choose the failing input to show, and make it as small as it can be while it still teaches."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, product
from typing import Any

from dpkit.course.check.answer_runner import PROBE_STEPS, Trial
from dpkit.course.check.call_adapters import sample_evenly
from dpkit.course.check.watcher import Watch
from dpkit.course.definition import Problem
from dpkit.course.diagnosis.evidence import Evidence, Finding
from dpkit.course.plain_values import Args

WORK = 1_500_000  # that shrinking may take
BATCH = 10  # inputs that are tried at a time
FEW_FAILURES = 20
SHORT_TEXT = 15  # a string with fewer letters is simplified letter by letter too


def smallest_example(evidence: Evidence, finding: Finding) -> Trial | None:
    """A small failure that is a case of the finding, and is as ordinary as any that is."""
    for trial in _most_ordinary_first(evidence, finding.watch):
        if _is_case_of(finding, trial):
            if trial.overran:
                return trial
            return _shrink(evidence, finding, trial)
    return None


def has_example(evidence: Evidence, finding: Finding) -> bool:
    trials = _most_ordinary_first(evidence, finding.watch)
    return any(_is_case_of(finding, trial) for trial in trials)


def _most_ordinary_first(evidence: Evidence, watch: Watch | None) -> Iterator[Trial]:
    """Trials from which to choose an example, each watched in that way."""

    def rank(trial: Trial) -> tuple[int, int]:
        return _oddness(evidence.problem, trial.args), len(repr(trial.args))

    if watch is None:
        yield from sorted(evidence.failed, key=rank)
    elif watch is Watch.BRIEFLY:
        yield from sorted(evidence.watched, key=rank)
    else:
        in_order = sorted(evidence.failed, key=rank)
        for trial in in_order[: BATCH // 2] + sample_evenly(in_order[BATCH // 2 :], BATCH):
            yield evidence.runner.probe([trial.args], watch=watch)[0]


def _is_case_of(finding: Finding, trial: Trial) -> bool:
    if finding.watch and not trial.outcome.seen:
        return False
    return bool(trial.complaint) and finding.shows(trial)


def _shrink(evidence: Evidence, finding: Finding, best: Trial) -> Trial:
    """Move to a simpler input that fails in the same way, again and again, while there is one."""
    runner = evidence.runner
    problem = evidence.problem
    assert problem.inputs
    most_work = runner.work + WORK
    steps = max(PROBE_STEPS, 3 * best.outcome.steps)
    waiting = simpler(best.args)
    while waiting and runner.work < most_work:
        batch, waiting = waiting[:BATCH], waiting[BATCH:]
        valid = [args for args in batch if problem.inputs.valid(*args)]
        inputs = [args for args in valid if _oddness(problem, args) <= _oddness(problem, best.args)]
        if not inputs:
            continue
        alike = [
            trial
            for trial in runner.run(inputs, steps=steps, watch=finding.watch)
            if trial.outcome.kind == best.outcome.kind and _is_case_of(finding, trial)
        ]
        if alike:
            best = alike[0]
            waiting = simpler(best.args)
    return best


def with_more_failures(evidence: Evidence) -> Evidence:
    """The evidence, with more failures if it has few: those met on the way to a smallest one."""
    if evidence.failed[0].overran:
        return _with_more_overruns(evidence)
    if len(evidence.failed) >= FEW_FAILURES:
        return evidence
    met: list[Trial] = []

    def remember(trial: Trial) -> bool:
        met.append(trial)
        return True

    smallest_example(evidence, Finding("", shows=remember))
    smallest = met[::-1][:FEW_FAILURES]
    distinct = {repr(trial.args): trial for trial in smallest + evidence.failed}
    return Evidence(evidence.runner, list(distinct.values()), evidence.passed)


def _with_more_overruns(evidence: Evidence) -> Evidence:
    """The check ends at the first endless call. On tiny inputs, a few steps tell as much."""
    problem = evidence.problem
    if any(trial.outcome.steps > PROBE_STEPS / 4 for trial in evidence.passed):
        return evidence
    small = [args for args in problem.fixed_cases.small if not problem.edge_case_verdict(args)]
    trials = evidence.runner.probe(sample_evenly(small[: len(small) // 2], 40))
    stopped = [trial for trial in trials if trial.overran]
    passed = [trial for trial in trials if not trial.complaint]
    return Evidence(evidence.runner, evidence.failed + stopped, evidence.passed + passed)


def _oddness(problem: Problem, args: Args) -> int:
    """How far an input is from those in a textbook."""
    oddness = sum(not 0 < penalty < 10 for penalty in problem.penalties(args).values())
    if problem.edge_case_verdict(args):
        oddness += 10
    return oddness


def simpler(args: Args) -> list[Args]:
    """Simpler arguments, the shortest first.

    >>> simpler(("CA", 1))
    [('', 1), ('C', 1), ('A', 1), ('AA', 1), ('CA', 0)]
    """
    candidates = [*_with_one_item_simpler(args), *_without_a_shared_letter(args)]
    by_text = {repr(candidate): candidate for candidate in candidates}
    return [by_text[text] for text in sorted(by_text, key=len)]


def _without_a_shared_letter(args: Args) -> Iterator[Args]:
    """The arguments less one letter in two strings. A match often must go whole, or not at all."""
    short = [at for at, arg in enumerate(args) if isinstance(arg, str) and len(arg) < SHORT_TEXT]
    for first, second in combinations(short, 2):
        v, w = args[first], args[second]
        for i, j in product(range(len(v)), range(len(w))):
            if v[i] == w[j]:
                shorter = list(args)
                shorter[first] = v[:i] + v[i + 1 :]
                shorter[second] = w[:j] + w[j + 1 :]
                yield tuple(shorter)


def _with_one_item_simpler(items: Any) -> Iterator[Any]:
    """Copies of a list or a tuple, each with one of its items made simpler."""
    for at, item in enumerate(items):
        for other in _simpler_values(item):
            yield items[:at] + type(items)([other]) + items[at + 1 :]


def _simpler_values(value: object) -> Iterator[Any]:
    if isinstance(value, int):
        yield from _nearer_zero(value)
    if isinstance(value, str | list):
        yield from _without_a_stretch(value)
    if isinstance(value, str) and value.isupper() and len(value) < SHORT_TEXT:
        for at, letter in enumerate(value):
            if letter > "A":
                yield f"{value[:at]}A{value[at + 1 :]}"
    if isinstance(value, dict):  # a scoring matrix, less a letter
        for letter in dict.fromkeys(key[0] for key in value if isinstance(key, tuple)):
            yield {pair: score for pair, score in value.items() if letter not in pair}
    if isinstance(value, list | tuple):
        yield from _with_one_item_simpler(value)


def _nearer_zero(number: int) -> list[int]:
    candidates = [0, 1, int(number / 10), int(number / 2)]
    if abs(number) < 100:
        candidates.append(number - 1 if number > 0 else number + 1)
    return [other for other in dict.fromkeys(candidates) if abs(other) < abs(number)]


def _without_a_stretch(sequence: Any) -> Iterator[Any]:
    """A string or a list less all of it, less each half, less each quarter, and so on."""
    lengths = {len(sequence) // 2**halvings for halvings in range(10)} - {0}
    for length in lengths:
        for at in reversed(range(0, len(sequence), length)):
            yield sequence[:at] + sequence[at + length :]
