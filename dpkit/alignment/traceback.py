"""Walk back through a filled table, along the edges that won.

The walk remembers each path's last move as well as its vertex. Every alignment is then exactly one
path, so that ties can be counted, and a gap knows whether it is being opened or extended.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from dpkit import limits
from dpkit.alignment import recurrence
from dpkit.edit_graph import DELETION, INSERTION, MINUS_INF, MOVES, PAIR, EditGraph, Route


class State(NamedTuple):
    """A vertex, and the move by which it is entered. A path's start counts as a PAIR."""

    i: int
    j: int
    move: str

    def moves_from(self, before: State) -> str:
        """The one move between the two states; or with a gap function, a whole gap."""
        return self.move * max(self.i - before.i, self.j - before.j)


class FilledTable:
    """A filled table, and the optimal paths in it."""

    def __init__(self, graph: EditGraph) -> None:
        if graph.cells > limits.TABLE_CELLS:
            raise ValueError(
                f"The full table would have {graph.cells:,} cells, and the limit is "
                f"{limits.TABLE_CELLS:,}. Use score() or align(), or shorter sequences."
            )
        self.graph = graph
        self.tied = graph.weights.units.tied
        self.lower, self.s, self.upper = recurrence.fill(graph)
        self.score = max(graph.best_end(i, row) for i, row in enumerate(self.s))

    def first_route(self) -> Route:
        """The optimal path that the order of preference puts first."""
        states = [next(self.ends())]
        while winners := self.winners(states[-1]):
            states.append(winners[0])
        return self._route_through(states[::-1])

    def route(self, rank: int) -> Route:
        """The optimal path with that many before it in the order of preference."""
        states = []
        choices = list(self.ends())
        while choices:
            for state in choices:
                if rank < self.ways[state]:
                    break
                rank -= self.ways[state]  # skip all the paths through this choice
            states.append(state)
            choices = self.winners(state)
        return self._route_through(states[::-1])

    def _route_through(self, states: list[State]) -> Route:
        moves = "".join(state.moves_from(before) for before, state in pairwise(states))
        return Route(self.score, (states[0].i, states[0].j), moves)

    @cached_property
    def count(self) -> int:
        """The number of optimal paths."""
        return sum(self.ways[state] for state in self.ends())

    @cached_property
    def ways(self) -> dict[State, int]:
        """For each state that an optimal path may use, how many such paths reach it."""
        winners: dict[State, list[State]] = {}
        waiting = list(self.ends())
        while waiting:
            state = waiting.pop()
            if state not in winners:
                winners[state] = self.winners(state)
                waiting += winners[state]
        ways: dict[State, int] = {}
        for state in sorted(winners):  # row by row is a topological order
            if self._is_start(state):
                ways[state] = 1
            else:
                ways[state] = sum(ways[before] for before in winners[state])
        return ways

    def ends(self) -> Iterator[State]:
        """Where optimal paths end, earliest first. The empty alignment appears once at most."""
        seen_empty = False
        for i, row in enumerate(self.s):
            if not self.tied(self.graph.best_end(i, row), self.score):
                continue
            for j in range(self.graph.first_end(i), len(row)):
                if not self.tied(row[j], self.score):
                    continue
                for state in self._ends_at(i, j):
                    is_empty = self._is_start(state)
                    if not (is_empty and seen_empty):
                        yield state
                    seen_empty = seen_empty or is_empty

    def _ends_at(self, i: int, j: int) -> list[State]:
        """The optimal last moves. One along a free border is overhang, and does not count."""
        v, w, _, mode, _ = self.graph
        moves = list(MOVES)
        if mode.local or (mode.v_end and j == len(w)):
            moves.remove(DELETION)
        if mode.local or (mode.w_end and i == len(v)):
            moves.remove(INSERTION)
        states = [State(i, j, move) for move in moves]
        return [state for state in states if self.tied(self._best(state), self.score)]

    def winners(self, state: State) -> list[State]:
        """The states from which an optimal path may step to this one, in order of preference."""
        if self._is_start(state):
            return []
        best = self._best(state)
        return [
            before
            for before, weight in self._steps_into(state)
            if self.tied(self._best(before) + weight, best) and not self._adds_nothing(before)
        ]

    def _best(self, state: State) -> float:
        """The best score of a path to that state."""
        i, j, move = state
        if move == DELETION and self.lower:
            return self.lower[i][j]
        if move == INSERTION and self.upper:
            return self.upper[i][j]
        best = 0 if move == PAIR and self.graph.mode.may_start(i, j) else MINUS_INF
        if edge := self.graph.edge_into(i, j, move):
            (p, q), weight = edge
            best = max(best, self.s[p][q] + weight)
        return best

    def _is_start(self, state: State) -> bool:
        if state.move != PAIR:
            return False
        if self.graph.mode.local:
            return self.tied(self._best(state), 0)
        return state.i == 0 or state.j == 0

    def _adds_nothing(self, state: State) -> bool:
        """Whether a local path through this state has a stretch at one end that scores 0."""
        if not self.graph.mode.local or self._is_start(state):
            return False
        best = self._best(state)
        return self.tied(best, 0) or self.tied(best, self.score)

    def _steps_into(self, state: State) -> list[tuple[State, float]]:
        """Each state that may come before this one, with the weight of the step."""
        weights = self.graph.weights
        if state.move != PAIR and weights.gaps is not None:
            return _whole_gaps_into(state, weights.gaps)
        edge = self.graph.edge_into(*state)
        assert edge, "every state but a start was entered by an edge"
        (p, q), weight = edge
        steps = []
        for move in MOVES:
            opens_a_gap = state.move != PAIR and move != state.move
            steps.append((State(p, q, move), weight - weights.rho if opens_a_gap else weight))
        return steps


def _whole_gaps_into(state: State, gaps: Sequence[float]) -> list[tuple[State, float]]:
    """With a gap function, a gap of any length x is one step, from another kind of column.

    Read from the last column back, a deletion is preferred to an insertion, and that to a pair.
    """
    i, j, move = state
    if move == DELETION:
        return [
            (State(i - x, j, before), -gaps[x])
            for x in range(i, 0, -1)
            for before in (INSERTION, PAIR)
        ]
    after_deletion = [(State(i, j - x, DELETION), -gaps[x]) for x in range(1, j + 1)]
    after_pair = [(State(i, j - x, PAIR), -gaps[x]) for x in range(j, 0, -1)]
    return after_deletion + after_pair
