"""Find the first wrong cell of any table whose cells are the answers to smaller inputs.

No right table is needed: the problem's own solution says what each cell should hold. A guess at
what the cells stand for counts only if the answer's results bear it out.
"""

from __future__ import annotations

from dpkit.course.check.answer_runner import AnswerRunner, Trial
from dpkit.course.check.call_adapters import sample_evenly
from dpkit.course.check.feedback import call_of, short_repr
from dpkit.course.check.watcher import CALLS, Watch
from dpkit.course.definition import Problem
from dpkit.course.diagnosis.cell_meanings import Meaning, agrees, meanings
from dpkit.course.diagnosis.evidence import Details, Evidence, Finding
from dpkit.course.plain_values import plain
from dpkit.trace.recording import Spot

FILLING = "The fault is in filling the table."
RECURSION = "The fault is in one case of the recursion."
TABLE_IS_RIGHT = "Your table of best scores is right, so the fault is in what you do with it."
CONVINCING = 5  # calls that must bear a meaning out
AGREEING = 0.75  # the share of the cells that must do so


def first_wrong_subproblem(evidence: Evidence) -> Finding | None:
    guesses = meanings(evidence.problem, evidence.watched)
    support = [(_support_for(meaning, evidence), meaning) for meaning in guesses]
    borne_out = [(share, meaning) for share, meaning in support if share >= AGREEING]
    if not borne_out:
        return None
    table = borne_out[0][1].table
    of_that_table = [(share, meaning) for share, meaning in borne_out if meaning.table == table]
    _, best = max(of_that_table, key=lambda each: each[0])
    return _finding(best, evidence.problem)


def right_table(evidence: Evidence) -> Finding | None:
    """A table that is right throughout, in every failure. That says where not to look."""
    failed = evidence.watched_failures
    for meaning in meanings(evidence.problem, evidence.watched):
        if len(failed) >= CONVINCING and all(meaning.is_right(t, meaning.whole(t)) for t in failed):
            verdicts = _verdicts(meaning, failed)
            if _share_true(verdicts) == 1 and meaning.table.function != CALLS:
                return Finding(TABLE_IS_RIGHT)
    return None


def _verdicts(meaning: Meaning, trials: list[Trial]) -> list[bool | None]:
    return [meaning.is_right(trial, cell) for trial in trials for cell in meaning.written(trial)]


def _support_for(meaning: Meaning, evidence: Evidence) -> float:
    """The share of the cells that are what the answer itself returns for their inputs.

    If it returns a traceback, the share that are right in the calls that end well. And it is 0
    unless the cell for the whole input is right when the result is, and wrong when it is not.
    """
    having = [trial for trial in evidence.watched if trial.returned and meaning.whole(trial)]
    failed = [trial for trial in having if trial.complaint]
    passed = [trial for trial in having if not trial.complaint]
    if len(failed) < CONVINCING or any(_loses_the_optimum(meaning, trial) for trial in passed):
        return 0
    if sum(_loses_the_optimum(meaning, trial) for trial in failed) < 0.8 * len(failed):
        return 0
    solved = [trial for trial in passed if meaning.problem.expected(trial.args)]
    if len(solved) >= CONVINCING and not isinstance(solved[0].got, int | float):
        return _share_true(_verdicts(meaning, solved))
    return _share_of_its_own_results(meaning, having, evidence.runner)


def _share_of_its_own_results(meaning: Meaning, trials: list[Trial], runner: AnswerRunner) -> float:
    entries = []
    for trial in trials:
        for cell in meaning.written(trial):
            smaller = meaning.smaller(trial.args, cell)
            if smaller and smaller != trial.args and not meaning.problem.edge_case_verdict(smaller):
                entries.append((smaller, meaning.cells(trial).get(cell)))
    entries = sample_evenly([each for each in entries if meaning.problem.can_solve(each[0])])
    again = runner.probe([smaller for smaller, _ in entries])
    return _share_true([agrees(plain(entry), t.got) for (_, entry), t in zip(entries, again)])


def _share_true(verdicts: list[bool | None]) -> float:
    known = [verdict for verdict in verdicts if verdict is not None]
    return sum(known) / len(known) if len(known) >= CONVINCING else 0


def _loses_the_optimum(meaning: Meaning, trial: Trial) -> bool:
    return trial.returned and meaning.is_wrong(trial, meaning.whole(trial))


def _finding(meaning: Meaning, problem: Problem) -> Finding:
    def details(trial: Trial) -> Details:
        seen = trial.outcome.seen
        spot = _origin_of_the_fault(meaning, trial)
        smaller = meaning.smaller(trial.args, spot.cell)
        assert smaller is not None
        entry = meaning.cells(trial)[spot.cell]
        right = meaning.problem.expected(smaller)
        if right is None and entry is True:
            right = False
        if isinstance(entry, str | list | tuple) or (entry is None and right is True):
            right = problem.function(*smaller)
        stands_for = f"which stands for {call_of(meaning.problem, smaller)}"
        values = f"You have {short_repr(entry)}, and it should be {short_repr(right)}"
        if spot in seen.call_names:
            return Details(
                f"The first wrong result is that of {seen.call_names[spot]}, {stands_for}. "
                f"{values}. It is returned on {seen.writers[spot]}"
            )
        origin = "It was last set on" if spot in seen.sources else "Nothing writes to it after"
        if spot in seen.sources.get(spot, []):
            origin = "It builds on its own earlier values, and was last set on"
        return Details(
            f"The first wrong cell is {spot}, {stands_for}. {values}. {origin} {seen.writers[spot]}"
        )

    cause = RECURSION if meaning.table.function == CALLS else FILLING
    return Finding(cause, lambda t: _loses_the_optimum(meaning, t), details, Watch.IN_DETAIL)


def _origin_of_the_fault(meaning: Meaning, trial: Trial) -> Spot:
    """Go back from the result through wrong cells, to one that was built from right ones alone."""
    if meaning.table.function == CALLS:  # they are in the order in which they ended
        first = next(cell for cell in meaning.cells(trial) if meaning.is_wrong(trial, cell))
        return Spot(meaning.table, first)
    way = [Spot(meaning.table, meaning.whole(trial) or ())]
    while True:
        sources = trial.outcome.seen.sources.get(way[-1], [])
        others = [spot for spot in sources if spot.table == meaning.table and spot not in way]
        wrong = [spot for spot in others if meaning.is_wrong(trial, spot.cell)]
        if not wrong:
            return way[-1]
        way.append(wrong[0])
