"""Aligners that act out the usual misconceptions, so that a student's can be recognised."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import permutations, product
from typing import Any

from dpkit.grading.pairs import Rows, as_rows
from dpkit.grading.problem import Mistake, like

Grid = list[list[float]]
Vertex = tuple[int, int]


def filled(
    v: str, w: str, mu: int, sigma: int, border: int, floor: float = -math.inf, match: int = 1
) -> Grid:
    """A table whose borders pay `border` a letter, and whose inner cells stop at `floor`."""
    s: Grid = [[-border * (i + j) for j in range(len(w) + 1)] for i in range(len(v) + 1)]
    for (i, a), (j, b) in product(enumerate(v), enumerate(w)):
        paired = s[i][j] + (match if a == b else -mu)
        s[i + 1][j + 1] = max(floor, paired, s[i][j + 1] - sigma, s[i + 1][j] - sigma)
    return s


def _steps_back(rows: Rows, v: str, w: str) -> Iterator[tuple[Vertex, Vertex, str, str]]:
    """An alignment's edges from the sink until they reach a border, each with its column."""
    i, j = len(v), len(w)
    for a, b in zip(rows[0][::-1], rows[1][::-1]):
        if not (i and j):
            return
        before = (i - (a != "-"), j - (b != "-"))
        if a not in ("-", v[i - 1]) or b not in ("-", w[j - 1]):
            raise ValueError
        yield before, (i, j), a, b
        i, j = before
    if i and j:
        raise ValueError


def _follows_winners(got: Any, v: str, w: str, mu: int, sigma: int, border: int) -> bool:
    s = filled(v, w, mu, sigma, border)
    return all(
        s[i][j] == s[p][q] + (-sigma if "-" in (a, b) else 1 if a == b else -mu)
        for (p, q), (i, j), a, b in _steps_back(as_rows(got), v, w)
    )


def _spells(got: Any, v: str, w: str) -> bool:
    return tuple(row.replace("-", "") for row in as_rows(got)) == (v, w)


def _zero_borders(got: Any, v: str, w: str, mu: int, sigma: int) -> bool:
    return _spells(got, v, w) and _follows_winners(got, v, w, mu, sigma, border=0)


def _stops_at_border(got: Any, v: str, w: str, mu: int, sigma: int) -> bool:
    steps = len(list(_steps_back(as_rows(got), v, w)))
    return len(got[0]) == len(got[1]) == steps and _follows_winners(got, v, w, mu, sigma, sigma)


def _largest_neighbour(got: Any, v: str, w: str, mu: int, sigma: int) -> bool:
    s = filled(v, w, mu, sigma, sigma)
    return _spells(got, v, w) and all(
        a == b or s[p][q] == max(s[i - 1][j - 1], s[i - 1][j], s[i][j - 1])
        for (p, q), (i, j), a, b in _steps_back(as_rows(got), v, w)
    )


def backwards(is_right: Callable[..., bool]) -> Mistake:
    return Mistake(
        "Your results are right but backwards. A traceback starts from the end, so reverse it.",
        is_right,
    )


ZERO_BORDERS = (
    "Your results are those of a table with zero borders. Row 0 and column 0 stand for "
    "a prefix against nothing at all, and each of its letters has to be paid for."
)
TRACEBACK = [
    Mistake(
        "Your traceback stops at the border. It must go on along row 0 or column 0, "
        "with a gap for each letter left, until it reaches (0, 0).",
        _stops_at_border,
    ),
    Mistake(ZERO_BORDERS, _zero_borders),
    Mistake(
        "Your traceback steps to the largest neighbour. It must step to the neighbour whose term "
        "won the maximum, which counts the weight of the edge as well.",
        _largest_neighbour,
    ),
    backwards(
        lambda got, v, w, mu, sigma: _follows_winners(
            (got[0][::-1], got[1][::-1]), v, w, mu, sigma, sigma
        )
    ),
]


