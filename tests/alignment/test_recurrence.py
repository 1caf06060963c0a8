"""The plain aligner against brute force on tiny inputs, and against Biopython on larger ones."""

import math
import random
from collections import Counter
from itertools import islice, product
from unittest.mock import Mock

import pytest
from engines import use_plain
from oracles import MODES, TIE, Scheme, all_rows, assert_sound, biopython, brute_force

import dpkit
from dpkit import Scoring, align, limits, load_matrix, local_alignments, score, table
from dpkit.alignment import distances, recurrence
from dpkit.alignment.inputs import build_edit_graph
from dpkit.fast import sweep
from dpkit.paths import change, dag, tourist


def numbers(rng, **choices):
    return {name: rng.choice(values) for name, values in choices.items()}


def matrix(rng, letters, scores):
    """Asymmetric. Against "-", a letter scores zero or less."""
    return {
        pair: -rng.randint(0, 3) if "-" in pair else rng.choice(scores)
        for pair in product(letters, repeat=2)
    }


def any_gap(rng):
    """Neither concave nor even rising."""
    return [None, *rng.choices([0, 1, 1, 2, 3, 5], k=5)].__getitem__


SCHEMES = {
    "linear": lambda r: numbers(r, match=[0, 1, 2, 3], mu=[0, 1, 2], sigma=[0, 1, 2]),
    "affine": lambda r: numbers(r, match=[1, 2, 5], mu=[0, 1, 4], sigma=[0, 1], rho=[1, 2, 3]),
    "extend above open": lambda r: numbers(r, match=[1, 4], gap_open=[0, 1], gap_extend=[2, 3]),
    "no mismatches": lambda r: numbers(r, match=[1, 3], mu=[math.inf], sigma=[0, 1], rho=[0, 1]),
    "decimals": lambda r: numbers(
        r, match=[0.1, 0.3, 0.7], mu=[0.1, 0.2], gap_open=[0.1, 0.3], gap_extend=[0.1, 0.2]
    ),
    "floats": lambda r: numbers(
        r, match=[math.log(4), 1 / 3], mu=[math.log(2), 2 / 3], sigma=[math.log(2), 1 / 3]
    ),
    "matrix": lambda r: {"matrix": matrix(r, "ACG", range(-3, 5)), "rho": r.randint(0, 2)},
    "forbidden pairs": lambda r: {"matrix": matrix(r, "ACG", [-math.inf, 0, 2, 3])},
    "gaps by letter": lambda r: {"matrix": matrix(r, "ACG-", range(-3, 5)), "rho": r.randint(0, 2)},
    "gap function": lambda r: {"match": r.randint(1, 4), "mu": r.randint(0, 3), "gap": any_gap(r)},
    "logarithmic gaps": lambda r: {"match": r.randint(1, 3), "gap": math.log},
}
IN_THE_BOOK = sorted(set(SCHEMES) - {"extend above open", "gap function", "logarithmic gaps"})


@pytest.fixture(autouse=True)
def plain_engine(monkeypatch):
    use_plain(monkeypatch)


def sequences(rng, shortest, longest, alphabets=("A", "AC", "AC", "ACG")):
    letters = rng.choice(alphabets)
    return ["".join(rng.choices(letters, k=rng.randint(shortest, longest))) for _ in "vw"]


def described(found):
    return found.rows, found.v_range, found.w_range


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("kind", SCHEMES)
def test_score_count_and_order_of_ties_against_brute_force(kind, mode):
    rng = random.Random(f"{kind} {mode}")
    for trial in range(30):
        v, w = sequences(rng, 0, 4) if trial % 3 else sequences(rng, 3, 4)
        arguments = SCHEMES[kind](rng)
        scoring, scheme = Scoring(**arguments), Scheme(arguments)
        best, optimal = brute_force(v, w, scheme, mode)
        ties = table(v, w, scoring, mode)
        case = (v, w, arguments)
        assert ties.score == score(v, w, scoring, mode) == pytest.approx(best, abs=TIE), case
        assert ties.count() == len(optimal), case
        assert [described(found) for found in ties.alignments()] == optimal, case
        assert described(align(v, w, scoring, mode)) == optimal[0], case
        assert_sound(ties.sample(trial), v, w, scheme, mode)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("kind", IN_THE_BOOK)
