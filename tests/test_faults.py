"""The classic faults of dynamic programming code, each with an input that shows it."""

import math
from itertools import pairwise

import pytest
from engines import use_compiled, use_plain, use_sweep
from oracles import Scheme, assert_sound, brute_force

import dpkit
from dpkit import Scoring, align, load_matrix, score, table
from dpkit.alignment import recurrence
from dpkit.fast import compiled

BLOSUM = {"matrix": load_matrix("BLOSUM62"), "gap_open": 10, "gap_extend": 2}
LOPSIDED = {
    "matrix": {("G", "T"): 5, ("T", "G"): -4, ("G", "G"): 2, ("T", "T"): 2},
    "sigma": 3,
}


@pytest.fixture(params=["book", "sweep", "compiled"])
def engine(request, monkeypatch):
    """Send every size of problem to one engine, and fail if a slower or faster one is asked."""
    if request.param == "book":  # which leaves to the sweep what the book does not cover
        use_plain(monkeypatch)
        monkeypatch.delattr(compiled, "_delta")
    elif request.param == "sweep":
        use_sweep(monkeypatch)
        monkeypatch.delattr(compiled, "_delta")
        for name in ("global_table", "local_table", "three_layers"):
            monkeypatch.delattr(recurrence, name)
    else:
        use_compiled(monkeypatch)
        monkeypatch.delattr(recurrence, "best_score")
        monkeypatch.delattr(recurrence, "fill")


def costs(match, mu, gap_open, gap_extend=None):
    extend = gap_open if gap_extend is None else gap_extend
    return {"match": match, "mu": mu, "gap_open": gap_open, "gap_extend": extend}


# The fault, then v, w, the scoring, the mode and the right score.
ALIGNMENTS = {
    "one table for affine gaps": ("GTCTTA", "TGT", costs(4, 3, 6, 1), "global", -7),
    "traceback forgets its layer": ("GTG", "TGCGA", costs(4, 3, 6, 1), "global", -6),
    "the other gap convention": ("TGAACT", "TGCT", costs(3, 4, 5, 2), "global", 5),
    "no insertion beside a deletion": ("GTTC", "GAAC", costs(3, 8, 2, 1), "global", 0),
    "reopening inside a gap": ("GTTTTC", "GC", costs(3, 1, 1, 4), "global", -7),
    "an extension of zero": ("TCAAAAAG", "TCG", costs(2, 2, 4, 0), "global", 2),
    "fractional penalties": ("CTGGGA", "CTA", costs(3, 2, 1.5, 0.75), "global", 6),
    "8-bit overflow": ("CW" * 9, "A" + "CW" * 9, BLOSUM, "local", 180),
    "unsigned 8-bit overflow": ("CW" * 14, "A" + "CW" * 14, BLOSUM, "local", 280),
    "16-bit overflow": ("GAT" * 50, "GAT" * 50, costs(500, 400, 700), "global", 75_000),
    "16-bit underflow": ("G" * 200, "G", costs(1, 1, 200), "global", -39_799),
    "a finite minus infinity": (
        "T",
        "GGG",
        costs(1, 2, 3 << 31, 1 << 31),
        "global",
        -2 - (4 << 31),
    ),
    "v is empty": ("", "TTGA", costs(2, 1, 5, 2), "global", -11),
    "w is empty": ("TTGA", "", costs(2, 1, 5, 2), "global", -11),
    "both are empty": ("", "", costs(2, 1, 5, 2), "global", 0),
    "rare letters in the matrix": ("WZXB*", "WEXN*", BLOSUM, "global", 18),
    "an asymmetric matrix": ("GGG", "TT", LOPSIDED, "global", 7),
    "an asymmetric matrix, swapped": ("TT", "GGG", LOPSIDED, "global", -11),
    "local ends that add nothing": ("CGTTATC", "CATTAGC", costs(2, 2, 5), "local", 6),
    "local with nothing positive": ("GG", "TATA", costs(2, 1, 1), "local", 0),
    "local after a first mismatch": ("CTTAG", "GTTAG", costs(3, 1, 4, 1), "local", 12),
    "the same, reversed": ("GATTC", "GATTG", costs(3, 1, 4, 1), "local", 12),
    "traceback along the left border": ("CCCAT", "AT", costs(2, 3, 1), "global", 1),
    "traceback along the top border": ("AT", "CCCAT", costs(2, 3, 1), "global", 1),
    "the affine border": ("TC", "GGGTC", costs(2, 2, 6, 1), "global", -4),
    "modes confused: global": ("GTTCC", "ATAAAGA", costs(3, 2, 3, 1), "global", -9),
    "modes confused: local": ("GTTCC", "ATAAAGA", costs(3, 2, 3, 1), "local", 3),
    "modes confused: fitting": ("GTTCC", "ATAAAGA", costs(3, 2, 3, 1), "fitting", -6),
    "modes confused: overlap": ("GTTCC", "ATAAAGA", costs(3, 2, 3, 1), "overlap", 0),
    "modes confused: semiglobal": ("GTTCC", "ATAAAGA", costs(3, 2, 3, 1), "semiglobal", 1),
    "fitting clamped at zero": ("TG", "CTGCC", costs(1, 2, 3), "fitting", -7),
    "the empty overlap": ("GGG", "TT", costs(2, 1, 1), "overlap", 0),
    "coordinates off by one": ("GCATGG", "TTTCATA", costs(2, 3, 4), "local", 6),
    "a gap reopened midway": ("GTCCCCAG", "GTAG", costs(3, 2, 7, 1), "global", 2),
    "a gap across the cuts of a large table": (
        "GT" * 100 + "C" * 600 + "AG" * 10,
        "GT" * 100 + "AG" * 10,
        costs(3, 2, 7, 1),
        "global",
        3 * 220 - 606,
    ),
}


