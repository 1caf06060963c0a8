"""Two sequences and their edit graph: the table if they are short, the path if they are long."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace

from dpkit import draw, limits
from dpkit.alignment import distances
from dpkit.alignment.edit_graph import MODES
from dpkit.alignment.pairwise import DEFAULT, align
from dpkit.alignment.result import Alignment
from dpkit.alignment.scoring import Scoring
from dpkit.alignment.table import table
from dpkit.draw.picture import Picture, beside, boxed, note, stack
from dpkit.draw.spelling import spelled
from dpkit.draw.style import number
from dpkit.explore import controls
from dpkit.explore.explorer import Explorer
from dpkit.explore.stepper import Stepper

LISTED = 6  # blocks whose positions are given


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
    pair, stepper = controls.Pair(v, w), Stepper()
    penalties = controls.Penalties(scoring, controls.adjustable(scoring))
    modes = controls.choice("mode", list(MODES), mode)
    original = [box.value for box in pair.boxes]

    def view() -> Picture:
        (v, w), scoring, mode = pair.read(), penalties.read(), modes.value
        rival = None if mode == "global" else align(v, w, scoring)
        if max(len(v), len(w)) > limits.DRAWN_SIDE:
            stepper.hide()
            unchanged = [box.value for box in pair.boxes] == original
            found = {mode: align(v, w, scoring, mode)} | ({"global": rival} if rival else {})
            return overview(found, v, w, names if unchanged else ("v", "w"))
        solved = table(v, w, scoring, mode)
        board, headline = solved._board(), solved._headline()
        if rival and len(board.layers) == 1:
            board = replace(board, rival=rival.path, names=(board.names[0], "global path"))
            headline += f". Global score: {number(rival.score)}"
        return stack(note(headline, bold=True), spelled(board, board.path), stepper.show(board))

    settings = [*penalties.sliders.values(), *[modes] * (mode != "global")]
    return Explorer([pair.boxes, settings, stepper.controls], view, stepper.touch)


def edit_distance(v: object, w: object) -> Explorer:
    """Type two strings, and see their edit graph, its cheapest paths and the alignment."""
    return _distance(v, w, distances.EDIT, lambda found: f"Edit distance {-found.score}")


def lcs(v: object, w: object) -> Explorer:
    """Type two strings, and see the table for their longest common subsequence."""

    def headline(found: Alignment) -> str:
        common = "".join(a for a, b in zip(*found.rows) if a == b)
        return f"Longest common subsequence, of length {found.score}: {common[:60]}" + "…" * (
            len(common) > 60
        )

    return _distance(v, w, distances.COMMON, headline)


def _distance(
    v: object, w: object, scoring: Scoring, headline: Callable[[Alignment], str]
) -> Explorer:
    pair, stepper = controls.Pair(v, w), Stepper()

    def view() -> Picture:
        v, w = pair.read()
        found = align(v, w, scoring)
        title = note(headline(found), bold=True)
        if max(len(v), len(w)) > limits.DRAWN_SIDE:
            stepper.hide()
            return stack(
                title,
                draw.paths({"best path": found.path}, v, w),
                scrolling(draw.alignment(*found.rows)),
            )
        board = table(v, w, scoring)._board()
        board = board.as_costs() if scoring is distances.EDIT else board
        return stack(title, spelled(board, board.path), stepper.show(board))

    return Explorer([pair.boxes, stepper.controls], view, stepper.touch)


def overview(found: dict[str, Alignment], v: str, w: str, names: tuple[str, str]) -> Picture:
    """Alignments of long sequences as paths, and the first of them letter by letter."""
    first = next(iter(found.values()))
    scores = [
        note(f"{mode.capitalize()} score: {number(a.score)}", bold=True)
        for mode, a in found.items()
    ]
    graph = draw.paths({mode: a.path for mode, a in found.items()}, v, w, names=names)
    panel = boxed(stack(*scores, note(blocks(first, names[0]))), "width:240px")
    return stack(beside(graph, panel), scrolling(first._picture()))


def scrolling(picture: Picture) -> Picture:
    return boxed(picture, "max-height:340px")


def blocks(found: Alignment, name: str) -> str:
    """The stretches without a gap, as positions in v."""
    path = found.path
    spans = [
        f"{path[run.start()][0] + 1}–{path[run.end()][0]}"
        for run in re.finditer("M+", found._moves())
    ]
    count = f"{len(spans)} block{'s' * (len(spans) != 1)} without a gap"
    return "\n".join([f"{count}, in {name} at", *spans]) if 0 < len(spans) <= LISTED else count
