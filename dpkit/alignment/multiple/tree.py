"""The guide tree, which says in what order to merge."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement

import numpy as np

from dpkit import progress
from dpkit.alignment.multiple.columns import Array
from dpkit.draw.dendrogram import Fork, dendrogram
from dpkit.draw.picture import Drawable, Picture
from dpkit.edit_graph import EditGraph
from dpkit.fast import choice
from dpkit.weights import Weights


@dataclass(frozen=True, repr=False)
class GuideTree(Drawable):
    """The closest sequences are joined first. It is an order of work, not a family's history."""

    _names: tuple[str, ...]
    forks: tuple[Fork, ...]

    def picture(self, highlight: int | None = None) -> Picture:
        return dendrogram(self._names, self.forks, highlight)


def distances(sequences: Sequence[str], weights: Weights) -> Array:
    """The score per letter that two sequences lose by aligning with each other, not themselves."""
    lengths = np.array([len(sequence) for sequence in sequences])
    longest = int(lengths.max())
    cells = int(lengths @ lengths.cumsum())  # of all the pairs, which add up to one long job
    dtype = choice.dtype_for_many(weights, longest, longest, cells)
    scores = np.zeros((len(sequences), len(sequences)))
    with progress.bar("Comparing every pair", cells) as tick:
        for (i, v), (j, w) in combinations_with_replacement(enumerate(sequences), 2):
            scores[i, j] = scores[j, i] = choice.score_of_one(EditGraph(v, w, weights), dtype, tick)
    with_itself = scores.diagonal()
    lost = np.add.outer(with_itself, with_itself) - 2 * scores
    letters = np.add.outer(lengths, lengths)
    return np.asarray(lost.clip(min=0) / letters.clip(min=1) / weights.units.scale)


def cluster(distance: Array) -> tuple[Fork, ...]:
    """Join the two groups that are closest on average until one is left (UPGMA).

    A tie goes to the groups that come first in the input.
    """
    groups: list[tuple[int, ...]] = [(i,) for i in range(len(distance))]
    distance = distance + np.diag([np.inf] * len(groups))
    forks = []
    for _ in groups[1:]:
        i, j = divmod(int(distance.argmin()), len(groups))
        forks.append(Fork(groups[i], groups[j], float(distance[i, j])))
        n, m = len(groups[i]), len(groups[j])
        distance[i] = distance[:, i] = (n * distance[i] + m * distance[j]) / (n + m)
        distance[j] = distance[:, j] = np.inf
        groups[i] += groups[j]
    return tuple(forks)


def sequence_weights(forks: Sequence[Fork]) -> Array:
    """Whole numbers from 1 to 100, so that a crowd of near copies does not outvote the rest.

    The length of each branch is shared among the sequences below it.
    """
    shares, reached = np.zeros((2, len(forks) + 1))
    for left, right, height in forks:
        for group in (list(left), list(right)):
            shares[group] += (height - reached[group]) / len(group)
            reached[group] = height
    largest = shares.max() or 1  # all are 0 if the sequences are all alike
    return np.asarray(np.rint(100 * shares / largest).clip(min=1), dtype=np.int64)
