"""What a path through a table stands for, written out."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby, pairwise

from dpkit.draw.alignment import match_line, rows_alone
from dpkit.draw.board import Board, Cell
from dpkit.draw.picture import Picture, note
from dpkit.messages import counted

WIDTH = 28  # columns that fit at the side of a table


def spelled(board: Board, path: Sequence[Cell]) -> Picture:
    """What a path stands for: some coins, a walk, or an alignment."""
    steps = [(a, b) for a, b in pairwise(path) if a[:2] != b[:2]]
    if len(path[0]) == 1:
        coins = sorted((b[0] - a[0] for a, b in steps), reverse=True)
        return note(f"{path[-1][0]} {in_words(coins)}")
    if board.letters is None:
        turns = ("S" * (b[0] - a[0]) + "E" * (b[1] - a[1]) for a, b in steps)
        return note(" ".join(turns) or "no step yet")
    rows = [
        "".join(letters[a[axis]] if b[axis] > a[axis] else "-" for a, b in steps)
        for axis, letters in enumerate(board.letters)
    ]
    marks = match_line(rows[0], rows[1], is_same=board.same)
    return rows_alone(rows[0], rows[1], (path[0][0], path[0][1]), marks, WIDTH, "columns")


def in_words(coins: list[int] | None) -> str:
    """A handful of coins, as the end of a sentence.

    >>> in_words([7, 7, 3])
    'takes 3 coins: 2 × 7 + 3'
    """
    if coins is None:
        return "cannot be made"
    runs = [(len(list(run)), coin) for coin, run in groupby(coins)]
    total = " + ".join(f"{times:,} × {coin}" if times > 1 else str(coin) for times, coin in runs)
    return f"takes {counted(len(coins), 'coin')}: {total or 'none'}"
