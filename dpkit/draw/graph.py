"""Graphs that are not grids: a DAG, a tree of recursive calls, a matching."""

from __future__ import annotations

import itertools
import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from dpkit import limits
from dpkit.draw import legend, style, svg
from dpkit.draw.board import MARKS
from dpkit.draw.picture import Picture, note, stack
from dpkit.messages import counted

Call = TypeVar("Call", bound=Hashable)


def dag(
    edges: Iterable[Sequence[Any]],
    *,
    order: Sequence[Hashable] | None = None,
    values: Mapping[Any, float] | None = None,
    path: Sequence[Hashable] = (),
) -> Picture:
    """A graph of (from, to) or (from, to, weight) edges, which run from left to right.

    With an `order`, the vertices stand in that line and an edge that points back is dashed.
    """
    return network(list(edges), order=order, captions=scores(values or {}), path=path)


def scores(values: Mapping[Hashable, float]) -> dict[Hashable, str]:
    return {vertex: f"s = {style.number(s)}" for vertex, s in values.items()}


def network(
    edges: Sequence[Sequence[Any]],
    *,
    order: Sequence[Hashable] | None = None,
    captions: Mapping[Hashable, str],
    path: Sequence[Hashable] = (),
    marks: Mapping[Hashable, str] | None = None,
    picked: int | None = None,
) -> Picture:
    """A graph, with what its explorers need as well.

    With `marks`, a click on the k-th vertex reports (k,). If an edge is `picked`, a click on the
    k-th edge reports (k, 0), and the picked one has buttons that report (k, -1) and (k, 1).
    """
    vertices = list(dict.fromkeys([*(order or ()), *(end for edge in edges for end in edge[:2])]))
    text = f"A graph of {counted(len(vertices), 'vertex')} and {counted(len(edges), 'edge')}"
    if not 0 < len(vertices) <= limits.DRAWN_VERTICES or len(edges) > 5 * limits.DRAWN_VERTICES:
        return note(text + ", too many to draw" * bool(vertices))
    names = {vertex: _short(vertex) for vertex in vertices}
    half = {vertex: max(15, 8 + 3.5 * len(name)) for vertex, name in names.items()}
    columns = [[vertex] for vertex in vertices] if order else _columns(vertices, edges)
    at, width, height = _place(columns, half)
    column = {vertex: k for k, members in enumerate(columns) for vertex in members}
    steps = set(itertools.pairwise(path))
    under, over, signs, buttons, backward = [], [], [], [], 0
    for k, (start, end, *weight) in enumerate(edges):
        a, b, span = at[start], at[end], column[end] - column[start]
        bend = 0 if span == 1 else math.copysign(min(46 + 16 * abs(span), 130), span)
        lift = bend if order else abs(bend) * (1 if a[1] + b[1] <= height else -1)
        via = _via(a, b, lift, [point for point in at.values() if point not in (a, b)])
        if (start, end) in steps:
            under.append(svg.curve(a, via, b, *legend.BEST))
        backward += span <= 0
        pen = legend.Pen(style.MUTED, 1.5) if span > 0 else legend.MISMATCH
        if k == picked:
            pen = legend.Pen(style.INK, 3)
        elif marks and marks.get(start) == "done":
            pen = pen._replace(colour=style.FAINT)
        tail, head = _rim(a, via, half[start]), _rim(b, via, half[end])
        over.append(svg.arrow(tail, head, *pen, via=via))
        x, y = (0.36 * p + 0.48 * q + 0.16 * r for p, q, r in zip(tail, via, head))  # on the curve
        signs += [svg.text((x, y), gain, style.MATCH, 13, bold=True, halo=True) for gain in weight]
        if picked is not None:
            unseen = svg.curve(tail, via, head, "transparent", 20)
            signs.append(svg.target(f"{k},0", unseen + svg.box((x, y), 26, 26, "transparent")))
        if k == picked:
            buttons = [_button((x + 27 * by, y), k, by) for by in (-1, 1)]
    for k, vertex in enumerate(vertices):
        (x, y), mark = at[vertex], (marks or {}).get(vertex)
        fill, edge, thickness = MARKS[mark] if mark else (style.PAPER, style.INK, 1)
        fill = style.BEST_TINT if vertex in path else fill
        shape = svg.box((x, y), 2 * half[vertex], 28, fill, edge, radius=14, thickness=thickness)
        shape += svg.text((x, y), names[vertex], size=13)
        over.append(shape if marks is None else svg.target(str(k), shape))
        if vertex in captions:
            over.append(svg.text((x, y + 25), captions[vertex], size=12, bold=True, halo=True))
    pens = {"best path": legend.BEST} if steps else {}
    if backward:
        pens["points backward"] = legend.MISMATCH
        text += f", {backward} pointing backward"
    elif order:
        height = height / 2 + 36  # nothing hangs below the line
    drawing = Picture(text, svg.canvas(width, height, text, under + over + signs + buttons))
    return stack(drawing, legend.legend(pens, picked is not None))


