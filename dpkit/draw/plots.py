"""Plots and heat maps, by matplotlib. Each one's text form carries its numbers."""

from __future__ import annotations

import io
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from html import escape
from typing import TYPE_CHECKING

from dpkit.draw import style
from dpkit.draw.picture import Picture, image
from dpkit.messages import counted

if TYPE_CHECKING:
    from matplotlib.axes import Axes

WIDTH = 640
DASHES = ("-", "--", "-.", ":")
RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
PIXELS = 600  # a larger table is thinned to about this many rows and columns


def plot(
    series: Mapping[str, Mapping[float, float]], *, x: str, y: str, log: bool = False
) -> Picture:
    """A line for each named {x: y} series; `log` makes the y axis logarithmic."""

    def paint(axes: Axes) -> None:
        _curves(axes, series)
        axes.set(xlabel=x, ylabel=y)
        _tick_whole_numbers(axes, [point for points in series.values() for point in points.items()])
        if log:
            _logarithmic(axes)

    lines = [f"{name}: {_landmarks(points)}" for name, points in series.items()]
    return _render("\n".join([f"Plot of {y} against {x}", *lines]), paint)


def _landmarks(points: Mapping[float, float]) -> str:
    """The two ends of a line, and its peak if that is above both.

    >>> _landmarks({0: 1, 1: 9, 2: 5, 3: 2}), _landmarks({0: 1, 1: 2, 2: 2})
    ('1 at 0, 9 at 1, 2 at 3', '1 at 0, 2 at 2')
    """
    ends = min(points), max(points)
    peak = max([*ends, *points], key=points.__getitem__)
    return ", ".join(f"{points[at]:.4g} at {at:g}" for at in sorted({*ends, peak}))


def bars(heights: Mapping[str, float], *, x: str, y: str, log: bool = False) -> Picture:
    """A labelled bar for each value."""

    def paint(axes: Axes) -> None:
        drawn = axes.bar(list(heights), list(heights.values()), color=style.MATCH)
        axes.bar_label(drawn, [f"{value:,.12g}" for value in heights.values()], fontsize=8)
        axes.set(xlabel=x, ylabel=y)
        axes.margins(y=0.1)  # room for the labels
        if log:
            _logarithmic(axes)

    values = ", ".join(f"{name} {value:.4g}" for name, value in heights.items())
    return _render(f"Bar chart of {y} by {x}: {values}", paint)


def scatter(points: Iterable[tuple[float, float]], *, x: str, y: str) -> Picture:
    """Points, larger where they coincide, beside the line on which x equals y."""
    import numpy as np

    if not (points := list(points)):
        raise ValueError("There are no points to plot.")
    places, counts = np.unique(np.array(points), axis=0, return_counts=True)

    def paint(axes: Axes) -> None:
        axes.axline((0, 0), slope=1, color=style.MUTED, linestyle="--", label="equal")
        axes.scatter(places[:, 0], places[:, 1], 14 * counts, style.MATCH, alpha=0.7, linewidths=0)
        axes.set(xlabel=x, ylabel=y)
        axes.legend(frameon=False)

    return _render(f"Scatter plot of {y} against {x}: {counted(len(points), 'point')}", paint)


def histogram(
    scores: Sequence[float],
    *,
    x: str,
    curves: Mapping[str, Callable[[float], float]] | None = None,
    observed: float | None = None,
    log: bool = False,
) -> Picture:
    """The share of scores at each whole number, with density curves and one score marked."""
    import numpy as np

    if len(scores) == 0:
        raise ValueError("There are no scores to plot.")
    values, counts = np.unique(np.round(scores), return_counts=True)
    span = np.linspace(values[0] - 1, values[-1] + 1, 200).tolist()

    def paint(axes: Axes) -> None:
        axes.bar(values, counts / len(scores), 0.9, color=style.MATCH_FAINT)
        if observed is not None:
            axes.axvline(observed, color=style.INK, linestyle=":", label=f"observed: {observed:g}")
        _curves(axes, {name: {at: f(at) for at in span} for name, f in (curves or {}).items()})
        axes.set(xlabel=x, ylabel="share of all scores")
        if log:
            _logarithmic(axes)
            axes.set_ylim(0.3 / len(scores), 1)

    text = (
        f"Histogram of {counted(len(scores), 'value')} of {x}, from {values[0]:g} to {values[-1]:g}"
    )
    return _render(text, paint)


def heat_map(
    values: Sequence[Sequence[object]], path: Sequence[Sequence[int]], title: str
) -> Picture:
    """A table too large for its numbers, with a path across it."""
    import numpy as np

    n, m = len(values), len(values[0])
    thinned = np.array([row[:: 1 + m // PIXELS] for row in values[:: 1 + n // PIXELS]], float)

    def paint(axes: Axes) -> None:
        extent = (-0.5, m - 0.5, n - 0.5, -0.5)
        shades = axes.imshow(
            thinned, "Blues", aspect="auto", extent=extent, interpolation="nearest"
        )
        axes.figure.colorbar(shades, label="s[i, j]")
        columns, rows = [cell[1] for cell in path], [cell[0] for cell in path]
        axes.plot(columns, rows, color=style.INK, linewidth=4)
        axes.plot(columns, rows, color=style.BEST, linewidth=2.5)
        axes.set(xlabel="column j", ylabel="row i", title=title)

    return _render(f"{title}\nHeat map of a table of {n:,} × {m:,} cells".lstrip(), paint)


def _curves(axes: Axes, series: Mapping[str, Mapping[float, float]]) -> None:
    for k, (name, points) in enumerate(series.items()):
        colour, dash = style.SERIES[k % len(style.SERIES)], DASHES[k % len(DASHES)]
        axes.plot(list(points), list(points.values()), dash, color=colour, linewidth=2, label=name)
    if axes.lines:
        # Named outright, or matplotlib would leave out a label that starts with "_".
        axes.legend(axes.lines, [str(line.get_label()) for line in axes.lines], frameon=False)


def _tick_whole_numbers(axes: Axes, points: Sequence[tuple[float, float]]) -> None:
    """An axis that counts things gets no tick at 2.5."""
    from matplotlib.ticker import MaxNLocator

    for axis, values in zip((axes.xaxis, axes.yaxis), zip(*points)):
        if all(value % 1 == 0 for value in values):
            axis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))


def _logarithmic(axes: Axes) -> None:
    """A log scale whose labels need no TeX, which is off so that a user's $ stays a $."""
    from matplotlib.ticker import NullFormatter

    axes.set_yscale("log")
    axes.yaxis.set_major_formatter(lambda y, _: "10" + f"{math.log10(y):.0f}".translate(RAISED))
    axes.yaxis.set_minor_formatter(NullFormatter())


def _render(text: str, paint: Callable[[Axes], None]) -> Picture:
    import matplotlib
    from matplotlib.figure import Figure
    from matplotlib.layout_engine import ConstrainedLayoutEngine

    with matplotlib.rc_context({"text.parse_math": False}):
        figure = Figure(
            figsize=(WIDTH / 100, 3.7),
            layout=ConstrainedLayoutEngine(w_pad=0.12, h_pad=0.12),
        )
        axes = figure.subplots()
        axes.spines[["top", "right"]].set_visible(False)
        paint(axes)
        png = io.BytesIO()
        figure.savefig(png, dpi=150, facecolor=style.PAPER, metadata={"Software": None})
    return Picture(
        text, image("png", png.getvalue(), escape(text), f"max-width:100%;width:{WIDTH}px")
    )
