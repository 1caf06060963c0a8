"""Two sequences and their edit graph: the table if they are short, the path if they are long."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from dpkit.alignment import distances
from dpkit.alignment.pairwise import DEFAULT, align
from dpkit.alignment.recurrence import is_small
from dpkit.alignment.result import Alignment
from dpkit.alignment.scoring import Scoring
from dpkit.alignment.table import Table, table
from dpkit.draw.alignment import SAME
from dpkit.draw.board import MAIN, Board, Cell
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
        """Fit the slider to that table's ties, and give the one that it shows, from 0."""
        count = min(solved.count(), MOST_TIES)
        self.slider.value = min(self.slider.value, count)
        self.slider.max = max(count, 2)
        self.slider.disabled = count == 1
        self.slider.layout.display = None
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
    pair = controls.SequenceBoxes(v, w, names)
    ties = Ties()
    stepper = Stepper(wide=scoring.rho > 0)
    modes = controls.dropdown("mode", list(MODES), mode)

    def view() -> Picture:
        v, w = pair.read()
        scoring = penalties.read()
        mode = modes.value
        rival = None if mode == "global" else align(v, w, scoring)
        if not is_small(v, w):
            stepper.hide()
            ties.hide()
            found = {mode: align(v, w, scoring, mode)}
            if rival is not None:
                found["global"] = rival
            scores = [f"{name.capitalize()} score: {number(found[name].score)}" for name in found]
            return overview(". ".join(scores), found, v, w, pair.names)
        solved = table(v, w, scoring, mode)
        board = _with_rides(solved.board(ties.rank(solved)))
        headline = solved.headline()
        if rival is not None and not board.is_layered:
            board = replace(board, rival=rival.path, names=("best path", "global path"))
            headline += f". Global: {number(rival.score)}"
        return stepper.show(board, _answer(headline, board))

    top_row = list(pair.boxes)
    if mode != "global":
        top_row.append(modes)
    top_row.append(ties.slider)
    rows = [top_row, list(penalties.sliders.values()), stepper.controls]
    return Explorer(rows, view, stepper.touch)


def _with_rides(board: Board) -> Board:
    """The board with the free rides that its path takes, from the source and to the sink."""
    source: Cell = (0, 0)
    sink = board.last_cell[:2]
    if board.is_layered:
        source = (*source, MAIN)
        sink = (*sink, MAIN)
    rides = [(source, board.path[0]), (board.path[-1], sink)]
    return replace(board, rides=[(start, end) for start, end in rides if start != end])


def _answer(headline: str, board: Board) -> Picture:
    """The headline, above the alignment that the board's path stands for."""
    return stack(note(headline, bold=True), spelled(board, board.path))


def edit_distance(v: object, w: object) -> Explorer:
    """Type two strings, and see their edit graph, its cheapest paths and the alignment."""

    def headline(found: Alignment) -> str:
        return f"Edit distance {-found.score}"

    return _with_fixed_scoring(v, w, distances.EDIT, headline, as_costs=True)


def lcs(v: object, w: object) -> Explorer:
    """Type two strings, and see the table for their longest common subsequence."""

    def headline(found: Alignment) -> str:
        columns = zip(found.rows[0], found.match_line())
        common = "".join(letter for letter, symbol in columns if symbol == SAME)
        if len(common) > 40:
            common = common[:40] + "…"
        return f"LCS of length {found.score}: {common}"

    return _with_fixed_scoring(v, w, distances.COMMON, headline, as_costs=False)


def _with_fixed_scoring(
    v: object, w: object, scoring: Scoring, headline: Callable[[Alignment], str], as_costs: bool
) -> Explorer:
    """An explorer with no sliders for the penalties."""
    pair = controls.SequenceBoxes(v, w)
    ties = Ties()
    stepper = Stepper()
    scoring = scoring.changed(case_sensitive=False)

    def view() -> Picture:
        v, w = pair.read()
        if not is_small(v, w):
            stepper.hide()
            ties.hide()
            found = align(v, w, scoring)
            return overview(headline(found), {"best path": found}, v, w, pair.names)
        solved = table(v, w, scoring)
        rank = ties.rank(solved)
        board = solved.board(rank)
        if as_costs:
            board = board.as_costs()
        title = f"{headline(solved.alignment(rank))} (path {rank + 1} of {solved.count():,})"
        return stepper.show(board, _answer(title, board))

    return Explorer([[*pair.boxes, ties.slider], stepper.controls], view, stepper.touch)
