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
    v: str
    w: str
    pair: Callable[[str, str], float]
    rho: float
    sigma: float

    def score(self, rows: tuple[str, str]) -> float:
        return score_rows(rows, self.pair, self.rho, self.sigma)


class Family(NamedTuple):
    """Says that a problem is an alignment. Its arguments' names give the scoring.

    They are v, w, and any of delta, mu, rho and sigma. With `costs`, it is the edit distance.
    """

    mode: str = "global"
    costs: bool = False

    def setting(self, named: Mapping[str, Any]) -> Setting:
        delta, match, mu = named.get("delta"), int(not self.costs), named.get("mu", 1)

        def pair(a: str, b: str) -> Any:
            return delta[a, b] if delta else match if a == b else -mu

        sigma = named.get("sigma", int("rho" not in named))
        return Setting(named["v"], named["w"], pair, named.get("rho", 0), sigma)

    def board(self, named: Mapping[str, Any]) -> Board:
        v, w, pair, rho, sigma = self.setting(named)
        scores = {(a, b): pair(a, b) for a, b in product({*v, *w}, repeat=2)}
        scoring = Scoring(matrix=scores or None, rho=rho, sigma=sigma, case_sensitive=True)
        board = table(v, w, scoring, self.mode).board()
        return board.as_costs() if self.costs else board
