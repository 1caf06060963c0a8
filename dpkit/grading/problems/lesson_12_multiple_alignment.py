"""Lesson 12: multiple alignment."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import combinations, permutations, product
from random import Random
from typing import Any

from dpkit.bio.examples import example_file
from dpkit.bio.sequences import read_sequences
from dpkit.grading.pairs import ALPHABETS, as_rows, ill_formed, is_subsequence, letters
from dpkit.grading.problem import Args, Inputs, Mistake, problem

LESSON = "12_multiple_alignment"


def _rows(rng: Random, size: int) -> list[str]:
    count = rng.randint(2, 6)
    columns = [letters(rng, count, rng.choice(["AAAC", "ACGT", "AC-", "GGT"])) for _ in range(size)]
    return ["".join(row) for row in zip(*(c if c.strip("-") else "A" * count for c in columns))]


def _is_alignment(rows: list[str], *_: int) -> bool:
    return len(rows) > 1 and not ill_formed(tuple(rows))


@cache
def _column_score(column: tuple[str, ...], mu: int, sigma: int) -> int:
    return sum(
        (a != "-") if a == b else -sigma if "-" in (a, b) else -mu
        for a, b in combinations(column, 2)
    )


@problem(
    LESSON,
    4,
    Inputs(
        lambda rng, size: (_rows(rng, size), rng.randint(0, 4), rng.randint(0, 4)),
        each=50,
        valid=_is_alignment,
    ),
    hints=[
        "zip(*rows) gives the columns, and itertools.combinations(column, 2) the pairs in one.",
        "Two gaps are equal, but they are not a match. Test for that first.",
    ],
)
def sum_of_pairs(rows: Sequence[str], mu: int, sigma: int) -> int:
    return sum(_column_score(column, mu, sigma) for column in zip(*rows))


def _entropies(rows: Sequence[str]) -> dict[int, float]:
    """The entropy of each column that has no gap, rounded so that ties are exact."""
    return {
        at: round(
            sum(n / len(rows) * math.log2(len(rows) / n) for n in Counter(column).values()), 9
        )
        for at, column in enumerate(zip(*rows))
        if "-" not in column
    }


def _are_lowest(got: Any, right: Any, rows: list[str], k: int) -> str:
    entropy = _entropies(rows)
    if not (len(got) == len(set(got)) == len(right) and set(got) <= set(entropy)):
        return f"The result must be a list of {len(right)} different columns, none with a gap."
    same = sorted(entropy[at] for at in got) == [entropy[at] for at in right]
    return "" if same else "A column that you left out has a lower entropy than one that you chose."


@problem(
    LESSON,
    4,
    Inputs(lambda rng, size: (_rows(rng, size), rng.randint(1, 4)), each=80, valid=_is_alignment),
    rule=_are_lowest,
    hints=[
        "collections.Counter(column) counts the letters. Divide by len(rows) for their shares.",
        "Sort the numbers of the columns without gaps by their entropy, and take the first k.",
    ],
)
def most_conserved(rows: list[str], k: int) -> list[int]:
    entropy = _entropies(rows)
    return sorted(entropy, key=entropy.__getitem__)[:k]


@problem(
    LESSON,
    2,
    hints=["A column is unchanged if len(set(column)) is 1. Its entropy is 0."],
)
def kinase_core(core: str) -> str:
    rows = list(read_sequences(example_file("Pkinase.sto")).values())
    right = "".join(rows[0][at] for at, entropy in _entropies(rows).items() if entropy == 0)
    if len(core) != len(right):
        return f"There are {'more' if len(core) < len(right) else 'fewer'} such columns than that."
    return "" if "".join(core) == right else "That is the right number, but not the right letters."


def _three(rng: Random, size: int) -> Args:
    if size > 7:
        return tuple(letters(rng, size - k) for k in range(3))
    alphabet = rng.choice(ALPHABETS)
    return tuple(letters(rng, rng.randint((size + 1) // 2, size), alphabet) for _ in range(3))


def _is_lcs(got: Any, right: str, *sequences: str) -> str:
    if not all(is_subsequence("".join(got), sequence) for sequence in sequences):
        return "Your result is not a subsequence of all three."
    return "" if len("".join(got)) == len(right) else "That is common to all, but not the longest."


@lru_cache(maxsize=20_000)
def _every_lcs(v: str, w: str) -> frozenset[str]:
    if not (v and w):
        return frozenset([""])
    if v[-1] == w[-1]:
        return frozenset(x + v[-1] for x in _every_lcs(v[:-1], w[:-1]))
    found = _every_lcs(v[:-1], w) | _every_lcs(v, w[:-1])
    longest = max(map(len, found))
    return frozenset(x for x in found if len(x) == longest)


def _two_at_a_time(got: Any, *sequences: str) -> bool:
    return any(
        "".join(got) in _every_lcs(x, w)
        for u, v, w in permutations(sequences)
        for x in _every_lcs(u, v)
    )


@problem(
    LESSON,
    4,
    Inputs(
        _three,
        range(1, 8),
        (14, 18, 24),
        120,
        lambda: product(["", "A"], repeat=3),
        traps=list(permutations(["GGTC", "TGC", "TCGG"])),
    ),
    rule=_is_lcs,
    too_slow=(
        "Work out each cell once, with three plain loops. The lesson's general exact_alignment "
        "is right, but spends too many steps on each cell."
    ),
    mistakes=[
        Mistake(
            "Your results are those of taking the sequences two at a time. The LCS of two may "
            "have little in common with the third, so all three must be in one table.",
            _two_at_a_time,
        )
    ],
    hints=[
        "An LCS of two of them may be a poor start for the third. Use one table, s[i][j][k].",
        "If all three last letters agree, take that letter. Otherwise drop one of the three.",
    ],
)
def lcs_of_three(u: str, v: str, w: str) -> str:
    @cache
    def best(i: int, j: int, k: int) -> str:
        if not (i and j and k):
            return ""
        if u[i - 1] == v[j - 1] == w[k - 1]:
            return best(i - 1, j - 1, k - 1) + u[i - 1]
        return max(best(i - 1, j, k), best(i, j - 1, k), best(i, j, k - 1), key=len)

    return best(len(u), len(v), len(w))


def _family(rng: Random, size: int) -> Args:
    sequences = list(_three(rng, min(size, 4) if size < 8 else size))
    if size == 5:
        sequences = [letters(rng, length) for length in (3, 2, 3, 2)]
    return sequences, rng.randint(0, 4), rng.randint(0, 3)


def _is_optimal(got: Any, right: Any, sequences: list[str], mu: int, sigma: int) -> str:
    rows = as_rows(got, len(sequences))
    if [row.replace("-", "") for row in rows] != sequences:
        return "Without their gaps, the rows must spell the sequences, in the same order."
    yours, best = sum_of_pairs(rows, mu, sigma), sum_of_pairs(right, mu, sigma)
    verdict = f"Your alignment scores {yours}, and the best scores {best}."
    return ill_formed(rows) or ("" if yours == best else verdict)


@problem(
    LESSON,
    6,
    Inputs(
        _family,
        small=range(1, 5),
        large=(5, 5, 5, 5, 8),
        each=50,
        tiny=lambda: [(["", "A", "AC"], 1, 1)],
        valid=lambda sequences, *_: len(sequences) > 2 and all(sequences),
    ),
    rule=_is_optimal,
    hints=[
        "A vertex is a tuple with a position for each sequence. A dict makes a good table.",
        "itertools.product([0, 1], repeat=k) lists the moves: a 1 gives a letter, a 0 a gap. "
        "Leave out the move that is all 0.",
    ],
)
def align_exactly(sequences: list[str], mu: int, sigma: int) -> list[str]:
    @cache
    def best(*rests: str) -> tuple[int, tuple[tuple[str, ...], ...]]:
        options = []
        for column in product(*({rest[:1] or "-", "-"} for rest in rests)):
            if set(column) != {"-"}:
                score, after = best(*(rest[a != "-" :] for rest, a in zip(rests, column)))
                options.append((score + _column_score(column, mu, sigma), (column, *after)))
        return max(options, default=(0, ()))

    return ["".join(row) for row in zip(*best(*sequences)[1])]
