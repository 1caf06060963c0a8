"""Choose the engine for a problem. Both give the same answer, so only the wait is at stake.

A large job loads the kernel that it needs. A small one uses that kernel if it is loaded already,
and plain Python if not. A loop of small jobs counts as a large one, once it has run for a while.
"""

from __future__ import annotations

import importlib
import sys
import time
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from dpkit import limits, progress
from dpkit.alignment import recurrence
from dpkit.browser import IN_BROWSER
from dpkit.edit_graph import EditGraph, Route
from dpkit.fast import bitwise
from dpkit.messages import warn
from dpkit.weights import Weights

DISPATCH = "dpkit.fast.dispatch"
SPEED_UP = 100  # so many cells, by bits or in a kernel, take no longer than one of the plain table
FEW_LETTERS = 40  # with fewer, plain bits are done before a kernel could be called


@dataclass
class Loop:
    """The work that plain Python has done since it last had a second's rest."""

    work: int = 0
    when: float = 0

    def add(self, work: int) -> None:
        self.work = work + self.work * self._is_running()
        self.when = time.monotonic()

    def is_long(self) -> bool:
        return self.work > limits.PLAIN_LOOP_CELLS and self._is_running()

    def _is_running(self) -> bool:
        return time.monotonic() < self.when + 1


_loop = Loop()


@cache
def _fault() -> str:
    """Why Numba cannot be used, if it cannot."""
    try:
        disabled = importlib.import_module("numba").config.DISABLE_JIT
    except (ImportError, OSError) as error:
        return str(error) or repr(error)
    return "NUMBA_DISABLE_JIT is set" if disabled else ""


def has_numba() -> bool:
    return not _fault()


@cache
def compiled() -> Any:
    """The module compiled.py, or None if there is no Numba, with a warning if there could be."""
    if has_numba():
        return importlib.import_module("dpkit.fast.compiled")
    if not IN_BROWSER:
        warn(
            f"Numba cannot be used ({_fault()}), so long sequences will be slow. "
            "Install it with: pip install --upgrade numba"
        )
    return None


def _from_kernels(job: str, problem: Any, work: int, cells: int) -> Any:
    """The answer of that job in dispatch.py, or None if it is left to plain Python.

    `work` is what that would cost, in cells of the plain table. The progress bar counts `cells`.
    """
    may_wait, answer = work > limits.PLAIN_CELLS or _loop.is_long(), None
    if may_wait and DISPATCH not in sys.modules and has_numba():
        importlib.import_module(DISPATCH)
    if ask := getattr(sys.modules.get(DISPATCH), job, None):
        if cells < SPEED_UP * progress.BAR_CELLS:
            answer = ask(problem, progress.ignore, may_wait)
        else:
            with progress.bar("Aligning", cells) as tick:
                answer = ask(problem, tick, may_wait)
    if answer is None:
        _loop.add(work)
    return answer


def _by_table(job: str, problem: EditGraph, refill: float = 1) -> Any:
    cells = problem.cells
    if problem.weights.gaps is not None or (cells > limits.PLAIN_CELLS and not compiled()):
        return None
    return _from_kernels(job, problem, cells, int(cells * refill))


def _by_bits(job: str, v: Sequence[Hashable], w: Sequence[Hashable]) -> Any:
    n, m = len(v), len(w)
    if n + m < FEW_LETTERS:
        return None
    work = (n + 12) * (m + 12) // SPEED_UP  # the shortest column costs as much as a dozen bits
    return _from_kernels(job, (v, w), work, n * m)


def edit_distance(v: Sequence[Hashable], w: Sequence[Hashable]) -> int:
    distance: int | None = _by_bits("edit_distance", v, w)
    return bitwise.edit_distance(v, w) if distance is None else distance


def common_places(v: Sequence[Hashable], w: Sequence[Hashable]) -> list[int]:
    places: list[int] | None = _by_bits("common_places", v, w)
    return bitwise.common_places(v, w) if places is None else places


def best_score(problem: EditGraph) -> float:
    score: float | None = _by_table("score", problem)
    if score is not None:
        return score
    with progress.bar("Aligning", problem.cells) as tick:
        return recurrence.best_score(problem, tick)


def best_route(problem: EditGraph) -> Route:
    if route := _by_table("route", problem, refill=9 / 8):  # the way back refills a part
        return Route(*route)
    if problem.cells > limits.TABLE_CELLS:
        cause = "scores whose totals fit in 64 bits" if compiled() else "Numba"
        raise ValueError(
            f"An alignment of {len(problem.v):,} × {len(problem.w):,} letters needs {cause}: "
            f"the plain table stops at {limits.TABLE_CELLS:,} cells. score() has no such limit."
        )
    return recurrence.FilledTable(problem).route()


def number_type(weights: Weights, n: int, m: int, cells: int) -> str | None:
    """For a job of many problems: the type of number for them all, or None if each may choose."""
    if cells <= limits.PLAIN_CELLS or weights.gaps is not None or not compiled():
        return None
    kind: str | None = compiled().number_type(weights, n, m)
    return kind


def score_with(kind: str | None, problem: EditGraph, tick: progress.Tick) -> float:
    """One problem of such a job."""
    score: float | None = None
    if kind is not None:
        score = compiled().grid(problem, kind, tick).score()
    elif problem.cells <= limits.PLAIN_CELLS:
        score = _by_table("score", problem)
    return recurrence.best_score(problem, tick) if score is None else score