def _button(at: svg.Point, edge: int, by: int) -> str:
    face = svg.box(at, 22, 22, style.MATCH_TINT, style.MATCH, radius=4)
    return svg.target(f"{edge},{by}", face + svg.text(at, "+" if by > 0 else "−", bold=True))


def _short(vertex: Hashable) -> str:
    name = str(vertex)
    return name if len(name) <= 24 else name[:23] + "…"


def _columns(vertices: list[Hashable], edges: Sequence[Sequence[Any]]) -> list[list[Hashable]]:
    """Each vertex one column past its furthest predecessor, and level with its predecessors."""
    depth, reaches = dict.fromkeys(vertices, 0), {vertex: {vertex} for vertex in vertices}
    forward = []
    for start, end, *_ in edges:
        if start not in reaches[end]:  # an edge that would close a cycle has no say
            forward.append((start, end))
            for reached in reaches.values():
                if start in reached:
                    reached |= reaches[end]
    for _pass in vertices:
        for start, end in forward:
            depth[end] = max(depth[end], depth[start] + 1)
    columns, level = [], dict.fromkeys(vertices, 0.0)
    for k in range(max(depth.values()) + 1):
        members = [vertex for vertex in vertices if depth[vertex] == k]
        above = {to: [level[start] for start, end in forward if end == to] for to in members}
        pull = {to: sum(levels) / max(len(levels), 1) for to, levels in above.items()}
        members.sort(key=pull.__getitem__)
        level.update({vertex: row - len(members) / 2 for row, vertex in enumerate(members)})
        columns.append(members)
    return columns


def _place(
    columns: list[list[Hashable]], half: Mapping[Hashable, float]
) -> tuple[dict[Hashable, svg.Point], float, float]:
    height = max(76 * max(map(len, columns)) + 40, 160)
    space = max(34, min(80, 400 / len(columns)))
    at, x = {}, 14.0
    for members in columns:
        reach = max(half[vertex] for vertex in members)
        for row, vertex in enumerate(members):
            at[vertex] = (x + reach, height / 2 + 76 * (row - (len(members) - 1) / 2))
        x += 2 * reach + space
    return at, x - space + 14, height


def _via(a: svg.Point, b: svg.Point, lift: float, others: list[svg.Point]) -> svg.Point:
    """The point that bends an edge by that much, or otherwise if it would cross another vertex."""
    x, y = (a[0] + b[0]) / 2, (a[1] + b[1]) / 2
    clear = (
        bend
        for bend in (lift, -lift, 0)
        if all(math.dist((x, y - bend / 2), other) > 22 for other in others)
    )
    return x, y - next(clear, lift)


