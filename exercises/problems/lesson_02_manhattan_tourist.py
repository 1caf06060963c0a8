"""Lesson 02: the Manhattan tourist."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import partial
from itertools import pairwise, product
from random import Random
from typing import Any

from dpkit.course import Inputs, like, problem
from dpkit.course.definition import Mistake
from dpkit.course.plain_values import Args
from dpkit.course.register import solve, solves
from dpkit.paths.tourist import greedy_tour, manhattan_tourist

LESSON = "02_manhattan_tourist"
Streets = Sequence[Sequence[Any]]
Corner = tuple[int, int]


def _city(rng: Random, size: int, *choices: Sequence[int | None]) -> Args:
    n, m = (size, size - 1) if size > 6 else (rng.randint(1, size), rng.randint(1, size))
    weights = choices[0] if size > 6 else rng.choice(choices)
    down = [rng.choices(weights, k=m + 1) for _ in range(n)]
    return down, [rng.choices(weights, k=m) for _ in range(n + 1)]


def _is_city(down: Streets, right: Streets) -> bool:
    n, m = len(down), len(right[0]) if right else 0
    return n * m > 0 and [*map(len, down)] == [m + 1] * n and [*map(len, right)] == [m] * (n + 1)


def _cities(*choices: Sequence[int | None]) -> Inputs:
    """Cities whose weights come from one of the choices; the first, if the city is large."""
    return Inputs(
        lambda rng, size: _city(rng, size, *choices), range(1, 7), (9, 11, 13, 30), valid=_is_city
    )


CITIES = _cities(range(10), range(3), range(-9, 10), range(-9000, 1, 1000))


def _streets(down: Streets, right: Streets) -> dict[tuple[Corner, Corner], Any]:
    """Each street with its weight, after all the streets that lead to it."""
    found = {}
    for i, j in product(range(len(right)), range(len(down[0]))):
        if i < len(down):
            found[(i, j), (i + 1, j)] = down[i][j]
        if j < len(right[0]):
            found[(i, j), (i, j + 1)] = right[i][j]
    return found


def _greedy(down: Streets, right: Streets, south_on_ties: bool = True) -> float:
    """What the greedy tourist collects."""
    _, total = greedy_tour(down, right, south_on_ties=south_on_ties)
    return total


@problem(
    LESSON,
    4,
    CITIES,
    picture=manhattan_tourist,
    mistakes=[
        like(
            partial(_greedy, south_on_ties=choice),
            "Your results are those of the greedy tourist, who takes the better street at each "
            "corner. Find the best score for every corner instead.",
        )
        for choice in (True, False)
    ],
    hints=[
        "n is len(down) and m is len(right[0]). The table has n + 1 rows and m + 1 columns.",
        "Corner (i, j) is reached by down[i - 1][j] from above, or right[i][j - 1] from the left.",
    ],
)
def tourist_score(down: Streets, right: Streets) -> float:
    return manhattan_tourist(down, right).score


@problem(
    LESSON,
    2,
    hints=[
        "Lure the tourist with one attraction at the very first corner.",
        "Once she has gone south, which streets can she never reach?",
    ],
)
def tourist_trap(down: Streets, right: Streets) -> str:
    if not _is_city(down, right) or (len(down), len(right[0])) != (2, 2):
        return "Give a city of 2 × 2 blocks: down has 2 rows of 3, and right has 3 rows of 2."
    if not {weight for row in (*down, *right) for weight in row} <= set(range(10)):
        return "Every weight must be a whole number from 0 to 9."
    greedy, best = _greedy(down, right), tourist_score(down, right)
    return "" if best - greedy >= 25 else f"The greedy tourist sees {greedy}, and the best {best}."


def _not_a_path(got: Any, best: Any) -> str:
    if not got or (got[0], got[-1]) != (best[0], best[-1]):
        return f"The path must be a list of corners that starts at (0, 0) and ends at {best[-1]}."
    if any((p - i, q - j) not in ((1, 0), (0, 1)) for (i, j), (p, q) in pairwise(got)):
        return "Each step must go one block south or one block east."
    return ""


def _is_best_path(got: Any, best: Any, down: Streets, right: Streets) -> str:
    if complaint := _not_a_path(got, best):
        return complaint
    yours, most = (sum(map(_streets(down, right).__getitem__, pairwise(p))) for p in (got, best))
    return "" if yours == most else f"Your path scores {yours}, and the best scores {most}."


def _largest_neighbour(got: Any, down: Streets, right: Streets) -> bool:
    s = manhattan_tourist(down, right).table
    return len(got) == len(s) + len(s[0]) - 1 and all(
        s[p][q] == max(s[i - 1][j], s[i][j - 1]) for (p, q), (i, j) in pairwise(got) if i and j
    )


@problem(
    LESSON,
    4,
    CITIES,
    rule=_is_best_path,
    picture=manhattan_tourist,
    mistakes=[
        Mistake(
            "Your traceback steps to the largest neighbour. It must step to the neighbour whose "
            "term won the maximum, which counts the weight of the street as well.",
            _largest_neighbour,
        )
    ],
    hints=[
        "Fill the table, walk back from (n, m) to (0, 0), and reverse what you collected.",
        "You came from above if i > 0 and s[i - 1][j] + down[i - 1][j] == s[i][j].",
    ],
)
def tourist_path(down: Streets, right: Streets) -> list[tuple[int, int]]:
    return manhattan_tourist(down, right).path


def _reopened(streets: Streets, weight: float) -> Streets:
    return [[weight if x is None else x for x in row] for row in streets]


@problem(
    LESSON,
    4,
    _cities(
        [None, *range(30)], [None, 0, 1, 2], [None, None, *range(-4, 5)], [None, -9000, 0, 9000]
    ),
    mistakes=[
        like(
            lambda down, right: tourist_score(_reopened(down, 0), _reopened(right, 0)),
            "You treat a closed street as one with no attractions, so the tourist still uses it.",
        )
    ],
    hints=[
        "A corner that cannot be reached needs a score that loses every comparison.",
        "Treat a closed street as having weight -math.inf, and look at the last corner.",
    ],
)
def closed_streets(down: Streets, right: Streets) -> float | None:
    try:
        return tourist_score(_reopened(down, -math.inf), _reopened(right, -math.inf))
    except ValueError:  # no way through
        return None


@problem(
    LESSON,
    6,
    _cities([0, *[1] * 9], range(2), range(3), range(-2, 2)),
    picture=manhattan_tourist,
    hints=[
        "Keep a second table: ways[i][j] is the number of best paths to corner (i, j).",
        "Add up the ways of each neighbour whose term equals the maximum. It may be both.",
    ],
)
def count_best_tours(down: Streets, right: Streets) -> int:
    s = manhattan_tourist(down, right).table
    ways = [[1] * len(row) for row in s]
    for i, j in product(range(1, len(s)), range(1, len(s[0]))):
        ways[i][j] = ways[i - 1][j] * (s[i - 1][j] + down[i - 1][j] == s[i][j])
        ways[i][j] += ways[i][j - 1] * (s[i][j - 1] + right[i][j - 1] == s[i][j])
    return ways[-1][-1]


def _routes(down: Streets, right: Streets, closed: Sequence[object]) -> int:
    ways = Counter({(0, 0): 1})
    for (start, end), weight in _streets(down, right).items():
        ways[end] += ways[start] * (weight not in closed)
    return ways[len(down), len(right[0])]


@problem(
    LESSON,
    2,
    _cities([None, *range(30)], [None, 0, 1, 2], [None, *range(-2, 5)]),
    mistakes=[
        like(
            partial(_routes, closed=[None, 0]),
            "You treat a street of weight 0 as closed. Test whether the weight `is None`.",
        ),
        like(partial(_routes, closed=[]), "You count the paths along closed streets too."),
    ],
    hints=[
        "Let ways[i][j] be the number of paths to corner (i, j). The source has one.",
        "A path arrives from the north or from the west. Add those whose last street is open.",
    ],
)
def count_routes(down: Streets, right: Streets) -> int:
    return _routes(down, right, closed=[None])


def _is_brightest(got: Any, best: Any, down: Streets, right: Streets) -> str:
    if complaint := _not_a_path(got, best):
        return complaint
    yours, most = (min(map(_streets(down, right).__getitem__, pairwise(p))) for p in (got, best))
    return "" if yours == most else f"Your worst street weighs {yours}, and {most} is possible."


@problem(
    LESSON,
    4,
    CITIES,
    rule=_is_brightest,
    mistakes=[
        Mistake(
            "Your paths have the largest total weight. Here a path is only as good as its worst "
            "street, so combine a corner's value with a street's by min, and not by adding.",
            lambda got, *city: solves("tourist_path", got, *city),
        )
    ],
    hints=[
        "Let s[i][j] be the weight of the worst street on the safest way to corner (i, j).",
        "Coming from the north gives min(s[i - 1][j], down[i - 1][j]). Take the better way in.",
        "The source has met no street yet. Which starting value never wins a min?",
    ],
)
def safest_route(down: Streets, right: Streets) -> list[Corner]:
    best = {(0, 0): (math.inf, [(0, 0)])}
    for (start, end), weight in _streets(down, right).items():
        worst, path = best[start]
        best[end] = max(best.get(end, (-math.inf, [])), (min(worst, weight), [*path, end]))
    return best[len(down), len(right[0])][1]


def _turning(rng: Random, size: int) -> Args:
    size = min(size, 22)
    return *CITIES.draw(rng, size), rng.randint(1, 4) if size < 7 else size // 2


@problem(
    LESSON,
    6,
    CITIES._replace(draw=_turning, each=80, valid=lambda *a: _is_city(*a[:2]) and a[2] > 0),
    mistakes=[
        like(
            lambda down, right, k: solve("few_turns", down, right, k + 1),
            "You allow one turn too many.",
        ),
        like(
            lambda down, right, k: solve("few_turns", down, right, k - 1),
            "You allow one turn too few. Setting out, in either direction, is not a turn.",
        ),
    ],
    hints=[
        "The corner alone does not say whether the next step is a turn, or whether one is left.",
        "Let a subproblem be (i, j, the direction of the last step, the turns made so far).",
        "At the source, let her face either way with no turn made. At the sink, take the best of "
        "both directions and of every number of turns up to k.",
    ],
)
def few_turns(down: Streets, right: Streets, k: int) -> float:
    s: dict[tuple[Corner, bool, int], float] = defaultdict(lambda: -math.inf)
    for (start, end), weight in _streets(down, right).items():
        south = end[0] > start[0]
        for turns in range(k + 1):  # at most so many
            before = max(s[start, south, turns], s[start, not south, turns - 1])
            s[end, south, turns] = weight + (0 if start == (0, 0) else before)
    return max(s[(len(down), len(right[0])), south, k] for south in (True, False))
