"""A loop, or a recursion, that comes back to where it was."""

from __future__ import annotations

from dpkit.course.check.answer_runner import Trial
from dpkit.course.check.watcher import Watch
from dpkit.course.diagnosis.evidence import Evidence, Finding

CAUSE = "It goes round without getting anywhere: in some case, no branch takes a step."


def standstill(evidence: Evidence) -> Finding | None:
    endless = [trial for trial in evidence.failed if _is_endless(trial)]
    if len(endless) <= len(evidence.failed) / 2:
        return None
    watch = Watch(states=True)
    if not any(map(_stands_still, evidence.runner.probe([endless[0].args], watch=watch))):
        return None
    return Finding(CAUSE, _stands_still, lambda trial: (trial.outcome.seen.standstill, None), watch)


def _is_endless(trial: Trial) -> bool:
    return trial.outcome.kind == "overran" or trial.complaint.startswith("raised RecursionError")


def _stands_still(trial: Trial) -> bool:
    return _is_endless(trial) and bool(trial.outcome.seen and trial.outcome.seen.standstill)
