"""What the problems on two sequences share: their inputs, and the rule for an alignment."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import product
from random import Random
from typing import Any

from dpkit.alignment import recurrence
from dpkit.alignment.inputs import build_edit_graph
from dpkit.alignment.rescore import score_rows
from dpkit.alignment.scoring import Scoring
from dpkit.alignment.table import Table, table
from dpkit.course.definition import LARGEST_SMALL, Inputs
from dpkit.course.plain_values import Args
from dpkit.draw.style import number
from dpkit.edit_graph import Delta

Rows = tuple[str, str]  # of an alignment, with "-" for a gap

ALPHABETS = ("AC", "ACG", "ACGT", "ACGT")  # one is drawn for each input
PENALTIES = (0, 0, 1, 1, 1, 1, 2, 2, 3, 4, 5, 7, 30, 1_000_000)
# Gaps that are too dear, or free, would let a long input be solved without searching.
MILD_PENALTIES = (1, 2)
PAST_CUBIC = (16, 24, 130)  # large sizes that one table can afford, and a table per letter cannot


def letters(rng: Random, length: int, alphabet: str = "ACGT") -> str:
    """A random string of that length."""
    return "".join(rng.choices(alphabet, k=length))


def _draw_sequences(rng: Random, size: int, alphabets: tuple[str, ...]) -> tuple[str, str]:
    """Two sequences of up to `size` letters. Small ones are related about half of the time."""
    if size > LARGEST_SMALL:
        # Unrelated, so that recursion which skips matches is exponential all the same.
        return letters(rng, size), letters(rng, size - 3)
    alphabet = rng.choice(alphabets)
    v = w = letters(rng, rng.randint((size + 1) // 2, size), alphabet)
    for _ in range(rng.randint(1, 3)):  # a relative: stretches are lost, gained or replaced
        at = rng.randint(0, len(w))
        gained = letters(rng, rng.randint(0, 3), alphabet)
        lost = rng.randint(0, 3)
        w = w[:at] + gained + w[at + lost :]
    if rng.random() < 0.5 or not 0 < len(w) <= size:
        w = letters(rng, rng.randint(1, size), alphabet)
    return (v, w) if rng.random() < 0.5 else (w, v)


def _draw_delta(rng: Random) -> Delta:
    """A scoring matrix for DNA, which is seldom symmetric."""
    matrix_rng = Random(rng.randrange(40))  # few enough matrices for their Scorings to be kept
    return {
        (a, b): matrix_rng.randint(1, 6) if a == b else matrix_rng.randint(-5, 2)
        for a, b in product("ACGT", repeat=2)
    }


def pairs(
    penalties: int = 0, *, matrix: bool = False, alphabets: tuple[str, ...] = ALPHABETS
) -> Inputs:
    """Inputs v and w, then a scoring matrix if asked for, then so many penalties."""

    def draw_scoring(rng: Random, choices: tuple[int, ...]) -> Args:
        """The arguments that follow v and w."""
        if matrix:
            return _draw_delta(rng), *rng.choices(choices, k=penalties)
        return tuple(rng.choices(choices, k=penalties))

    def draw(rng: Random, size: int) -> Args:
        v, w = _draw_sequences(rng, size, alphabets)
        choices = MILD_PENALTIES if size > LARGEST_SMALL else PENALTIES
        return v, w, *draw_scoring(rng, choices)

    def tiny() -> Iterator[Args]:
        rng = Random(0)
        words = ["".join(word) for n in range(4) for word in product("AC", repeat=n)]
        for v, w in sorted(product(words, words), key=lambda pair: len("".join(pair))):
            yield v, w, *draw_scoring(rng, (1,))
            yield v, w, *draw_scoring(rng, PENALTIES)

    def valid(v: str, w: str, *scoring: Any) -> bool:
        if not matrix:
            return True
        delta = scoring[0]
        return bool(delta) and all((a, a) in delta for a in v + w)

    rng = Random(0)
    a, b, c, long = (letters(rng, length) for length in (22, 25, 22, 270))
    lopsided = [(long, "GATC"), ("TCA", long), (a + b, b + c), (b + a + c[:9], b + c[:9])]
    extreme = [(v, w, *draw_scoring(rng, MILD_PENALTIES)) for v, w in lopsided]
    traps = []
    if penalties:
        # A finite stand-in for minus infinity, such as -9999999, loses only to the dearest paths.
        dear = [("A" * 12, "C" * 12), ("ACGT" * 3, "GA"), ("TC", "ACGT" * 3)]
        traps = [(v, w, *draw_scoring(rng, (max(PENALTIES),))) for v, w in dear]
    return Inputs(draw, tiny=tiny, traps=traps, extreme=extreme, valid=valid)


def with_number(inputs: Inputs, numbers: range) -> Inputs:
    """The same inputs with one more argument, which is one of the numbers."""

    def extended(cases: Iterable[Args]) -> list[Args]:
        rng = Random(0)
        return [(*args, rng.choice(numbers)) for args in cases]

    return inputs._replace(
        draw=lambda rng, size: (*inputs.draw(rng, size), rng.choice(numbers)),
        tiny=lambda: extended(inputs.tiny()),
        traps=extended(inputs.traps),
        extreme=extended(inputs.extreme),
        valid=lambda *args: args[-1] in numbers and inputs.valid(*args[:-1]),
    )


def scheme(delta_or_mu: Delta | int, sigma: int, rho: int = 0) -> Scoring:
    """The Scoring for a matrix, or for matches of 1 and a mismatch penalty."""
    key = delta_or_mu if isinstance(delta_or_mu, int) else tuple(delta_or_mu.items())
    return _cached_scheme(key, sigma, rho)


@lru_cache(maxsize=4096)
def _cached_scheme(key: Any, sigma: int, rho: int) -> Scoring:
    if isinstance(key, int):
        return Scoring(mu=key, sigma=sigma, rho=rho)
    return Scoring(matrix=dict(key), sigma=sigma, rho=rho)


def best_score(v: str, w: str, scoring: Scoring, mode: str = "global") -> float:
    """As dpkit.score, but always in plain Python, so that no check waits for the compiler."""
    _, _, graph = build_edit_graph(v, w, scoring, mode)
    return recurrence.best_score(graph)


def best_rows(filled: Table) -> Rows:
    """The rows of a table's first optimal alignment."""
    return next(filled.alignments()).rows


