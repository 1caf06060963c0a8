"""The tracer. Code that hooks.py has rewritten tells it of each statement and each index."""

from __future__ import annotations

import builtins
import sys
from collections.abc import Callable, Iterable, Iterator
from types import CodeType, FrameType
from typing import Any

from dpkit.trace.copies import CACHED_FUNCTION
from dpkit.trace.hooks import TRACER, add_hooks
from dpkit.trace.indexing import Indexed
from dpkit.trace.recording import CACHE, Call, Line, Read, Site, Spot, Step, Table
from dpkit.trace.source import Version, recompiled
from dpkit.trace.tables import Tables
from dpkit.trace.values import as_cell, call_in, frozen

TICKS_IN_A_STEP = 50  # items of a comprehension that count as one step


class Stopped(BaseException):
    """The call has taken all the steps that it may. Every later statement raises this again."""


def with_hooks(code: CodeType, version: Version | None = None) -> CodeType:
    """The code rewritten to report to the tracer, or as it is if it has no source."""
    return recompiled(code, add_hooks, version)


class Tracer:
    """Records the steps of one call. Rewritten code reports to the tracer that was made last.

    Reading every table after every step is slow. Unless `in_detail`, no step has its changes.
    """

    def __init__(self, most_steps: float, in_detail: bool = True) -> None:
        self.steps: list[Step] = []
        self.calls: list[Call] = []  # in the order in which they start
        self.tables = Tables()
        self._steps_left = most_steps
        self._in_detail = in_detail
        self._running: dict[FrameType, Step] = {}  # the statement that each call is in
        self._error: BaseException | None = None  # the last that ended a call
        vars(builtins)[TRACER] = self

    def step(self, first_line: int, last_line: int, begins_round: bool) -> bool:
        """A statement is about to run, so the one before it has ended."""
        self._begin(sys._getframe(1), first_line, last_line, begins_round)  # noqa: SLF001
        return True

    def rounds(self, items: Iterable[Any], first_line: int, last_line: int) -> Iterator[Any]:
        """The items of a `for` loop. After each round, its first line is a step again."""
        for item in items:
            yield item
            self._begin(sys._getframe(1), first_line, last_line, True)  # noqa: SLF001

    def _begin(self, frame: FrameType, first_line: int, last_line: int, begins_round: bool) -> None:
        if before := self._running.get(frame):
            self._record(frame, before)
            call, depth = before.call, before.depth
        else:
            self.tables.find_in(frame)
            call, depth = len(self.calls), len(self._running) + 1
            self.calls.append(call_in(frame, made_on=self._current().line))
        line = Line(frame.f_code.co_filename, frame.f_code.co_name, first_line, last_line)
        self._running[frame] = Step(line, call, depth, begins_round)
        self._spend(1)

    def tick(self) -> bool:
        """A comprehension takes another item."""
        self._spend(1 / TICKS_IN_A_STEP)
        return True

    def returning(self, value: Any) -> Any:
        self._current().returned = frozen(value)
        return value

    def leave(self) -> None:
        """A call ends. An error is recorded where it is raised, and not in each call it ends."""
        frame = sys._getframe(1)  # noqa: SLF001
        step = self._running.pop(frame, None)
        error = sys.exception()
        if step and (error is None or error is not self._error):
            self._record(frame, step)
        self._error = error

    def indexed(self, container: Any, site: tuple[Any, ...]) -> Indexed:
        return Indexed(container, Site(*site), self.tables, self._current())

    def callee(self, function: Any, site: tuple[Any, ...]) -> Any:
        """The function that is about to be called. Under @cache, its results make a table."""
        if isinstance(function, CACHED_FUNCTION):
            return self._with_a_table(function, Site(*site))
        return function

    def _with_a_table(self, cached: Any, site: Site) -> Callable[..., Any]:
        table = Table(CACHE, cached.__name__)
        results = self.tables.live.setdefault(table, {})

        def call(*args: Any, **named: Any) -> Any:
            result = cached(*args, **named)
            spot = Spot(table, as_cell((*args, *named.values())))
            if spot.cell not in results and self.steps:  # the last step is its `return`
                results[spot.cell] = frozen(result)
                self.steps[-1].stores.append(spot)
                if self._in_detail:
                    self.steps[-1].changes |= self.tables.changes()
            self._current().reads.append(Read(spot, site.variables))
            return result

        return call

    def _current(self) -> Step:
        """The innermost statement that is running. With none, one that is never recorded."""
        frame: FrameType | None = sys._getframe(1)  # noqa: SLF001
        while frame is not None:
            if frame in self._running:
                return self._running[frame]
            frame = frame.f_back
        return Step(Line("", "", 0, 0), 0, 0, False)

    def _spend(self, steps: float) -> None:
        self._steps_left -= steps
        if self._steps_left < 0:
            raise Stopped

    def _record(self, frame: FrameType, step: Step) -> None:
        if self._steps_left < 0:
            return
        self.tables.find_in(frame)
        if self._in_detail:
            step.changes = self.tables.changes()
            for name, value in frame.f_locals.items():
                if not callable(value):
                    step.variables[name] = frozen(value, levels=2)
        self.steps.append(step)
