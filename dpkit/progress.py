"""Tell whoever is waiting what is going on, on a line that is wiped afterwards."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any

from dpkit.browser import IN_BROWSER

Tick = Callable[[int], object]
"""Called with the number of cells that have just been filled."""

BAR_CELLS = 1_000_000
"""A smaller job is over too soon to need a bar."""


def ignore(cells: int) -> None:
    """The tick of a job that has no bar."""


class _NotebookLine:
    """A file that shows its last line under the running cell."""

    encoding = "utf-8"

    def __init__(self) -> None:
        self.handle: Any = None  # of the output, once there is one

    def write(self, text: str) -> None:
        from IPython.display import display

        line = text.strip()
        bundle = {"text/plain": line} if line else {}  # an empty one wipes the output
        if self.handle is not None:
            self.handle.update(bundle, raw=True)
        elif bundle:
            self.handle = display(bundle, raw=True, display_id=True)

    def flush(self) -> None:
        """Nothing is held back."""


def _screen() -> Any:
    """Where to write, or None if nobody is watching."""
    ipython = sys.modules.get("IPython")
    shell = ipython.get_ipython() if ipython else None
    if hasattr(shell, "kernel"):
        return _NotebookLine() if _has_a_keyboard(shell) else None
    if sys.stderr is not None and sys.stderr.isatty():
        return sys.stderr
    return None


def _has_a_keyboard(shell: Any) -> bool:
    """Whether the program that sent the running cell would answer `input()`.

    JupyterLab would. Programs that run a notebook to test, mark or store it would not, and their
    outputs must not depend on the cache or the clock.
    """
    request = shell.kernel.get_parent() if IN_BROWSER else getattr(shell, "parent_header", {})
    return bool(request.get("content", {}).get("allow_stdin"))


@contextmanager
def notice(text: str) -> Iterator[None]:
    """Show the text for as long as the block runs."""
    screen = _screen()
    if screen is None:
        yield
        return
    screen.write(f"\r{text}")
    screen.flush()
    try:
        yield
    finally:
        screen.write(f"\r{' ' * len(text)}\r")
        screen.flush()


def bar(title: str, cells: int) -> AbstractContextManager[Tick]:
    """A progress bar that appears if the block is still running after a second."""
    screen = _screen() if cells >= BAR_CELLS else None
    if screen is None:
        return nullcontext(ignore)
    return _tqdm_bar(title, cells, screen)


@contextmanager
def _tqdm_bar(title: str, cells: int, screen: Any) -> Iterator[Tick]:
    from tqdm import tqdm

    if IN_BROWSER:
        tqdm.monitor_interval = 0  # or it warns that it cannot start a thread
    layout = "{l_bar}{bar:30}| {remaining} left"
    shown = tqdm(desc=title, total=cells, file=screen, delay=1, leave=False, bar_format=layout)

    def tick(filled: int) -> None:
        remaining = cells - shown.n
        shown.update(min(filled, remaining))  # the number of cells may have been an estimate

    with shown:
        yield tick
