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
    letters = _letters_in(given)
    if letters in ([], ["-"]):
        raise ValueError(f"{source} is empty. It needs a score for each pair of letters.")
    scores: Scores = {}
    for a in letters:
        for b in letters:
            if (a, b) in given:
                scores[a, b] = given[a, b]
            elif (b, a) in given:
                scores[a, b] = given[b, a]
            elif a == b == "-":  # no alignment of two sequences has this, so it may be left out
                scores[a, b] = 0
            else:
                raise ValueError(f"{source} has no score for {(a, b)}. Every pair needs one.")
    return scores


def _letters_in(scores: Scores) -> list[str]:
    """Each letter once, in the order in which they first come."""
    return list(dict.fromkeys(letter for pair in scores for letter in pair))


def _is_letter(label: object) -> bool:
    return isinstance(label, str) and len(label) == 1
