"""Search a database: the best local score of a query against each sequence."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import overload

from dpkit import limits
from dpkit.alignment.edit_graph import Problem
from dpkit.alignment.engine import batches
from dpkit.alignment.inputs import as_named_sequences, as_sequence, pose
from dpkit.alignment.pairwise import align
from dpkit.alignment.result import Alignment
from dpkit.alignment.scoring import Scoring
from dpkit.alignment.statistics import gumbel
from dpkit.draw import style
from dpkit.draw.picture import Drawable, Picture, note, stack
from dpkit.draw.tables import tabulate

SHOWN = 10
DECOYS = 1000  # shuffled database sequences, to which the curve is fitted
DECOY_LETTERS = 2000


@dataclass(frozen=True, eq=False)
class _Search:
    """What the hits of one search share."""

    query: str
    scoring: Scoring
    targets: list[str]
    largest: Problem

    @cached_property
    def cells(self) -> int:
        return len(self.query) * sum(map(len, self.targets))

    @cached_property
    def curve(self) -> gumbel.Gumbel:
        """Fitted to shuffles, because the database itself may be small, or full of relatives."""
        targets = sorted(filter(None, self.targets), key=lambda target: (len(target), target))
        picks = Counter(k * len(targets) // DECOYS for k in range(DECOYS) if targets)
        shuffle = batches.shuffler(seed=0)
        decoys = [
            decoy for k, count in picks.items() for decoy in shuffle(_thinned(targets[k]), count)
        ]
        scores = batches.against_all(self.largest, decoys, "Fitting E-values")
        cells: Counter[float] = Counter()
        for score, decoy in zip(scores, decoys):
            cells[score] += len(self.query) * len(decoy)
        return gumbel.fit(Counter(scores), cells, self.largest.weights)


def _thinned(text: str) -> str:
    """Letters in the text's own proportions, and no more of them than a decoy needs."""
    step = -(-len(text) // DECOY_LETTERS)
    return text if step == 1 else "".join(sorted(text)[::step])


@dataclass(frozen=True, repr=False, eq=False)
class Hit:
    """A sequence of the database, with its best local score against the query."""

    name: str
    score: float
    _target: str
    _search: _Search

    @property
    def e_value(self) -> float:
        """How many hits this good chance would give, in a database of this size."""
        return self._search.curve.e_value(self.score, self._search.cells)

    @cached_property
    def alignment(self) -> Alignment:
        """The local alignment, with the query as v. It is worked out when first asked for."""
        return align(self._search.query, self._target, self._search.scoring, "local")

    def __repr__(self) -> str:
        return f"Hit(name={self.name!r}, score={self.score}, e_value={self.e_value:.2g})"


@dataclass(frozen=True, repr=False, eq=False)
class Hits(Drawable, Sequence[Hit]):
    """Hits, best first. A search draws its top ten, and a slice such as `hits[:20]` draws whole."""

    _hits: list[Hit]
    _ranks: range
    _shown: int = SHOWN

    def __len__(self) -> int:
        return len(self._hits)

    def __iter__(self) -> Iterator[Hit]:
        return iter(self._hits)

    @overload
    def __getitem__(self, index: int) -> Hit: ...
    @overload
    def __getitem__(self, index: slice) -> Hits: ...
    def __getitem__(self, index: int | slice) -> Hit | Hits:
        if isinstance(index, slice):
            return Hits(self._hits[index], self._ranks[index], limits.DRAWN_ROWS)
        return self._hits[index]

    def _picture(self) -> Picture:
        if not self._hits:
            return note("No hits")
        rows = [
            (rank, hit.name, len(hit._target), hit.score, f"{hit.e_value:.2g}")
            for rank, hit in zip(self._ranks, self._hits[: self._shown])
        ]
        parts = [tabulate(["rank", "name", "length", "score", "E-value"], rows)]
        if len(rows) < len(self):
            parts.append(note(f"… and {len(self) - len(rows):,} more", colour=style.MUTED))
        if caveat := self._hits[0]._search.curve.caveat():
            parts.append(note(caveat))
        return stack(*parts)


def search(query: object, database: object, scoring: Scoring) -> Hits:
    """A hit for every sequence of a {name: sequence} database, best first, and ties in its order.

    >>> hits = search("GATTACA", {"far": "CCCTCC", "near": "TTGATTTCA"}, Scoring(mu=3, sigma=5))
    >>> [(hit.name, hit.score) for hit in hits], hits[0].alignment.rows
    ([('near', 4), ('far', 1)], ('GATT', 'GATT'))
    """
    query = as_sequence(query, "query", scoring)
    named = as_named_sequences(database, scoring)
    targets = list(map(scoring._fold, named.values()))
    _, _, largest = pose(query, max(targets, key=len, default=""), scoring, "local")
    shared = _Search(query, scoring, targets, largest)
    scores = batches.against_all(largest, targets, "Searching")
    hits = [Hit(name, score, text, shared) for (name, text), score in zip(named.items(), scores)]
    hits.sort(key=lambda hit: -hit.score)
    return Hits(hits, range(1, len(hits) + 1))
