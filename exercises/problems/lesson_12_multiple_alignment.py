"""Lesson 12: multiple alignment."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from functools import cache, lru_cache, partial
from itertools import combinations, permutations, product
from random import Random
from typing import Any

from dpkit.bio.examples import example_file
from dpkit.bio.sequences import read_sequences
from dpkit.course import Inputs, like, problem
from dpkit.course.definition import LARGEST_SMALL, Mistake, equal, its_length
from dpkit.course.plain_values import Args
from dpkit.course.sequence_pairs import (
    ALPHABETS,
    Rows,
    as_rows,
    ill_formed,
    is_subsequence,
    letters,
    pair_score,
)

LESSON = "12_multiple_alignment"
ProfileColumn = dict[str, int]  # the score of each letter there, and with "-", of skipping it


def _draw_rows(rng: Random, size: int) -> list[str]:
    """An alignment of two to six rows, with so many columns."""
    count = rng.randint(2, 6)
    columns = []
    for _ in range(size):
        column = letters(rng, count, rng.choice(["AAAC", "ACGT", "AC-", "GGT"]))
        columns.append("A" * count if set(column) == {"-"} else column)
    return ["".join(row) for row in zip(*columns)]


def _is_alignment(rows: list[str], *_: int) -> bool:
    return len(rows) > 1 and not ill_formed(tuple(rows))


@cache
def _column_score(column: tuple[str, ...], mu: int, sigma: int) -> int:
    """The sum over the pairs in a column. Two dashes score nothing."""
    total = 0
    for a, b in combinations(column, 2):
        if a != "-" and b != "-":
            total += pair_score(a, b, mu)
        elif a != b:
            total -= sigma
    return total


@problem(
    LESSON,
    4,
    Inputs(
        lambda rng, size: (_draw_rows(rng, size), rng.randint(0, 4), rng.randint(0, 4)),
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
    entropies = {}
    for at, column in enumerate(zip(*rows)):
        if "-" not in column:
            counts = Counter(column).values()
            entropy = sum(count / len(rows) * math.log2(len(rows) / count) for count in counts)
            entropies[at] = round(entropy, 9)
    return entropies


def _judge_columns(got: Any, right: Any, rows: list[str], k: int) -> str:
    """The rule that accepts any k columns with the lowest entropy."""
    entropy = _entropies(rows)
    if not (len(got) == len(set(got)) == len(right) and set(got) <= set(entropy)):
        return f"The result must be a list of {len(right)} different columns, none with a gap."
    same = sorted(entropy[at] for at in got) == [entropy[at] for at in right]
    return "" if same else "A column that you left out has a lower entropy than one that you chose."


@problem(
    LESSON,
    4,
    Inputs(
        lambda rng, size: (_draw_rows(rng, size), rng.randint(1, 4)), each=80, valid=_is_alignment
    ),
    rule=_judge_columns,
    hints=[
        "collections.Counter(column) counts the letters. Divide by len(rows) for their shares.",
        "Sort the numbers of the columns without gaps by their entropy, and take the first k.",
    ],
)
def most_conserved(rows: list[str], k: int) -> list[int]:
    """The numbers of the k columns with the lowest entropy, among those with no gap."""
    entropy = _entropies(rows)
    return sorted(entropy, key=lambda at: entropy[at])[:k]


@problem(
    LESSON,
    2,
    hints=["A column is unchanged if len(set(column)) is 1. Its entropy is 0."],
)
def kinase_core(core: str) -> str:
    """Asks for the letters of the columns that are the same in every kinase."""
    rows = list(read_sequences(example_file("Pkinase.sto")).values())
    right = "".join(rows[0][at] for at, entropy in _entropies(rows).items() if entropy == 0)
    if len(core) != len(right):
        more_or_fewer = "more" if len(core) < len(right) else "fewer"
        return f"There are {more_or_fewer} such columns than that."
    return "" if "".join(core) == right else "That is the right number, but not the right letters."


def _draw_three(rng: Random, size: int) -> Args:
    """Three sequences."""
    if size > 7:
        return tuple(letters(rng, size - k) for k in range(3))
    alphabet = rng.choice(ALPHABETS)
    return tuple(letters(rng, rng.randint((size + 1) // 2, size), alphabet) for _ in range(3))


def _judge_lcs(got: Any, right: str, *sequences: str) -> str:
    """The rule that accepts any longest subsequence of all three."""
    if not all(is_subsequence("".join(got), sequence) for sequence in sequences):
        return "Your result is not a subsequence of all three."
    return "" if len("".join(got)) == len(right) else "That is common to all, but not the longest."


@lru_cache(maxsize=20_000)
def _every_lcs(v: str, w: str) -> frozenset[str]:
    if not (v and w):
        return frozenset([""])
    if v[-1] == w[-1]:
        return frozenset(lcs + v[-1] for lcs in _every_lcs(v[:-1], w[:-1]))
    found = _every_lcs(v[:-1], w) | _every_lcs(v, w[:-1])
    longest = max(len(common) for common in found)
    return frozenset(common for common in found if len(common) == longest)


def _two_at_a_time(got: Any, *sequences: str) -> bool:
    """Whether the result is an LCS of one sequence with an LCS of the other two."""
    for u, v, w in permutations(sequences):
        if any("".join(got) in _every_lcs(of_two, w) for of_two in _every_lcs(u, v)):
            return True
    return False


@problem(
    LESSON,
    4,
    Inputs(
        _draw_three,
        small=range(1, 8),
        large=(14, 18, 24),
        each=120,
        tiny=lambda: product(["", "A"], repeat=3),
        traps=list(permutations(["GGTC", "TGC", "TCGG"])),
    ),
    rule=_judge_lcs,
    optimum=its_length,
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


def _draw_family(rng: Random, size: int) -> Args:
    """Three sequences, mu and sigma. Size 5 stands for four short sequences instead."""
    sequences = list(_draw_three(rng, min(size, 4) if size < 8 else size))
    if size == 5:
        sequences = [letters(rng, length) for length in (3, 2, 3, 2)]
    return sequences, rng.randint(0, 4), rng.randint(0, 3)


def _judge_alignment(got: Any, right: Any, sequences: list[str], mu: int, sigma: int) -> str:
    """The rule that accepts any alignment with the best sum of pairs."""
    rows = as_rows(got, len(sequences))
    if [row.replace("-", "") for row in rows] != sequences:
        return "Without their gaps, the rows must spell the sequences, in the same order."
    if complaint := ill_formed(rows):
        return complaint
    yours, best = sum_of_pairs(rows, mu, sigma), sum_of_pairs(right, mu, sigma)
    return "" if yours == best else f"Your alignment scores {yours}, and the best scores {best}."


@problem(
    LESSON,
    6,
    Inputs(
        _draw_family,
        small=range(1, 5),
        large=(5, 5, 5, 5, 8),
        each=50,
        tiny=lambda: [(["", "A", "AC"], 1, 1)],
        valid=lambda sequences, *_: len(sequences) > 2 and all(sequences),
    ),
    rule=_judge_alignment,
    optimum=lambda rows, _, mu, sigma: sum_of_pairs(rows, mu, sigma),
    hints=[
        "A vertex is a tuple with a position for each sequence. A dict makes a good table.",
        "itertools.product([0, 1], repeat=k) lists the moves: a 1 gives a letter, a 0 a gap. "
        "Leave out the move that is all 0.",
    ],
)
def align_exactly(sequences: list[str], mu: int, sigma: int) -> list[str]:
    """The rows of an alignment of all the sequences with the best sum of pairs."""

    @cache
    def best(*suffixes: str) -> tuple[int, list[tuple[str, ...]]]:
        """The score and the columns of their best alignment."""
        choices = [(suffix[0], "-") if suffix else ("-",) for suffix in suffixes]
        terms = []
        for column in product(*choices):
            if set(column) == {"-"}:
                continue
            left = [suffix if a == "-" else suffix[1:] for suffix, a in zip(suffixes, column)]
            score, columns = best(*left)
            terms.append((score + _column_score(column, mu, sigma), [column, *columns]))
        return max(terms, default=(0, []))

    _, columns = best(*sequences)
    return ["".join(row) for row in zip(*columns)]


@problem(
    LESSON,
    2,
    Inputs(lambda rng, size: (_draw_rows(rng, size),), each=50, valid=_is_alignment),
    rule=lambda got, right, _: equal("".join(got), right),
    needs_no_table=True,
    hints=[
        "zip(*rows) gives the columns, and column.count(letter) counts a letter in one.",
        "max keeps the first of equals, so hand it the column's letters in sorted order.",
    ],
)
def consensus(rows: list[str]) -> str:
    """The commonest letter of each column, but for columns that are mostly gaps."""
    commonest = []
    for column in zip(*rows):
        if column.count("-") <= len(rows) / 2:
            commonest.append(max(sorted(set(column) - {"-"}), key=column.count))
    return "".join(commonest)


def _draw_tree(rng: Random, leaves: int, alphabet: str) -> Any:
    """A letter, or a pair of trees."""
    if leaves == 1:
        return rng.choice(alphabet)
    left = rng.randint(1 + leaves // 4, leaves - 1 - leaves // 4)
    return _draw_tree(rng, left, alphabet), _draw_tree(rng, leaves - left, alphabet)


def _leaves(tree: Any) -> list[str]:
    if isinstance(tree, str):
        return [tree]
    left, right = tree
    return _leaves(left) + _leaves(right)


@problem(
    LESSON,
    4,
    Inputs(
        lambda rng, size: (_draw_tree(rng, size, rng.choice(["AC", "ACGT", "ILVMF"])),),
        small=range(1, 11),
        large=(24, 200),
        each=80,
        valid=lambda tree: all(_leaves(tree)),
    ),
    mistakes=[
        like(
            lambda tree: len(set(_leaves(tree))) - 1,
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
    """The fewest changes of letter along the branches that explain the tree's leaves."""

    def best(tree: Any) -> tuple[int, set[str]]:
        """Fitch's method: the count, and the letters at the root that reach it."""
        if isinstance(tree, str):
            return 0, {tree}
        left, right = tree
        left_count, left_letters = best(left)
        right_count, right_letters = best(right)
        if shared := left_letters & right_letters:
            return left_count + right_count, shared
        return left_count + right_count + 1, left_letters | right_letters

    count, _ = best(tree)
    return count


