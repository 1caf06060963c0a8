"""Distances between sequences of any hashable items, which are compared exactly."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from typing import TypeVar, overload

from dpkit.alignment.inputs import as_text
from dpkit.alignment.scoring import Scoring
from dpkit.fast import choice

Item = TypeVar("Item", bound=Hashable)

EDIT = Scoring(match=0, mu=1, sigma=1, case_sensitive=True)
COMMON = Scoring(match=1, mu=math.inf, sigma=0, case_sensitive=True)


def hamming_distance(v: Sequence[Hashable], w: Sequence[Hashable]) -> int:
    """The number of positions at which two sequences of one length differ.

    >>> hamming_distance("ATATATAT", "TATATATA")
    8
    """
    v, w = _items(v, "v"), _items(w, "w")
    if len(v) != len(w):
        raise ValueError(
            f"The Hamming distance needs equal lengths, not {len(v)} and {len(w)}. "
            "Use edit_distance."
        )
    return sum(a != b for a, b in zip(v, w))


def edit_distance(v: Sequence[Hashable], w: Sequence[Hashable]) -> int:
    """The fewest insertions, deletions and substitutions that turn v into w.

    >>> edit_distance("ATATATAT", "TATATATA")
    2
    """
    return choice.edit_distance(_items(v, "v"), _items(w, "w"))


@overload
def lcs(v: str, w: str) -> str: ...  # type: ignore[overload-overlap]
@overload
def lcs(v: Sequence[Item], w: Sequence[Item]) -> list[Item]: ...
def lcs(v: Sequence[Hashable], w: Sequence[Hashable]) -> Sequence[Hashable]:
    """A longest common subsequence: a string if v is one, otherwise a list.

    >>> lcs("ATCTGAT", "TGCATA")
    'TCTA'
    """
    v, w = _items(v, "v"), _items(w, "w")
    common = [v[i] for i in choice.common_places(v, w)]
    return "".join(map(str, common)) if isinstance(v, str) else common


def _items(sequence: object, name: str) -> Sequence[Hashable]:
    if isinstance(sequence, str) or not isinstance(sequence, Sequence):
        return as_text(sequence, name)
    try:
        hash(items := tuple(sequence))
    except TypeError as error:
        raise TypeError(f"The items of {name} must be hashable ({error}).") from None
    return items
