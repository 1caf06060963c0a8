"""Two sequences and their edit graph: the table if they are short, the path if they are long."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from dpkit import limits
from dpkit.alignment import distances
from dpkit.alignment.pairwise import DEFAULT, align
from dpkit.alignment.result import Alignment
from dpkit.alignment.scoring import Scoring
from dpkit.alignment.table import Table, table
from dpkit.draw.board import MAIN, Board
from dpkit.draw.picture import Picture, note, stack
from dpkit.draw.spelling import spelled
from dpkit.draw.style import number
from dpkit.edit_graph import MODES
from dpkit.explore import controls
from dpkit.explore.explorer import Explorer
from dpkit.explore.overview import overview
from dpkit.explore.stepper import Stepper

MOST_TIES = 999  # that a slider steps through


class Ties:
    """A slider through the optimal alignments. It keeps its place even when there is only one."""

    def __init__(self) -> None:
        self.slider: Any = controls.slider("tie", 1, 1, 2, width=210)

    def rank(self, solved: Table) -> int:
        count = min(solved.count(), MOST_TIES)
        self.slider.value, self.slider.max = min(self.slider.value, count), max(count, 2)
        self.slider.disabled, self.slider.layout.display = count == 1, None
        return int(self.slider.value) - 1

    def hide(self) -> None:
        self.slider.layout.display = "none"


def alignment(
    v: object,
    w: object,
    scoring: Scoring = DEFAULT,
    mode: str = "global",
    *,
    names: tuple[str, str] = ("v", "w"),
) -> Explorer:
    """Sliders for μ and σ, and for ρ if the scoring has one; the alignment follows them.

    In any mode but "global" the mode can be changed, and the global path is drawn to compare.
    """
    penalties = controls.Penalties(scoring, controls.adjustable(scoring))
    pair, ties, stepper = controls.Pair(v, w, names), Ties(), Stepper(wide=scoring.rho > 0)
    modes = controls.choice("mode", list(MODES), mode)

    def view() -> Picture:
        (v, w), scoring, mode = pair.read(), penalties.read(), modes.value
        rival = {} if mode == "global" else {"global": align(v, w, scoring)}
        if max(len(v), len(w)) > limits.DRAWN_SIDE:
            stepper.hide()
            ties.hide()
            found = {mode: align(v, w, scoring, mode)} | rival
            scores = (f"{name.capitalize()} score: {number(a.score)}" for name, a in found.items())
            return overview(". ".join(scores), found, v, w, pair.names)
        solved = table(v, w, scoring, mode)
        board, headline = with_rides(solved.board(ties.rank(solved))), solved.headline()
        if rival and len(board.layers) == 1:
            board = replace(board, rival=rival["global"].path, names=("best path", "global path"))
            headline += f". Global: {number(rival['global'].score)}"
        return stepper.show(board, stack(note(headline, bold=True), spelled(board, board.path)))

    top = [*pair.boxes, *[modes] * (mode != "global"), ties.slider]
    return Explorer([top, [*penalties.sliders.values()], stepper.controls], view, stepper.touch)


def with_rides(board: Board) -> Board:
    """The board with the free rides that its path takes, from the source and to the sink."""
    layer = (MAIN,) * (len(board.layers) > 1)
    source, sink = (0, 0, *layer), (*max(board.values)[:2], *layer)
    rides = [(source, board.path[0]), (board.path[-1], sink)]
    return replace(board, rides=[(start, end) for start, end in rides if start != end])


def edit_distance(v: object, w: object) -> Explorer:
    """Type two strings, and see their edit graph, its cheapest paths and the alignment."""
    return _distance(v, w, distances.EDIT, lambda found: f"Edit distance {-found.score}")


def lcs(v: object, w: object) -> Explorer:
    """Type two strings, and see the table for their longest common subsequence."""

    def headline(found: Alignment) -> str:
        common = "".join(a for a, mark in zip(found.rows[0], found.match_line()) if mark == "|")
        return f"LCS of length {found.score}: {common[:40]}" + "…" * (len(common) > 40)

    return _distance(v, w, distances.COMMON, headline)


def _distance(
    v: object, w: object, exact: Scoring, headline: Callable[[Alignment], str]
) -> Explorer:
    pair, ties, stepper = controls.Pair(v, w), Ties(), Stepper()
    scoring = exact.changed(case_sensitive=False)

    def view() -> Picture:
        v, w = pair.read()
        if max(len(v), len(w)) > limits.DRAWN_SIDE:
            stepper.hide()
            ties.hide()
            found = align(v, w, scoring)
            return overview(headline(found), {"best path": found}, v, w, pair.names)
        solved = table(v, w, scoring)
        rank = ties.rank(solved)
        board = solved.board(rank).as_costs() if exact is distances.EDIT else solved.board(rank)
        title = f"{headline(solved.alignment(rank))} (path {rank + 1} of {solved.count():,})"
        return stepper.show(board, stack(note(title, bold=True), spelled(board, board.path)))

    return Explorer([[*pair.boxes, ties.slider], stepper.controls], view, stepper.touch)
