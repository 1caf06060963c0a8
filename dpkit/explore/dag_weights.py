"""A longest path that follows the weight of one edge."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from dpkit.draw.picture import Picture
from dpkit.explore import controls
from dpkit.explore.explorer import Explorer
from dpkit.paths import dag


def longest_path(edges: Iterable[Sequence[Any]], source: Hashable, sink: Hashable) -> Explorer:
    """Choose an edge and add to its weight, or take from it."""
    given = dag.longest_path(edges, source, sink)._edges
    if not given:
        raise ValueError("The graph has no edges to change.")
    names = [f"{k}. {start} → {end}" for k, (start, end, _) in enumerate(given, 1)]
    reach = math.ceil(max([10, *(abs(gain) for _, _, gain in given if math.isfinite(gain))]))
    chosen, extra = (
        controls.choice("edge", names, names[0]),
        controls.slider("add", 0, -reach, reach),
    )

    def view() -> Picture:
        changed = [
            (start, end, gain + extra.value * (k == chosen.index))
            for k, (start, end, gain) in enumerate(given)
        ]
        return dag.longest_path(changed, source, sink)._picture()

    return Explorer([[chosen, extra]], view)
