"""An index that runs off the end of a table, with the numbers that Python's own error lacks."""

from __future__ import annotations

from dpkit.course.check.answer_runner import Trial
from dpkit.course.check.watcher import Watch
from dpkit.course.diagnosis.evidence import Details, Evidence, Finding


def index_out_of_range(evidence: Evidence) -> Finding | None:
    """If most failures are an IndexError, the read that raised it."""

    def shows(trial: Trial) -> bool:
        return trial.complaint.startswith("raised IndexError") and bool(trial.outcome.seen.stray)

    def details(trial: Trial) -> Details:
        return Details(f"Here {trial.outcome.seen.stray}, on {trial.outcome.line}")

    failed = evidence.watched_failures
    if sum(shows(trial) for trial in failed) <= len(failed) / 2:
        return None
    return Finding("An index is out of range.", shows, details, Watch.BRIEFLY)
