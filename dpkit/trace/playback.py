"""Record one call of a function, and say how its tables stood after any step."""

from __future__ import annotations

import inspect
import io
from collections import defaultdict
from collections.abc import Callable, Collection
from contextlib import redirect_stdout
from dataclasses import dataclass
from functools import cached_property
from types import CodeType
from typing import Any

from dpkit.trace.copies import pack, unpack
from dpkit.trace.recording import NOTHING, Call, Cell, Spot, Step, Table
from dpkit.trace.source import Definition, definition_of
from dpkit.trace.tracer import Stopped, Tracer, with_hooks
from dpkit.trace.values import frozen


def record(function: Callable[..., Any], args: tuple[Any, ...], most_steps: int) -> Playback:
    """Run a copy of the function on a copy of the arguments, for at most so many steps."""
    definitions: set[Definition] = set()

    def rewrite(code: CodeType) -> CodeType:
        if definition := definition_of(code):
            definitions.add(definition)
        return with_hooks(code)

    function, args = unpack(pack((function, args)).pickled, rewrite)
    tracer = Tracer(most_steps)
    result, error = NOTHING, None
    try:
        with redirect_stdout(io.StringIO()):
            returned = tracer.callee(function, ("", (), False))(*args)
            result = frozen(list(returned) if inspect.isgenerator(returned) else returned)
    except (Exception, Stopped, SystemExit) as raised:
        error = raised
    return Playback(tracer.steps, tracer.calls, definitions, tracer.tables.too_large, result, error)


@dataclass
class Playback:
    """The steps of a call. A `time` is the position of one of them."""

    steps: list[Step]
    calls: list[Call]  # by their numbers
    definitions: Collection[Definition] = ()
    too_large: Collection[Table] = ()  # to be followed
    result: Any = NOTHING
    error: BaseException | None = None

    @cached_property
    def history(self) -> dict[Spot, list[int]]:
        """The times at which each cell was set, in any way."""
        times = defaultdict(list)
        for time, step in enumerate(self.steps):
            for spot in dict.fromkeys([*step.changes, *step.stores]):
                times[spot].append(time)
        return dict(times)

    @cached_property
    def tables(self) -> dict[Table, list[Cell]]:
        """Each table that changes once it is made, and all the cells that it ever has."""
        cells = defaultdict(list)
        times = defaultdict(set)
        for spot, set_at in self.history.items():
            cells[spot.table].append(spot.cell)
            times[spot.table].update(set_at)
        return {
            table: cells[table]
            for table in cells
            if len(times[table]) > 1 and table not in self.too_large
        }

    @cached_property
    def definitions_in_order(self) -> list[Definition]:
        """Those that ran, in the order in which they first did."""
        lines = dict.fromkeys(step.line for step in self.steps)
        found = [
            definition
            for line in lines
            for definition in self.definitions
            if definition.file == line.file and line.number in definition.lines()
        ]
        return list(dict.fromkeys(found))

    def values_after(self, time: int) -> dict[Spot, Any]:
        values: dict[Spot, Any] = {}
        for step in self.steps[: time + 1]:
            values |= step.changes
        return {spot: value for spot, value in values.items() if value is not NOTHING}

    def time_of(self, spot: Spot, now: int) -> int:
        """When a cell got the value that it has now. If it awaits one, when it will get it."""
        times = self.history[spot]
        past = [time for time in times if time <= now]
        if not past or self.awaits_writing(spot, now):
            return times[len(past)]
        return past[-1]

    def awaits_writing(self, spot: Spot, now: int) -> bool:
        """Whether a cell holds only what its table was made with, and is written later."""
        times = self.history.get(spot, [])
        past = [time for time in times if time <= now]
        if len(past) == len(times) or (past and spot in self.steps[past[-1]].written()):
            return False
        return spot in self.steps[times[len(past)]].written()

    def read_too_soon(self, time: int) -> list[Spot]:
        """The cells that a step reads before they are written.

        It may read the one that is next to be written, as in `if x < best[m]: best[m] = x`.
        """
        read = [each.spot for each in self.steps[time].reads]
        awaiting = [spot for spot in dict.fromkeys(read) if self.awaits_writing(spot, time - 1)]
        return [spot for spot in awaiting if spot != self._next_written(spot.table, time)]

    def _next_written(self, table: Table, time: int) -> Spot | None:
        later = (spot for step in self.steps[time:] for spot in step.written())
        return next((spot for spot in later if spot.table == table), None)

    def sources(self, time: int) -> dict[Spot, int]:
        """The cells that a step read, and when. If it writes, also those read on the way there."""
        writer = self.steps[time]
        tables = {spot.table for spot in writer.written()}
        found = {read.spot: time for read in writer.reads}
        finished_helpers = set()
        for earlier in reversed(range(time if tables else 0)):
            step = self.steps[earlier]
            wrote = [spot for spot in step.written() if spot.table in tables]
            is_own = step.call == writer.call
            if is_own and (wrote or (step.stores and step.reads)):
                break  # it was working on another cell
            if not is_own and step.depth <= writer.depth:
                break  # the writer's call had not begun
            if step.depth > writer.depth + 1 or step.call in finished_helpers:
                continue
            if wrote:  # a helper that fills a cell hands back that cell, and not what it read
                finished_helpers.add(step.call)
            spots = wrote or [read.spot for read in step.reads]
            found = dict.fromkeys(spots, earlier) | found
        return found

    def doubtful_sources(self, time: int) -> dict[Spot, str]:
        """Those of the sources that were read at a negative index or too soon, and which it was."""
        doubts = {}
        for spot, when in self.sources(time).items():
            if any(read.wraps and read.spot == spot for read in self.steps[when].reads):
                doubts[spot] = "through a negative index"
            elif spot in self.read_too_soon(when):
                doubts[spot] = "before it is written"
        return doubts
