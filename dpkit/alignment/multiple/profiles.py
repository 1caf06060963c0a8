"""Align two alignments to each other, a whole column at a time.

Nothing here uses a matrix product: its rounding differs between processors, and would decide ties.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from dpkit import limits
from dpkit.alignment.multiple.columns import GAP, Array, with_gaps
from dpkit.edit_graph import DELETION, INSERTION, PAIR

END_GAP = 0.5
"""The share of rho that a gap pays at either end, where relatives often differ in length."""

EXCHANGE_SIDES = str.maketrans({DELETION: INSERTION, INSERTION: DELETION})


class Profile(NamedTuple):
    """A group of aligned rows, each counted as many times as its weight."""

    weight: int
    counts: Array  # [column, code]: the weight of the rows that have this letter, or a gap
    against: Array  # [code, column]: the column's score against one such letter
    letters: Array  # [column]: the weight of the rows that have a letter
    seams: Array  # [place between columns]: what a new gap pays to open there, and again to close


def profile(rows: Array, weights: Array, delta: Array, rho: float) -> Profile:
    """The profile of some rows, each of which has a weight."""
    counts = np.zeros((rows.shape[1], len(delta)))
    np.add.at(counts, (np.arange(rows.shape[1]), rows), weights[:, None].astype(float))
    against = np.zeros(counts.T.shape)
    for code, count in enumerate(counts.T):
        present = np.flatnonzero(count)  # a score may be −∞, and 0 × ∞ is not a number
        against[:, present] += delta[:, code, None] * count[present]
    # A row that already has a gap on either side only lengthens it, and pays no rho.
    filled = np.pad(rows != GAP, ((0, 0), (1, 1)), constant_values=True)
    seams = ((filled[:, :-1] & filled[:, 1:]) * weights[:, None]).sum(axis=0) * (rho / 2)
    seams[[0, -1]] *= END_GAP
    weight = int(weights.sum())
    return Profile(weight, counts, against, weight - counts[:, GAP], seams)


def best_moves(a: Profile, b: Profile) -> str:
    """The move for each column of the merged alignment, with a as v and b as w."""
    n, m = len(a.letters), len(b.letters)
    if n * m > limits.MERGE_CELLS:
        raise ValueError(
            f"Gaps have stretched two groups to {n:,} and {m:,} columns, too many to merge. "
            "Raise the gap penalties, or align shorter parts of the sequences."
        )
    if n > m:  # NumPy is quicker on a few long rows than on many short ones
        return best_moves(b, a).translate(EXCHANGE_SIDES)
    lower_won, upper_won, lower_extends, upper_extends = _fill(a, b)
    moves = []
    i, j = n, m
    move = PAIR
    is_inside_gap = False
    while i > 0 or j > 0:
        if not is_inside_gap:
            if upper_won[i, j] and move != INSERTION:  # an insertion never opens after another
                move = INSERTION
            elif lower_won[i, j]:
                move = DELETION
            else:
                move = PAIR
        moves.append(move)
        if move == DELETION:
            is_inside_gap = lower_extends[i, j]
            i -= 1
        elif move == INSERTION:
            is_inside_gap = upper_extends[i, j]
            j -= 1
        else:
            i, j = i - 1, j - 1
    return "".join(reversed(moves))


def _fill(a: Profile, b: Profile) -> Array:
    """The three layers for affine gaps, a row at a time. Only the choices made are kept."""
    n, m = len(a.letters), len(b.letters)
    choices = np.zeros((4, n + 1, m + 1), dtype=bool)
    lower_won, upper_won, lower_extends, upper_extends = choices
    diagonal, lower, closed_lower, upper, main = np.full((5, m + 1), -np.inf)
    diagonal[0] = 0
    inserted = np.append(0, np.cumsum(b.against[GAP] * a.weight))  # b[:j] against nothing
    for i in range(n + 1):
        if i > 0:
            counts = a.counts[i - 1]
            codes = counts.nonzero()[0]
            diagonal[0] = -np.inf
            diagonal[1:] = main[:-1] + (counts[codes, None] * b.against[codes]).sum(axis=0)
            seams = b.seams * a.letters[i - 1]
            opened = main - seams
            lower_extends[i] = lower > opened
            lower = np.maximum(lower, opened) + a.against[GAP, i - 1] * b.weight
            closed_lower = lower - seams
        lower_won[i] = closed_lower > diagonal
        main = np.maximum(diagonal, closed_lower)
        # A gap along the row may have opened at any earlier cell: that is a running maximum.
        seams = a.seams[i] * b.letters
        opened = main[:-1] - seams - inserted[:-1]
        best_opened = np.maximum.accumulate(opened)
        upper_extends[i, 1:] = best_opened > opened
        upper[1:] = best_opened + inserted[1:] - seams
        upper_won[i] = upper > main
        main = np.maximum(main, upper)
    return choices


def join(a: Array, b: Array, moves: str) -> Array:
    """The rows of a above the rows of b, with the new gaps that the moves call for."""
    columns = np.array(list(moves), dtype=str)
    return np.vstack([with_gaps(a, columns != INSERTION), with_gaps(b, columns != DELETION)])
