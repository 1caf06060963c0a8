"""Mark one submission: run its cells, then check its answers afresh."""

from __future__ import annotations

import ast
import json
import pickle
import re
import tempfile
import threading
import time
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from dpkit import limits
from dpkit.classroom.runner import Kernel, KernelLost, kernel
from dpkit.classroom.submissions import Submission
from dpkit.draw.picture import note
from dpkit.grading.feedback import Feedback
from dpkit.grading.meter import plain
from dpkit.grading.problem import Problem, problems

PREPARE = "import dpkit.classroom.inside as _marking; _marking.prepare(globals())"
# A second copy of dpkit does the checking, so whatever the notebook did to the first is lost.
FRESH_COPY = """
import sys as _sys
_sys.path[:] = [_entry for _entry in _sys.path if _entry not in ("", ".", {work!r})]
for _name in [*_sys.modules]:
    if _name.partition(".")[0] == "dpkit":
        del _sys.modules[_name]
import dpkit.classroom.inside as _marking
"""
CHECK = (
    "import __main__ as _main\n_report = _marking.report({name!r}, {seed}, {key!r}, _main.__dict__)"
)
# Students leave these in by habit, and they would change the teacher's own environment.
INSTALLS = re.compile(r"(?m)^([ \t]*)[!%]?(pip3?|conda|mamba|uv) +(install|pip|add)\b.*")
START_SECONDS = 120
CELL_LIMITS_IN_ALL = 6  # after this many times a cell's limit, only definitions are run
DEFINITIONS = (ast.FunctionDef, ast.ClassDef, ast.Import, ast.ImportFrom)

_WORKING_OUT = threading.Lock()


@dataclass
class Marked:
    """What a submission earned on each problem, what went wrong in it, and the feedback as HTML."""

    name: str
    lesson: str
    marks: dict[str, int] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    cards: list[str] = field(default_factory=list)


def mark(submission: Submission, seed: int, seconds: float, stopping: threading.Event) -> Marked:
    """Mark a submission, giving each cell so many seconds.

    If the kernel is lost, a new one goes on without the cell or the problem that lost it.
    """
    marked = Marked(submission.name, submission.lesson)
    if submission.fault:
        marked.notes.append(submission.fault)
        return marked
    cells = {number: INSTALLS.sub(r"\1pass", code) for number, code in submission.cells}
    waiting = [problem for problem in problems().values() if problem.lesson == submission.lesson]
    patience = time.monotonic() + CELL_LIMITS_IN_ALL * seconds
    while waiting:
        with (
            tempfile.TemporaryDirectory(prefix="dpkit-", ignore_cleanup_errors=True) as scratch,
            kernel(Path(scratch), stopping) as running,
        ):
            _prepare(running)
            if _run_cells(running, cells, seconds, patience, marked.notes):
                _check_all(running, waiting, seed, Path(scratch).resolve(), marked)
    marked.notes = list(dict.fromkeys(marked.notes))
    return marked


def _prepare(running: Kernel) -> None:
    try:
        error, _ = running.run(PREPARE, START_SECONDS)
    except KernelLost as lost:
        error = str(lost)
    if error:
        raise OSError(f"A kernel could not start: importing dpkit {error}. Reinstall dpkit.")


def _run_cells(
    running: Kernel, cells: dict[int, str], seconds: float, patience: float, notes: list[str]
) -> bool:
    """Whether the kernel survives the cells. If not, the cell at fault is cut down in `cells`."""
    for number, code in cells.items():
        if time.monotonic() > patience:
            notes.append("Out of time, so later cells were run for their definitions only.")
            code = _definitions(code, constants=True)
        try:
            if error := running.run(code, seconds)[0]:
                notes.append(f"Cell {number} {error}.")
                cells[number] = _definitions(code, constants=True) if "stopped" in error else code
                running.run(_definitions(code, constants=False), seconds)
        except KernelLost as lost:
            notes.append(f"Cell {number} {lost}.")
            harmless = _definitions(code, constants=True)
            cells[number] = "" if harmless == code else harmless
            return False
    return True


def _definitions(code: str, constants: bool) -> str:
    """The cell's imports and definitions, which need not be lost for a fault beside them."""
    try:
        statements = ast.parse(re.sub(r"(?m)^[%!]", "#", code)).body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return ""

    def is_constant(statement: ast.stmt) -> bool:
        calls = any(isinstance(node, ast.Call) for node in ast.walk(statement))
        return isinstance(statement, ast.Assign) and not calls

    kept = (s for s in statements if isinstance(s, DEFINITIONS) or (constants and is_constant(s)))
    return "\n".join(map(ast.unparse, kept))


@cache
def _key(name: str, seed: int) -> bytes:
    """The right results for a problem, worked out once for the whole class."""
    problem = problems()[name]
    small, large = problem.cases(seed)
    return pickle.dumps({repr(args): plain(problem.function(*args)) for args in small + large})


def _check_all(
    running: Kernel, waiting: list[Problem], seed: int, scratch: Path, marked: Marked
) -> None:
    """Check the problems that are waiting, until they are done or one of them loses the kernel."""
    setting_up = FRESH_COPY.format(work=str(scratch / "work"))
    while waiting:
        problem = waiting.pop(0)
        with _WORKING_OUT:
            (scratch / "key").write_bytes(_key(problem.name, seed))
        code = setting_up + CHECK.format(name=problem.name, seed=seed, key=str(scratch / "key"))
        try:
            error, report = running.run(code, 3 * limits.MARKING_SECONDS, "_report")
            if error:
                raise KernelLost(error)
            marks, card = json.loads(ast.literal_eval(report))
        except (KernelLost, ValueError, SyntaxError) as lost:
            marked.notes.append(f"The check of {problem.name} {lost}.")
            feedback = Feedback(0, problem.marks, "wrong", problem.name, (note(marked.notes[-1]),))
            marked.marks[problem.name] = 0
            marked.cards.append(feedback._picture().still())
            return
        marked.marks[problem.name] = marks
        marked.cards.append(card)
        setting_up = ""
