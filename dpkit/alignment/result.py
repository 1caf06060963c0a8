"""An alignment of two sequences."""

from __future__ import annotations

import re
from dataclasses import dataclass
from itertools import groupby

from dpkit import draw
from dpkit.alignment.scoring import Scoring
from dpkit.draw.alignment import match_line
from dpkit.draw.picture import Drawable, Picture
from dpkit.edit_graph import DELETION, INSERTION, PAIR, Route, Vertex
from dpkit.weights import Weights


@dataclass(frozen=True, repr=False)
class Alignment(Drawable):
    """Two rows of equal length, which spell `v[slice(*v_range)]` and `w[slice(*w_range)]`."""

    score: float
    rows: tuple[str, str]
    v_range: tuple[int, int]
    w_range: tuple[int, int]
    scoring: Scoring

    @property
    def path(self) -> list[Vertex]:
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
        return "".join(f"{len(list(run))}{move}" for move, run in groupby(self.moves()))

    def moves(self) -> str:
        """The move of each column."""
        moves = []
        for a, b in zip(*self.rows):
            if a == "-":
                moves.append(INSERTION)
            elif b == "-":
                moves.append(DELETION)
            else:
                moves.append(PAIR)
        return "".join(moves)

    def match_line(self) -> str:
        """The line between the rows. Letters that score above zero count as similar."""
        row_v, row_w = map(self.scoring.normalise_case, self.rows)
        pair = self.scoring.weights.pair
        return match_line(row_v, row_w, is_similar=lambda a, b: pair(a, b) > 0)

    def picture(self) -> Picture:
        starts = (self.v_range[0], self.w_range[0])
        return draw.alignment(*self.rows, score=self.score, starts=starts, marks=self.match_line())


def alignment_from_path(
    route: Route, v: str, w: str, scoring: Scoring, weights: Weights
) -> Alignment:
    """The alignment that a path stands for."""
    row_v, v_range = _row(v, route.start[0], route.moves, gap_move=INSERTION)
    row_w, w_range = _row(w, route.start[1], route.moves, gap_move=DELETION)
    score = weights.units.unscaled(route.score)
    return Alignment(score, (row_v, row_w), v_range, w_range, scoring)


def _row(text: str, start: int, moves: str, gap_move: str) -> tuple[str, tuple[int, int]]:
    """A dash for each gap move and the next letter for any other; and the range of the letters."""
    pieces = []
    end = start
    # Whole runs at a time, since a genome has many thousands of columns.
    for letter_moves, gap_moves in re.findall(f"([^{gap_move}]*)({gap_move}*)", moves):
        pieces.append(text[end : end + len(letter_moves)])
        pieces.append("-" * len(gap_moves))
        end += len(letter_moves)
    return "".join(pieces), (start, end)
