"""The table with one dimension for each sequence."""

from __future__ import annotations

import math
from itertools import combinations, product

import numpy as np

from dpkit import progress
from dpkit.alignment.multiple.columns import GAP, Array, with_gaps


def align_exactly(sequences: list[Array], delta: Array) -> Array:
    """Rows with the best sum-of-pairs score for linear gaps."""
    shape = [len(sequence) + 1 for sequence in sequences]
    # A move says which sequences give a letter to the column. Ties go to the earlier move.
    moves = np.array(list(product((1, 0), repeat=len(shape)))[:-1])
    # The table is kept as one long row, in which each move is a step of some length.
    strides = [math.prod(shape[axis + 1 :]) for axis in range(len(shape))]
    steps = moves @ strides
    with progress.bar("Filling the table", math.prod(shape) * len(moves)) as tick:
        came_by = _fill(sequences, delta, moves, steps, tick)
    path = []
    cell = len(came_by) - 1
    while cell > 0:
        path.append(came_by[cell])
        cell -= steps[came_by[cell]]
    used = moves[path[::-1]].T == 1
    return np.vstack([with_gaps(row[np.newaxis], at) for row, at in zip(sequences, used)])


def _fill(
    sequences: list[Array], delta: Array, moves: Array, steps: Array, tick: progress.Tick
) -> Array:
    """The best move into each cell of the flattened table."""
    shape = [len(sequence) + 1 for sequence in sequences]
    # Floats are fast, and exact for whole numbers of up to 53 bits.
    largest = max(abs(x) for x in delta.flat if x != -math.inf) * sum(shape) * len(shape) ** 2
    delta = delta.astype(float if largest < 2**53 else object)
    # Before each sequence stands a letter that scores −∞, so no move comes from outside the table.
    delta = np.pad(delta, (0, 1), constant_values=-math.inf)
    # offers[p][move, i] is what sequence p puts in a column that ends at i: a gap, or its letter.
    offers = [np.array([[GAP] * size, [-1, *row]]) for row, size in zip(sequences, shape)]
    s = np.zeros(math.prod(shape), dtype=delta.dtype)
    came_by = np.zeros(len(s), dtype=np.int16)
    for cells in _diagonals(shape)[1:]:
        offered = [offer[:, at] for offer, at in zip(offers, np.unravel_index(cells, shape))]
        options = s.take(cells - steps[:, None], mode="clip")  # a row for each move
        for p, q in combinations(range(len(shape)), 2):
            pair_scores = delta[offered[p][:, None], offered[q]]  # gap or letter, against either
            options += pair_scores[moves[:, p], moves[:, q]]
        s[cells] = options.max(axis=0)
        came_by[cells] = options.argmax(axis=0)
        tick(options.size)
    return came_by


def _diagonals(shape: list[int]) -> list[Array]:
    """Cells grouped by the sum of their indices. No cell depends on another of its group."""
    level = np.ravel(sum(np.indices(shape, dtype=np.int32, sparse=True)))
    by_level = np.argsort(level, kind="stable")
    level_ends = np.cumsum(np.bincount(level))
    return np.split(by_level, level_ends[:-1])
