"""Score two rows as they stand."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable


def score_rows(
    rows: tuple[str, str], pair_score: Callable[[str, str], float], rho: float, sigma: float
) -> float:
    """What the pairs earn, less rho + sigma * x for each gap of x letters.

    >>> score_rows(("AT--C", "AGGGC"), lambda a, b: 2 if a == b else -1, rho=5, sigma=1)
    -4
    """
    earned = sum(pair_score(a, b) for a, b in aligned_pairs(rows))
    paid = sum(rho + sigma * length for length in gap_lengths(rows))
    return earned - paid


def aligned_pairs(rows: Iterable[str]) -> list[tuple[str, str]]:
    """The columns that have a letter in both rows."""
    return [(a, b) for a, b in zip(*rows) if a != "-" and b != "-"]


def gap_lengths(rows: Iterable[str]) -> list[int]:
    """The length of each run of dashes, in either row."""
    return [len(gap) for row in rows for gap in re.findall("-+", row)]
