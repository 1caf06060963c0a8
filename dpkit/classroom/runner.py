"""A Jupyter kernel in a scratch folder, for code that may never end."""

from __future__ import annotations

import os
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from jupyter_client.blocking.client import BlockingKernelClient
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager

GRACE = 3  # seconds for a cell to obey an interrupt
# The debugger and the completer take a third of a kernel's start, and nobody is there to use them.
LAUNCH = (
    "import sys; sys.modules.update(debugpy=None, jedi=None); "
    "from ipykernel.kernelapp import launch_new_instance; launch_new_instance()"
)
THREAD_POOLS = ("OMP", "OPENBLAS", "MKL", "NUMBA")


class KernelLost(Exception):
    """The kernel died, or would not stop."""


@dataclass(frozen=True)
class Kernel:
    manager: KernelManager
    client: BlockingKernelClient
    stopping: threading.Event

    def run(self, code: str, seconds: float, expression: str = "") -> tuple[str, str]:
        """The error that the code ended with, if any, and the repr of the expression after it."""
        sent = self.client.execute(
            code,
            allow_stdin=False,
            stop_on_error=False,
            user_expressions={"value": expression} if expression else {},
        )
        if (reply := self._reply(sent, seconds)) is None:
            self.manager.interrupt_kernel()
            if self._reply(sent, GRACE) is None:
                raise KernelLost(f"ran for over {seconds:g} s and would not stop")
            return f"was stopped after {seconds:g} s", ""
        if reply["status"] != "ok":
            return f"raised {str(reply.get('ename'))[:60]}", ""
        if any(payload.get("source") == "ask_exit" for payload in reply.get("payload", [])):
            raise KernelLost("ended the kernel")
        value = reply["user_expressions"].get("value", {})
        return "", value.get("data", {}).get("text/plain", "")

    def _reply(self, sent: str, seconds: float) -> dict[str, Any] | None:
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline:
            if self.stopping.is_set():
                raise InterruptedError
            with suppress(queue.Empty):
                message = self.client.get_shell_msg(timeout=0.1)
                if message["parent_header"].get("msg_id") == sent:
                    return dict(message["content"])
            if not self.manager.is_alive():
                raise KernelLost("ended the kernel")
        return None


@contextmanager
def kernel(scratch: Path, stopping: threading.Event) -> Iterator[Kernel]:
    """A kernel of this same Python, working in scratch/work. It gives up if `stopping` is set."""
    (scratch / "work").mkdir(exist_ok=True)
    manager = KernelManager(
        kernel_spec_manager=KernelSpecManager(kernel_dirs=[]),
        connection_file=str(scratch / "kernel.json"),
    )
    assert manager.kernel_spec is not None
    manager.kernel_spec.argv = [sys.executable, "-c", LAUNCH, "-f", "{connection_file}"]
    if os.name == "posix" and len(bytes(scratch)) < 80:  # a socket's path has to be short
        manager.transport, manager.ip = "ipc", str(scratch / "socket")
    manager.start_kernel(
        cwd=str(scratch / "work"),
        env=os.environ
        | {f"{pool}_NUM_THREADS": "1" for pool in THREAD_POOLS}
        | {"IPYTHONDIR": str(scratch / "ipython"), "MPLBACKEND": "agg"},
        extra_arguments=["--HistoryManager.enabled=False"],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    client = manager.blocking_client()
    try:
        # Nothing listens for output, so a flood of it costs nothing here.
        client.start_channels(iopub=False, stdin=False, hb=False, control=False)
        yield Kernel(manager, client, stopping)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
