"""An edit graph in the kernels' terms: letters as numbers, and scores in lanes that hold them."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numba
import numpy as np

from dpkit.edit_graph import EditGraph
from dpkit.fast.kernels import batch, lanes, local
from dpkit.fast.kernels.grid import NO_BANS, Grid
from dpkit.fast.kernels.tile import BYTE_LIMIT, Array, Lanes, workspace
from dpkit.progress import Tick
from dpkit.weights import Weights

INT32 = np.dtype(np.int32)


class Scheme(NamedTuple):
    """Weights as the kernels read them, with the extremes that bound any total."""

    codes: dict[int, int]  # for str.translate; empty if letters need only be told apart
    ascii_codes: bytes  # the same for bytes.translate, which is quicker
    delta: list[list[float]]
    gain: float  # the most that a pair earns
    loss: float  # the most that a pair, if it is allowed at all, pays
    indel: float  # the most that one letter of a gap pays


@lru_cache(maxsize=64)
def _scheme(weights: Weights) -> Scheme:
    if weights.matrix is None:
        codes = {}
        pairs = [weights.match, -weights.mu]
        indels = [-weights.sigma]
        delta = [pairs + indels]
    else:
        letters = sorted({a for pair in weights.matrix for a in pair} - {"-"})
        codes = {ord(a): code for code, a in enumerate(letters)}
        scores = [[weights.matrix.get((a, b), 0) for b in letters] for a in letters]
        deletions = [-weights.deletion(a) for a in letters]
        insertions = [-weights.insertion(b) for b in letters]
        pairs = [score for row in scores for score in row]
        indels = deletions + insertions
        delta = _with_dash(scores, deletions, insertions)
    allowed = [0] + [score for score in pairs if score != -math.inf]
    ascii_codes = bytes(codes.get(a, a) for a in range(256))
    return Scheme(codes, ascii_codes, delta, max(allowed), -min(allowed), -min(indels))


def _with_dash(
    scores: list[list[float]], deletions: list[float], insertions: list[float]
) -> list[list[float]]:
    """The book's δ, dash last. Impossible letters pad it to the size that vectors can look up."""
    pad = [-math.inf] * max(1, lanes.TABLE_WIDTH - len(scores) - 1)
    rows = [[*row, *pad, deletion] for row, deletion in zip(scores, deletions)]
    dash_row = [*insertions, *pad, 0]
    return rows + [dash_row] * (len(pad) + 1)


def safe_dtype(weights: Weights, n: int, m: int) -> str | None:
    """The narrowest type that is safe for sequences of these lengths, or None if there is none.

    Minus infinity stands three quarters of the way down the type's range. It must not wrap round
    when the worst losses are added to it, nor rival a real score when the best gains are.
    """
    if weights.units.tolerance:
        return "float64"
    scheme = _scheme(weights)
    spare = 2 * lanes.REGISTER_BYTES  # more than the columns that pad a row to whole vectors
    losses = (n + m + spare) * scheme.indel + scheme.loss + 5 * abs(weights.rho)
    gains = (min(n, m) + 1) * scheme.gain + abs(weights.rho)
    for dtype, quarter in (("int16", 2**13), ("int32", 2**29), ("int64", 2**61)):
        if losses < quarter and gains + losses < 3 * quarter:
            return dtype
    return None


@lru_cache(maxsize=64)
def may_try_bytes(weights: Weights) -> bool:
    """Whether local scores of unrelated sequences will fit in a byte.

    They do if no one step takes much of its range. Losses need no room, since anything below
    zero is as bad as minus infinity.
    """
    small = max(_scheme(weights).gain, weights.rho) < BYTE_LIMIT // 4
    return small and weights.rho >= 0 and not weights.units.tolerance


def _as_array(delta: list[list[float]], dtype: str) -> tuple[Array, float]:
    """The scores in that type, and what stands for minus infinity in it."""
    lowest = -math.inf if dtype == "float64" else np.iinfo(dtype).min
    minus_inf = lowest if dtype in ("int8", "float64") else lowest // 4 * 3
    return np.array([[max(score, minus_inf) for score in row] for row in delta], dtype), minus_inf


@lru_cache(maxsize=64)
def _delta(weights: Weights, dtype: str) -> tuple[Array, float]:
    """As `_as_array`, and kept for the next call."""
    return _as_array(_scheme(weights).delta, dtype)


