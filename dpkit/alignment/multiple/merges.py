"""The stages of a progressive alignment, before it is refined."""

from __future__ import annotations

from dpkit.alignment.multiple.columns import encode, spell
from dpkit.alignment.multiple.progressive import Progression
from dpkit.alignment.multiple.tree import GuideTree, cluster, distances
from dpkit.alignment.pairwise import align
from dpkit.alignment.scoring import Scoring


def stages(named: dict[str, str], scoring: Scoring) -> tuple[GuideTree, list[dict[str, str]]]:
    """For checked sequences: the guide tree, and the rows of the group that each fork makes."""
    names, texts, weights = tuple(named), list(named.values()), scoring.weights
    folded = [scoring.normalise_case(text) for text in texts]
    tree = GuideTree(names, cluster(distances(folded, weights)))
    if len(texts) == 2:  # as in align_many, a pair needs no heuristic
        return tree, [dict(zip(names, align(texts[0], texts[1], scoring).rows))]
    codes, delta = encode(folded, weights)
    return tree, [
        dict(zip((names[i] for i in group), spell(rows, [texts[i] for i in group])))
        for group, rows in Progression(codes, delta, weights.rho, tree.forks).merges()
    ]
