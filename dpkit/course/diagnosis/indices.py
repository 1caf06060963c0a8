"""A computed index that runs off a table. Below 0, Python wraps round and raises nothing."""

from __future__ import annotations

import math
from collections import Counter
from functools import partial

from dpkit.course.check.answer_runner import Trial
from dpkit.course.check.watcher import Watch
from dpkit.course.diagnosis.evidence import Evidence, Finding

CAUSE = (
    "An index goes below 0. Python then reads from the far end, and not from beyond the border. "
    "Test that it is at least 0 before you use it."
)


def negative_index(evidence: Evidence) -> Finding | None:
    """Right programs read index -1 too, so it is named only if it is shown to do the harm."""
    failed = [trial for trial in evidence.watched if trial.complaint]
    passed = [trial for trial in evidence.watched if not trial.complaint]
    counts = Counter(line for trial in failed for line in trial.outcome.seen.wraps)
    usual = [line for line, count in counts.items() if count >= 0.9 * len(failed)]
    if not usual:
        return None
    harmless = {line for trial in passed for line in trial.outcome.seen.wraps}
    only_when_wrong = [line for line in usual if line not in harmless and len(passed) >= 10]
    if not (lines := _mended_by_a_wall(evidence, counts) or only_when_wrong):
        return None
    line = lines[0]
    return Finding(CAUSE, lambda t: line in t.outcome.seen.wraps, partial(_where, line), Watch())


def _where(line: str, trial: Trial) -> tuple[str, None]:
    return f"Here that happens to {trial.outcome.seen.wraps[line]}, on {line}", None


def _mended_by_a_wall(evidence: Evidence, counts: Counter[str]) -> list[str]:
    """The lines that read beyond the border, if all is right when they find infinity there."""
    for beyond in (-math.inf, math.inf):
        again = evidence.again(Watch(beyond=beyond))
        if len(again) >= len(evidence.watched) and not any(trial.complaint for trial in again):
            lines = {line for trial in again for line in trial.outcome.seen.wraps}
            return [line for line, _ in counts.most_common() if line in lines]
    return []


def stray_index(evidence: Evidence) -> Finding | None:
    """If most failures are an IndexError, the read that raised it."""

    def shows(trial: Trial) -> bool:
        return trial.complaint.startswith("raised IndexError") and bool(trial.outcome.seen.stray)

    def details(trial: Trial) -> tuple[str, None]:
        return f"Here {trial.outcome.seen.stray}, on {trial.outcome.line}", None

    failed = [trial for trial in evidence.watched if trial.complaint]
    if sum(map(shows, failed)) <= len(failed) / 2:
        return None
    return Finding("An index is out of range.", shows, details, Watch())
