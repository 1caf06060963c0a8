"""The part of marking that runs in the student's kernel."""

from __future__ import annotations

import json
import pickle
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

from dpkit import limits
from dpkit.grading.feedback import Feedback


def prepare(namespace: dict[str, Any]) -> None:
    """Before the notebook runs: cap its memory, and have its checks only note their answers."""

    def check(problem: str, answer: object, **_: object) -> Feedback:
        namespace[f"_checked_{problem.strip().lower()}"] = answer
        return Feedback(0, 0, "not attempted", problem, ())

    vars(sys.modules["dpkit"])["check"] = check  # the very module that the notebook will import
    if sys.platform == "linux":
        import resource

        with suppress(ValueError):  # a tighter limit is already in force
            resource.setrlimit(resource.RLIMIT_DATA, (limits.ANSWER_BYTES, limits.ANSWER_BYTES))


def report(name: str, seed: int, key_file: str, namespace: dict[str, Any]) -> str:
    """The marks and the HTML feedback for the notebook's answer to a problem, as JSON."""
    from dpkit.grading.judge import Judge
    from dpkit.grading.problem import find

    key = pickle.loads(Path(key_file).read_bytes())

    def judged(answer: object) -> Feedback:
        return Judge(find(name), answer, limits.MARKING_SECONDS, key).feedback(seed)

    # The answer may have another name, or its name may since have been given to something else.
    named = namespace.get(name)
    checked = namespace.get(f"_checked_{name}", named)
    feedback = judged(checked)
    if named is not checked and feedback.marks < feedback.out_of:
        feedback = max(feedback, judged(named), key=lambda either: either.marks)
    return json.dumps([feedback.marks, feedback._picture().still()])
