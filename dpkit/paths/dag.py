"""Longest paths in any directed acyclic graph (section 6.3)."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from dpkit import draw, validation
from dpkit.dataframes import refuse_table
from dpkit.decimals import units_for_floats
from dpkit.draw.picture import Drawable, Picture, note, stack
from dpkit.draw.style import number

NAMED = 30  # vertices named in a message or a heading


def longest_path_scores(
    edges_into: Mapping[Hashable, list[tuple[Hashable, float]]], source: Hashable
) -> dict[Hashable, float]:
    """The book's recurrence: s[v] is the weight of the longest path from the source to v.

    `edges_into` has the vertices in topological order, each with its predecessors u and the
    weights of the edges from them.

    >>> longest_path_scores({"a": [], "b": [("a", 2)], "c": [("a", 0), ("b", -1)]}, "a")
    {'a': 0, 'b': 2, 'c': 1}
    """
    s: dict[Hashable, float] = {}
    for v in edges_into:
        s[v] = 0 if v == source else -math.inf
        for u, weight in edges_into[v]:
            s[v] = max(s[v], s[u] + weight)
    return s


def topological_order(edges: Iterable[Sequence[Any]]) -> list[Hashable]:
    """The vertices in an order in which every (from, to) or (from, to, weight) points forward.

    >>> topological_order([("socks", "boots"), ("tights", "socks")])
    ['tights', 'socks', 'boots']
    """
    successors: dict[Hashable, list[Hashable]] = {}
    waiting_for: dict[Hashable, int] = {}
    for start, end in ends_of(edges):
        successors.setdefault(start, []).append(end)
        waiting_for.setdefault(start, 0)
        waiting_for[end] = waiting_for.get(end, 0) + 1
    order = [vertex for vertex, count in waiting_for.items() if count == 0]
    for vertex in order:  # the list grows as vertices become ready
        for successor in successors.get(vertex, ()):
            waiting_for[successor] -= 1
            if waiting_for[successor] == 0:
                order.append(successor)
    if len(order) < len(waiting_for):
        stuck = {vertex: ends for vertex, ends in successors.items() if waiting_for[vertex]}
        raise ValueError(
            f"The graph has a cycle: {_chain(_cycle(stuck))}. Remove one of its edges."
        )
    return order


def longest_path(edges: Iterable[Sequence[Any]], source: Hashable, sink: Hashable) -> LongestPath:
    """The heaviest path from source to sink along (from, to, weight) edges.

    >>> found = longest_path([("a", "b", 2), ("b", "c", -1), ("a", "c", 0)], "a", "c")
    >>> found.score, found.path
    (1, ['a', 'b', 'c'])
    """
    weighted = [
        (start, end, validation.number(weight, f"The weight of the edge {start!r} → {end!r}"))
        for start, end, weight in _checked(edges, "(from, to, weight)", sizes=(3,))
    ]
    units = units_for_floats(weight for _, _, weight in weighted)
    vertices = [*topological_order(weighted), source, sink]
    edges_into: dict[Hashable, list[tuple[Hashable, float]]] = {v: [] for v in vertices}
    for u, v, weight in weighted:
        edges_into[v].append((u, units.scaled(weight)))
    s = longest_path_scores(edges_into, source)
    scores = {v: units.unscaled(s[v]) for v in s}
    if s[sink] == -math.inf:
        return LongestPath(None, None, weighted, scores)
    path = [sink]
    while path[-1] != source:
        v = path[-1]
        path.append(next(u for u, weight in edges_into[v] if units.tied(s[u] + weight, s[v])))
    return LongestPath(scores[sink], path[::-1], weighted, scores)


@dataclass(frozen=True, repr=False)
class LongestPath(Drawable):
    """The heaviest path and its weight. Both are None if no path reaches the sink."""

    score: float | None
    path: list[Hashable] | None
    edges: list[tuple[Hashable, Hashable, float]]
    scores: dict[Hashable, float]  # of the longest path to each vertex

    def headline(self) -> str:
        if self.path is None:
            return "No path leads from the source to the sink"
        return f"Longest path, of weight {number(self.score)}: {_chain(self.path)}"

    def picture(self) -> Picture:
        graph = draw.dag(self.edges, values=self.scores, path=self.path or ())
        return stack(note(self.headline(), bold=True), graph)


def ends_of(edges: Iterable[Sequence[Any]]) -> list[tuple[Hashable, Hashable]]:
    """Each edge as (from, to), whether or not it came with a weight."""
    checked = _checked(edges, "(from, to) or (from, to, weight)", sizes=(2, 3))
    return [(start, end) for start, end, *_ in checked]


def _checked(
    edges: Iterable[Sequence[Any]], form: str, sizes: tuple[int, ...]
) -> list[Sequence[Any]]:
    """The edges as a list, if each has one of those sizes. `form` is for the error message."""
    refuse_table(edges, "edges", "table.values.tolist()")
    if isinstance(edges, dict) and any(isinstance(x, list | set | tuple) for x in edges.values()):
        raise TypeError(f"edges is a dict of neighbours. Pass a list of edges, each {form}.")
    edges = list(edges)
    for k, edge in enumerate(edges):
        if isinstance(edge, str | Mapping) or not hasattr(edge, "__len__"):
            raise TypeError(f"edges[{k}] is {edge!r}. An edge is a tuple {form}.")
        if len(edge) not in sizes:
            raise ValueError(f"edges[{k}] is {edge!r}. An edge is {form}.")
    return edges


def _cycle(stuck: dict[Hashable, list[Hashable]]) -> list[Hashable]:
    """A cycle. Each stuck vertex waits for another, so walking backward must come round again."""
    before = {end: start for start, ends in stuck.items() for end in ends}
    steps: dict[Hashable, int] = {}
    vertex = next(iter(stuck))
    while vertex not in steps:
        steps[vertex] = len(steps)
        vertex = before[vertex]
    backward = [*list(steps)[steps[vertex] :], vertex]
    return backward[::-1]


def _chain(vertices: Sequence[Hashable]) -> str:
    """The vertices joined by arrows, with the middle left out if there are many."""
    if len(vertices) > NAMED:
        vertices = [*vertices[: NAMED - 1], f"({len(vertices) - NAMED:,} more)", vertices[-1]]
    return " → ".join(map(str, vertices))
