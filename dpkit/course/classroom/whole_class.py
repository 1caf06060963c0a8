"""Mark a whole class, several notebooks at a time, and write all that comes of it."""

from __future__ import annotations

import threading
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from pathlib import Path
from typing import NamedTuple

from tqdm import tqdm

from dpkit.course.classroom import pages
from dpkit.course.classroom.markbook import Markbook
from dpkit.course.classroom.marking import mark
from dpkit.course.classroom.outputs import SUMMARY, UPLOAD, ZIP, Outputs
from dpkit.course.classroom.roster import Roster, read_roster
from dpkit.course.classroom.sheets import read_sheet
from dpkit.course.classroom.submissions import Submission, collect
from dpkit.course.classroom.summary import summary
from dpkit.course.classroom.upload import require_same_platform, upload


class Options(NamedTuple):
    """Those of `dpkit grade`."""

    source: Path
    out: Path
    jobs: int
    timeout: float
    seed: int | None
    sheet: Path | None
    roster: Path | None
    column: str | None
    gradescope: Path | None


def mark_class(options: Options) -> list[str]:
    """Do it all, and return what the teacher is to be told. A slip is found before any marking."""
    outputs = Outputs(options.out)
    sheet = read_sheet(options.sheet) if options.sheet else None
    roster = read_roster(options.roster, options.column) if options.roster else None
    given = [options.sheet, options.roster, options.gradescope]
    if options.sheet and sheet:
        given += map(options.sheet.with_name, sheet.files)
    theirs = {path.resolve() for path in given if path}
    submissions = collect(options.source, lambda p: outputs.owns(p) or p.resolve() in theirs, sheet)
    if roster:
        require_same_platform(roster, submissions)
    if options.gradescope and len({one.sender.who for one in submissions if one.sheet}) > 1:
        raise ValueError(f"--gradescope is for one submission, but {options.source} holds several.")
    book = Markbook(outputs, options.seed, options.timeout)
    _mark_all(book, book.begin(submissions), options.jobs)
    book.finish()
    if options.gradescope:
        pages.write_gradescope(options.gradescope, book.rows)
    return _hand_over(book, roster)


def _mark_all(book: Markbook, waiting: list[Submission], jobs: int) -> None:
    stopping, done = threading.Event(), len(book.rows)
    with (
        tqdm(total=done + len(waiting), initial=done, desc="Marking", unit="file") as progress,
        ThreadPoolExecutor(jobs) as pool,  # the students' code runs in other processes
    ):
        try:
            settings = book.seed, book.seconds, stopping
            running = {pool.submit(mark, one, *settings): one for one in waiting}
            while running:
                # Windows delivers Ctrl-C only between waits.
                for job in wait(running, timeout=0.5, return_when=FIRST_COMPLETED).done:
                    book.add(running.pop(job), job.result())
                    progress.update()
        finally:
            stopping.set()
            pool.shutdown(cancel_futures=True)


def _hand_over(book: Markbook, roster: Roster | None) -> list[str]:
    rows, outputs = book.rows, book.outputs
    zipped, overview, filled = map(outputs.beside, (ZIP, SUMMARY, UPLOAD))
    of_the_roster: list[str] = []
    if roster:
        data, of_the_roster = upload(roster, rows)
        filled.write_bytes(data)
    pages.write_zip(zipped, rows, book.seed)
    overview.write_bytes(summary(rows, outputs.pages.name, of_the_roster))
    marked, noted = sum(bool(r.marked.results) for r in rows), sum(bool(r.notes) for r in rows)
    return [
        f"Notebooks marked: {marked}. Files that could not be: {len(rows) - marked}. "
        f"Rows with a note: {noted}.",
        f"The marks are in {book.table}, and the feedback in {outputs.pages}. Seed: {book.seed}.",
        f"Read {overview}, and hand back {zipped}.",
        *[f"Upload {filled}."] * bool(roster),
        *of_the_roster,
    ]
