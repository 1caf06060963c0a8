"""The slips that can be made in any alignment problem, and what a student is told of each.

A method has several aspects, such as its borders. Each list here holds the slips in one aspect, so
an answer can have made at most one slip from each list.
"""

from __future__ import annotations

from itertools import product
from typing import Any, NamedTuple

from dpkit.course.definition import Problem
from dpkit.course.diagnosis.aligner import (
    FREE_BORDERS,
    PAID_BORDERS,
    Border,
    Borders,
    End,
    Method,
    OpensAfter,
    StepsTo,
)
from dpkit.edit_graph import DELETION, INSERTION, PAIR


class Slip(NamedTuple):
    change: dict[str, Any]  # to a field of the right Method
    explanation: str

    def made_in(self, method: Method) -> Method:
        """The method with this slip in it."""
        return method._replace(**self.change)


BORDER_NAMES = (
    "row 0, where w starts against nothing,",
    "column 0, where v starts against nothing,",
)
BORDER_FAULTS = {
    Border.FREE: "is all zeros, so those letters are skipped for free. They have to be paid for",
    Border.PAID: (
        "pays for its gaps. In this problem those letters are free, so it should be all zeros"
    ),
    Border.NEVER: "is minus infinity, so that no alignment can start with a gap there",
    Border.UNOPENED: "pays sigma for each letter, but never pays rho to open the gap",
    Border.SHORT: "pays for one letter too few",
}
END_NAMES = {
    End.CORNER: "the last cell",
    End.LAST_ROW: "the best cell of the last row, where v is used up",
    End.LAST_COLUMN: "the best cell of the last column, where w is used up",
    End.LAST_ROW_OR_COLUMN: "the best cell of the last row or the last column",
    End.ANYWHERE: "the best cell of the whole table",
}

FLOOR = [
    Slip(
        {"floor": True},
        "Your recurrence has a term 0, as in local alignment. Here no path may start afresh.",
    ),
    Slip(
        {"floor": False},
        "Your recurrence lacks the 0: the free ride that lets an alignment start afresh.",
    ),
]
INNER_ENDS = [
    Slip(
        {"inner_ends": True},
        "Your search for the best cell leaves out the cell in row 0 or column 0. "
        "An alignment may end there too, with nothing aligned from one sequence.",
    )
]
NEVER_NEGATIVE = [
    Slip(
        {"never_negative": True},
        "Your best so far starts at 0, so a negative score never wins. Start at -math.inf.",
    )
]
TRANSPOSED = [
    Slip(
        {"transposed": True},
        "You look up each pair the wrong way round. In delta[a, b], a is the letter of v.",
    )
]
TRACEBACK = [
    Slip(
        {"steps_to": StepsTo.LARGEST},
        "Your traceback steps to the largest neighbour. It must step to the neighbour "
        "whose term won the maximum, which counts the weight of the edge as well.",
    ),
    Slip(
        {"steps_to": StepsTo.WINNER_IN_MAIN},
        "Your traceback forgets which layer it is in. It chooses afresh from the main "
        "table at each cell, so it can leave a gap early. In a gap, follow that gap's table.",
    ),
]
GAP_CONVENTION = [
    Slip(
        {"first_is_free": True},
        "Your results follow the other gap convention, rho + sigma * (x - 1). Here a gap of "
        "x letters costs rho + sigma * x, so its first letter pays both rho and sigma.",
    )
]
GAPS_NEVER_TOUCH = (
    "Your results are the best ones in which gaps never touch. A gap in one row may "
    "directly follow a gap in the other, so open a gap from the best of all three tables."
)
OPENING = [
    Slip({"opens_after": OpensAfter.ANOTHER_MOVE}, ""),  # matters only under the other convention
    Slip({"opens_after": OpensAfter.A_PAIR}, GAPS_NEVER_TOUCH),
    Slip({"opens_after": OpensAfter.AN_INNER_PAIR}, GAPS_NEVER_TOUCH),
]
ZEROS_LEFT = (
    "Your results are those of tables with zeros left on their borders. In row 0 every path is "
    "one rightward gap, and in column 0 one downward gap. Any other way of ending there is "
    "impossible, and must score minus infinity."
)
ZEROS = [
    Slip({"zeros": (DELETION, INSERTION)}, ZEROS_LEFT),
    Slip({"zeros": (PAIR, DELETION, INSERTION)}, ZEROS_LEFT),
    Slip({"zeros": (DELETION,)}, ZEROS_LEFT),
    Slip({"zeros": (INSERTION,)}, ZEROS_LEFT),
    Slip({"zeros": (PAIR,)}, ZEROS_LEFT),
]
ONE_BORDER = [
    Slip(
        {"one_border": True},
        "Your results are those of three tables with the same border. No path ends with a "
        "step down in row 0, or a step right in column 0, so those cells must be minus infinity.",
    )
]


