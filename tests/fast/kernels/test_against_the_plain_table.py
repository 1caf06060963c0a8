"""Every kernel, at every lane width and in every type of number, against the plain table."""

import math
import random

import pytest

from dpkit import Scoring
from dpkit.alignment import recurrence
from dpkit.alignment.inputs import build_edit_graph
from dpkit.alignment.traceback import FilledTable
from dpkit.edit_graph import MODES
from dpkit.fast import compiled, dispatch
from dpkit.fast.kernels import grid, lanes
from dpkit.progress import ignore

LETTERS = "ACGT"
SAFE = ["int16", "int32", "int64"]
BYTES = {"int8": 1, "int16": 2, "int32": 4, "int64": 8, "float64": 8}


@pytest.fixture(params=[16, 32, 64], ids=["SSE or NEON", "AVX2", "AVX-512"])
def register(request, monkeypatch):
    """LLVM builds vectors of any width from the registers that the processor really has."""
    monkeypatch.setattr(lanes, "REGISTER_BYTES", request.param)
    return request.param


def random_scoring(rng, kind, reopening=True):
    unit = math.log(2) if kind == "float64" else rng.choice([1, 1, 0.5])

    def number(low, high):
        return rng.randint(low, high) * unit

    gaps = rng.choice(
        [
            {"sigma": number(0, 3)},
            {"sigma": number(0, 2), "rho": number(1, 6)},
            {"gap_open": number(0, 2), "gap_extend": number(2, 4)},
        ][: 3 if reopening and kind != "int8" else 2]
    )
    style = rng.choice(["plain", "plain", "no mismatch", "matrix", "gap row"])
    if style in ("plain", "no mismatch"):
        return Scoring(number(1, 3), number(0, 4) if style == "plain" else math.inf, **gaps)
    matrix = {(a, b): number(-4, 3) for a in LETTERS for b in LETTERS} | {("A", "A"): unit}
    if style == "gap row":
        matrix |= {pair: number(-3, 0) for a in LETTERS for pair in [(a, "-"), ("-", a)]}
        gaps = {"rho": number(0, 3)}
    return Scoring(matrix=matrix, **gaps)


def random_text(rng, length):
    """Runs of a few letters, which make for ties and long gaps."""
    letters, run = LETTERS[: rng.randint(1, 4)], rng.choice([1, 1, 1, 9])
    return "".join(rng.choice(letters) * rng.randint(1, run) for _ in range(length))[:length]


