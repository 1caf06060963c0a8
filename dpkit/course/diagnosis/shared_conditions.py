"""The conditions that any problem may meet: on its result, its two sequences and its penalties.

Each says when it applies. Those about coins, cities and graphs are in exercises/problems/.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sized
from functools import lru_cache
from itertools import product

from dpkit.course.definition import MALFORMED, PENALTY_NAMES, Case, Condition, Problem
from dpkit.course.diagnosis.aligner import (
    RIGHT_METHODS,
    Border,
    Borders,
    Method,
    MethodTable,
    OpensAfter,
)
from dpkit.course.plain_values import Args
from dpkit.course.register import problems

START_AT_MINUS_INF = "If a best so far, or a cell, starts at 0, -1 or None, start it at -math.inf."


def conditions_for(problem: Problem) -> list[Condition]:
    """The conditions to try for a problem. Of two that fit equally well, the earlier is named."""
    own = problem.conditions or _borrowed_by(problem)
    example = problem.named(problem.fixed_cases.small[-1])
    single = [_has_one_item(name) for name in example if isinstance(example[name], str | list)]
    return [*OF_THE_RESULT, *OF_TWO_SEQUENCES, *own, *OF_PENALTIES, *single]


def _borrowed_by(problem: Problem) -> list[Condition]:
    """The conditions of each of the course's problems whose arguments this one has too.

    So a teacher's problem about an amount and coins knows of purses with no coin of 1.
    """
    borrowed: list[Condition] = []
    for lender in problems().values():
        if set(lender.parameters) <= set(problem.parameters):
            borrowed += lender.conditions
    return [_on_loan(condition) for condition in dict.fromkeys(borrowed)]


def _on_loan(condition: Condition) -> Condition:
    """The condition for another problem, whose `edges`, say, may be of quite another kind."""

    def holds(case: Case) -> bool:
        try:
            return condition.holds(case)
        except MALFORMED:
            return False

    return condition._replace(holds=holds)


def _is_alignment(case: Case) -> bool:
    return case.problem.family is not None


def _is_affine_alignment(case: Case) -> bool:
    return _is_alignment(case) and "rho" in case.named


def _is_scored(case: Case) -> bool:
    """Whether the problem is an alignment with a best score, and not a count or a distance."""
    family = case.problem.family
    return family is not None and not family.costs


def _is_a_number(case: Case) -> bool:
    return type(case.expected()) in (int, float)


def _is_a_sequence(case: Case) -> bool:
    return isinstance(case.expected(), str | tuple)


def _result_of_size(words: str, sizes: list[int], applies: Callable[[Case], bool]) -> Condition:
    def holds(case: Case) -> bool:
        right = case.expected()
        return (len(right) if _is_a_sequence(case) else right) in sizes

    return Condition(f"the right result {words}", holds, applies=applies)


def _has_sequences(case: Case) -> bool:
    return all(isinstance(case.named.get(name), Sized) for name in ("v", "w"))


def _has_strings(case: Case) -> bool:
    return all(isinstance(case.named.get(name), str) for name in ("v", "w"))


def _has_matrix(case: Case) -> bool:
    """Whether there is a delta that scores each letter of v with each of w, either way round."""
    delta = case.named.get("delta")
    if not (_has_strings(case) and isinstance(delta, Mapping)):
        return False
    return all((a, b) in delta and (b, a) in delta for a, b in product(case.v, case.w))


def _right_method(case: Case) -> Method:
    assert case.problem.family
    return RIGHT_METHODS[case.problem.family.mode]


def _optimum_by(method: Method, case: Case) -> float:
    assert case.problem.family
    return MethodTable(case.problem.family.setting(case.named), method).optimum()


@lru_cache(maxsize=1024)  # several conditions ask it of each input
def _best_score(case: Case) -> float:
    return _optimum_by(_right_method(case), case)


def _is_asymmetric(case: Case) -> bool:
    return any(case.delta[a, b] != case.delta[b, a] for a, b in product(case.v, case.w))


def _with_symmetric_matrix(case: Case) -> Args:
    return case.but(delta={(a, b): case.delta[min(a, b), max(a, b)] for a, b in case.delta})


def _must_start_with_a_gap(case: Case) -> bool:
    right = _right_method(case)
    row, column = (Border.NEVER if border is Border.PAID else border for border in right.borders)
    return _best_score(case) > _optimum_by(right._replace(borders=Borders(row, column)), case)


def _must_have_touching_gaps(case: Case) -> bool:
    gaps_apart = _right_method(case)._replace(opens_after=OpensAfter.A_PAIR)
    return _best_score(case) > _optimum_by(gaps_apart, case)


def _mixes_cases(case: Case) -> bool:
    letters = case.v + case.w
    return len(set(letters.upper())) < len(set(letters))


def _has_one_item(name: str) -> Condition:
    return Condition(
        f"{name} has only one item",
        lambda case: len(case.named[name]) == 1,
        applies=lambda case: isinstance(case.named[name], str | list),
    )


def _penalty_is_zero(name: str) -> Condition:
    return Condition(
        f"{name} is 0",
        lambda case: case.named[name] == 0,
        "A penalty of 0 is allowed, and brings many ties.",
        lifted=lambda case: case.but(**{name: 1}),
        applies=lambda case: name in case.named,
    )


OF_THE_RESULT = [
    Condition(
        "there is no solution", lambda case: case.expected() is None, "Then it should return None."
    ),
    Condition(
        "the best score is negative",
        lambda case: _best_score(case) < 0,
        START_AT_MINUS_INF,
        applies=_is_scored,
    ),
    Condition(
        "the right result is negative",
        lambda case: case.expected() < 0,
        START_AT_MINUS_INF,
        applies=_is_a_number,
    ),
    Condition(
        "the best score is 0 or less",
        lambda case: _best_score(case) <= 0,
        "See what your variables hold if no cell ever beats the first best so far.",
        applies=_is_scored,
    ),
    _result_of_size("is 0", [0], _is_a_number),
    _result_of_size("is 1", [1], _is_a_number),
    _result_of_size("is 0 or 1", [0, 1], _is_a_number),
    _result_of_size("is empty", [0], _is_a_sequence),
    _result_of_size("has only one item", [1], _is_a_sequence),
    _result_of_size("has at most one item", [0, 1], _is_a_sequence),
]
OF_TWO_SEQUENCES = [
    Condition(
        "the matrix is not symmetric",
        _is_asymmetric,
        "In delta[a, b], a must be the letter of v and b the letter of w.",
        lifted=_with_symmetric_matrix,
        applies=_has_matrix,
    ),
    Condition(
        "every best alignment starts with a gap",
        _must_start_with_a_gap,
        "Such a path runs along row 0 or column 0, so look at the table and the traceback there.",
        applies=_is_alignment,
    ),
    Condition(
        "the best alignment has a gap in one row right after a gap in the other",
        _must_have_touching_gaps,
        "That is allowed, and each of the two pays its own rho.",
        applies=_is_affine_alignment,
    ),
    Condition(
        "v and w have no letter in common",
        lambda case: set(case.v).isdisjoint(case.w),
        applies=_has_strings,
    ),
    Condition(
        "v has a letter that w lacks",
        lambda case: not set(case.v) <= set(case.w),
        applies=_has_strings,
    ),
    Condition(
        "w has a letter that v lacks",
        lambda case: not set(case.w) <= set(case.v),
        applies=_has_strings,
    ),
    Condition("upper and lower case are mixed", _mixes_cases, applies=_has_strings),
    Condition(
        "there are letters other than A, C, G and T",
        lambda case: not set(case.v + case.w) <= set("ACGT"),
        applies=_has_strings,
    ),
    Condition("v is longer than w", lambda case: len(case.v) > len(case.w), applies=_has_sequences),
    Condition("w is longer than v", lambda case: len(case.v) < len(case.w), applies=_has_sequences),
    Condition(
        "w is at least as long as v",
        lambda case: len(case.v) <= len(case.w),
        applies=_has_sequences,
    ),
    Condition(
        "v and w differ in length", lambda case: len(case.v) != len(case.w), applies=_has_sequences
    ),
]
OF_PENALTIES = [_penalty_is_zero(name) for name in PENALTY_NAMES]
