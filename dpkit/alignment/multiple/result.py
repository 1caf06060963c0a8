"""An alignment of any number of sequences."""

from __future__ import annotations

import os
from dataclasses import dataclass

from dpkit import draw
from dpkit.alignment.multiple.tree import GuideTree
from dpkit.alignment.scoring import Scoring
from dpkit.bio.alignment_writer import write_alignment
from dpkit.draw.picture import Drawable, Picture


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

    def picture(self) -> Picture:
        rows = dict(zip(self.names, self.rows))
        return draw.family(rows, score=self.score, case_sensitive=self._scoring.case_sensitive)