def _draw_star(rng: Random, size: int) -> Args:
    """Up to three alignments, whose top rows all spell the same centre."""
    centre = letters(rng, size)
    pairs = []
    for _ in range(rng.randint(1, 3)):
        gaps = rng.choices(["", "-", "--"], weights=[8, 2, 1], k=size + 1)
        top = "".join(gap + a for gap, a in zip(gaps, centre)) + gaps[-1]
        bottom = "".join(rng.choice("ACGT" if a == "-" else f"ACGT-{a}{a}") for a in top)
        pairs.append((top, bottom))
    return (pairs,)


def _is_star(pairs: list[Rows]) -> bool:
    """Whether they are alignments whose top rows all spell one centre."""
    centres = {top.replace("-", "") for top, _ in pairs}
    return len(centres) == 1 and all(centres) and not any(ill_formed(pair) for pair in pairs)


def _judge_star(got: Any, right: Any, pairs: list[Rows]) -> str:
    """The rule that accepts any narrowest alignment that keeps each pair."""
    rows = as_rows(got, len(right))
    centre, *others = rows
    if complaint := ill_formed(rows):
        return complaint
    for at, (row, pair) in enumerate(zip(others, pairs), start=1):
        columns = [column for column in zip(centre, row) if column != ("-", "-")]
        if columns != list(zip(*pair)):
            return f"Rows 0 and {at}, less their columns of two gaps, must be the pair {pair}."
    narrowest = len(centre) == len(right[0])
    return "" if narrowest else f"That has {len(centre)} columns, and {len(right[0])} are enough."


