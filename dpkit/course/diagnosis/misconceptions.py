"""Name a misconception, if acting it out gives the answer's results, right and wrong."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations, permutations, product
from typing import Any

from dpkit.course.alignment_family import Family
from dpkit.course.check.answer_runner import Trial
from dpkit.course.definition import MALFORMED, Mistake, Problem
from dpkit.course.diagnosis.aligner import RIGHT_METHODS, Method, MethodTable, one_table_score
from dpkit.course.diagnosis.alignment_slips import explain, slips_by_aspect
from dpkit.course.diagnosis.evidence import ENOUGH, Evidence, Finding
from dpkit.course.diagnosis.table_search import numbers_in
from dpkit.course.plain_values import Args
from dpkit.course.sequence_pairs import as_rows
from dpkit.edit_graph import DELETION, INSERTION, PAIR

MOST_SLIPS = 3  # that are looked for in one answer
ONE_TABLE = (
    "Your results are those of one table that remembers its last move. A path that is "
    "second best here, but already in a gap, may win later. Keep three tables."
)


def misconception(evidence: Evidence) -> Finding | None:
    """The simplest misconception that accounts for every result."""
    if len(evidence.wrong) < ENOUGH:
        return None
    results = sorted(evidence.results, key=lambda trial: len(repr(trial.args)))  # cheapest first
    own = [mistake for mistake in evidence.problem.mistakes if mistake.always]
    for mistake in [*own, *_alignment_mistakes(evidence)]:
        misfit = next((trial for trial in results if not _fits(mistake, trial)), None)
        if misfit is None:
            return _finding(mistake) if mistake.explanation else None
        results.remove(misfit)
        results.insert(0, misfit)  # it is likely to refute the next one too
    return None


def symptom(evidence: Evidence) -> Finding | None:
    """A fault that can be seen in the results themselves, and is in many of the wrong ones."""
    wrong = evidence.wrong
    if not wrong:
        return None
    needed = max(min(ENOUGH, len(wrong)), len(wrong) / 4)
    for mistake in evidence.problem.mistakes:
        if not mistake.always and sum(_fits(mistake, trial) for trial in wrong) >= needed:
            return _finding(mistake)
    return None


def _finding(mistake: Mistake) -> Finding:
    return Finding(mistake.explanation, partial(_fits, mistake))


def _fits(mistake: Mistake, trial: Trial) -> bool:
    """Whether the mistake could have led to the trial's result, which may be of any type."""
    try:
        return trial.returned and mistake.fits(trial.got, *trial.args)
    except MALFORMED:
        return False


def _alignment_mistakes(evidence: Evidence) -> Iterator[Mistake]:
    """The misconceptions that all alignment problems share, fewest slips first.

    The first method has no slip. If that fits, the recurrence is sound, and nothing is said.
    """
    problem = evidence.problem
    family = problem.family
    if not family:
        return
    right = RIGHT_METHODS[family.mode]
    affine = "rho" in problem.parameters
    # One table may act like three with a slip in their borders, but that is not its fault.
    three_tables = affine and not _has_one_table(evidence)
    aspects = slips_by_aspect(problem, right, three_tables)
    for count in range(MOST_SLIPS + 1):
        for chosen in combinations(aspects, count):
            for slips in product(*chosen):
                method = right
                for slip in slips:
                    method = slip.made_in(method)
                yield Mistake(explain(slips), partial(_acts_as, problem, family, method))
        if count == 1 and affine and family.mode == "global":
            for prefer in [*permutations([PAIR, DELETION, INSERTION]), ()]:
                yield Mistake(ONE_TABLE, partial(_acts_as_one_table, problem, family, prefer))


def _has_one_table(evidence: Evidence) -> bool:
    """Whether the most tables of two dimensions that a watched call had is one."""
    most = 0
    for trial in evidence.watched:
        tables = numbers_in(trial).values()
        distinct = {repr(table) for table in tables if len(max(table)) == 2}
        most = max(most, len(distinct))
    return most == 1


def _wants_rows(problem: Problem, args: Args) -> bool:
    return isinstance(problem.expected(args), tuple)


def _is_optimum(got: Any, family: Family, table: MethodTable) -> bool:
    optimum = table.optimum()
    return bool(got == (-optimum if family.costs else optimum))


def _acts_as(problem: Problem, family: Family, method: Method, got: Any, *args: Any) -> bool:
    """Whether that method could have given the result."""
    table = MethodTable(family.setting(problem.named(args)), method)
    if _wants_rows(problem, args):
        return table.could_trace(as_rows(got))
    return _is_optimum(got, family, table)


def _acts_as_one_table(
    problem: Problem, family: Family, prefer: Sequence[str], got: Any, *args: Any
) -> bool:
    setting = family.setting(problem.named(args))
    score = setting.score(as_rows(got)) if isinstance(got, tuple) else got
    return bool(score == one_table_score(setting, prefer))
