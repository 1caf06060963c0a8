"""A pair of axes to draw on."""

from __future__ import annotations

import math
from dataclasses import dataclass

from dpkit.draw import style, svg

LEFT = 62
TOP = 48  # where the x axis and its name are at the top


@dataclass(frozen=True)
class Frame:
    """Axes from 0 to x_max and y_max. In an edit graph y runs down, and x is at the top."""

    x_max: float
    y_max: float
    width: float
    height: float
    downward: bool

    def at(self, x: float, y: float) -> svg.Point:
        """The pixel at which that point is drawn."""
        across = LEFT + x / self.x_max * self.width
        share = y / self.y_max
        if self.downward:
            return across, TOP + share * self.height
        return across, 16 + (1 - share) * self.height

    def box(self, start: svg.Point, end: svg.Point) -> list[svg.Point]:
        """The corners of the rectangle between two points."""
        corners = [start, (end[0], start[1]), end, (start[0], end[1])]
        return [self.at(x, y) for x, y in corners]

    def canvas(self, x_name: str, y_name: str, alt: str, shapes: list[str]) -> str:
        """A whole drawing of the shapes, on these axes."""
        outward = -1 if self.downward else 1  # from the x axis
        axes = [svg.polygon(self.box((0, 0), (self.x_max, self.y_max)), "none", style.MUTED)]
        for tick in ticks(self.x_max, self.width / 48):
            x, y = self.at(tick, 0)
            axes.append(svg.lines([[(x, y), (x, y + 4 * outward)]], style.MUTED))
            axes.append(svg.text((x, y + 14 * outward), tick, style.MUTED, 12))
        for tick in ticks(self.y_max, self.height / 36):
            x, y = self.at(0, tick)
            axes.append(svg.lines([[(x, y), (x - 4, y)]], style.MUTED))
            axes.append(svg.text((x - 8, y), tick, style.MUTED, 12, anchor="end"))
        x, y = self.at(self.x_max / 2, 0)
        axes.append(svg.text((x, y + 35 * outward), x_name))
        _, y = self.at(0, self.y_max / 2)
        axes.append(svg.text((14, y - 5), y_name, upright=False))
        return svg.canvas(LEFT + self.width + 24, self.height + 64, alt, axes + shapes)


def ticks(end: float, most_steps: float) -> list[float]:
    """Round numbers from 0 up to the end.

    >>> ticks(70, most_steps=4)
    [0.0, 20.0, 40.0, 60.0]
    """
    step = round_step(end / most_steps)
    steps = int(end / step + 1e-9)  # rounding must not lose a tick at the very end
    return [k * step for k in range(steps + 1)]


def round_step(least: float) -> float:
    """The smallest of ..., 0.5, 1, 2, 5, 10, 20, ... that is at least so large."""
    power = 10.0 ** math.floor(math.log10(least))
    for k in (1, 2, 5):
        if power * k >= least:
            return power * k
    return power * 10
