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
        found[a] = found.get(a, 0) | (1 << i)
    return found


def edit_distance(v: Sequence[Hashable], w: Sequence[Hashable]) -> int:
    """The edit distance by Myers's method.

    `rises` and `falls` mark the cells that are 1 more, or 1 less, than the cell above. `gains`
    and `loses` compare a cell with the one to its left. `free` marks those that equal their
    diagonal neighbour.
    """
    if len(v) > len(w):
        v, w = w, v
    matches = places(v)
    every = (1 << len(v)) - 1  # x ^ every turns each bit of x over
    rises, falls = every, 0  # column 0 is 0, 1, 2, …
    for b in w:
        match = matches.get(b, 0)
        # The addition's carry runs from a match down through the cells that rise below it.
        carried = ((match & rises) + rises) ^ rises
        free = carried | match | falls
        gains = falls | ((free | rises) ^ every)
        loses = free & rises
        # Move both down a cell, to where they are needed next. Row 0 always gains.
        gains = (gains << 1) | 1
        loses = loses << 1
        rises = (loses | ((free | gains) ^ every)) & every
        falls = free & gains & every
    return len(w) + rises.bit_count() - falls.bit_count()


def common_places(v: Sequence[Hashable], w: Sequence[Hashable]) -> list[int]:
    """Where in v the letters of an LCS stand: the one that PrintLCS gives.

    In a column, a bit is set where a cell equals the one above it.
    """
    matches = places(v)
    every = (1 << len(v)) - 1

    def columns_from(column: int, letters: Sequence[Hashable]) -> Iterator[int]:
        yield column
        for b in letters:
            paired = column & matches.get(b, 0)
            column = ((column + paired) | (column ^ paired)) & every
            yield column

    # Only every √m-th column is kept. The way back works out those between them again.
    stride = math.isqrt(len(w)) + 1
    kept = list(islice(columns_from(every, w), 0, None, stride))
    found = []
    i = len(v)
    for block in reversed(range(len(kept))):
        columns = list(columns_from(kept[block], w[block * stride : (block + 1) * stride]))
        for j in range(len(columns) - 1, 0, -1):
            rises_above = ~columns[j] & ((1 << i) - 1)
            i = rises_above.bit_length()  # go up for as long as that costs nothing
            if i > 0 and (columns[j - 1] >> (i - 1)) & 1:  # going left would cost a letter too
                i -= 1
                found.append(i)
    return found[::-1]
