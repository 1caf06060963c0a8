"""Run an answer in this very Python, where no other can be started: in a browser.

It still runs on a copy, and its steps are counted in the same way. But nothing can stop it inside
one endless call to a built-in, such as `sum(range(10**15))`.
"""

from __future__ import annotations

import builtins
import itertools
import random
import sys
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from types import CodeType
from typing import Any, NoReturn

from dpkit.browser import MONITORING, STOPPING_TOOL
from dpkit.course.check.edited import EditRequest
from dpkit.course.check.link import OutOfTime
from dpkit.course.check.outcome import Outcome, Status
from dpkit.course.check.snapshot import Snapshot
from dpkit.course.check.worker import RECURSION_LIMIT, Printed, Request, serve, settle_in
from dpkit.trace.own_code import is_students

SLOWER = 4  # a browser is given so many times as long, so that its slowness costs no marks
# These functions of itertools can yield for ever, or as good as for ever.
RATIONED = ["combinations", "combinations_with_replacement", "count", "permutations", "product"]
MOST_ITEMS = 3_000_000  # from those in one call: about what the limit on time allows
BATCH = 1000  # they are counted so many at a time
# All that is replaced while a request is served, and has to be put back.
REPLACED = {
    builtins: ["display", "input"],
    itertools: RATIONED,
    sys: ["setrecursionlimit", "stderr", "stdout"],
    time: ["process_time", "sleep"],
}


class Stopped(BaseException):
    """The call may not go on."""


class Inline:
    """Stands in for the worker's process. A request is served whole as soon as it is sent."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self.replies: deque[Outcome | Status | OutOfTime] = deque()
        self.stopped = False
        self.items = 0  # that the present call has taken from the rationed functions

    def send(self, request: Request | EditRequest) -> None:
        self.stopped = False
        self.items = 0
        with _leaving_no_trace(), suppress(Stopped):
            # Pyodide's count of the frames in use is off, so go by the room that is left.
            depth = sys.getrecursionlimit() - _room_for_calls()
            printed = Printed()
            settle_in(printed, depth + RECURSION_LIMIT)
            true_time = time.process_time
            vars(time)["process_time"] = lambda: true_time() / SLOWER
            for name in RATIONED:
                vars(itertools)[name] = self._rationed(vars(itertools)[name])
            serve(self.snapshot, request, printed, self._reply, self._stop)

    def receive(self, seconds: float) -> Outcome | Status:
        """The next reply. They are all there already, so it never waits."""
        reply = self.replies.popleft()
        if isinstance(reply, OutOfTime):
            raise reply
        return reply

    def kill(self) -> None:
        self.replies.clear()

    def _reply(self, message: Outcome | Status | OutOfTime) -> None:
        if self.stopped:
            raise Stopped
        self.replies.append(message)
        if isinstance(message, Outcome):
            self.items = 0

    def _rationed(self, function: Callable[..., Iterator[Any]]) -> Callable[..., Iterator[Any]]:
        """The same function, but it counts the items that the student's code takes from it.

        Brute force such as `set(permutations(v))` takes no steps, so nothing else would stop it.
        """

        def counted_batches(items: Iterator[Any]) -> Iterator[list[Any]]:
            while batch := list(itertools.islice(items, BATCH)):
                yield batch
                self.items += len(batch)
                if self.items > MOST_ITEMS:
                    self._reply(OutOfTime())
                    self._stop()

        def rationed(*args: Any, **options: Any) -> Iterator[Any]:
            items = function(*args, **options)
            caller = sys._getframe(1)  # noqa: SLF001
            if not is_students(caller.f_code.co_filename):
                return items
            return itertools.chain.from_iterable(counted_batches(items))

        return rationed

    def _stop(self) -> NoReturn:
        """Raise Stopped, now and at each further line of the student's, who could swallow one."""

        def on_line(code: CodeType, _: int) -> None:
            if is_students(code.co_filename):
                raise Stopped

        self.stopped = True
        MONITORING.register_callback(STOPPING_TOOL, MONITORING.events.LINE, on_line)
        MONITORING.set_events(STOPPING_TOOL, MONITORING.events.LINE)
        raise Stopped


@contextmanager
def _leaving_no_trace() -> Iterator[None]:
    """After the block, put back all that serving a request changes in this Python."""
    with warnings.catch_warnings(), ExitStack() as undo:
        undo.callback(sys.setrecursionlimit, sys.getrecursionlimit())
        for module, names in REPLACED.items():
            originals = {name: vars(module).get(name) for name in names}
            undo.callback(vars(module).update, originals)
        undo.callback(random.setstate, random.getstate())
        if numpy_random := sys.modules.get("numpy.random"):
            undo.callback(numpy_random.set_state, numpy_random.get_state())
        MONITORING.use_tool_id(STOPPING_TOOL, "dpkit")
        undo.callback(MONITORING.free_tool_id, STOPPING_TOOL)
        undo.callback(MONITORING.set_events, STOPPING_TOOL, MONITORING.events.NO_EVENTS)
        yield


def _room_for_calls() -> int:
    """How many calls deeper Python would go from here."""
    try:
        return 1 + _room_for_calls()
    except RecursionError:
        return 0
