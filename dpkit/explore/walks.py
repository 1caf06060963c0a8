"""Build a path step by step, and learn where it first lost the optimum."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from dpkit.alignment.pairwise import DEFAULT
from dpkit.alignment.scoring import Scoring
from dpkit.alignment.table import table
from dpkit.draw.board import Board, Cell, Edge
from dpkit.draw.picture import Picture, note
from dpkit.draw.spelling import spelled
from dpkit.draw.style import number
from dpkit.explore import cells, controls
from dpkit.explore.explorer import SPACE, Explorer, Touch, alert, hint
from dpkit.explore.tourist_table import Weights
from dpkit.paths.tourist import manhattan_tourist

KEYS = {"ArrowDown": (1, 0), "ArrowRight": (0, 1), SPACE: (1, 1)}


def walk_city(down: Weights, right: Weights, diagonal: Weights | None = None) -> Explorer:
    """Walk through the tourist's city, a click or a key for each street."""
    board = manhattan_tourist(down, right, diagonal).board()
    return _walk([], lambda: board)


def walk_alignment(v: object, w: object, scoring: Scoring = DEFAULT) -> Explorer:
    """Walk through the edit graph, and watch the alignment and its score grow."""
    if "rho" in controls.adjustable(scoring):
        raise ValueError("A walk adds up one edge at a time, so it needs linear gaps: rho=0.")
    pair = controls.Pair(v, w)
    return _walk(pair.boxes, lambda: table(*pair.read_short(), scoring).board())


def _walk(boxes: Sequence[object], build: Callable[[], Board]) -> Explorer:
    path: list[Cell] = [(0, 0)]
    walked_on = None

    def view() -> Picture:
        nonlocal walked_on
        board = build()
        if board.letters != walked_on:
            walked_on, path[1:] = board.letters, []
        return progress(board, path)

    def touch(touched: Touch) -> None:
        path[:] = stepped(build(), path, touched)

    return Explorer([boxes], view, touch)


def _edge_weights(board: Board) -> dict[Edge, float]:
    return {
        (term.source, cell): term.weight
        for cell, terms in board.terms.items()
        for term in terms
        if term.source
    }


def stepped(board: Board, path: list[Cell], touched: Touch) -> list[Cell]:
    """The path after a click or a key: a step longer, cut back, or as it was."""
    if touched in ("ArrowUp", "ArrowLeft"):
        return path[:-1] or path
    if isinstance(touched, str):
        di, dj = KEYS.get(touched, (0, 0))
        touched = (path[-1][0] + di, path[-1][1] + dj)
    if touched in path:
        return path[: path.index(touched) + 1]
    return [*path, touched] if (path[-1], touched) in _edge_weights(board) else path


def progress(board: Board, path: list[Cell]) -> Picture:
    weights, sink = _edge_weights(board), board.path[-1]
    so_far = list(accumulate((weights[edge] for edge in pairwise(path)), initial=0.0))
    shown = replace(
        board,
        values=dict.fromkeys(board.values) | dict(zip(path, so_far)),
        terms={},
        path=path,
        ties=(),
        names=("your path", "best way on from there"),
        marks={path[-1]: "focus"},
    )
    parts = [note(f"Your score: {number(so_far[-1])}", bold=True), spelled(board, path)]
    if path[-1] != sink:
        diagonal = ", Space steps diagonally" * any(a[0] < b[0] and a[1] < b[1] for a, b in weights)
        directions = hint(
            "Click the next vertex. To go back, click on your path.",
            f"↓ and → step{diagonal}, and ← goes back.",
        )
        return cells.with_panel(shown, [*parts, directions])

    # The best that can still be had from each vertex: the same recurrence, run from the sink.
    ahead = dict.fromkeys(board.values, -math.inf) | {sink: 0}
    onward: dict[Cell, Cell] = {}
    for (start, end), weight in reversed(weights.items()):
        if weight + ahead[end] > ahead[start]:
            ahead[start], onward[start] = weight + ahead[end], end
    hopes = [score + ahead[cell] for score, cell in zip(so_far, path)]
    lost = next((k for k, hope in enumerate(hopes) if hope < hopes[0] - 1e-9), None)
    if lost is None:
        return cells.with_panel(
            shown, [*parts, note("No path scores more. Well walked.", bold=True)]
        )
    better = [path[lost - 1]]
    while better[-1] != sink:
        better.append(onward[better[-1]])
    verdict = alert(
        f"The best score is {number(hopes[0])}. You first lost it on the step "
        f"from {path[lost - 1]} to {path[lost]}: after that, "
        f"{number(hopes[lost])} was the most you could reach."
    )
    return cells.with_panel(
        replace(shown, rival=better, marks={path[lost]: "wrong"}), [*parts, verdict]
    )
