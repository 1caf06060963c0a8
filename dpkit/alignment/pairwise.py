"""Optimal alignments of two sequences, of any size.

The recurrences are in global_alignment.py, local_alignment.py and affine_gaps.py.
"""

from __future__ import annotations

import operator

from dpkit.alignment.input_warnings import warn_if_reversed
from dpkit.alignment.inputs import build_edit_graph
from dpkit.alignment.result import Alignment, alignment_from_path
from dpkit.alignment.scoring import Scoring
from dpkit.alignment.solve import best_route, best_score

DEFAULT = Scoring()


def score(v: object, w: object, scoring: Scoring = DEFAULT, mode: str = "global") -> float:
    """The score of an optimal alignment: an int if the scoring is in whole numbers.

    The mode is "global", "local", "fitting" (all of w, somewhere in v), "overlap" (a suffix of v
    with a prefix of w) or "semiglobal" (end gaps are free).

    >>> score("acgctg", "catgt", Scoring(match=2))
    2
    """
    _, _, graph = build_edit_graph(v, w, scoring, mode)
    best = best_score(graph)
    few_words = 6 + min(len(graph.v), len(graph.w)) // 250  # since score is called in loops
    warn_if_reversed(graph, best, few_words)
    return graph.weights.units.unscaled(best)


def align(v: object, w: object, scoring: Scoring = DEFAULT, mode: str = "global") -> Alignment:
    """One optimal alignment. The rows leave out free overhangs.

    >>> align("TTGACTT", "CCCGACC", Scoring(mu=2, sigma=2), "local").rows
    ('GAC', 'GAC')
    """
    v, w, graph = build_edit_graph(v, w, scoring, mode)
    route = best_route(graph)
    warn_if_reversed(graph, route.score)
    return alignment_from_path(route, v, w, scoring, graph.weights)


def local_alignments(v: object, w: object, scoring: Scoring, k: int) -> list[Alignment]:
    """The k best local alignments that share no aligned pair, best first.

    The list is shorter if fewer than k score above zero.

    >>> [found.rows[0] for found in local_alignments("CATxxDOGS", "DOGSyyCAT", Scoring(), 2)]
    ['DOGS', 'CAT']
    """
    if operator.index(k) < 0:
        raise ValueError(f"k is {k}, but it counts alignments, so it cannot be negative.")
    v, w, graph = build_edit_graph(v, w, scoring, "local")
    warn_if_reversed(graph, score=None)
    found: list[Alignment] = []
    while len(found) < k:
        route = best_route(graph)
        if not route.moves:
            break
        found.append(alignment_from_path(route, v, w, scoring, graph.weights))
        graph = graph._replace(banned=graph.banned.union(route.pairs()))
    return found
