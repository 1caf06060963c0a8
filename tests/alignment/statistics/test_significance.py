import math
import random
from collections import Counter

import numba
import pytest

import dpkit
from dpkit import Scoring, example
from dpkit.alignment.statistics import gumbel
from dpkit.alignment.statistics.shuffles import shuffler
from dpkit.fast import batches

BLAST = Scoring(matrix="BLOSUM62", rho=11, sigma=1)
HAEMOGLOBIN, LUPIN = example("HBB_HUMAN"), example("LGB2_LUPLU")


def test_haemoglobin_and_leghaemoglobin_are_barely_significant():
    found = dpkit.significance(HAEMOGLOBIN, LUPIN, BLAST, shuffles=20_000)
    as_good = sum(score >= 39 for score in found.null_scores)
    assert (found.score, found.p_value) == (39, (as_good + 1) / 20_001)
    assert 0.02 < found.p_value < 0.03
    assert 1 - math.exp(-found.e_value) == pytest.approx(found.p_value, rel=0.15)
    cells = len(HAEMOGLOBIN) * len(LUPIN)
    assert found.e_value == pytest.approx(found.k * cells * math.exp(-found.lambda_ * 39), rel=1e-3)
    assert f"{as_good} of 20,000 shuffles" in repr(found)


def test_long_proteins_give_about_blasts_constants():
    found = dpkit.significance(example("CFTR_HUMAN"), example("MDR1_HUMAN"), BLAST, shuffles=2000)
    assert found.lambda_ == pytest.approx(0.267, rel=0.06)
    assert 0.02 < found.k < 0.08


@pytest.mark.parametrize("step", [1, 4, 0.5])
def test_the_fit_recovers_a_known_curve(step):
    rng, counts, cells = random.Random(0), Counter(), Counter()
    for size in [10**4, 10**6] * 20_000:
        smooth = math.log(0.05 * size / rng.expovariate(1)) / 0.1
        counts[smooth // step * step] += 1
        cells[smooth // step * step] += size
    curve = gumbel.fit(counts, cells, Scoring(match=step).weights.units)
    assert curve.lambda_ == pytest.approx(0.1, rel=0.015)
    assert curve.e_value(120, 10**6) == pytest.approx(0.05 * 10**6 * math.exp(-12), rel=0.04)


def test_shuffles_are_fair():
    counts = Counter(shuffler(0)("AB😀D", 24_000))
    assert len(counts) == 24
    assert sum((count - 1000) ** 2 / 1000 for count in counts.values()) < 50  # χ², p = 0.001


def test_a_seed_gives_the_same_shuffles_for_ever():
    assert shuffler(0)("ABCDEFGH", 2) == ["HFEGACBD", "BDFEAGHC"]


def test_null_scores_are_those_of_the_shuffles_however_the_work_is_shared(monkeypatch):
    shuffles = shuffler(7)(LUPIN, 300)
    expected = [dpkit.score(HAEMOGLOBIN, w, BLAST, "local") for w in shuffles]
    for cores, letters in [(1, 2**18), (3, 5000), (2, 1)]:
        monkeypatch.setattr(numba.config, "NUMBA_NUM_THREADS", cores)
        monkeypatch.setattr(batches, "BATCH_LETTERS", letters)
        assert dpkit.significance(HAEMOGLOBIN, LUPIN, BLAST, 300, seed=7).null_scores == expected
    assert dpkit.significance(HAEMOGLOBIN, LUPIN, BLAST, 300, seed=8).null_scores != expected


def test_cheap_gaps_void_the_theory():
    with pytest.warns(UserWarning, match="unreliable"):
        found = dpkit.significance(HAEMOGLOBIN, LUPIN, Scoring(matrix="BLOSUM62", sigma=1))
    assert "unreliable" in repr(found)


@pytest.mark.parametrize("w", ["AAAA", ""])
def test_shuffles_that_are_all_alike_give_a_p_value_but_no_curve(w):
    with pytest.warns(UserWarning, match="no E-value"):
        found = dpkit.significance("AAAA", w, Scoring(), shuffles=5)
    assert found.p_value == 1
    assert all(map(math.isnan, (found.e_value, found.lambda_, found.k)))


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"shuffles": 0}, ValueError),
        ({"shuffles": 10**9}, ValueError),
        ({"shuffles": "many"}, TypeError),
        ({"seed": -1}, ValueError),
        ({"seed": None}, TypeError),
    ],
)
def test_bad_options_are_named(options, error):
    with pytest.raises(error, match=next(iter(options))):
        dpkit.significance("MKW", "MKW", BLAST, **options)
