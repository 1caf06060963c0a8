"""Warnings for input that can be aligned as it stands, but probably was not meant that way."""

from __future__ import annotations

import re
from collections.abc import Mapping

from dpkit.alignment.scoring import Scoring
from dpkit.bio.strands import is_nucleic_acid, other_strand, words_of_the_other_strand
from dpkit.edit_graph import MODES, EditGraph
from dpkit.fast import choice
from dpkit.messages import quote, quote_some, warn
from dpkit.weights import Weights

NUCLEIC_ACID = re.compile(r"(?=[ACGTUN]{20,}+\Z)(?=.*?A)(?=.*?C)(?=.*?G)(?=.*?[TU])")
"""Twenty bases or more, of all four kinds: too long for a toy, and unlike any real protein."""

UNREAD = "N" * 5  # a run of bases that were not read
TURNED = 8  # mismatches that the other strand must turn into matches, at the least
ADVICE = (
    "dpkit aligns only the strand that it is given. Bio.Seq.reverse_complement gives the other."
)


def warn_of_mix_ups(sequences: Mapping[str, str], scoring: Scoring) -> None:
    """Warn of DNA under a protein matrix, RNA against DNA, or runs of N, in folded sequences."""
    if scoring.matrix is None:  # a matrix that has both T and U has its own view of them
        rna = _first_nucleic_acid(sequences, having="U")
        if rna and (dna := _first_nucleic_acid(sequences, having="T")) not in (None, rna):
            warn(
                f"{rna} looks like RNA and {dna} like DNA, so U against T counts as a mismatch. "
                "Convert the RNA first, by writing T for U."
            )
    elif scoring.matrix.is_for_proteins and (dna := _first_nucleic_acid(sequences, having="")):
        warn(
            f"{dna} looks like DNA, but {scoring.matrix.name} would read it as a protein. "
            "Use match and mu, or the matrix 'NUC.4.4'."
        )


def warn_of_unread_bases(
    one: Mapping[str, str], others: Mapping[str, str], scoring: Scoring
) -> None:
    """Warn if a run of N in one of the first could match a run in one of the others."""
    if (first := _with_unread_bases(one)) and (rest := _with_unread_bases(others)):
        names = [*dict.fromkeys(first + rest)]
        if len(names) > 1 and (scoring.matrix is None or scoring.weights.pair("N", "N") > 0):
            warn(
                f"{quote_some(names)} have runs of N, which stands for an unknown base. "
                "N against N counts as a match here, so the runs will align. "
                "The matrix 'NUC.4.4' penalises them."
            )


def _with_unread_bases(sequences: Mapping[str, str]) -> list[str]:
    return [name for name, text in sequences.items() if UNREAD in text and is_nucleic_acid(text)]


def _first_nucleic_acid(sequences: Mapping[str, str], having: str) -> str | None:
    for name, letters in sequences.items():
        if having in letters and NUCLEIC_ACID.match(letters):
            return name
    return None


def warn_if_reversed(problem: EditGraph, score: float | None, words: int = 100) -> None:
    """Warn if the pair is the wrong way round. `words` is how hard to look at the other strand."""
    n, m = len(problem.v), len(problem.w)
    if m > 2 * n > 0 and problem.mode == MODES["fitting"]:
        warn(
            f"Fitting puts all of w into v, but w has {m:,} letters and v only {n:,}. "
            "To find v in w, exchange them."
        )
    if scores := on_the_other_strand(problem, score, words):
        here, there = map(problem.weights.units.unscaled, scores)
        warn(f"The other strand of w scores {there:g}, against {here:g} for this one. {ADVICE}")


def warn_of_strays(family: Mapping[str, str], scoring: Scoring) -> None:
    """Warn of runs of N in a family, and of members that are not on the first one's strand."""
    warn_of_unread_bases(family, family, scoring)
    first, *others = family
    graphs = {name: EditGraph(family[first], family[name], scoring.weights) for name in others}
    if turned := [name for name, graph in graphs.items() if on_the_other_strand(graph, None)]:
        warn(f"The other strand of {quote_some(turned)} is far more like {quote(first)}. {ADVICE}")


def on_the_other_strand(
    problem: EditGraph, score: float | None, words: int = 100
) -> tuple[float, float] | None:
    """The scores with this strand of w and with the other, if the other is far better.

    That is worked out only if this strand is poor, and a few words of the other are found in v.
    """
    v, w, weights = problem.v, problem.w, problem.weights
    if not (has_strands(v, weights) and has_strands(w, weights)):
        return None
    shorter = min(len(v), len(w))
    if score is not None and 2 * score > shorter * weights.pair("A", "A"):
        return None
    if not words_of_the_other_strand(v, w, words) or not has_strands(other_strand(w), weights):
        return None
    score = choice.best_score(problem) if score is None else score
    turned = choice.best_score(problem._replace(w=other_strand(w)))
    return (score, turned) if is_far_better(turned, score, shorter, weights) else None


def has_strands(text: str, weights: Weights) -> bool:
    """Whether it is DNA or RNA, in letters that these weights score as such."""
    if not is_nucleic_acid(text):
        return False
    scores = weights.matrix
    return scores is None or (
        ("E", "E") not in scores and all((a, a) in scores for a in {*text, *"AC"})
    )


def is_far_better(turned: float, score: float, length: int, weights: Weights) -> bool:
    """By more than chance gives: along a tenth of the length, or by doubling the score."""
    match = weights.pair("A", "A")
    worth = min(match - weights.pair("A", "C"), match + 2 * (weights.rho + weights.sigma))
    gain = turned - score
    return gain >= TURNED * worth > 0 and (gain >= length / 10 * worth or gain >= score >= 0)
