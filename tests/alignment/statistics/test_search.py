import math
import random

import numba
import pytest

import dpkit
from dpkit import Scoring, example
from dpkit.fast import batches

BLAST = Scoring(matrix="BLOSUM62", rho=11, sigma=1)
DATABASE = dpkit.read_sequences(dpkit.example_file("database.fasta"))


def test_v_sis_finds_the_growth_factor():
    hits = dpkit.search(example("TSIS_WMSV"), DATABASE, BLAST)
    assert len(hits) == 500
    top = [(hit.name, hit.score) for hit in hits[:3]]
    assert top == [("PDGFB_HUMAN", 1075), ("PDGFA_HUMAN", 350), ("NEC2_EBVB9", 58)]
    assert hits[1].e_value < 1e-30 < 0.01 < hits[2].e_value
    assert (hits[0].alignment.v_range, hits[0].alignment.w_range) == ((5, 226), (20, 241))


def test_e_values_count_the_hits_that_chance_gives():
    rng, queries = random.Random(0), list(DATABASE.values())[::25]
    below_one = below_ten = 0
    for query in queries:
        hits = dpkit.search("".join(rng.sample(query, len(query))), DATABASE, BLAST)
        below_one += sum(hit.e_value <= 1 for hit in hits)
        below_ten += sum(hit.e_value <= 10 for hit in hits)
    assert 0.4 < below_one / len(queries) < 2
    assert 6 < below_ten / len(queries) < 14


@pytest.mark.parametrize(
    "scoring",
    [
        Scoring(2, 3, 2, 5),
        Scoring(25, 30, 20, 3),
        Scoring(0.5, 0.75, 1.25),
        Scoring(1, 2, gap_open=1, gap_extend=3),
        Scoring(math.log(3), 2, 3),
        Scoring(1, 2, gap=lambda x: 3 + math.log(x)),
        Scoring(10**20, 10**20, 10**21),
    ],
)
def test_every_hit_has_the_score_of_its_pair(scoring):
    rng = random.Random(0)
    query = "".join(rng.choices("acgt", k=24))
    targets = ["".join(rng.choices("ACGTNé", k=rng.randint(0, 20))) for _ in range(60)]
    database = dict(enumerate([*targets, *[query] * 14, query * 9]))
    expected = {str(k): dpkit.score(query, w, scoring, "local") for k, w in database.items()}
    found = [(hit.name, hit.score) for hit in dpkit.search(query, database, scoring)]
    assert found == sorted(expected.items(), key=lambda hit: -hit[1])


def test_nothing_depends_on_cores_batches_or_the_order_of_the_database(monkeypatch):
    def results(database):
        hits = dpkit.search(example("HBB_HUMAN"), database, BLAST)
        return {hit.name: (hit.score, hit.e_value) for hit in hits}

    monkeypatch.setattr(numba.config, "NUMBA_NUM_THREADS", 1)
    expected = results(DATABASE)
    monkeypatch.setattr(numba.config, "NUMBA_NUM_THREADS", 5)
    monkeypatch.setattr(batches, "BATCH_LETTERS", 9000)
    assert results(dict(reversed(DATABASE.items()))) == expected


def test_a_database_of_one_long_sequence_has_e_values():
    genome = example("MT_human")
    (hit,) = dpkit.search(genome[5000:5040], {"MT": genome}, Scoring(2, 3, 2, 5))
    assert hit.score == 80
    assert 0 < hit.e_value < 1e-10


def test_the_table_shows_the_top_ten_and_names_stay_text():
    database = {"<b>$x$</b>": example("HBA_HUMAN")} | dict(list(DATABASE.items())[:30])
    hits = dpkit.search(example("HBB_HUMAN"), database, BLAST)
    lines = repr(hits).splitlines()
    assert lines[1].split()[:4] == ["1", "<b>$x$</b>", "142", "285"]
    assert (len(lines), lines[-1]) == (12, "… and 21 more")
    assert "&lt;b&gt;$x$&lt;/b&gt;" in hits._repr_mimebundle_()["text/html"]
    assert [line.split()[0] for line in repr(hits[15:]).splitlines()[1:]] == [
        str(rank) for rank in range(16, 32)
    ]


def test_nothing_to_search():
    assert repr(dpkit.search("MKW", {}, BLAST)) == "No hits"
    for query, target in [("", "MKW"), ("MKW", "")]:
        (hit,) = dpkit.search(query, [target], BLAST)
        with pytest.warns(UserWarning, match="no E-value"):
            assert (hit.score, math.isnan(hit.e_value)) == (0, True)


def test_a_bad_letter_is_traced_to_its_record():
    with pytest.raises(ValueError, match="odd has '#' at position 2"):
        dpkit.search("MKW", {"fine": "MKW", "odd": "M#W"}, BLAST)
