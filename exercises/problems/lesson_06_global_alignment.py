"""Lesson 06: global alignment."""

from __future__ import annotations

from fractions import Fraction
from itertools import product
from random import Random
from typing import Any

from dpkit.alignment.scoring import Scoring
from dpkit.alignment.table import table
from dpkit.course import Family, Inputs, like, pairs, problem
from dpkit.course.definition import Mistake
from dpkit.course.plain_values import Args
from dpkit.course.register import solves
from dpkit.course.sequence_pairs import (
    PAST_CUBIC,
    ROWS,
    WORDS,
    Rows,
    as_rows,
    best_rows,
    best_score,
    letters,
    linear,
    optimal,
    rescore,
    scheme,
    with_number,
)

LESSON = "06_global_alignment"
SCORED = pairs(penalties=2)
WANTED = ("-GATCCAGGC", "CGAGTGCGG-")


@problem(
    LESSON,
    2,
    ROWS,
    hints=["zip(row_v, row_w) gives the columns. Look for a gap before you look for a mismatch."],
)
def alignment_score(row_v: str, row_w: str, mu: int, sigma: int) -> int:
    return rescore((row_v, row_w), mu, sigma)


@problem(
    LESSON,
    6,
    SCORED,
    rule=optimal(),
    picture=linear("global"),
    family=Family(),
    hints=[
        "The borders are not free: s[i][0] is -sigma * i, and s[0][j] is -sigma * j.",
        "Walk back from (n, m) while i > 0 or j > 0, each time to a neighbour whose term of the "
        "recurrence equals s[i][j].",
    ],
)
def global_alignment(v: str, w: str, mu: int, sigma: int) -> Rows:
    return best_rows(linear("global")(v, w, mu, sigma))


@problem(
    LESSON,
    4,
    hints=[
        "Count this alignment's matches, mismatches and gaps, and write its score with mu and "
        "sigma. Do the same for each rival that beats it.",
        "One rival has fewer gaps, and another has fewer mismatches. Steer between them.",
    ],
)
def find_penalties(mu: float, sigma: float) -> str:
    if not (0 <= mu <= 100 and 0 <= sigma <= 100):
        return "Give two numbers from 0 to 100."
    v, w = (row.replace("-", "") for row in WANTED)
    rivals = (found.rows for found in table(v, w, Scoring(mu=mu, sigma=sigma)).alignments())
    rival = next((rows for rows in rivals if rows != WANTED), None)
    return (
        "With those penalties, {} over {} scores at least as well.".format(*rival) if rival else ""
    )


@problem(
    LESSON,
    4,
    SCORED,
    picture=linear("semiglobal"),
    family=Family("semiglobal"),
    hints=[
        "Free gaps at the start change the borders of the table.",
        "Free gaps at the end let the path stop anywhere in the last row or the last column.",
    ],
)
def semiglobal_score(v: str, w: str, mu: int, sigma: int) -> float:
    return best_score(v, w, scheme(mu, sigma), "semiglobal")


@problem(
    LESSON,
    4,
    SCORED._replace(
        each=120,
        traps=[*SCORED.traps]
        + [  # the gaps of whichever alignment a traceback finds are not the most
            (*pair, mu, 1)
            for v, w, mu in [("AGGCAG", "CCATC", 0), ("CAAGTAG", "GTATTG", 1)]
            for pair in [(v, w), (w, v)]
        ],
    ),
    hints=[
        "Let each cell hold two numbers: the best score, and the most gaps with that score.",
        "Python compares tuples from the left, so max of (score, gaps) pairs breaks ties for you.",
    ],
)
def most_gaps(v: str, w: str, mu: int, sigma: int) -> int:
    # Magnify the scores, then charge 1 for each pair of letters, which only breaks ties.
    k = len(v) + 2
    scoring = Scoring(match=k - 1, mu=k * mu + 1, sigma=k * sigma)
    return "".join(best_rows(table(v, w, scoring))).count("-")


@problem(
    LESSON,
    4,
    SCORED,
    picture=linear("global"),
    family=Family(),
    hints=["Each edge gives a term: the score where it starts, plus the score of its column."],
)
def global_score(v: str, w: str, mu: int, sigma: int) -> float:
    return best_score(v, w, scheme(mu, sigma))


def _in_frame(rng: Random, size: int) -> Args:
    v, w, mu, sigma = SCORED.draw(rng, size)
    at, lacking = rng.randint(0, len(w)), (len(v) - len(w)) % 3 * (rng.random() < 0.95)
    return v, w[:at] + letters(rng, lacking) + w[at:], mu, sigma


def _keeps_the_frame(got: Any, right: Any, v: str, w: str, mu: int, sigma: int) -> str:
    if right is None:
        return "" if got is None else "Gaps of three cannot even out these lengths. Return None."
    if any("-" in row.replace("---", "") for row in as_rows(got)):
        return "Every run of dashes must have a length that is a multiple of three."
    return optimal()(got, right, v, w, mu, sigma)


