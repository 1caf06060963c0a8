"""Choose the failing input to show, and make it as small as it can be while it still teaches."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, islice, product
from typing import Any

from dpkit.course.check.answer_runner import PROBE_STEPS, Trial
from dpkit.course.check.call_adapters import spread
from dpkit.course.check.watcher import Watch
from dpkit.course.definition import Problem
from dpkit.course.diagnosis.evidence import Evidence, Finding
from dpkit.course.plain_values import Args

WORK = 1_500_000  # that shrinking may take
BATCH = 10
FEW = 20


def example(evidence: Evidence, finding: Finding) -> Trial | None:
    """A small failure that is a case of the finding, and is as ordinary as any that is."""
    runner, problem = evidence.runner, evidence.problem
    assert problem.inputs

    def is_case(trial: Trial) -> bool:
        seen = trial.outcome.seen or not finding.watch
        return bool(trial.complaint and seen) and finding.shows(trial)

    def rank(trial: Trial) -> tuple[int, int]:
        return _oddness(problem, trial.args), len(repr(trial.args))

    pool = evidence.watched if finding.watch == Watch() else evidence.failed
    ranked: Iterator[Trial] = iter(sorted(pool, key=rank))
    if finding.watch and finding.watch != Watch():
        ranked = (runner.probe([t.args], watch=finding.watch)[0] for t in islice(ranked, BATCH))
    if not (best := next(filter(is_case, ranked), None)) or best.outcome.kind == "overran":
        return best
    until, steps = runner.work + WORK, max(PROBE_STEPS, 3 * best.outcome.steps)
    waiting = simpler(best.args)
    while waiting and runner.work < until:
        batch, waiting = waiting[:BATCH], waiting[BATCH:]
        fit = [
            a for a in batch if problem.inputs.valid(*a) and _oddness(problem, a) <= rank(best)[0]
        ]
        tried = runner.run(fit, steps=steps, watch=finding.watch) if fit else []
        if alike := [t for t in tried if t.outcome.kind == best.outcome.kind and is_case(t)]:
            best, waiting = alike[0], simpler(alike[0].args)
    return best


def with_neighbours(evidence: Evidence) -> Evidence:
    """If failures are few, more of them, such as those met on the way to a smallest one."""
    if evidence.failed[0].outcome.kind == "overran":
        return _with_more_overruns(evidence)
    if len(evidence.failed) >= FEW:
        return evidence
    met: list[Trial] = []

    def note(trial: Trial) -> bool:
        met.append(trial)
        return True

    example(evidence, Finding("", note))
    failed = {repr(trial.args): trial for trial in [*met[::-1][:FEW], *evidence.failed]}
    return Evidence(evidence.runner, [*failed.values()], evidence.passed)


def _with_more_overruns(evidence: Evidence) -> Evidence:
    """The check ends at the first endless call. On tiny inputs, a few steps tell as much."""
    problem, runner = evidence.problem, evidence.runner
    if any(trial.outcome.steps > PROBE_STEPS / 4 for trial in evidence.passed):
        return evidence
    small = [args for args in problem.fixed_cases.small if not problem.edge_case_verdict(args)]
    trials = runner.probe(spread(small[: len(small) // 2], 40))
    stuck = [trial for trial in trials if trial.outcome.kind == "overran"]
    passed = [trial for trial in trials if not trial.complaint]
    return Evidence(runner, evidence.failed + stuck, evidence.passed + passed)


def _oddness(problem: Problem, args: Args) -> int:
    """How far an input is from those in a textbook."""
    odd = sum(not 0 < penalty < 10 for penalty in problem.penalties(args).values())
    return odd + 10 * bool(problem.edge_case_verdict(args))


def simpler(args: Args) -> list[Args]:
    """Simpler arguments, the shortest first.

    >>> simpler(("CA", 1))
    [('', 1), ('C', 1), ('A', 1), ('AA', 1), ('CA', 0)]
    """
    written = {repr(other): other for other in _candidates(args)}
    return [written[text] for text in sorted(written, key=len)]


def _candidates(args: Args) -> Iterator[Args]:
    yield from _with_one_simpler(args)
    # A matched pair of letters often has to go together, or not at all.
    short = [at for at, arg in enumerate(args) if isinstance(arg, str) and len(arg) < 15]
    for p, q in combinations(short, 2):
        for i, j in product(range(len(args[p])), range(len(args[q]))):
            if args[p][i] == args[q][j]:
                cut = {p: args[p][:i] + args[p][i + 1 :], q: args[q][:j] + args[q][j + 1 :]}
                yield tuple(cut.get(at, arg) for at, arg in enumerate(args))


def _with_one_simpler(items: Any) -> Iterator[Any]:
    for at, item in enumerate(items):
        for other in _simpler(item):
            yield items[:at] + type(items)([other]) + items[at + 1 :]


def _simpler(value: object) -> Iterator[Any]:
    if isinstance(value, int):
        nearer_zero = [0, 1, int(value / 10), int(value / 2)]
        nearer_zero += [value - (1 if value > 0 else -1)] * (abs(value) < 100)
        yield from (x for x in dict.fromkeys(nearer_zero) if abs(x) < abs(value))
    if isinstance(value, str | list):
        for length in {len(value) >> halvings for halvings in range(10)} - {0}:
            for at in reversed(range(0, len(value), length)):
                yield value[:at] + value[at + length :]  # type: ignore[operator]
    if isinstance(value, str) and value.isupper() and len(value) < 15:
        yield from (f"{value[:at]}A{value[at + 1 :]}" for at, a in enumerate(value) if a > "A")
    if isinstance(value, dict):  # a scoring matrix, less a letter
        for letter in dict.fromkeys(key[0] for key in value if isinstance(key, tuple)):
            yield {pair: score for pair, score in value.items() if letter not in pair}
    if isinstance(value, list | tuple):
        yield from _with_one_simpler(value)
