"""Call a student's function, and count its steps: the lines of the student's code that run."""

from __future__ import annotations

import linecache
import numbers
import os
import pickle
import sys
import sysconfig
import time
import traceback
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from types import FrameType
from typing import Any, Literal, NamedTuple, NoReturn

from dpkit import limits
from dpkit.grading.problem import Args

LIBRARIES = (sysconfig.get_path("stdlib"), f"{Path(__file__).parents[1]}{os.sep}", "<frozen")
SOLVERS = (
    "Bio.Align.PairwiseAligner",
    "Bio.pairwise2",
    "dpkit.grading.problems",
    "dpkit.kernels",
    "dpkit.paths",
    *(f"dpkit.alignment.distances.{name}" for name in ("edit_distance", "lcs")),
    *(f"dpkit.alignment.{name}" for name in ("engine", "multiple", "pairwise", "recurrence")),
    *(f"dpkit.alignment.{name}" for name in ("parametric", "statistics", "table")),
)
MOST_ITEMS = 100_000  # in a result; an endless generator stops here


class Outcome(NamedTuple):
    """How a call ended. `value` is its result, its error, or the function at fault."""

    kind: Literal["returned", "raised", "blank", "borrowed", "overran"]
    value: Any = None
    line: str = ""  # where in the student's code it ended
    steps: int = 0
    seconds: float = 0
    memory: int = 0


@dataclass(frozen=True)
class Foreign:
    """Stands for a result that is none of Python's plain values."""

    description: str

    def __repr__(self) -> str:
        return self.description


def call(
    answer: Callable[..., Any],
    args: Args,
    solvers: tuple[str, ...],
    halt: Callable[[Outcome], NoReturn],
) -> Outcome:
    """The outcome of answer(*args), on a copy of the arguments.

    A call that has to be stopped goes to `halt`, and never resumes. An exception would not do:
    the student's `except:` could swallow it.
    """
    steps, most = 0, limits.ANSWER_STEPS

    def on_line(frame: FrameType, event: str, _: object) -> Any:
        nonlocal steps
        steps += 1
        if steps > most:
            halt(Outcome("overran", line=_where(frame, frame.f_lineno), steps=steps))
        return on_line

    def on_call(frame: FrameType, event: str, _: object) -> Any:
        if _is_students(frame.f_code.co_filename):
            return on_line
        name = f"{frame.f_globals.get('__name__')}.{frame.f_code.co_qualname}"
        if name.startswith(solvers) and (caller := frame.f_back):
            if caller.f_code is attempt.__code__:
                halt(Outcome("borrowed", name))
            if _is_students(caller.f_code.co_filename):
                halt(Outcome("borrowed", name, _where(caller, caller.f_lineno)))
        return None

    def attempt(args: Args) -> Outcome:
        sys.settrace(on_call)
        try:
            value = plain(answer(*args))
        except BaseException as error:  # sys.exit() too
            sys.settrace(None)
            return _failure(error)
        sys.settrace(None)
        return Outcome("returned", value)

    started = time.thread_time()
    outcome = attempt(pickle.loads(pickle.dumps(args)))
    if outcome.kind == "raised" and "unhashable type: 'list'" in outcome.value:
        # One right answer sorts a list in place, and another puts @cache on the function itself.
        outcome = attempt(tuple(plain(arg) if isinstance(arg, list) else arg for arg in args))
    return outcome._replace(steps=steps, seconds=time.thread_time() - started)


def plain(value: Any, depth: int = 0) -> Any:
    """The value as numbers, strings, None, tuples and dicts, whatever containers it came in.

    >>> plain([range(2), {"A": 1.5}])
    ((0, 1), {'A': 1.5})
    """
    if (isinstance(value, int) and value.bit_length() > 4000) or (
        isinstance(value, str) and len(value) > MOST_ITEMS
    ):
        return Foreign(f"<an enormous {type(value).__name__}>")
    if value is None or type(value) in (int, str, float):
        return value
    if isinstance(value, numbers.Real):
        return int(value) if isinstance(value, numbers.Integral) else float(value)
    if isinstance(value, str):
        return "".join(value)
    if depth < 5:
        if type(value).__module__ == "numpy" and hasattr(value, "tolist"):
            return plain(value.tolist(), depth + 1)
        if isinstance(value, Mapping):
            return {plain(key, depth + 1): plain(value[key], depth + 1) for key in value}
        if isinstance(value, Iterable):
            return tuple(plain(item, depth + 1) for item, _ in zip(value, range(MOST_ITEMS)))
    return Foreign(f"<{type(value).__name__}>")


@cache
def _is_students(filename: str) -> bool:
    return not filename.startswith(LIBRARIES) and "-packages" not in filename


def _failure(error: BaseException) -> Outcome:
    frames = [
        (frame, number)
        for frame, number in traceback.walk_tb(error.__traceback__)
        if _is_students(frame.f_code.co_filename)
    ]
    if isinstance(error, NotImplementedError):
        return Outcome("blank", frames[-1][0].f_code.co_name if frames else "")
    message = str(error)[:300]
    described = type(error).__name__ + (f": {message}" if message else "")
    return Outcome("raised", described, _where(*frames[-1]) if frames else "")


def _where(frame: FrameType, number: int) -> str:
    source = linecache.getline(frame.f_code.co_filename, number or 0).strip()[:200]
    return f"line {number}, in {frame.f_code.co_name}" + (f": {source}" if source else "")
