"""Read two rows as the walk that made them, and see where it went astray."""

from __future__ import annotations

from collections import Counter
from itertools import product
from typing import NamedTuple

from dpkit.course.check.answer_runner import Trial
from dpkit.course.definition import MALFORMED, Problem
from dpkit.course.diagnosis.aligner import (
    RIGHT_METHODS,
    Border,
    End,
    MethodTable,
    on_border,
    steps_back,
)
from dpkit.course.diagnosis.evidence import ENOUGH, Details, Evidence, Finding
from dpkit.course.diagnosis.own_table import has_right_table
from dpkit.course.sequence_pairs import Rows, as_rows
from dpkit.draw.style import number
from dpkit.edit_graph import Vertex

STOPS = (
    "Your traceback stops at the border. It must go on along it, with a gap for each letter that "
    "is left and is not free."
)
GARBLES = (
    "Your rows are sound until the traceback reaches row 0 or column 0, and go wrong from there. "
    "Along the border, each letter that is left and is not free stands against a gap."
)
AT_A_GAP = (
    "Your rows are sound until the traceback meets a gap, and go wrong from there. A step up "
    "writes v[i - 1] over a gap and lowers i. A step left writes a gap over w[j - 1] and lowers j."
)
OVERHANGS = "Your rows include the letters that ride free. They should hold only the aligned parts."
NO_GAPS = (
    "You return the two substrings without their gaps. Put a - wherever a letter has no partner."
)
ENDS_WRONGLY = "Your table is right, but the traceback starts from the wrong cell."
STEPS_WRONGLY = "Your table is right, but the traceback takes a step whose term did not win."
STOPS_EARLY = "Your table is right, but the traceback stops too soon."
GOES_ON = "Your table is right, but the traceback goes on past the cell where it should stop."
UNNAMED = ""  # a fault that is none of those


def misspelt_rows(evidence: Evidence) -> Finding | None:
    """What is wrong with the rows as they stand, whatever table they came from."""
    problem = evidence.problem
    found = (_misspelling(problem, trial) for trial in evidence.wrong)
    cause = _prevailing_misspelling(Counter(fault for fault in found if fault is not None))
    if cause == UNNAMED:
        return None
    return Finding(cause, lambda trial: _misspelling(problem, trial) == cause)


def _prevailing_misspelling(faults: Counter[str]) -> str:
    """The one fault that accounts for those counts of results, or UNNAMED."""
    # A traceback that garbles the border also loses a column now and then, as if it had stopped.
    if faults[GARBLES] > faults[STOPS] / 5:
        faults[GARBLES] += faults.pop(STOPS, 0)

    # A fault at gaps often looks like one on the border, but not the other way round.
    at_a_gap = faults[AT_A_GAP]
    if at_a_gap >= ENOUGH and at_a_gap >= faults.total() / 5 and at_a_gap >= 5 * faults[UNNAMED]:
        return AT_A_GAP

    unexplained = faults.pop(UNNAMED, 0) + faults.pop(AT_A_GAP, 0)
    if unexplained > faults.total() / 4:
        return UNNAMED
    return _common_fault(faults, share=0.5)


def _common_fault(faults: Counter[str], share: float) -> str:
    """The fault that at least that share of the results have, or UNNAMED."""
    for fault, count in faults.items():
        if count >= ENOUGH and count >= share * faults.total():
            return fault
    return UNNAMED


def _rows_and_table(problem: Problem, trial: Trial) -> tuple[Rows, MethodTable] | None:
    """The answer's rows and the right table, or None if the result is not two rows."""
    if not (problem.family and trial.returned and isinstance(problem.expected(trial.args), tuple)):
        return None
    try:
        setting = problem.family.setting(problem.named(trial.args))
        return as_rows(trial.got), MethodTable(setting, RIGHT_METHODS[problem.family.mode])
    except MALFORMED:
        return None


def _misspelling(problem: Problem, trial: Trial) -> str | None:
    """The fault in rows that are no alignment of the right parts, or None if they show none."""
    read = _rows_and_table(problem, trial)
    if read is None:
        return None
    rows, table = read
    top, bottom = rows
    from_v, from_w = top.replace("-", ""), bottom.replace("-", "")
    if len(top) != len(bottom):
        if (from_v, from_w) == rows and top in table.v and bottom in table.w:
            return NO_GAPS
        if (from_v, from_w) == (table.v, table.w) and not _mended_by_padding(problem, trial, rows):
            return UNNAMED  # gaps are missing, but there is no telling where
        if from_v == from_w:
            return None
        return _where_rows_go_wrong(rows, table)
    has_free_ends = table.method.end is not End.CORNER
    if has_free_ends and from_v == table.v and _mended_by_trimming(problem, trial, rows):
        return OVERHANGS
    if _may_be_aligned(from_v, from_w, table):
        return None
    return _where_rows_go_wrong(rows, table)


