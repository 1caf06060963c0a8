"""Local scores of one sequence against a great many, in batches, on every core."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain

from dpkit import progress
from dpkit.edit_graph import EditGraph
from dpkit.fast import choice

BATCH_CELLS = 2**28  # a fraction of a second, which is how long an interrupt may have to wait
BATCH_LETTERS = 2**18
BUSY_LANES = 12  # with fewer than this at work, it is quicker to take the targets one by one


def against_all(largest: EditGraph, targets: list[str], title: str) -> list[float]:
    """The score of each target, in order. `largest` is the problem for the longest of them."""
    lengths = list(map(len, targets))
    letters = sum(lengths)
    cores = _cores(largest, letters)
    count = min(len(targets), cores * (letters // (cores * _batch_letters(largest)) + 1))
    # Dealt out like cards, longest first, the batches come out alike.
    order = sorted(range(len(targets)), key=lengths.__getitem__, reverse=True)
    hands = [order[first::count] for first in range(count)]
    found = _scores(largest, ([targets[k] for k in hand] for hand in hands), letters, title)
    scores = dict(zip(chain(*hands), found))
    return [scores[k] for k in range(len(targets))]


def against_shuffles(problem: EditGraph, count: int, seed: int) -> list[float]:
    """The scores of that many shuffles of w."""
    w = problem.w
    size = max(1, _batch_letters(problem) // (len(w) + 1))
    sizes = (min(size, count - done) for done in range(0, count, size))
    shuffle = shuffler(seed)
    return _scores(problem, (shuffle(w, size) for size in sizes), count * len(w), "Shuffling")


def shuffler(seed: int) -> Callable[[str, int], list[str]]:
    """A function that returns fair shuffles of a text, and the same ones on any machine.

    It sorts the letters by random keys. NumPy promises that a seed gives PCG64 the same bits in
    every version, which it does not promise of its own shuffles.
    """
    import numpy as np

    bits = np.random.PCG64(seed)

    def shuffle(text: str, count: int) -> list[str]:
        m = len(text)
        keys = bits.random_raw((count, m))
        keys <<= 21  # any character fits in the 21 bits below its key
        keys |= np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")
        keys.sort()
        keys &= 2**21 - 1
        joined = str(keys.astype("<u4").data, "utf-32-le", "surrogatepass")
        return [joined[k * m : (k + 1) * m] for k in range(count)]

    return shuffle


def _batch_letters(largest: EditGraph) -> int:
    return min(BATCH_LETTERS, BATCH_CELLS // (len(largest.v) + 1) + 1)


def _number_type(largest: EditGraph, letters: int) -> str | None:
    n = len(largest.v)
    return choice.number_type(largest.weights, n, len(largest.w), (n + 1) * letters)


def _cores(largest: EditGraph, letters: int) -> int:
    return choice.compiled().cores() if _number_type(largest, letters) else 1


def _scores(
    largest: EditGraph, batches: Iterable[list[str]], letters: int, title: str
) -> list[float]:
    work = partial(_score_batch, largest, _number_type(largest, letters))
    with progress.bar(title, len(largest.v) * letters) as tick:
        scores = list(chain(*_in_parallel(work, batches, _cores(largest, letters), tick)))
    return list(map(largest.weights.units.unscaled, scores))


def _score_batch(
    largest: EditGraph, kind: str | None, targets: list[str], tick: progress.Tick
) -> list[float]:
    """The scores of targets that come longest first: in lanes where that pays, or one by one."""
    v, weights = largest.v, largest.weights
    scores: dict[int, float] = {}
    waiting = dict(enumerate(targets))
    for lane_type in choice.compiled().batch_types(v, weights, kind) if kind else []:
        places, group = list(waiting), list(waiting.values())
        skip = _too_long_for_lanes(group)
        if skip < len(group):
            found = choice.compiled().local_scores(v, group[skip:], weights, lane_type)
            scores.update((k, score) for k, score in zip(places[skip:], found) if score is not None)
            waiting = {k: targets[k] for k in places if k not in scores}
    tick(len(v) * (sum(map(len, targets)) - sum(map(len, waiting.values()))))
    for k, target in waiting.items():
        scores[k] = choice.score_with(kind, largest._replace(w=target), tick)
    return [scores[k] for k in range(len(targets))]


def _too_long_for_lanes(targets: list[str]) -> int:
    """How many of the first targets would leave most lanes waiting for them."""
    letters = sum(map(len, targets))
    for k, target in enumerate(targets):
        if len(target) * BUSY_LANES <= letters:
            return k
        letters -= len(target)
    return len(targets)


def _in_parallel(
    work: Callable[[list[str], progress.Tick], list[float]],
    batches: Iterable[list[str]],
    cores: int,
    tick: progress.Tick,
) -> Iterator[list[float]]:
    """The results in order. Batches are drawn only as needed, and an interrupt stops them all."""
    from concurrent.futures import CancelledError, Future, ThreadPoolExecutor

    if cores == 1:
        yield from (work(batch, tick) for batch in batches)
        return
    stopped = threading.Event()

    def tick_or_stop(cells: int) -> None:
        if stopped.is_set():
            raise CancelledError
        tick(cells)

    def result(future: Future[list[float]]) -> list[float]:
        while True:
            with suppress(TimeoutError):  # on Windows, an endless wait cannot be interrupted
                return future.result(timeout=0.2)

    pool = ThreadPoolExecutor(cores)
    running: deque[Future[list[float]]] = deque()
    try:
        for batch in batches:
            running.append(pool.submit(work, batch, tick_or_stop))
            if len(running) > 2 * cores:
                yield result(running.popleft())
        yield from map(result, running)
    finally:
        stopped.set()
        pool.shutdown(wait=False, cancel_futures=True)
