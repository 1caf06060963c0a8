import math
import random
import re
from itertools import combinations, pairwise, product

import numpy as np
import pytest
from Bio import AlignIO

import dpkit
from dpkit import Scoring, align_many, limits
from dpkit.alignment.multiple import columns, profiles, tree
from dpkit.alignment.multiple.progressive import stages

METHODS = ["exact", "progressive"]
PROTEIN = Scoring(matrix="BLOSUM62", rho=11, sigma=1)
LOPSIDED = {("A", "A"): 2, ("A", "C"): 1, ("C", "A"): -3, ("C", "C"): 1}
OWN_GAPS = {("A", "-"): -1, ("-", "A"): -2, ("C", "-"): 0, ("-", "C"): -3}
LINEAR = [
    Scoring(),
    Scoring(match=0),
    Scoring(mu=math.inf, sigma=0),
    Scoring(match=0.1, mu=0.2, sigma=0.3),
    Scoring(match=math.log(3), mu=math.log(2)),
    Scoring(match=10**18 + 1, mu=1, sigma=10**18),
    Scoring(matrix=LOPSIDED),
    Scoring(matrix=LOPSIDED | OWN_GAPS),
]
AFFINE = [
    Scoring(match=2, rho=3),
    Scoring(mu=math.inf, rho=0.5),
    Scoring(gap_open=1, gap_extend=3),
    Scoring(matrix=LOPSIDED | OWN_GAPS, rho=2),
]


def random_sequences(seed, count, longest):
    rng = random.Random(seed)
    return ["".join(rng.choices("AC", k=rng.randint(0, longest))) for _ in range(count)]


def rescore(rows, scoring):
    """The sum of pairs, straight from its definition."""
    weights, total = scoring.weights, 0
    for v, w in combinations(rows, 2):
        kept = [(a, b) for a, b in zip(v.upper(), w.upper()) if a + b != "--"]
        for a, b in kept:
            if "-" in (a, b):
                total -= weights.insertion(b) if a == "-" else weights.deletion(a)
            else:
                total += weights.pair(a, b)
        total -= weights.rho * sum(len(re.findall("-+", "".join(row))) for row in zip(*kept))
    return weights.units.unscaled(total)


def same(a, b):
    return a == b if isinstance(b, int) else a == pytest.approx(b)


def every_alignment(sequences):
    if not any(sequences):
        yield [""] * len(sequences)
    for move in product(*([0, 1] if sequence else [0] for sequence in sequences)):
        if any(move):
            for rows in every_alignment([s[step:] for s, step in zip(sequences, move)]):
                yield [(s[:step] or "-") + row for s, step, row in zip(sequences, move, rows)]


def assert_sound(found, sequences, scoring):
    assert [row.replace("-", "") for row in found.rows] == list(sequences)
    assert all(set(column) != {"-"} for column in zip(*found.rows, strict=True))
    assert same(found.score, rescore(found.rows, scoring))
    assert math.isfinite(found.score)


@pytest.fixture(scope="module")
def dhfr():
    return align_many(dpkit.read_sequences(dpkit.example_file("dhfr.fasta")), PROTEIN)


@pytest.mark.parametrize("scoring", LINEAR, ids=repr)
@pytest.mark.parametrize(("count", "longest"), [(1, 3), (2, 5), (3, 3), (4, 2), (5, 1)])
def test_exact_equals_brute_force(scoring, count, longest):
    for seed in range(6):
        sequences = random_sequences(seed, count, longest)
        found = align_many(sequences, scoring, "exact")
        assert_sound(found, sequences, scoring)
        assert same(found.score, max(rescore(r, scoring) for r in every_alignment(sequences)))


@pytest.mark.parametrize("scoring", LINEAR + AFFINE, ids=repr)
def test_progressive_rows_spell_the_input_and_rescore(scoring):
    for seed in range(28):
        sequences = random_sequences(seed, 1 + seed % 7, 14)
        found = align_many(sequences, scoring)
        assert_sound(found, sequences, scoring)
        if len(sequences) == 2:
            assert same(found.score, dpkit.score(*sequences, scoring))