def _in_slots(top: str, row: str) -> list[str]:
    """A row in pieces, each of which ends under a letter of `top`, or at the very end."""
    pieces = [""]
    for above, symbol in zip(top, row):
        pieces[-1] += symbol
        if above != "-":
            pieces.append("")
    return pieces


@problem(
    LESSON,
    6,
    Inputs(_draw_star, small=range(1, 9), each=60, valid=_is_star),
    rule=_judge_star,
    hints=[
        "A centre of n letters has n + 1 slots: before each letter, and after the last.",
        "Find how many letters each pair puts in each slot. The slot must be as wide as the most.",
        "Write each row slot by slot, and fill up what it does not use with dashes.",
    ],
)
def star_alignment(pairs: list[Rows]) -> list[str]:
    """The narrowest alignment of the centre and the other rows that keeps each pair as it is."""
    first_top, _ = pairs[0]
    centre = first_top.replace("-", "")
    rows = [_in_slots(top, row) for top, row in [(centre, centre), *pairs]]
    widths = [max(len(piece) for piece in slot) for slot in zip(*rows)]
    return ["".join(piece.rjust(width, "-") for piece, width in zip(row, widths)) for row in rows]


def _draw_profile(rng: Random, size: int) -> Args:
    """A profile, a sequence and sigma."""
    length = size // 2 if size > LARGEST_SMALL else rng.randint(1, 1 + size // 2)
    profile = []
    for _ in range(length):
        column = {a: rng.randint(-3, 4) for a in "ACGT"}
        column["-"] = rng.randint(-6, 0)
        profile.append(column)
    return profile, letters(rng, size), rng.randint(0, 4)