def length_near_a_multiple(rng, count):
    return max(0, count * rng.randint(0, max(2, 20 // count)) + rng.randint(-1, 1))


def assert_same_as_plain(graph, kind):
    expected = FilledTable(graph).first_route()
    table = compiled.grid(graph, kind, ignore)
    score, start, moves = table.route()
    # Even floats are equal, or a result would depend on which engine had been loaded.
    assert (score, start, moves) == expected, graph
    assert table.score() == score, graph
    return expected


@pytest.mark.parametrize("kind", BYTES)
def test_the_score_and_the_very_path(register, kind, monkeypatch):
    rng = random.Random(f"{register}{kind}")
    for _ in range(300):
        # Tiny tiles and blocks bring the seams, and several levels of recursion, within reach.
        monkeypatch.setattr(grid, "KEPT_BYTES", rng.choice([0, 200, 2**24]))
        monkeypatch.setattr(grid, "SHORTEST_SIDE", rng.choice([2, 7]))
        monkeypatch.setattr(grid, "CUTS", rng.choice([3, 16]))
        monkeypatch.setattr(grid, "TILE_BYTES", rng.choice([40, 5000, 5000]))
        monkeypatch.setattr(grid, "TILE_ROWS", rng.choice([5, 20_000]))
        v = random_text(rng, rng.randint(0, 20))
        w = random_text(rng, length_near_a_multiple(rng, register // BYTES[kind]))
        mode = "local" if kind == "int8" else rng.choice(list(MODES))
        _, _, graph = build_edit_graph(v, w, random_scoring(rng, kind), mode)
        route = assert_same_as_plain(graph, kind)
        if graph.mode.local:
            assert_same_as_plain(graph._replace(banned=frozenset(route.pairs())), kind)


@pytest.mark.parametrize("kind", ["int8", *SAFE])
def test_the_local_score_alone(register, kind):
    rng = random.Random(f"{register}{kind}")
    for _ in range(300):
        v = random_text(rng, rng.randint(0, 20))
        w = random_text(rng, length_near_a_multiple(rng, register // BYTES[kind]) or 1)
        _, _, graph = build_edit_graph(v, w, random_scoring(rng, kind, reopening=False), "local")
        assert compiled.local_score(graph, kind) == recurrence.best_score(graph), graph


@pytest.mark.parametrize("kind", ["int8", *SAFE])
def test_one_target_in_each_lane(register, kind):
    rng = random.Random(f"{register}{kind}")
    count = register // BYTES[kind]
    for _ in range(25):
        scoring = random_scoring(rng, kind, reopening=False)
        v = random_text(rng, rng.randint(0, 12))
        targets = [
            random_text(rng, rng.randint(0, 12)) for _ in range(length_near_a_multiple(rng, count))
        ]
        expected = [
            recurrence.best_score(build_edit_graph(v, w, scoring, "local")[2]) for w in targets
        ]
        assert compiled.local_scores(v, targets, scoring.weights, kind) == expected


@pytest.mark.parametrize("kept", [0, 2**24])
def test_a_local_end_ties_with_the_optimum_and_not_with_its_own_row(kept, monkeypatch):
    """A ties with B and B with C, the optimum; but A does not tie with C."""
    monkeypatch.setattr(grid, "KEPT_BYTES", kept)
    monkeypatch.setattr(grid, "SHORTEST_SIDE", 2)
    matrix = {(a, b): -9 for a in "ABC" for b in "ABC"}
    matrix |= {pair: 2 + k * 7e-10 for k, pair in enumerate([("B", "A"), ("B", "B"), ("C", "C")])}
    _, _, graph = build_edit_graph("BAC", "ABC", Scoring(matrix=matrix, sigma=9), "local")
    assert assert_same_as_plain(graph, "float64").start == (0, 1)


def largest_factor(scale, n, m, kind):
    """The largest factor for a scheme's scores at which its totals are still given this type."""
    low, high = 0, 2**64
    while high - low > 1:
        middle = (low + high) // 2
        fits = compiled.safe_dtype(scale(middle).weights, n, m) in SAFE[: SAFE.index(kind) + 1]
        low, high = (middle, high) if fits else (low, middle)
    return low


@pytest.mark.parametrize("kind", SAFE)
@pytest.mark.parametrize(
    "scale",
    [
        lambda x: Scoring(x, 1, 1),
        lambda x: Scoring(x, math.inf, 0),
        lambda x: Scoring(1, x, 1),
        lambda x: Scoring(1, math.inf, x),
        lambda x: Scoring(1, math.inf, 1, rho=x),
        lambda x: Scoring(1, math.inf, gap_open=0, gap_extend=x),
        lambda x: Scoring(9 * x, math.inf, x, rho=x),
    ],
)
def test_scores_on_the_brink_of_overflow(register, kind, scale):
    for v, w in [("A" * 33, "A" * 33), ("A" * 40, "C"), ("C", "A" * 65), ("AC" * 9, "CCA" * 11)]:
        factor = largest_factor(scale, len(v), len(w), kind)
        assert factor > 0
        for mode in ("global", "local", "overlap"):
            _, _, graph = build_edit_graph(v, w, scale(factor), mode)
            assert_same_as_plain(graph, kind)
        if graph.weights.rho >= 0:
            best = recurrence.best_score(graph._replace(mode=MODES["local"]))
            assert compiled.local_score(graph, kind) == best
            targets = [w, ""] * 40
            assert compiled.local_scores(v, targets, graph.weights, kind) == [best, 0] * 40


@pytest.mark.parametrize("length", [125, 126, 127, 128, 129, 300])
def test_a_byte_that_fills_up_is_noticed(register, length, monkeypatch):
    monkeypatch.setattr(dispatch, "LOCAL_BYTE_CELLS", 0)
    monkeypatch.setattr(dispatch, "GRID_BYTE_CELLS", 0)
    v, w = "C" + "A" * length, "A" * length + "G"
    _, _, graph = build_edit_graph(v, w, Scoring(1, 200, 300, rho=5), "local")
    in_lanes = compiled.local_scores(v, [w, "AA"], graph.weights, "int8")
    assert in_lanes == [length if length < 127 else None, 2]
    assert dispatch.route(graph, ignore) == (length, (1, 0), "M" * length)
    assert dispatch.score(graph, ignore) == length
