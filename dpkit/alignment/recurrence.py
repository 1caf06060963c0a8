"""The book's recurrence in plain Python: fill the table, then walk back along the winners.

Each vertex (i, j) keeps three scores, one for each kind of last column. Every alignment is then
exactly one path, so that ties can be counted, and a gap knows whether it is being opened or
extended. Linear gaps are the case rho = 0.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator
from functools import cached_property
from operator import sub
from typing import NamedTuple

from dpkit import limits
from dpkit.alignment.edit_graph import Problem, Route

NEVER = -math.inf
DOWN, RIGHT, PAIR = LAYERS = range(3)  # in order of preference among ties

Node = tuple[int, int, int]  # i, j and a layer


class Row(NamedTuple):
    """The best scores of paths to each vertex of a row, by their last move, and over all three."""

    down: list[float]
    right: list[float]
    pair: list[float]  # also holds the 0 of a path that starts here
    best: list[float]


def fill(problem: Problem) -> Iterator[Row]:
    """The table's rows, from the top. Only a gap function makes it keep more than two."""
    v, w, weights, mode, banned = problem
    rho, gaps = weights.rho, weights.gaps
    insertion = [0, *map(weights.insertion, w)]
    # With a gap function a long edge may start anywhere above, at a vertex not reached by a gap
    # of the same kind. These lists hold such starts for each column.
    starts_above: list[list[float]] = [[] for _ in insertion]
    above = Row(*([NEVER] * len(insertion) for _ in Row._fields))
    for i in range(len(v) + 1):
        row = down, right, pair, best = Row(*([NEVER] * len(insertion) for _ in Row._fields))
        deletion = weights.deletion(v[i - 1]) if i else 0
        for j in range(len(w) + 1):
            if i and j and not (banned and (i, j) in banned):
                pair[j] = above.best[j - 1] + weights.pair(v[i - 1], w[j - 1])
            if mode.may_start(i, j):
                pair[j] = max(pair[j], 0)

            if i and (j or not mode.v_start):
                opened = max(above.pair[j], above.right[j])
                if gaps is None:
                    down[j] = max(above.down[j], opened - rho) - deletion
                else:
                    starts_above[j].append(opened)
                    down[j] = max(map(sub, starts_above[j], gaps[i:0:-1]))

            if j and (i or not mode.w_start):
                if gaps is None:
                    opened = max(pair[j - 1], down[j - 1])
                    right[j] = max(right[j - 1], opened - rho) - insertion[j]
                else:
                    right[j] = max(map(sub, map(max, pair, down), gaps[j:0:-1]))

            best[j] = max(pair[j], down[j], right[j])
        yield row
        above = row


def _end_columns(problem: Problem, i: int) -> range:
    """Where in row i a path may end."""
    mode, m, last_row = problem.mode, len(problem.w), i == len(problem.v)
    if mode.local or (last_row and mode.w_end):
        return range(m + 1)
    return range(m, m + 1) if last_row or mode.v_end else range(0)


def best_score(problem: Problem, tick: Callable[[int], object] = lambda cells: None) -> float:
    """The optimum alone, without keeping the table. `tick` hears of each row's cells."""
    best = NEVER
    for i, row in enumerate(fill(problem)):
        best = max([best, *(row.best[j] for j in _end_columns(problem, i))])
        tick(len(row.best))
    return best


class Solution:
    """A filled table, and the optimal paths in it."""

    def __init__(self, problem: Problem) -> None:
        if problem.cells > limits.TABLE_CELLS:
            raise ValueError(
                f"The full table would have {problem.cells:,} cells, and the limit is "
                f"{limits.TABLE_CELLS:,}. Use score() or align(), or shorter sequences."
            )
        self.problem = problem
        self.rows = list(fill(problem))
        self.score = max(self.rows[i].best[j] for i, j in self._end_vertices())

    def _end_vertices(self) -> Iterator[tuple[int, int]]:
        return ((i, j) for i in range(len(self.rows)) for j in _end_columns(self.problem, i))

    def _value(self, node: Node) -> float:
        i, j, layer = node
        return self.rows[i][layer][j]

    def _is_start(self, node: Node) -> bool:
        i, j, layer = node
        if self.problem.mode.local:
            return layer == PAIR and self.problem.weights.tied(self._value(node), 0)
        return layer == PAIR and (i == 0 or j == 0)

    def ends(self) -> Iterator[Node]:
        """Where optimal paths end, earliest first. The empty alignment appears once at most."""
        v, w, weights, mode, _ = self.problem
        seen_empty = False
        for i, j in self._end_vertices():
            if not weights.tied(self.rows[i].best[j], self.score):
                continue
            # A move along a free border is overhang, and no part of the alignment.
            overhang = (mode.v_end and j == len(w), mode.w_end and i == len(v), False)
            for layer in [PAIR] if mode.local else LAYERS:
                node = (i, j, layer)
                if overhang[layer] or not weights.tied(self._value(node), self.score):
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
        tied, value = self.problem.weights.tied, self._value(node)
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
