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


class Lost(Exception):
    """The child has ended, or must be ended."""


class OutOfTime(Lost):
    pass


class OutOfMemory(Lost):
    pass


class Link:
    """One end of a pair of pipes that carry Python values. `closed` is told when they close."""

    def __init__(self, source: IO[bytes], sink: IO[bytes], closed: Callable[[Any], object]) -> None:
        self.sink, self.sending = sink, threading.Lock()
        self.inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        threading.Thread(target=self._listen, args=(source, closed), daemon=True).start()

    def _listen(self, source: IO[bytes], closed: Callable[[Any], object]) -> None:
        with source, suppress(Exception):  # a message that was cut short can raise anything
            while True:
                self.inbox.put(pickle.load(source))
        closed(self.inbox)

    def send(self, message: object) -> None:
        with self.sending, suppress(OSError):  # the listener reports a closed pipe
            self.sink.write(pickle.dumps(message))
            self.sink.flush()


def link_to_parent() -> Link:
    """In the child: take the standard streams for messages, out of the way of any printing."""
    source, sink = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in range(3):
        os.dup2(nowhere, stream)
    if sys.platform != "win32":
        import resource

        caps = {"CPU": ORPHAN_SECONDS, "CORE": 0, "DATA": limits.ANSWER_BYTES}
        for name, most in caps.items():
            with suppress(ValueError, OSError):  # a tighter limit is in force, or there is none
                resource.setrlimit(getattr(resource, f"RLIMIT_{name}"), (most, most))
    return Link(source, sink, closed=lambda _: os._exit(0))
