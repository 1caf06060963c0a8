"""Could chance have given this local alignment? Shuffle one sequence, and see."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

from dpkit import limits
from dpkit.alignment.input_warnings import warn_if_reversed
from dpkit.alignment.inputs import build_edit_graph
from dpkit.alignment.scoring import Scoring
from dpkit.alignment.solve import best_score
from dpkit.alignment.statistics import gumbel
from dpkit.alignment.statistics.shuffles import shuffler
from dpkit.draw import style
from dpkit.draw.picture import Drawable, Picture, note, stack
from dpkit.fast import batches
from dpkit.validation import whole


@dataclass(frozen=True, repr=False)
class Significance(Drawable):
    """A local score, beside the scores of shuffled sequences and the curve that fits them."""

    score: float
    null_scores: list[float]
    _curve: gumbel.Gumbel
    _cells: int
    _as_good: int

    @property
    def p_value(self) -> float:
        """(k + 1) / (N + 1), where k of the N shuffles scored at least as well."""
        return (self._as_good + 1) / (len(self.null_scores) + 1)

    @property
    def e_value(self) -> float:
        """K n m exp(-λS): how many alignments this good chance would give in this one pair."""
        return self._curve.e_value(self.score, self._cells)

    @property
    def lambda_(self) -> float:
        """The fitted λ: each further point makes a score exp(λ) times as rare."""
        return self._curve.lambda_

    @property
    def k(self) -> float:
        """The fitted K."""
        return self._curve.k

    def picture(self) -> Picture:
        counted = (
            f"{self._as_good:,} of {len(self.null_scores):,} shuffles scored as well "
            f"(the best, {style.number(max(self.null_scores))})"
        )
        fitted = f"Gumbel curve: λ = {self.lambda_:.3g}, K = {self.k:.2g}, E = {self.e_value:.2g}"
        return stack(
            note(f"Local score {style.number(self.score)}: p = {self.p_value:.2g}", bold=True),
            note(counted),
            note(self._curve.caveat() or fitted),
        )


def significance(
    v: object, w: object, scoring: Scoring, shuffles: int = 1000, seed: int = 0
) -> Significance:
    """The best local score of v and w, and how often shuffles of w do as well.

    A seed gives the same shuffles on every machine.

    >>> blast = Scoring(matrix="BLOSUM62", rho=11, sigma=1)
    >>> found = significance("MVHLTPEEKSAVTALWGKV", "MVLSPADKTNVKAAWGKV", blast, shuffles=99)
    >>> found.score, found.p_value
    (49, 0.01)
    """
    shuffles = whole(shuffles, "shuffles", least=1)
    seed = whole(seed, "seed", least=0)
    if shuffles > limits.SHUFFLES:
        raise ValueError(
            f"shuffles is {shuffles:,}. It must be from 1 to {limits.SHUFFLES:,}; "
            "for rarer scores than that can show, read the E-value."
        )
    _, _, graph = build_edit_graph(v, w, scoring, "local")
    best = best_score(graph)
    warn_if_reversed(graph, best)
    units = graph.weights.units
    score = units.unscaled(best)
    null_scores = batches.against_shuffles(graph, shuffles, shuffler(seed))
    counts = Counter(null_scores)
    as_good = sum(count for x, count in counts.items() if x > score or units.tied(x, score))
    cells = len(graph.v) * len(graph.w)
    curve = gumbel.fit(counts, {x: count * cells for x, count in counts.items()}, units)
    return Significance(score, null_scores, curve, cells, as_good)
