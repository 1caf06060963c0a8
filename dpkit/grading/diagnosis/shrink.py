"""Inputs a little simpler than a given one, from which a smallest failing input is found."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, product
from typing import Any

from dpkit.grading.problem import Args


def simpler(args: Args) -> list[Args]:
    """Simpler arguments, the shortest first.

    >>> simpler(("CA", 1))
    [('', 1), ('C', 1), ('A', 1), ('AA', 1), ('CA', 0)]
    """
    written = {repr(other): other for other in _candidates(args)}
    return [written[text] for text in sorted(written, key=len)]


def _candidates(args: Args) -> Iterator[Args]:
    yield from _with_one_simpler(args)
    # A matched pair of letters often has to go together, or not at all.
    short = [at for at, arg in enumerate(args) if isinstance(arg, str) and len(arg) < 15]
    for p, q in combinations(short, 2):
        for i, j in product(range(len(args[p])), range(len(args[q]))):
            if args[p][i] == args[q][j]:
                cut = {p: args[p][:i] + args[p][i + 1 :], q: args[q][:j] + args[q][j + 1 :]}
                yield tuple(cut.get(at, arg) for at, arg in enumerate(args))


def _with_one_simpler(items: Any) -> Iterator[Any]:
    for at, item in enumerate(items):
        for other in _simpler(item):
            yield items[:at] + type(items)([other]) + items[at + 1 :]


def _simpler(value: object) -> Iterator[Any]:
    if isinstance(value, int):
        nearer_zero = (0, 1, int(value / 10), int(value / 2), value - (1 if value > 0 else -1))
        yield from (x for x in dict.fromkeys(nearer_zero) if abs(x) < abs(value))
    if isinstance(value, str | list):
        for length in {len(value) >> halvings for halvings in range(10)} - {0}:
            for at in reversed(range(0, len(value), length)):
                yield value[:at] + value[at + length :]  # type: ignore[operator]
    if isinstance(value, str) and value.isupper() and len(value) < 15:
        yield from (f"{value[:at]}A{value[at + 1 :]}" for at, a in enumerate(value) if a > "A")
    if isinstance(value, dict):  # a scoring matrix, less a letter
        for letter in dict.fromkeys(a for a, _ in value):
            yield {pair: score for pair, score in value.items() if letter not in pair}
    if isinstance(value, list | tuple):
        yield from _with_one_simpler(value)
