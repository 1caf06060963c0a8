"""An aligner that can act out the usual misconceptions, alone or together.

Every alignment problem is a setting of one recurrence, and so is nearly every way to get one wrong.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from itertools import product
from typing import NamedTuple

from dpkit.course.alignment_family import Setting
from dpkit.course.sequence_pairs import Rows
from dpkit.edit_graph import DELETION, INSERTION, MINUS_INF, PAIR, Vertex


class Border(Enum):
    """What x letters against nothing cost, in row 0 or in column 0."""

    FREE = auto()  # nothing
    PAID = auto()  # rho + sigma * x
    NEVER = auto()  # infinity
    UNOPENED = auto()  # sigma * x
    SHORT = auto()  # rho + sigma * (x - 1)

    def score(self, x: int, rho: float, sigma: float) -> float:
        if x == 0 or self is Border.FREE:
            return 0
        if self is Border.PAID:
            return -(rho + sigma * x)
        if self is Border.UNOPENED:
            return -sigma * x
        if self is Border.SHORT:
            return -(rho + sigma * (x - 1))
        return MINUS_INF


class Borders(NamedTuple):
    row: Border
    column: Border


class End(Enum):
    """Where a path may end."""

    CORNER = auto()
    LAST_ROW = auto()
    LAST_COLUMN = auto()
    LAST_ROW_OR_COLUMN = auto()
    ANYWHERE = auto()

    def allows(self, in_last_row: bool, in_last_column: bool) -> bool:
        if self is End.CORNER:
            return in_last_row and in_last_column
        if self is End.LAST_ROW:
            return in_last_row
        if self is End.LAST_COLUMN:
            return in_last_column
        if self is End.LAST_ROW_OR_COLUMN:
            return in_last_row or in_last_column
        return True


class OpensAfter(Enum):
    """What a new gap may follow."""

    ANYTHING = auto()
    A_PAIR = auto()  # or the border
    AN_INNER_PAIR = auto()  # and not the border, where the path is in a gap
    ANOTHER_MOVE = auto()  # a pair, or a gap in the other row


class StepsTo(Enum):
    """The neighbour that the traceback chooses."""

    WINNER = auto()  # the one whose term won
    LARGEST = auto()  # the one with the largest score
    WINNER_IN_MAIN = auto()  # the one that won in the main table, whichever layer the path is in


PAID_BORDERS = Borders(Border.PAID, Border.PAID)
FREE_BORDERS = Borders(Border.FREE, Border.FREE)


class Method(NamedTuple):
    """How a table is filled and read. The defaults are those of global alignment."""

    borders: Borders = PAID_BORDERS
    floor: bool = False  # the recurrence has the term 0
    end: End = End.CORNER
    inner_ends: bool = False  # no path may end in row 0 or column 0
    never_negative: bool = False  # the best so far starts at 0
    transposed: bool = False  # δ is looked up the wrong way round
    first_is_free: bool = False  # ρ pays for a gap's first letter
    opens_after: OpensAfter = OpensAfter.ANYTHING
    zeros: tuple[str, ...] = ()  # the moves whose layers have 0 where no path can end with them
    one_border: bool = False  # those places hold the main table's border instead
    steps_to: StepsTo = StepsTo.WINNER


RIGHT_METHODS = {
    "global": Method(),
    "local": Method(FREE_BORDERS, floor=True, end=End.ANYWHERE),
    "fitting": Method(Borders(row=Border.PAID, column=Border.FREE), end=End.LAST_COLUMN),
    "overlap": Method(Borders(row=Border.PAID, column=Border.FREE), end=End.LAST_ROW),
    "semiglobal": Method(FREE_BORDERS, end=End.LAST_ROW_OR_COLUMN),
}


class StepBack(NamedTuple):
    """One step of a traceback, and the move that it undoes."""

    start: Vertex
    to: Vertex
    move: str


class MethodTable:
    """The table that a method fills, right or wrong.

    `layers[i, j][move]` is the best score of a path that enters (i, j) by that move, and
    `s[i, j]` is the best by any move.
    """

    def __init__(self, setting: Setting, method: Method) -> None:
        self.setting = setting
        self.method = method
        self.v, self.w = setting.v, setting.w
        self.sigma = setting.sigma
        self.rho = setting.rho - setting.sigma if method.first_is_free else setting.rho
        self.layers: dict[Vertex, dict[str, float]] = {}
        self.s: dict[Vertex, float] = {}
        for i, j in product(range(len(self.v) + 1), range(len(self.w) + 1)):
            if i == 0 or j == 0:
                self._fill_border_cell(i, j)
            else:
                self._fill_inner_cell(i, j)

    def _fill_border_cell(self, i: int, j: int) -> None:
        method = self.method
        border = method.borders.column if j == 0 else method.borders.row
        score = border.score(i + j, self.rho, self.sigma)
        in_a_gap = score if method.one_border else MINUS_INF
        self.layers[i, j] = {
            PAIR: score,
            DELETION: 0 if DELETION in method.zeros else in_a_gap,
            INSERTION: 0 if INSERTION in method.zeros else in_a_gap,
        }
        self.s[i, j] = score

    def _fill_inner_cell(self, i: int, j: int) -> None:
        paired = self._before_pair(i - 1, j - 1) + self._pair_score(i - 1, j - 1)
        self.layers[i, j] = {
            PAIR: max(paired, 0) if self.method.floor else paired,
            DELETION: self._before_gap(i - 1, j, DELETION) - self.sigma,
            INSERTION: self._before_gap(i, j - 1, INSERTION) - self.sigma,
        }
        self.s[i, j] = max(self.layers[i, j].values())

    def _pair_score(self, i: int, j: int) -> float:
        """The score of v[i] over w[j]."""
        if self.method.transposed:
            return self.setting.pair_score(self.w[j], self.v[i])
        return self.setting.pair_score(self.v[i], self.w[j])

    def _before_pair(self, i: int, j: int) -> float:
        """The best score with which a pair leaves a vertex."""
        if PAIR in self.method.zeros and (i == 0 or j == 0):
            return max(self.s[i, j], 0)
        return self.s[i, j]

    def _before_gap(self, i: int, j: int, move: str) -> float:
        """The best score with which a gap leaves a vertex, its opening paid."""
        return max(self.layers[i, j][move], self._before_opening(i, j, move) - self.rho)

    def _before_opening(self, i: int, j: int, move: str) -> float:
        """The best score of a path to a vertex, among those that a new gap may follow."""
        opens_after = self.method.opens_after
        if opens_after is OpensAfter.ANYTHING:
            return self.s[i, j]
        cell = self.layers[i, j]
        if opens_after is OpensAfter.ANOTHER_MOVE and i > 0 and j > 0:
            other_gap = INSERTION if move == DELETION else DELETION
            return max(cell[PAIR], cell[other_gap])
        along_a_border = (i == 0) != (j == 0)
        if opens_after is OpensAfter.AN_INNER_PAIR and along_a_border and not self.method.floor:
            return MINUS_INF
        return cell[PAIR]

    def ends(self) -> list[Vertex]:
        """Where a path may end."""
        n, m = len(self.v), len(self.w)
        ends = [(i, j) for i, j in self.s if self.method.end.allows(i == n, j == m)]
        if self.method.inner_ends:
            return [end for end in ends if not on_border(end)]
        return ends

    def optimum(self) -> float:
        best = max((self.s[end] for end in self.ends()), default=MINUS_INF)
        return max(best, 0) if self.method.never_negative else best

    def best_ends(self) -> list[Vertex]:
        """Where a path with the optimal score ends."""
        optimum = self.optimum()
        return [end for end in self.ends() if self.s[end] == optimum]

    def starts_afresh(self, vertex: Vertex) -> bool:
        """Whether a free ride to the vertex is as good as any path to it."""
        return self.method.floor and self.s[vertex] == 0

    def prospects(self, rows: Rows, end: Vertex) -> Iterator[tuple[StepBack, float]]:
        """For each step back, the best score of a path that ends with the steps so far."""
        so_far = 0.0
        later_move = PAIR
        for step in steps_back(rows, self.v, self.w, end):
            i, j = step.to
            if later_move not in (PAIR, step.move):  # the later move opened a gap
                so_far -= self.rho
            if step.move == PAIR:
                so_far += self._pair_score(i, j)
                yield step, so_far + self._before_pair(i, j)
            else:
                so_far -= self.sigma
                yield step, so_far + self._before_gap(i, j, step.move)
            later_move = step.move

    def could_trace(self, rows: Rows) -> bool:
        """Whether the method could have given those rows. Gaps on the border are not judged."""
        return any(self._could_trace_from(end, rows) for end in self.best_ends())

    def _could_trace_from(self, end: Vertex, rows: Rows) -> bool:
        at = end
        columns_left = list(zip(*rows))
        for step, prospect in self.prospects(rows, end):
            if self.starts_afresh(at) and self.method.end is not End.ANYWHERE:
                return True  # past a stray 0 the pointers could lead anywhere
            if not self._could_take(step, wins=prospect == self.s[end]):
                return False
            at = step.to
            columns_left = columns_left[:-1]
        may_stop = on_border(at) or self.starts_afresh(at)
        return may_stop and all("-" in column for column in columns_left)

    def _could_take(self, step: StepBack, wins: bool) -> bool:
        """Whether the method's traceback could take a step. A right one does if the step wins."""
        i, j = step.start
        s = self.s
        if self.method.steps_to is StepsTo.WINNER_IN_MAIN:
            return self.layers[i, j][step.move] == s[i, j]
        if self.method.steps_to is StepsTo.LARGEST:
            is_match = step.move == PAIR and self.v[i - 1] == self.w[j - 1]
            return is_match or s[step.to] == max(s[i - 1, j - 1], s[i - 1, j], s[i, j - 1])
        return wins


