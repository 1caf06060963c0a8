"""The curve that the local scores of unrelated sequences follow, fitted to shuffled ones."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from dpkit.decimals import Units
from dpkit.messages import warn

LARGEST_K = 10
"""Where the theory holds K is below 1. Far above that, scores are growing with the length."""


class Gumbel(NamedTuple):
    """In a table of n × m cells, chance gives K n m exp(-λS) alignments that score S or more."""

    lambda_: float
    log_k: float

    @property
    def k(self) -> float:
        return _exp(self.log_k)

    def e_value(self, score: float, cells: int) -> float:
        return _exp(self.log_k + math.log(max(cells, 1)) - self.lambda_ * score)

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


def fit(counts: Mapping[float, int], cells: Mapping[float, int], units: Units) -> Gumbel:
    """The most likely curve, given how many shuffles got each score, and their tables' cells."""
    if len(counts) < 2:
        curve = Gumbel(math.nan, math.nan)
    else:
        curve = _most_likely(counts, cells, _step(counts, units))
    if curve.caveat():
        warn(curve.caveat())
    return curve


def _most_likely(counts: Mapping[float, int], cells: Mapping[float, int], step: float) -> Gumbel:
    lowest = min(counts)  # scores are measured from here, so that no exponential overflows
    shuffles = sum(counts.values())
    mean = math.fsum((score - lowest) * count for score, count in counts.items()) / shuffles

    def weighted_sum(lambda_: float, power: int) -> float:
        return math.fsum(
            size * (score - lowest) ** power * math.exp(-lambda_ * (score - lowest))
            for score, size in cells.items()
        )

    # The likelihood peaks where 1/λ = mean - weighted_sum(λ, 1) / weighted_sum(λ, 0).
    # Bisect for 1/λ, which is the curve's width.
    low, high = 0.0, mean
    for _ in range(30):
        width = (low + high) / 2
        if width < mean - weighted_sum(1 / width, 1) / weighted_sum(1 / width, 0):
            low = width
        else:
            high = width
    lambda_ = _rounded(1 / width)
    # Scores come in steps. The smooth curve puts "S or more" half a step below S.
    origin = lowest + step / 2
    return Gumbel(lambda_, math.log(shuffles / weighted_sum(lambda_, 0)) + lambda_ * origin)


def _step(scores: Iterable[float], units: Units) -> float:
    """The largest number of which every score is a multiple, or 0 if they are not exact."""
    if units.tolerance:
        return 0
    return math.gcd(*(round(score * units.scale) for score in scores)) / units.scale


def _exp(exponent: float) -> float:
    """exp, rounded, and infinite where it would overflow."""
    return math.inf if exponent > 700 else _rounded(math.exp(exponent))


def _rounded(value: float) -> float:
    """Four figures: more than the fit can support, and too few to differ between machines."""
    return float(f"{value:.4g}")
