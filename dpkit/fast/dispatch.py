"""Which kernel does a job, and in what type of number. Importing this module imports Numba."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from typing import TypeVar

from dpkit.edit_graph import EditGraph, Route
from dpkit.fast import compiled
from dpkit.fast.kernels import bits
from dpkit.fast.kernels.grid import TILE_BYTES, TILE_ROWS
from dpkit.progress import Tick

Result = TypeVar("Result")

# A pair with fewer cells than these gains too little from bytes to be worth compiling for them.
LOCAL_BYTE_CELLS = 2**16
GRID_BYTE_CELLS = 2**20


def score(graph: EditGraph, tick: Tick) -> float | None:
    """The optimum, or None if its totals may not fit in any type."""
    if _suits_the_local_kernel(graph):
        return _in_narrowest_type(
            graph, LOCAL_BYTE_CELLS, lambda dtype: compiled.local_score(graph, dtype)
        )
    return _in_narrowest_type(
        graph, GRID_BYTE_CELLS, lambda dtype: compiled.grid(graph, dtype, tick).score()
    )


def route(graph: EditGraph, tick: Tick) -> Route | None:
    """The first optimal path, or None if its totals may not fit in any type."""
    return _in_narrowest_type(
        graph, GRID_BYTE_CELLS, lambda dtype: Route(*compiled.grid(graph, dtype, tick).route())
    )


def edit_distance(v: Sequence[Hashable], w: Sequence[Hashable], tick: Tick) -> int:
    return bits.edit_distance(*compiled.numbered(v, w), tick)


def common_places(v: Sequence[Hashable], w: Sequence[Hashable], tick: Tick) -> list[int]:
    """Where in v the letters of an LCS stand."""
    return bits.common_places(*compiled.numbered(v, w), tick)


def _suits_the_local_kernel(graph: EditGraph) -> bool:
    v, w, weights, mode, banned = graph
    is_simple = mode.local and not banned and not weights.units.tolerance and weights.rho >= 0
    fits_one_tile = len(v) <= TILE_ROWS and 0 < 2 * len(w) <= TILE_BYTES
    return is_simple and fits_one_tile and v.isascii() and w.isascii()


def _in_narrowest_type(
    graph: EditGraph, byte_cells: int, kernel: Callable[[str], Result]
) -> Result | None:
    """The kernel's result. Past `byte_cells`, a local alignment is first tried in bytes."""
    v, w, weights, mode, _ = graph
    safe = compiled.safe_dtype(weights, len(v), len(w))
    if safe is None:
        return None
    if mode.local and len(v) * len(w) > byte_cells and compiled.may_try_bytes(weights):
        with suppress(OverflowError):
            return kernel("int8")
    return kernel(safe)