@pytest.mark.parametrize("fault", ALIGNMENTS)
def test_alignment(engine, fault):
    v, w, arguments, mode, right = ALIGNMENTS[fault]
    scoring, scheme = Scoring(**arguments), Scheme(arguments)
    found = align(v, w, scoring, mode)
    assert found.score == score(v, w, scoring, mode) == right
    assert_sound(found, v, w, scheme, mode)
    if len(v) * len(w) <= 36:
        best, optimal = brute_force(v, w, scheme, mode)
        assert (best, optimal[0]) == (right, (found.rows, found.v_range, found.w_range))


def test_float_ties(engine):
    """Adding these scores as floats splits the ties, and breaks them out of order."""
    found = align("TTTTTT", "TTT", Scoring(match=0.7, mu=0.1, sigma=0.2))
    assert (found.score, found.rows) == (1.5, ("TTTTTT", "TTT---"))


# Only the plain table counts ties, at any size.
@pytest.mark.parametrize(
    ("v", "w", "arguments", "count"),
    [
        pytest.param("TTTTTT", "TTT", costs(0.7, 0.1, 0.2), 20, id="float ties"),
        pytest.param("G" * 45, "G" * 90, costs(0, 1, 1), math.comb(90, 45), id="past 64 bits"),
        pytest.param("TAC", "TGC", costs(3, 2, 1), 3, id="gaps that touch"),
        pytest.param("", "", costs(1, 1, 3, 1), 1, id="empty sequences"),
    ],
)
def test_count(v, w, arguments, count):
    assert table(v, w, Scoring(**arguments)).count() == count


def test_local_ends_that_add_nothing_are_not_counted_either():
    assert table("CGTTATC", "CATTAGC", Scoring(2, 2, 5), "local").count() == 1


def test_lower_case(engine):
    found = align("mwKc", "MWC", Scoring(**BLOSUM))
    assert (found.score, found.rows) == (5 + 11 - 10 + 9, ("mwKc", "MW-C"))


@pytest.mark.parametrize(
    ("v", "matrix"),
    [("GAU", "BLOSUM62"), ("GAJ", "BLOSUM62"), ("GAO", "PAM250"), ("GAU", "NUC.4.4")],
)
def test_a_letter_that_is_not_in_the_matrix(v, matrix):
    with pytest.raises(ValueError, match=f"v has '{v[2]}' at position 3"):
        score(v, "GAT", Scoring(matrix=matrix))