def slips_by_aspect(problem: Problem, right: Method, three_tables: bool) -> list[list[Slip]]:
    """For each aspect of the right method, the slips that this problem leaves room for."""
    assert problem.family
    affine = "rho" in problem.parameters
    aspects = [_border_slips(right.borders, affine), _end_slips(right.end)]
    if problem.family.costs:  # a floor under costs would make them all 0
        aspects.append(INNER_ENDS)
    else:
        aspects += [FLOOR, INNER_ENDS, NEVER_NEGATIVE]
    if "delta" in problem.parameters:
        aspects.append(TRANSPOSED)
    aspects.append(TRACEBACK)
    if affine:
        aspects += [GAP_CONVENTION, OPENING]
    if three_tables:
        aspects += [ZEROS, ONE_BORDER]
    return [[slip for slip in slips if slip.made_in(right) != right] for slips in aspects]


def explain(slips: tuple[Slip, ...]) -> str:
    """What to say of several slips that were made together."""
    if any(slip in GAP_CONVENTION for slip in slips):
        # Under that convention a gap may be opened again, which looks like leaving it.
        slips = tuple(slip for slip in slips if slip not in TRACEBACK)
    return " ".join(slip.explanation for slip in slips).strip()


def _end_slips(right: End) -> list[Slip]:
    should = f"It should come from {END_NAMES[right]}."
    return [Slip({"end": end}, f"Your result comes from {END_NAMES[end]}. {should}") for end in End]


def _border_slips(right: Borders, affine: bool) -> list[Slip]:
    """One kind of fault in either border or in both, or the free and the paid border exchanged."""
    kinds = [kind for kind in Border if affine or kind is not Border.UNOPENED]
    slips = []
    for row, column in product(kinds, repeat=2):
        borders = Borders(row, column)
        faults = {kind for kind, wanted in zip(borders, right) if kind != wanted}
        if len(faults) == 1 or set(borders) == {Border.FREE, Border.PAID}:
            slips.append(Slip({"borders": borders}, _explain_borders(borders, right)))
    return slips


def _explain_borders(theirs: Borders, right: Borders) -> str:
    if theirs == FREE_BORDERS and right == PAID_BORDERS:
        return (
            "Your results are those of a table with zero borders. Row 0 and column 0 stand for "
            "a prefix against nothing at all, and each of its letters has to be paid for."
        )
    if theirs == PAID_BORDERS and right == FREE_BORDERS:
        return (
            "Your borders pay for gaps, as in global alignment. Here a path may start there free."
        )
    if theirs.row == theirs.column and theirs.row not in right:
        return f"In your table, each of row 0 and column 0 {BORDER_FAULTS[theirs.row]}."
    return " ".join(
        f"In your table, {name} {BORDER_FAULTS[kind]}."
        for name, kind, wanted in zip(BORDER_NAMES, theirs, right)
        if kind != wanted
    )
