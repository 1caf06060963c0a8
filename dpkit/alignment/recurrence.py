"""The book's recurrence in plain Python: fill the table, then walk back along the winners.

Each vertex (i, j) keeps three scores, one for each kind of last column. Every alignment is then
exactly one path, so that ties can be counted, and a gap knows whether it is being opened or
extended. Linear gaps are the case rho = 0.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator
from functools import cached_property, lru_cache
from operator import add, sub
from typing import NamedTuple

from dpkit import limits
from dpkit.edit_graph import EditGraph, Route

MINUS_INF = -math.inf
DOWN, RIGHT, PAIR = LAYERS = range(3)  # in order of preference among ties

Node = tuple[int, int, int]  # i, j and a layer


class Row(NamedTuple):
    """The best scores of paths to each vertex of a row, by their last move, and over all three."""

    down: list[float]
    right: list[float]
    pair: list[float]  # also holds the 0 of a path that starts here
    best: list[float]


def fill(problem: EditGraph) -> Iterator[Row]:
    """The table's rows, from the top. Only a gap function makes it keep more than two.

    Each layer of a row is worked out in one sweep, since in Python a call for each cell, even to
    `max`, costs more than the arithmetic.
    """
    v, w, weights, mode, banned = problem
    rho, gaps, nothing = weights.rho, weights.gaps, [MINUS_INF] * (len(w) + 1)
    insertions = [*map(weights.insertion, w)]
    scores_of = lru_cache(64)(lambda a: [weights.pair(a, b) for b in w])
    # With a gap function a long edge may start anywhere above, at a vertex not reached by a gap
    # of the same kind. These rows hold such starts.
    starts_above: list[list[float]] = []
    above = Row(nothing, nothing, nothing, nothing)
    for i in range(len(v) + 1):
        pair = [MINUS_INF, *map(add, above.best, scores_of(v[i - 1]))] if i else nothing
        if banned:
            pair = [MINUS_INF if (i, j) in banned else score for j, score in enumerate(pair)]
        if mode.may_start(i, 1):  # and so anywhere in the row
            pair = [score if score >= 0 else 0 for score in pair]
        elif mode.may_start(i, 0):
            pair = [0, *pair[1:]]

        down = nothing
        if i:
            opened = _larger(above.pair, above.right)
            if gaps is None:
                down = _gaps_down(above.down, opened, rho, weights.deletion(v[i - 1]))
            else:
                starts_above.append(opened)
                costs = gaps[i:0:-1]
                down = [max(map(sub, column, costs)) for column in zip(*starts_above)]
            if mode.v_start:
                down[0] = MINUS_INF

        right, opened = nothing, _larger(pair, down)
        if i or not mode.w_start:
            if gaps is None:
                right = _gaps_right(opened, rho, insertions)
            else:
                right = [
                    max(map(sub, opened, gaps[j:0:-1]), default=MINUS_INF) for j in range(len(pair))
                ]

        yield (above := Row(down, right, pair, _larger(opened, right)))


def _larger(xs: list[float], ys: list[float]) -> list[float]:
    return [x if x >= y else y for x, y in zip(xs, ys)]


def _gaps_down(above: list[float], opened: list[float], rho: float, cost: float) -> list[float]:
    """down[i, j] = max(down[i - 1, j], opened[i - 1, j] - rho) - cost"""
    return [(x if x >= y - rho else y - rho) - cost for x, y in zip(above, opened)]


def _gaps_right(opened: list[float], rho: float, costs: list[float]) -> list[float]:
    """right[i, j] = max(right[i, j - 1], opened[i, j - 1] - rho) - cost"""
    right = [x := MINUS_INF]
    for y, cost in zip(opened, costs):
        right.append(x := (x if x >= y - rho else y - rho) - cost)
    return right


def _first_end(problem: EditGraph, i: int) -> int:
    """The column of row i from which on a path may end. It is past the last, if none may."""
    mode, m, last_row = problem.mode, len(problem.w), i == len(problem.v)
    if mode.local or (last_row and mode.w_end):
        return 0
    return m if last_row or mode.v_end else m + 1


def _best_end(problem: EditGraph, i: int, row: Row) -> float:
    return max(row.best[_first_end(problem, i) :], default=MINUS_INF)


def best_score(problem: EditGraph, tick: Callable[[int], object] = lambda cells: None) -> float:
    """The optimum alone, without keeping the table. `tick` hears of each row's cells."""
    best = MINUS_INF
    for i, row in enumerate(fill(problem)):
        best = max(best, _best_end(problem, i, row))
        tick(len(row.best))
    return best


