"""Call an answer with changes made to its source. This runs in the worker.

Hundreds of versions are tried, and many never end. The meter could stop them only by giving up a
thread for each. So they are compiled with a count of their own, which is faster too, and is the
same in every version of Python: one step for each call, and for each round of a loop.
"""

from __future__ import annotations

import ast
import builtins
from collections.abc import Sequence
from typing import Any, NamedTuple

from dpkit.course.check.meter import on_a_copy, unmetered
from dpkit.course.check.outcome import Outcome
from dpkit.course.check.snapshot import Snapshot
from dpkit.course.plain_values import Args
from dpkit.trace.source import Version, recompiled
from dpkit.trace.tracer import Stopped

COUNT = "_dpkit_count"  # the name among the built-ins of the function that counts a step
# An `except` counts too, so that a bare one cannot swallow Stopped and go on.
COUNTED = (ast.For, ast.While, ast.FunctionDef, ast.ExceptHandler)
# These take about as long as so many of the meter's steps.
STEP_WORK, CALL_WORK, LETTER_WORK = 6, 120, 5


class EditRequest(NamedTuple):
    """Calls to make on each version. Its reply is one Outcome, whose value lists the calls' own.

    A version's calls end with the first that has to be stopped.
    """

    versions: Sequence[Version]
    inputs: Sequence[Args]
    steps: int  # that one call may take


class _StepCounter:
    def __init__(self, most: int) -> None:
        self.most = most
        self.steps = 0

    def count(self) -> None:
        self.steps += 1
        if self.steps > self.most:
            raise Stopped

    def call(self, answer: Any, args: Args) -> Outcome:
        self.steps = 0
        outcome = unmetered(answer, args)
        work = CALL_WORK + self.steps * STEP_WORK
        if outcome.kind == "overran":
            work *= 3  # it may have a deep recursion to come back out of
        return outcome._replace(steps=self.steps, work=work)


def try_version(snapshot: Snapshot, version: Version, request: EditRequest) -> Outcome:
    counter = _StepCounter(request.steps)
    vars(builtins)[COUNT] = counter.count
    answer = snapshot.load(lambda code: recompiled(code, _with_counts, version))
    outcomes = []
    for args in request.inputs:
        outcomes.append(on_a_copy(counter.call, answer, args))
        if outcomes[-1].kind == "overran":
            break
    letters = sum(len(definition.text) for definition in version.values())
    work = letters * LETTER_WORK + sum(outcome.work for outcome in outcomes)
    return Outcome("returned", outcomes, work=work)


def _with_counts(tree: ast.Module) -> ast.Module:
    waiting: list[Any] = [*tree.body]
    while waiting:  # ast.walk would visit every expression too, and take ten times as long
        node = waiting.pop()
        for block in ("body", "orelse", "finalbody", "handlers", "cases"):
            waiting += getattr(node, block, [])
        if isinstance(node, COUNTED):
            place: dict[str, Any] = {"lineno": node.lineno, "col_offset": 0}
            call = ast.Call(ast.Name(COUNT, ast.Load(), **place), [], [], **place)
            node.body.insert(0, ast.Expr(call, **place))
    return tree
