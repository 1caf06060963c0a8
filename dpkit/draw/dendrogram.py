"""A guide tree, with its merges numbered in order."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from dpkit import limits
from dpkit.draw import style, svg
from dpkit.draw.picture import Picture
from dpkit.draw.style import short_name
from dpkit.messages import counted

ROW_HEIGHT = 24
AXIS_WIDTH = 280


class Fork(NamedTuple):
    """Two groups of leaves, by index, and the distance between them."""

    left: tuple[int, ...]
    right: tuple[int, ...]
    height: float

    @property
    def leaves(self) -> tuple[int, ...]:
        return self.left + self.right


def dendrogram(
    names: Sequence[str], forks: Sequence[Fork], highlight: int | None = None
) -> Picture:
    """Leaves on the left and the root on the right. `highlight` is an index into the forks.

    >>> dendrogram(["cat", "hen", "dog"], [Fork((0,), (2,), 0.5), Fork((0, 2), (1,), 2)])
    Guide tree of 3 sequences
    merge 1: cat + dog, at distance 0.5
    merge 2: merge 1 + hen, at distance 2
    """
    leaves = forks[-1].leaves if forks else (0,)
    has_labels = len(names) <= limits.DRAWN_VERTICES
    row_height = ROW_HEIGHT if has_labels else 600 / len(names)
    margin = 20
    if has_labels:
        margin += 10 * max(len(short_name(name)) for name in names)
    furthest = max((fork.height for fork in forks), default=0) or 1

    at: dict[tuple[int, ...], svg.Point] = {}  # where each group of leaves is joined
    for row, leaf in enumerate(leaves):
        at[leaf,] = (margin, 14 + row_height * row)
    for fork in forks:
        _, y = svg.midpoint(at[fork.left], at[fork.right])
        at[fork.leaves] = (margin + 12 + AXIS_WIDTH * fork.height / furthest, y)

    shapes = _branches(forks, at, highlight)
    if has_labels:
        for k, fork in enumerate(forks):
            fill = style.BEST if k == highlight else style.PAPER
            shapes.append(svg.box(at[fork.leaves], 18, 16, fill, style.MUTED, radius=8))
            shapes.append(svg.text(at[fork.leaves], k + 1, size=11, bold=k == highlight))
        merging = () if highlight is None else forks[highlight].leaves
        for leaf in leaves:
            x, y = at[leaf,]
            name = short_name(names[leaf])
            shapes.append(svg.text((x - 10, y), name, anchor="end", bold=leaf in merging))
    bottom = 14 + row_height * len(names)
    shapes += _axis(margin + 12, bottom, furthest)
    title = f"Guide tree of {counted(len(names), 'sequence')}"
    text = "\n".join([title, *_merges_in_words(names, forks, highlight)])
    return Picture(text, svg.canvas(margin + AXIS_WIDTH + 40, bottom + 44, title, shapes))


def _branches(
    forks: Sequence[Fork], at: dict[tuple[int, ...], svg.Point], highlight: int | None
) -> list[str]:
    """A bracket for each merge. Those after the highlighted one are dotted."""
    shapes: list[str] = []
    for k, fork in enumerate(forks):
        a, b = at[fork.left], at[fork.right]
        x, _ = at[fork.leaves]
        bracket = [[a, (x, a[1]), (x, b[1]), b]]
        if k == highlight:
            shapes.insert(0, svg.lines(bracket, style.BEST, 11))  # behind all the others
            shapes.append(svg.lines(bracket, style.INK, 2.3))
        elif highlight is not None and k > highlight:
            shapes.append(svg.lines(bracket, style.INK, 1.3, dash="2 4"))
        else:
            shapes.append(svg.lines(bracket, style.INK, 1.3))
    return shapes


def _axis(left: float, y: float, furthest: float) -> list[str]:
    strokes = [[(left, y), (left + AXIS_WIDTH, y)]]
    numbers = []
    for share in (0, 0.5, 1):
        x = left + AXIS_WIDTH * share
        strokes.append([(x, y), (x, y + 4)])
        numbers.append(svg.text((x, y + 14), f"{furthest * share:.3g}", style.MUTED, 12))
    middle = left + AXIS_WIDTH / 2
    name = svg.text((middle, y + 32), "distance: score lost per letter", style.MUTED, 12)
    return [svg.lines(strokes, style.MUTED), *numbers, name]


def _merges_in_words(
    names: Sequence[str], forks: Sequence[Fork], highlight: int | None
) -> list[str]:
    called: dict[tuple[int, ...], str] = {(k,): short_name(name) for k, name in enumerate(names)}
    lines = []
    for k, fork in enumerate(forks[: limits.DRAWN_VERTICES]):
        called[fork.leaves] = f"merge {k + 1}"
        joined = f"{called[fork.left]} + {called[fork.right]}"
        line = f"merge {k + 1}: {joined}, at distance {fork.height:.3g}"
        if k == highlight:
            line += " ←"
        lines.append(line)
    if len(lines) < len(forks):
        lines.append(f"… and {len(forks) - len(lines):,} more")
    return lines
