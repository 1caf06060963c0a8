"""An alignment of any number of sequences."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import NamedTuple

from dpkit import draw
from dpkit.alignment.multiple.columns import encode, spell
from dpkit.alignment.multiple.progressive import Progression
from dpkit.alignment.multiple.tree import GuideTree
from dpkit.alignment.scoring import Scoring
from dpkit.bio.alignment_writer import write_alignment
from dpkit.draw.picture import Drawable, Picture


class Merge(NamedTuple):
    """Two groups, as indices into the input, and the row of each member just after they join."""

    left: tuple[int, ...]
    right: tuple[int, ...]
    rows: dict[str, str]


@dataclass(frozen=True, repr=False)
class MultipleAlignment(Drawable):
    """Rows of equal length, in the input's order. The exact method has no guide tree."""

    score: float
    rows: tuple[str, ...]
    names: tuple[str, ...]
    guide_tree: GuideTree | None
    _scoring: Scoring

    def write(self, path: str | os.PathLike[str], format: str | None = None) -> None:
        """Save as "fasta" or "clustal", in place of any file of that name.

        Unless the format is given, a name that ends in .aln or .clustal means Clustal.
        """
        write_alignment(dict(zip(self.names, self.rows)), path, format)

    def _merges(self) -> list[Merge]:
        """The steps along the guide tree, before refinement. They are worked out again."""
        if self.guide_tree is None:
            return []
        if len(self.rows) == 2:
            return [Merge((0,), (1,), dict(zip(self.names, self.rows)))]
        texts = [row.replace("-", "") for row in self.rows]
        weights, forks = self._scoring._weights, self.guide_tree._forks
        codes, delta = encode([self._scoring._fold(text) for text in texts], weights)
        merges = []
        for fork, (group, rows) in zip(
            forks, Progression(codes, delta, weights.rho, forks).merges()
        ):
            spelt = zip(group, spell(rows, [texts[i] for i in group]))
            merges.append(Merge(fork.left, fork.right, {self.names[i]: row for i, row in spelt}))
        return merges

    def _picture(self) -> Picture:
        rows = dict(zip(self.names, self.rows))
        return draw.family(rows, score=self.score, case_sensitive=self._scoring.case_sensitive)
