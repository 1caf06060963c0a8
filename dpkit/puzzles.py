"""Seeded random tables to fill in by hand, for the practice explorer and for worksheets."""

from __future__ import annotations

import random
from typing import NamedTuple

from dpkit.alignment import distances
from dpkit.alignment.scoring import Scoring
from dpkit.alignment.table import table
from dpkit.draw.board import Board
from dpkit.paths.tourist import manhattan_tourist

SCORING = Scoring(match=2, mu=1, sigma=2)
SCORES = (
    f"A match earns {SCORING.match}, a mismatch costs {SCORING.mu} "
    f"and an indel costs {SCORING.sigma}."
)


class Kind(NamedTuple):
    title: str
    rules: str
    scoring: Scoring = SCORING
    mode: str = "global"


KINDS = {
    "tourist": Kind(
        "The Manhattan tourist",
        "Each corner holds the most that a walk south and east from (0, 0) can collect.",
    ),
    "edit": Kind(
        "Edit distance", "An insertion, a deletion and a substitution each cost 1.", distances.EDIT
    ),
    "lcs": Kind(
        "Longest common subsequence",
        "A match earns 1, an indel is free, and there are no mismatches.",
        distances.COMMON,
    ),
    "global": Kind("Global alignment", SCORES),
    "local": Kind("Local alignment", f"{SCORES} No cell is below 0.", mode="local"),
}


def sequences(seed: object) -> tuple[str, str]:
    """A short DNA sequence and a relative of it, so that the best path is worth finding."""
    rng = random.Random(f"sequences {seed}")
    v = rng.choices("ACGT", k=5)
    w = v.copy()
    del w[rng.randrange(len(w))]
    for _ in range(2):
        w.insert(rng.randrange(len(w) + 1), rng.choice("ACGT"))
    w[rng.randrange(len(w))] = rng.choice("ACGT")
    return "".join(v), "".join(w)


def solved(kind: str, seed: object, pair: tuple[str, str] | None = None) -> Board:
    """The finished table for that seed, or for a given pair of sequences."""
    if kind == "tourist":
        rng = random.Random(f"city {seed}")
        down, right = ([rng.choices(range(10), k=m) for _ in range(n)] for n, m in ((3, 5), (4, 4)))
        return manhattan_tourist(down, right).board()
    scoring = KINDS[kind].scoring.changed(case_sensitive=False)
    board = table(*(pair or sequences(seed)), scoring, KINDS[kind].mode).board()
    return board.as_costs() if kind == "edit" else board