def _may_be_aligned(from_v: str, from_w: str, table: MethodTable) -> bool:
    """Whether they are parts of v and w that lie between an allowed start and an allowed end."""
    method = table.method
    for i, j in table.ends():
        start_i, start_j = i - len(from_v), j - len(from_w)
        may_skip_v = start_i == 0 or method.borders.column is Border.FREE
        may_start = method.floor or (start_j == 0 and may_skip_v)
        if may_start and table.v[:i].endswith(from_v) and table.w[:j].endswith(from_w):
            return True
    return False


def _where_rows_go_wrong(rows: Rows, table: MethodTable) -> str:
    """The fault, if the rows lead soundly from an end to the border, or to a gap."""
    top, bottom = rows
    walks = [list(steps_back(rows, table.v, table.w, end)) for end in table.ends()]
    lengths_to_border = {len(walk) for walk in walks if walk and on_border(walk[-1].to)}
    if lengths_to_border:
        return STOPS if {len(top), len(bottom)} <= lengths_to_border else GARBLES
    sound_columns = max(len(walk) for walk in walks)
    from_the_end = enumerate(zip(reversed(top), reversed(bottom)))
    gaps = [at for at, column in from_the_end if "-" in column]
    if gaps and gaps[0] <= sound_columns < len(top):
        return AT_A_GAP
    return UNNAMED


def _is_right(problem: Problem, trial: Trial, rows: tuple[str, ...]) -> bool:
    complaint = problem.rule(rows, problem.expected(trial.args), *trial.args)
    return not complaint


def _mended_by_padding(problem: Problem, trial: Trial, rows: Rows) -> bool:
    """Whether the rows are right with gaps in front of the shorter."""
    width = max(len(row) for row in rows)
    return _is_right(problem, trial, tuple(row.rjust(width, "-") for row in rows))


def _mended_by_trimming(problem: Problem, trial: Trial, rows: Rows) -> bool:
    """Whether the rows are right without some of the gaps at their ends."""
    width = len(rows[0])
    after_first_gap = width - min(len(row.lstrip("-")) for row in rows)
    before_last_gap = min(len(row.rstrip("-")) for row in rows)
    return any(
        _is_right(problem, trial, tuple(row[start:end] for row in rows))
        for start, end in product((0, after_first_gap), (width, before_last_gap))
    )


class Misstep(NamedTuple):
    """How one traceback went astray: in general, and with its cells."""

    cause: str = UNNAMED
    where: str = ""


def misstep(evidence: Evidence) -> Finding | None:
    """If the answer's table is right, where its traceback first loses the optimum."""
    if not has_right_table(evidence):
        return None
    problem = evidence.problem
    faults = Counter(_misstep_in(problem, trial).cause for trial in evidence.wrong)
    cause = _common_fault(faults, share=0.8)
    if cause == UNNAMED:
        return None
    return Finding(
        cause,
        shows=lambda trial: _misstep_in(problem, trial).cause == cause,
        details=lambda trial: Details(_misstep_in(problem, trial).where),
    )


def _misstep_in(problem: Problem, trial: Trial) -> Misstep:
    read = _rows_and_table(problem, trial)
    if read is None:
        return Misstep()
    rows, table = read
    costs = bool(problem.family and problem.family.costs)

    def cell(vertex: Vertex) -> str:
        i, j = vertex
        if costs:
            return f"d[{i}, {j}] = {number(-table.s[vertex])}"
        return f"s[{i}, {j}] = {number(table.s[vertex])}"

    # The rows do not say where the traceback began, so every vertex that they fit is tried.
    walks = {}
    for end in table.s:
        walk = list(table.prospects(rows, end))
        if len(walk) == len(rows[0]) or (walk and on_border(walk[-1][0].to)):
            walks[end] = walk

    def winning_steps(end: Vertex) -> int:
        return sum(prospect == table.s[end] for _, prospect in walks[end])

    best_ends = table.best_ends()
    fitting_ends = [end for end in walks if end in best_ends]
    if not fitting_ends:
        if any(winning_steps(end) == len(walk) for end, walk in walks.items()):
            where = f"Here it should start from {cell(best_ends[0])}, and your rows do not."
            return Misstep(ENDS_WRONGLY, where)
        return Misstep()

    at = max(fitting_ends, key=winning_steps)
    optimum = table.s[at]
    for step, prospect in walks[at]:
        if prospect < optimum and table.starts_afresh(at):
            return Misstep(GOES_ON, f"Here it should stop at {cell(at)}.")
        if prospect < optimum:
            return Misstep(STEPS_WRONGLY, f"Here it steps from {cell(at)} to {cell(step.to)}.")
        at = step.to
    if not (on_border(at) or table.starts_afresh(at)):
        return Misstep(STOPS_EARLY, f"Here it stops at {cell(at)}.")
    if table.method.floor:
        return Misstep(GOES_ON, f"Here it should stop at {cell(at)}.")
    return Misstep()