class FilledTable:
    """A filled table, and the optimal paths in it."""

    def __init__(self, problem: EditGraph) -> None:
        if problem.cells > limits.TABLE_CELLS:
            raise ValueError(
                f"The full table would have {problem.cells:,} cells, and the limit is "
                f"{limits.TABLE_CELLS:,}. Use score() or align(), or shorter sequences."
            )
        self.problem = problem
        self.rows = list(fill(problem))
        self.score = max(_best_end(problem, i, row) for i, row in enumerate(self.rows))

    def _end_vertices(self) -> Iterator[tuple[int, int]]:
        """Where a path may end, in the rows in which an optimal one does."""
        for i, row in enumerate(self.rows):
            if self.problem.weights.units.tied(_best_end(self.problem, i, row), self.score):
                yield from ((i, j) for j in range(_first_end(self.problem, i), len(row.best)))

    def _value(self, node: Node) -> float:
        i, j, layer = node
        return self.rows[i][layer][j]

    def _is_start(self, node: Node) -> bool:
        i, j, layer = node
        if self.problem.mode.local:
            return layer == PAIR and self.problem.weights.units.tied(self._value(node), 0)
        return layer == PAIR and (i == 0 or j == 0)

    def ends(self) -> Iterator[Node]:
        """Where optimal paths end, earliest first. The empty alignment appears once at most."""
        v, w, weights, mode, _ = self.problem
        seen_empty = False
        for i, j in self._end_vertices():
            if not weights.units.tied(self.rows[i].best[j], self.score):
                continue
            # A move along a free border is overhang, and no part of the alignment.
            overhang = (mode.v_end and j == len(w), mode.w_end and i == len(v), False)
            for layer in [PAIR] if mode.local else LAYERS:
                node = (i, j, layer)
                if overhang[layer] or not weights.units.tied(self._value(node), self.score):
                    continue
                if not (seen_empty and self._is_start(node)):
                    yield node
                seen_empty |= self._is_start(node)

    def _edges_into(self, node: Node) -> Iterator[tuple[Node, float]]:
        """The terms of the recurrence at a node, in order of preference."""
        v, w, weights, *_ = self.problem
        i, j, layer = node
        if layer == PAIR:
            yield from (((i - 1, j - 1, k), weights.pair(v[i - 1], w[j - 1])) for k in LAYERS)
        elif weights.gaps is None and layer == DOWN:
            cost = weights.deletion(v[i - 1])
            yield from (((i - 1, j, k), -cost - weights.rho * (k != DOWN)) for k in LAYERS)
        elif weights.gaps is None:
            cost = weights.insertion(w[j - 1])
            yield from (((i, j - 1, k), -cost - weights.rho * (k != RIGHT)) for k in LAYERS)
        elif layer == DOWN:
            for x in range(i, 0, -1):
                yield from (((i - x, j, k), -weights.gaps[x]) for k in (RIGHT, PAIR))
        else:
            yield from (((i, j - x, DOWN), -weights.gaps[x]) for x in range(1, j + 1))
            yield from (((i, j - x, PAIR), -weights.gaps[x]) for x in range(j, 0, -1))

    def winners(self, node: Node) -> list[Node]:
        """The nodes from which an optimal path may step to this one."""
        if self._is_start(node):
            return []
        tied, value = self.problem.weights.units.tied, self._value(node)
        found = [
            at for at, weight in self._edges_into(node) if tied(self._value(at) + weight, value)
        ]
        if self.problem.mode.local:
            # Through a zero, the stretch before adds nothing; through the optimum, the one after.
            return [
                at
                for at in found
                if self._is_start(at)
                or not (tied(self._value(at), 0) or tied(self._value(at), self.score))
            ]
        return found

    @cached_property
    def ways(self) -> dict[Node, int]:
        """For each node that an optimal path may use, how many such paths reach it."""
        ways: dict[Node, int] = {}
        waiting = list(self.ends())
        while waiting:
            node = waiting.pop()
            if node not in ways:
                ways[node] = int(self._is_start(node))
                waiting += self.winners(node)
        for node in sorted(ways):  # row by row is a topological order
            ways[node] += sum(ways[at] for at in self.winners(node))
        return ways

    @cached_property
    def count(self) -> int:
        return sum(self.ways[node] for node in self.ends())

    def route(self, rank: int | None = None) -> Route:
        """The optimal path of that rank in the order of preference; by default, the first."""
        nodes: list[Node] = []
        choices = [next(self.ends())] if rank is None else list(self.ends())
        while choices:
            for node in choices:
                if rank is None or rank < self.ways[node]:
                    break
                rank -= self.ways[node]
            nodes.append(node)
            choices = self.winners(node)
        nodes.reverse()
        moves = (
            "DIM"[layer] * max(i - from_i, j - from_j)
            for (from_i, from_j, _), (i, j, layer) in itertools.pairwise(nodes)
        )
        return Route(self.score, nodes[0][:2], "".join(moves))
