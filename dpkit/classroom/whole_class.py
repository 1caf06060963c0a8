"""Mark a whole class, several notebooks at a time."""

from __future__ import annotations

import threading
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from pathlib import Path

from tqdm import tqdm

from dpkit.classroom.markbook import Markbook
from dpkit.classroom.marking import mark
from dpkit.classroom.submissions import collect


def mark_class(source: Path, out: Path, jobs: int, seconds: float, seed: int | None) -> Markbook:
    """Mark everything in a folder or zip, and write the table and the feedback pages."""
    book = Markbook(out, seed, seconds)
    waiting = book.begin(collect(source, skip=book.owns))
    stopping = threading.Event()
    done = len(book.rows)
    with (
        tqdm(total=done + len(waiting), initial=done, desc="Marking", unit="file") as progress,
        ThreadPoolExecutor(jobs) as pool,  # the threads only wait; the kernels do the work
    ):
        try:
            running = {pool.submit(mark, one, book.seed, seconds, stopping): one for one in waiting}
            while running:
                # Windows delivers Ctrl-C only between waits.
                for job in wait(running, timeout=0.5, return_when=FIRST_COMPLETED).done:
                    book.add(running.pop(job), job.result())
                    progress.update()
        finally:
            stopping.set()
            pool.shutdown(cancel_futures=True)
    book.finish()
    return book
