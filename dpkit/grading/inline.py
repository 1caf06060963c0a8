"""Run an answer in this very Python, where no other can be started: in a browser.

It still runs on a copy, and its steps are counted in the same way. But nothing can stop it inside
one endless call to a built-in, such as `sum(itertools.count())`.
"""

from __future__ import annotations

import builtins
import random
import sys
import time
import warnings
from collections import deque
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from types import CodeType
from typing import Any, NoReturn

from dpkit.browser import MONITORING, STOPPING
from dpkit.grading.snapshot import Snapshot, is_students
from dpkit.grading.worker import RECURSION, Printed, Request, serve, settle_in

REPLACED = {
    builtins: ["display", "input"],
    sys: ["setrecursionlimit", "stderr", "stdout"],
    time: ["sleep"],
}


class Stopped(BaseException):
    """The call may not go on."""


class Inline:
    """Stands in for the worker's process. A request is served whole as soon as it is sent."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot, self.replies, self.stopped = snapshot, deque[Any](), False

    def send(self, request: Request) -> None:
        self.stopped = False
        with _leaving_no_trace(), suppress(Stopped):
            # Pyodide's count of the frames in use is off, so go by the room that is left.
            settle_in(printed := Printed(), sys.getrecursionlimit() - _room() + RECURSION)
            serve(self.snapshot, request, printed, self._reply, self._stop)

    def receive(self, seconds: float) -> Any:
        return self.replies.popleft()

    def kill(self) -> None:
        self.replies.clear()

    def _reply(self, message: object) -> None:
        if self.stopped:
            raise Stopped
        self.replies.append(message)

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
