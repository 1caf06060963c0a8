"""The curve that the local scores of unrelated sequences follow, fitted to shuffled ones."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import NamedTuple

from dpkit.messages import warn
from dpkit.weights import Weights

LARGEST_K = 10
"""Where the theory holds K is below 1. Far above that, scores are growing with the length."""


class Gumbel(NamedTuple):
    """In a table of n × m cells, chance gives K n m exp(-λS) alignments that score S or more."""

    lambda_: float
    log_k: float

    @property
    def k(self) -> float:
        return _rounded(math.exp(self.log_k)) if not self.log_k > 700 else math.inf

    def e_value(self, score: float, cells: int) -> float:
        exponent = self.log_k + math.log(max(cells, 1)) - self.lambda_ * score
        return _rounded(math.exp(exponent)) if not exponent > 700 else math.inf

    def caveat(self) -> str:
        """Why the E-values should not be believed, or nothing if there is no sign of that."""
        if math.isnan(self.lambda_):
            return "There is no E-value: every shuffle scored the same, so no curve can be fitted."
        if self.k > LARGEST_K:
            return (
                "The E-value is unreliable: even shuffled sequences align from end to end. "
                "Raise the penalties for mismatches and gaps."
            )
        return ""


def fit(counts: Mapping[float, int], cells: Mapping[float, int], weights: Weights) -> Gumbel:
    """The most likely curve, given how many shuffles got each score, and their tables' cells."""
    if len(counts) < 2:
        curve = Gumbel(math.nan, math.nan)
    else:
        lowest, total = min(counts), sum(counts.values())
        excess = math.fsum((score - lowest) * count for score, count in counts.items()) / total

        def weighted(rate: float, power: int) -> float:
            return math.fsum(
                size * (score - lowest) ** power * math.exp(-rate * (score - lowest))
                for score, size in cells.items()
            )

        # The likelihood peaks where 1/λ = excess - weighted(λ, 1) / weighted(λ, 0). Bisect for it.
        low, high = 0.0, excess
        for _ in range(30):
            spread = (low + high) / 2
            if spread < excess - weighted(1 / spread, 1) / weighted(1 / spread, 0):
                low = spread
            else:
                high = spread
        rate = _rounded(1 / spread)
        # Scores come in steps. The smooth curve puts "S or more" half a step below S.
        origin = lowest + _step(counts, weights) / 2
        curve = Gumbel(rate, math.log(total / weighted(rate, 0)) + rate * origin)
    if curve.caveat():
        warn(curve.caveat())
    return curve


def _step(scores: Mapping[float, int], weights: Weights) -> float:
    if weights.units.tolerance:
        return 0
    return math.gcd(*(round(score * weights.units.scale) for score in scores)) / weights.units.scale


def _rounded(value: float) -> float:
    """Four figures: more than the fit can support, and too few to differ between machines."""
    return float(f"{value:.4g}")
