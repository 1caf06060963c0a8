"""Optimal alignments of two sequences, of any size."""

from __future__ import annotations

import operator

from dpkit.alignment.input_warnings import warn_if_reversed
from dpkit.alignment.inputs import build_edit_graph
from dpkit.alignment.result import Alignment, spell
from dpkit.alignment.scoring import Scoring
from dpkit.fast import choice

DEFAULT = Scoring()


def score(v: object, w: object, scoring: Scoring = DEFAULT, mode: str = "global") -> float:
    """The score of an optimal alignment: an int if the scoring is in whole numbers.

    The mode is "global", "local", "fitting" (all of w, somewhere in v), "overlap" (a suffix of v
    with a prefix of w) or "semiglobal" (end gaps are free).

    >>> score("acgctg", "catgt", Scoring(match=2))
    2
    """
    _, _, problem = build_edit_graph(v, w, scoring, mode)
    best = choice.best_score(problem)
    warn_if_reversed(
        problem, best, words=6 + min(len(problem.v), len(problem.w)) // 250
    )  # it runs in loops
    return problem.weights.units.unscaled(best)


def align(v: object, w: object, scoring: Scoring = DEFAULT, mode: str = "global") -> Alignment:
    """One optimal alignment. The rows leave out free overhangs.

    >>> align("TTGACTT", "CCCGACC", Scoring(mu=2, sigma=2), "local").rows
    ('GAC', 'GAC')
    """
    v, w, problem = build_edit_graph(v, w, scoring, mode)
    route = choice.best_route(problem)
    warn_if_reversed(problem, route.score)
    return spell(route, v, w, scoring, problem.weights)


def local_alignments(v: object, w: object, scoring: Scoring, k: int) -> list[Alignment]:
    """The k best local alignments that share no aligned pair, best first.

    The list is shorter if fewer than k score above zero.

    >>> [found.rows[0] for found in local_alignments("CATxxDOGS", "DOGSyyCAT", Scoring(), 2)]
    ['DOGS', 'CAT']
    """
    if operator.index(k) < 0:
        raise ValueError(f"k is {k}, but it counts alignments, so it cannot be negative.")
    v, w, problem = build_edit_graph(v, w, scoring, "local")
    found: list[Alignment] = []
    warn_if_reversed(problem, None)
    while len(found) < k and (route := choice.best_route(problem)).moves:
        found.append(spell(route, v, w, scoring, problem.weights))
        problem = problem._replace(banned=problem.banned.union(route.pairs()))
    return found
