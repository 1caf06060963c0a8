"""Lesson 03: longest paths in a DAG."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from itertools import combinations, pairwise
from random import Random
from typing import Any

from dpkit.grading.pairs import is_subsequence
from dpkit.grading.problem import Args, Inputs, Mistake, like, problem
from dpkit.paths import dag

LESSON = "03_longest_paths"
Edges = Sequence[Sequence[Any]]


def _graph(rng: Random, size: int) -> Args:
    order = rng.sample(range(size + 3), size + 1)
    if size > 8:  # few edges, but exponentially many paths
        links = [(a, b) for at, a in enumerate(order) for b in order[at + 1 : at + 4]]
        ends = [order[0], order[-1]]
    else:
        links = list(combinations(order, 2))
        links = rng.sample(links, rng.randint(1, min(len(links), 2 * size)))
        ends = rng.sample(sorted({vertex for link in links for vertex in link}), 2)
        if rng.random() < 0.9:
            ends.sort(key=order.index)
    rng.shuffle(links)
    weights = rng.choice([range(10), range(-9, 10), range(-9000, 1, 1000)])
    return [(a, b, rng.choice(weights)) for a, b in links], *ends


def _is_dag(edges: Edges, *ends: int) -> bool:
    try:
        vertices = dag.topological_order(edges)
    except ValueError:
        return False
    distinct = len({tuple(edge[:2]) for edge in edges}) == len(edges)
    return distinct and len(set(ends) & set(vertices)) == len(ends)


GRAPHS = Inputs(_graph, range(1, 9), (12, 16, 40), valid=_is_dag)


def _is_order(got: Any, right: Any, edges: Edges) -> str:
    if sorted(got) != sorted(right):
        return "The order must hold every vertex exactly once."
    wrong = [edge for edge in edges if got.index(edge[0]) > got.index(edge[1])]
    return f"The edge {wrong[0]} points backward in your order." if wrong else ""


@problem(
    LESSON,
    4,
    GRAPHS._replace(
        draw=lambda rng, size: ([edge[:2] for edge in _graph(rng, size)[0]],), tiny=lambda: [([],)]
    ),
    rule=_is_order,
    forbid=("graphlib",),
    mistakes=[
        Mistake(
            "Your order leaves out vertices with no edge leading out of them. Collect the vertices "
            "from both ends of every edge.",
            lambda got, edges: {*got} == {a for a, _ in edges},
        ),
        Mistake(
            "Your order holds numbers that are in no edge. The numbers are only names, and some "
            "may be skipped.",
            lambda got, edges: {*got} > {vertex for edge in edges for vertex in edge},
            always=False,
        ),
    ],
    hints=[
        "Count the edges into each vertex. A vertex with none can come first.",
        "When you place a vertex, take 1 from the count of each successor. At 0 it is ready.",
    ],
)
def topological_order(edges: Edges) -> list[Hashable]:
    return dag.topological_order(edges)


@problem(
    LESSON,
    4,
    hints=[
        "The program looks at vertex 1 only once. What if a better way into it turns up later?",
        "Let the best path visit the vertices out of numerical order, and add a worse shortcut.",
    ],
)
def order_trap(edges: Edges) -> str:
    fits = all(0 <= a <= 3 and 0 <= b <= 3 and 0 < weight <= 9 for a, b, weight in edges)
    if not (fits and _is_dag(edges)):
        return "Give a DAG on the vertices 0 to 3, with no edge twice and weights from 1 to 9."
    s = [0, *[-math.inf] * 3]
    for vertex in (1, 2, 3):
        s[vertex] = max((s[a] + x for a, b, x in edges if b == vertex), default=-math.inf)
    if s[3] == -math.inf:
        return "The hasty program finds no path at all here. Make it find one that is not the best."
    return "" if s[3] != dag.longest_path(edges, 0, 3).score else f"Its answer, {s[3]}, is right."


def _is_longest(got: Any, right: Any, edges: Edges, source: int, sink: int) -> str:
    if isinstance(got, tuple) and not all(isinstance(vertex, int) for vertex in got):
        return "Return only the path, as a list of vertices, or None."
    if right is None:
        return "" if got is None else "No path joins the source to the sink, so return None."
    weights = {(a, b): weight for a, b, weight in edges}
    if not got or (got[0], got[-1]) != (source, sink) or not set(pairwise(got)) <= set(weights):
        return f"The path must lead from {source} to {sink} along the graph's edges."
    yours, best = (sum(weights[edge] for edge in pairwise(path)) for path in (got, right))
    return "" if yours == best else f"Your path weighs {yours}, and the longest weighs {best}."


@problem(
    LESSON,
    6,
    GRAPHS,
    rule=_is_longest,
    picture=dag.longest_path,
    mistakes=[
        Mistake(
            "Your path leads to the sink, but not from the source. Only the source may start at 0; "
            "every other vertex starts at -math.inf. If the sink stays there, return None.",
            lambda got, edges, source, sink: len(got) > 1 and got[-1] == sink and source not in got,
            always=False,
        ),
    ],
    hints=[
        "Visit the vertices in topological order, and note which predecessor won at each.",
        "Only the source starts at 0. Every other vertex starts at -math.inf.",
    ],
)
def longest_path(edges: Edges, source: int, sink: int) -> list[Hashable] | None:
    return dag.longest_path(edges, source, sink).path


def _numbers(rng: Random, size: int) -> Args:
    rising = size > 12  # so that there are exponentially many increasing subsequences
    return ([at * rising + rng.randint(-3, 7) for at in range(size)],)


def _is_longest_rise(got: Any, right: Any, numbers: list[int]) -> str:
    if not is_subsequence(got, numbers):
        return "The result must be a subsequence: some of the numbers, in their original order."
    if any(a >= b for a, b in pairwise(got)):
        return "Each number must be strictly larger than the one before."
    return "" if len(got) == len(right) else "That does increase, but it is not the longest."


def _longest_rise(numbers: list[int]) -> list[int]:
    rises: list[list[int]] = [[]]
    for x in numbers:
        rises.append([*max((rise for rise in rises if not rise or rise[-1] < x), key=len), x])
    return max(rises, key=len)


@problem(
    LESSON,
    6,
    Inputs(_numbers, large=(16, 20, 24, 90), tiny=lambda: [([],)]),
    rule=_is_longest_rise,
    mistakes=[
        Mistake(
            "Your result repeats a number. Each must be strictly larger than the one before.",
            lambda got, numbers: [*got] == sorted(got) and len({*got}) < len(got),
            always=False,
        ),
        Mistake(
            "Your result always ends with the last number. A longest one may end anywhere.",
            lambda got, numbers: got[-1] == numbers[-1] and is_subsequence(got, numbers),
        ),
        Mistake(
            "Your result always starts with the first number. A longest one may start anywhere.",
            lambda got, numbers: got[0] == numbers[0] and is_subsequence(got, numbers),
        ),
        Mistake(
            "Your result has the right length, but its numbers are not in their original order. "
            "Note which number came before each one, and trace back along those.",
            lambda got, numbers: (
                len({*got} & {*numbers}) == len(_longest_rise(numbers)) and [*got] == sorted(got)
            ),
        ),
        like(
            lambda numbers: len(_longest_rise(numbers)),
            "You return the right length. Now trace back, and return the numbers themselves.",
        ),
    ],
    hints=[
        "Each position is a vertex, with an edge to every later position with a larger number.",
        "Find the longest increasing subsequence that ends at each position. The best of them "
        "need not end at the last one.",
    ],
)
def longest_increasing(numbers: list[int]) -> list[int]:
    return _longest_rise(numbers)
