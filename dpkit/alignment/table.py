"""The whole table of an alignment problem, with every tie."""

from __future__ import annotations

import random
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from dpkit.alignment.boards import board_of
from dpkit.alignment.inputs import build_edit_graph
from dpkit.alignment.pairwise import DEFAULT
from dpkit.alignment.recurrence import is_small
from dpkit.alignment.result import Alignment, alignment_from_path
from dpkit.alignment.scoring import Scoring
from dpkit.alignment.traceback import FilledTable
from dpkit.draw.board import Board
from dpkit.draw.grids import lattice
from dpkit.draw.picture import Drawable, Picture, titled
from dpkit.draw.plots import heat_map
from dpkit.draw.style import number
from dpkit.edit_graph import Route, ScoreTable
from dpkit.messages import counted
from dpkit.validation import whole


def table(v: object, w: object, scoring: Scoring = DEFAULT, mode: str = "global") -> Table:
    """The dynamic programming table for v (down the side) and w (across the top).

    Its recurrence is in global_alignment.py, local_alignment.py or affine_gaps.py.

    >>> ties = table("acgctg", "catgt", Scoring(match=2))
    >>> ties.score, ties.count()
    (2, 3)
    """
    v, w, graph = build_edit_graph(v, w, scoring, mode)
    return Table(v, w, scoring, FilledTable(graph))


@dataclass(frozen=True, repr=False, eq=False)
class Table(Drawable):
    """A filled table, from which the optimal alignments can be counted, listed and drawn."""

    _v: str
    _w: str
    _scoring: Scoring
    _filled: FilledTable

    @cached_property
    def values(self) -> ScoreTable:
        """`values[i][j]` is the book's s[i, j]: the best score of a path to vertex (i, j)."""
        units = self._filled.graph.weights.units
        return [[units.unscaled(score) for score in row] for row in self._filled.s]

    @property
    def score(self) -> float:
        return self._filled.graph.weights.units.unscaled(self._filled.score)

    def count(self) -> int:
        """The exact number of optimal alignments, found without listing them."""
        return self._filled.count

    def alignments(self) -> Iterator[Alignment]:
        """The optimal alignments, one at a time, in the order of preference."""
        yield self.alignment(0)  # before the rest are counted, which takes longer
        for rank in range(1, self.count()):
            yield self.alignment(rank)

    def sample(self, seed: int | None = None) -> Alignment:
        """An optimal alignment drawn at random, each as likely as any other."""
        rng = random.Random(None if seed is None else whole(seed, "seed", least=0))
        return self.alignment(rng.randrange(self.count()))

    def alignment(self, rank: int = 0) -> Alignment:
        """The optimal alignment with that many before it in the order of preference."""
        weights = self._filled.graph.weights
        return alignment_from_path(self._route(rank), self._v, self._w, self._scoring, weights)

    def board(self, rank: int = 0) -> Board:
        """The table for drawing, with the path of that alignment."""
        case_sensitive = self._scoring.case_sensitive
        return board_of(self._filled, self._route(rank), self._v, self._w, case_sensitive)

    def _route(self, rank: int) -> Route:
        return self._filled.route(rank) if rank else self._filled.first_route()

    def headline(self) -> str:
        return f"Score {number(self.score)}, reached by {counted(self.count(), 'alignment')}"

    def picture(self) -> Picture:
        if not is_small(self._v, self._w):
            return heat_map(self.values, self.alignment().path, f"Score {number(self.score)}")
        return titled(self.headline(), lattice(self.board()))
