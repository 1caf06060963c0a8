"""A solved problem in the book's terms, for drawing: one table, or three for affine gaps."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator

from dpkit.alignment.recurrence import FilledTable
from dpkit.draw.board import LOWER, MAIN, UPPER, Board, Cell, Edge, Term, check_drawable
from dpkit.edit_graph import EditGraph, Route

LAYER_NAMES = ("lower: letters of v in a gap", "main", "upper: letters of w in a gap")

Candidate = tuple[Cell | None, float, str]  # source, weight and reason


def board_of(
    solution: FilledTable, v: str, w: str, case_sensitive: bool, rank: int | None = None
) -> Board:
    """The tables, with the optimal path of that rank."""
    check_drawable(len(v), len(w))
    weights = solution.problem.weights
    layered = weights.rho > 0
    values: dict[Cell, float] = {}
    for i, row in enumerate(solution.rows):
        for j, best in enumerate(row.best):
            if layered:
                values[i, j, LOWER], values[i, j, UPPER] = row.down[j], row.right[j]
            values[(i, j, MAIN) if layered else (i, j)] = best
    # Other gap costs have no recurrence on these tables alone, so they are drawn without arrows.
    explained = values if weights.gaps is None and weights.rho >= 0 else {}
    terms = {
        cell: [
            Term(
                source,
                weights.units.unscaled(weight),
                reason,
                _wins(solution, values, cell, source, weight),
            )
            for source, weight, reason in _candidates(solution.problem, cell, v, w)
            if weight > -math.inf
        ]
        for cell in explained
    }
    route = solution.route(rank)
    return Board(
        {cell: weights.units.unscaled(value) for cell, value in values.items()},
        terms,
        path=_through_layers(route) if layered else route.vertices(),
        ties=() if layered else _tied_edges(solution),
        letters=(v, w),
        layers=LAYER_NAMES if layered else ("",),
        mismatches=weights.mu < math.inf,
        case_sensitive=case_sensitive,
    )


def _wins(
    solution: FilledTable, values: dict[Cell, float], cell: Cell, source: Cell | None, weight: float
) -> bool:
    total = weight + (values[source] if source else 0)
    return total > -math.inf and solution.problem.weights.units.tied(total, values[cell])


def _candidates(problem: EditGraph, cell: Cell, v: str, w: str) -> Iterator[Candidate]:
    """The terms of the book's recurrence at a cell, in order of preference."""
    x, y, weights, mode, _ = problem
    i, j, *layer = cell
    if layer in ([], [MAIN]) and mode.may_start(i, j):
        yield None, 0, "a free ride from the source" if i or j else "the source"
    if i and (j or not mode.v_start):
        cost, column = weights.deletion(x[i - 1]), f"{v[i - 1]} over a gap"
        if not layer:
            yield (i - 1, j), -cost, column
        elif layer == [LOWER]:
            yield (i - 1, j, LOWER), -cost, f"{column}: extend it"
            yield (i - 1, j, MAIN), -cost - weights.rho, f"{column}: open it"
        elif layer == [MAIN]:
            yield (i, j, LOWER), 0, "close the gap"
    if j and (i or not mode.w_start):
        cost, column = weights.insertion(y[j - 1]), f"a gap over {w[j - 1]}"
        if not layer:
            yield (i, j - 1), -cost, column
        elif layer == [UPPER]:
            yield (i, j - 1, UPPER), -cost, f"{column}: extend it"
            yield (i, j - 1, MAIN), -cost - weights.rho, f"{column}: open it"
        elif layer == [MAIN]:
            yield (i, j, UPPER), 0, "close the gap"
    if i and j and layer in ([], [MAIN]):
        reason = f"{v[i - 1]} over {w[j - 1]}, a {'match' if x[i - 1] == y[j - 1] else 'mismatch'}"
        yield (i - 1, j - 1, *layer), weights.pair(x[i - 1], y[j - 1]), reason


def _through_layers(route: Route) -> list[Cell]:
    path: list[Cell] = [(*route.start, MAIN)]
    for vertex, move, following in zip(route.vertices()[1:], route.moves, route.moves[1:] + "M"):
        path.append((*vertex, {"D": LOWER, "M": MAIN, "I": UPPER}[move]))
        if move not in ("M", following):
            path.append((*vertex, MAIN))
    return path


def _tied_edges(solution: FilledTable) -> set[Edge]:
    """Every edge that some optimal path takes, a long gap as its single steps."""
    edges: set[Edge] = set()
    for node in solution.ways:
        for i, j, _ in filter(solution.ways.get, solution.winners(node)):
            steps = Route(0, (i, j), "DIM"[node[2]] * max(node[0] - i, node[1] - j)).vertices()
            edges.update(itertools.pairwise(steps))
    return edges
