"""The temporary folders in which notebooks run. Nothing that starts there outlasts them."""

from __future__ import annotations

import errno
import os
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple, TypeVar

from dpkit import limits
from dpkit.course.check.process import STARTED_BY
from dpkit.course.classroom import janitor

BLOCK_BYTES = 4096  # about what even an empty file takes of a disk

Job = TypeVar("Job")
Result = TypeVar("Result")
Files = Mapping[str, Callable[[], bytes]]  # for each path, a function that reads the file


class Workroom(NamedTuple):
    """What the notebooks that are marked together share."""

    folder: Path
    jobs: int  # how many run at once
    disk_bytes: int  # that each may write
    stopping: threading.Event  # which is set if the marking is abandoned


class Desk(NamedTuple):
    """One notebook's part of the workroom."""

    folder: Path

    @property
    def work(self) -> Path:
        """The folder with the student's files."""
        return self.folder / "work"

    @property
    def environment(self) -> dict[str, str]:
        """Variables that keep temporary files here, and the teacher's settings out."""
        return {"TMPDIR": str(self.folder), "IPYTHONDIR": str(self.folder / "ipython")}

    def bytes_used(self) -> int:
        used = 0
        for folder, subfolders, files in os.walk(self.folder):
            for name in subfolders + files:
                with suppress(OSError):  # it may be deleted at any moment
                    used += max(Path(folder, name).lstat().st_size, BLOCK_BYTES)
        return used


def in_workroom(
    do: Callable[[Job, Workroom], Result],
    waiting: Sequence[Job],
    at_once: int,
    keep: Callable[[Job, Result], None],
) -> dict[Job, BaseException]:
    """Do each job, and `keep` its result. Return the errors of those that failed twice.

    A job may fail for want of memory or disk, so for its second try it has the machine to itself.
    """
    failures = _side_by_side(do, waiting, at_once, keep)
    return _side_by_side(do, list(failures), 1, keep)


def _side_by_side(
    do: Callable[[Job, Workroom], Result],
    waiting: Sequence[Job],
    at_once: int,
    keep: Callable[[Job, Result], None],
) -> dict[Job, BaseException]:
    failures: dict[Job, BaseException] = {}
    if not waiting:
        return failures
    # The students' code runs in other processes, so threads are enough.
    with open_workroom(at_once) as room, ThreadPoolExecutor(at_once) as pool:
        try:
            job_of = {pool.submit(do, job, room): job for job in waiting}
            running = set(job_of)
            while running:
                # Windows delivers Ctrl-C only between waits.
                finished, running = wait(running, timeout=0.5, return_when=FIRST_COMPLETED)
                for future in finished:
                    if error := future.exception():
                        failures[job_of[future]] = error
                    else:
                        keep(job_of[future], future.result())
        finally:
            room.stopping.set()
            pool.shutdown(cancel_futures=True)
    return failures


@contextmanager
def open_workroom(jobs: int) -> Iterator[Workroom]:
    """A workroom whose notebooks, between them, leave half of the free disk space alone."""
    folder = tempfile.mkdtemp(prefix="dpkit-")
    command = [sys.executable, "-P", janitor.__file__, folder, STARTED_BY, str(os.getpid())]
    # Leaving this block closes the pipe, and waits for the janitor to finish.
    with subprocess.Popen(command, stdin=subprocess.PIPE, start_new_session=True):
        share = shutil.disk_usage(folder).free // (2 * jobs)
        yield Workroom(Path(folder), jobs, min(share, limits.DISK_BYTES), threading.Event())


@contextmanager
def open_desk(room: Workroom, files: Files) -> Iterator[Desk]:
    """A new desk, with those files laid out on it."""
    with tempfile.TemporaryDirectory(dir=room.folder, ignore_cleanup_errors=True) as folder:
        desk = Desk(Path(folder))
        for name, read in files.items():
            _lay_out(desk.work / name, read)
        try:
            yield desk
        finally:
            janitor.kill_all_with("TMPDIR", folder)


def _lay_out(path: Path, read: Callable[[], bytes]) -> None:
    """Write the file, unless it cannot be read or this system does not allow its name."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(read())
    except (OSError, ValueError) as error:
        if getattr(error, "errno", None) == errno.ENOSPC:
            raise
