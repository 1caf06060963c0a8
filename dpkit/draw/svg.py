"""The few SVG shapes that the drawings are made of. All text is escaped here."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from html import escape

from dpkit.draw import style

Point = tuple[float, float]


def canvas(width: float, height: float, alt: str, shapes: Iterable[str]) -> str:
    """A whole drawing. In a narrow window it shrinks while it stays legible, and then scrolls."""
    width, height = math.ceil(width), math.ceil(height)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="{_text(alt)}" '
        f'style="display:block;max-width:100%;min-width:{width * 2 // 3}px;height:auto" '
        f'width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
        f'font-family="{style.SANS}" font-size="14" text-anchor="middle">{"".join(shapes)}</svg>'
    )


def text(
    at: Point,
    words: object,
    colour: str = style.INK,
    size: int = 14,
    *,
    anchor: str = "middle",
    bold: bool = False,
    halo: bool = False,
    upright: bool = True,
) -> str:
    """Words or a number, centred vertically on a point. A halo lifts them off what is behind."""
    x, y = _n(at[0]), _n(at[1] + size * 0.35)
    extras = (
        f' font-size="{size}"' * (size != 14)
        + f' text-anchor="{anchor}"' * (anchor != "middle")
        + ' font-weight="bold"' * bold
        + f' stroke="{style.PAPER}" stroke-width="4" paint-order="stroke"' * halo
        + f' transform="rotate(-90 {x} {y})"' * (not upright)
    )
    return f'<text x="{x}" y="{y}" fill="{colour}"{extras}>{_text(style.number(words))}</text>'


def box(
    centre: Point,
    width: float,
    height: float,
    fill: str = style.PAPER,
    edge: str = "none",
    *,
    radius: float = 0,
    thickness: float = 1,
) -> str:
    outline = f' stroke="{edge}" stroke-width="{thickness}"' * (edge != "none")
    return (
        f'<rect x="{_n(centre[0] - width / 2)}" y="{_n(centre[1] - height / 2)}" '
        f'width="{_n(width)}" height="{_n(height)}" rx="{_n(radius)}" fill="{fill}"{outline}/>'
    )


def lines(
    strokes: Iterable[Sequence[Point]], colour: str, thickness: float = 1, dash: str = ""
) -> str:
    """Any number of polylines in one style."""
    return _stroke("".join(f"M{_points(stroke)}" for stroke in strokes), colour, thickness, dash)


def curve(
    start: Point, via: Point, end: Point, colour: str, thickness: float = 1, dash: str = ""
) -> str:
    """A curve from start to end that is pulled towards `via`."""
    return _stroke(f"M{_points([start])}Q{_points([via, end])}", colour, thickness, dash)


def polygon(corners: Sequence[Point], fill: str, edge: str = "none") -> str:
    return f'<path d="M{_points(corners)}z" fill="{fill}" stroke="{edge}"/>'


def arrow(
    start: Point,
    end: Point,
    colour: str,
    thickness: float = 1.5,
    dash: str = "",
    via: Point | None = None,
) -> str:
    """An arrow, straight or pulled towards `via`."""
    via = via or ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)
    neck = towards(end, via, 4 + 1.5 * thickness)
    across = ((neck[1] - end[1]) * 0.55, (end[0] - neck[0]) * 0.55)
    barbs = [(neck[0] + side * across[0], neck[1] + side * across[1]) for side in (1, -1)]
    return curve(start, via, neck, colour, thickness, dash) + polygon([end, *barbs], colour)


def towards(start: Point, goal: Point, distance: float) -> Point:
    """The point at that distance from start, on the way to the goal."""
    share = distance / (math.dist(start, goal) or 1)
    return start[0] + (goal[0] - start[0]) * share, start[1] + (goal[1] - start[1]) * share


def target(name: str, shapes: str, here: bool = False) -> str:
    """Shapes that report their name when an explorer's user clicks them."""
    current = ' aria-current="true"' * here
    return f'<g data-cell="{_text(name)}"{current}>{shapes}</g>'


def link(name: str, points: Sequence[Point]) -> str:
    """An unseen line. In an explorer, pointing at it lights it and all else of that name."""
    return f'<path class="dpkit-live" data-link="{_text(name)}" d="M{_points(points)}"/>'


def pad(corners: Sequence[Point]) -> str:
    """An unseen rectangle, which tells an explorer where in it the pointer is dragged."""
    return f'<path class="dpkit-live" data-pad="" d="M{_points(corners)}z"/>'


def _stroke(path: str, colour: str, thickness: float, dash: str) -> str:
    ends = f'stroke-dasharray="{dash}"' if dash else 'stroke-linecap="round"'
    shape = f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="{thickness}" {ends}'
    return f'{shape} stroke-linejoin="round"/>' if path else ""


def _points(points: Sequence[Point]) -> str:
    return " ".join(f"{_n(x)},{_n(y)}" for x, y in points)


def _n(value: float) -> str:
    return f"{round(value, 1) + 0:g}"


def _text(words: str) -> str:
    # A control character would make the whole drawing invalid XML.
    return escape("".join(a if a.isprintable() else "·" for a in words))
