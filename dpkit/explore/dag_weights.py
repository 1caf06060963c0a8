"""A longest path that follows the weights of the edges."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from dpkit.draw.graph import network, scores
from dpkit.draw.picture import Picture, boxed, note, stack
from dpkit.explore import controls
from dpkit.explore.explorer import STEPS, Explorer, Touch, hint
from dpkit.paths import dag


def longest_path(edges: Iterable[Sequence[Any]], source: Hashable, sink: Hashable) -> Explorer:
    """Click on an edge, and add to its weight or take from it."""
    given = dag.longest_path(edges, source, sink).edges
    if not given:
        raise ValueError("The graph has no edges to change.")
    names = [f"{k}. {start} → {end}" for k, (start, end, _) in enumerate(given, 1)]
    reach = math.ceil(max([10, *(abs(gain) for _, _, gain in given if math.isfinite(gain))]))
    chosen = controls.choice("edge", names, names[0], width=260)
    extra = controls.slider("add", 0, -reach, reach)
    added = [0] * len(given)
    chosen.observe(lambda _: setattr(extra, "value", added[chosen.index]), "index")

    def view() -> Picture:
        added[chosen.index] = extra.value
        changed = [(start, end, gain + more) for (start, end, gain), more in zip(given, added)]
        found = dag.longest_path(changed, source, sink)
        graph = network(
            changed, captions=scores(found.scores), path=found.path or (), picked=chosen.index
        )
        return stack(
            note(found.headline(), bold=True),
            boxed(graph),
            hint("Click an edge, then + or −.", "← and → choose an edge; ↑ and ↓ change it."),
        )

    def touch(touched: Touch) -> None:
        if touched == "reset":
            added[:], extra.value = [0] * len(given), 0
        elif isinstance(touched, str):
            down, across = STEPS.get(touched, (0, 0))
            touch(((chosen.index + across) % len(given), -down))
        else:
            chosen.index = touched[0]
            extra.value += touched[1]

    return Explorer([[chosen, extra, controls.button("reset")]], view, touch)
