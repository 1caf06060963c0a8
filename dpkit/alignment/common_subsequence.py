"""The longest common subsequence (section 6.5, lesson 5)."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeVar

Item = TypeVar("Item")


def lcs_tables(v: Sequence[Item], w: Sequence[Item]) -> tuple[list[list[int]], list[list[str]]]:
    """The book's LCS: s[i][j] is the length for v[:i] and w[:j], and b[i][j] the way back.

    >>> s, b = lcs_tables("AT", "TAT")
    >>> s[2], b[2]
    ([0, 1, 1, 2], ['', '↖', '↑', '↖'])
    """
    n, m = len(v), len(w)
    s = [[0] * (m + 1) for _ in range(n + 1)]
    b = [[""] * (m + 1) for _ in range(n + 1)]
    for i in range(1, n + 1):
        for j in range(1, m + 1):
            s[i][j] = max(s[i - 1][j], s[i][j - 1])
            if v[i - 1] == w[j - 1]:
                s[i][j] = max(s[i][j], s[i - 1][j - 1] + 1)

            if s[i][j] == s[i - 1][j]:
                b[i][j] = "↑"
            elif s[i][j] == s[i][j - 1]:
                b[i][j] = "←"
            else:
                b[i][j] = "↖"
    return s, b


def print_lcs(b: list[list[str]], v: Sequence[Item], i: int, j: int) -> list[Item]:
    """The book's PrintLCS, for v[:i] and w[:j]. It returns the letters that the book prints.

    >>> _, b = lcs_tables("ATCTGAT", "TGCATA")
    >>> print_lcs(b, "ATCTGAT", 7, 6)
    ['T', 'C', 'T', 'A']
    """
    if i == 0 or j == 0:
        return []
    if b[i][j] == "↖":
        return [*print_lcs(b, v, i - 1, j - 1), v[i - 1]]
    if b[i][j] == "↑":
        return print_lcs(b, v, i - 1, j)
    return print_lcs(b, v, i, j - 1)
