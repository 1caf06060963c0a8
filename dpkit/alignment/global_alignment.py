"""Global alignment with linear gaps (section 6.6, lesson 6)."""

from __future__ import annotations

from dpkit.edit_graph import GLOBAL, Delta, Mode, ScoreTable


def global_table(v: str, w: str, delta: Delta, mode: Mode = GLOBAL) -> ScoreTable:
    """s[i][j] is the best score of an alignment of v[:i] with w[:j].

    Fitting, overlap and semiglobal alignment use it too: a free overhang leaves a border at 0.

    >>> delta = {("A", "A"): 1, ("A", "C"): -1, ("A", "-"): -2, ("-", "A"): -2, ("-", "C"): -2}
    >>> global_table("A", "CA", delta)
    [[0, -2, -4], [-2, -1, -1]]
    """
    n, m = len(v), len(w)
    s: ScoreTable = [[0] * (m + 1) for _ in range(n + 1)]
    if not mode.v_start:
        for i in range(1, n + 1):
            s[i][0] = s[i - 1][0] + delta[v[i - 1], "-"]
    if not mode.w_start:
        for j in range(1, m + 1):
            s[0][j] = s[0][j - 1] + delta["-", w[j - 1]]
    for i in range(1, n + 1):
        for j in range(1, m + 1):
            s[i][j] = max(
                s[i - 1][j] + delta[v[i - 1], "-"],
                s[i][j - 1] + delta["-", w[j - 1]],
                s[i - 1][j - 1] + delta[v[i - 1], w[j - 1]],
            )
    return s
