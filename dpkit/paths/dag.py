"""Longest paths in any directed acyclic graph (section 6.3)."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from dpkit import draw, validation
from dpkit.containers import refuse_table
from dpkit.draw.picture import Drawable, Picture, note, stack
from dpkit.draw.style import number

NAMED = 30  # vertices named in a message or a heading


@dataclass(frozen=True, repr=False)
class LongestPath(Drawable):
    """The heaviest path and its weight. Both are None if no path reaches the sink."""

    score: float | None
    path: list[Hashable] | None
    _edges: list[tuple[Hashable, Hashable, float]]
    _best: dict[Hashable, float]

    def _headline(self) -> str:
        if self.path is None:
            return "No path leads from the source to the sink"
        return f"Longest path, of weight {number(self.score)}: {_chain(self.path)}"

    def _picture(self) -> Picture:
        graph = draw.dag(self._edges, values=self._best, path=self.path or ())
        return stack(note(self._headline(), bold=True), graph)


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
        (start, end, validation.number(gain, f"The weight of the edge {start!r} → {end!r}"))
        for start, end, gain in _checked(edges, "(from, to, weight)", sizes=(3,))
    ]
    best = dict.fromkeys([*topological_order(weighted), source, sink], -math.inf)
    into: dict[Hashable, list[tuple[Hashable, float]]] = {vertex: [] for vertex in best}
    for start, end, gain in weighted:
        into[end].append((start, gain))
    best[source] = 0
    came_from = {}
    for vertex in best:
        for start, gain in into[vertex]:
            if best[start] + gain > best[vertex]:
                best[vertex], came_from[vertex] = best[start] + gain, start
    if best[sink] == -math.inf:
        return LongestPath(None, None, weighted, best)
    path = [sink]
    while path[-1] in came_from:
        path.append(came_from[path[-1]])
    return LongestPath(best[sink], path[::-1], weighted, best)


def ends_of(edges: Iterable[Sequence[Any]]) -> list[tuple[Hashable, Hashable]]:
    checked = _checked(edges, "(from, to) or (from, to, weight)", sizes=(2, 3))
    return [(start, end) for start, end, *_ in checked]


def _checked(
    edges: Iterable[Sequence[Any]], form: str, sizes: tuple[int, ...]
) -> list[Sequence[Any]]:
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
    """Each stuck vertex waits for another, so walking backward must come round again."""
    before = {end: start for start, ends in stuck.items() for end in ends}
    steps: dict[Hashable, int] = {}
    vertex = next(iter(stuck))
    while vertex not in steps:
        steps[vertex] = len(steps)
        vertex = before[vertex]
    return [*list(steps)[steps[vertex] :], vertex][::-1]


def _chain(vertices: Sequence[Hashable]) -> str:
    if len(vertices) > NAMED:
        vertices = [*vertices[: NAMED - 1], f"({len(vertices) - NAMED:,} more)", vertices[-1]]
    return " → ".join(map(str, vertices))
