"""Another Python, for code that may never end, and a way to talk to it.

It is started in the same way on every system, and timed by the work that it does. So neither the
system nor the load on it changes what happens there.
"""

from __future__ import annotations

import os
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, Self

import psutil

from dpkit import limits
from dpkit.course.check.link import Link, Lost, OutOfMemory, OutOfTime
from dpkit.folders import PACKAGE

POLL_SECONDS = 0.25  # between looks at a silent child
IDLE_POLLS = 4  # a child that gets no processor time for so long is waiting, and not just starved
LEAST_SHARE = 0.05  # of the time on the clock counts in any case, so that every wait ends
STARTED_BY = "DPKIT_STARTED_BY"  # a variable that a child's own children inherit, wherever they go
# What the child runs. Its last argument is the folder of this very dpkit, which it must import.
# A class starts hundreds of children, so their own imports are always cached. A student's never
# are: Python could miss a quick edit to the module.
START = """
import signal, sys
signal.signal(signal.SIGINT, signal.SIG_IGN)
sys.path.insert(0, sys.argv.pop())
sys.dont_write_bytecode = False
import dpkit
del sys.path[0]
from {module} import main
sys.dont_write_bytecode = True
main()
"""
ENVIRONMENT = {
    "PYTHONHASHSEED": "0",  # it decides the order of a set of strings, which a result may follow
    "MPLBACKEND": "agg",  # a plot opens no window
    # With more threads, the processor time would depend on the number of cores.
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
    "NUMBA_NUM_THREADS": "1",
}


class Child:
    """A process that runs a module's `main`. Waiting for it ends if `stopping` is set."""

    def __init__(
        self,
        module: str,
        stopping: threading.Event | None = None,
        environment: Mapping[str, str] = {},
    ) -> None:
        self.stopping = stopping or threading.Event()
        self.seconds_spent = 0.0  # in all, as `receive` counts them
        self.popen = subprocess.Popen(
            [sys.executable, "-P", "-c", START.format(module=module), str(PACKAGE.parent)],
            env={**os.environ, **ENVIRONMENT, **environment, STARTED_BY: str(os.getpid())},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        self.process = psutil.Process(self.popen.pid)
        assert self.popen.stdin and self.popen.stdout
        self.link = Link(
            self.popen.stdout, self.popen.stdin, on_close=lambda inbox: inbox.put(Lost())
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()

    def send(self, message: object) -> None:
        self.link.send(message)

    def receive(self, seconds: float, at_each_poll: Callable[[], None] = lambda: None) -> Any:
        """The next message, which the child may spend so long on, working or idle.

        Time in which it is ready to work, but the machine is busy, is not counted.
        """
        deadline = self.seconds_spent + seconds
        idle_polls = 0
        worked_before: float | None = None
        while self.seconds_spent < deadline:
            if self.stopping.is_set():
                raise InterruptedError
            with suppress(queue.Empty):
                message = self.link.inbox.get(timeout=POLL_SECONDS)
                if isinstance(message, Lost):
                    raise message
                return message
            at_each_poll()
            worked, held_up = self._usage()
            if worked_before is not None:
                self.seconds_spent += max(LEAST_SHARE * POLL_SECONDS, worked - worked_before)
            if worked == worked_before and not held_up:
                idle_polls += 1
            else:
                idle_polls = 0
            if idle_polls == IDLE_POLLS:
                self.seconds_spent += IDLE_POLLS * POLL_SECONDS
                idle_polls = 0
            worked_before = worked
        raise OutOfTime

    def _usage(self) -> tuple[float, bool]:
        """The processor time so far, and whether the system is holding the child up.

        It raises OutOfMemory if the child holds too much.
        """
        worked = 0.0
        held_up = False
        for member in self._family():
            with suppress(psutil.Error):
                if member.memory_info().rss > limits.ANSWER_BYTES:
                    raise OutOfMemory
                times = member.cpu_times()
                worked += times.user + times.system + times.children_user + times.children_system
                if member.status() in (psutil.STATUS_STOPPED, psutil.STATUS_DISK_SLEEP):
                    held_up = True
        return worked, held_up

    def _family(self) -> list[Any]:
        """The child and its own children. On Windows, a virtual environment's Python is one."""
        try:
            return [*self.process.children(recursive=True), self.process]
        except psutil.Error:
            return []

    def kill(self) -> None:
        for member in self._family():
            with suppress(psutil.Error):
                member.kill()
        self.popen.wait()
        with suppress(OSError):
            self.link.sink.close()
