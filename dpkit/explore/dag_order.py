"""A topological order, built a vertex at a time."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from dpkit import limits
from dpkit.draw.graph import network
from dpkit.draw.picture import Picture, boxed, note, stack
from dpkit.explore import controls
from dpkit.explore.explorer import SPACE, STEPS, Explorer, Touch, alert, hint
from dpkit.paths import dag


class Ordering:
    """The vertices placed so far, and what each of the others still waits for."""

    def __init__(self, edges: list[tuple[Hashable, Hashable]]) -> None:
        self.edges = edges
        self.vertices = list(dict.fromkeys(end for edge in edges for end in edge))
        self.order: list[Hashable] = []
        self.choice = 0  # among the vertices that are ready
        self.reply = ""

    def waits_for(self, vertex: Hashable) -> list[Hashable]:
        return [start for start, end in self.edges if end == vertex and start not in self.order]

    def ready(self) -> list[Hashable]:
        """Longest ready first, as in a queue."""

        def freed_at(vertex: Hashable) -> tuple[int, int]:
            into = ((self.order.index(a), k) for k, (a, b) in enumerate(self.edges) if b == vertex)
            return max(into, default=(-1, 0))

        free = (x for x in self.vertices if x not in self.order and not self.waits_for(x))
        return sorted(free, key=freed_at)

    def touch(self, touched: Touch) -> None:
        ready, choice, self.choice, self.reply = self.ready(), self.choice, 0, ""
        if touched in ("back", "ArrowLeft"):
            del self.order[-1:]
        elif touched in ("next", "ArrowRight", SPACE):
            self.order += ready[choice : choice + 1]
        elif isinstance(touched, str):
            self.choice = (choice + STEPS[touched][0]) % max(len(ready), 1)
        elif (vertex := self.vertices[touched[0]]) in ready:
            self.order.append(vertex)
        elif vertex in self.order:
            del self.order[self.order.index(vertex) :]
        else:
            self.reply = f"Not yet: {vertex} must wait for {_listed(self.waits_for(vertex))}."

    def picture(self) -> Picture:
        ready = self.ready()
        marks = dict.fromkeys(ready, "source") | dict.fromkeys(self.order, "done")
        marks |= dict.fromkeys(ready[self.choice : self.choice + 1], "next")
        captions = {vertex: f"waits for {len(self.waits_for(vertex))}" for vertex in self.vertices}
        captions |= dict.fromkeys(ready, "ready")
        captions |= {vertex: f"no. {k}" for k, vertex in enumerate(self.order, 1)}
        if self.reply:
            state = alert(self.reply)
        elif ready:
            state = note(f"Ready: {_listed(ready)}")
        elif len(self.order) < len(self.vertices):
            state = alert("Stuck: every vertex that is left waits for another that is left.")
        else:
            state = note("Done: every vertex comes after all its predecessors.")
        return stack(
            note(f"Order: {_listed(self.order) or 'nothing yet'}", bold=True),
            state,
            boxed(network(self.edges, captions=captions, marks=marks)),
            hint("Click a vertex to put it next.", "↑ and ↓ choose, → takes it, ← goes back."),
        )


def _listed(vertices: Iterable[Hashable]) -> str:
    return ", ".join(map(str, vertices))


def topological_order(edges: Iterable[Sequence[Any]]) -> Explorer:
    """Put the vertices in order yourself, and see which are ready and which must wait."""
    ordering = Ordering(dag.ends_of(edges))
    if not 0 < len(ordering.vertices) <= limits.DRAWN_VERTICES:
        raise ValueError(f"The explorer needs a graph of 1 to {limits.DRAWN_VERTICES} vertices.")
    buttons = [controls.button("back"), controls.button("next")]
    return Explorer([buttons], ordering.picture, ordering.touch)
