"""Name a misconception, if acting it out gives the answer's results, right and wrong."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations, permutations, product
from typing import Any

from dpkit.course.alignment_family import Family
from dpkit.course.check.answer_runner import Trial
from dpkit.course.definition import MALFORMED, Mistake, Problem
from dpkit.course.diagnosis.aligner import METHODS, Filled, Method, one_table
from dpkit.course.diagnosis.evidence import ENOUGH, Evidence, Finding
from dpkit.course.sequence_pairs import as_rows

MOST_AT_ONCE = 3
BORDERS = ("row 0, where w starts against nothing,", "column 0, where v starts against nothing,")
ZERO_BORDERS = (
    "Your results are those of a table with zero borders. Row 0 and column 0 stand for "
    "a prefix against nothing at all, and each of its letters has to be paid for."
)
BORDER_SLIPS = {
    "free": "is all zeros, so those letters are skipped for free. They have to be paid for",
    "paid": "pays for its gaps. In this problem those letters are free, so it should be all zeros",
    "never": "is minus infinity, so that no alignment can start with a gap there",
    "unopened": "pays sigma for each letter, but never pays rho to open the gap",
    "short": "pays for one letter too few",
}
ENDS = {
    "corner": "the last cell",
    "last row": "the best cell of the last row, where v is used up",
    "last column": "the best cell of the last column, where w is used up",
    "either": "the best cell of the last row or the last column",
    "anywhere": "the best cell of the whole table",
}
SLIPS: dict[str, dict[Any, str]] = {
    "floor": {
        True: "Your recurrence has a term 0, as in local alignment. Here no path may start afresh.",
        False: "Your recurrence lacks the 0: the free ride that lets an alignment start afresh.",
    },
    "inner_ends": {
        True: "Your search for the best cell leaves out the cell in row 0 or column 0. "
        "An alignment may end there too, with nothing aligned from one sequence."
    },
    "never_negative": {
        True: "Your best so far starts at 0, so a negative score never wins. Start at -math.inf."
    },
    "transposed": {
        True: "You look up each pair the wrong way round. In delta[a, b], a is the letter of v."
    },
    "step": {
        "largest": "Your traceback steps to the largest neighbour. It must step to the neighbour "
        "whose term won the maximum, which counts the weight of the edge as well.",
        "main": "Your traceback forgets which layer it is in. It chooses afresh from the main "
        "table at each cell, so it can leave a gap early. In a gap, follow that gap's table.",
    },
}
AFFINE_SLIPS: dict[str, dict[Any, str]] = {
    "first_is_free": {
        True: "Your results follow the other gap convention, rho + sigma * (x - 1). Here a gap of "
        "x letters costs rho + sigma * x, so its first letter pays both rho and sigma."
    },
    "opens_after": {
        "other": "",  # this matters only under the other convention
        **dict.fromkeys(
            ["pair", "inner pair"],
            "Your results are the best ones in which gaps never touch. A gap in one row may "
            "directly follow a gap in the other, so open a gap from the best of all three tables.",
        ),
    },
    "zeros": dict.fromkeys(
        ["DI", "MDI", "D", "I", "M"],
        "Your results are those of tables with zeros left on their borders. In row 0 every path is "
        "one rightward gap, and in column 0 one downward gap. Any other way of ending there is "
        "impossible, and must score minus infinity.",
    ),
    "one_border": {
        True: "Your results are those of three tables with the same border. No path ends with a "
        "step down in row 0, or a step right in column 0, so those cells must be minus infinity."
    },
}
ONLY_THE_SCORE = "You return the right score. Now trace back, and return the two rows."
ONE_TABLE = (
    "Your results are those of one table that remembers its last move. A path that is "
    "second best here, but already in a gap, may win later. Keep three tables."
)


def misconception(evidence: Evidence) -> Finding | None:
    """The simplest one that accounts for every result."""
    problem = evidence.problem
    results = sorted(evidence.results, key=lambda trial: len(repr(trial.args)))  # cheapest first
    if len(evidence.wrong) < ENOUGH:
        return None
    for mistake in [*problem.mistakes, *_shared(evidence)]:
        if not mistake.always:
            continue
        misfit = next((trial for trial in results if not _fits(mistake, trial)), None)
        if not misfit:
            return _finding(mistake) if mistake.explanation else None
        results.insert(0, results.pop(results.index(misfit)))  # it will refute others too
    return None


def symptom(evidence: Evidence) -> Finding | None:
    """A fault that can be seen in the results themselves, and is in many of the wrong ones."""
    wrong = evidence.wrong
    for mistake in (mistake for mistake in evidence.problem.mistakes if not mistake.always):
        if sum(_fits(mistake, trial) for trial in wrong) >= max(
            min(ENOUGH, len(wrong)), len(wrong) / 4, 1
        ):
            return _finding(mistake)
    return None


def _finding(mistake: Mistake) -> Finding:
    return Finding(mistake.explanation, partial(_fits, mistake))


def _fits(mistake: Mistake, trial: Trial) -> bool:
    try:
        return trial.returned and mistake.fits(trial.got, *trial.args)
    except MALFORMED:
        return False


def _shared(evidence: Evidence) -> Iterator[Mistake]:
    """The misconceptions of the problem's family, fewest slips first.

    The first method has none. If that fits, the recurrence is sound, and nothing is said.
    """
    problem = evidence.problem
    if not (family := problem.family):
        return
    yield Mistake(ONLY_THE_SCORE, partial(_is_the_score, problem, family))
    slips = _slips(problem, METHODS[family.mode])
    if "zeros" in slips and _has_one_table(evidence):  # it may act like three, but is not
        del slips["zeros"], slips["one_border"]
    for count in range(MOST_AT_ONCE + 1):
        for aspects in combinations(slips, count):
            for values in product(*(slips[aspect] for aspect in aspects)):
                changes = dict(zip(aspects, values))
                # Under that convention a gap may be opened again, which looks like leaving it.
                named = [a for a in aspects if a != "step" or "first_is_free" not in aspects]
                explanation = " ".join(slips[aspect][changes[aspect]] for aspect in named)
                method = METHODS[family.mode]._replace(**changes)
                yield Mistake(explanation.strip(), partial(_acts_as, problem, family, method))
        if count == 1 and "rho" in problem.parameters and family.mode == "global":
            for order in [*permutations("MDI"), ""]:
                yield Mistake(ONE_TABLE, _like_one_table(problem, family, "".join(order)))


def _has_one_table(evidence: Evidence) -> bool:
    seen = (trial.outcome.seen.tables.values() for trial in evidence.watched)
    grids = ({repr(table) for table in tables if len(max(table)) == 2} for tables in seen)
    return max(map(len, grids), default=0) == 1


def _slips(problem: Problem, right: Method) -> dict[str, dict[Any, str]]:
    """For each aspect of a method, its wrong values, and what to say of each."""
    affine = "rho" in problem.parameters
    ends = {
        end: f"Your result comes from {words}. It should come from {ENDS[right.end]}."
        for end, words in ENDS.items()
    }
    kinds = [kind for kind in BORDER_SLIPS if affine or kind != "unopened"]
    borders = {
        pair: _border_slip(pair, right.borders)
        for pair in product(kinds, repeat=2)
        if len({kind for kind, ours in zip(pair, right.borders) if kind != ours}) == 1
        or {*pair} == {"free", "paid"}
    }
    slips: dict[str, dict[Any, str]] = {"borders": borders, "end": ends}
    slips |= SLIPS | (AFFINE_SLIPS if affine else {})
    if "delta" not in problem.parameters:
        del slips["transposed"]
    if problem.family and problem.family.costs:  # a floor under costs would make them all 0
        del slips["floor"], slips["never_negative"]
    return {
        aspect: {value: text for value, text in values.items() if value != getattr(right, aspect)}
        for aspect, values in slips.items()
    }


def _border_slip(theirs: tuple[str, ...], ours: tuple[str, str]) -> str:
    if (theirs, ours) == (("free", "free"), ("paid", "paid")):
        return ZERO_BORDERS
    if (theirs, ours) == (("paid", "paid"), ("free", "free")):
        return (
            "Your borders pay for gaps, as in global alignment. Here a path may start there free."
        )
    if theirs[0] == theirs[1] and not {*theirs} & {*ours}:
        return f"In your table, each of row 0 and column 0 {BORDER_SLIPS[theirs[0]]}."
    return " ".join(
        f"In your table, {name} {BORDER_SLIPS[kind]}."
        for name, kind, right in zip(BORDERS, theirs, ours)
        if kind != right
    )


def _acts_as(problem: Problem, family: Family, method: Method, got: Any, *args: Any) -> bool:
    filled = Filled(family.setting(problem.named(args)), method)
    if isinstance(problem.expected(args), tuple):
        return filled.could_trace(as_rows(got))
    return bool(got == (-filled.optimum() if family.costs else filled.optimum()))


def _is_the_score(problem: Problem, family: Family, got: Any, *args: Any) -> bool:
    best = Filled(family.setting(problem.named(args)), METHODS[family.mode]).optimum()
    return isinstance(problem.expected(args), tuple) and got == (-best if family.costs else best)


def _like_one_table(problem: Problem, family: Family, prefer: str) -> Callable[..., bool]:
    def fits(got: Any, *args: Any) -> bool:
        setting = family.setting(problem.named(args))
        score = setting.score(as_rows(got)) if isinstance(got, tuple) else got
        return bool(score == one_table(setting, prefer))

    return fits
