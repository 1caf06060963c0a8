"""A dynamic programming table as plain values: what its picture and its explorers work from."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from dpkit import limits
from dpkit.draw import style, svg

Cell = tuple[int, ...]  # (amount,), (i, j) or (i, j, layer)
Edge = tuple[Cell, Cell]
LOWER, MAIN, UPPER = range(3)  # the layers, with affine gaps

# For each way of marking a cell: its fill, and the colour and thickness of its outline.
MARKS = {
    "": (style.PAPER, style.MUTED, 0.8),
    "focus": (style.PAPER, style.INK, 3),
    "source": (style.MATCH_TINT, style.MATCH, 1.5),
    "blank": (style.BEST_TINT, style.INK, 1.5),
    "inside": (style.MATCH_TINT, style.MUTED, 0.8),
    "next": (style.MATCH_TINT, style.INK, 3),
    "done": (style.FAINT, style.FAINT, 1),
    "differs": (style.MISMATCH_TINT, style.MUTED, 0.8),
    "wrong": (style.MISMATCH_TINT, style.MISMATCH, 3),
}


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
    rival: Sequence[Cell] = ()
    trail: Sequence[Cell] = ()  # the way to the cell in hand
    rides: Sequence[Edge] = ()  # free rides, from any cell to any other
    names: tuple[str, str] = ("best path", "other path")
    marks: Mapping[Cell, str] = field(default_factory=dict)
    labels: Mapping[Cell, str] = field(default_factory=dict)  # shown in place of values
    letters: tuple[str, str] | None = None  # v and w, for an edit graph
    streets: Mapping[Edge, float] = field(default_factory=dict)  # for a city
    layers: Sequence[str] = ("",)
    mismatches: bool = True  # False where unequal letters have no diagonal
    minimise: bool = False
    case_sensitive: bool = True
    room: int = 0  # in an explorer: the height to fit, in which no vertex moves as values change

    def label(self, cell: Cell) -> str:
        return self.labels.get(cell, style.number(self.values[cell]))

    def name(self, cell: Cell) -> str:
        """The cell as the lessons write it."""
        table = "best" if len(cell) == 1 else "d" if self.minimise else "s"
        if len(cell) == 3:
            table = ("lower", table, "upper")[cell[2]]
        return f"{table}[{', '.join(map(str, cell[:2]))}]"

    def total(self, term: Term) -> float:
        return term.weight + ((self.values[term.source] or 0) if term.source else 0)

    def focused(self, cell: Cell) -> Board:
        sources = {term.source: "source" for term in self.terms.get(cell, ()) if term.source}
        return replace(self, marks={**sources, cell: "focus", **self.marks})

    def same(self, a: str, b: str) -> bool:
        return a == b or (not self.case_sensitive and a.upper() == b.upper())

    def arrows(self) -> list[Edge]:
        """The edges that won, into the cells that are filled."""
        return [
            (term.source, cell)
            for cell, terms in self.terms.items()
            for term in terms
            if term.wins and term.source and self.values[cell] is not None
        ]

    def highlighted(self) -> list[Edge]:
        return sorted({*zip(self.path, self.path[1:]), *self.ties})

    def vertex(self, cell: Cell, at: svg.Point, width: float, height: float) -> str:
        """The cell as a rounded box around its number."""
        mark = self.marks.get(cell, "")
        fill, edge, thickness = MARKS[mark]
        if cell in self.path and fill == style.PAPER:
            fill = style.BEST_TINT
        outline = svg.box(at, width, height, fill, edge, radius=height / 2, thickness=thickness)
        label = self.label(cell)
        size = max(8, min(13, int(1.85 * width / max(len(label), 1))))
        number = svg.text(at, label, size=size, bold=bool(mark))
        return svg.target(",".join(map(str, cell)), outline + number, here=mark == "focus")

    def as_costs(self) -> Board:
        """The same table with every sign turned: a longest path becomes a cheapest one."""
        return replace(
            self,
            values={cell: value and -value for cell, value in self.values.items()},
            terms={
                cell: [term._replace(weight=-term.weight) for term in terms]
                for cell, terms in self.terms.items()
            },
            minimise=not self.minimise,
        )


def check_drawable(n: int, m: int) -> None:
    if max(n, m) > limits.DRAWN_SIDE:
        raise ValueError(
            f"A grid of {n:,} × {m:,} is too large to draw cell by cell. "
            f"Keep each side to {limits.DRAWN_SIDE} or less."
        )
