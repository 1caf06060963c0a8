"""A problem in the kernels' terms: letters as numbers, and scores in lanes that can hold them."""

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
        codes, delta = {}, [[weights.match, -weights.mu, -weights.sigma]]
        pairs, indels = delta[0][:2], delta[0][2:]
    else:
        letters = sorted({a for pair in weights.matrix for a in pair} - {"-"})
        codes = {ord(a): code for code, a in enumerate(letters)}
        scores = [[weights.matrix.get((a, b), 0) for b in letters] for a in letters]
        deletions = [-weights.deletion(a) for a in letters]
        insertions = [-weights.insertion(b) for b in letters]
        pairs, indels = [score for row in scores for score in row], deletions + insertions
        delta = _with_dash(scores, deletions, insertions)
    allowed = [0, *(score for score in pairs if score != -math.inf)]
    ascii_codes = bytes(codes.get(a, a) for a in range(256))
    return Scheme(codes, ascii_codes, delta, max(allowed), -min(allowed), -min(indels))


def _with_dash(
    scores: list[list[float]], deletions: list[float], insertions: list[float]
) -> list[list[float]]:
    """The book's δ, dash last. Impossible letters pad it to the size that vectors can look up."""
    pad = [-math.inf] * max(1, lanes.TABLE_WIDTH - len(scores) - 1)
    rows = [[*row, *pad, deletion] for row, deletion in zip(scores, deletions)]
    last = [*insertions, *pad, 0]
    return [*rows, *[last] * (len(pad) + 1)]


def number_type(weights: Weights, n: int, m: int) -> str | None:
    """The narrowest type that is safe for sequences of these lengths, or None if there is none.

    Minus infinity stands three quarters of the way down the type's range. It must not wrap round
    when the worst losses are added to it, nor rival a real score when the best gains are.
    """
    if weights.units.tolerance:
        return "float64"
    _, _, _, gain, loss, indel = _scheme(weights)
    spare = 2 * lanes.REGISTER_BYTES  # more than the columns that pad a row to whole vectors
    losses = (n + m + spare) * indel + loss + 5 * abs(weights.rho)
    gains = (min(n, m) + 1) * gain + abs(weights.rho)
    for kind, quarter in (("int16", 2**13), ("int32", 2**29), ("int64", 2**61)):
        if losses < quarter and gains + losses < 3 * quarter:
            return kind
    return None


@lru_cache(maxsize=64)
def may_try_bytes(weights: Weights) -> bool:
    """Local scores of unrelated sequences fit in a byte, if no one step takes much of its range.

    Losses need no room, since anything below zero is as bad as minus infinity.
    """
    small = max(_scheme(weights).gain, weights.rho) < BYTE_LIMIT // 4
    return small and weights.rho >= 0 and not weights.units.tolerance


def _as_array(delta: list[list[float]], kind: str) -> tuple[Array, float]:
    """The scores in that type, and what stands for minus infinity in it."""
    lowest = -math.inf if kind == "float64" else np.iinfo(kind).min
    never = lowest if kind in ("int8", "float64") else lowest // 4 * 3
    return np.array([[max(score, never) for score in row] for row in delta], kind), never


@lru_cache(maxsize=64)
def _delta(weights: Weights, kind: str) -> tuple[Array, float]:
    return _as_array(_scheme(weights).delta, kind)


def _lanes(delta: Array) -> Lanes:
    """Floats take a single lane, so that they are added, and rounded, as in the plain table."""
    return (0,) * (1 if delta.dtype.kind == "f" else lanes.REGISTER_BYTES // delta.itemsize)


def _code_points(text: str) -> Array:
    """Like every array of letters, it is read-only, or Numba would compile twice."""
    return np.frombuffer(text.encode("utf-32", "surrogatepass"), INT32, -1, 4)


def grid(problem: EditGraph, kind: str, tick: Tick) -> Grid:
    v, w, weights, mode, banned = problem
    codes = _scheme(weights).codes
    letters = _code_points((v + w).translate(codes) if codes else v + w)
    delta, never = _delta(weights, kind)
    bans = np.array(sorted(banned), np.intp) - 1 if banned else NO_BANS
    scores = delta, -weights.rho, never, float(weights.units.tolerance)
    return Grid(letters[: len(v)], letters[len(v) :], *scores, _lanes(delta), *mode, bans, tick)


def local_score(problem: EditGraph, kind: str, tick: Tick) -> float:
    """For a local problem in ASCII that fits in a tile, with whole scores and no bans."""
    v, w, weights, _, _ = problem
    delta, never = _delta(weights, kind)
    codes, each = _scheme(weights).ascii_codes, _lanes(delta)
    letters = v.encode().translate(codes), w.encode().translate(codes)
    space = workspace(len(w), delta, each)
    best: float = local.score(*letters, delta, -weights.rho, never, each, space)
    return best


def numbered(v: Sequence[Hashable], w: Sequence[Hashable]) -> tuple[Array, Array, int]:
    """The items as small numbers, and a bound on those, for the kernels that work by bits."""
    if isinstance(v, str) and isinstance(w, str) and (text := v + w).isascii():
        letters, alphabet = _code_points(text), 128
    else:
        seen: dict[Hashable, int] = {}
        numbers = [seen.setdefault(item, len(seen)) for item in (*v, *w)]
        letters, alphabet = np.frombuffer(np.array(numbers, INT32).tobytes(), INT32), len(seen)
    return letters[: len(v)], letters[len(v) :], alphabet


def batch_types(v: str, weights: Weights, kind: str) -> list[str]:
    """The types in which to try one target in each lane: none, if that kernel cannot serve."""
    letters = len(_scheme(weights).codes) or len(set(v)) + 1
    if weights.units.tolerance or weights.rho < 0 or letters > batch.WALL:
        return []
    return ["int8", kind] if may_try_bytes(weights) else [kind]


def local_scores(v: str, targets: list[str], weights: Weights, kind: str) -> list[int | None]:
    """The local score of v against each target, or None where a byte proved too small."""
    codes = _scheme(weights).codes
    if codes:
        delta, _ = _delta(weights, kind)
    else:  # number the letters of v from 1, and let 0 stand for any other
        codes = defaultdict(int, {ord(a): code for code, a in enumerate(set(v), 1)})
        span = range(len(codes) + 1)
        scores = [[weights.pair(a, b) for b in span] for a in span]
        indels = [-weights.sigma for _ in span]
        delta, _ = _as_array(_with_dash(scores, indels, indels), kind)
    query, joined = (
        np.frombuffer(x.translate(codes).encode(), np.uint8) for x in (v, "".join(targets))
    )
    lengths = np.array(list(map(len, targets)), np.intp)
    found = batch.local_scores(query, joined, lengths, delta, -weights.rho, _lanes(delta)).tolist()
    return [None if kind == "int8" and score == BYTE_LIMIT else score for score in found]


def cores() -> int:
    """All that this process may use, unless the variable NUMBA_NUM_THREADS says fewer."""
    return int(numba.config.NUMBA_NUM_THREADS)  # type: ignore[attr-defined]
