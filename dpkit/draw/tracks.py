"""Stretches of a sequence, as blocks along a line."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from dpkit import limits
from dpkit.draw import style, svg
from dpkit.draw.arguments import FINITE, NAME, NUMBER, VALUE, shaped
from dpkit.draw.frame import ticks
from dpkit.draw.picture import Picture
from dpkit.draw.style import short_name

Span = tuple[int, int]  # from 0, and without its end, as in a slice
ROW_HEIGHT = 22


class Track(NamedTuple):
    """A named line with blocks on it, and a remark at its right."""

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
    rows = shaped(rows, "rows", {NAME: VALUE})
    length = shaped(length, "length", FINITE)
    if not 0 < len(rows) <= limits.DRAWN_ROWS:
        raise ValueError(f"Give from 1 to {limits.DRAWN_ROWS} rows, as {{name: [(start, end)]}}.")
    if length < 0:
        raise ValueError(f"length is {length}. It must be at least 0.")
    drawn = [Track(str(name), _checked(name, spans, length)) for name, spans in rows.items()]
    text = "\n".join(f"{track.name}: {spans_in_words(track.blocks)}" for track in drawn)
    return Picture(text, tracks_on_ruler(drawn, length, axis, 780))


def _checked(name: str, spans: object, length: int) -> list[Span]:
    """The spans as a list, if they all lie within the length."""
    try:
        blocks: list[Span] = shaped(spans, name, {(NUMBER, NUMBER)})
    except (TypeError, ValueError):
        raise ValueError(f"{name!r} needs a list of pairs, such as [(10, 40)].") from None
    for start, end in blocks:
        if not 0 <= start <= end <= length:
            raise ValueError(
                f"{name!r} has {(start, end)}, which is no stretch of 0 to {length:,}."
            )
    return blocks


def spans_in_words(spans: Sequence[Span]) -> str:
    """Stretches as a biologist gives them: from 1, with both ends included."""
    return ", ".join(f"{start + 1}–{end}" for start, end in spans) or "none"


def tracks_on_ruler(
    rows: Sequence[Track], length: int, axis: str, width: int, remarks_width: int = 0
) -> str:
    """The tracks above one ruler, as SVG. The width includes that of the remarks."""
    names = [short_name(track.name) for track in rows]
    left = 14 + 8.5 * max(map(len, names))
    scale = (width - left - remarks_width - 20) / max(length, 1)  # pixels for a letter
    right = left + scale * length
    shapes = []
    for k, track in enumerate(rows):
        y = ROW_HEIGHT * (k + 0.5)
        shapes.append(svg.text((left - 8, y), names[k], size=13, anchor="end"))
        shapes.append(svg.lines([[(left, y), (right, y)]], style.MUTED))
        shapes.append(_blocks(track.pale, style.FAINT, (left, y), scale))
        shapes.append(_blocks(track.blocks, track.colour, (left, y), scale))
        shapes.append(svg.text((right + 10, y), track.remark, track.colour, 13, anchor="start"))

    y = ROW_HEIGHT * len(rows) + 2
    strokes = [[(left, y), (right, y)]]
    numbers = []
    for position in ticks(max(length, 1), (right - left + 1) / 56):
        if position % 1 == 0:
            x = left + scale * position
            strokes.append([(x, y), (x, y + 4)])
            numbers.append(svg.text((x, y + 13), position, style.MUTED, 12))
    shapes += [svg.lines(strokes, style.MUTED), *numbers]
    shapes.append(svg.text(((left + right) / 2, y + 29), axis, style.MUTED, 12))

    alt = f"Blocks by {axis}"
    if any(names):
        alt += ", for " + ", ".join(name for name in names if name)
    return svg.canvas(width, y + 38, alt, shapes)


def _blocks(spans: Sequence[Span], colour: str, origin: svg.Point, scale: float) -> str:
    left, y = origin
    strokes = []
    for start, end in spans:
        x = left + scale * start
        # A little short, so that neighbours stay apart, but never too thin to be seen.
        width = max(scale * (end - start) - 1, 0.8)
        strokes.append([(x, y), (x + width, y)])
    return svg.lines(strokes, colour, 14, dash="none")
