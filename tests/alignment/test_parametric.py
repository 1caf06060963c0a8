"""The parameter map against direct alignment."""

import random
from fractions import Fraction

import pytest

import dpkit
from dpkit import Scoring
from dpkit.alignment.parametric import regions
from dpkit.edit_graph import MODES


def sides(region):
    return zip(region.corners, [*region.corners[1:], region.corners[0]])


def holds(region, x, y):
    return all((b[0] - a[0]) * (y - a[1]) >= (b[1] - a[1]) * (x - a[0]) for a, b in sides(region))


def check_map(v, w, scoring, mode, axis, rng):
    found = regions(v, w, scoring, mode, axis, (6, 4))
    areas = [sum(a[0] * b[1] - a[1] * b[0] for a, b in sides(region)) / 2 for region in found]
    assert min(areas) > 0
    assert sum(areas) == 6 * 4
    for _ in range(20):
        x, y = Fraction(rng.randrange(601), 100), Fraction(rng.randrange(401), 100)
        direct = dpkit.score(v, w, scoring.changed(**{axis: x, "sigma": y}), mode)
        assert {float(region.plane.at(x, y)) for region in found if holds(region, x, y)} == {direct}
    return found


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("axis", ["mu", "rho"])
def test_the_regions_tile_the_plane_and_give_the_optimum(mode, axis):
    rng = random.Random(5)
    for _ in range(12):
        v, w = ("".join(rng.choices("ACgt", k=rng.randrange(12))) for _ in "vw")
        check_map(v, w.upper(), Scoring(match=1.5, mu=0.7, rho=rng.choice([0, 1])), mode, axis, rng)


def test_distant_proteins_give_many_regions():
    v, w = dpkit.example("HBB_HUMAN"), dpkit.example("MYG_HUMAN")
    assert len(check_map(v, w, Scoring(matrix="BLOSUM62"), "global", "rho", random.Random(6))) > 20


def test_the_three_exons_have_a_region():
    v, w = dpkit.example("HBB_gene"), dpkit.example("HBB_mRNA")
    exons, _ = check_map(v, w, Scoring(2, 3), "global", "rho", random.Random(7))
    assert exons.alignment.cigar == "143M130D222M850D261M"
    assert holds(exons, 5, 2)
