"""Clear up after the marker, however it ends.

This is run as a program of its own, so that it lives on if the marker is killed. It imports
nothing of dpkit, and so starts at once.
"""

from __future__ import annotations

import os
import shutil
import signal
import sys
from contextlib import suppress

import psutil

MOST_ROUNDS = 20  # a process may start another just before it is killed


def kill_all_with(variable: str, value: str) -> None:
    """End each process that was started with that value in its environment, wherever it went."""
    for _ in range(MOST_ROUNDS):
        found = []
        for process in psutil.process_iter():
            with suppress(psutil.Error, OSError):  # it has ended, or is somebody else's
                if process.environ().get(variable) == value and process.pid != os.getpid():
                    process.kill()
                    found.append(process)
        if not found:
            return
        psutil.wait_procs(found, timeout=0.1)


def main(folder: str, variable: str, value: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.stdin.read()  # which returns when the marker closes the pipe, or dies
    kill_all_with(variable, value)
    shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