def test_the_sweep_fills_every_layer_with_the_books_numbers(kind, mode, monkeypatch):
    rng = random.Random(f"{kind} {mode}")
    for _ in range(25):
        _, _, graph = build_edit_graph(*sequences(rng, 0, 12), Scoring(**SCHEMES[kind](rng)), mode)
        if graph.weights.rho < 0:
            continue
        with monkeypatch.context() as patch:
            patch.delattr(sweep, "rows")
            by_the_book = recurrence.fill(graph), recurrence.best_score(graph)
        assert (sweep.fill(graph), sweep.best_score(graph)) == by_the_book, graph


@pytest.mark.parametrize(
    ("module", "name", "call"),
    [
        (change, "dp_change", lambda: dpkit.make_change(6, [1, 3, 4])),
        (tourist, "tourist_table", lambda: dpkit.manhattan_tourist([[1, 5]], [[2], [3]])),
        (dag, "longest_path_scores", lambda: dpkit.longest_path([(0, 1, 2)], 0, 1)),
        (distances, "lcs_tables", lambda: dpkit.lcs("ATCTGAT", "TGCATA")),
        (distances, "print_lcs", lambda: dpkit.lcs("ATCTGAT", "TGCATA")),
        (recurrence, "global_table", lambda: table("GATTACA", "GATCA")),
        (recurrence, "local_table", lambda: table("GATTACA", "GATCA", mode="local")),
        (recurrence, "three_layers", lambda: table("GATTACA", "GATCA", Scoring(rho=2))),
    ],
)
def test_the_books_functions_are_the_ones_that_do_the_work(module, name, call, monkeypatch):
    spy = Mock(wraps=getattr(module, name))
    monkeypatch.setattr(module, name, spy)
    call()
    assert spy.call_count == 1


@pytest.mark.parametrize("kind", SCHEMES)
def test_each_cell_is_the_best_score_of_two_prefixes(kind):
    rng = random.Random(kind)
    for _ in range(5):
        (v, w), arguments = sequences(rng, 2, 4), SCHEMES[kind](rng)
        for i, row in enumerate(table(v, w, Scoring(**arguments)).values):
            best = [
                max(map(Scheme(arguments).rescore, all_rows(v[:i], w[:j])))
                for j in range(len(w) + 1)
            ]
            assert row == pytest.approx(best, abs=TIE)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("kind", ["linear", "affine", "extend above open", "decimals", "matrix"])
def test_scores_against_biopython(kind, mode):
    rng = random.Random(f"{kind} {mode}")
    for _ in range(8):
        (v, w), arguments = sequences(rng, 1, 45, ["AC", "ACG"]), SCHEMES[kind](rng)
        scheme, scoring = Scheme(arguments), Scoring(**arguments)
        theirs, ties = biopython(v, w, scheme, mode), table(v, w, scoring, mode)
        assert score(v, w, scoring, mode) == pytest.approx(theirs.score, abs=TIE), (v, w, arguments)
        for found in (ties.sample(0), *islice(ties.alignments(), 3)):
            assert found.score == ties.score == pytest.approx(theirs.score, abs=TIE)
            assert_sound(found, v, w, scheme, mode)


@pytest.mark.parametrize("kind", ["linear", "affine", "matrix"])
def test_global_counts_against_biopython(kind):
    rng = random.Random(kind)
    for _ in range(20):
        (v, w), arguments = sequences(rng, 8, 22), SCHEMES[kind](rng)
        theirs = biopython(v, w, Scheme(arguments), "global")
        assert table(v, w, Scoring(**arguments)).count() == len(theirs), (v, w, arguments)


@pytest.mark.parametrize("mode", MODES)
def test_proteins_against_biopython(mode):
    rng = random.Random(mode)
    arguments = {"matrix": load_matrix("BLOSUM62"), "gap_open": 10, "gap_extend": 0.5}
    for _ in range(4):
        v, w = sequences(rng, 40, 90, ["ARNDCQEGHILKMFPSTWYVBZX"])
        found = align(v, w, Scoring(**arguments), mode)
        assert found.score == biopython(v, w, Scheme(arguments), mode).score
        assert_sound(found, v, w, Scheme(arguments), mode)


