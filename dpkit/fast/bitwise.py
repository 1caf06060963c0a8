"""Edit distance and LCS with a whole column of the table in the bits of one integer.

Neighbours in these two tables differ by at most 1, so a bit or two can say how each cell compares
with the one above it. Bit i belongs to letter v[i]. Lesson 11 derives the first of the two.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Sequence
from itertools import islice


def places(v: Sequence[Hashable]) -> dict[Hashable, int]:
    """For each letter, a bit at every place where it stands.

    >>> {a: bin(bits) for a, bits in places("ACA").items()}
    {'A': '0b101', 'C': '0b10'}
    """
    found: dict[Hashable, int] = {}
    for i, a in enumerate(v):
        found[a] = found.get(a, 0) | 1 << i
    return found


def edit_distance(v: Sequence[Hashable], w: Sequence[Hashable]) -> int:
    """Myers's method. `rises` and `falls` go down a column, and `gains` and `loses` across."""
    v, w = (v, w) if len(v) <= len(w) else (w, v)
    matches, every = places(v), (1 << len(v)) - 1
    rises, falls = every, 0
    for b in w:
        match = matches.get(b, 0)
        free = ((match & rises) + rises ^ rises) | match | falls  # equal to its diagonal neighbour
        gains = (falls | (free | rises) ^ every) << 1 | 1
        loses = (free & rises) << 1
        rises, falls = (loses | (free | gains) ^ every) & every, free & gains & every
    return len(w) + rises.bit_count() - falls.bit_count()


def common_places(v: Sequence[Hashable], w: Sequence[Hashable]) -> list[int]:
    """Where in v the letters of an LCS stand: the one that the full table's traceback prefers."""
    matches, every = places(v), (1 << len(v)) - 1

    def columns(flat: int, letters: Sequence[Hashable]) -> Iterator[int]:
        """From that column on. A bit is set where a cell equals the one above it."""
        yield flat
        for b in letters:
            paired = flat & matches.get(b, 0)
            yield (flat := (flat + paired | flat ^ paired) & every)

    # Only every √m-th column is kept. The way back works out those between them again.
    stride = math.isqrt(len(w)) + 1
    kept = list(islice(columns(every, w), 0, None, stride))
    found, i = [], len(v)
    while kept:
        start = (len(kept) - 1) * stride
        *before, column = columns(kept.pop(), w[start : start + stride])
        for left in reversed(before):
            i = (~column & (1 << i) - 1).bit_length()  # go up for as long as that costs nothing
            if i and left >> i - 1 & 1:  # going left would cost a letter too
                i -= 1
                found.append(i)
            column = left
    return found[::-1]
