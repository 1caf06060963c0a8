"""One cell of the table for three sequences, and its seven predecessors."""

from __future__ import annotations

import math
from itertools import combinations, product

from dpkit.draw import style, svg
from dpkit.draw.picture import Picture

Offset = tuple[int, ...]  # how far a corner lies before (i, j, h): 0 or 1 along each axis
HERE = (0, 0, 0)
LETTERS = ("v[i]", "w[j]", "u[h]")


def cube() -> Picture:
    """The seven ways into s[i, j, h], each with the column that it adds to the alignment."""
    corners = list(product((1, 0), repeat=3))
    predecessors = [corner for corner in corners if corner != HERE]
    sides = [[_place(a), _place(b)] for a, b in combinations(corners, 2) if math.dist(a, b) == 1]
    shapes = [svg.lines(sides, style.FAINT, 1.5)]
    lines = ["The seven predecessors of (i, j, h), and the column that each adds:"]
    for corner in predecessors:
        start = _place(corner)
        end = svg.towards(_place(HERE), start, 22)
        if "-" in _column(corner):
            shapes.append(svg.arrow(start, end, style.GAP, 1.4))
        else:
            shapes.append(svg.arrow(start, end, style.MATCH, 2.6))
        lines.append(f"({_indices(corner)}): {' '.join(_column(corner))}")
    for corner in predecessors:
        shapes += _labelled_dot(corner)
    x, y = _place(HERE)
    shapes.append(svg.box((x, y), 30, 30, style.BEST, style.INK, radius=15))
    shapes.append(svg.text((x, y + 32), _indices(HERE), bold=True))
    alt = "A cube. Arrows lead from seven of its corners to the eighth, the cell (i, j, h)."
    return Picture("\n".join(lines), svg.canvas(540, 416, alt, shapes))


def _place(corner: Offset) -> svg.Point:
    """v runs down and w across, as in every other table, and u runs towards the reader."""
    up, left, back = corner
    return 350 - 260 * left + 110 * back, 360 - 260 * up - 65 * back


def _indices(corner: Offset) -> str:
    """The corner's cell, such as "i−1, j, h−1"."""
    return ", ".join(f"{index}−1" if step else index for index, step in zip("ijh", corner))


def _column(corner: Offset) -> list[str]:
    """The column that the edge from this corner adds."""
    return [letter if step else "-" for letter, step in zip(LETTERS, corner)]


def _labelled_dot(corner: Offset) -> list[str]:
    """A predecessor, with its column and its cell on the side that no arrow crosses."""
    x, y = _place(corner)
    _, left, back = corner
    label_x = x + 42 if back and not left else x - 42
    shapes = [
        svg.box((x, y), 10, 10, style.INK, radius=5),
        svg.text((label_x, y + 42), _indices(corner), size=13, halo=True),
    ]
    for row, letter in enumerate(_column(corner), start=-1):
        centre = (label_x, y + 20 * row)
        tint = style.GAP_TINT if letter == "-" else style.MATCH_TINT
        shapes += [svg.box(centre, 40, 19, tint), svg.text(centre, letter, size=13)]
    return shapes
