"""Tell an answer that could not be run from one that is missing or wrong."""

from __future__ import annotations

import re
import sys
from collections.abc import Sequence
from dataclasses import replace

from dpkit.course.check.feedback import Feedback
from dpkit.course.classroom.notebook_file import Notebook
from dpkit.course.classroom.notebook_runner import Fault
from dpkit.draw.picture import note

COULD_NOT_BE_RUN = "could not be run"  # a verdict that only marking gives
MISSING_NAME = re.compile(r"name '(\w+)' is not defined|(\w+) could not be imported here")
MISSING_FEATURE = re.compile(r"AttributeError: module '[\w.]+' has no attribute '\w+'")
FENCED = re.compile(r"(?ms)^ *(```|~~~).*?^ *\1")  # code that is quoted on purpose


def with_lost_code_explained(
    feedback: Feedback, problem: str, notebook: Notebook, faults: Sequence[Fault]
) -> Feedback:
    """The feedback, with another verdict if it is down to code that did not run."""
    if feedback.marks > 0:
        return feedback
    is_missing = feedback.verdict == "not attempted"
    text = feedback.picture().text
    needed = [problem] if is_missing else ["".join(names) for names in MISSING_NAME.findall(text)]
    versions = two_pythons(notebook)

    lost = [*faults, *_cells_of_text(notebook)]
    culprits = [fault for fault in lost if any(_defines(fault.code, name) for name in needed)]
    missing_feature = MISSING_FEATURE.search(text)
    if culprits:
        fault = culprits[0]
        reason, cause = str(fault), str(fault._replace(where="Code that it needs", line=""))
    elif missing_feature and versions:
        reason = cause = f"It raised {missing_feature[0]}."
    else:
        return feedback
    reason, cause = f"{reason} {versions}".strip(), f"{cause} {versions}".strip()
    return replace(
        feedback, verdict=COULD_NOT_BE_RUN, parts=(note(reason),), diagnosis=reason, cause=cause
    )


def two_pythons(notebook: Notebook) -> str:
    """A sentence that names both versions, if the notebook's is later than this one."""
    ours = sys.version_info[:2]
    if notebook.python <= ours:
        return ""
    written, marked = (".".join(map(str, version)) for version in (notebook.python, ours))
    return f"It was written in Python {written}, and marked in {marked}."


def _cells_of_text(notebook: Notebook) -> list[Fault]:
    return [
        Fault(cell.label, "is in a Markdown or raw cell", "", FENCED.sub("", cell.code))
        for cell in notebook.text_cells
    ]


def _defines(code: str, name: str) -> bool:
    """Whether a line seems meant to give the name a value. The code need not be valid."""
    ways = (rf"(def|class) +{name}\b", rf"{name} *=", rf"(from +\S+ +)?import .*\b{name}\b")
    return any(re.search(rf"(?m)^[ \t]*{way}", code) for way in ways)