def one_table(v: str, w: str, mu: int, rho: int, sigma: int, prefer: str = "MDI") -> float:
    """Affine gaps from one table that remembers its last move; on a tie, the first in `prefer`.

    With no preference it remembers all the tied moves.
    """
    row = [(0, ""), *((-rho - sigma * j, "I") for j in range(1, len(w) + 1))]
    for i, a in enumerate(v, start=1):
        above, row = row, [(-rho - sigma * i, "D")]
        for j, b in enumerate(w, start=1):
            terms = {
                "M": above[j - 1][0] + (1 if a == b else -mu),
                "D": above[j][0] - sigma - rho * ("D" not in above[j][1]),
                "I": row[-1][0] - sigma - rho * ("I" not in row[-1][1]),
            }
            best = max(terms.values())
            winners = "".join(move for move in prefer or terms if terms[move] == best)
            row.append((best, winners[0] if prefer else winners))
    return row[-1][0]


def _three_tables(
    v: str,
    w: str,
    mu: int,
    rho: int,
    sigma: int,
    *,
    opening_covers: int = 0,  # letters that rho pays for
    opens_after: str = "MDI",  # the moves after which a gap may open; "other": all but its own
    gap_border: float = -math.inf,
    pair_border: float = -math.inf,
    shared_border: bool = False,  # all three tables start with the same border
) -> float:
    first, never = rho + sigma * (1 - opening_covers), -math.inf

    def gap(cell: dict[str, float], kind: str) -> float:
        sources = "MDI".replace(kind, "") if opens_after == "other" else opens_after
        return max(cell[kind] - sigma, max(cell[k] for k in sources) - first)

    def border(x: int, kind: str) -> dict[str, float]:
        cost = first + sigma * (x - 1)
        return {k: -cost if shared_border or k == kind else never for k in "MDI"}

    row = [{"M": 0, "D": never, "I": never}, *(border(j + 1, "I") for j in range(len(w)))]
    for i, a in enumerate(v, start=1):
        above, row = row, [border(i, "D")]
        for j, b in enumerate(w, start=1):
            before = max(*above[j - 1].values(), pair_border if 1 in (i, j) else never)
            cell = {"M": before + (1 if a == b else -mu)}
            cell["D"] = max(gap(above[j], "D"), gap_border - sigma if i == 1 else never)
            cell["I"] = max(gap(row[-1], "I"), gap_border - sigma if j == 1 else never)
            row.append(cell)
    return max(row[-1].values())


AFFINE = [
    *(
        like(
            partial(one_table, prefer="".join(order)),
            "Your results are those of one table that remembers its last move. A path that is "
            "second best here, but already in a gap, may win later. Keep three tables.",
        )
        for order in [*permutations("MDI"), ""]
    ),
    *(
        like(
            partial(_three_tables, opening_covers=1, opens_after=sources),
            "Your results follow the other gap convention, rho + sigma * (x - 1). Here a gap of "
            "x letters costs rho + sigma * x, so its first letter pays both rho and sigma.",
        )
        for sources in ("MDI", "M", "other")
    ),
    like(
        partial(_three_tables, opens_after="M"),
        "Your results are the best ones in which gaps never touch. A gap in one row may "
        "directly follow a gap in the other, so open a gap from the best of all three tables.",
    ),
    like(
        partial(_three_tables, shared_border=True),
        "Your results are those of three tables with the same border. No path ends with a step "
        "down in row 0, or a step right in column 0, so those cells must be minus infinity.",
    ),
    *(
        like(
            partial(_three_tables, gap_border=gap, pair_border=pair),
            "Your results are those of tables with zeros left on their borders. In row 0 every "
            "path is one rightward gap, and in column 0 one downward gap. Any other way of "
            "ending there is impossible, and must score minus infinity.",
        )
        for gap, pair in [(0, -math.inf), (0, 0), (-math.inf, 0)]
    ),
]
