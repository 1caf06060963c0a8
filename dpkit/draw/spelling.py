"""What a path through a table stands for, written out."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby, pairwise

from dpkit.draw.alignment import match_line, wrapped_rows
from dpkit.draw.board import Board, Cell
from dpkit.draw.picture import Picture, note
from dpkit.messages import counted

WIDTH = 28  # columns that fit at the side of a table
HEADINGS = {(1, 0): "S", (0, 1): "E", (1, 1): "SE"}  # by what a street adds to (i, j)


def spelled(board: Board, path: Sequence[Cell]) -> Picture:
    """What a path stands for: some coins, a walk, or an alignment."""
    if len(path[0]) == 1:
        return _as_coins([amount for (amount,) in path])
    vertices = [(cell[0], cell[1]) for cell in path]
    if board.letters is None:
        return _as_walk(vertices)
    v, w = board.letters
    row_v = row_w = ""
    for (i, j), (next_i, next_j) in pairwise(vertices):
        if (i, j) != (next_i, next_j):  # a mere change of layer is no column
            row_v += v[i] if next_i > i else "-"
            row_w += w[j] if next_j > j else "-"
    symbols = match_line(row_v, row_w, is_same=board.is_match)
    return wrapped_rows(row_v, row_w, vertices[0], symbols, WIDTH, link_columns=True)


def _as_coins(amounts: list[int]) -> Picture:
    coins = sorted((after - before for before, after in pairwise(amounts)), reverse=True)
    return note(f"{amounts[-1]} {coins_in_words(coins)}")


def _as_walk(corners: list[tuple[int, int]]) -> Picture:
    headings = [HEADINGS[b[0] - a[0], b[1] - a[1]] for a, b in pairwise(corners)]
    return note(" ".join(headings) or "no step yet")


def coins_in_words(coins: list[int] | None) -> str:
    """A handful of coins, as the end of a sentence.

    >>> coins_in_words([7, 7, 3])
    'takes 3 coins: 2 × 7 + 3'
    """
    if coins is None:
        return "cannot be made"
    terms = []
    for coin, run in groupby(coins):
        times = len(list(run))
        terms.append(f"{times:,} × {coin}" if times > 1 else str(coin))
    return f"takes {counted(len(coins), 'coin')}: {' + '.join(terms) or 'none'}"
