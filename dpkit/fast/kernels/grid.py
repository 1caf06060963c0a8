"""A table of any size, filled tile by tile and traced back in linear space.

Hirschberg keeps the middle row of the table and recurses into the two quarters that the path
crosses. Here up to 16 rows and 16 columns are kept, and the recursion enters only the blocks that
the path crosses. Every block is refilled from its true borders, so ties fall as in the full table.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from dpkit.fast.kernels import tile
from dpkit.fast.kernels.tile import DIAGONAL, END, PAIR, PEAK, START, Array, Lanes

TILE_BYTES = 5000  # of one layer of a row, so that a tile works within the fastest cache
TILE_ROWS = 20_000  # so that Python sees an interrupt many times a second
KEPT_BYTES = 2**22  # a block whose marks fit in this is kept whole
CUTS = 16  # a larger one is cut into at most this many strips each way,
SHORTEST_SIDE = 768  # and no side of this length or less is cut

NO_BANS = np.empty((0, 2), np.intp)
NO_MARKS = np.empty(0, np.uint8)
MOVES = bytes.maketrans(bytes(range(3)), b"DIM")


class Block(NamedTuple):
    """The vertices below and to the right of (i, j), as far as its two borders reach."""

    i: int
    j: int
    top: Array
    left: Array


class Kept(NamedTuple):
    """The marks of a block that is m columns wide."""

    i: int
    j: int
    m: int
    marks: Array


class Grid(NamedTuple):
    """An alignment problem in numbers. `banned` lists, in order, the pairs that may not align."""

    v: Array
    w: Array
    delta: Array
    opening: float
    never: float
    tolerance: float
    lanes: Lanes
    v_start: bool
    v_end: bool
    w_start: bool
    w_end: bool
    local: bool
    banned: Array
    tick: Callable[[int], object]

    def score(self) -> float:
        whole, corner = self._whole()
        self._cross(whole)
        return self._optimum(whole, corner)

    def route(self) -> tuple[float, tuple[int, int], str]:
        """The score, the first vertex and the moves of the preferred optimal path."""
        whole, corner = self._whole()
        inside = self._open(whole)
        score = self._optimum(whole, corner)
        i, j, after = self._end(whole, corner, score)
        moves = bytearray()
        if after == END and whole.left[i - 1, PEAK] != score:
            inside = [self._whole()[0]]  # a float that only ties: mark again, knowing the optimum
        if i and j:
            i, j, _ = self._follow(inside, i, j, after, score, moves)
        # What remains runs along the table's edge, where it is either free or one gap.
        down, right = i * (not self.v_start), j * (not self.w_start)
        path = "D" * down + "I" * right + moves[::-1].translate(MOVES).decode()
        return score, (i - down, j - right), path

    def _whole(self) -> tuple[Block, float]:
        top = np.empty((len(self.w), 3), self.delta.dtype)
        left = np.empty((len(self.v), 3), self.delta.dtype)
        scores = self.delta, self.opening, self.never
        corner = tile.borders(self.v, self.w, *scores, self.v_start, self.w_start, top, left)
        return Block(0, 0, top, left), corner

    def _fill(self, i: int, j: int, top: Array, left: Array, marks: Array = NO_MARKS) -> None:
        n, m, banned = len(left), len(top), self.banned
        if len(banned):
            banned = banned - (i, j)
            banned = banned[((banned >= 0) & (banned < (n, m))).all(axis=1)]
        v, w = self.v[i : i + n], self.w[j : j + m]
        rules = self.delta, self.opening, self.never, self.tolerance, self.local, banned
        space = tile.workspace(m, self.delta, self.lanes)
        tile.fill(v, w, rules, top, left, marks, self.lanes, space)
        self.tick(n * m)

    def _cross(self, block: Block) -> None:
        """Move the block's borders to its bottom and its right."""
        i, j, top, left = block
        for a, b in _strips(len(left), TILE_ROWS):
            for c, d in _strips(len(top), TILE_BYTES // top.itemsize):
                self._fill(i + a, j + c, top[c:d], left[a:b])

    def _open(self, block: Block, peak: float = 0) -> Kept | list[Block]:
        """Cross the block, and return its marks or, if they are too many, its parts.

        A local alignment that ends in the last row gives its score as the `peak` to mark there.
        """
        n, m = len(block.left), len(block.top)
        size = tile.mark_bytes(n, m, len(self.lanes))
        if not (n and m) or (size > KEPT_BYTES and max(n, m) > SHORTEST_SIDE):
            return self._cut(block)
        marks = np.empty(size, np.uint8)
        block.left[-1, PEAK] = max(block.left[-1, PEAK], peak)
        self._fill(*block, marks)
        return Kept(block.i, block.j, m, marks)

    def _cut(self, block: Block) -> list[Block]:
        """Cross the block, and return its parts as they were."""
        i, j, top, left = block
        n, m = len(left), len(top)
        parts = []
        for a, b in _strips(n, max(SHORTEST_SIDE, n // CUTS + 1)):
            for c, d in _strips(m, max(SHORTEST_SIDE, m // CUTS + 1)):
                parts.append(Block(i + a, j + c, top[c:d].copy(), left[a:b].copy()))
                self._cross(Block(i + a, j + c, top[c:d], left[a:b]))
        return parts

    def _follow(
        self, inside: Kept | list[Block], i: int, j: int, after: int, score: float, moves: bytearray
    ) -> tuple[int, int, int]:
        """Walk back from (i, j) until the path starts or leaves an opened block, adding moves."""
        if isinstance(inside, Kept):
            n, m = i - inside.i, j - inside.j
            found = np.empty(n + m, np.uint8)
            rules = self.local, inside.m, len(self.lanes)
            n, m, after, steps = tile.walk(inside.marks, n, m, after, *rules, found)
            moves += found[:steps].tobytes()
            return inside.i + n, inside.j + m, after
        for part in reversed(inside):
            if after == START or i <= part.i or j <= part.j:
                continue
            if after == END and part.left[i - part.i - 1, PEAK] >= self._lowest_tie(score):
                continue  # the row reached the optimum before it got here
            part = part._replace(top=part.top[: j - part.j], left=part.left[: i - part.i])
            opened = self._open(part, peak=score if after == END else 0)
            i, j, after = self._follow(opened, i, j, after, score, moves)
        return i, j, after

    def _optimum(self, crossed: Block, corner: float) -> float:
        """The best score of any end. `corner` is that of vertex (n, 0), which no border holds."""
        _, _, top, left = crossed
        if self.local:
            return _largest(left[:, PEAK], 0)
        last_row = (
            _largest(top, corner) if self.w_end else max(top[-1].tolist()) if len(top) else corner
        )
        return _largest(left[:, DIAGONAL], last_row) if self.v_end else last_row

    def _end(self, crossed: Block, corner: float, score: float) -> tuple[int, int, int]:
        """The earliest optimal end. The column of a local one is left for the walk to find."""
        _, _, top, left = crossed
        n, m, enough = len(left), len(top), self._lowest_tie(score)
        if self.local:
            return (_first(left[:, PEAK] >= enough) + 1, m, END) if enough > 0 else (0, 0, START)
        if self.v_end and (i := _first(left[:, DIAGONAL] >= enough)) < n:
            return i, m, PAIR
        if self.w_end:
            return n, 0 if corner >= enough else _first(top.max(axis=1) >= enough) + 1, PAIR
        return n, m, PAIR

    def _lowest_tie(self, score: float) -> float:
        return score - max(self.tolerance, 1e-12 * abs(score)) if self.tolerance else score


def _largest(scores: Array, other: float) -> float:
    return max(scores.item(scores.argmax()), other) if scores.size else other


def _first(flags: Array) -> int:
    """The index of the first true flag, or their number if there is none."""
    return int(flags.argmax()) if flags.any() else len(flags)


def _strips(length: int, most: int) -> list[tuple[int, int]]:
    """The fewest equal ranges of at most `most` that cover the length."""
    if length <= most:
        return [(0, length)] if length else []
    count = -(-length // most)
    return list(pairwise(length * k // count for k in range(count + 1)))