def test_scores_lie_below_the_exact_one_and_the_pairwise_bound():
    for seed in range(20):
        sequences = random_sequences(seed, 4, 9)
        bound = sum(dpkit.score(v, w) for v, w in combinations(sequences, 2))
        assert align_many(sequences).score <= align_many(sequences, method="exact").score <= bound


@pytest.mark.parametrize("rho", [0, 1, 4])
def test_a_merge_of_single_rows_is_an_optimal_alignment(rho, monkeypatch):
    monkeypatch.setattr(profiles, "END_GAP", 1)
    scoring = Scoring(match=2, mu=5, rho=rho)
    for seed in range(80):
        pair = random_sequences(seed, 2, 16)
        codes, delta = columns.encode(pair, scoring.weights)
        a, b = (profiles.profile(x[None], np.array([3]), delta.astype(float), rho) for x in codes)
        rows = profiles.join(codes[0][None], codes[1][None], profiles.best_moves(a, b))
        assert rescore(columns.decode(rows, pair), scoring) == dpkit.score(*pair, scoring)


def test_a_merge_of_groups_is_optimal_for_linear_gaps():
    scoring = Scoring(match=3, mu=2)
    for seed in range(12):
        sequences = random_sequences(seed, 4, 3)
        found = align_many(sequences, scoring)
        rows = found.rows
        codes, delta = columns.encode(sequences, scoring.weights)
        coded = np.vstack(
            [columns.with_gaps(x[None], np.array([a != "-" for a in row], bool))
             for x, row in zip(codes, rows)]
        )  # fmt: skip
        a, b = (half[:, half.any(axis=0)] for half in (coded[:2], coded[2:]))
        halves = [profiles.profile(x, np.ones(2, int), delta.astype(float), 0) for x in (a, b)]
        options = [
            "".join("D" if y == "-" else "I" if x == "-" else "M" for x, y in zip(*pair))
            for pair in every_alignment(["x" * a.shape[1], "x" * b.shape[1]])
        ]
        chosen, *scores = (
            rescore(columns.decode(profiles.join(a, b, moves), sequences), scoring)
            for moves in [profiles.best_moves(*halves), *options]
        )
        assert chosen == max(scores)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("sequences", "rows", "score"),
    [
        (["ACG"], ("ACG",), 0),
        ([""], ("",), 0),
        (["", "", ""], ("", "", ""), 0),
        (["ACG"] * 3, ("ACG",) * 3, 9),
        (["acg", "", "ACG"], ("acg", "---", "ACG"), -3),
        (["naïß😀", "naï😀", "NAÏß😀"], ("naïß😀", "naï-😀", "NAÏß😀"), 11),
    ],
)
def test_small_cases(method, sequences, rows, score):
    found = align_many(sequences, method=method)
    assert (found.rows, found.score, type(found.score)) == (rows, score, int)
    assert repr(found).startswith("Score")
    assert found.guide_tree is None if method == "exact" else "Guide tree" in repr(found.guide_tree)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([],), "no sequences"),
        ((["A"], Scoring(), "fast"), "progressive, exact"),
        ((["A", "C"], Scoring(rho=2), "exact"), "linear gaps.*progressive"),
        ((["A", "C"], Scoring(gap=math.sqrt)), "gap function"),
        ((["A" * 299] * 3, Scoring(), "exact"), "27,000,000 cells.*10,000,000.*progressive"),
        ((["A"] * 20, Scoring(), "exact"), "1,048,575 ways"),
        ((["A" * 999] * 2000, Scoring(), "exact"), r"10\^6000 cells"),
        ((["A"] * 1001,), "1,001 sequences"),
        ((["A" * 10_001, "A"],), "10,001 letters in one"),
        ((["A" * 1000] * 201,), "201,000 letters in all"),
        ((["".join(map(chr, range(0x4E00, 0x5200)))],), "1,024 different"),
        (({"yeast": "MK-V"},), "yeast"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(ValueError, match=message):
        align_many(*arguments)


def test_groups_that_grow_too_wide_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "MERGE_CELLS", 20)
    with pytest.raises(ValueError, match="8 and 4 columns"):
        align_many(["AAAA", "CCCC", "GGGG"], Scoring(mu=math.inf))


