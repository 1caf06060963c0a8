"""Which recurrence fills a table in plain Python.

A table that is small enough to draw is filled by the book's own, a cell at a time. Any other is
left to fast/sweep.py, which gives the same numbers a row at a time.
"""

from __future__ import annotations

from collections.abc import Sized

from dpkit import limits, progress
from dpkit.alignment.affine_gaps import three_layers
from dpkit.alignment.global_alignment import global_table
from dpkit.alignment.local_alignment import local_table
from dpkit.edit_graph import EditGraph, ScoreTable
from dpkit.fast import sweep


def fill(graph: EditGraph) -> tuple[ScoreTable, ScoreTable, ScoreTable]:
    """The lower, main and upper layers. Linear gaps need only the main one; the rest are empty."""
    if not _suits_the_book(graph):
        return sweep.fill(graph)
    v, w, weights, mode, _ = graph
    if weights.rho > 0:
        return three_layers(v, w, graph.delta(), weights.rho, mode)
    if mode.local:
        return [], local_table(v, w, graph.delta()), []
    return [], global_table(v, w, graph.delta(), mode), []


def best_score(graph: EditGraph, tick: progress.Tick = progress.ignore) -> float:
    """The optimum alone. A large table is not kept, and `tick` hears of each of its rows."""
    if not _suits_the_book(graph):
        return sweep.best_score(graph, tick)
    _, s, _ = fill(graph)
    return max(graph.best_end(i, row) for i, row in enumerate(s))


def is_small(v: Sized, w: Sized) -> bool:
    """Whether their table is drawn cell by cell, with its numbers."""
    return max(len(v), len(w)) <= limits.DRAWN_SIDE


def _suits_the_book(graph: EditGraph) -> bool:
    """The book has no gap functions, no banned pairs, and no gap that is cheapest to open."""
    is_usual = graph.weights.gaps is None and not graph.banned and graph.weights.rho >= 0
    return is_usual and is_small(graph.v, graph.w)