def _fit_score(
    profile: list[ProfileColumn], v: str, sigma: int, free_start: bool = True, free_end: bool = True
) -> int:
    """The best score of the whole profile with v, whose first and last letters may be free."""
    row = [0 if free_start else -sigma * j for j in range(len(v) + 1)]
    for column in profile:
        above = row
        row = [above[0] + column["-"]]
        for j, a in enumerate(v, start=1):
            row.append(max(above[j - 1] + column[a], above[j] + column["-"], row[j - 1] - sigma))
    return max(row) if free_end else row[-1]


def _skipping_for_sigma(profile: list[ProfileColumn], v: str, sigma: int) -> int:
    """The score if skipping a column costs sigma, and not what the profile says."""
    return _fit_score([column | {"-": -sigma} for column in profile], v, sigma)


@problem(
    LESSON,
    6,
    Inputs(
        _draw_profile,
        each=80,
        tiny=lambda: [([dict.fromkeys("ACGT-", -1)], "", 1)],
        extreme=[(_draw_profile(Random(0), 14)[0], letters(Random(0), 1200), 2)],
    ),
    thrifty=True,
    mistakes=[
        like(
            partial(_fit_score, free_start=False, free_end=False),
            "You align the profile with all of v. The letters before and after it are free.",
        ),
        like(
            partial(_fit_score, free_end=False),
            "Your fit always runs to the end of v. Take the best cell of the last row.",
        ),
        like(
            partial(_fit_score, free_start=False),
            "Your fit always starts at the front of v. Row 0 should cost nothing.",
        ),
        like(
            _skipping_for_sigma,
            'You charge σ for skipping a column. That has its own score, profile[i]["-"].',
        ),
    ],
    hints=[
        "Put the profile's columns down the side, and v across the top. The edges' weights now "
        "depend on the row.",
        "Row 0 is all 0, as the fit may start anywhere in v. Where may it end?",
    ],
)
def profile_score(profile: list[ProfileColumn], v: str, sigma: int) -> int:
    """The best score of the whole profile with any substring of v."""
    return _fit_score(profile, v, sigma)
