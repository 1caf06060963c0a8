"""Progressive alignment: merge along the guide tree, then give each branch a second thought."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dpkit import limits
from dpkit.alignment.multiple.columns import GAP, Array, decode, encode, sum_of_pairs
from dpkit.alignment.multiple.profiles import best_moves, join, profile
from dpkit.alignment.multiple.tree import GuideTree, cluster, distances, sequence_weights
from dpkit.alignment.scoring import Scoring
from dpkit.alignment.solve import best_route
from dpkit.edit_graph import EditGraph

Group = tuple[int, ...]  # sequences, by their places in the input


class Progression:
    """The guide tree of some checked sequences, and their merging along it."""

    def __init__(self, named: dict[str, str], scoring: Scoring) -> None:
        self.weights = scoring.weights
        self.texts = [scoring.normalise_case(text) for text in named.values()]
        self.codes, self.delta = encode(self.texts, self.weights)
        # A group mixes early and late rows, so neither side of a merge is "v".
        self.symmetric = (self.delta + self.delta.T).astype(float) / 2
        self.tree = GuideTree(tuple(named), cluster(distances(self.texts, self.weights)))
        self.sequence_weights = sequence_weights(self.tree.forks)

    def rows(self) -> Array:
        """The alignment in input order, refined unless that lowers its score."""
        rows = self.codes[0][np.newaxis]
        for group, merged in self.merges():
            rows = merged[np.argsort(group)]
        candidates = (self._refined(rows), rows)
        return max(candidates, key=lambda rows: sum_of_pairs(rows, self.delta, self.weights.rho))

    def merges(self) -> Iterator[tuple[Group, Array]]:
        """The group that each fork makes, with its rows."""
        aligned: dict[Group, Array] = {(i,): row[np.newaxis] for i, row in enumerate(self.codes)}
        for left, right, _ in self.tree.forks:
            aligned[left + right] = self._merge(aligned.pop(left), aligned.pop(right), left, right)
            yield left + right, aligned[left + right]

    def _refined(self, rows: Array) -> Array:
        """Cut each branch in turn, from the root down, and align the two sides afresh."""
        k, columns = rows.shape
        # The root's own branches are left out: the last merge has just aligned them.
        below_root = reversed(self.tree.forks[:-1])
        cuts = [group for fork in below_root for group in (fork.left, fork.right)]
        cells_per_cut = max(columns * (columns + k), 1)
        for inside in cuts[: limits.REFINED_CELLS // cells_per_cut]:
            outside = tuple(sorted(set(range(k)) - set(inside)))
            a = _without_empty_columns(rows[list(inside)])
            b = _without_empty_columns(rows[list(outside)])
            rows = self._merge(a, b, inside, outside)[np.argsort(inside + outside)]
        return rows

    def _merge(self, a: Array, b: Array, left: Group, right: Group) -> Array:
        """The rows a of the left group, aligned above the rows b of the right one."""
        if len(self.texts) == 2:  # a pair needs no heuristic
            route = best_route(EditGraph(self.texts[0], self.texts[1], self.weights))
            return join(a, b, route.moves)
        first = profile(a, self.sequence_weights[list(left)], self.symmetric, self.weights.rho)
        second = profile(b, self.sequence_weights[list(right)], self.symmetric, self.weights.rho)
        return join(a, b, best_moves(first, second))


def stages(named: dict[str, str], scoring: Scoring) -> tuple[GuideTree, list[dict[str, str]]]:
    """The guide tree, and the rows of the group that each fork makes, before any refining."""
    progression = Progression(named, scoring)
    names = list(named)
    groups = []
    for group, rows in progression.merges():
        members = [names[i] for i in group]
        groups.append(dict(zip(members, decode(rows, [named[name] for name in members]))))
    return progression.tree, groups


def _without_empty_columns(rows: Array) -> Array:
    return rows[:, (rows != GAP).any(axis=0)]
