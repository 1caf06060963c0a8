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
    """A kind of table: what the student is told, and how it is filled."""

    title: str
    rules: str
    scoring: Scoring = SCORING
    mode: str = "global"
    is_city: bool = False  # and not the edit graph of two sequences
    holds_costs: bool = False  # and not scores


KINDS = {
    "tourist": Kind(
        "The Manhattan tourist",
        "Each corner holds the most that a walk south and east from (0, 0) can collect.",
        is_city=True,
    ),
    "edit": Kind(
        "Edit distance",
        "An insertion, a deletion and a substitution each cost 1.",
        distances.EDIT,
        holds_costs=True,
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
    puzzle = KINDS[kind]
    if puzzle.is_city:
        rng = random.Random(f"city {seed}")
        down = [rng.choices(range(10), k=5) for _ in range(3)]
        right = [rng.choices(range(10), k=4) for _ in range(4)]
        return manhattan_tourist(down, right).board()
    v, w = pair or sequences(seed)
    board = table(v, w, puzzle.scoring.changed(case_sensitive=False), puzzle.mode).board()
    return board.as_costs() if puzzle.holds_costs else board
