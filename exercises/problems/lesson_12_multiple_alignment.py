"""Lesson 12: multiple alignment."""

from __future__ import annotations

import math
import operator
import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache, lru_cache, partial
from itertools import combinations, permutations, product
from random import Random
from typing import Any

from dpkit.bio.examples import example_file
from dpkit.bio.sequences import read_sequences
from dpkit.course import Inputs, like, problem
from dpkit.course.definition import Mistake, equal
from dpkit.course.plain_values import Args
from dpkit.course.sequence_pairs import (
    ALPHABETS,
    Rows,
    as_rows,
    ill_formed,
    is_subsequence,
    letters,
)

LESSON = "12_multiple_alignment"
Profile = list[dict[str, int]]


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


def _consensus(rows: list[str], kept: Callable[[int, int], bool]) -> str:
    columns = (column for column in zip(*rows) if kept(2 * column.count("-"), len(rows)))
    return "".join(max(sorted({*column} - {"-"}), key=column.count) for column in columns)


@problem(
    LESSON,
    2,
    Inputs(lambda rng, size: (_rows(rng, size),), each=50, valid=_is_alignment),
    rule=lambda got, right, _: equal("".join(got), right),
    mistakes=[
        like(
            partial(_consensus, kept=operator.lt),
            "You drop a column that is exactly half gaps. Drop it only if more than half are.",
        )
    ],
    hints=[
        "zip(*rows) gives the columns, and column.count(letter) counts a letter in one.",
        "max keeps the first of equals, so hand it the column's letters in sorted order.",
    ],
)
def consensus(rows: list[str]) -> str:
    return _consensus(rows, operator.le)


def _tree(rng: Random, leaves: int, alphabet: str) -> Any:
    if leaves == 1:
        return rng.choice(alphabet)
    left = rng.randint(1 + leaves // 4, leaves - 1 - leaves // 4)
    return _tree(rng, left, alphabet), _tree(rng, leaves - left, alphabet)


def _leaves(tree: Any) -> list[str]:
    return [tree] if isinstance(tree, str) else [a for branch in tree for a in _leaves(branch)]


@problem(
    LESSON,
    4,
    Inputs(
        lambda rng, size: (_tree(rng, size, rng.choice(["AC", "ACGT", "ILVMF"])),),
        range(1, 11),
        (24, 200),
        80,
        valid=lambda tree: all(_leaves(tree)),
    ),
    mistakes=[
        like(
            lambda tree: len({*_leaves(tree)}) - 1,
            "You count the different letters. One letter may have arisen twice, on two branches.",
        )
    ],
    hints=[
        "The subproblem is a subtree and a letter: the fewest mutations below, if its root has "
        "that letter. Let a helper return a dict of these for one subtree.",
        "Each child either keeps its parent's letter, or pays 1 and takes its own cheapest.",
        "Call the helper once for each child, and not once for each letter.",
    ],
)
def fewest_mutations(tree: Any) -> int:
    def best(tree: Any) -> tuple[int, set[str]]:
        """Fitch's method: the count, and the letters at the root that reach it."""
        if isinstance(tree, str):
            return 0, {tree}
        (x, left), (y, right) = map(best, tree)
        return x + y + (not left & right), left & right or left | right

    return best(tree)[0]


def _star(rng: Random, size: int) -> Args:
    centre, pairs = letters(rng, size), []
    for _ in range(rng.randint(1, 3)):
        gaps = rng.choices(["", "-", "--"], [8, 2, 1], k=size + 1)
        top = "".join(gap + a for gap, a in zip(gaps, [*centre, ""]))
        pairs.append((top, "".join(rng.choice("ACGT" + f"-{a}{a}" * (a != "-")) for a in top)))
    return (pairs,)


def _is_star(pairs: list[Rows]) -> bool:
    centres = {top.replace("-", "") for top, _ in pairs}
    return len(centres) == 1 and all(centres) and not any(map(ill_formed, pairs))


def _keeps_the_pairs(got: Any, right: Any, pairs: list[Rows]) -> str:
    centre, *others = rows = as_rows(got, len(right))
    if complaint := ill_formed(rows):
        return complaint
    for at, (row, pair) in enumerate(zip(others, pairs), start=1):
        if [column for column in zip(centre, row) if column != ("-", "-")] != [*zip(*pair)]:
            return f"Rows 0 and {at}, less their columns of two gaps, must be the pair {pair}."
    narrowest = len(centre) == len(right[0])
    return "" if narrowest else f"That has {len(centre)} columns, and {len(right[0])} are enough."


@problem(
    LESSON,
    6,
    Inputs(_star, range(1, 9), each=60, valid=_is_star),
    rule=_keeps_the_pairs,
    hints=[
        "A centre of n letters has n + 1 slots: before each letter, and after the last.",
        "Find how many letters each pair puts in each slot. The slot must be as wide as the most.",
        "Write each row slot by slot, and fill up what it does not use with dashes.",
    ],
)
def star_alignment(pairs: list[Rows]) -> list[str]:
    slots = []  # each row in pieces, each ending at a letter of the centre or at the very end
    for top, row in [(centre := pairs[0][0].replace("-", ""), centre), *pairs]:
        slots.append([row[slice(*x.span())] for x in re.finditer(r"-*\w", top + "X")])
    widths = [max(map(len, pieces)) for pieces in zip(*slots)]
    return ["".join(x.rjust(n, "-") for x, n in zip(pieces, widths)) for pieces in slots]


def _profiled(rng: Random, size: int) -> Args:
    profile = [
        {a: rng.randint(-3, 4) for a in "ACGT"} | {"-": rng.randint(-6, 0)}
        for _ in range(rng.randint(1, 1 + size // 2) if size <= 12 else size // 2)
    ]
    return profile, letters(rng, size), rng.randint(0, 4)


def _fitted(profile: Profile, v: str, sigma: int, before: bool = True, after: bool = True) -> int:
    """The letters of v before the fit, and after it, may be free."""
    row = [-sigma * j * (not before) for j in range(len(v) + 1)]
    for column in profile:
        above, row = row, [row[0] + column["-"]]
        for j, a in enumerate(v):
            row.append(max(above[j] + column[a], above[j + 1] + column["-"], row[j] - sigma))
    return max(row) if after else row[-1]


@problem(
    LESSON,
    6,
    Inputs(
        _profiled,
        each=80,
        tiny=lambda: [([dict.fromkeys("ACGT-", -1)], "", 1)],
        extreme=[(_profiled(Random(0), 14)[0], letters(Random(0), 1200), 2)],
    ),
    thrifty=True,
    mistakes=[
        like(
            partial(_fitted, before=False, after=False),
            "You align the profile with all of v. The letters before and after it are free.",
        ),
        like(
            partial(_fitted, after=False),
            "Your fit always runs to the end of v. Take the best cell of the last row.",
        ),
        like(
            partial(_fitted, before=False),
            "Your fit always starts at the front of v. Row 0 should cost nothing.",
        ),
        like(
            lambda profile, v, sigma: _fitted([x | {"-": -sigma} for x in profile], v, sigma),
            'You charge σ for skipping a column. That has its own score, profile[i]["-"].',
        ),
    ],
    hints=[
        "Put the profile's columns down the side, and v across the top. The edges' weights now "
        "depend on the row.",
        "Row 0 is all 0, as the fit may start anywhere in v. Where may it end?",
    ],
)
def profile_score(profile: Profile, v: str, sigma: int) -> int:
    return _fitted(profile, v, sigma)
