"""Hirschberg's recursion, a round at a time."""

from __future__ import annotations

from bisect import bisect_left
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


def middle(box: Box, path: Sequence[Vertex]) -> Vertex:
    """Where the path first reaches the rectangle's middle row."""
    row = (box[0][0] + box[1][0]) // 2
    return path[bisect_left(path, (row, 0))]


def rounds(path: Sequence[Vertex]) -> list[list[Box]]:
    """The rectangles that each round splits, at their middle vertices."""
    found, boxes = [], [(path[0], path[-1])]
    while boxes := [(a, b) for a, b in boxes if b[0] - a[0] > 1 and b[1] > a[1]]:
        found.append(boxes)
        boxes = [half for a, b in boxes for half in pairwise((a, middle((a, b), path), b))]
    return found


def hirschberg(v: object, w: object, *, names: tuple[str, str] = ("v", "w")) -> Explorer:
    """A slider for the depth of the recursion: the rectangles left, and what they cost."""
    pair, depth = controls.Pair(v, w, names), controls.slider("round", 1, 1, 1)

    @lru_cache(maxsize=1)
    def best_path(v: str, w: str) -> list[Vertex]:
        return align(v, w, EDIT.changed(case_sensitive=False)).path

    def view() -> Picture:
        v, w = pair.read()
        path = best_path(v, w)
        if not (every := rounds(path)):
            raise ValueError("There is nothing to split. Give v two letters or more, and w one.")
        depth.max = len(every)
        done = every[: depth.value]
        cells = [sum((b[0] - a[0]) * (b[1] - a[1]) for a, b in boxes) for boxes in done]
        costs = [
            [k + 1, len(boxes), cells[k], f"{sum(cells[: k + 1]) / cells[0]:.2f}"]
            for k, boxes in enumerate(done)
        ]
        points = [middle(box, path) for boxes in done for box in boxes]
        graph = dot_plot({}, v, w, pair.names, size=(360, 360), boxes=done[-1], points=points)
        words = stack(
            note(f"{counted(len(points), 'vertex')} of a best path found", bold=True),
            note("Each shaded rectangle is filled in this round, to find its middle vertex."),
            tabulate(["round", "rectangles", "cells", "tables so far"], costs),
        )
        return beside(graph, boxed(words, 390))

    return Explorer([[*pair.boxes, depth]], view)
