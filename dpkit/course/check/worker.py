"""The process in which a student's function runs, on a copy of all that it uses."""

from __future__ import annotations

import builtins
import io
import linecache
import os
import random
import re
import sys
import threading
import time
import tracemalloc
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple, NoReturn

from dpkit import limits
from dpkit.course.check import installs, stale_state
from dpkit.course.check.link import link_to_parent
from dpkit.course.check.meter import Meter, failure
from dpkit.course.check.outcome import Outcome
from dpkit.course.check.snapshot import Absent, Snapshot
from dpkit.course.check.watcher import Watch, Watcher
from dpkit.course.plain_values import Args

RECURSION = 3_000
STACK_BYTES = 64 << 20  # a thread's own stack is too small for that depth on Windows and macOS
MOST_PRINTED = 2_000


class Request(NamedTuple):
    """Calls to make on a new copy of the answer.

    The replies are an Outcome for each call and then None. In between come the meter's beats.
    """

    inputs: Sequence[Args]
    solvers: tuple[str, ...]
    steps: int  # that one call may take
    share: float  # the work after which no further call is made
    weigh: int = -1  # the call whose memory is measured
    forget: Sequence[str] = ()  # stores to empty before each call
    watch: Watch | None = None


class Printed(io.TextIOBase):
    """The start of what has been printed."""

    text = ""

    def write(self, text: str) -> int:
        if len(self.text) < MOST_PRINTED:
            self.text += text[:MOST_PRINTED]
        return len(text)


def main() -> None:
    link, printed = link_to_parent(), Printed()
    snapshot: Snapshot = link.inbox.get()
    with suppress(OSError):
        os.chdir(snapshot.folder)
    sys.path[:] = snapshot.path
    linecache.cache.update({name: (0, None, lines, name) for name, lines in snapshot.cells.items()})
    installs.forbid()
    settle_in(printed, RECURSION)
    threading.stack_size(STACK_BYTES)
    while True:  # each request has a thread, which sleeps for good if its call has to be stopped
        job = snapshot, link.inbox.get(), printed, link.send, _sleep_for_good
        threading.Thread(target=serve, args=job, daemon=True).start()


def settle_in(printed: Printed, recursion: int) -> None:
    """Take away the screen and the keyboard, and fix the depth of recursion."""
    warnings.simplefilter("ignore")
    sys.setrecursionlimit(recursion)
    vars(sys)["setrecursionlimit"] = lambda _: None  # a million frames would overflow the stack
    vars(builtins).update(input=_no_input, display=print)
    sys.stdout = sys.stderr = printed


def _no_input(*_: object) -> NoReturn:
    raise EOFError("nobody can type during a check; use the function's arguments, not input()")


def _sleep_for_good() -> NoReturn:
    while True:
        threading.Event().wait()


def serve(
    snapshot: Snapshot,
    request: Request,
    printed: Printed,
    send: Callable[[object], None],
    stop: Callable[[], NoReturn],
) -> None:
    """Make the calls and send the replies. `stop` ends a call that may not go on."""
    watcher = Watcher(request.watch) if request.watch else None

    def report(outcome: Outcome) -> None:
        seen = watcher and watcher.seen(printed.text)
        send(outcome._replace(seen=seen))

    def halt(outcome: Outcome) -> NoReturn:
        report(outcome)
        send(None)
        stop()

    observe = watcher.observe if watcher else None
    meter = Meter(request.solvers, request.steps, halt, send, observe)
    vars(time)["sleep"] = meter.sleep
    tracemalloc.stop()
    try:
        answer = snapshot.load(watcher.rewrite if watcher else None)
    except BaseException as error:
        halt(failure(error))
    for chance in filter(None, (random, sys.modules.get("numpy.random"))):
        chance.seed(0)  # an answer that breaks ties at random breaks them alike in every check
    if request.forget:
        answer = stale_state.forgetful(answer, request.forget)
    meter.beat(False)
    work, seconds = 0, 0.0
    for at, args in enumerate(request.inputs):
        printed.text = ""
        if watcher:
            watcher.begin()
        outcome = _outcome(meter, answer, args, at == request.weigh)
        while snapshot.lenient and _stand_in_for_a_missing_module(outcome):
            outcome = _outcome(meter, answer, args, at == request.weigh)
        report(outcome)
        work, seconds = work + outcome.work, seconds + outcome.seconds
        late = seconds > limits.CHECK_SECONDS + work / limits.SLOWEST_PACE
        if outcome.kind == "blank" or work > request.share or late:
            break
    send(None)


def _outcome(meter: Meter, answer: Callable[..., Any], args: Args, weigh: bool) -> Outcome:
    if not weigh:
        return meter.call(answer, args)
    tracemalloc.start()
    outcome = meter.call(answer, args)._replace(memory=tracemalloc.get_traced_memory()[1])
    tracemalloc.stop()
    return outcome


def _stand_in_for_a_missing_module(outcome: Outcome) -> bool:
    """Whether the call failed for want of a module. If so, importing it will now succeed."""
    error = outcome.value if outcome.kind == "raised" else ""
    missing = re.match(r"ModuleNotFoundError: No module named '([\w.]+)'", error)
    if not missing or missing[1] in sys.modules:
        return False
    module: Any = Absent(f"{missing[1]} is not installed here")
    module.__path__, module.__spec__ = [], None
    sys.modules[missing[1]] = module
    return True