def test_the_tree_joins_the_closest_groups_by_their_average_distance():
    distance = np.array([[0, 9, 2, 4], [9, 0, 12, 15], [2, 12, 0, 6], [4, 15, 6, 0]])
    forks = tree.cluster(distance)
    assert forks == (((0,), (2,), 2), ((0, 2), (3,), 5), ((0, 2, 3), (1,), 12))
    # The shares are 2 + 3/2 + 7/3, 12, the first again, and 5 + 7/3.
    assert tree.sequence_weights(forks).tolist() == [49, 100, 49, 61]


def stages_of(found):
    named = {name: row.replace("-", "") for name, row in zip(found.names, found.rows)}
    return stages(named, found._scoring)[1]


def test_a_gap_once_made_stays_through_the_merges(dhfr):
    merges = stages_of(dhfr)
    assert list(merges[0]) == ["DYR_MOUSE", "DYR_HUMAN"]
    assert [len(merge) for merge in merges] == [2, 3, 4, 5]
    for before, after in pairwise(merges):
        kept = zip(*(after[name] for name in before))
        assert [c for c in kept if set(c) != {"-"}] == list(zip(*before.values()))


def test_refinement_improves_on_the_last_merge(monkeypatch):
    sequences = random_sequences(1, 8, 30)
    refined = align_many(sequences)
    monkeypatch.setattr(limits, "REFINED_CELLS", 0)
    draft = align_many(sequences)
    assert dict(zip(draft.names, draft.rows)) == stages_of(refined)[-1]
    assert refined.score > draft.score


def residue_pairs(rows):
    places = [np.cumsum([a != "-" for a in row]).tolist() for row in rows]
    return {
        (p, q, places[p][at], places[q][at])
        for at, column in enumerate(zip(*rows))
        for p, q in combinations([r for r, a in enumerate(column) if a != "-"], 2)
    }


@pytest.mark.parametrize(("name", "least"), [("Pkinase.sto", 0.82), ("fn3.sto", 0.75)])
def test_a_pfam_seed_is_recovered_as_well_as_by_clustal_w(name, least):
    seed = [str(record.seq) for record in AlignIO.read(dpkit.example_file(name), "stockholm")]
    found = align_many([row.replace("-", "") for row in seed], PROTEIN)
    true = residue_pairs(seed)
    assert len(true & residue_pairs(found.rows)) / len(true) >= least


@pytest.mark.parametrize(("name", "format"), [("a.fa", "fasta"), ("a.ALN", "clustal")])
def test_a_written_file_reads_back(dhfr, tmp_path, name, format):
    dhfr.write(tmp_path / name)
    dhfr.write(tmp_path / "named", format)
    assert (tmp_path / "named").read_bytes() == (tmp_path / name).read_bytes()
    records = AlignIO.read(tmp_path / name, format)
    assert [(record.id, record.seq) for record in records] == list(zip(dhfr.names, dhfr.rows))


def test_fasta_keeps_any_name_of_one_line(tmp_path):
    names = ["Homo  sapiens <β>", "x" * 90]
    align_many(dict.fromkeys(names, "ACgT")).write(tmp_path / "a.fa")
    assert (tmp_path / "a.fa").read_text("utf-8") == "".join(f">{n}\nACgT\n" for n in names)


@pytest.mark.parametrize(
    ("sequences", "format", "message"),
    [
        ({"Homo sapiens": "A"}, "clustal", "no spaces"),
        ({"x" * 31: "A"}, "clustal", "30 characters"),
        ({"a\n>b": "A"}, "fasta", "one line"),
        ({"a": "AéC"}, "fasta", "'é' in column 2"),
        ({"a": ""}, "clustal", "empty"),
        ({"a": "A"}, "nexus", "fasta, clustal"),
    ],
)
def test_what_a_file_cannot_hold_is_refused_and_nothing_lost(tmp_path, sequences, format, message):
    path = tmp_path / "work"
    path.write_text("mine")
    with pytest.raises(ValueError, match=message):
        align_many(sequences).write(path, format)
    assert path.read_text() == "mine"
