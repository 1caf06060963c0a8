"""Align any number of sequences."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING

from dpkit import limits
from dpkit.alignment.input_warnings import warn_of_odd_members
from dpkit.alignment.inputs import as_named_sequences
from dpkit.alignment.pairwise import DEFAULT
from dpkit.alignment.scoring import Scoring

if TYPE_CHECKING:
    from dpkit.alignment.multiple.result import MultipleAlignment

METHODS = ("progressive", "exact")


def align_many(
    sequences: Iterable[object], scoring: Scoring = DEFAULT, method: str = "progressive"
) -> MultipleAlignment:
    """A global alignment of a list of sequences, or of {name: sequence}.

    Its score is the sum of pairs: every two rows are scored as an alignment of their own, leaving
    out the columns where both have a gap. The "exact" method finds the best score, for a few
    short sequences and linear gaps. The "progressive" one is fast, and may fall short of it.

    >>> found = align_many(["ATGC", "AGC", "ATC"], method="exact")
    >>> found.rows, found.score
    (('ATGC', 'A-GC', 'AT-C'), 4)
    """
    # These load NumPy, which `import dpkit` must not.
    from dpkit.alignment.multiple import columns, exact, progressive, result

    named = as_named_sequences(sequences, scoring)
    letters = checked_family(named, scoring, method)
    weights = scoring.weights
    if method == "exact":
        codes, delta = columns.encode(letters, weights)
        coded_rows = exact.align_exactly(codes, delta)
        guide_tree = None
    else:
        progression = progressive.Progression(named, scoring)
        coded_rows = progression.rows()
        delta = progression.delta
        guide_tree = progression.tree
    score = weights.units.unscaled(columns.sum_of_pairs(coded_rows, delta, weights.rho))
    rows = columns.decode(coded_rows, list(named.values()))
    return result.MultipleAlignment(score, rows, tuple(named), guide_tree, scoring)


def checked_family(named: dict[str, str], scoring: Scoring, method: str) -> list[str]:
    """The letters as they are compared, if the method can align them."""
    letters = [scoring.normalise_case(text) for text in named.values()]
    _check(letters, scoring, method)
    warn_of_odd_members(dict(zip(named, letters)), scoring)
    return letters


def _check(sequences: list[str], scoring: Scoring, method: str) -> None:
    if method not in METHODS:
        raise ValueError(f"method is {method!r}. It must be one of: {', '.join(METHODS)}.")
    if not sequences:
        raise ValueError("There are no sequences to align. Give a list, or {name: sequence}.")
    if scoring.gap is not None:
        raise ValueError("align_many cannot use a gap function. Give sigma and rho instead.")
    lengths = [len(sequence) for sequence in sequences]
    if method == "exact":
        _check_exact(lengths, scoring)
    for size, limit, what in (
        (len(lengths), limits.FAMILY_SEQUENCES, "sequences"),
        (max(lengths), limits.FAMILY_LENGTH, "letters in one sequence"),
        (sum(lengths), limits.FAMILY_LETTERS, "letters in all"),
        (len(set().union(*sequences)), limits.FAMILY_ALPHABET, "different letters"),
    ):
        if size > limit:
            raise ValueError(
                f"There are {size:,} {what}, and align_many takes up to {limit:,}. "
                "Align a part of them, or use a program such as MAFFT or Clustal Omega."
            )


def _check_exact(lengths: list[int], scoring: Scoring) -> None:
    advice = 'Use method="progressive"'
    if scoring.rho:
        raise ValueError(
            f"The exact method needs linear gaps, but this scoring has rho={scoring.rho}. "
            f"{advice}, or give sigma alone."
        )
    cells = math.prod(n + 1 for n in lengths)
    moves = 2 ** len(lengths) - 1
    most = min(limits.EXACT_CELLS, limits.EXACT_STEPS // moves)
    if cells > most:
        raise ValueError(
            f"The exact table for these {len(lengths):,} sequences would have {_roughly(cells)} "
            f"cells, with {_roughly(moves)} ways into each. For that many sequences the limit is "
            f"{most:,} cells. {advice}."
        )


def _roughly(count: int) -> str:
    """The number in full, or as a power of ten if it is too long to read."""
    return f"{count:,}" if count < 10**15 else f"about 10^{round(math.log10(count))}"
