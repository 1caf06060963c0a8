"""The regions of a plane of penalties in which one alignment is optimal, found exactly.

An alignment's score is a linear function of the two penalties: a plane. The optimum is the upper
envelope of all such planes, and so is convex. If a plane is optimal at every corner of a polygon
it is therefore optimal inside, and it is enough to align at corners until none improves.
"""

from __future__ import annotations

import re
from fractions import Fraction
from typing import NamedTuple

from dpkit.alignment.pairwise import align
from dpkit.alignment.result import Alignment
from dpkit.alignment.scoring import Scoring

Point = tuple[Fraction, Fraction]


class Plane(NamedTuple):
    """The score `base - per_x * x - per_sigma * sigma`, where x is mu or rho."""

    base: Fraction
    per_x: int
    per_sigma: int

    def at(self, x: Fraction | float, sigma: Fraction | float) -> Fraction:
        # By way of its text, a slider's 0.1 is exactly a tenth.
        return self.base - self.per_x * Fraction(str(x)) - self.per_sigma * Fraction(str(sigma))


class Region(NamedTuple):
    plane: Plane
    corners: list[Point]
    alignment: Alignment


def regions(
    v: str, w: str, scoring: Scoring, mode: str, axis: str, corner: tuple[int, int]
) -> list[Region]:
    """The regions between (0, 0) and the corner, as `axis` ("mu" or "rho") and sigma vary."""
    x, y = map(Fraction, corner)
    rectangle = [(0 * x, 0 * y), (x, 0 * y), (x, y), (0 * x, y)]
    found: list[Region] = []
    settled: set[Point] = set()
    waiting = rectangle
    while waiting:
        point = waiting[0]
        settled.add(point)
        best = align(v, w, scoring.changed(**{axis: point[0], "sigma": point[1]}), mode)
        plane = plane_of(best, scoring, axis)
        if all(plane.at(*point) > region.plane.at(*point) for region in found):
            corners = rectangle
            for region in found:
                corners = _where_better(corners, plane, region.plane)
            found = [r._replace(corners=_where_better(r.corners, r.plane, plane)) for r in found]
            found = [r for r in found if len(r.corners) > 2] + [Region(plane, corners, best)]
        waiting = [at for region in found for at in region.corners if at not in settled]
    return sorted(found, key=lambda region: (region.plane.per_sigma, region.plane.per_x))


def plane_of(alignment: Alignment, scoring: Scoring, axis: str) -> Plane:
    weights = scoring.weights
    pairs = [
        (a, b) for a, b in zip(*map(scoring.normalise_case, alignment.rows)) if "-" not in (a, b)
    ]
    gaps = sum(len(re.findall("-+", row)) for row in alignment.rows)
    indels = len(alignment.rows[0]) - len(pairs)
    if axis == "rho":
        base, per_x = sum(weights.pair(a, b) for a, b in pairs), gaps
    else:
        per_x = sum(a != b for a, b in pairs)
        base = weights.match * (len(pairs) - per_x) - weights.rho * gaps
    return Plane(Fraction(base) / weights.units.scale, per_x, indels)


def _where_better(corners: list[Point], plane: Plane, other: Plane) -> list[Point]:
    """The part of a convex polygon where one plane is at least as high as the other."""
    leads = [plane.at(*point) - other.at(*point) for point in corners]
    kept = []
    for k, (point, lead) in enumerate(zip(corners, leads)):
        (x, y), last_lead = corners[k - 1], leads[k - 1]
        if lead * last_lead < 0:
            share = last_lead / (last_lead - lead)
            kept.append((x + share * (point[0] - x), y + share * (point[1] - y)))
        if lead >= 0:
            kept.append(point)
    return kept
