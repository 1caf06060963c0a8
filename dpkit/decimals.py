"""Add decimal scores exactly, so that equally good paths compare equal.

In floats, 0.2 + 0.4 is not 0.3 + 0.3. Counted in tenths, 2 + 4 is 3 + 3.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

DECIMALS = 6
"""A score with more decimal places than this is kept as a float."""

TOLERANCE = 1e-9
"""Float scores that differ by less than this count as a tie."""


class Units(NamedTuple):
    """Scores are multiplied by `scale` to make them whole, or else compared with a `tolerance`."""

    scale: int = 1
    tolerance: float = 0

    def scaled(self, score: float) -> Any:
        """A user's score in these units."""
        if self.tolerance or abs(score) == math.inf:
            return float(score)
        if isinstance(score, int):
            return score * self.scale
        exact = as_fraction(score) * self.scale
        return int(exact) if exact.denominator == 1 else exact

    def unscaled(self, total: float) -> float:
        """A total as the user sees it: an int if every score is whole."""
        if self.scale == 1 and not self.tolerance:
            return total
        return total / self.scale

    def tied(self, a: float, b: float) -> bool:
        """Whether two totals are equally good."""
        if not self.tolerance:
            return a == b
        return math.isclose(a, b, rel_tol=1e-12, abs_tol=self.tolerance)


def units_for(scores: Iterable[float]) -> Units:
    """The units in which those scores can be added.

    >>> units_for([2, 0.5, 0.2]), units_for([math.pi])
    (Units(scale=10, tolerance=0), Units(scale=1, tolerance=1e-09))
    """
    not_whole = {x for x in scores if not isinstance(x, int) and math.isfinite(x)}
    inexact = [abs(x) for x in not_whole if not is_exact(x)]
    if inexact:
        # Where the scores themselves are minute, the tolerance must stay well below them.
        return Units(tolerance=TOLERANCE * min(1, max(inexact)))
    return Units(scale=math.lcm(*(as_fraction(x).denominator for x in not_whole)))


def units_for_floats(scores: Iterable[float]) -> Units:
    """The units for the floats among the scores. Fractions add exactly as they are."""
    return units_for(score for score in scores if isinstance(score, float))


def exact_sum(*scores: float) -> float:
    """The sum as the tables work it out, with no error in short decimals.

    >>> 2.3 - 0.3, exact_sum(2.3, -0.3)
    (1.9999999999999998, 2.0)
    """
    units = units_for_floats(scores)
    return units.unscaled(sum(map(units.scaled, scores)))


def is_exact(score: float) -> bool:
    """Whether it is a whole number, a fraction or a short decimal."""
    return not isinstance(score, float) or round(score, DECIMALS) == score


def as_fraction(score: float | Fraction) -> Fraction:
    """The number as it was written, and not the nearest that a float can hold.

    >>> as_fraction(0.1)
    Fraction(1, 10)
    """
    return Fraction(str(score)) if isinstance(score, float) else Fraction(score)
