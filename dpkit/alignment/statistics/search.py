"""Search a database: the best local score of a query against each sequence."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import overload

from dpkit import limits
from dpkit.alignment.input_warnings import (
    ADVICE,
    has_strands,
    is_far_better,
    warn_of_mix_ups,
    warn_of_unread_bases,
)
from dpkit.alignment.inputs import RARE, as_named_sequences, as_sequence, edit_graph_of
from dpkit.alignment.matrix import Matrix
from dpkit.alignment.result import Alignment, alignment_from_path
from dpkit.alignment.scoring import Scoring
from dpkit.alignment.solve import best_route
from dpkit.alignment.statistics import gumbel
from dpkit.alignment.statistics.shuffles import shuffler
from dpkit.bio.strands import other_strand
from dpkit.draw import style
from dpkit.draw.picture import Drawable, Picture, note, stack
from dpkit.draw.tables import tabulate
from dpkit.edit_graph import EditGraph
from dpkit.fast import batches
from dpkit.messages import quote, quote_some, warn

SHOWN = 10
DECOYS = 1000  # shuffled database sequences, to which the curve is fitted
DECOY_LETTERS = 2000


@dataclass(frozen=True, eq=False)
class _Search:
    """What the hits of one search share."""

    query: str
    scoring: Scoring
    targets: list[str]
    largest: EditGraph  # of the query and the longest target

    @cached_property
    def cells(self) -> int:
        return len(self.query) * sum(map(len, self.targets))

    @cached_property
    def curve(self) -> gumbel.Gumbel:
        """Fitted to shuffles, because the database itself may be small, or full of relatives."""
        decoys = _decoys(self.targets)
        scores = batches.against_all(self.largest, decoys, "Fitting E-values")
        cells: Counter[float] = Counter()
        for score, decoy in zip(scores, decoys):
            cells[score] += len(self.query) * len(decoy)
        return gumbel.fit(Counter(scores), cells, self.largest.weights.units)


def _decoys(targets: list[str]) -> list[str]:
    """Shuffles of targets that are picked evenly, from the shortest to the longest."""
    by_length = sorted((text for text in targets if text), key=lambda text: (len(text), text))
    if not by_length:
        return []
    picks = Counter(k * len(by_length) // DECOYS for k in range(DECOYS))
    shuffle = shuffler(seed=0)
    decoys = []
    for k, count in picks.items():
        decoys += shuffle(_thinned(by_length[k]), count)
    return decoys


def _thinned(text: str) -> str:
    """Letters in the text's own proportions, and no more of them than a decoy needs."""
    step = math.ceil(len(text) / DECOY_LETTERS)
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
        search = self._search
        graph = search.largest._replace(w=search.scoring.normalise_case(self._target))
        route = best_route(graph)
        return alignment_from_path(route, search.query, self._target, search.scoring, graph.weights)

    @property
    def length(self) -> int:
        """Of the whole sequence."""
        return len(self._target)

    def caveat(self) -> str:
        """Why the E-value should not be believed, or nothing if there is no sign of that."""
        return self._search.curve.caveat()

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

    def picture(self) -> Picture:
        if not self._hits:
            return note("No hits")
        rows = [
            (rank, hit.name, hit.length, hit.score, f"{hit.e_value:.2g}")
            for rank, hit in zip(self._ranks, self._hits[: self._shown])
        ]
        parts = [tabulate(["rank", "name", "length", "score", "E-value"], rows)]
        if len(rows) < len(self):
            parts.append(note(f"… and {len(self) - len(rows):,} more", colour=style.MUTED))
        if caveat := self._hits[0].caveat():
            parts.append(note(caveat))
        return stack(*parts)


def search(query: object, database: object, scoring: Scoring) -> Hits:
    """A hit for every sequence of a {name: sequence} database, best first, and ties in its order.

    >>> hits = search("GATTACA", {"far": "CCCTCC", "near": "TTGATTTCA"}, Scoring(mu=3, sigma=5))
    >>> [(hit.name, hit.score) for hit in hits], hits[0].alignment.rows
    ([('near', 4), ('far', 1)], ('GATT', 'GATT'))
    """
    widened = with_rare_letters(scoring)
    query = as_sequence(query, "query", widened)
    named = as_named_sequences(database, widened)
    v = scoring.normalise_case(query)
    compared = {name: scoring.normalise_case(text) for name, text in named.items()}
    if _warn_of_rare_letters({"the query": v} | compared, scoring):
        scoring = widened
    targets = list(compared.values())
    longest = max(targets, key=len, default="")
    warn_of_unread_bases({"the query": v}, compared, scoring)
    warn_of_mix_ups({"query": v, "the database": longest}, scoring)

    largest = edit_graph_of(v, longest, scoring, "local")
    scores = batches.against_all(largest, targets, "Searching")
    shared = _Search(query, scoring, targets, largest)
    hits = [Hit(name, score, text, shared) for (name, text), score in zip(named.items(), scores)]
    _warn_of_the_other_strand(largest, targets, hits)
    hits.sort(key=lambda hit: -hit.score)
    return Hits(hits, range(1, len(hits) + 1))


def with_rare_letters(scoring: Scoring) -> Scoring:
    """The scoring, but a protein matrix scores each rare amino acid that it lacks as X, or -1."""
    matrix = getattr(scoring, "matrix", None)  # if it is no Scoring, as_sequence will say so
    if matrix is None or not matrix.is_for_proteins:
        return scoring
    known = scoring.normalise_case(matrix.letters)
    letters = matrix.letters + "".join(a for a in RARE if a not in known)
    stand_in = {a: a if a in matrix.letters else "X" for a in letters}
    scores = {(a, b): matrix.get((stand_in[a], stand_in[b]), -1) for a in letters for b in letters}
    return scoring.with_matrix(Matrix(matrix.name, letters, scores))


def _warn_of_rare_letters(sequences: dict[str, str], scoring: Scoring) -> bool:
    """Warn of rare amino acids that the matrix lacks, and say whether there were any."""
    if scoring.matrix is None:
        return False
    lacking = [a for a in RARE if a not in scoring.normalise_case(scoring.matrix.letters)]
    found = [(a, name) for a in lacking for name, text in sequences.items() if a in text]
    if not found:
        return False
    letters = dict.fromkeys(a for a, _ in found)
    names = list(dict.fromkeys(name for _, name in found))
    stand_in = "-1" if "X" in lacking else "X"
    warn(
        f"{scoring.matrix.name} has no score for {' or '.join(letters)}, in {quote_some(names)}. "
        f"Each is scored as {stand_in}, an unknown amino acid."
    )
    return True


def _warn_of_the_other_strand(largest: EditGraph, targets: list[str], hits: list[Hit]) -> None:
    query, weights = largest.v, largest.weights
    if not has_strands(query, weights) or not has_strands(other_strand(query), weights):
        return
    turned = largest._replace(v=other_strand(query))
    scale = weights.units.scale
    better = []
    for score, hit in zip(batches.against_all(turned, targets, "Other strand"), hits):
        if is_far_better(score * scale, hit.score * scale, min(len(query), hit.length), weights):
            better.append((score, hit))
    if better:
        score, hit = max(better, key=lambda pair: pair[0])
        others = f" So it is with {len(better) - 1:,} more." if len(better) > 1 else ""
        warn(
            f"The query's other strand scores {score:g} with {quote(hit.name)}, against "
            f"{hit.score:g} for this one.{others} {ADVICE}"
        )
