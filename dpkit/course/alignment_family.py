"""How a problem says that it is an alignment, which brings it the diagnoses that all share."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from itertools import product
from typing import Any, NamedTuple

from dpkit.alignment.rescore import score_rows
from dpkit.alignment.scoring import Scoring
from dpkit.alignment.table import table
from dpkit.draw.board import Board


class Setting(NamedTuple):
    """One input of an alignment problem: two sequences, and how their columns are scored."""

    v: str
    w: str
    pair_score: Callable[[str, str], float]
    rho: float
    sigma: float

    def score(self, rows: tuple[str, str]) -> float:
        """The score of two rows as they stand."""
        return score_rows(rows, self.pair_score, self.rho, self.sigma)


class Family(NamedTuple):
    """Says that a problem is an alignment. Its arguments' names give the scoring.

    They are v, w, and any of delta, mu, rho and sigma. With `costs`, it is the edit distance.
    """

    mode: str = "global"
    costs: bool = False

    def setting(self, named: Mapping[str, Any]) -> Setting:
        """The setting that a call's arguments, by name, describe. A cost is a negative score."""
        delta = named.get("delta")
        match = 0 if self.costs else 1
        mu = named.get("mu", 1)
        rho = named.get("rho", 0)
        sigma = named.get("sigma", 0 if "rho" in named else 1)

        def pair_score(a: str, b: str) -> Any:
            if delta:
                return delta[a, b]
            return match if a == b else -mu

        return Setting(named["v"], named["w"], pair_score, rho, sigma)

    def optimum(self, named: Mapping[str, Any], rows: tuple[str, str]) -> float:
        """The score of a best alignment's rows, or their cost."""
        score = self.setting(named).score(rows)
        return -score if self.costs else score

    def board(self, named: Mapping[str, Any]) -> Board:
        """The right table for a call's arguments, ready to be drawn or compared."""
        v, w, pair_score, rho, sigma = self.setting(named)
        scores = {(a, b): pair_score(a, b) for a, b in product({*v, *w}, repeat=2)}
        scoring = Scoring(matrix=scores or None, rho=rho, sigma=sigma, case_sensitive=True)
        board = table(v, w, scoring, self.mode).board()
        return board.as_costs() if self.costs else board
