"""Messages between two processes. process.py starts the child; this is all that the child needs."""

from __future__ import annotations

import os
import pickle
import queue
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Any

from dpkit import limits

ORPHAN_SECONDS = 3600  # of processor time, after which a child ends even if its parent was killed
STDIN, STDOUT, STDERR = range(3)


class Lost(Exception):
    """The child has ended, or must be ended."""


class OutOfTime(Lost):
    """The child has been silent for longer than it may."""


class OutOfMemory(Lost):
    """The child holds more memory than it may."""


class Link:
    """One end of a pair of pipes that carry Python values, which arrive in `inbox`.

    When the other end closes, `on_close` is called with the inbox.
    """

    def __init__(
        self, source: IO[bytes], sink: IO[bytes], on_close: Callable[[Any], object]
    ) -> None:
        self.sink = sink
        self.inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._sending = threading.Lock()
        threading.Thread(target=self._listen, args=(source, on_close), daemon=True).start()

    def _listen(self, source: IO[bytes], on_close: Callable[[Any], object]) -> None:
        with source, suppress(Exception):  # a message that was cut short can raise anything
            while True:
                self.inbox.put(pickle.load(source))
        on_close(self.inbox)

    def send(self, message: object) -> None:
        with self._sending, suppress(OSError):  # the listener reports a closed pipe
            self.sink.write(pickle.dumps(message))
            self.sink.flush()


def link_to_parent() -> Link:
    """In the child: take the standard streams for messages, out of the way of any printing."""
    source = os.fdopen(os.dup(STDIN), "rb")
    sink = os.fdopen(os.dup(STDOUT), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in (STDIN, STDOUT, STDERR):
        os.dup2(nowhere, stream)
    limit_this_process()
    return Link(source, sink, on_close=lambda _: os._exit(0))


def limit_this_process(file_bytes: int = limits.DISK_BYTES) -> None:
    """Have the system cap its time, memory and files, and write no core dump, where it can."""
    if sys.platform != "win32":
        import resource

        caps = {
            resource.RLIMIT_CPU: ORPHAN_SECONDS,
            resource.RLIMIT_CORE: 0,
            resource.RLIMIT_DATA: limits.ANSWER_BYTES,
            resource.RLIMIT_FSIZE: file_bytes,
        }
        for kind, most in caps.items():
            with suppress(ValueError, OSError):  # a tighter limit is in force, or there is none
                resource.setrlimit(kind, (most, most))