def on_border(vertex: Vertex) -> bool:
    """Whether a vertex is in row 0 or in column 0."""
    return 0 in vertex


def steps_back(rows: Rows, v: str, w: str, end: Vertex) -> Iterator[StepBack]:
    """The rows as steps back from a vertex, until they reach a border or misspell a sequence."""
    i, j = end
    for column in zip(reversed(rows[0]), reversed(rows[1])):
        if i == 0 or j == 0 or column == ("-", "-"):
            return
        if column == ("-", w[j - 1]):
            step = StepBack((i, j), (i, j - 1), INSERTION)
        elif column == (v[i - 1], "-"):
            step = StepBack((i, j), (i - 1, j), DELETION)
        elif column == (v[i - 1], w[j - 1]):
            step = StepBack((i, j), (i - 1, j - 1), PAIR)
        else:
            return
        yield step
        i, j = step.to


def one_table_score(setting: Setting, prefer: Sequence[str] = (PAIR, DELETION, INSERTION)) -> float:
    """The score for affine gaps from one table, each cell of which remembers its last move.

    Of tied moves it remembers the first in `prefer`, or all of them if that is empty.
    """
    v, w, pair_score, rho, sigma = setting
    s: dict[Vertex, float] = {(0, 0): 0}
    last_moves: dict[Vertex, list[str]] = {(0, 0): []}

    def after_gap(before: Vertex, move: str) -> float:
        opening = 0 if move in last_moves[before] else rho
        return s[before] - sigma - opening

    for i in range(1, len(v) + 1):
        s[i, 0] = -rho - sigma * i
        last_moves[i, 0] = [DELETION]
    for j in range(1, len(w) + 1):
        s[0, j] = -rho - sigma * j
        last_moves[0, j] = [INSERTION]
    for i, j in product(range(1, len(v) + 1), range(1, len(w) + 1)):
        terms = {
            PAIR: s[i - 1, j - 1] + pair_score(v[i - 1], w[j - 1]),
            DELETION: after_gap((i - 1, j), DELETION),
            INSERTION: after_gap((i, j - 1), INSERTION),
        }
        s[i, j] = max(terms.values())
        winners = [move for move in prefer or terms if terms[move] == s[i, j]]
        last_moves[i, j] = winners[:1] if prefer else winners
    return s[len(v), len(w)]
