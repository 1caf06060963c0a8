"""An aligner that can act out the usual misconceptions, alone or together.

Every alignment problem is a setting of one recurrence, and so is nearly every way to get one wrong.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from dpkit.course.alignment_family import Setting
from dpkit.course.sequence_pairs import Rows

MINUS_INF = -math.inf
Vertex = tuple[int, int]


class Method(NamedTuple):
    """How a table is filled and read. The defaults are those of global alignment."""

    borders: tuple[str, str] = ("paid", "paid")  # row 0 and column 0; see `_border`
    floor: bool = False  # the term 0
    end: str = "corner"  # or "last row", "last column", "either", "anywhere"
    inner_ends: bool = False  # no path may end in row 0 or column 0
    never_negative: bool = False  # the best so far starts at 0
    transposed: bool = False  # δ is looked up the wrong way round
    first_is_free: bool = False  # ρ pays for a gap's first letter
    opens_after: str = "any"  # or "pair", "inner pair", or "other" kinds of column
    zeros: str = ""  # the layers, of M, D and I, that have 0 where nothing can end in them
    one_border: bool = False  # those places hold the main table's border instead
    step: str = "winner"  # the traceback's choice: or "largest" neighbour, or by the "main" table


METHODS = {
    "global": Method(),
    "local": Method(("free", "free"), floor=True, end="anywhere"),
    "fitting": Method(("paid", "free"), end="last column"),
    "overlap": Method(("paid", "free"), end="last row"),
    "semiglobal": Method(("free", "free"), end="either"),
}


def _border(kind: str, x: int, rho: float, sigma: float) -> float:
    """The score of x letters against nothing."""
    costs = {"paid": rho + sigma * x, "unopened": sigma * x, "short": rho + sigma * (x - 1)}
    return 0 if kind == "free" or not x else -costs.get(kind, math.inf)


class Filled:
    """The three layers of a table, as a method fills them."""

    def __init__(self, setting: Setting, method: Method) -> None:
        self.v, self.w, pair, rho, self.sigma = v, w, _, _, sigma = setting
        self.method = method
        self.rho = rho = rho - sigma * method.first_is_free
        self.pair = (lambda a, b: pair(b, a)) if method.transposed else pair
        self.layers: dict[Vertex, dict[str, float]] = {}
        self.best: dict[Vertex, float] = {}
        for i, j in product(range(len(v) + 1), range(len(w) + 1)):
            cell = self._inner(i, j) if i and j else self._on_border(i, j)
            self.layers[i, j] = cell
            self.best[i, j] = max(cell.values()) if i and j else cell["M"]

    def _on_border(self, i: int, j: int) -> dict[str, float]:
        score = _border(self.method.borders[j == 0], i + j, self.rho, self.sigma)
        across = score if self.method.one_border else MINUS_INF
        return {"M": score} | {kind: 0 if kind in self.method.zeros else across for kind in "DI"}

    def _inner(self, i: int, j: int) -> dict[str, float]:
        paired = self.before_pair(i - 1, j - 1) + self.pair(self.v[i - 1], self.w[j - 1])
        return {
            "M": max(paired, 0) if self.method.floor else paired,
            "D": self.before_gap(i - 1, j, "D") - self.sigma,
            "I": self.before_gap(i, j - 1, "I") - self.sigma,
        }

    def before_pair(self, i: int, j: int) -> float:
        zero = "M" in self.method.zeros and not (i and j)
        return max(self.best[i, j], 0 if zero else MINUS_INF)

    def before_gap(self, i: int, j: int, kind: str) -> float:
        """The best score with which a gap leaves a vertex, its opening paid."""
        cell, after = self.layers[i, j], self.method.opens_after
        opened = self.best[i, j] if after == "any" else cell["M"]
        if after == "inner pair" and (i == 0) != (j == 0) and not self.method.floor:
            opened = MINUS_INF  # on the border, the path is in a gap
        if after == "other" and i and j:
            opened = max(opened, cell["DI".replace(kind, "")])
        return max(cell[kind], opened - self.rho)

    def ends(self) -> list[Vertex]:
        """Where a path may end."""
        n, m, end = len(self.v), len(self.w), self.method.end
        return [
            (i, j)
            for i, j in self.best
            if {
                "corner": (i, j) == (n, m),
                "last row": i == n,
                "last column": j == m,
                "either": i == n or j == m,
                "anywhere": True,
            }[end]
            and not (self.method.inner_ends and 0 in (i, j))
        ]

    def optimum(self) -> float:
        best = max((self.best[end] for end in self.ends()), default=MINUS_INF)
        return max(best, 0) if self.method.never_negative else best

    def prospects(self, rows: Rows, end: Vertex) -> Iterator[tuple[Step, float]]:
        """For each step back, the best score of a path that ends with the steps so far."""
        score, later = 0.0, "M"
        for step in steps_back(rows, self.v, self.w, end):
            (i, j), kind = step.to, step.kind
            score -= self.rho * (later not in ("M", kind))
            score += self.pair(self.v[i], self.w[j]) if kind == "M" else -self.sigma
            later = kind
            yield (
                step,
                score + (self.before_pair(i, j) if kind == "M" else self.before_gap(i, j, kind)),
            )

    def could_trace(self, rows: Rows) -> bool:
        """Whether the method could have given those rows. Gaps on the border are not judged."""
        optimum = self.optimum()
        return any(self._traces(rows, end) for end in self.ends() if self.best[end] == optimum)

    def _traces(self, rows: Rows, end: Vertex) -> bool:
        at, columns = end, [*zip(*rows)]
        for step, prospect in self.prospects(rows, end):
            if self.method.floor and not self.best[at] and self.method.end != "anywhere":
                return True  # past a stray 0 the pointers could lead anywhere
            if not self._chooses(step, prospect == self.best[end]):
                return False
            at, columns = step.to, columns[:-1]
        stopped = 0 in at or (self.method.floor and not self.best[at])
        return stopped and all("-" in column for column in columns)

    def _chooses(self, step: Step, wins: bool) -> bool:
        i, j = step.start
        if self.method.step == "main":
            return self.layers[i, j][step.kind] == self.best[i, j]
        if self.method.step == "largest":
            largest = max(self.best[i - 1, j - 1], self.best[i - 1, j], self.best[i, j - 1])
            matched = step.kind == "M" and self.v[i - 1] == self.w[j - 1]
            return matched or self.best[step.to] == largest
        return wins


class Step(NamedTuple):
    start: Vertex
    to: Vertex
    kind: str  # M, D or I


def steps_back(rows: Rows, v: str, w: str, end: Vertex) -> Iterator[Step]:
    """The rows as steps back from a vertex, until they reach a border or misspell a sequence."""
    i, j = end
    for a, b in zip(rows[0][::-1], rows[1][::-1]):
        if not (i and j) or a not in ("-", v[i - 1]) or b not in ("-", w[j - 1]) or a == b == "-":
            return
        to = i - (a != "-"), j - (b != "-")
        yield Step((i, j), to, "I" if a == "-" else "D" if b == "-" else "M")
        i, j = to


def one_table(setting: Setting, prefer: str = "MDI") -> float:
    """Affine gaps from one table that remembers its last move; on a tie, the first in `prefer`.

    With no preference it remembers all the tied moves.
    """
    v, w, pair, rho, sigma = setting
    row = [(0.0, ""), *((-rho - sigma * j, "I") for j in range(1, len(w) + 1))]
    for i, a in enumerate(v, start=1):
        above, row = row, [(-rho - sigma * i, "D")]
        for j, b in enumerate(w, start=1):
            terms = {
                "M": above[j - 1][0] + pair(a, b),
                "D": above[j][0] - sigma - rho * ("D" not in above[j][1]),
                "I": row[-1][0] - sigma - rho * ("I" not in row[-1][1]),
            }
            best = max(terms.values())
            winners = "".join(move for move in prefer or terms if terms[move] == best)
            row.append((best, winners[0] if prefer else winners))
    return row[-1][0]
