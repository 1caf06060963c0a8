"""A pair of axes to draw on."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

from dpkit.draw import style, svg

LEFT, TOP = 62, 48


@dataclass(frozen=True)
class Frame:
    """Axes from 0 to x_most and y_most. In an edit graph y runs down, and x is at the top."""

    x_most: float
    y_most: float
    width: float
    height: float
    downward: bool

    def at(self, x: float, y: float) -> svg.Point:
        share = y / self.y_most
        top = TOP + share * self.height if self.downward else 16 + (1 - share) * self.height
        return LEFT + x / self.x_most * self.width, top

    def box(self, start: svg.Point, end: svg.Point) -> list[svg.Point]:
        """The corners of the rectangle between two points."""
        return [self.at(*at) for at in (start, (end[0], start[1]), end, (start[0], end[1]))]

    def canvas(self, x_name: str, y_name: str, alt: str, shapes: list[str]) -> str:
        away = -1 if self.downward else 1
        axes = [svg.polygon(self.box((0, 0), (self.x_most, self.y_most)), "none", style.MUTED)]
        for tick in ticks(self.x_most, self.width / 48):
            x, y = self.at(tick, 0)
            axes.append(svg.lines([[(x, y), (x, y + 4 * away)]], style.MUTED))
            axes.append(svg.text((x, y + 14 * away), tick, style.MUTED, 12))
        for tick in ticks(self.y_most, self.height / 36):
            x, y = self.at(0, tick)
            axes.append(svg.lines([[(x, y), (x - 4, y)]], style.MUTED))
            axes.append(svg.text((x - 8, y), tick, style.MUTED, 12, anchor="end"))
        x, y = self.at(self.x_most / 2, 0)
        axes.append(svg.text((x, y + 35 * away), x_name))
        axes.append(svg.text((14, self.at(0, self.y_most / 2)[1] - 5), y_name, upright=False))
        return svg.canvas(LEFT + self.width + 24, self.height + 64, alt, axes + shapes)


def ticks(most: float, room: float) -> Iterator[float]:
    power = 10.0 ** math.floor(math.log10(most / room))
    step = next(power * k for k in (1, 2, 5, 10) if power * k >= most / room)
    return (k * step for k in range(int(most / step + 1e-9) + 1))
