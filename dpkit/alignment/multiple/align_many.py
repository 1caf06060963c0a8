"""Align any number of sequences."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING

from dpkit import limits
from dpkit.alignment.input_warnings import warn_of_strays
from dpkit.alignment.inputs import as_named_sequences
from dpkit.alignment.pairwise import DEFAULT
from dpkit.alignment.result import spell
from dpkit.alignment.scoring import Scoring
from dpkit.edit_graph import EditGraph
from dpkit.fast import choice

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
    from dpkit.alignment.multiple import columns, exact, progressive, result, tree

    named = as_named_sequences(sequences, scoring)
    texts = list(named.values())
    folded, weights = checked_family(named, scoring, method), scoring.weights
    codes, delta = columns.encode(folded, weights)
    guide = None
    if method == "exact":
        coded = exact.align_exactly(codes, delta)
    else:
        guide = tree.GuideTree(tuple(named), tree.cluster(tree.distances(folded, weights)))
        if len(texts) == 2:  # a pair needs no heuristic
            route = choice.best_route(EditGraph(folded[0], folded[1], weights))
            pair = spell(route, texts[0], texts[1], scoring, weights)
            return result.MultipleAlignment(pair.score, pair.rows, tuple(named), guide, scoring)
        coded = progressive.Progression(codes, delta, weights.rho, guide.forks).rows()
    score = weights.units.unscaled(columns.sum_of_pairs(coded, delta, weights.rho))
    rows = columns.spell(coded, texts)
    return result.MultipleAlignment(score, rows, tuple(named), guide, scoring)


def checked_family(named: dict[str, str], scoring: Scoring, method: str) -> list[str]:
    """The letters as they are compared, if the method can align them."""
    folded = [scoring.normalise_case(text) for text in named.values()]
    _check(folded, scoring, method)
    warn_of_strays(dict(zip(named, folded)), scoring)
    return folded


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
    cells, moves = math.prod(n + 1 for n in lengths), 2 ** len(lengths) - 1
    most = min(limits.EXACT_CELLS, limits.EXACT_STEPS // moves)
    if cells > most:
        raise ValueError(
            f"The exact table for these {len(lengths):,} sequences would have {_large(cells)} "
            f"cells, with {_large(moves)} ways into each. For that many sequences the limit is "
            f"{most:,} cells. {advice}."
        )


def _large(count: int) -> str:
    return f"{count:,}" if count < 10**15 else f"about 10^{round(math.log10(count))}"
