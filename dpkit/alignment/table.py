"""The whole table of an alignment problem, with every tie."""

from __future__ import annotations

import random
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from dpkit import limits
from dpkit.alignment.boards import board_of
from dpkit.alignment.inputs import build_edit_graph
from dpkit.alignment.pairwise import DEFAULT
from dpkit.alignment.recurrence import FilledTable
from dpkit.alignment.result import Alignment, spell
from dpkit.alignment.scoring import Scoring
from dpkit.draw.board import Board
from dpkit.draw.grids import lattice, titled
from dpkit.draw.picture import Drawable, Picture
from dpkit.draw.plots import heat_map
from dpkit.draw.style import number
from dpkit.messages import counted
from dpkit.validation import whole


@dataclass(frozen=True, repr=False, eq=False)
class Table(Drawable):
    """A filled table, from which the optimal alignments can be counted, listed and drawn."""

    _v: str
    _w: str
    _scoring: Scoring
    _solution: FilledTable

    @cached_property
    def values(self) -> list[list[float]]:
        """`values[i][j]` is the book's s[i, j]: the best score of a path to vertex (i, j)."""
        unscaled = self._solution.problem.weights.units.unscaled
        return [list(map(unscaled, row.best)) for row in self._solution.rows]

    @property
    def score(self) -> float:
        return self._solution.problem.weights.units.unscaled(self._solution.score)

    def count(self) -> int:
        """The exact number of optimal alignments, found without listing them."""
        return self._solution.count

    def alignments(self) -> Iterator[Alignment]:
        """The optimal alignments, one at a time, in the order of preference."""
        yield self.alignment(None)
        yield from map(self.alignment, range(1, self.count()))

    def sample(self, seed: int | None = None) -> Alignment:
        """An optimal alignment drawn at random, each as likely as any other."""
        rng = random.Random(None if seed is None else whole(seed, "seed", least=0))
        return self.alignment(rng.randrange(self.count()))

    def alignment(self, rank: int | None) -> Alignment:
        weights = self._solution.problem.weights
        return spell(self._solution.route(rank), self._v, self._w, self._scoring, weights)

    def board(self, rank: int | None = None) -> Board:
        return board_of(self._solution, self._v, self._w, self._scoring.case_sensitive, rank)

    def headline(self) -> str:
        return f"Score {number(self.score)}, reached by {counted(self.count(), 'alignment')}"

    def picture(self) -> Picture:
        if max(len(self._v), len(self._w)) > limits.DRAWN_SIDE:
            return heat_map(self.values, self.alignment(None).path, f"Score {number(self.score)}")
        return titled(self.headline(), lattice(self.board()))


def table(v: object, w: object, scoring: Scoring = DEFAULT, mode: str = "global") -> Table:
    """The dynamic programming table for v (down the side) and w (across the top).

    >>> ties = table("acgctg", "catgt", Scoring(match=2))
    >>> ties.score, ties.count()
    (2, 3)
    """
    v, w, problem = build_edit_graph(v, w, scoring, mode)
    return Table(v, w, scoring, FilledTable(problem))
