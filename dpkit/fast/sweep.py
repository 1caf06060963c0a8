"""Every alignment recurrence in plain Python, a whole row at a time.

It gives the numbers of global_table, local_table and three_layers sooner, because in Python a
call for each cell, even to `max`, costs more than the arithmetic.

It differs from them in one way. A gap is opened only after another kind of column, and not from
the main layer, so that two gaps in a row are never taken for one. That matters for a gap
function, and where opening a gap costs less than extending it.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from operator import add, sub
from typing import NamedTuple

from dpkit import progress
from dpkit.edit_graph import MINUS_INF, EditGraph, ScoreTable


class Row(NamedTuple):
    """The best scores of paths to each vertex of a row."""

    lower: list[float]  # of those that end in a deletion
    upper: list[float]  # in an insertion
    diagonal: list[float]  # in a pair, or that start there
    main: list[float]  # of them all


def fill(graph: EditGraph) -> tuple[ScoreTable, ScoreTable, ScoreTable]:
    """The lower, main and upper layers. Linear gaps need only the main one; the rest are empty."""
    lower, main, upper = [], [], []
    for row in rows(graph):
        main.append(row.main)
        if not graph.weights.has_linear_gaps:
            lower.append(row.lower)
            upper.append(row.upper)
    return lower, main, upper


def best_score(graph: EditGraph, tick: progress.Tick = progress.ignore) -> float:
    """The optimum alone, without keeping the table. `tick` hears of each row's cells."""
    best = MINUS_INF
    for i, row in enumerate(rows(graph)):
        best = max(best, graph.best_end(i, row.main))
        tick(len(row.main))
    return best


def rows(graph: EditGraph) -> Iterator[Row]:
    """The table's rows, from the top. Only a gap function makes it keep more than two."""
    v, w, weights, mode, _ = graph
    rho, gaps = weights.rho, weights.gaps
    unreached = [MINUS_INF] * (len(w) + 1)
    insertion_costs = [weights.insertion(b) for b in w]

    @lru_cache(maxsize=64)
    def scores_against_w(a: str) -> list[float]:
        return [weights.pair(a, b) for b in w]

    deletion_starts: ScoreTable = []  # for a gap function, whose gap may open in any row above
    above = Row(unreached, unreached, unreached, unreached)
    for i in range(len(v) + 1):
        diagonal = lower = upper = unreached
        if i > 0:
            diagonal = [MINUS_INF, *map(add, above.main, scores_against_w(v[i - 1]))]
        diagonal = _with_bans_and_free_rides(graph, i, diagonal)

        if i > 0:
            starts = _larger(above.diagonal, above.upper)
            if gaps is None:
                lower = _lower_row(above.lower, starts, rho, weights.deletion(v[i - 1]))
            else:
                deletion_starts.append(starts)
                costs = gaps[i:0:-1]  # of a gap from row 0, from row 1, and so on
                lower = [max(map(sub, column, costs)) for column in zip(*deletion_starts)]
            if not mode.may_delete(i, 0):
                lower[0] = MINUS_INF

        starts = _larger(diagonal, lower)
        if mode.may_insert(i, 1):
            if gaps is None:
                upper = _upper_row(starts, rho, insertion_costs)
            else:
                upper = [MINUS_INF]
                upper += [max(map(sub, starts, gaps[j:0:-1])) for j in range(1, len(w) + 1)]

        above = Row(lower, upper, diagonal, _larger(starts, upper))
        yield above


def _with_bans_and_free_rides(graph: EditGraph, i: int, scores: list[float]) -> list[float]:
    if graph.banned:
        scores = [MINUS_INF if (i, j) in graph.banned else x for j, x in enumerate(scores)]
    if graph.mode.may_start(i, 1):  # and so anywhere in the row
        return [x if x >= 0 else 0 for x in scores]
    if graph.mode.may_start(i, 0):
        return [0, *scores[1:]]
    return scores


def _larger(xs: list[float], ys: list[float]) -> list[float]:
    """The larger of the two in each place."""
    return [x if x >= y else y for x, y in zip(xs, ys)]


def _lower_row(above: list[float], starts: list[float], rho: float, cost: float) -> list[float]:
    """lower[j] = max(above[j], starts[j] - rho) - cost"""
    lower = []
    for extended, start in zip(above, starts):
        opened = start - rho
        lower.append((extended if extended >= opened else opened) - cost)
    return lower


def _upper_row(starts: list[float], rho: float, costs: list[float]) -> list[float]:
    """upper[j] = max(upper[j - 1], starts[j - 1] - rho) - costs[j - 1]"""
    score = MINUS_INF
    upper = [score]
    for start, cost in zip(starts, costs):
        opened = start - rho
        if opened > score:
            score = opened
        score -= cost
        upper.append(score)
    return upper
