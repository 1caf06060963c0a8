import itertools
import math
import random
import re

import pytest

from dpkit import longest_path, topological_order


def random_edges(rng):
    labels = rng.sample(range(6), 6)
    pairs = [pair for pair in itertools.combinations(labels, 2) if rng.random() < 0.4]
    return [(a, b, rng.randint(-5, 5)) for a, b in rng.sample(pairs, len(pairs))]


def every_length(edges, here, sink):
    if here == sink:
        yield 0
    for start, end, weight in edges:
        if start == here:
            yield from (weight + rest for rest in every_length(edges, end, sink))


def test_decimal_weights_give_the_path_and_the_score_of_whole_ones():
    rng = random.Random(5)
    for _ in range(400):
        edges, source, sink = random_edges(rng), rng.randrange(6), rng.randrange(6)
        whole = longest_path(edges, source, sink)
        tenths = longest_path([(a, b, weight / 10) for a, b, weight in edges], source, sink)
        assert tenths.path == whole.path
        assert tenths.scores == {vertex: score / 10 for vertex, score in whole.scores.items()}


@pytest.mark.parametrize("unit", [0.1, math.log(3)])
def test_a_tie_goes_to_the_earlier_edge_however_floats_would_round(unit):
    weights = [round(x * unit, 1) if unit == 0.1 else x * unit for x in (3, 3, 2, 4)]
    edges = list(zip("sasb", "atbt", weights))
    assert longest_path(edges, "s", "t").path == ["s", "a", "t"]
    assert longest_path(edges[::-1], "s", "t").path == ["s", "b", "t"]


def test_against_brute_force():
    rng = random.Random(3)
    for _ in range(400):
        edges, source, sink = random_edges(rng), rng.randrange(6), rng.randrange(6)
        order = topological_order(edges)
        assert all(order.index(a) < order.index(b) for a, b, _ in edges)
        found = longest_path(iter(edges), source, sink)
        assert found.score == max(every_length(edges, source, sink), default=None)
        if found.score is None:
            assert found.path is None
        else:
            weights = {(a, b): weight for a, b, weight in edges}
            assert (found.path[0], found.path[-1]) == (source, sink)
            assert sum(weights[edge] for edge in itertools.pairwise(found.path)) == found.score


def test_the_cycle_that_is_named_is_a_real_one():
    rng = random.Random(4)
    for _ in range(200):
        ring = rng.sample(range(6), rng.randint(1, 4))
        edges = [edge[:2] for edge in random_edges(rng)] + list(
            itertools.pairwise([*ring, ring[0]])
        )
        with pytest.raises(ValueError, match="cycle") as error:
            topological_order(edges)
        named = [int(vertex) for vertex in re.findall(r"\d", str(error.value))]
        assert named[0] == named[-1]
        assert len(named) > 1
        assert set(itertools.pairwise(named)) <= set(edges)


def test_a_long_chain_is_solved_and_prints_briefly():
    found = longest_path([(k, k + 1, 2) for k in range(20_000)], 0, 20_000)
    assert found.score == 40_000
    assert len(repr(found)) < 500


@pytest.mark.parametrize(
    ("edges", "error", "cause"),
    [
        ([(0, 1)], ValueError, r"edges\[0\].*\(from, to, weight\)"),
        (["abc"], TypeError, "An edge is a tuple"),
        ([(0, 1, math.nan)], ValueError, "0 → 1 is nan"),
        ([(0, 1, "heavy")], TypeError, "must be a number"),
    ],
)
def test_bad_input(edges, error, cause):
    with pytest.raises(error, match=cause):
        longest_path(edges, 0, 1)
