"""Make a call under the tracer, and keep what a diagnosis needs of it. This runs in the worker."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable
from enum import Enum
from typing import Any, NamedTuple

from dpkit import limits
from dpkit.course.check.meter import unmetered
from dpkit.course.check.outcome import Outcome
from dpkit.course.check.students_code import LONGEST_QUOTE, quote_line
from dpkit.course.plain_values import Args
from dpkit.trace.playback import Playback
from dpkit.trace.recording import NOTHING, Cell, Line, Spot, Step, Table
from dpkit.trace.tracer import Tracer

CALLS = "calls"  # in place of a function, for a table of the results of a recursive one
DEEP = 100  # calls within calls, which no small input needs
STANDSTILL_VISITS = 100  # a line that is reached more often with the same values stands still


class Watch(Enum):
    """How closely to watch a call, and the work that each of its statements then counts as."""

    BRIEFLY = 150
    IN_DETAIL = 600
    STEP_BY_STEP = 700  # then what is seen is the whole Playback


class Seen(NamedTuple):
    """What was seen in one call. Each line is as feedback quotes it."""

    tables: dict[Table, dict[Cell, Any]]  # as they ended
    writers: dict[Spot, str]  # the line that last set each cell, in the order in which they did
    sources: dict[Spot, list[Spot]]  # the cells that each was built from, if seen in detail
    shared_memo: str  # a value that one call stored and a different one returned, in words
    wraps: set[Line]  # on which an index came to less than 0
    last_calls: str  # that were under way, if it was stopped in a deep recursion, in words
    one_row: list[str]  # variables that hold the same list again and again
    stray: str  # an index that was out of range, in words
    standstill: str  # a line that it kept coming back to, and the values, in words
    visits: dict[str, int]  # how often each line ran
    call_names: dict[Spot, str]  # the call that each cell of a table of CALLS stands for
    kinds: dict[str, type]  # of the variables' values; float stands for any number


def watched(watch: Watch, answer: Callable[..., Any], args: Args) -> Outcome:
    """The outcome of calling an answer that was loaded with the tracer's hooks."""
    tracer = Tracer(limits.WATCHED_STEPS, in_detail=watch is not Watch.BRIEFLY)
    outcome = unmetered(answer, args)
    steps = len(tracer.steps)
    if watch is Watch.STEP_BY_STEP:
        seen: Seen | Playback = Playback(tracer.steps, tracer.calls)
    else:
        seen = _seen(tracer, watch)
    return outcome._replace(steps=steps, work=steps * watch.value, seen=seen)


def _seen(tracer: Tracer, watch: Watch) -> Seen:
    lines = {step.line for step in tracer.steps}
    quoted = {line: quote_line(line.file, line.function, line.number) for line in lines}
    writers: dict[Spot, str] = {}
    out_of_range = ""
    for step in tracer.steps:
        for spot in [*step.changes, *step.stores]:
            writers.pop(spot, None)
            writers[spot] = quoted[step.line]
        for stray in step.strays:
            if not stray.wraps:
                out_of_range = str(stray)

    tables = tracer.tables.read()
    call_names = {}
    for step in _returns_of_recursion(tracer.steps):
        call = tracer.calls[step.call]
        spot = Spot(Table(CALLS, call.function), call.sizes)
        if spot not in call_names:
            tables.setdefault(spot.table, {})[spot.cell] = step.returned
            writers[spot] = quoted[step.line]
            call_names[spot] = str(call)

    live = tracer.tables.live
    return Seen(
        tables=tables,
        writers=writers,
        sources=_sources(tracer) if watch is Watch.IN_DETAIL else {},
        shared_memo=_shared_memo(tracer, quoted),
        wraps={step.line for step in tracer.steps if any(stray.wraps for stray in step.strays)},
        last_calls=_last_calls(tracer),
        one_row=[table.name for table in live if _repeats_a_row(live[table])],
        stray=out_of_range,
        standstill=_standstill(tracer.steps, quoted),
        visits=Counter(quoted[step.line] for step in tracer.steps),
        call_names=call_names,
        kinds=_kinds(tracer.steps),
    )


def _returns_of_recursion(steps: list[Step]) -> list[Step]:
    """The `return` statements of the functions that call themselves."""
    depths = defaultdict(set)
    for step in steps:
        depths[step.line.function].add(step.depth)
    returns = [step for step in steps if step.returned is not NOTHING]
    return [step for step in returns if len(depths[step.line.function]) > 1]


def _sources(tracer: Tracer) -> dict[Spot, list[Spot]]:
    playback = Playback(tracer.steps, tracer.calls)
    sources: dict[Spot, list[Spot]] = {}
    for time, step in enumerate(tracer.steps):
        for spot in step.written():
            sources.setdefault(spot, []).extend(playback.sources(time))
    return sources


def _shared_memo(tracer: Tracer, quoted: dict[Line, str]) -> str:
    """In words, the first call that only looks a cell up, and gets what a different call stored."""
    stored_by: dict[Spot, Step] = {}
    has_stored: set[int] = set()  # the numbers of those calls
    for step in tracer.steps:
        if step.stores:
            stored_by |= dict.fromkeys(step.stores, step)
            has_stored.add(step.call)
        looked_up = [read.spot for read in step.reads if read.spot in stored_by]
        if step.returned is NOTHING or step.call in has_stored or len(looked_up) != 1:
            continue
        [spot] = looked_up
        store = stored_by[spot]
        asked, answered = tracer.calls[step.call], tracer.calls[store.call]
        if store.line.function == step.line.function and asked.arguments != answered.arguments:
            return f"{asked} returns {spot}, which {answered} stored on {quoted[store.line]}"
    return ""


def _last_calls(tracer: Tracer) -> str:
    """Two calls from the middle of a very deep recursion, and the line between them, in words."""
    if not tracer.steps or tracer.steps[-1].depth < DEEP:
        return ""
    latest_at_depth = {step.depth: tracer.calls[step.call] for step in tracer.steps}
    chain = [latest_at_depth[depth] for depth in sorted(latest_at_depth)]
    first, second = (str(call)[:LONGEST_QUOTE] for call in chain[DEEP // 2 : DEEP // 2 + 2])
    file, function, number, _ = chain[DEEP // 2 + 1].made_on
    return f"{first} calls {second}, and so on, from {quote_line(file, function, number)}"


def _kinds(steps: list[Step]) -> dict[str, type]:
    return {
        name: float if isinstance(value, int) else type(value)
        for step in steps
        for name, value in step.variables.items()
        if value is not None
    }


def _repeats_a_row(table: Any) -> bool:
    """Whether all its rows are one and the same list, as `[[0] * m] * n` makes them."""
    if type(table) is not list or len(table) <= 2:
        return False
    return all(type(row) is list and row is table[0] for row in table)


def _standstill(steps: list[Step], quoted: dict[Line, str]) -> str:
    """The line that it kept coming back to with the same numbers, in words, if there is one."""
    visits: Counter[tuple[Line, str]] = Counter()
    for step in steps:
        numbers = [f"{name} = {x}" for name, x in step.variables.items() if type(x) is int]
        if numbers:
            visits[step.line, ", ".join(numbers)] += 1
    for (line, values), count in visits.most_common(1):
        if count > STANDSTILL_VISITS:
            return f"With {values[:LONGEST_QUOTE]}, it keeps coming back to {quoted[line]}"
    return ""