@pytest.mark.parametrize("mode", MODES)
def test_an_affine_gap_function_gives_the_affine_table(mode):
    rng = random.Random(mode)
    for _ in range(10):
        v, w = sequences(rng, 5, 20)
        short = table(v, w, Scoring(match=3, rho=2, sigma=1), mode)
        long = table(v, w, Scoring(match=3, gap=lambda x: 2 + x), mode)
        assert (long.values, long.count()) == (short.values, short.count())
        assert described(long.sample(1)) == described(short.sample(1))


@pytest.mark.parametrize(
    ("v", "w", "arguments", "mode"),
    [
        ("AAC", "GAT", {"mu": 2}, "global"),
        ("AAAAA", "AA", {"mu": 0, "sigma": 0}, "fitting"),
        ("ACACA", "CAAC", {"match": 2}, "local"),
    ],
)
def test_samples_are_uniform(v, w, arguments, mode):
    _, optimal = brute_force(v, w, Scheme(arguments), mode)
    ties, each = table(v, w, Scoring(**arguments), mode), 300
    drawn = Counter(described(ties.sample(seed)) for seed in range(each * len(optimal)))
    assert len(optimal) > 1 and drawn.keys() == set(optimal)
    assert all(abs(times - each) < 4 * math.sqrt(each) for times in drawn.values())
    assert ties.sample(7) == ties.sample(7)


def pairs_in(rows, i, j):
    found = set()
    for a, b in zip(*rows):
        i, j = i + (a != "-"), j + (b != "-")
        if "-" not in (a, b):
            found.add((i, j))
    return found


@pytest.mark.parametrize("kind", SCHEMES)
def test_each_further_local_alignment_is_the_best_that_shares_no_pair(kind):
    rng = random.Random(kind)
    for _ in range(8):
        (v, w), arguments = sequences(rng, 2, 4), SCHEMES[kind](rng)
        scheme = Scheme(arguments)
        left = [
            (scheme.rescore(rows), pairs_in(rows, a, c))
            for a, b, c, d in product(range(5), repeat=4)
            if a <= b <= len(v) and c <= d <= len(w)
            for rows in all_rows(v[a:b], w[c:d])
        ]
        used = set()
        for found in local_alignments(v, w, Scoring(**arguments), 99):
            assert_sound(found, v, w, scheme, "local")
            assert 0 < found.score == pytest.approx(max(x for x, _ in left), abs=TIE)
            pairs = pairs_in(found.rows, found.v_range[0], found.w_range[0])
            assert not pairs & used
            used |= pairs
            left = [(x, others) for x, others in left if not others & used]
        assert max(x for x, _ in left) < TIE


def test_what_an_alignment_says_of_itself():
    found = align("TTGAcTAGG", "GACAGCG", Scoring(match=3, mu=9, sigma=2), "local")
    assert described(found) == (("GAcTAG-G", "GAC-AGCG"), (2, 9), (0, 7))
    assert (found.score, found.cigar, found.identity) == (14, "3M1D2M1I1M", 6 / 8)
    assert found.path == [(2, 0), (3, 1), (4, 2), (5, 3), (6, 3), (7, 4), (8, 5), (8, 6), (9, 7)]


def test_limits_say_what_to_use_instead():
    side = math.isqrt(limits.TABLE_CELLS)
    with pytest.raises(ValueError, match=r"Use score\(\) or align\(\)"):
        table("A" * side, "A" * side)
    longest = "A" * (limits.GAP_FUNCTION_LETTERS + 1)
    with pytest.raises(ValueError, match="Use affine gaps"):
        score(longest, longest, Scoring(gap=math.sqrt))


def test_bad_arguments():
    with pytest.raises(ValueError, match="must be one of: global, local"):
        score("A", "A", mode="locale")
    with pytest.raises(TypeError, match="scoring must be a Scoring"):
        score("A", "A", "local")
    with pytest.raises(ValueError, match="k is -1"):
        local_alignments("A", "A", Scoring(), -1)
