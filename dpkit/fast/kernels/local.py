"""The local score of one pair, in a single call.

The columns are dealt to the lanes as in tile.py. With no borders to keep and no way back to mark,
a row takes less work.
"""

from __future__ import annotations

from typing import Any

from dpkit.fast.kernels.jit import compiled
from dpkit.fast.kernels.lanes import (
    add,
    as_written,
    largest,
    load,
    running_max,
    shift,
    spread,
    store,
    view,
    vmax,
)
from dpkit.fast.kernels.tile import (
    BYTE_LIMIT,
    DASH,
    IMPOSSIBLE,
    PROFILES,
    SLOTS,
    Array,
    Lanes,
    edge,
    first_line,
    write_profile,
)


@compiled
def score(
    v: bytes,
    w: bytes,
    delta: Array,
    opening: float,
    never: float,
    lanes: Lanes,
    space: tuple[Array, Array],
) -> Any:
    """Letters are below SLOTS, and `opening` must not be positive.

    A gap down may then ignore any gap right that comes before it: the other order scores as well.
    """
    as_written()
    (room, notes), count, m = space, len(lanes), len(w)
    depth = (m + count - 1) // count
    width, start = depth * count, first_line(room)
    insertion, codes = view(room, start), view(room, start + width)
    row, has_profile, letters = view(room, start + 2 * width), view(notes, 0), view(notes, SLOTS)
    for lane in range(count):
        for k in range(depth):
            j, at = lane * depth + k, k * count + lane
            b = w[j if j < m else m - 1]
            letters[at], codes[at] = (b, b) if j < m else (DASH, IMPOSSIBLE)
            insertion[at] = edge(delta, DASH, b)
    for a in range(SLOTS):
        has_profile[a] = False

    # No score below zero matters, so zero can stand for a vertex or a gap that is out of reach.
    opens, zero = spread(opening, row, lanes), spread(0, row, lanes)
    crossing = right = ends = peaks = zero
    for k in range(depth):
        crossing = add(crossing, load(insertion, k, lanes))
        store(row, 2 * k, zero)
        store(row, 2 * k + 1, zero)
    for i in range(len(v)):
        a = v[i]
        profile = view(room, start + (PROFILES + a) * width)
        if not has_profile[a]:
            has_profile[a] = True
            write_profile(profile, a, delta, letters, codes, depth, lanes, never)
        deletion = spread(edge(delta, a, DASH), row, lanes)
        diagonal, gap = shift(ends, 0), zero
        for k in range(depth):
            pair = vmax(add(diagonal, load(profile, k, lanes)), zero)
            down = add(load(row, 2 * k + 1, lanes), deletion)
            # `right` is the gap that ran into this stretch of the row above, and `gap` the best
            # that has opened inside this one.
            right, gap = add(right, load(insertion, k, lanes)), add(gap, load(insertion, k, lanes))
            diagonal, best = vmax(load(row, 2 * k, lanes), right), vmax(pair, down)
            ends, opened, peaks = vmax(best, gap), add(best, opens), vmax(peaks, pair)
            store(row, 2 * k, ends)
            store(row, 2 * k + 1, vmax(down, opened))
            gap = vmax(gap, opened)
        right = running_max(shift(gap, 0), shift(crossing, 0))
        ends = vmax(ends, add(right, crossing))
        if room.itemsize == 1 and (len(v) - i) % 16 == 1 and largest(peaks) == BYTE_LIMIT:
            raise OverflowError
    return largest(peaks)
