"""A loop that comes back to where it was, or a recursion that has no end."""

from __future__ import annotations

from dpkit.course.check.answer_runner import Trial
from dpkit.course.check.watcher import Watch
from dpkit.course.diagnosis.evidence import Details, Evidence, Finding

NO_BASE_CASE = "The recursion never reaches a base case: one of its calls comes no nearer to any."
GOES_ROUND = "It goes round without getting anywhere: in some case, no branch takes a step."


def endless_recursion(evidence: Evidence) -> Finding | None:
    """If some failures go ever deeper, the calls and the line that makes them."""

    def shows(trial: Trial) -> bool:
        return trial.is_endless and bool(trial.outcome.seen.last_calls)

    def details(trial: Trial) -> Details:
        return Details(f"Here {trial.outcome.seen.last_calls}")

    if not any(shows(trial) for trial in evidence.watched_failures):
        return None
    return Finding(NO_BASE_CASE, shows, details, Watch.BRIEFLY)


def standstill(evidence: Evidence) -> Finding | None:
    """If most failures never end, a line that is reached again and again with the same numbers."""
    endless = [trial for trial in evidence.failed if trial.is_endless]
    if len(endless) <= len(evidence.failed) / 2:
        return None
    return Finding(GOES_ROUND, _stands_still, _where_it_stands, Watch.IN_DETAIL)


def _stands_still(trial: Trial) -> bool:
    return trial.is_endless and bool(trial.outcome.seen.standstill)


def _where_it_stands(trial: Trial) -> Details:
    return Details(trial.outcome.seen.standstill)
