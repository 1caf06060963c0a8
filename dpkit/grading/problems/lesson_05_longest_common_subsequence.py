"""Lesson 05: common subsequences."""

from __future__ import annotations

from functools import partial
from typing import Any

from dpkit.alignment import distances
from dpkit.alignment.table import table
from dpkit.grading.pairs import ALPHABETS, best_rows, is_subsequence, letters
from dpkit.grading.problem import Inputs, Mistake, like, problem
from dpkit.grading.problems.lesson_04_edit_distance import WORDS

LESSON = "05_longest_common_subsequence"

lcs_table = partial(table, scoring=distances.COMMON)


def _is_lcs(got: Any, right: str, v: str, w: str) -> str:
    got = "".join(got)
    for name, sequence in zip("vw", (v, w)):
        if not is_subsequence(got, sequence):
            return f"Your result is not a subsequence of {name}."
    return "" if len(got) == len(right) else "That is a common subsequence, but not a longest one."


def _greedy(v: str, w: str) -> str:
    common, at = "", 0
    for letter in v:
        if letter in w[at:]:
            common, at = common + letter, w.index(letter, at) + 1
    return common


def _is_longest_substring(got: str, v: str, w: str) -> bool:
    longer = (v[at : at + len(got) + 1] for at in range(len(v) - len(got)))
    return got in v and got in w and not any(part in w for part in longer)


@problem(
    LESSON,
    6,
    WORDS,
    rule=_is_lcs,
    picture=lcs_table,
    mistakes=[
        like(
            lambda v, w: len(distances.lcs(v, w)),
            "You return the right length. Now trace back, and return the letters themselves.",
        ),
        like(
            _greedy,
            "Your results are those of a greedy scan, which takes each letter's first match. "
            "An early match can use up letters that would have given more.",
        ),
        Mistake(
            "You find a longest common substring. The letters of a subsequence need not be "
            "next to each other.",
            _is_longest_substring,
        ),
    ],
    hints=[
        "s[i][j] is the length of an LCS of v[:i] and w[:j]. A match adds 1 to the diagonal.",
        "Walk back from (n, m). Keep the letter at a match; otherwise go to the larger of "
        "s[i - 1][j] and s[i][j - 1].",
    ],
)
def lcs(v: str, w: str) -> str:
    return distances.lcs(v, w)


@problem(
    LESSON,
    2,
    hints=[
        "What if the first letter of v is found only at the far end of w?",
        "Let everything else in the two strings be the same.",
    ],
)
def lcs_trap(v: str, w: str) -> str:
    if not (isinstance(v + w, str) and len(v) == len(w) == 10):
        return "Give two strings of 10 letters each."
    found = len(_greedy(v, w)), len(lcs(v, w))
    return "" if found == (1, 9) else "Greedy finds {} letters, and an LCS has {}.".format(*found)


@problem(
    LESSON,
    2,
    Inputs(lambda rng, size: (letters(rng, size, rng.choice(ALPHABETS)),), tiny=lambda: [("",)]),
    hints=[
        "A palindrome reads the same backwards. Which other string is it a subsequence of?",
        "Compare v with v[::-1].",
    ],
)
def palindrome_length(v: str) -> int:
    return len(lcs(v, v[::-1]))


def _is_shortest(got: Any, right: str, v: str, w: str) -> str:
    for name, sequence in zip("vw", (v, w)):
        if not is_subsequence(sequence, "".join(got)):
            return f"{name} is not a subsequence of your result."
    return "" if len("".join(got)) == len(right) else "That holds both, but is not the shortest."


def _right_but_for_its_front(got: Any, v: str, w: str, replacing: bool) -> bool:
    got, right = "".join(got), shortest_supersequence(v, w)
    fronts = (x[:k] for x in (v, w) for k in range(len(x) + 1))
    return any(not _is_shortest(x + got[len(x) * replacing :], right, v, w) for x in fronts)


@problem(
    LESSON,
    4,
    WORDS,
    rule=_is_shortest,
    picture=lcs_table,
    mistakes=[
        Mistake(
            "Your result lacks letters at its front, as when a traceback stops at the border. "
            "In row 0 or column 0, all the letters that are left of v or w belong in it.",
            partial(_right_but_for_its_front, replacing=False),
        ),
        Mistake(
            "Your result is right but for its first letters, which the traceback adds along row 0 "
            "or column 0. They should be the letters that are left of v or w.",
            partial(_right_but_for_its_front, replacing=True),
        ),
    ],
    hints=[
        "The letters of an LCS need be written only once. Every other letter must be there too.",
        "Trace back through the LCS table, but keep a letter at every step, borders included.",
    ],
)
def shortest_supersequence(v: str, w: str) -> str:
    return "".join(b if a == "-" else a for a, b in zip(*best_rows(lcs_table(v, w))))


@problem(
    LESSON,
    6,
    WORDS._replace(extreme=[("AC" * 35, "AC" * 12)]),
    hints=[
        "Let s[i][j] be the number of ways to find w[:j] in v[:i]. The empty string has one.",
        "Either v[i - 1] is passed over, or it supplies w[j - 1]. Add the two counts.",
    ],
)
def count_occurrences(v: str, w: str) -> int:
    ways = [1] + [0] * len(w)
    for letter in v:
        ways[1:] = [skip + use * (letter == b) for use, skip, b in zip(ways, ways[1:], w)]
    return ways[-1]
