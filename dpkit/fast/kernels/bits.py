"""The two methods of fast/bitwise.py, on words of 64 bits.

The table is crossed in strips of rows. Only one strip's matches are held at a time, so memory does
not grow with the alphabet times the length. Letters are numbers below `alphabet`.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from dpkit.fast.kernels.jit import compiled, inlined
from dpkit.fast.kernels.lanes import add, as_written, shift, spread, stagger, store, view
from dpkit.fast.kernels.tile import Array

WORD = 64
ZERO, ONE, TOP = np.uint64(0), np.uint64(1), np.uint64(WORD - 1)
WORDS = 8  # in a column of a strip of the edit table, each in a lane of its own
LANES, STRIP = (0,) * WORDS, WORDS * WORD
FIRST_LIMIT = 256  # a narrower band would save little, since a strip adds its height to the width
CALL_CELLS = 2**31  # so that Python sees an interrupt many times a second
KEPT_CELLS = 2**25  # the way back keeps a bit for each of so many cells
GAINS = 1  # a step from a cell to the next on its right is 1 for a gain, 2 for a loss, or else 0


def edit_distance(v: Array, w: Array, alphabet: int, tick: Callable[[int], object]) -> int:
    """Guess a limit, fill only the cells that a path within it could use, and double on failure."""
    v, w = (v, w) if len(v) <= len(w) else (w, v)
    # A prefix that both share changes no distance, and makes the rows come out in whole strips.
    pad = STRIP - len(v) % STRIP
    n, m = pad + len(v), pad + len(w)
    letters = np.zeros(n + m + WORDS, np.int32)
    letters[pad:n], letters[n + pad : n + m] = v, w
    room, steps = np.zeros((alphabet + 1) * WORDS, np.uint64), np.empty(m + WORDS, np.uint8)
    rows = STRIP * (CALL_CELLS // (STRIP * m + 1) + 1)
    limit = m - n + FIRST_LIMIT
    while True:
        # No distance is more than m, and a band that is nearly as wide is not worth the risk.
        limit, distance = m if limit + 3 * STRIP > m else limit, m - n
        for top in range(0, n, rows):
            distance = _cross_band(letters, n, top, top + rows, distance, limit, steps, room)
            if distance > limit:
                break
            tick(rows * limit)
        else:
            return distance
        limit *= 2


@compiled
def _cross_band(
    letters: Array, n: int, top: int, end: int, distance: int, limit: int, steps: Array, room: Array
) -> int:
    """Move a row down from `top` to `end` or n, and return its new `distance`.

    A row is its `steps` from cell to cell, and the `distance` where it meets the sink's diagonal.
    That never falls on the way down, so the work stops as soon as it is past the limit.
    """
    as_written()
    m, v, w = len(steps) - WORDS, view(letters, 0), view(letters, n)
    step, spare, matches = view(steps, 0), view(room, 0), view(room, WORDS)
    for j in range(0 if top else m):
        step[j] = GAINS
    for i in range(top, end if end < n else n, STRIP):
        limit = limit if limit < distance + n - i else distance + n - i

        # A path through a cell needs an indel more for each column between it and that diagonal.
        # So the cells worth filling lie around it, and a diagonal that drops out stays out.
        start = stop = i + m - n
        left = right = distance
        while start and left + 1 - _change(step[start - 1]) <= limit:
            start, left = start - 1, left + 1 - _change(step[start - 1])
        while stop < m and right + 1 + _change(step[stop]) <= limit:
            stop, right = stop + 1, right + 1 + _change(step[stop])
        # Outside them, a path is taken to go straight down or straight across.
        distance = left - (i + m - n - start) + STRIP
        for _ in range(STRIP if stop + STRIP < m else m - stop):
            step[stop] = step[stop + 1] = GAINS
            stop += 1

        for row in range(STRIP):
            matches[v[i + row] * WORDS + row // WORD] |= ONE << np.uint64(row % WORD)
        _cross_strip(w, matches, step, start, stop, spare)
        for row in range(STRIP):
            matches[v[i + row] * WORDS + row // WORD] = ZERO
        for j in range(start, i + STRIP + m - n):
            distance += _change(step[j])
        if distance > limit:
            break
    return distance


@inlined
def _change(step: Any) -> Any:
    return (np.intp(step) & GAINS) - (np.intp(step) >> 1)


@inlined
def _cross_strip(w: Any, matches: Any, step: Any, start: int, stop: int, spare: Any) -> None:
    """Each word waits for the step out of the word above, so each lane is one column behind."""
    one, top = spread(ONE, spare, LANES), spread(TOP, spare, LANES)
    rises = every = spread(~ZERO, spare, LANES)
    falls = out = begun = spread(ZERO, spare, LANES)
    for j in range(start, stop + WORDS - 1):
        into, begun = shift(out, step[j]), shift(begun, ~ZERO)
        match = stagger(matches, w, j, LANES) & begun | into >> one
        free = add(match & rises, rises) ^ rises | match | falls
        gains, loses = falls | (free | rises) ^ every, free & rises
        out = gains >> top | loses >> top << one
        gains, loses = gains << one | into & one, loses << one | into >> one
        rises, falls = loses | (free | gains) ^ every, free & gains
        if j >= start + WORDS - 1:
            store(spare, 0, out)
            step[j - WORDS + 1] = spare[WORDS - 1]


def common_places(v: Array, w: Array, alphabet: int, tick: Callable[[int], object]) -> list[int]:
    """Where in v the letters of the preferred LCS stand. A large table is halved by its rows."""
    matches, taken = np.zeros(alphabet, np.uint64), np.zeros(len(v), np.bool_)
    kept = np.empty(min(len(v) * len(w), KEPT_CELLS) // WORD + len(w), np.uint64)

    def walk_back(top: int, bottom: int, carries: Array) -> int:
        """From the far corner of these rows, whose top border is `carries`, to a column of it."""
        m, strips = len(carries), -((top - bottom) // WORD)
        if strips * m <= len(kept):
            return _cross(v[top:bottom], w, carries, matches, kept, taken[top:bottom])
        middle, lower = top + strips // 2 * WORD, carries.copy()
        rows = WORD * (CALL_CELLS // (WORD * m) + 1)
        for i in range(top, middle, rows):
            _cross(part := v[i : min(i + rows, middle)], w, lower, matches, kept, taken[:0])
            tick(len(part) * m)
        return walk_back(top, middle, carries[: walk_back(middle, bottom, lower)])

    walk_back(0, len(v), np.zeros(len(w), np.uint8))
    found: list[int] = taken.nonzero()[0].tolist()
    return found


@compiled
def _cross(v: Array, w: Array, carries: Array, matches: Array, kept: Array, taken: Array) -> int:
    """Move the carries down past the rows of v.

    Unless `taken` is empty, walk back up, note there the letters kept, and return the last column.
    """
    as_written()
    n, m = len(v), len(carries)
    letters, carry, match = view(w, 0), view(carries, 0), view(matches, 0)
    for top in range(0, n, WORD):
        bottom = top + WORD if top + WORD < n else n
        for i in range(top, bottom):
            match[v[i]] |= ONE << np.uint64(i - top)
        flat, strip = ~ZERO, view(kept, top // WORD * m if len(taken) else 0)
        for j in range(m):
            paired = flat & match[letters[j]]
            total = flat + np.uint64(carry[j]) + paired
            carry[j] = (paired | flat & ~total) >> TOP
            flat = strip[j] = total | flat ^ paired
        for i in range(top, bottom):
            match[v[i]] = ZERO

    i, j = len(taken), m
    while i and j:
        at, bit = (i - 1) // WORD * m + j - 1, ONE << np.uint64((i - 1) % WORD)
        if kept[at] & bit:
            i -= 1
        elif j > 1 and not kept[at - 1] & bit:
            j -= 1
        else:
            taken[i - 1], i, j = True, i - 1, j - 1
    return j
