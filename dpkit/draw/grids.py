"""The picture that returns in every lesson: a grid of vertices, with its edges and paths."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from dpkit import limits
from dpkit.draw import legend, plots, style, svg
from dpkit.draw.alignment import link_name
from dpkit.draw.board import Board, Cell, Edge
from dpkit.draw.picture import Picture, note, stack

Rows = Sequence[Sequence[float]]
MARGIN = 44


def grid(
    values: Sequence[Sequence[float | str | None]] | None = None,
    v: str | None = None,
    w: str | None = None,
    *,
    path: Sequence[Cell] = (),
    shaded: Collection[Cell] = (),
    rides: Sequence[Edge] = (),
    title: str = "",
) -> Picture:
    """A table of values; with v and w, on their edit graph. Give either or both.

    Each of the `rides` is a pair of vertices, and is drawn as a long arrow.

    >>> grid([[0, 1], [1, 0]], "A", "A", path=[(0, 0), (1, 1)])
          A
       0  1
    A  1  0
    path: (0,0) (1,1)
    """
    letters = None if v is None or w is None else (v, w)
    if values is None:
        values = [[None] * (len(w or "") + 1)] * (len(v or "") + 1)
    n, m = map(len, letters) if letters else (len(values) - 1, max(map(len, values), default=1) - 1)
    if n < 0 or m < 0 or len(values) != n + 1 or any(len(row) != m + 1 for row in values):
        raise ValueError(f"The table must have {max(n, 0) + 1} rows of {max(m, 0) + 1} values.")
    if max(n, m) > limits.DRAWN_SIDE:
        return plots.heat_map(values, path, title)
    labels: dict[Cell, str] = {
        (i, j): style.number(x) for i, row in enumerate(values) for j, x in enumerate(row)
    }
    board = Board(
        dict.fromkeys(labels),
        labels=labels,
        path=[tuple(cell) for cell in path],
        rides=rides,
        names=("path", ""),
        marks=dict.fromkeys(shaded, "source"),
        letters=letters,
    )
    return titled(title, lattice(board))


def streets(down: Rows, right: Rows, diagonal: Rows = ()) -> dict[Edge, float]:
    return {
        ((i, j), (i + di, j + dj)): weight
        for rows, di, dj in ((down, 1, 0), (right, 0, 1), (diagonal, 1, 1))
        for i, row in enumerate(rows)
        for j, weight in enumerate(row)
        if weight > -math.inf
    }


def titled(title: str, picture: Picture) -> Picture:
    return stack(note(title, bold=True), picture) if title else picture


@dataclass(frozen=True)
class Layout:
    n: int
    m: int
    width: float  # of a vertex
    height: float
    across: float  # from one vertex to the next
    down: float
    heading: float  # the room that a layer's name needs

    @property
    def panel(self) -> float:
        return MARGIN + max(self.m * self.across + self.width + 14, self.heading)

    def at(self, cell: Cell) -> svg.Point:
        i, j, *layer = cell
        x = sum(layer) * self.panel + MARGIN + self.width / 2 + j * self.across
        return x, MARGIN + 22 * len(layer) + self.height / 2 + i * self.down

    def ends(self, edge: Edge) -> tuple[svg.Point, svg.Point]:
        """Where the edge leaves one vertex and meets the other."""
        a, b = map(self.at, edge)
        reach = 1 + (self.height if a[0] == b[0] else self.width) / 2
        return svg.towards(a, b, reach), svg.towards(b, a, reach)

    def arc(self, edge: Edge) -> tuple[svg.Point, svg.Point, svg.Point]:
        """The ends of an edge between layers, and the point that pulls it clear of their row."""
        a, b = map(self.at, edge)
        sag = 0.9 * self.down * (a[1] == b[1])
        return a, ((a[0] + b[0]) / 2, (a[1] + b[1]) / 2 + sag), b


def lattice(board: Board) -> Picture:
    """Draw a two-dimensional board, with its layers side by side."""
    return stack(*lattice_and_key(board))


def lattice_and_key(board: Board) -> tuple[Picture, Picture]:
    n, m = (max(cell[axis] for cell in board.values) for axis in (0, 1))
    layout = _layout(board, n, m)
    pens: dict[str, legend.Pen] = {}
    shapes = [
        *_paths(board, layout, pens),
        *_background(board, layout),
        *_arrows(board, layout, pens),
        *_links(board, layout),
        *(board.vertex(at, layout.at(at), layout.width, layout.height) for at in board.values),
        *_rides(board, layout, pens),
        *_street_signs(board.streets, layout),
        *_headings(board, layout),
    ]
    alt = f"A grid of {n + 1} by {m + 1} vertices"
    if board.letters:
        alt = "The edit graph of {} and {}".format(*board.letters)
    height = layout.at(max(board.values))[1] + 18
    drawing = svg.canvas(layout.panel * len(board.layers), height, alt, shapes)
    return Picture(_as_text(board, layout) or alt, drawing), legend.legend(pens, board.room > 0)


def _layout(board: Board, n: int, m: int) -> Layout:
    # Sized for three characters even when empty, so that nothing jumps as a table fills.
    width = max(26, 5 + 7 * max(len(board.label(cell)) for cell in board.values))
    space = 46 if board.streets else 22 if max(n, m * len(board.layers)) <= 14 else 16
    across, down = width + space, 22 + space
    if board.room:  # a long number gets smaller print, not a wider vertex
        margins = MARGIN + 30 + 22 * (len(board.layers) > 1)
        width, across = 30, 26 + space
        down = max(35, min(down, (board.room - margins) // max(n, 1)))
    return Layout(n, m, width, 24, across, down, 7 * max(map(len, board.layers)))


def _paths(board: Board, layout: Layout, pens: dict[str, legend.Pen]) -> Iterator[str]:
    best = list(pairwise(board.path))
    drawn = [
        (board.names[0], legend.BEST, best),
        ("as good", legend.TIED, sorted(set(board.ties) - set(best))),
        ("to this cell", legend.TRAIL, list(pairwise(board.trail))),
    ]
    pens.update({name: pen for name, pen, edges in drawn if edges})
    for _, pen, edges in (drawn[1], drawn[0], drawn[2]):
        level = [edge for edge in edges if edge[0][2:] == edge[1][2:]]
        yield svg.lines(([*map(layout.at, edge)] for edge in level), *pen)
        for start, end in (edge for edge in edges if edge not in level):
            a, via, b = layout.arc((start, end))
            yield svg.curve(a, via, b, pen.colour, 7)
            yield svg.arrow(a, svg.towards(b, via, layout.width / 2), style.INK, 1, via=via)
            pens["change of layer"] = legend.PLAIN
    if board.rival:
        pens[board.names[1]] = legend.RIVAL
        yield svg.lines([[(x - 7, y + 7) for x, y in map(layout.at, board.rival)]], *legend.RIVAL)


def _links(board: Board, layout: Layout) -> Iterator[str]:
    """The edges whose columns an explorer writes out."""
    if board.room and board.letters:
        for edge in dict.fromkeys([*pairwise(board.path), *pairwise(board.trail)]):
            if edge[0][:2] != edge[1][:2]:
                yield svg.link(link_name(*edge), layout.ends(edge))


def _background(board: Board, layout: Layout) -> Iterator[str]:
    """Every edge of the graph, faintly; a diagonal between equal letters stands out."""
    edges = list(board.streets)
    matches: list[Edge] = []
    if board.letters:
        # The three affine layers hold the downward, diagonal and rightward edges, in turn.
        steps = {(): [(1, 0), (1, 1), (0, 1)], (0,): [(1, 0)], (1,): [(1, 1)], (2,): [(0, 1)]}
        for cell in board.values:
            for di, dj in steps[cell[2:]]:
                edge = ((cell[0] - di, cell[1] - dj, *cell[2:]), cell)
                kind = _kind(board, edge) if edge[0] in board.values else None
                if kind == "match":
                    matches.append(edge)
                elif kind == "gap" or (kind and board.mismatches):
                    edges.append(edge)
    yield svg.lines(map(layout.ends, edges), style.FAINT, 3 if board.streets else 1)
    yield svg.lines(map(layout.ends, matches), style.MATCH_FAINT, 2.2)


def _kind(board: Board, edge: Edge) -> str:
    (from_i, from_j, *_), (i, j, *_) = edge
    if board.letters is None:
        return "won the maximum"
    if i == from_i or j == from_j:
        return "gap"
    return "match" if board.same(board.letters[0][i - 1], board.letters[1][j - 1]) else "mismatch"


def _arrows(board: Board, layout: Layout, pens: dict[str, legend.Pen]) -> Iterator[str]:
    kinds = {"match": legend.MATCH, "mismatch": legend.MISMATCH, "gap": legend.GAP}
    edges = [edge for edge in board.arrows() or board.highlighted() if edge[0][2:] == edge[1][2:]]
    used = [_kind(board, edge) for edge in edges]
    if board.letters:
        pens.update({kind: pen for kind, pen in kinds.items() if kind in {"match", *used}})
    elif board.arrows():
        pens[used[0]] = legend.PLAIN
    for edge, kind in zip(edges, used):
        start, end = layout.ends(edge)
        yield svg.arrow(start, end, *kinds.get(kind, legend.PLAIN))


def _rides(board: Board, layout: Layout, pens: dict[str, legend.Pen]) -> Iterator[str]:
    for ride in board.rides:
        a, b = map(layout.at, ride)
        via = ((a[0] + b[0]) / 2 + layout.across / 2, (a[1] + b[1]) / 2 - layout.down / 2)
        tail, head = (svg.towards(end, via, layout.width / 2 + 1) for end in (a, b))
        pens["free ride"] = legend.RIDE
        yield svg.arrow(tail, head, *legend.RIDE, via=via)


def _street_signs(roads: Mapping[Edge, float], layout: Layout) -> Iterator[str]:
    for edge, weight in roads.items():
        (x, y), (to_x, to_y) = map(layout.at, edge)
        dx, dy = (13, 0) if x == to_x else (0, -13) if y == to_y else (10, -11)
        at = ((x + to_x) / 2 + dx, (y + to_y) / 2 + dy)
        yield svg.text(at, weight, style.MATCH, 13, bold=True)


def _headings(board: Board, layout: Layout) -> Iterator[str]:
    v, w = board.letters or ("", "")
    for k, name in enumerate(board.layers):
        layer = (k,) if len(board.layers) > 1 else ()
        x, y = layout.at((0, 0, *layer))
        left, top = x - layout.width / 2, y - layout.height / 2
        near = 28 if board.letters else 20
        yield svg.text((left - 4, 9), name, bold=True, anchor="start") if name else ""
        for i in range(layout.n + 1):
            index = (left - near, y + i * layout.down)
            yield svg.text(index, i or "i=0", style.MUTED, 10)
            yield svg.text((left - 12, index[1]), v[i - 1], size=16, bold=True) if i and v else ""
        for j in range(layout.m + 1):
            index = (x + j * layout.across, top - near - 2)
            yield svg.text(index, j or "j=0", style.MUTED, 10)
            yield svg.text((index[0], top - 13), w[j - 1], size=16, bold=True) if j and w else ""


def _as_text(board: Board, layout: Layout) -> str:
    v, w = board.letters or ("", "")
    size = 2 + max(len(board.label(cell)) for cell in board.values)
    lines = []
    for k, name in enumerate(board.layers if size > 2 else ()):
        layer = (k,) if len(board.layers) > 1 else ()
        lines += [name, " " + "".join(b.rjust(size) for b in " " + w)]
        for i in range(layout.n + 1):
            cells = (board.label((i, j, *layer)).rjust(size) for j in range(layout.m + 1))
            lines.append((v[i - 1] if i and v else " ") + "".join(cells))
    for name, path in zip(board.names, (board.path, board.rival)):
        if path:
            lines.append(f"{name}: " + " ".join(f"({cell[0]},{cell[1]})" for cell in path))
    lines += [f"free ride: from {start} to {end}" for start, end in board.rides]
    return "\n".join(line.rstrip() for line in lines if line.strip())