@problem(
    LESSON,
    6,
    SCORED._replace(draw=_in_frame, each=120),
    rule=_keeps_the_frame,
    thrifty=True,
    mistakes=[
        Mistake(
            "You charge σ once for a gap of three. Each of its letters costs σ.",
            lambda got, v, w, mu, sigma: solves(
                "codon_alignment", got, v, w, mu, Fraction(sigma, 3)
            ),
        )
    ],
    hints=[
        "Change the graph. The short edges down and right go, and edges of three steps come.",
        "Most cells can no longer be reached, even on the borders. Start them all at -math.inf.",
        "A traceback step along a long edge adds three columns at once.",
    ],
)
def codon_alignment(v: str, w: str, mu: int, sigma: int) -> Rows | None:
    best = {(0, 0): (0, "", "")}
    for i, j in product(range(len(v) + 1), range(len(w) + 1)):
        terms = []
        for down, across in ((3, 0), (0, 3), (1, 1)):
            if before := best.get((i - down, j - across)):
                a, b = v[i - down : i] or "---", w[j - across : j] or "---"
                gain = -3 * sigma if down != across else 1 if a == b else -mu
                terms.append((before[0] + gain, before[1] + a, before[2] + b))
        if terms:
            best[i, j] = max(terms)
    return best[len(v), len(w)][1:] if (len(v), len(w)) in best else None


def _rationed(rng: Random, size: int) -> Args:
    (v, w), mu = WORDS.draw(rng, min(size, 40)), rng.randint(0, 4)
    return v, w, mu, 13 if size > 12 else max(0, abs(len(v) - len(w)) + rng.randint(-1, 4))


def _with_indels(v: str, w: str, mu: int, k: int) -> list[int | None]:
    """The best score with exactly 0, 1, … k indels."""
    s = {(0, 0, 0): 0}
    for i, j, x in product(range(len(v) + 1), range(len(w) + 1), range(k + 1)):
        paired = 1 if v[i - 1 : i] == w[j - 1 : j] else -mu
        edges = {(i - 1, j, x - 1): 0, (i, j - 1, x - 1): 0, (i - 1, j - 1, x): paired}
        if terms := [s[before] + gain for before, gain in edges.items() if before in s]:
            s[i, j, x] = max(terms)
    return [s.get((len(v), len(w), x)) for x in range(k + 1)]


@problem(
    LESSON,
    6,
    Inputs(
        _rationed,
        range(1, 10),
        each=60,
        tiny=lambda: product(["", "A", "AC"], ["", "C"], [1], range(3)),
    ),
    thrifty=True,
    mistakes=[
        like(
            lambda *args: _with_indels(*args)[-1],
            "Your alignments have exactly k indels. Fewer are allowed too.",
        )
    ],
    hints=[
        "A cell must know how many indels have been spent. Keep a table for each x from 0 to k.",
        "A diagonal stays in its table. A step down or right comes from table x - 1, for nothing.",
        "If table x means at most x indels, every table's source is 0, and the answer is in the "
        "last. What cannot be reached is -math.inf.",
    ],
)
def limited_indels(v: str, w: str, mu: int, k: int) -> int | None:
    return max((s for s in _with_indels(v, w, mu, k) if s is not None), default=None)


def _with_ends(v: str, w: str, mu: int, sigma: int, first: int, last: int) -> int:
    """The best score when a dash costs `first` before a row's letters, and `last` after them."""
    s: dict[tuple[int, int], int] = {}
    for i, j in product(range(len(v) + 1), range(len(w) + 1)):
        down = first if j == 0 else last if j == len(w) else sigma
        across = first if i == 0 else last if i == len(v) else sigma
        paired = 1 if v[i - 1 : i] == w[j - 1 : j] else -mu
        edges = {(i - 1, j): -down, (i, j - 1): -across, (i - 1, j - 1): paired}
        s[i, j] = max((s[at] + gain for at, gain in edges.items() if at in s), default=0)
    return s[len(v), len(w)]


@problem(
    LESSON,
    4,
    with_number(SCORED._replace(each=120, large=PAST_CUBIC), range(4)),
    thrifty=True,
    mistakes=[
        like(
            lambda v, w, mu, sigma, tau: global_score(v, w, mu, sigma),
            "Your results are those of plain global alignment: τ is never charged.",
        ),
        like(
            lambda v, w, mu, sigma, tau: _with_ends(v, w, mu, sigma, tau, sigma),
            "Dashes at the start of a row cost τ, but those at its end still cost σ. They are the "
            "steps along the last row and the last column.",
        ),
        like(
            lambda v, w, mu, sigma, tau: _with_ends(v, w, mu, sigma, sigma, tau),
            "Dashes at the end of a row cost τ, but those at its start still cost σ. They are the "
            "steps along row 0 and column 0.",
        ),
        like(
            lambda v, w, mu, sigma, tau: _with_ends(v, w, mu, sigma, tau, 0),
            "Dashes at the end of a row go free. Each costs τ, so the path must go on to (n, m).",
        ),
        like(
            lambda v, w, mu, sigma, tau: _with_ends(v, w, mu, sigma, tau, min(sigma, tau)),
            "When σ is the cheaper, your dashes at the end of a row pay only σ. They must pay τ, "
            "so charge it in the table, along the last row and the last column.",
        ),
    ],
    hints=[
        "Draw the example's alignment as a path in the grid. Where do its cheap steps lie?",
        "A step right costs tau in rows 0 and n. In which columns does a step down cost tau?",
    ],
)
def cheap_ends(v: str, w: str, mu: int, sigma: int, tau: int) -> int:
    return _with_ends(v, w, mu, sigma, tau, tau)
