"""PAM and BLOSUM scores, computed from counts of substitutions."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache
from string import ascii_uppercase
from typing import TYPE_CHECKING

from dpkit.bio.examples import DATA
from dpkit.bio.substitutions.scores import Scores

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

AMINO_ACIDS = "ARNDCQEGHILKMFPSTWYV"
THIRD_BITS_FROM = 170
"""PAM scores are in half bits below this distance. Further out they are small, and need thirds."""


def points_per_bit(n: int) -> int:
    """The scale of PAM n: how many points a pair earns for each doubling of its odds."""
    return 3 if n >= THIRD_BITS_FROM else 2


def pam_scores(n: int) -> Scores:
    """Rounded log odds after n rounds of Dayhoff's mutation matrix."""
    import numpy as np

    pam_1, frequencies = _dayhoff()
    pam_n = np.linalg.matrix_power(pam_1, n)
    odds = pam_n / frequencies[:, None]  # each row, by the frequency of its amino acid
    return _rounded_log_odds(odds, AMINO_ACIDS, scale=points_per_bit(n))


@cache
def _dayhoff() -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """PAM 1, whose column j says what amino acid j becomes, and the frequencies that it keeps."""
    import numpy as np

    counts = np.loadtxt(DATA / "dayhoff_counts_x10.tsv", skiprows=1, usecols=range(1, 21))
    mutability = np.loadtxt(DATA / "dayhoff_frequencies_mutabilities.tsv", skiprows=1, usecols=2)
    changes = counts.sum(axis=0)
    frequencies = changes / mutability  # the published frequencies are too coarsely rounded
    frequencies /= frequencies.sum()
    # Scaled so that one residue in 100 changes.
    chance_of_change = mutability * 0.01 / (frequencies @ mutability)
    pam_1 = counts / changes * chance_of_change + np.diag(1 - chance_of_change)
    return pam_1, frequencies


def blosum_scores(rows: Sequence[str], identity: float) -> Scores:
    """Rounded log odds of the pairs in the columns of upper-case rows of one length."""
    import numpy as np

    present = set("".join(rows))
    alphabet = dict.fromkeys(AMINO_ACIDS + ascii_uppercase)  # the amino acids, then the rest
    letters = "".join(a for a in alphabet if a in present)
    codes = np.array([[letters.find(a) for a in row] for row in rows], np.int8)  # a gap is -1
    clusters = _clusters(codes, identity)
    if len(clusters) < 2:
        raise ValueError(
            f"At {identity:.0%} identity the rows form one cluster, which leaves no pairs to "
            "count. Raise identity, or add more distant sequences."
        )
    pairs = _count_pairs(codes, clusters, len(letters))
    if not pairs.any():
        raise ValueError("No column holds two letters, so there are no pairs to count.")
    totals = pairs.sum(axis=0)
    expected = np.outer(totals, totals) / pairs.sum()
    odds = np.divide(pairs, expected, out=np.zeros_like(pairs), where=pairs > 0)
    return _rounded_log_odds(odds, letters, scale=2)


def _clusters(codes: NDArray[np.int8], identity: float) -> list[list[int]]:
    """The rows' numbers in groups. A row joins a group if it is similar to any one member."""
    import numpy as np

    clusters = []
    remaining = np.arange(len(codes))
    while remaining.size:
        members = [int(remaining[0])]
        remaining = remaining[1:]
        for member in members:  # the list grows, so the newcomers get their turn too
            is_similar = _similar_rows(codes[remaining], codes[member], identity)
            members += remaining[is_similar].tolist()
            remaining = remaining[~is_similar]
        clusters.append(members)
    return clusters


def _similar_rows(
    others: NDArray[np.int8], row: NDArray[np.int8], identity: float
) -> NDArray[np.bool_]:
    """For each of the others, whether it matches the row in that share of their gapless columns."""
    neither_is_a_gap = (others >= 0) & (row >= 0)
    compared = neither_is_a_gap.sum(axis=1)
    matches = (neither_is_a_gap & (others == row)).sum(axis=1)
    is_similar: NDArray[np.bool_] = (compared > 0) & (matches >= identity * compared - 1e-9)
    return is_similar


def _count_pairs(
    codes: NDArray[np.int8], clusters: list[list[int]], letter_count: int
) -> NDArray[np.float64]:
    """For each two letters, how often they stand in one column and in different clusters.

    A cluster counts as one sequence, whose letter in a column is shared among its members.
    """
    import numpy as np

    column_count = codes.shape[1]
    totals = np.zeros((column_count, letter_count))
    within_clusters = np.zeros((letter_count, letter_count))
    for members in clusters:
        has_letter = codes[members, :, None] == np.arange(letter_count)  # [member, column, letter]
        shares = has_letter.mean(axis=0)  # [column, letter]
        totals += shares
        within_clusters += shares.T @ shares
    all_pairs = totals.T @ totals
    return (all_pairs - within_clusters).round(9)  # so that a pair never seen is exactly 0


def _rounded_log_odds(odds: NDArray[np.float64], letters: str, scale: int) -> Scores:
    """Scores of `scale` points to a bit. A pair that was never seen scores below all that were."""
    seen = {}
    for a, row in zip(letters, odds.tolist()):
        for b, pair_odds in zip(letters, row):
            if pair_odds > 0:
                seen[a, b] = round(scale * math.log2(pair_odds))
    unseen_score = min(0, *seen.values()) - 1
    return {(a, b): seen.get((a, b), unseen_score) for a in letters for b in letters}
