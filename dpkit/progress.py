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
        self.handle: Any = None

    def write(self, text: str) -> None:
        from IPython.display import display

        bundle = {"text/plain": text.strip()} if text.strip() else {}
        if self.handle is not None:
            self.handle.update(bundle, raw=True)
        elif bundle:
            self.handle = display(bundle, raw=True, display_id=True)

    def flush(self) -> None:
        """Nothing is held back."""


def _screen() -> Any:
    """Where to write, or None if nobody is watching."""
    shell: Any = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if hasattr(shell, "kernel"):
        # JupyterLab offers the kernel a keyboard. Programs that run a notebook to test, mark or
        # store it do not, and their outputs must not depend on the cache or the clock.
        message = shell.kernel.get_parent() if IN_BROWSER else getattr(shell, "parent_header", {})
        request = message.get("content", {})
        return _NotebookLine() if request.get("allow_stdin") else None
    return sys.stderr if sys.stderr is not None and sys.stderr.isatty() else None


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
    return nullcontext(ignore) if screen is None else _bar(title, cells, screen)


@contextmanager
def _bar(title: str, cells: int, screen: Any) -> Iterator[Tick]:
    from tqdm import tqdm

    if IN_BROWSER:
        tqdm.monitor_interval = 0  # or it warns that it cannot start a thread
    layout = "{l_bar}{bar:30}| {remaining} left"
    with tqdm(desc=title, total=cells, file=screen, delay=1, leave=False, bar_format=layout) as it:
        yield lambda done: it.update(min(done, cells - it.n))
