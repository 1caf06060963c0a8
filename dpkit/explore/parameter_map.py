"""The parameter map: where in the plane of two penalties each alignment is optimal."""

from __future__ import annotations

from functools import lru_cache

from dpkit import limits
from dpkit.alignment.pairwise import DEFAULT
from dpkit.alignment.parametric import Region, regions
from dpkit.alignment.scoring import Scoring
from dpkit.draw.alignment import rows_alone
from dpkit.draw.picture import Picture, beside, boxed, note, stack
from dpkit.draw.regions import region_map
from dpkit.draw.style import number
from dpkit.explore import controls
from dpkit.explore.explorer import STEPS, Explorer, Touch, hint
from dpkit.explore.overview import bar, likeness


def parameter_map(
    v: object, w: object, scoring: Scoring = DEFAULT, mode: str = "global"
) -> Explorer:
    """The (μ, σ) plane cut into regions, or the (ρ, σ) plane if the scoring has a ρ."""
    usable = controls.adjustable(scoring)
    axis = "rho" if "rho" in usable else "mu"
    if axis not in usable or "sigma" not in usable:
        raise ValueError("The map needs two penalties to vary: sigma, and either mu or rho.")
    pair, penalties = controls.Pair(v, w), controls.Penalties(scoring, [axis, "sigma"])
    across, up = penalties.sliders.values()
    corner = (int(across.max), int(up.max))
    landmarks = {}
    if axis == "mu" and mode == "global" and scoring.match > 0:
        # There the score is match * ((n + m) / 2 - edit distance).
        landmarks = {"LCS": (0.0, 0.0), "edit distance": (0.0, scoring.match / 2)}

    @lru_cache(maxsize=1)
    def mapped(v: str, w: str) -> list[Region]:
        return regions(v, w, scoring, mode, axis, corner)

    def view() -> Picture:
        v, w = pair.read(limits.MAPPED_CELLS)
        found, dot = mapped(v, w), (across.value, up.value)
        scores = [region.plane.at(*dot) for region in found]
        top = max(scores)
        here, *also = (k for k, score in enumerate(scores) if score == top)
        polygons = [[(float(x), float(y)) for x, y in region.corners] for region in found]
        chart = region_map(
            polygons, here, dot, landmarks, (across.description, up.description), corner
        )
        (base, per_x, per_sigma), best = found[here].plane, found[here].alignment
        formula = f"{number(float(base))} − {per_x}{across.description[0]} − {per_sigma}σ"
        parts = [
            note(f"Region {here + 1} of {len(found)}", bold=True),
            note(f"Score = {formula} = {number(float(scores[here]))}"),
        ]
        if max(len(v), len(w)) > limits.DRAWN_SIDE:
            parts += [note(likeness(best)), bar(best, len(v), "v", 400)]
        else:
            parts.append(rows_alone(*best.rows, best.path[0], best.match_line(), width=36))
        if also:
            parts.append(
                note(f"On a border: it ties with region {', '.join(str(k + 1) for k in also)}.")
            )
        directions = hint("Drag the black dot.", "The arrow keys move it too.")
        return stack(beside(chart, boxed(stack(*parts), 400)), directions)

    def touch(touched: Touch) -> None:
        down, right = STEPS.get(str(touched), (0, 0))
        across.value += right * across.step
        up.value -= down * up.step

    def drag(*shares: float) -> None:
        for slider, share in zip((across, up), shares):
            slider.value = round(share * slider.max / slider.step) * slider.step

    return Explorer([pair.boxes, [across, up]], view, touch, drag)
