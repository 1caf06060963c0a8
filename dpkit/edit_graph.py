"""What both engines are given, a weighted edit graph, and what they find: a route across it."""

from __future__ import annotations

from typing import NamedTuple

from dpkit.weights import Weights


class Mode(NamedTuple):
    """Which overhangs are free. A local alignment may also start and end inside the grid."""

    v_start: bool = False
    v_end: bool = False
    w_start: bool = False
    w_end: bool = False
    local: bool = False

    def may_start(self, i: int, j: int) -> bool:
        return self.local or (j == 0 and (i == 0 or self.v_start)) or (i == 0 and self.w_start)


MODES = {
    "global": Mode(),
    "local": Mode(True, True, True, True, local=True),
    "fitting": Mode(v_start=True, v_end=True),
    "overlap": Mode(v_start=True, w_end=True),
    "semiglobal": Mode(True, True, True, True),
}


class EditGraph(NamedTuple):
    """Two checked sequences, in the case in which they are compared, and the edges' weights."""

    v: str
    w: str
    weights: Weights
    mode: Mode = MODES["global"]
    banned: frozenset[tuple[int, int]] = frozenset()  # vertices that no diagonal may enter

    @property
    def cells(self) -> int:
        return (len(self.v) + 1) * (len(self.w) + 1)


class Route(NamedTuple):
    """A path through the edit graph, with its score in the weights' units.

    A move is M (diagonal: a letter of each), D (down: a letter of v) or I (right: a letter of w).
    """

    score: float
    start: tuple[int, int]
    moves: str

    def pairs(self) -> list[tuple[int, int]]:
        """The vertices that the path enters by a diagonal."""
        return [at for at, move in zip(self.vertices()[1:], self.moves) if move == "M"]

    def vertices(self) -> list[tuple[int, int]]:
        i, j = self.start
        path = [self.start]
        for move in self.moves:
            i, j = i + (move != "I"), j + (move != "D")
            path.append((i, j))
        return path
