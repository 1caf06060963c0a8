"""Search a database: the best local score of a query against each sequence."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import overload

from dpkit import limits
from dpkit.alignment import input_warnings
from dpkit.alignment.inputs import RARE, as_named_sequences, as_sequence, problem_of
from dpkit.alignment.matrix import Matrix
from dpkit.alignment.result import Alignment, spell
from dpkit.alignment.scoring import Scoring
from dpkit.alignment.statistics import gumbel
from dpkit.bio.strands import other_strand
from dpkit.draw import style
from dpkit.draw.picture import Drawable, Picture, note, stack
from dpkit.draw.tables import tabulate
from dpkit.edit_graph import EditGraph
from dpkit.fast import batches, choice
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
    largest: EditGraph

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
        search = self._search
        problem = search.largest._replace(w=search.scoring.normalise_case(self._target))
        route = choice.best_route(problem)
        return spell(route, search.query, self._target, search.scoring, problem.weights)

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
    given, scoring = scoring, with_rare_letters(scoring)
    query = as_sequence(query, "query", scoring)
    named = as_named_sequences(database, scoring)
    folded, targets = (
        scoring.normalise_case(query),
        list(map(scoring.normalise_case, named.values())),
    )
    if not _warned_of_rare_letters({"the query": folded} | dict(zip(named, targets)), given):
        scoring = given
    input_warnings.warn_of_unread_bases({"the query": folded}, dict(zip(named, targets)), scoring)
    longest = max(targets, key=len, default="")
    input_warnings.warn_of_mix_ups({"query": folded, "the database": longest}, scoring)
    largest = problem_of(folded, longest, scoring, "local")
    shared = _Search(query, scoring, targets, largest)
    scores = batches.against_all(largest, targets, "Searching")
    hits = [Hit(name, score, text, shared) for (name, text), score in zip(named.items(), scores)]
    _warn_of_the_other_strand(largest, targets, hits)
    hits.sort(key=lambda hit: -hit.score)
    return Hits(hits, range(1, len(hits) + 1))


def with_rare_letters(scoring: Scoring) -> Scoring:
    """A protein matrix scores each rare amino acid that it lacks as X, or else as -1."""
    matrix = getattr(scoring, "matrix", None)
    if matrix is None or not matrix.is_for_proteins:
        return scoring
    known = scoring.normalise_case(matrix.letters)
    letters = matrix.letters + "".join(a for a in RARE if a not in known)
    stand_in = {a: a if a in matrix.letters else "X" for a in letters}
    scores = {(a, b): matrix.get((stand_in[a], stand_in[b]), -1) for a in letters for b in letters}
    return scoring.with_matrix(Matrix(matrix.name, letters, scores))


def _warned_of_rare_letters(sequences: dict[str, str], scoring: Scoring) -> bool:
    if scoring.matrix is None:
        return False
    lacking = [a for a in RARE if a not in scoring.normalise_case(scoring.matrix.letters)]
    found = {(name, a): None for a in lacking for name, text in sequences.items() if a in text}
    if found:
        names, letters = ([*dict.fromkeys(part)] for part in zip(*found))
        warn(
            f"{scoring.matrix.name} has no score for {' or '.join(letters)}, "
            f"in {quote_some(names)}. "
            f"Each is scored as {'X' if 'X' not in lacking else '-1'}, an unknown amino acid."
        )
    return bool(found)


def _warn_of_the_other_strand(largest: EditGraph, targets: list[str], hits: list[Hit]) -> None:
    query, weights = largest.v, largest.weights
    if not input_warnings.has_strands(query, weights) or not input_warnings.has_strands(
        other_strand(query), weights
    ):
        return
    turned = batches.against_all(largest._replace(v=other_strand(query)), targets, "Other strand")
    better = [
        (score, hit)
        for score, hit in zip(turned, hits)
        if input_warnings.is_far_better(
            score * weights.units.scale,
            hit.score * weights.units.scale,
            min(len(query), len(hit._target)),
            weights,
        )
    ]
    if better:
        score, hit = max(better, key=lambda pair: pair[0])
        others = f" So it is with {len(better) - 1:,} more." * (len(better) > 1)
        warn(
            f"The query's other strand scores {score:g} with {quote(hit.name)}, against "
            f"{hit.score:g} for this one.{others} {input_warnings.ADVICE}"
        )
