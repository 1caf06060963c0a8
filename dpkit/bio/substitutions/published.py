"""The published matrices, such as BLOSUM62 and PAM250."""

from __future__ import annotations

from functools import cache

from dpkit.bio.substitutions.scores import Scores, completed


@cache
def names() -> list[str]:
    """The names of the matrices that Biopython carries, but for one that scores codons."""
    from Bio.Align import substitution_matrices

    return [name for name in substitution_matrices.load() if name != "SCHNEIDER"]


@cache
def scores(name: str) -> Scores:
    """The scores of the matrix with one of those names."""
    from Bio.Align import substitution_matrices

    return completed(substitution_matrices.load(name).items(), name)
