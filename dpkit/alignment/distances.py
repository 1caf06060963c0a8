"""Distances between sequences of any hashable items, which are compared exactly."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from typing import overload

from dpkit.alignment.common_subsequence import Item, lcs_tables, print_lcs
from dpkit.alignment.inputs import as_text
from dpkit.alignment.recurrence import is_small
from dpkit.alignment.scoring import Scoring
from dpkit.fast import choice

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

    It is minus the score of a global alignment under EDIT, which fast/bitwise.py finds sooner.

    >>> edit_distance("ATATATAT", "TATATATA")
    2
    """
    return choice.edit_distance(_items(v, "v"), _items(w, "w"))


@overload
def lcs(v: str, w: str) -> str: ...  # type: ignore[overload-overlap]
@overload
def lcs(v: Sequence[Item], w: Sequence[Item]) -> list[Item]: ...
def lcs(v: Sequence[object], w: Sequence[object]) -> Sequence[object]:
    """A longest common subsequence: a string if v is one, otherwise a list.

    >>> lcs("ATCTGAT", "TGCATA")
    'TCTA'
    """
    v, w = _items(v, "v"), _items(w, "w")
    if is_small(v, w):
        _, b = lcs_tables(v, w)
        common = print_lcs(b, v, len(v), len(w))
    else:
        common = [v[i] for i in choice.common_places(v, w)]
    return "".join(map(str, common)) if isinstance(v, str) else common


def _items(sequence: object, name: str) -> Sequence[Hashable]:
    """The text of a sequence, or else the items of a list."""
    if isinstance(sequence, str) or not isinstance(sequence, Sequence):
        return as_text(sequence, name)
    items = tuple(sequence)
    try:
        hash(items)
    except TypeError as error:
        raise TypeError(f"The items of {name} must be hashable ({error}).") from None
    return items