@pytest.mark.parametrize(
    "text",
    [
        "G T\nT -2 7\nG 4 -2",
        "# mine\r\n\tG\tT\r\nG\t4\t-2\r\nT\t-2\t7",
        "G T\n4 -2\n-2 7",
        "G T\nG 4\nT -2 7",
    ],
)
def test_matrix_layouts(engine, tmp_path, text):
    path = tmp_path / "matrix"
    path.write_bytes(text.encode())
    assert score("GTTG", "GTTT", Scoring(matrix=path, sigma=9)) == 4 + 7 + 7 - 2
    path.write_bytes(text.encode() + b"\t1")
    with pytest.raises(ValueError, match="more scores than"):
        Scoring(matrix=path)


def test_fasta_quirks(tmp_path):
    path = tmp_path / "quirks.fa"
    path.write_bytes(b"\xef\xbb\xbfWeek 2\r\n>p q\r\nGG\r\n\r\nTA\r\n>none\r\n>p\r\nG TA")
    with pytest.warns(UserWarning) as caught:
        found = dpkit.read_sequences(path)
    assert found == {"p": "GGTA", "none": "", "p_2": "GTA"}
    assert len(caught) == 3
    assert score(found["p"], found["p_2"]) == 2


def test_a_penalty_with_the_wrong_sign(engine):
    with pytest.raises(ValueError, match="sigma is -3"):
        score("GATC", "GTC", Scoring(sigma=-3))
    assert score("GATC", "GTC", Scoring(sigma=3)) == 0


def test_a_dash_in_the_input(engine):
    with pytest.raises(ValueError, match="w has '-' at position 2"):
        align("GATC", "G-TC")
    assert dpkit.edit_distance("GATC", "G-TC") == 1


def test_unicode(engine):
    assert dpkit.edit_distance("🧬señor", "senor") == 2
    found = align("Maße🧬", "maße")
    assert (found.score, found.rows) == (3, ("Maße🧬", "maße-"))


def test_recursion_depth_in_a_traceback(engine):
    assert dpkit.lcs("GT" * 1500, "T" * 30) == "T" * 30
    assert align("T" * 30, "GT" * 1500).score == 30 - 2970


def test_recursion_depth_in_counting_change_and_a_dag():
    assert table("G" * 3000, "G").count() == 3000
    assert dpkit.make_change(30_001, [1, 3]).coins == [3] * 10_000 + [1]
    chain = [(a, b, 2) for a, b in pairwise(range(5001))]
    assert dpkit.longest_path(chain[::-1], 0, 5000).score == 10_000


@pytest.mark.parametrize(
    ("edges", "right", "path"),
    [
        pytest.param([("s", "a", -4), ("a", "t", -1), ("s", "t", -6)], -5, "sat", id="negative"),
        pytest.param([("s", "a", 2), ("x", "a", 90), ("a", "t", 3)], 5, "sat", id="unreachable"),
        pytest.param(
            [("a", "t", 3), ("z", "a", 3), ("s", "t", 8), ("s", "z", 3)], 9, "szat", id="unsorted"
        ),
        pytest.param([("s", "a", 1), ("b", "t", 1)], None, None, id="sink out of reach"),
    ],
)
def test_dag(edges, right, path):
    found = dpkit.longest_path(edges, "s", "t")
    assert (found.score, found.path) == (right, path and list(path))


def test_a_cycle():
    edges = [("s", "a", 1), ("a", "b", 1), ("b", "c", 1), ("c", "a", 1), ("c", "t", 1)]
    with pytest.raises(ValueError, match="cycle: a → b → c → a"):
        dpkit.longest_path(edges, "s", "t")


@pytest.mark.parametrize(
    ("amount", "coins", "paid"),
    [
        pytest.param(11, [3, 9], None, id="impossible"),
        pytest.param(14, [1, 7, 10], [7, 7], id="greedy"),
        pytest.param(0, [2], [], id="nothing"),
    ],
)
def test_change(amount, coins, paid):
    found = dpkit.make_change(amount, coins)
    assert (found.count, found.coins) == (None if paid is None else len(paid), paid)
