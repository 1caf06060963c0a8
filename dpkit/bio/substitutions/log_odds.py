"""PAM and BLOSUM scores, computed from counts of substitutions."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache
from string import ascii_uppercase
from typing import TYPE_CHECKING

from dpkit.bio.examples import DATA
from dpkit.bio.substitutions.complete import Scores

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

AMINO_ACIDS = "ARNDCQEGHILKMFPSTWYV"
THIRD_BITS_FROM = 170
"""PAM scores are in half bits below this distance. Further out they are small, and need thirds."""


def points_per_bit(n: int) -> int:
    return 3 if n >= THIRD_BITS_FROM else 2


def pam_scores(n: int) -> Scores:
    """Rounded log odds after n rounds of Dayhoff's mutation matrix."""
    import numpy as np

    mutation, frequencies = _dayhoff()
    odds = np.linalg.matrix_power(mutation, n) / frequencies[:, None]
    return _rounded(odds, AMINO_ACIDS, units=points_per_bit(n))


@cache
def _dayhoff() -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """PAM 1, whose column j says what amino acid j becomes, and the frequencies that it keeps."""
    import numpy as np

    counts = np.loadtxt(DATA / "dayhoff_counts_x10.tsv", skiprows=1, usecols=range(1, 21))
    mutability = np.loadtxt(DATA / "dayhoff_frequencies_mutabilities.tsv", skiprows=1, usecols=2)
    changes = counts.sum(axis=0)
    frequencies = changes / mutability  # the published frequencies are too coarsely rounded
    frequencies /= frequencies.sum()
    leaving = mutability * 0.01 / (frequencies @ mutability)  # one residue in 100 changes
    return counts / changes * leaving + np.diag(1 - leaving), frequencies


def blosum_scores(rows: Sequence[str], identity: float) -> Scores:
    """Rounded log odds of the pairs in the columns of upper-case rows of one length."""
    import numpy as np

    present = set().union(*rows)
    letters = "".join(a for a in dict.fromkeys(AMINO_ACIDS + ascii_uppercase) if a in present)
    codes = np.array([[letters.find(a) for a in row] for row in rows], np.int8)  # a gap is -1
    clusters = _clusters(codes, identity)
    if len(clusters) < 2:
        raise ValueError(
            f"At {identity:.0%} identity the rows form one cluster, which leaves no pairs to "
            "count. Raise identity, or add more distant sequences."
        )
    # A cluster counts as one sequence, whose letter in a column is shared among its members.
    everyone = np.zeros((codes.shape[1], len(letters)))
    within = np.zeros((len(letters), len(letters)))
    for members in clusters:
        shares = (codes[members, :, None] == np.arange(len(letters))).mean(axis=0)
        everyone += shares
        within += shares.T @ shares
    pairs = (everyone.T @ everyone - within).round(9)
    if not pairs.any():
        raise ValueError("No column holds two letters, so there are no pairs to count.")
    totals = pairs.sum(axis=0)
    expected = np.outer(totals, totals) / pairs.sum()
    odds = np.divide(pairs, expected, out=np.zeros_like(pairs), where=pairs > 0)
    return _rounded(odds, letters, units=2)


def _clusters(codes: NDArray[np.int8], identity: float) -> list[list[int]]:
    """Groups of rows, linked by pairs that agree in that share of the columns which both fill."""
    import numpy as np

    clusters = []
    left = np.arange(len(codes))
    while left.size:
        members, left = [int(left[0])], left[1:]
        for member in members:  # grows as it goes
            others = codes[left]
            both = (others >= 0) & (codes[member] >= 0)
            same, shared = (both & (others == codes[member])).sum(axis=1), both.sum(axis=1)
            linked = (shared > 0) & (same >= identity * shared - 1e-9)
            members += left[linked].tolist()
            left = left[~linked]
        clusters.append(members)
    return clusters


def _rounded(odds: NDArray[np.float64], letters: str, units: int) -> Scores:
    """Scores in 1/units of a bit. A pair that was never seen scores below all that were."""
    seen = {
        (a, b): round(units * math.log2(x))
        for a, row in zip(letters, odds.tolist())
        for b, x in zip(letters, row)
        if x > 0
    }
    floor = min(0, *seen.values()) - 1
    return {(a, b): seen.get((a, b), floor) for a in letters for b in letters}
