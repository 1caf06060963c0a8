"""A loop, or a recursion, that comes back to where it was."""

from __future__ import annotations

from dpkit.course.check.answer_runner import Trial
from dpkit.course.check.watcher import Watch
from dpkit.course.diagnosis.evidence import Details, Evidence, Finding

GOES_ROUND = "It goes round without getting anywhere: in some case, no branch takes a step."


def standstill(evidence: Evidence) -> Finding | None:
    """If most failures never end, a line that is reached again and again with the same numbers."""
    endless = [trial for trial in evidence.failed if trial.is_endless]
    if len(endless) <= len(evidence.failed) / 2:
        return None
    watch = Watch.IN_DETAIL
    again = evidence.runner.probe([endless[0].args], watch=watch)
    if not any(_stands_still(trial) for trial in again):
        return None
    return Finding(GOES_ROUND, _stands_still, _where_it_stands, watch)


def _stands_still(trial: Trial) -> bool:
    return trial.is_endless and bool(trial.outcome.seen and trial.outcome.seen.standstill)


def _where_it_stands(trial: Trial) -> Details:
    return Details(trial.outcome.seen.standstill)
