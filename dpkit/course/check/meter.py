"""Call a student's function, and count the work that it does. This runs in the worker."""

from __future__ import annotations

import linecache
import pickle
import sys
import time
import traceback
from collections.abc import Callable
from dataclasses import dataclass, field
from types import CodeType, FrameType
from typing import Any, NoReturn

from dpkit import limits
from dpkit.browser import TOO_DEEP
from dpkit.course.check.outcome import Outcome
from dpkit.course.check.snapshot import is_students
from dpkit.course.plain_values import Args, plain

BEAT = 20_000  # work between two signs of life
# Importing and compiling take as long as the state of the disk and of the caches decides.
EXCUSED = (
    "importlib._bootstrap._find_and_load",
    "numba.core.dispatcher._DispatcherBase._compile_for",
)


@dataclass
class Meter:
    """Calls to one answer. `halt` ends a call for good, and `beat` is a sign of life.

    A beat says whether the call is now doing something that is excused from the limit on time.
    An exception would not do to end a call: the student's `except:` could swallow it.
    """

    solvers: tuple[str, ...]
    most_steps: int
    halt: Callable[[Outcome], NoReturn]
    beat: Callable[[bool], object]
    observe: Callable[[FrameType, str], object] | None = None
    slept: float = 0
    roles: dict[CodeType, str] = field(default_factory=dict)

    def sleep(self, seconds: float) -> None:
        """In place of time.sleep. Nobody waits, but the call is charged for it."""
        self.slept += seconds
        if self.slept > limits.ANSWER_SECONDS:
            self.halt(Outcome("overran", line=where(sys._getframe(1))))

    def call(self, answer: Callable[..., Any], args: Args) -> Outcome:
        """The outcome of answer(*args), on a copy of the arguments."""
        outcome = self._call(answer, pickle.loads(pickle.dumps(args)))
        if outcome.kind == "raised" and "unhashable type: 'list'" in outcome.value:
            # One right answer sorts a list in place, and another puts @cache on the function.
            return self._call(answer, tuple(plain(x) if isinstance(x, list) else x for x in args))
        return outcome

    def _call(self, answer: Callable[..., Any], args: Args) -> Outcome:
        steps = calls = 0
        next_beat, excused, self.slept = min(BEAT, self.most_steps), False, 0
        started = time.process_time()

        def take_stock(frame: FrameType) -> None:
            nonlocal next_beat
            work, seconds = steps + calls, time.process_time() - started
            late = seconds > limits.ANSWER_SECONDS + work / limits.SLOWEST_PACE and not excused
            if steps > self.most_steps or work > limits.CHECK_STEPS or late:
                self.halt(Outcome("overran", None, where(frame), steps, work, seconds))
            next_beat = min(steps + BEAT, self.most_steps)
            if not excused:
                self.beat(False)

        def on_line(frame: FrameType, event: str, _: object) -> Any:
            nonlocal steps
            steps += 1
            if steps > next_beat:
                take_stock(frame)
            return on_line

        def on_watched_line(frame: FrameType, event: str, _: object) -> Any:
            assert self.observe
            self.observe(frame, event)
            on_line(frame, event, None)
            return on_watched_line

        def excuse(frame: FrameType) -> Any:
            nonlocal excused
            excused, frame.f_trace_lines, since = True, False, time.process_time()
            self.beat(True)

            def on_return(frame: FrameType, event: str, _: object) -> Any:
                nonlocal excused, started
                if event == "return":
                    excused, started = False, started + time.process_time() - since
                    self.beat(False)
                return on_return

            return on_return

        def on_call(frame: FrameType, event: str, _: object) -> Any:
            nonlocal calls
            code = frame.f_code
            if excused:
                return on_line if code.co_name == "<module>" and is_own(frame) else None
            if (role := self.roles.get(code)) is None:
                role = self.roles[code] = self._role(frame)
            if role == "student's":
                return on_watched_line if self.observe else on_line
            if role == "excused":
                return excuse(frame)
            if role and (caller := frame.f_back):
                if caller.f_code is attempt.__code__:
                    self.halt(Outcome("borrowed", role))
                if is_own(caller):
                    self.halt(Outcome("borrowed", role, where(caller)))
            calls += 1
            if not calls % BEAT:
                take_stock(frame)
            return None

        def attempt() -> Outcome:
            sys.settrace(on_call)
            try:
                value = plain(answer(*args))
            except BaseException as error:  # sys.exit() too
                sys.settrace(None)
                return failure(error)
            sys.settrace(None)
            return Outcome("returned", value)

        outcome = attempt()
        seconds = time.process_time() - started
        return outcome._replace(steps=steps, work=steps + calls, seconds=seconds)

    def _role(self, frame: FrameType) -> str:
        """What a function is: the student's, excused, a solver (by its name), or none of these."""
        name = full_name(frame)
        if name.startswith(self.solvers):
            return name
        return "student's" if is_own(frame) else "excused" if name.startswith(EXCUSED) else ""


def full_name(frame: FrameType) -> str:
    return f"{frame.f_globals.get('__name__')}.{frame.f_code.co_qualname}"


def is_own(frame: FrameType) -> bool:
    return is_students(frame.f_code.co_filename)


def failure(error: BaseException) -> Outcome:
    frames = [place for place in traceback.walk_tb(error.__traceback__) if is_own(place[0])]
    if isinstance(error, RecursionError) and str(error) == TOO_DEEP:
        del frames[-1:]  # the call that was refused, and not the line that made it
    if isinstance(error, NotImplementedError):
        if not frames:
            return Outcome("blank", "")
        line = where(*frames[-1]) if _has_code_below(*frames[-1]) else ""
        return Outcome("blank", frames[-1][0].f_code.co_name, line)
    message = str(error)[:300]
    described = type(error).__name__ + (f": {message}" if message else "")
    return Outcome("raised", described, where(*frames[-1]) if frames else "")


def _has_code_below(frame: FrameType, number: int) -> bool:
    """Whether a line is followed by more of its own block."""
    lines = linecache.getlines(frame.f_code.co_filename)[number - 1 :]
    depths = [len(x) - len(x.lstrip()) for x in lines if x.strip() and x.strip()[0] != "#"]
    return len(depths) > 1 and depths[0] == depths[1] > 0


def where(frame: FrameType, number: int | None = None) -> str:
    """The student's line at that frame, or else the one that called it."""
    while frame.f_back and not is_own(frame):
        frame = frame.f_back
    if not is_own(frame):
        return ""
    number = number or frame.f_lineno
    source = linecache.getline(frame.f_code.co_filename, number or 0).strip()[:200]
    return f"line {number}, in {frame.f_code.co_name}" + (f": {source}" if source else "")