def linear(mode: str) -> Callable[..., Table]:
    """A function that fills the table for the arguments v, w, mu (or a matrix) and sigma."""
    return lambda v, w, delta_or_mu, sigma: table(v, w, scheme(delta_or_mu, sigma), mode)


def pair_score(a: str, b: str, mu: int) -> int:
    """The score of one letter over another: 1 for a match, and -mu for a mismatch."""
    return 1 if a == b else -mu


def rescore(rows: Rows, delta_or_mu: Delta | int, sigma: int, rho: int = 0) -> int:
    """The score of two rows as they stand."""

    def score(a: str, b: str) -> float:
        if isinstance(delta_or_mu, int):
            return pair_score(a, b, delta_or_mu)
        return delta_or_mu[a, b]

    return int(score_rows(rows, score, rho, sigma))


def as_rows(got: Any, count: int = 2) -> Any:
    """The rows as strings, which a student may have left as lists of letters."""
    if not isinstance(got, tuple) or len(got) != count:
        raise TypeError(f"not {count} rows")
    return tuple("".join(row) for row in got)


def ill_formed(rows: tuple[str, ...]) -> str:
    """Why the rows are no alignment, or nothing if they are one."""
    if len(set(map(len, rows))) > 1:
        return "The rows of an alignment must be of one length."
    if any(set(column) == {"-"} for column in zip(*rows)):
        return "No column of an alignment may hold only gaps."
    return ""


# The part of a sequence that a row may have to spell, in words, and its test(sequence, part).
PARTS: dict[str, Callable[[str, str], bool]] = {
    "the whole": str.__eq__,
    "a substring": str.__contains__,
    "a suffix": str.endswith,
    "a prefix": str.startswith,
}


def optimal(
    of_v: str = "the whole", of_w: str = "the whole", score: Callable[..., float] = rescore
) -> Callable[..., str]:
    """The rule that accepts any alignment of those parts that scores as well as the right one."""

    def rule(got: Any, right: Rows, v: str, w: str, *scoring: Any) -> str:
        rows = as_rows(got)
        for row, sequence, part, name in zip(rows, (v, w), (of_v, of_w), "vw"):
            if not PARTS[part](sequence, row.replace("-", "")):
                return f"Without its gaps, the row for {name} must spell {part} of {name}."
        if complaint := ill_formed(rows):
            return complaint
        yours = score(rows, *scoring)
        best = score(right, *scoring)
        if yours != best:
            return f"Your alignment comes to {number(yours)}, and the best to {number(best)}."
        return ""

    return rule


def is_subsequence(part: Any, whole: Any) -> bool:
    rest = iter(whole)  # each search for an item goes on from where the last one stopped
    return all(item in rest for item in part)


def is_lcs(got: Any, right: str, v: str, w: str) -> str:
    """The rule that accepts any longest common subsequence."""
    got = "".join(got)
    for name, sequence in zip("vw", (v, w)):
        if not is_subsequence(got, sequence):
            return f"Your result is not a subsequence of {name}."
    return "" if len(got) == len(right) else "That is a common subsequence, but not a longest one."


def _draw_rows(rng: Random, size: int) -> Args:
    top = letters(rng, size, "ACGT-")
    bottom = "".join(rng.choice("ACGT" if a == "-" else f"ACGT-{a}{a}") for a in top)
    return top, bottom, *rng.choices(PENALTIES, k=2)


ROWS = Inputs(
    _draw_rows,
    each=50,
    tiny=lambda: [("", "", 1, 1)],
    valid=lambda top, bottom, *_: not ill_formed((top, bottom)),
)
"""The two rows of an alignment, and two penalties."""

WORDS = pairs(alphabets=(*ALPHABETS, "aAb", "abcdefgh"))
"""Two strings, which need not be DNA."""