def _lanes(delta: Array) -> Lanes:
    """A tuple whose length is the number of lanes in a vector, which is how Numba is told it."""
    if delta.dtype.kind == "f":  # so that floats are added, and rounded, as in the plain table
        return (0,)
    return (0,) * (lanes.REGISTER_BYTES // delta.itemsize)


def _code_points(text: str) -> Array:
    """The letters as numbers. Every such array is read-only, or Numba would compile twice."""
    encoded = text.encode("utf-32", "surrogatepass")
    return np.frombuffer(encoded, INT32, -1, 4)  # all of it, after the mark of byte order


def grid(graph: EditGraph, dtype: str, tick: Tick) -> Grid:
    """The graph as the kernel for every mode takes it, ready to give its score or its route."""
    v, w, weights, mode, banned = graph
    codes = _scheme(weights).codes
    letters = _code_points((v + w).translate(codes) if codes else v + w)
    delta, minus_inf = _delta(weights, dtype)
    bans = np.array(sorted(banned), np.intp) - 1 if banned else NO_BANS
    scores = delta, -weights.rho, minus_inf, float(weights.units.tolerance)
    return Grid(letters[: len(v)], letters[len(v) :], *scores, _lanes(delta), *mode, bans, tick)


def local_score(graph: EditGraph, dtype: str) -> float:
    """The optimum of a local graph in ASCII that fits in a tile, with whole scores and no bans."""
    v, w, weights, _, _ = graph
    delta, minus_inf = _delta(weights, dtype)
    codes = _scheme(weights).ascii_codes
    vector = _lanes(delta)
    letters = v.encode().translate(codes), w.encode().translate(codes)
    space = workspace(len(w), delta, vector)
    best: float = local.score(*letters, delta, -weights.rho, minus_inf, vector, space)
    return best


def numbered(v: Sequence[Hashable], w: Sequence[Hashable]) -> tuple[Array, Array, int]:
    """The items as small numbers, and a bound on those, for the kernels that work by bits."""
    if isinstance(v, str) and isinstance(w, str) and v.isascii() and w.isascii():
        letters = _code_points(v + w)
        alphabet = 128
    else:
        seen: dict[Hashable, int] = {}
        numbers = [seen.setdefault(item, len(seen)) for item in (*v, *w)]
        letters = np.frombuffer(np.array(numbers, INT32).tobytes(), INT32)
        alphabet = len(seen)
    return letters[: len(v)], letters[len(v) :], alphabet


def batch_dtypes(v: str, weights: Weights, dtype: str) -> list[str]:
    """The types in which to try one target in each lane: none, if that kernel cannot serve."""
    codes = _scheme(weights).codes
    letters = len(codes) if codes else len(set(v)) + 1
    if weights.units.tolerance or weights.rho < 0 or letters > batch.WALL:
        return []
    return ["int8", dtype] if may_try_bytes(weights) else [dtype]


def local_scores(v: str, targets: list[str], weights: Weights, dtype: str) -> list[int | None]:
    """The local score of v against each target, or None where a byte proved too small."""
    codes = _scheme(weights).codes
    if codes:
        delta, _ = _delta(weights, dtype)
    else:  # number the letters of v from 1, and let 0 stand for any other
        codes = defaultdict(int, {ord(a): code for code, a in enumerate(set(v), 1)})
        span = range(len(codes) + 1)
        scores = [[weights.pair(a, b) for b in span] for a in span]
        indels = [-weights.sigma for _ in span]
        delta, _ = _as_array(_with_dash(scores, indels, indels), dtype)
    query = np.frombuffer(v.translate(codes).encode(), np.uint8)
    joined = np.frombuffer("".join(targets).translate(codes).encode(), np.uint8)
    lengths = np.array([len(target) for target in targets], np.intp)
    found = batch.local_scores(query, joined, lengths, delta, -weights.rho, _lanes(delta)).tolist()
    return [None if dtype == "int8" and score == BYTE_LIMIT else score for score in found]


def cores() -> int:
    """All that this process may use, unless the variable NUMBA_NUM_THREADS says fewer."""
    return int(numba.config.NUMBA_NUM_THREADS)  # type: ignore[attr-defined]
