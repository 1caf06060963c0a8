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

from dpkit.browser import MONITORING, STOPPING
from dpkit.course.check.link import OutOfTime
from dpkit.course.check.outcome import Outcome
from dpkit.course.check.snapshot import Snapshot, is_students
from dpkit.course.check.worker import RECURSION, Printed, Request, serve, settle_in

SLOWER = 4  # a browser is given so many times as long, so that its slowness costs no marks
ENDLESS = ["combinations", "combinations_with_replacement", "count", "permutations", "product"]
MOST_ITEMS, BATCH = 3_000_000, 1000  # from those in one call: about what the limit on time allows
REPLACED = {
    builtins: ["display", "input"],
    itertools: ENDLESS,
    sys: ["setrecursionlimit", "stderr", "stdout"],
    time: ["process_time", "sleep"],
}


class Stopped(BaseException):
    """The call may not go on."""


class Inline:
    """Stands in for the worker's process. A request is served whole as soon as it is sent."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot, self.replies, self.stopped = snapshot, deque[Any](), False
        self.items = 0

    def send(self, request: Request) -> None:
        self.stopped, self.items = False, 0
        with _leaving_no_trace(), suppress(Stopped):
            # Pyodide's count of the frames in use is off, so go by the room that is left.
            settle_in(printed := Printed(), sys.getrecursionlimit() - _room() + RECURSION)
            clock = time.process_time
            vars(time)["process_time"] = lambda: clock() / SLOWER
            for name in ENDLESS:
                setattr(itertools, name, self._rationed(getattr(itertools, name)))
            serve(self.snapshot, request, printed, self._reply, self._stop)

    def receive(self, seconds: float) -> Any:
        if isinstance(reply := self.replies.popleft(), OutOfTime):
            raise reply
        return reply

    def kill(self) -> None:
        self.replies.clear()

    def _reply(self, message: object) -> None:
        if self.stopped:
            raise Stopped
        self.replies.append(message)
        if isinstance(message, Outcome):
            self.items = 0

    def _rationed(self, make: Callable[..., Iterator[Any]]) -> Callable[..., Iterator[Any]]:
        """Brute force such as `set(permutations(v))` takes no steps, so count its items."""

        def batches(items: Iterator[Any]) -> Iterator[list[Any]]:
            while batch := list(itertools.islice(items, BATCH)):
                yield batch
                self.items += len(batch)
                if self.items > MOST_ITEMS:
                    self._reply(OutOfTime())
                    self._stop()

        def rationed(*args: Any, **options: Any) -> Iterator[Any]:
            items = make(*args, **options)
            own = is_students(sys._getframe(1).f_code.co_filename)
            return itertools.chain.from_iterable(batches(items)) if own else items

        return rationed

    def _stop(self) -> NoReturn:
        """An `except:` could swallow one exception, so each further line of theirs raises it."""

        def on_line(code: CodeType, _: int) -> None:
            if is_students(code.co_filename):
                raise Stopped

        self.stopped = True
        MONITORING.register_callback(STOPPING, MONITORING.events.LINE, on_line)
        MONITORING.set_events(STOPPING, MONITORING.events.LINE)
        raise Stopped


@contextmanager
def _leaving_no_trace() -> Iterator[None]:
    with warnings.catch_warnings(), ExitStack() as undo:
        undo.callback(sys.setrecursionlimit, sys.getrecursionlimit())
        for module, names in REPLACED.items():
            undo.callback(vars(module).update, {name: vars(module).get(name) for name in names})
        undo.callback(random.setstate, random.getstate())
        if chance := sys.modules.get("numpy.random"):
            undo.callback(chance.set_state, chance.get_state())
        MONITORING.use_tool_id(STOPPING, "dpkit")
        undo.callback(MONITORING.free_tool_id, STOPPING)
        undo.callback(MONITORING.set_events, STOPPING, 0)
        yield


def _room() -> int:
    """How many calls deeper Python would go from here."""
    try:
        return 1 + _room()
    except RecursionError:
        return 0
