"""A computed index that runs off a table. Below 0, Python wraps round and raises nothing."""

from __future__ import annotations

from collections import Counter

from dpkit.course.check.answer_runner import Trial
from dpkit.course.check.watcher import Watch
from dpkit.course.diagnosis.evidence import Details, Evidence, Finding

BELOW_ZERO = (
    "An index goes below 0. Python then reads from the far end, and not from beyond the border. "
    "Test that it is at least 0 before you use it."
)


def negative_index(evidence: Evidence) -> Finding | None:
    """An index below 0. Right programs read index -1 too, so it must be shown to do the harm."""
    failed = evidence.watched_failures
    passed = [trial for trial in evidence.watched if not trial.complaint]
    in_failures = _lines_that_wrap(failed)
    usual = [line for line, count in in_failures.items() if count >= 0.9 * len(failed)]
    if len(passed) < 10:
        return None
    harmless = _lines_that_wrap(passed)
    guilty = [line for line in usual if line not in harmless]
    if not guilty:
        return None
    line = guilty[0]

    def shows(trial: Trial) -> bool:
        return line in trial.outcome.seen.wraps

    def details(trial: Trial) -> Details:
        return Details(f"Here that happens to {trial.outcome.seen.wraps[line]}, on {line}")

    return Finding(BELOW_ZERO, shows, details, Watch.BRIEFLY)


def _lines_that_wrap(trials: list[Trial]) -> Counter[str]:
    """Each line that reads at a negative index, and in how many of the trials it does."""
    return Counter(line for trial in trials for line in trial.outcome.seen.wraps)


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
