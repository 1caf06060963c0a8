"""Local alignment with linear gaps (section 6.8, lesson 8)."""

from __future__ import annotations

from dpkit.edit_graph import Delta, ScoreTable


def local_table(v: str, w: str, delta: Delta) -> ScoreTable:
    """s[i][j] is the best score of a suffix of v[:i] aligned with a suffix of w[:j].

    The term 0 is the free ride from the source. The best alignment ends at the largest entry.

    >>> delta = {("A", "A"): 1, ("A", "C"): -1, ("A", "-"): -2, ("-", "A"): -2, ("-", "C"): -2}
    >>> local_table("A", "CA", delta)
    [[0, 0, 0], [0, 0, 1]]
    """
    n, m = len(v), len(w)
    s: ScoreTable = [[0] * (m + 1) for _ in range(n + 1)]
    for i in range(1, n + 1):
        for j in range(1, m + 1):
            s[i][j] = max(
                0,
                s[i - 1][j] + delta[v[i - 1], "-"],
                s[i][j - 1] + delta["-", w[j - 1]],
                s[i - 1][j - 1] + delta[v[i - 1], w[j - 1]],
            )
    return s
