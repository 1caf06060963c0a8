"""Hirschberg's recursion, a round at a time."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from dpkit.alignment.distances import EDIT
from dpkit.alignment.pairwise import align
from dpkit.draw.dot_plot import Vertex, dot_plot
from dpkit.draw.picture import Picture, beside, boxed, note, stack
from dpkit.draw.tables import tabulate
from dpkit.explore import controls
from dpkit.explore.explorer import Explorer
from dpkit.messages import counted

Box = tuple[Vertex, Vertex]


def rounds(path: Sequence[Vertex]) -> list[list[Box]]:
    """The rectangles that each round splits, where a best path crosses their middle rows."""
    crossing = dict(reversed(path))
    found, boxes = [], [(path[0], path[-1])]
    while boxes := [(a, b) for a, b in boxes if b[0] - a[0] > 1 and b[1] > a[1]]:
        found.append(boxes)
        middles = [((i := (a[0] + b[0]) // 2), crossing[i]) for a, b in boxes]
        boxes = [half for (a, b), at in zip(boxes, middles) for half in pairwise((a, at, b))]
    return found


def hirschberg(v: object, w: object, *, names: tuple[str, str] = ("v", "w")) -> Explorer:
    """A slider for the depth of the recursion: the rectangles left, and what they cost."""
    pair, depth = controls.Pair(v, w, names), controls.slider("round", 1, 1, 1)

    @lru_cache(maxsize=1)
    def best_path(v: str, w: str) -> list[Vertex]:
        return align(v, w, EDIT._with(case_sensitive=False)).path

    def view() -> Picture:
        v, w = pair.read()
        if not (every := rounds(best_path(v, w))):
            raise ValueError("There is nothing to split. Give v two letters or more, and w one.")
        depth.max = len(every)
        done, crossing = every[: depth.value], dict(reversed(best_path(v, w)))
        rows = [(a[0] + b[0]) // 2 for boxes in done for a, b in boxes]
        cells = [sum((b[0] - a[0]) * (b[1] - a[1]) for a, b in boxes) for boxes in done]
        costs = [
            [k + 1, len(boxes), cells[k], f"{sum(cells[: k + 1]) / cells[0]:.2f}"]
            for k, boxes in enumerate(done)
        ]
        points = [(i, crossing[i]) for i in rows]
        graph = dot_plot({}, v, w, pair.names, size=(360, 360), boxes=done[-1], points=points)
        words = stack(
            note(f"{counted(len(points), 'vertex')} of a best path found", bold=True),
            note("Each shaded rectangle is filled in this round, to find its middle vertex."),
            tabulate(["round", "rectangles", "cells", "tables so far"], costs),
        )
        return beside(graph, boxed(words, 390))

    return Explorer([[*pair.boxes, depth]], view)
