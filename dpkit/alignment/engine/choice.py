"""Choose the engine for a problem, by its size alone. Both give the same answer."""

from __future__ import annotations

import importlib
from functools import cache
from typing import Any

from dpkit import limits, progress
from dpkit.alignment import recurrence
from dpkit.alignment.edit_graph import Problem, Route
from dpkit.alignment.weights import Weights
from dpkit.messages import warn


@cache
def compiled() -> Any:
    """The module compiled.py, or None, with one warning, if Numba is not to be had."""
    try:
        if importlib.import_module("numba").config.DISABLE_JIT:
            raise ImportError("NUMBA_DISABLE_JIT is set")
    except (ImportError, OSError) as error:
        warn(
            f"Numba cannot be used ({error}), so long sequences will be slow. "
            "Install it with: pip install --upgrade numba"
        )
        return None
    return importlib.import_module("dpkit.alignment.engine.compiled")


def number_type(weights: Weights, n: int, m: int, cells: int) -> str | None:
    """The type of number that the kernels will use, or None if the job is the plain engine's."""
    if cells <= limits.PLAIN_CELLS or weights.gaps is not None or not compiled():
        return None
    kind: str | None = compiled().number_type(weights, n, m)
    return kind


def best_score(problem: Problem) -> float:
    cells = problem.cells
    kind = number_type(problem.weights, len(problem.v), len(problem.w), cells)
    with progress.bar("Aligning", cells) as tick:
        return score_with(kind, problem, tick)


def score_with(kind: str | None, problem: Problem, tick: progress.Tick) -> float:
    """For a job of many problems, which chooses its `number_type` once for them all."""
    if kind is None:
        return recurrence.best_score(problem, tick)
    score: float = compiled().solve(compiled().Grid.score, problem, kind, tick)
    return score


def best_route(problem: Problem) -> Route:
    cells = problem.cells
    kind = number_type(problem.weights, len(problem.v), len(problem.w), cells)
    if kind is not None:
        with progress.bar("Aligning", cells * 9 // 8) as tick:  # the way back refills a part
            return Route(*compiled().solve(compiled().Grid.route, problem, kind, tick))
    if cells > limits.TABLE_CELLS:
        cause = "scores whose totals fit in 64 bits" if compiled() else "Numba"
        raise ValueError(
            f"An alignment of {len(problem.v):,} × {len(problem.w):,} letters needs {cause}: "
            f"the plain table stops at {limits.TABLE_CELLS:,} cells. score() has no such limit."
        )
    return recurrence.Solution(problem).route()
