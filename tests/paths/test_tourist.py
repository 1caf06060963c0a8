import itertools
import math
import random
from fractions import Fraction

import numpy as np
import pytest

from dpkit import manhattan_tourist


def every_walk(streets, here, sink):
    if here == sink:
        yield 0
    for (start, end), weight in streets.items():
        if start == here:
            yield from (weight + rest for rest in every_walk(streets, end, sink))


def test_against_brute_force():
    rng = random.Random(2)
    for _ in range(200):
        n, m = rng.randrange(4), rng.randrange(4)
        steps = [(1, 0), (0, 1), (1, 1)][: rng.choice([2, 3])]
        grids = [
            [rng.choices(range(-4, 6), k=m + 1 - dj) for _ in range(n + 1 - di)] for di, dj in steps
        ]
        streets = {
            ((i, j), (i + di, j + dj)): weight
            for (di, dj), rows in zip(steps, grids)
            for i, row in enumerate(rows)
            for j, weight in enumerate(row)
        }
        tour = manhattan_tourist(*grids)
        assert tour.score == tour.table[n][m] == max(every_walk(streets, (0, 0), (n, m)))
        assert (tour.path[0], tour.path[-1]) == ((0, 0), (n, m))
        assert sum(streets[edge] for edge in itertools.pairwise(tour.path)) == tour.score


def test_decimals_add_exactly_and_both_best_paths_are_lit():
    tour = manhattan_tourist([[0.2, 0.3]], [[0.3], [0.4]])
    assert (tour.score, tour.table) == (0.6, [[0, 0.3], [0.2, 0.6]])
    assert len(tour.board().ties) == 4


@pytest.mark.parametrize("unit", [0.1, 0.07, Fraction(1, 3), math.log(2)])
def test_the_unit_of_the_weights_changes_no_path_and_no_tie(unit):
    def in_units(number):
        exact = number * unit
        return round(exact, 2) if unit in (0.1, 0.07) else exact

    rng = random.Random(4)
    for _ in range(100):
        shapes = [(3, 4), (4, 3), (3, 3)]
        grids = [[rng.choices(range(-1, 5), k=m) for _ in range(n)] for n, m in shapes]
        whole = manhattan_tourist(*grids)
        tour = manhattan_tourist(*([list(map(in_units, row)) for row in rows] for rows in grids))
        assert (tour.path, tour.board().ties) == (whole.path, whole.board().ties)
        assert tour.greedy()[0] == whole.greedy()[0]
        slack = 1e-9 if unit == math.log(2) else 0
        assert abs(tour.score - in_units(whole.score)) <= slack


def test_narrow_numpy_weights_do_not_overflow():
    assert (
        manhattan_tourist(np.full((2, 3), 100, np.int8), np.full((3, 2), 100, np.int8)).score == 400
    )


def test_a_closed_street_is_avoided():
    assert manhattan_tourist([[-math.inf, 1]], [[1], [9]]).path == [(0, 0), (0, 1), (1, 1)]


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        (([[1, 2], [3]], [[1], [2], [3]]), ValueError, r"down\[1\] has 1 weights"),
        (([[1, 2]], [[1]]), ValueError, "right has 1 rows"),
        (([[1, 2]], [[1], [2]], [[1, 2]]), ValueError, r"diagonal\[0\] has 2"),
        (([], []), ValueError, "no rows"),
        (([[1, math.nan]], [[1], [2]]), ValueError, r"down\[0\]\[1\] is nan"),
        (([[1, "2"]], [[1], [2]]), TypeError, "must be a number"),
        (([1, 2], [3]), TypeError, "list of rows"),
        (([[-math.inf]], [[], []]), ValueError, "closed street"),
    ],
)
def test_bad_input(arguments, error, cause):
    with pytest.raises(error, match=cause):
        manhattan_tourist(*arguments)