def _rim(centre: svg.Point, goal: svg.Point, half: float) -> svg.Point:
    """Where a line to the goal leaves a vertex, taken as an ellipse."""
    angle = math.atan2(goal[1] - centre[1], goal[0] - centre[0])
    return svg.towards(
        centre, goal, 2 + 1 / math.hypot(math.cos(angle) / half, math.sin(angle) / 15)
    )


def call_tree(root: Call, calls: Callable[[Call], Iterable[Call]]) -> Picture:
    """The calls that a recursion makes; `calls(x)` lists those made directly from x.

    >>> call_tree(4, lambda n: [n - 1, n - 2] if n > 1 else [])
    9 calls to solve 5 different problems, with 4 repeats
    """
    nodes: list[tuple[Call, int, int]] = []  # argument, depth and parent, in the order of calling
    waiting = [(root, 0, 0)]
    while waiting:
        if len(nodes) == limits.DRAWN_VERTICES:
            raise ValueError(f"The tree has over {len(nodes)} calls. Draw a smaller problem.")
        nodes.append(waiting.pop())
        call, depth, _ = nodes[-1]
        waiting += [(child, depth + 1, len(nodes) - 1) for child in calls(call)][::-1]
    children = [[k for k in range(1, len(nodes)) if nodes[k][2] == up] for up in range(len(nodes))]
    width = max(24, 8 + 7 * max(len(_short(call)) for call, _, _ in nodes))
    leaves = [k for k in range(len(nodes)) if not children[k]]
    x = {k: (place + 0.5) * (width + 10) for place, k in enumerate(leaves)}
    for k in reversed(range(len(nodes))):
        if children[k]:
            x[k] = (x[children[k][0]] + x[children[k][-1]]) / 2
    at = [(x[k], 16 + 38 * depth) for k, (_, depth, _) in enumerate(nodes)]
    shapes = [svg.lines(([at[up], at[k]] for k, (_, _, up) in enumerate(nodes)), style.MUTED)]
    seen: Counter[Call] = Counter()
    for (call, _, _), point in zip(nodes, at):
        look = (style.MISMATCH_TINT, style.MISMATCH) if seen[call] else (style.PAPER, style.INK)
        shapes.append(svg.box(point, width, 24, *look, radius=2 if seen[call] else 12))
        shapes.append(svg.text(point, _short(call), size=13))
        seen[call] += 1
    text = (
        f"{counted(len(nodes), 'call')} to solve {counted(len(seen), 'different problem')}, "
        f"with {counted(len(nodes) - len(seen), 'repeat')}"
    )
    drawing = svg.canvas(len(leaves) * (width + 10), max(y for _, y in at) + 16, text, shapes)
    key = note("Round: solved for the first time. Square: solved again.", colour=style.MUTED)
    return stack(note(text, bold=True), Picture("", drawing + key.html))


def matching(v: str, w: str, pairs: Iterable[tuple[int, int]]) -> Picture:
    """Two strings, with a line for each pair (i, j) of 1-based positions."""
    pairs = list(pairs)
    shapes = []
    for i, j in pairs:
        if not (1 <= i <= len(v) and 1 <= j <= len(w)):
            raise ValueError(f"The pair {(i, j)} is outside the strings. Positions count from 1.")
        pen = legend.MATCH if v[i - 1] == w[j - 1] else legend.MISMATCH
        shapes.append(svg.lines([[(36 * i + 10, 42), (36 * j + 10, 82)]], *pen))
    for name, letters, y, index_y in (("v", v, 29, 9), ("w", w, 95, 115)):
        shapes.append(svg.text((10, y), name, style.MUTED))
        for k, letter in enumerate(letters, 1):
            shapes.append(svg.text((36 * k + 10, y), letter, size=18, bold=True))
            shapes.append(svg.text((36 * k + 10, index_y), k, style.MUTED, 11))
    text = f"{v} and {w}, matched at " + " ".join(f"({i},{j})" for i, j in pairs)
    return Picture(text, svg.canvas(36 * max(len(v), len(w)) + 30, 124, text, shapes))
