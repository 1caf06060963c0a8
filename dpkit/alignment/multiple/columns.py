"""Alignments as arrays of letter codes, and their sum-of-pairs score."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dpkit.weights import Weights

Array = NDArray[Any]
GAP = 0


def encode(sequences: Sequence[str], weights: Weights) -> tuple[list[Array], Array]:
    """Each sequence as codes, and δ for each pair of codes, the gap's included.

    δ holds Python's own numbers, which cannot overflow.
    """
    letters = sorted(set().union(*sequences))
    code = {a: number for number, a in enumerate(letters, start=1)}
    delta = [[0] + [-weights.insertion(b) for b in letters]]
    for a in letters:
        delta.append([-weights.deletion(a)] + [weights.pair(a, b) for b in letters])
    codes = [np.array([code[a] for a in sequence], dtype=np.int16) for sequence in sequences]
    return codes, np.array(delta, dtype=object)


def with_gaps(rows: Array, used: Array) -> Array:
    """The rows' columns moved to the places that are `used`, with gaps in the others."""
    wider = np.full((len(rows), len(used)), GAP, dtype=rows.dtype)
    wider[:, used] = rows
    return wider


def decode(rows: Array, sequences: Sequence[str]) -> tuple[str, ...]:
    """The sequences, in their own case, with gaps where the rows have them."""
    decoded = []
    for row, sequence in zip(rows.tolist(), sequences):
        letters = iter(sequence)
        decoded.append("".join("-" if code == GAP else next(letters) for code in row))
    return tuple(decoded)


def sum_of_pairs(rows: Array, delta: Array, rho: float) -> float:
    """The total score of every two rows, each pair without the columns where both have a gap."""
    # above[column, a] counts the rows so far that have code a there, and pairs[a, b] the times
    # that an a has stood above a b.
    above = np.zeros((rows.shape[1], len(delta)), dtype=np.int64)
    pairs = np.zeros(delta.shape, dtype=np.int64)
    for row in rows:
        np.add.at(pairs.T, row, above)
        above[np.arange(len(row)), row] += 1
    total: float = sum(int(pairs[a, b]) * delta[a, b] for a, b in np.argwhere(pairs))
    return total - rho * _count_gaps(rows)


def _count_gaps(rows: Array) -> int:
    """A run of gaps counts once for each other row that has a letter opposite it."""
    letters_before = np.pad(np.cumsum(rows != GAP, axis=1), ((0, 0), (1, 0)))
    count = 0
    for row in rows:
        changes = np.flatnonzero(np.diff(row == GAP, prepend=False, append=False))
        starts, ends = changes[::2], changes[1::2]
        count += int((letters_before[:, ends] > letters_before[:, starts]).sum())
    return count
