"""Check a set of scores, and fill in those that are given only one way round."""

from __future__ import annotations

from collections.abc import Iterable

from dpkit.validation import number

Scores = dict[tuple[str, str], float]


def completed(entries: Iterable[tuple[object, object]], source: str) -> Scores:
    """A score for every pair of letters. One that is given only one way round holds for both."""
    given: Scores = {}
    for pair, value in entries:
        if not (isinstance(pair, tuple) and len(pair) == 2 and all(map(_is_letter, pair))):
            raise ValueError(
                f"{source} has the key {pair!r}. Each must be two single letters, like ('A', 'C')."
            )
        given[pair] = number(value, f"In {source}, the score of {pair}")
    letters = dict.fromkeys(a for pair in given for a in pair)
    if not letters.keys() - {"-"}:
        raise ValueError(f"{source} is empty. It needs a score for each pair of letters.")
    scores: Scores = {}
    for a in letters:
        for b in letters:
            # No alignment of two sequences holds a gap against a gap, so that may be left out.
            score = given.get((a, b), given.get((b, a), 0 if a == b == "-" else None))
            if score is None:
                raise ValueError(f"{source} has no score for {(a, b)}. Every pair needs one.")
            scores[a, b] = score
    return scores


def _is_letter(label: object) -> bool:
    return isinstance(label, str) and len(label) == 1
