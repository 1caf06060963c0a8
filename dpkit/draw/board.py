"""A dynamic programming table as plain values: what its picture and its explorers work from."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from itertools import pairwise
from typing import NamedTuple

from dpkit import limits
from dpkit.decimals import exact_sum
from dpkit.draw import style, svg

Cell = tuple[int, ...]  # (amount,), (i, j) or (i, j, layer)
Edge = tuple[Cell, Cell]
LOWER, MAIN, UPPER = range(3)  # the layers, with affine gaps


class Mark(Enum):
    """A way to pick out a cell: its fill, and the colour and thickness of its outline."""

    NONE = (style.PAPER, style.MUTED, 0.8)
    FOCUS = (style.PAPER, style.INK, 3)
    SOURCE = (style.MATCH_TINT, style.MATCH, 1.5)
    BLANK = (style.BEST_TINT, style.INK, 1.5)
    INSIDE = (style.MATCH_TINT, style.MUTED, 0.8)
    NEXT = (style.MATCH_TINT, style.INK, 3)
    DONE = (style.FAINT, style.FAINT, 1)
    DIFFERS = (style.MISMATCH_TINT, style.MUTED, 0.8)
    WRONG = (style.MISMATCH_TINT, style.MISMATCH, 3)


class Term(NamedTuple):
    """One candidate in the recurrence at a cell: the source's value plus the edge's weight."""

    source: Cell | None  # None for a path that starts at the cell
    weight: float
    reason: str
    wins: bool


@dataclass(frozen=True)
class Board:
    """A table and what is drawn on it. A value of None is a cell not yet filled."""

    values: Mapping[Cell, float | None]  # in an order in which they can be filled
    terms: Mapping[Cell, Sequence[Term]] = field(default_factory=dict)
    path: Sequence[Cell] = ()
    ties: Collection[Edge] = ()  # the edges of other paths that are as good
    rival: Sequence[Cell] = ()  # a second path, to compare with the first
    trail: Sequence[Cell] = ()  # the way to the cell that has the focus
    rides: Sequence[Edge] = ()  # free rides, from any cell to any other
    names: tuple[str, str] = ("best path", "other path")  # of the path and its rival
    marks: Mapping[Cell, Mark] = field(default_factory=dict)
    labels: Mapping[Cell, str] = field(default_factory=dict)  # shown in place of values
    letters: tuple[str, str] | None = None  # v and w, for an edit graph
    streets: Mapping[Edge, float] = field(default_factory=dict)  # for a city
    layers: Sequence[str] = ("",)  # the heading of each
    mismatches: bool = True  # False where unequal letters have no diagonal
    minimise: bool = False
    case_sensitive: bool = True
    max_height: int | None = None  # in pixels
    interactive: bool = False  # if so, no vertex moves as values change, and edges light up

    @property
    def is_layered(self) -> bool:
        return len(self.layers) > 1

    @property
    def last_cell(self) -> Cell:
        """The bottom right corner, or the largest amount."""
        return max(self.values)

    def label(self, cell: Cell) -> str:
        """What is written in the cell."""
        return self.labels.get(cell, style.number(self.values[cell]))

    def name(self, cell: Cell) -> str:
        """The cell as the lessons write it."""
        if len(cell) == 1:
            return f"best[{cell[0]}]"
        layer = layer_of(cell)
        if layer == LOWER:
            table = "lower"
        elif layer == UPPER:
            table = "upper"
        else:
            table = "d" if self.minimise else "s"
        return f"{table}[{cell[0]}, {cell[1]}]"

    def total(self, term: Term) -> float:
        """What the term offers its cell."""
        before = None if term.source is None else self.values[term.source]
        return term.weight if before is None else exact_sum(before, term.weight)

    def focused(self, cell: Cell) -> Board:
        """The board with that cell marked, and those that its value may come from."""
        sources = {term.source: Mark.SOURCE for term in self.terms.get(cell, ()) if term.source}
        return replace(self, marks={**sources, cell: Mark.FOCUS, **self.marks})

    def is_match(self, a: str, b: str) -> bool:
        return a == b if self.case_sensitive else a.upper() == b.upper()

    def edge_weights(self) -> dict[Edge, float]:
        """The weight of every edge, in the order in which the cells that they enter are filled."""
        weights = {}
        for cell, terms in self.terms.items():
            for term in terms:
                if term.source is not None:
                    weights[term.source, cell] = term.weight
        return weights

    def arrows(self) -> list[Edge]:
        """The edges that won, into the cells that are filled."""
        edges = []
        for cell, terms in self.terms.items():
            if self.values[cell] is not None:
                edges += [(term.source, cell) for term in terms if term.wins and term.source]
        return edges

    def highlighted(self) -> list[Edge]:
        """The edges of the path, and of those that tie with it."""
        return sorted({*pairwise(self.path), *self.ties})

    def vertex(self, cell: Cell, at: svg.Point, width: float, height: float) -> str:
        """The cell as a rounded box around its number."""
        mark = self.marks.get(cell, Mark.NONE)
        fill, outline, thickness = mark.value
        if cell in self.path and fill == style.PAPER:
            fill = style.BEST_TINT
        box = svg.box(at, width, height, fill, outline, radius=height / 2, thickness=thickness)
        label = self.label(cell)
        size_that_fits = int(1.85 * width / max(len(label), 1))
        size = max(8, min(13, size_that_fits))
        number = svg.text(at, label, size=size, bold=mark != Mark.NONE)
        return svg.clickable(",".join(map(str, cell)), box + number, has_focus=mark == Mark.FOCUS)

    def as_costs(self) -> Board:
        """The same table with every sign turned: a longest path becomes a cheapest one."""
        values = {cell: -value if value else value for cell, value in self.values.items()}
        terms = {}
        for cell, candidates in self.terms.items():
            terms[cell] = [term._replace(weight=-term.weight) for term in candidates]
        return replace(self, values=values, terms=terms, minimise=not self.minimise)


def layer_of(cell: Cell) -> int:
    """LOWER, MAIN or UPPER. A table without layers is all main."""
    return cell[2] if len(cell) == 3 else MAIN


def check_drawable(n: int, m: int) -> None:
    """Refuse a grid that is too large to show its numbers."""
    if max(n, m) > limits.DRAWN_SIDE:
        raise ValueError(
            f"A grid of {n:,} × {m:,} is too large to draw cell by cell. "
            f"Keep each side to {limits.DRAWN_SIDE} or less."
        )
