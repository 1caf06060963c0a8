"""Find the traceback in a recording: a walk back through a table, once that has been filled."""

from __future__ import annotations

from collections import Counter
from typing import Any

from dpkit.trace.playback import Playback
from dpkit.trace.recording import Cell, Table


def walk_through(table: Table, playback: Playback) -> dict[int, Cell]:
    """The cells of the walk, by the times at which it reaches them.

    A traceback also reads neighbours that it does not go to. So its place is taken from the
    variables that it indexes with, the i and j of s[i - 1][j], at the start of each round.
    """
    steps = playback.steps
    set_at = {
        spot.cell: times[-1] for spot, times in playback.history.items() if spot.table == table
    }
    filled = max(set_at.values())
    reads = [read for step in steps[filled + 1 :] for read in step.reads]
    counts = Counter(read.variables for read in reads if read.spot.table == table)
    usable = [names for names, _ in counts.most_common() if "" not in names]
    if not usable:
        return {}

    walk: dict[int, Cell] = {}
    for time in range(filled + 1, len(steps)):
        here = _place(usable[0], steps[time].variables)
        if not steps[time].begins_round or here not in set_at:
            continue
        if walk:
            then, before = list(walk.items())[-1]
            goes_back = (set_at[here], here) < (set_at[before], before)
            is_another_loop = steps[time].line != steps[then].line
            if len(walk) == 1 and (is_another_loop or not goes_back):
                walk = {}  # that was no start, but perhaps a search for the best cell
            elif not goes_back:
                continue
        walk[time] = here
    return walk if len(walk) > 1 else {}


def _place(names: tuple[str, ...], variables: dict[str, Any]) -> Cell | None:
    """The cell that those variables point at. One of them may hold a whole (i, j)."""
    cell: Cell = ()
    for name in names:
        value = variables.get(name)
        cell += value if isinstance(value, tuple) else (value,)
    return cell if all(isinstance(index, int | str) for index in cell) else None
