"""Read two rows as the walk that made them, and see where it went astray."""

from __future__ import annotations

from collections import Counter
from functools import partial
from typing import Any

from dpkit.course.check.answer_runner import Trial
from dpkit.course.definition import MALFORMED, Problem
from dpkit.course.diagnosis.aligner import METHODS, Filled, steps_back
from dpkit.course.diagnosis.evidence import ENOUGH, Evidence, Finding
from dpkit.course.sequence_pairs import Rows, as_rows
from dpkit.draw.style import number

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


def spelling(evidence: Evidence) -> Finding | None:
    """What is wrong with the rows as they stand, whatever table they came from."""
    faults = Counter(_misspelling(evidence.problem, t) for t in evidence.wrong)
    del faults[None]
    if faults[GARBLES] > faults[STOPS] / 5:  # then a missing column is one more way to garble
        faults[GARBLES] += faults.pop(STOPS, 0)
    if faults[AT_A_GAP] >= max(ENOUGH, faults.total() / 5, 5 * faults[""]):
        cause = AT_A_GAP  # which no fault on the border causes, though it may look like one
    else:
        unnamed = faults.pop("", 0) + faults.pop(AT_A_GAP, 0)
        cause = _commonest(faults, 0.5) * (unnamed <= faults.total() / 4)
    return Finding(cause, lambda t: _misspelling(evidence.problem, t) == cause) if cause else None


def _commonest(faults: Counter[Any], share: float) -> str:
    """The fault that so many of the results have, if there is one."""
    return next((x for x in faults if faults[x] >= max(ENOUGH, share * faults.total())), "")


def _read(problem: Problem, trial: Trial) -> tuple[Rows, Filled] | None:
    if not (problem.family and trial.returned and isinstance(problem.expected(trial.args), tuple)):
        return None
    try:
        setting = problem.family.setting(problem.named(trial.args))
        return as_rows(trial.got), Filled(setting, METHODS[problem.family.mode])
    except MALFORMED:
        return None


def _misspelling(problem: Problem, trial: Trial) -> str | None:
    """The fault in rows that are no alignment of the right parts; "" if it has no name."""
    if not (read := _read(problem, trial)):
        return None
    rows, table = read
    v, w, method = table.v, table.w, table.method
    a, b = (row.replace("-", "") for row in rows)
    if len(rows[0]) != len(rows[1]):
        if (a, b) == rows and a in v and b in w:
            return NO_GAPS
        if (a, b) == (v, w) and not _mended_by_padding(problem, trial, rows):
            return ""  # gaps are missing, but there is no telling where
        return None if a == b else _reached(rows, table)
    if method.end != "corner" and a == v and _mended_by_trimming(problem, trial, rows):
        return OVERHANGS
    for i, j in table.ends():
        p, q = i - len(a), j - len(b)
        starts = method.floor or (q == 0 and (p == 0 or method.borders[1] == "free"))
        if starts and v[:i].endswith(a) and w[:j].endswith(b):
            return None
    return _reached(rows, table)


def _reached(rows: Rows, table: Filled) -> str:
    """Where the rows go wrong, if they lead soundly from an end to the border or to a gap."""
    walks = [[*steps_back(rows, table.v, table.w, end)] for end in table.ends()]
    lengths = {len(walk) for walk in walks if walk and 0 in walk[-1].to}
    if lengths:
        return STOPS if {*map(len, rows)} <= lengths else GARBLES
    sound = max(map(len, walks))
    gaps = [at for at, column in enumerate(zip(rows[0][::-1], rows[1][::-1])) if "-" in column]
    return AT_A_GAP if gaps and gaps[0] <= sound < len(rows[0]) else ""


def _mended_by_padding(problem: Problem, trial: Trial, rows: Rows) -> bool:
    """Whether the rows are right with gaps in front of the shorter."""
    padded = tuple(row.rjust(max(map(len, rows)), "-") for row in rows)
    return not problem.rule(padded, problem.expected(trial.args), *trial.args)


def _mended_by_trimming(problem: Problem, trial: Trial, rows: Rows) -> bool:
    """Whether the rows are right without some of the gaps at their ends."""
    right, size = problem.expected(trial.args), len(rows[0])
    before = size - min(len(row.lstrip("-")) for row in rows)
    after = size - min(len(row.rstrip("-")) for row in rows)
    return any(
        not problem.rule(tuple(row[a : size - b] for row in rows), right, *trial.args)
        for a in (0, before)
        for b in (0, after)
    )


def misstep(evidence: Evidence) -> Finding | None:
    """Where the walk first lost the optimum. This holds only if the answer's table is right."""
    stray = partial(_astray, evidence.problem)
    faults = Counter(stray(trial)[0] for trial in evidence.wrong)
    if not (cause := _commonest(faults, 0.8)):
        return None
    return Finding(cause, lambda t: stray(t)[0] == cause, lambda t: (stray(t)[1], None))


def _astray(problem: Problem, trial: Trial) -> tuple[str, str]:
    if not (read := _read(problem, trial)) or not problem.family:
        return "", ""
    rows, table = read
    s, sign = ("d", -1) if problem.family.costs else ("s", 1)

    def cell(at: tuple[int, int]) -> str:
        return f"{s}[{at[0]}, {at[1]}] = {number(sign * table.best[at])}"

    optimum = table.optimum()
    best = [end for end in table.ends() if table.best[end] == optimum]
    walks = {end: [*table.prospects(rows, end)] for end in table.best}
    whole = [
        end
        for end, walk in walks.items()
        if len(walk) == len(rows[0]) or (walk and 0 in walk[-1][0].to)
    ]
    if not whole:
        return "", ""
    if not (ends := [end for end in whole if end in best]):
        sound = any(all(x == table.best[end] for _, x in walks[end]) for end in whole)
        said = f"Here it should start from {cell(best[0])}, and your rows do not."
        return (ENDS_WRONGLY, said) if sound else ("", "")
    at = max(ends, key=lambda end: sum(x == optimum for _, x in walks[end]))
    for step, prospect in walks[at]:
        if prospect < optimum and table.method.floor and not table.best[at]:
            return GOES_ON, f"Here it should stop at {cell(at)}."
        if prospect < optimum:
            return STEPS_WRONGLY, f"Here it steps from {cell(at)} to {cell(step.to)}."
        at = step.to
    if 0 in at or (table.method.floor and not table.best[at]):
        return (GOES_ON, f"Here it should stop at {cell(at)}.") if table.method.floor else ("", "")
    return STOPS_EARLY, f"Here it stops at {cell(at)}."
