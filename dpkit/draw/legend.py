"""The key under a drawing."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from dpkit.draw import style, svg
from dpkit.draw.picture import Picture


class Pen(NamedTuple):
    """How a line is drawn. `dash` gives the lengths of its dashes and spaces, as SVG does."""

    colour: str
    thickness: float
    dash: str = ""


BEST = Pen(style.BEST, 11)
TIED = Pen(style.BEST_PALE, 11)
RIVAL = Pen(style.RIVAL, 3, "7 4")
TRAIL = Pen(style.MATCH_FAINT, 7)
RIDE = Pen(style.INK, 2.5, "2.5 3.5")
DOTS = Pen(style.MUTED, 2, "2 5 9 2")
MATCH = Pen(style.MATCH, 2.2)
MISMATCH = Pen(style.MISMATCH, 1.5, "3 2")
GAP = Pen(style.GAP, 1.3)
PLAIN = Pen(style.INK, 1.5)


def legend(pens: Mapping[str, Pen], keep_space: bool = False) -> Picture:
    """A sample of each pen, with its name. With `keep_space`, an empty key still takes a line."""
    if not pens and not keep_space:
        return Picture("")
    shapes = []
    x = 6.0
    for name, pen in pens.items():
        shapes.append(svg.lines([[(x, 10), (x + 18, 10)]], *pen))
        shapes.append(svg.text((x + 27, 10), name, style.MUTED, 12, anchor="start"))
        x += 42 + 6.2 * len(name)
    return Picture("", svg.canvas(x, 20, f"Key: {', '.join(pens)}", shapes))
