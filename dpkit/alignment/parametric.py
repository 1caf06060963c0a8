"""The regions of a plane of penalties in which one alignment is optimal, found exactly.

An alignment's score is a linear function of the two penalties: a plane. The optimum is the upper
envelope of all such planes, and so is convex. If a plane is optimal at every corner of a polygon
it is therefore optimal inside, and it is enough to align at corners until none improves.
"""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from dpkit.alignment.pairwise import align
from dpkit.alignment.rescore import aligned_pairs, gap_lengths
from dpkit.alignment.result import Alignment
from dpkit.alignment.scoring import Scoring
from dpkit.decimals import as_fraction

PenaltyPair = tuple[Fraction, Fraction]


class Plane(NamedTuple):
    """The score `base - per_x * x - per_sigma * sigma`, where x is mu or rho."""

    base: Fraction
    per_x: int
    per_sigma: int

    def at(self, x: Fraction | float, sigma: Fraction | float) -> Fraction:
        return self.base - self.per_x * as_fraction(x) - self.per_sigma * as_fraction(sigma)


class Region(NamedTuple):
    """A convex polygon of penalties, and the alignment that is optimal in it."""

    plane: Plane
    corners: list[PenaltyPair]
    alignment: Alignment


def regions(
    v: str, w: str, scoring: Scoring, mode: str, axis: str, corner: tuple[int, int]
) -> list[Region]:
    """The regions between (0, 0) and the corner, as `axis` ("mu" or "rho") and sigma vary."""
    zero, right, top = Fraction(0), Fraction(corner[0]), Fraction(corner[1])
    rectangle = [(zero, zero), (right, zero), (right, top), (zero, top)]
    found: list[Region] = []
    settled: set[PenaltyPair] = set()
    waiting = rectangle
    while waiting:
        x, sigma = waiting[0]
        settled.add((x, sigma))
        best = align(v, w, scoring.changed(sigma=sigma, **{axis: x}), mode)
        plane = plane_of(best, scoring, axis)
        if all(plane.at(x, sigma) > region.plane.at(x, sigma) for region in found):
            found = _with_new_region(found, Region(plane, rectangle, best))
        waiting = [at for region in found for at in region.corners if at not in settled]
    return sorted(found, key=lambda region: (region.plane.per_sigma, region.plane.per_x))


def _with_new_region(found: list[Region], new: Region) -> list[Region]:
    """The regions, once each has given up the part in which another's plane is higher."""
    kept = []
    for old in found:
        new = new._replace(corners=_where_better(new.corners, new.plane, old.plane))
        corners_left = _where_better(old.corners, old.plane, new.plane)
        if len(corners_left) > 2:
            kept.append(old._replace(corners=corners_left))
    return [*kept, new]


def plane_of(alignment: Alignment, scoring: Scoring, axis: str) -> Plane:
    """The alignment's score, as a function of `axis` ("mu" or "rho") and sigma."""
    weights = scoring.weights
    pairs = aligned_pairs(map(scoring.normalise_case, alignment.rows))
    gaps = gap_lengths(alignment.rows)
    if axis == "rho":
        per_x = len(gaps)
        base = sum(weights.pair(a, b) for a, b in pairs)
    else:
        per_x = sum(a != b for a, b in pairs)
        base = weights.match * (len(pairs) - per_x) - weights.rho * len(gaps)
    return Plane(Fraction(base) / weights.units.scale, per_x, sum(gaps))


def _where_better(corners: list[PenaltyPair], plane: Plane, other: Plane) -> list[PenaltyPair]:
    """The part of a convex polygon where one plane is at least as high as the other."""
    leads = [plane.at(*corner) - other.at(*corner) for corner in corners]
    kept = []
    for k, (x, y) in enumerate(corners):
        if leads[k] * leads[k - 1] < 0:  # the planes cross on the side that ends here
            last_x, last_y = corners[k - 1]
            share = leads[k - 1] / (leads[k - 1] - leads[k])
            kept.append((last_x + share * (x - last_x), last_y + share * (y - last_y)))
        if leads[k] >= 0:
            kept.append((x, y))
    return kept
