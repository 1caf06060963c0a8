"""Local scores of one sequence against many, with one target in each lane."""

from __future__ import annotations

import numpy as np

from dpkit.fast.kernels.jit import compiled
from dpkit.fast.kernels.lanes import (
    TABLE_WIDTH,
    add,
    as_written,
    load,
    look_up,
    spread,
    store,
    view,
    vmax,
)
from dpkit.fast.kernels.tile import CACHE_LINE, Array, Lanes, first_line

WALL, DASH = TABLE_WIDTH - 2, TABLE_WIDTH - 1
"""Two letters that no sequence has. No edge crosses a wall, so the target after it starts anew."""


def local_scores(
    v: Array, targets: Array, lengths: Array, delta: Array, opening: float, lanes: Lanes
) -> Array:
    """The score of each target. They lie end to end in `targets`, and should come longest first.

    `opening` must not be positive. A gap then gains nothing by reopening, so it may open from the
    best of the three layers, and fewer need be kept.
    """
    columns = (len(targets) + len(lengths)) // len(lanes) + lengths.max(initial=0) + 1
    room = np.empty((2 * TABLE_WIDTH + 2 * len(v) + columns) * len(lanes) + CACHE_LINE, delta.dtype)
    queues, scores = np.zeros(len(lanes), np.intp), np.empty(len(lengths), np.intp)
    letters = int(v.max(initial=0)) + 1
    _fill(v, letters, targets, lengths, delta, opening, lanes, room, queues, scores)
    return scores


@compiled
def _fill(
    v: Array,
    letters: int,
    targets: Array,
    lengths: Array,
    delta: Array,
    opening: float,
    lanes: Lanes,
    room: Array,
    queues: Array,
    scores: Array,
) -> None:
    as_written()
    count, start = len(lanes), first_line(room)
    profile, column = view(room, start), view(room, start + 2 * TABLE_WIDTH * count)
    stream = view(room, start + 2 * (TABLE_WIDTH + len(v)) * count)
    table, query, text = view(delta, 0), view(v, 0), view(targets, 0)
    zero, opens = spread(0, table, lanes), spread(opening, table, lanes)

    # Each target joins the lane with the shortest queue. For now `scores` notes where it starts.
    columns = done = 0
    for target in range(len(lengths)):
        shortest, queue = 0, queues[0]
        for lane in range(count):
            if queues[lane] < queue:
                shortest, queue = lane, queues[lane]
        queues[shortest] += lengths[target] + 1
        while columns < queues[shortest]:
            store(stream, columns, spread(WALL, table, lanes))
            columns += 1
        place = scores[target] = queue * count + shortest
        for j in range(lengths[target]):
            stream[place + j * count] = text[done + j]
        done += lengths[target]

    for i in range(2 * len(v)):
        store(column, i, zero)
    for a in range(letters):
        store(profile, 2 * a + 1, spread(delta[a, DASH], table, lanes))
    for j in range(columns):
        for a in range(letters):
            store(profile, 2 * a, look_up(table, a, load(stream, j, lanes)))
        insertion = look_up(table, DASH, load(stream, j, lanes))
        diagonal = gap = peak = zero
        for i in range(len(v)):
            pair = vmax(add(diagonal, load(profile, 2 * query[i], lanes)), zero)
            right = add(load(column, 2 * i + 1, lanes), insertion)
            down = add(gap, load(profile, 2 * query[i] + 1, lanes))
            best = vmax(vmax(pair, right), down)
            diagonal = load(column, 2 * i, lanes)
            store(column, 2 * i, best)
            store(column, 2 * i + 1, vmax(right, add(best, opens)))
            gap = vmax(down, add(best, opens))
            peak = vmax(peak, pair)
        store(stream, j, peak)  # in place of the letters, which have served their turn

    for target in range(len(lengths)):
        place, score = scores[target], 0
        for j in range(lengths[target]):
            score = vmax(score, stream[place + j * count])
        scores[target] = score
