"""Affine gaps, in three layers (section 6.9, lesson 9)."""

from __future__ import annotations

from dpkit.edit_graph import GLOBAL, MINUS_INF, Delta, Mode, ScoreTable


def three_layers(
    v: str, w: str, delta: Delta, rho: float, mode: Mode = GLOBAL
) -> tuple[ScoreTable, ScoreTable, ScoreTable]:
    """The lower, main and upper layers, when opening a gap costs rho on top of its letters.

    s[i][j], the main layer, is the best score of a path to (i, j). lower[i][j] is the best of
    those that end in a deletion, and upper[i][j] of those that end in an insertion.

    >>> delta = {("A", "A"): 1, ("A", "-"): -1, ("-", "A"): -1}
    >>> lower, s, upper = three_layers("A", "AAA", delta, rho=5)
    >>> s[1], upper[1]
    ([-6, 1, -5, -6], [-inf, -12, -5, -6])
    """
    n, m = len(v), len(w)
    lower = [[MINUS_INF] * (m + 1) for _ in range(n + 1)]
    s = [[MINUS_INF] * (m + 1) for _ in range(n + 1)]
    upper = [[MINUS_INF] * (m + 1) for _ in range(n + 1)]
    for i in range(n + 1):
        for j in range(m + 1):
            if mode.may_delete(i, j):  # extend the gap, or open it
                lower[i][j] = max(lower[i - 1][j], s[i - 1][j] - rho) + delta[v[i - 1], "-"]
            if mode.may_insert(i, j):
                upper[i][j] = max(upper[i][j - 1], s[i][j - 1] - rho) + delta["-", w[j - 1]]
            diagonal = s[i - 1][j - 1] + delta[v[i - 1], w[j - 1]] if i > 0 and j > 0 else MINUS_INF
            free_ride = 0 if mode.may_start(i, j) else MINUS_INF
            s[i][j] = max(lower[i][j], upper[i][j], diagonal, free_ride)
    return lower, s, upper
