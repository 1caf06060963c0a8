"""Which kernel does a job, and whether it is loaded. Importing this module imports Numba.

Each job gives None if it has no kernel, or if its kernel is not loaded and it may not wait for it.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import Any

from dpkit.edit_graph import EditGraph
from dpkit.fast.compiled import grid, local_score, may_try_bytes, number_type, numbered
from dpkit.fast.kernels import bits
from dpkit.fast.kernels.grid import TILE_BYTES, TILE_ROWS
from dpkit.progress import Tick

Way = Callable[..., Any]

BYTE_CELLS = 2**16
"""A single pair smaller than this gains too little from bytes to be worth compiling for them."""

_loaded: set[tuple[Way, str]] = set()  # the ways that have run, each with its type of number


def score(problem: EditGraph, tick: Tick, may_wait: bool) -> Any:
    v, w, weights, mode, banned = problem
    simple = mode.local and not (banned or weights.units.tolerance or weights.rho < 0)
    one_tile = len(v) <= TILE_ROWS and 0 < 2 * len(w) <= TILE_BYTES
    if simple and one_tile and v.isascii() and w.isascii():
        return _solve((local_score, _grid_score), problem, tick, may_wait, BYTE_CELLS)
    return _solve((_grid_score,), problem, tick, may_wait, 16 * BYTE_CELLS)


def route(problem: EditGraph, tick: Tick, may_wait: bool) -> Any:
    return _solve((_grid_route,), problem, tick, may_wait, 16 * BYTE_CELLS)


def _grid_score(problem: EditGraph, kind: str, tick: Tick) -> float:
    return grid(problem, kind, tick).score()


def _grid_route(problem: EditGraph, kind: str, tick: Tick) -> tuple[float, tuple[int, int], str]:
    _loaded.add((_grid_score, kind))
    return grid(problem, kind, tick).route()


def _solve(ways: Sequence[Way], problem: EditGraph, tick: Tick, may_wait: bool, many: int) -> Any:
    """The answer by the first way that can be had. Past `many` cells, bytes are tried first."""
    v, w, weights, mode, _ = problem
    if (safe := number_type(weights, len(v), len(w))) is None:
        return None
    kinds = [safe]
    if mode.local and may_try_bytes(weights):
        kinds = ["int8", safe] if len(v) * len(w) > many else [safe, "int8"]
    for kind in kinds:
        for way in ways:
            if may_wait:
                _loaded.add((way, kind))
            if (way, kind) in _loaded:
                try:
                    return way(problem, kind, tick)
                except OverflowError:
                    break
    return None


def _by_bits(way: Way, pair: Sequence[Sequence[Hashable]], tick: Tick, may_wait: bool) -> Any:
    if may_wait:
        _loaded.add((way, "bits"))
    return way(*numbered(*pair), tick) if (way, "bits") in _loaded else None


edit_distance = partial(_by_bits, bits.edit_distance)
common_places = partial(_by_bits, bits.common_places)
