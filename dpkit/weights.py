"""A scoring scheme as the weights of the edit graph's edges."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from dpkit.decimals import Units, units_for


@dataclass(frozen=True, eq=False)
class Weights:
    """Scores and penalties, scaled to `units` in which equal paths compare equal."""

    match: float
    mu: float
    sigma: float
    rho: float
    matrix: Mapping[tuple[Any, Any], float] | None
    gaps: Sequence[float] | None  # for a gap function: gaps[x] is the whole cost of x letters
    units: Units

    @property
    def has_linear_gaps(self) -> bool:
        return self.rho == 0 and self.gaps is None

    def pair(self, a: Hashable, b: Hashable) -> float:
        """The score of letter a of v against letter b of w."""
        if self.matrix is None:
            return self.match if a == b else -self.mu
        return self.matrix[a, b]

    def deletion(self, a: Hashable) -> float:
        """The cost of letter a of v against a gap, rho aside."""
        return self.sigma if self.matrix is None else -self.matrix.get((a, "-"), -self.sigma)

    def insertion(self, b: Hashable) -> float:
        """The cost of letter b of w against a gap, rho aside."""
        return self.sigma if self.matrix is None else -self.matrix.get(("-", b), -self.sigma)


def scaled_weights(
    match: float,
    mu: float,
    sigma: float,
    rho: float,
    matrix: Mapping[tuple[str, str], float] | None,
    gaps: Sequence[float] | None,
) -> Weights:
    """The weights for a user's scores."""
    scores = {match, mu, sigma, rho, *(matrix or {}).values(), *(gaps or ())}
    units = units_for(scores)
    scaled = {score: units.scaled(score) for score in scores}
    return Weights(
        scaled[match],
        scaled[mu],
        scaled[sigma],
        scaled[rho],
        None if matrix is None else {pair: scaled[score] for pair, score in matrix.items()},
        None if gaps is None else [scaled[cost] for cost in gaps],
        units,
    )
