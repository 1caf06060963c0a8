"""A progressive alignment, one merge at a time."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

from dpkit import draw
from dpkit.alignment.inputs import as_named_sequences
from dpkit.alignment.multiple.align_many import align_many
from dpkit.alignment.scoring import Scoring
from dpkit.draw.picture import Picture, note, stack
from dpkit.explore import controls
from dpkit.explore.alignment_table import scrolling
from dpkit.explore.explorer import Explorer


def merges(sequences: Iterable[object], scoring: Scoring) -> Explorer:
    """Step through the merges along the guide tree, with sliders for the gap penalties."""
    named = as_named_sequences(sequences, scoring)
    if len(named) < 2:
        raise ValueError("There is nothing to merge. Give two sequences or more.")
    gaps = [name for name in controls.adjustable(scoring) if name != "mu"]
    penalties, step = (
        controls.Penalties(scoring, gaps),
        controls.slider("merge", 1, 1, len(named) - 1),
    )

    @lru_cache(maxsize=1)
    def steps(scoring: Scoring) -> list[Picture]:
        found = align_many(named, scoring)
        assert found.guide_tree is not None  # the progressive method always has one
        return [
            stack(
                note(f"Merge {k + 1} of {len(named) - 1}", bold=True),
                found.guide_tree._picture(k),
                scrolling(draw.family(merge.rows, case_sensitive=scoring.case_sensitive)),
            )
            for k, merge in enumerate(found._merges())
        ]

    return Explorer(
        [[step], list(penalties.sliders.values())], lambda: steps(penalties.read())[step.value - 1]
    )
