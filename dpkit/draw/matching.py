"""Two strings, one above the other, with lines between the letters that are paired."""

from __future__ import annotations

from collections.abc import Iterable

from dpkit.draw import legend, style, svg
from dpkit.draw.arguments import SEQUENCE, WHOLE, shaped
from dpkit.draw.picture import Picture


def matching(v: str, w: str, pairs: Iterable[tuple[int, int]]) -> Picture:
    """Two strings, with a line for each pair (i, j) of 1-based positions."""
    v = shaped(v, "v", SEQUENCE)
    w = shaped(w, "w", SEQUENCE)
    pairs = shaped(pairs, "pairs", {(WHOLE, WHOLE)})
    shapes = []
    for i, j in pairs:
        if not (1 <= i <= len(v) and 1 <= j <= len(w)):
            raise ValueError(f"The pair {(i, j)} is outside the strings. Positions count from 1.")
        pen = legend.MATCH if v[i - 1] == w[j - 1] else legend.MISMATCH
        shapes.append(svg.lines([[(_x(i), 42), (_x(j), 82)]], *pen))
    shapes += _letters("v", v, y=29, numbers_y=9)
    shapes += _letters("w", w, y=95, numbers_y=115)
    text = f"{v} and {w}, matched at " + " ".join(f"({i},{j})" for i, j in pairs)
    width = _x(max(len(v), len(w))) + 20
    return Picture(text, svg.canvas(width, 124, text, shapes))


def _x(position: int) -> int:
    return 36 * position + 10


def _letters(name: str, letters: str, y: int, numbers_y: int) -> list[str]:
    """A string's name and its letters, each with its position."""
    shapes = [svg.text((_x(0), y), name, style.MUTED)]
    for position, letter in enumerate(letters, 1):
        shapes.append(svg.text((_x(position), y), letter, size=18, bold=True))
        shapes.append(svg.text((_x(position), numbers_y), position, style.MUTED, 11))
    return shapes
