"""A guide tree, with its merges numbered in order."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from dpkit import limits
from dpkit.draw import style, svg
from dpkit.draw.family import label
from dpkit.draw.picture import Picture
from dpkit.messages import counted

ROW, SPAN = 24, 280


class Fork(NamedTuple):
    """Two groups of leaves, by index, and the distance between them."""

    left: tuple[int, ...]
    right: tuple[int, ...]
    height: float


def dendrogram(
    names: Sequence[str], forks: Sequence[Fork], highlight: int | None = None
) -> Picture:
    """Leaves on the left and the root on the right. `highlight` is an index into the forks.

    >>> dendrogram(["cat", "hen", "dog"], [Fork((0,), (2,), 0.5), Fork((0, 2), (1,), 2)])
    Guide tree of 3 sequences
    merge 1: cat + dog, at distance 0.5
    merge 2: merge 1 + hen, at distance 2
    """
    leaves = forks[-1].left + forks[-1].right if forks else (0,)
    labelled = len(names) <= limits.DRAWN_VERTICES
    row = ROW if labelled else 600 / len(names)
    margin = 20 + 10 * max(len(label(name)) for name in names) * labelled
    top = max((fork.height for fork in forks), default=0) or 1
    at: dict[tuple[int, ...], svg.Point] = {
        (leaf,): (margin, 14 + row * place) for place, leaf in enumerate(leaves)
    }
    marker, branches, labels = [], [], []
    for number, (left, right, height) in enumerate(forks):
        x, a, b = margin + 12 + SPAN * height / top, at[left], at[right]
        middle = at[left + right] = (x, (a[1] + b[1]) / 2)
        bracket = [[a, (x, a[1]), (x, b[1]), b]]
        chosen = number == highlight
        pending = highlight is not None and number > highlight
        marker += [svg.lines(bracket, style.BEST, 11)] * chosen
        branches.append(svg.lines(bracket, style.INK, 1.3 + chosen, "2 4" * pending))
        if labelled:
            fill = style.BEST if chosen else style.PAPER
            labels.append(svg.box(middle, 18, 16, fill, style.MUTED, radius=8))
            labels.append(svg.text(middle, number + 1, size=11, bold=chosen))
    for leaf in leaves if labelled else ():
        active = highlight is not None and leaf in forks[highlight].left + forks[highlight].right
        beside = (margin - 10, at[leaf,][1])
        labels.append(svg.text(beside, label(names[leaf]), anchor="end", bold=active))
    floor = 14 + row * len(names)
    shapes = [*marker, *branches, *labels, *_axis(margin + 12, floor, top)]
    title = f"Guide tree of {counted(len(names), 'sequence')}"
    text = "\n".join([title, *_listed(names, forks, highlight)])
    return Picture(text, svg.canvas(margin + SPAN + 40, floor + 44, title, shapes))


def _axis(x: float, y: float, top: float) -> list[str]:
    ticks = [(x + SPAN * share, f"{top * share:.3g}") for share in (0, 0.5, 1)]
    strokes = [[(x, y), (x + SPAN, y)], *([(at, y), (at, y + 4)] for at, _ in ticks)]
    return [
        svg.lines(strokes, style.MUTED),
        *(svg.text((at, y + 14), value, style.MUTED, 12) for at, value in ticks),
        svg.text((x + SPAN / 2, y + 32), "distance: score lost per letter", style.MUTED, 12),
    ]


def _listed(names: Sequence[str], forks: Sequence[Fork], highlight: int | None) -> list[str]:
    called: dict[tuple[int, ...], str] = {(leaf,): label(name) for leaf, name in enumerate(names)}
    lines = []
    for number, (left, right, height) in enumerate(forks[: limits.DRAWN_VERTICES]):
        called[left + right] = f"merge {number + 1}"
        joined = f"{called[left]} + {called[right]}, at distance {height:.3g}"
        lines.append(f"merge {number + 1}: {joined}" + " ←" * (number == highlight))
    return lines + [f"… and {len(forks) - len(lines):,} more"] * (len(lines) < len(forks))
