"""The parameter map: a plane of two penalties, cut into regions."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise

from dpkit.draw import style, svg
from dpkit.draw.frame import Frame
from dpkit.draw.picture import Picture
from dpkit.messages import counted

TINTS = ("#cde6f7", "#fde0c8", "#d3eee3", "#f2dcea", "#e4e7eb", "#e3dff7")


def region_map(
    polygons: Sequence[Sequence[svg.Point]],
    current: int,
    dot: svg.Point,
    landmarks: Mapping[str, svg.Point],
    axis_names: tuple[str, str],
    corner: svg.Point,
) -> Picture:
    """Numbered regions that tile a rectangle, with one picked out and a dot on it."""
    frame = Frame(*corner, 340, 290, downward=False)
    fills = []
    labels = []
    for k, polygon in enumerate(polygons):
        points = [frame.at(*point) for point in polygon]
        fill = style.BEST if k == current else TINTS[k % len(TINTS)]
        fills.append(svg.polygon(points, fill, style.MUTED))
        if _can_hold_a_number(points):
            labels.append(svg.text(_centre(points), k + 1, size=13, bold=k == current))
    for name, point in landmarks.items():
        x, y = frame.at(*point)
        labels.append(svg.box((x, y), 8, 8, style.MATCH, style.PAPER))
        labels.append(svg.text((x + 9, y - 10), name, style.MATCH, 12, anchor="start", halo=True))
    labels.append(svg.box(frame.at(*dot), 13, 13, style.INK, style.PAPER, radius=7, thickness=2))
    labels.append(svg.pad(frame.box((0, 0), corner)))
    x_name, y_name = axis_names
    alt = f"The plane of {x_name} and {y_name}, cut into {counted(len(polygons), 'region')}"
    return Picture(alt, frame.canvas(x_name, y_name, alt, fills + labels))


def _can_hold_a_number(polygon: list[svg.Point]) -> bool:
    """Whether it is wide enough. A sliver has little area for its perimeter."""
    sides = list(pairwise([*polygon, polygon[0]]))
    area = abs(sum(a[0] * b[1] - a[1] * b[0] for a, b in sides)) / 2  # the shoelace formula
    perimeter = sum(math.dist(a, b) for a, b in sides)
    return area > 4 * perimeter


def _centre(points: list[svg.Point]) -> svg.Point:
    xs, ys = zip(*points)
    return sum(xs) / len(xs), sum(ys) / len(ys)
