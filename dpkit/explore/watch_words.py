"""What one step of the reader's function did, in words."""

from __future__ import annotations

from typing import Any

from dpkit.draw.picture import Picture, note, stack
from dpkit.explore.explorer import alert
from dpkit.trace.playback import Playback
from dpkit.trace.recording import NOTHING, Spot, Step
from dpkit.trace.tracer import Stopped

LONGEST_VALUE = 60  # characters
MOST_LISTED = 5  # cells


def brief(value: Any) -> str:
    text = repr(value)
    return text if len(text) <= LONGEST_VALUE else f"{text[: LONGEST_VALUE - 1]}…"


def describe(playback: Playback, time: int) -> Picture:
    """What the step did, and anything amiss in it. The last step also says how the call ended."""
    step = playback.steps[time]
    is_last = time == len(playback.steps) - 1
    parts = [_ending(playback) if is_last else note(_action(playback, time), bold=True)]
    warnings = [f"Here {stray}." for stray in step.strays[:1]]
    for spot, doubt in playback.doubtful_sources(time).items():
        warnings.append(f"{spot} is read {doubt}.")
    if warnings:
        parts.append(alert(" ".join(warnings[:2])))
    sources = [spot for spot in playback.sources(time) if spot.table in playback.tables]
    if sources:
        lead = "Read for it" if step.written() else "It reads"
        parts.append(note(f"{lead}: {_with_values(sources, playback.values_after(time - 1))}."))
    return stack(*parts)


def _action(playback: Playback, time: int) -> str:
    step = playback.steps[time]
    place = _place(playback, step)
    written = [spot for spot in step.written() if spot.table in playback.tables]
    if written:
        return f"{place} sets {_with_values(written, playback.values_after(time))}."
    changed = dict.fromkeys(spot.table for spot in step.changes if spot.table in playback.tables)
    if changed:
        return f"{place} sets {' and '.join(table.name for table in changed)}."
    if step.returned is not NOTHING:
        return f"{place} returns {brief(step.returned)}."
    return f"{place} has run."


def _place(playback: Playback, step: Step) -> str:
    """The line, and its function. A helper may be called often, so it comes with its arguments."""
    call = str(playback.calls[step.call])
    if step.depth == 1 or call.endswith("()") or len(call) > LONGEST_VALUE:
        call = step.line.function
    return f"Line {step.line.number} of {call}"


def _ending(playback: Playback) -> Picture:
    error = playback.error
    if error is None:
        return note(f"It returns {brief(playback.result)}", bold=True)
    if isinstance(error, Stopped):
        return alert(
            f"Cut short after {len(playback.steps):,} steps. "
            "Step back to see whether it is going round in circles. If not, try a smaller input."
        )
    place = _place(playback, playback.steps[-1])
    return alert(f"{place} raises {type(error).__name__}: {error}"[:200])


def _with_values(spots: list[Spot], values: dict[Spot, Any]) -> str:
    listed = [f"{spot} = {brief(values[spot])}" if spot in values else f"{spot}" for spot in spots]
    if len(listed) > MOST_LISTED:
        listed = [*listed[:MOST_LISTED], f"and {len(listed) - MOST_LISTED} more"]
    return ", ".join(listed)
