"""An alignment of two sequences."""

from __future__ import annotations

import re
from dataclasses import dataclass

from dpkit import draw
from dpkit.alignment.scoring import Scoring
from dpkit.draw.picture import Drawable, Picture
from dpkit.edit_graph import Route
from dpkit.weights import Weights

RUNS = re.compile("M+|D+|I+")


@dataclass(frozen=True, repr=False)
class Alignment(Drawable):
    """Two rows of equal length, which spell `v[slice(*v_range)]` and `w[slice(*w_range)]`."""

    score: float
    rows: tuple[str, str]
    v_range: tuple[int, int]
    w_range: tuple[int, int]
    scoring: Scoring

    @property
    def path(self) -> list[tuple[int, int]]:
        """The vertices (i, j) of the edit graph that the alignment passes through."""
        return Route(0, (self.v_range[0], self.w_range[0]), self.moves()).vertices()

    @property
    def identity(self) -> float:
        """The share of columns, from 0 to 1, that hold the same letter twice."""
        marks = self.match_line()
        return marks.count("|") / len(marks) if marks else 0.0

    @property
    def cigar(self) -> str:
        """Runs of M (a letter of each), D (a letter of v alone) and I (a letter of w alone)."""
        return "".join(f"{len(run)}{run[0]}" for run in RUNS.findall(self.moves()))

    def moves(self) -> str:
        return "".join("I" if a == "-" else "D" if b == "-" else "M" for a, b in zip(*self.rows))

    def match_line(self) -> str:
        """The line between the rows: | identical, : scored above zero, . other, blank for a gap."""
        pair = self.scoring.weights.pair
        return "".join(
            " " if "-" in (a, b) else "|" if a == b else ":" if pair(a, b) > 0 else "."
            for a, b in zip(*map(self.scoring.normalise_case, self.rows))
        )

    def picture(self) -> Picture:
        starts = (self.v_range[0], self.w_range[0])
        return draw.alignment(*self.rows, score=self.score, starts=starts, marks=self.match_line())


def spell(route: Route, v: str, w: str, scoring: Scoring, weights: Weights) -> Alignment:
    """The alignment that a path stands for."""
    top, v_range = _row(v, route.start[0], route.moves, gap="I")
    bottom, w_range = _row(w, route.start[1], route.moves, gap="D")
    return Alignment(weights.units.unscaled(route.score), (top, bottom), v_range, w_range, scoring)


def _row(text: str, start: int, moves: str, gap: str) -> tuple[str, tuple[int, int]]:
    """A dash for each gap move and the next letter for any other; and the range of the letters."""
    pieces: list[str] = []
    end = start
    for letters, dashes in re.findall(f"([^{gap}]*)({gap}*)", moves):
        pieces += text[end : end + len(letters)], "-" * len(dashes)
        end += len(letters)
    return "".join(pieces), (start, end)
