"""Lesson 03: longest paths in a DAG."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import partial
from itertools import combinations, pairwise
from random import Random
from typing import Any

from dpkit.course import Inputs, like, problem
from dpkit.course.definition import Mistake, any_order
from dpkit.course.plain_values import Args
from dpkit.course.sequence_pairs import is_subsequence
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


def _unweighted(rng: Random, size: int) -> Args:
    edges, *ends = _graph(rng, size)
    return [edge[:2] for edge in edges], *ends


def _count_paths(edges: Edges, source: int, sink: int, by_number: bool = False) -> int:
    ways = Counter({source: 1})
    order = topological_order(edges)
    for vertex in sorted(order, key=hash) if by_number else order:
        ways.update({b: ways[a] for a, b in edges if a == vertex})
    return ways[sink]


@problem(
    LESSON,
    4,
    GRAPHS._replace(draw=_unweighted),
    mistakes=[
        like(
            partial(_count_paths, by_number=True),
            "You visit the vertices by their numbers, which are not a topological order.",
        )
    ],
    hints=[
        "Every path into a vertex comes through exactly one of its predecessors.",
        "Start the source at 1 and all others at 0. Add along the edges, in topological order.",
    ],
)
def paths_between(edges: Edges, source: int, sink: int) -> int:
    return _count_paths(edges, source, sink)


def _winners(edges: Edges, rule: Callable[[Iterable[bool]], bool]) -> list[Hashable]:
    wins: dict[Hashable, bool] = {}
    for vertex in reversed(topological_order(edges)):
        moves = [not wins[b] for a, b in edges if a == vertex]
        wins[vertex] = bool(moves) and rule(moves)
    return sorted(filter(wins.get, wins), key=hash)


@problem(
    LESSON,
    6,
    GRAPHS._replace(draw=lambda rng, size: _unweighted(rng, size)[:1], large=(12, 40, 120)),
    rule=any_order,
    mistakes=[
        Mistake(
            "You ask that every move leaves the opponent losing. One such move is enough.",
            lambda got, edges: sorted(got) == _winners(edges, all),
        ),
        Mistake(
            "You return the losing vertices. A player who cannot move has lost.",
            lambda got, edges: {*got} == {*topological_order(edges)} - {*_winners(edges, any)},
        ),
    ],
    hints=[
        "A vertex wins if some edge leads from it to a vertex that loses.",
        "So a vertex needs its successors, not its predecessors. In what order must you go?",
    ],
)
def winning_vertices(edges: Edges) -> list[Hashable]:
    return _winners(edges, any)


def _ranked(edges: Edges, source: int, sink: int, k: int, ties: bool = True) -> int | None:
    best: dict[Hashable, list[int]] = defaultdict(list, {source: [0]})
    for vertex in topological_order(edges):
        found = best[vertex] + [s + x for a, b, x in edges if b == vertex for s in best[a]]
        best[vertex] = sorted(found if ties else {*found}, reverse=True)[:k]
    return best[sink][k - 1] if len(best[sink]) == k else None


def _many_paths(rng: Random, size: int) -> Args:
    if size > 8:
        return *_graph(rng, size), 12
    order = rng.sample(range(size + 3), size + 1)
    links = [link for link in combinations(order, 2) if rng.random() < 0.7] or [
        (order[0], order[1])
    ]
    vertices = [vertex for vertex in order if any(vertex in link for link in links)]
    edges = [(a, b, rng.randint(-2, 5)) for a, b in rng.sample(links, len(links))]
    return edges, rng.choice(vertices[: min(2, len(vertices) - 1)]), vertices[-1], rng.randint(1, 4)


@problem(
    LESSON,
    6,
    Inputs(_many_paths, range(1, 7), GRAPHS.large, valid=lambda *a: _is_dag(*a[:3]) and a[3] > 0),
    mistakes=[
        like(
            partial(_ranked, ties=False),
            "You count paths of equal weight as one. Keep a list of the weights, and not a set.",
        ),
        like(
            lambda edges, source, sink, k: _ranked(edges, source, sink, k + 1),
            "You return the next path down. With k = 1 the result is the longest path's weight.",
        ),
    ],
    hints=[
        "One score for each vertex is too little, and the weights of all its paths are too many.",
        "Each of the k best paths to a vertex continues one of the k best to a predecessor.",
        "Keep a list at each vertex: gather the candidates, sort them, and drop all but k.",
    ],
)
def kth_longest(edges: Edges, source: int, sink: int, k: int) -> int | None:
    return _ranked(edges, source, sink, k)
