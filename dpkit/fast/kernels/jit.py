"""Compile a function when it is first called, say so, and keep the result on disk."""

from __future__ import annotations

import zlib
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit
from numba.core import event
from numba.extending import register_jitable

from dpkit import progress
from dpkit.fast.kernels.cache import Cache

Function = TypeVar("Function", bound=Callable[..., Any])

NOTICE = "dpkit is compiling its fast engine. This takes a few seconds, once."

# The kernels allocate nothing, so they do without reference counts, which are slow to compile.
OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}

# Numba's cache watches only a kernel's own file, and not those that it imports. With this checksum
# in every kernel's name, a change to any of them leaves the old machine code unused.
SOURCES = zlib.crc32(b"".join(map(Path.read_bytes, sorted(Path(__file__).parent.glob("*.py")))))


def compiled(function: Function) -> Function:
    """The function as machine code, which lets other threads run meanwhile."""
    function.__qualname__ += f"_{SOURCES:08x}"
    kernel = njit(nogil=True, **OPTIONS)(function)
    with suppress(RuntimeError):  # neither the installation nor the user's cache can be written
        kernel._cache = Cache(function)  # noqa: SLF001
    return cast(Function, kernel)


def inner(function: Function) -> Function:
    """The same for a function that only compiled code may call. It becomes part of its caller."""
    return register_jitable(**OPTIONS)(function)


def inlined(function: Function) -> Function:
    """An inner function for a hot loop, which must never cost a call."""
    return register_jitable(forceinline=True, **OPTIONS)(function)


class _Announcer(event.Listener):
    """Numba calls this when it really compiles, and not when it loads from its cache."""

    def __init__(self) -> None:
        self.compiling: list[ExitStack] = []

    def on_start(self, event: Any) -> None:
        stack = ExitStack()
        if not self.compiling and str(event.data["dispatcher"].__module__).startswith("dpkit."):
            stack.enter_context(progress.notice(NOTICE))
        self.compiling.append(stack)

    def on_end(self, event: Any) -> None:
        self.compiling.pop().close()


event.register("numba:compile", _Announcer())
