"""A filled table in the book's terms, for drawing: one layer, or three for affine gaps."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise

from dpkit.alignment.traceback import FilledTable
from dpkit.draw.board import LOWER, MAIN, UPPER, Board, Cell, Edge, Term, check_drawable
from dpkit.edit_graph import DELETION, INSERTION, MINUS_INF, MOVES, PAIR, EditGraph, Route

LAYER_NAMES = ("lower: letters of v in a gap", "main", "upper: letters of w in a gap")
LAYER_OF = {DELETION: LOWER, PAIR: MAIN, INSERTION: UPPER}  # each holds one kind of edge

Offer = tuple[Cell | None, float, str]  # a term's source, weight and reason


def board_of(filled: FilledTable, route: Route, v: str, w: str, case_sensitive: bool) -> Board:
    """The table with that route marked on it. v and w are the letters as they are shown."""
    check_drawable(len(v), len(w))
    weights = filled.graph.weights
    is_layered = weights.rho > 0
    values = _values(filled, is_layered)
    # Other gap costs have no recurrence on these tables alone, so they are drawn without arrows.
    has_terms = weights.gaps is None and weights.rho >= 0
    terms = {cell: _terms(filled.graph, values, cell, v, w) for cell in values if has_terms}
    return Board(
        {cell: weights.units.unscaled(value) for cell, value in values.items()},
        terms,
        path=_through_layers(route) if is_layered else route.vertices(),
        ties=() if is_layered else _edges_of_best_paths(filled),
        letters=(v, w),
        layers=LAYER_NAMES if is_layered else ("",),
        mismatches=weights.mu < math.inf,
        case_sensitive=case_sensitive,
    )


def _values(filled: FilledTable, is_layered: bool) -> dict[Cell, float]:
    """The score of each cell, in an order in which they can be filled."""
    values: dict[Cell, float] = {}
    for i, row in enumerate(filled.s):
        for j, score in enumerate(row):
            if is_layered:
                values[i, j, LOWER] = filled.lower[i][j]
                values[i, j, UPPER] = filled.upper[i][j]
                values[i, j, MAIN] = score
            else:
                values[i, j] = score
    return values


def _terms(graph: EditGraph, values: dict[Cell, float], cell: Cell, v: str, w: str) -> list[Term]:
    """The terms of the recurrence at a cell, each marked with whether it wins."""
    units = graph.weights.units
    terms = []
    for source, weight, reason in _candidates(graph, cell, v, w):
        if weight > MINUS_INF:
            total = weight if source is None else values[source] + weight
            wins = total > MINUS_INF and units.tied(total, values[cell])
            terms.append(Term(source, units.unscaled(weight), reason, wins))
    return terms


def _candidates(graph: EditGraph, cell: Cell, v: str, w: str) -> Iterator[Offer]:
    """The edit graph's edges into a cell, as they look from its layer, in order of preference."""
    i, j = cell[:2]
    layer = cell[2] if len(cell) == 3 else None
    if layer in (None, MAIN) and graph.mode.may_start(i, j):
        yield None, 0, "the source" if (i, j) == (0, 0) else "a free ride from the source"
    for move in MOVES:
        edge = graph.edge_into(i, j, move)
        if edge is None:
            continue
        start, weight = edge
        column = _column_in_words(graph, i, j, move, v, w)
        if layer is None:
            yield start, weight, column
        elif layer == MAIN and move == PAIR:
            yield (*start, MAIN), weight, column
        elif layer == MAIN:
            yield (i, j, LAYER_OF[move]), 0, "close the gap"
        elif layer == LAYER_OF[move]:
            yield (*start, layer), weight, f"{column}: extend it"
            yield (*start, MAIN), weight - graph.weights.rho, f"{column}: open it"


def _column_in_words(graph: EditGraph, i: int, j: int, move: str, v: str, w: str) -> str:
    if move == DELETION:
        return f"{v[i - 1]} over a gap"
    if move == INSERTION:
        return f"a gap over {w[j - 1]}"
    kind = "match" if graph.v[i - 1] == graph.w[j - 1] else "mismatch"
    return f"{v[i - 1]} over {w[j - 1]}, a {kind}"


def _through_layers(route: Route) -> list[Cell]:
    """The route's cells. At the end of each gap it steps back into the main layer."""
    path: list[Cell] = [(*route.start, MAIN)]
    next_moves = route.moves[1:] + PAIR
    for vertex, move, next_move in zip(route.vertices()[1:], route.moves, next_moves):
        path.append((*vertex, LAYER_OF[move]))
        if move != PAIR and next_move != move:
            path.append((*vertex, MAIN))
    return path


def _edges_of_best_paths(filled: FilledTable) -> set[Edge]:
    """Every edge that some optimal path takes, a long gap as its single steps."""
    edges: set[Edge] = set()
    for state in filled.ways:
        for before in filled.winners(state):
            if filled.ways[before] > 0:
                step = Route(0, (before.i, before.j), state.moves_from(before))
                edges.update(pairwise(step.vertices()))
    return edges
