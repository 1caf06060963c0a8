"""Stretches of a sequence, as blocks along a line."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from dpkit import limits
from dpkit.draw import style, svg
from dpkit.draw.family import label
from dpkit.draw.frame import ticks
from dpkit.draw.picture import Picture

Span = tuple[int, int]  # from 0, and without its end, as in a slice
ROW = 22


class Track(NamedTuple):
    name: str
    blocks: Sequence[Span]
    pale: Sequence[Span] = ()  # drawn behind the blocks
    remark: str = ""
    colour: str = style.MATCH


def tracks(rows: Mapping[str, Sequence[Span]], length: int, *, axis: str = "position") -> Picture:
    """A line for each name, with a block for each (start, end), which count as in a slice.

    >>> tracks({"exons": [(0, 142), (272, 495)]}, 1606)
    exons: 1–142, 273–495
    """
    if not 0 < len(rows) <= limits.DRAWN_ROWS:
        raise ValueError(f"Give from 1 to {limits.DRAWN_ROWS} rows, as {{name: [(start, end)]}}.")
    drawn = []
    for name, spans in rows.items():
        try:
            blocks = [(start, end) for start, end in spans]
        except (TypeError, ValueError):
            raise ValueError(f"{name!r} needs a list of pairs, such as [(10, 40)].") from None
        if outside := [span for span in blocks if not 0 <= span[0] <= span[1] <= length]:
            raise ValueError(f"{name!r} has {outside[0]}, which is no stretch of 0 to {length:,}.")
        drawn.append(Track(str(name), blocks))
    text = "\n".join(f"{row.name}: {in_words(row.blocks)}" for row in drawn)
    return Picture(text, ruled(drawn, length, axis, 780))


def in_words(spans: Sequence[Span]) -> str:
    """Stretches as a biologist gives them: from 1, with both ends included."""
    return ", ".join(f"{start + 1}–{end}" for start, end in spans) or "none"


def ruled(rows: Sequence[Track], length: int, axis: str, width: int, remarks: int = 0) -> str:
    """Tracks above one ruler. Of the width, `remarks` pixels are for the words at the right."""
    left = 14 + 8.5 * max(len(label(row.name)) for row in rows)
    scale = (width - left - remarks - 20) / max(length, 1)
    right, floor = left + scale * length, ROW * len(rows) + 2
    shapes = []
    for k, row in enumerate(rows):
        y = ROW * (k + 0.5)
        shapes.append(svg.text((left - 8, y), label(row.name), size=13, anchor="end"))
        shapes.append(svg.lines([[(left, y), (right, y)]], style.MUTED))
        for spans, colour in ((row.pale, style.FAINT), (row.blocks, row.colour)):
            # A little short, so that neighbours stay apart, but never too thin to be seen.
            ends = ((left + scale * a, scale * (b - a)) for a, b in spans)
            strokes = [[(x, y), (x + max(size - 1, 0.8), y)] for x, size in ends]
            shapes.append(svg.lines(strokes, colour, 14, dash="none"))
        shapes.append(svg.text((right + 10, y), row.remark, row.colour, 13, anchor="start"))
    marks = [tick for tick in ticks(max(length, 1), (right - left + 1) / 56) if tick % 1 == 0]
    strokes = [[(left + scale * at, floor), (left + scale * at, floor + 4)] for at in marks]
    shapes.append(svg.lines([[(left, floor), (right, floor)], *strokes], style.MUTED))
    shapes += [svg.text((left + scale * at, floor + 13), at, style.MUTED, 12) for at in marks]
    shapes.append(svg.text(((left + right) / 2, floor + 29), axis, style.MUTED, 12))
    alt = f"Blocks by {axis}, for {', '.join(label(row.name) for row in rows if row.name)}"
    return svg.canvas(width, floor + 38, alt.removesuffix(", for "), shapes)
