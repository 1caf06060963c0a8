"""The published matrices, such as BLOSUM62 and PAM250."""

from __future__ import annotations

from functools import cache

from dpkit.bio.substitutions.complete import Scores, completed


@cache
def names() -> list[str]:
    from Bio.Align import substitution_matrices

    return [name for name in substitution_matrices.load() if name != "SCHNEIDER"]  # it has codons


@cache
def scores(name: str) -> Scores:
    """One of the matrices that Biopython carries."""
    from Bio.Align import substitution_matrices

    return completed(substitution_matrices.load(name).items(), name)
