"""Mark a whole class, several notebooks at a time, and write all that comes of it."""

from __future__ import annotations

import threading
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from pathlib import Path
from typing import NamedTuple

from tqdm import tqdm

from dpkit.course.classroom import feedback_pages
from dpkit.course.classroom.exercise_sheets import Sheet, read_sheet
from dpkit.course.classroom.markbook import Markbook
from dpkit.course.classroom.marking import mark
from dpkit.course.classroom.output_paths import OutputPaths
from dpkit.course.classroom.roster import Roster, read_roster
from dpkit.course.classroom.submissions import Submission, collect
from dpkit.course.classroom.summary import summary_page
from dpkit.course.classroom.upload import fill_in_roster, require_same_platform


class GradeOptions(NamedTuple):
    """The options of `dpkit grade`, which commands/grade.py describes."""

    source: Path
    out: Path
    jobs: int
    timeout: float
    seed: int | None
    sheet: Path | None
    roster: Path | None
    column: str | None
    gradescope: Path | None


def mark_class(options: GradeOptions) -> list[str]:
    """Mark everything, write the files, and return the lines that the teacher is to be told.

    A mistake in the options is found before any marking.
    """
    paths = OutputPaths(options.out)
    sheet = read_sheet(options.sheet) if options.sheet else None
    roster = read_roster(options.roster, options.column) if options.roster else None
    teachers_files = _teachers_files(options, sheet)

    def is_no_submission(path: Path) -> bool:
        return paths.owns(path) or path.resolve() in teachers_files

    submissions = collect(options.source, skip=is_no_submission, own_sheet=sheet)
    if roster:
        require_same_platform(roster, submissions)
    students = {one.sender.student_key for one in submissions if one.sheet}
    if options.gradescope and len(students) > 1:
        raise ValueError(f"--gradescope is for one submission, but {options.source} holds several.")

    book = Markbook(paths, options.seed, options.timeout)
    waiting = book.begin(submissions)
    _mark_all(book, waiting, options.jobs)
    book.finish()
    if options.gradescope:
        feedback_pages.write_gradescope(options.gradescope, book.rows)
    return _write_results(book, roster)


def _teachers_files(options: GradeOptions, sheet: Sheet | None) -> set[Path]:
    """The files that the options name, and the sheet's modules. They may lie among the class's."""
    files = [options.sheet, options.roster, options.gradescope]
    if options.sheet and sheet:
        files += [options.sheet.with_name(module) for module in sheet.files]
    return {path.resolve() for path in files if path}


def _mark_all(book: Markbook, waiting: list[Submission], jobs: int) -> None:
    stopping = threading.Event()
    done = len(book.rows)
    with (
        tqdm(total=done + len(waiting), initial=done, desc="Marking", unit="file") as progress,
        ThreadPoolExecutor(jobs) as pool,  # the students' code runs in other processes
    ):
        try:
            submission_of = {
                pool.submit(mark, one, book.seed, book.timeout, stopping): one for one in waiting
            }
            running = set(submission_of)
            while running:
                # Windows delivers Ctrl-C only between waits.
                finished, running = wait(running, timeout=0.5, return_when=FIRST_COMPLETED)
                for job in finished:
                    book.add(submission_of[job], job.result())
                    progress.update()
        finally:
            stopping.set()
            pool.shutdown(cancel_futures=True)


def _write_results(book: Markbook, roster: Roster | None) -> list[str]:
    """Write the roster, the zip and the summary, and return lines that say where they are."""
    rows, paths = book.rows, book.paths
    upload_notes: list[str] = []
    if roster:
        filled_in, upload_notes = fill_in_roster(roster, rows)
        paths.upload.write_bytes(filled_in)
    feedback_pages.write_zip(paths.zipped_pages, rows, book.seed)
    paths.summary.write_bytes(summary_page(rows, paths.pages.name, upload_notes))

    marked = [row for row in rows if row.marked.results]
    noted = [row for row in rows if row.notes]
    lines = [
        f"Notebooks marked: {len(marked)}. Files that could not be: {len(rows) - len(marked)}. "
        f"Rows with a note: {len(noted)}.",
        f"The marks are in {book.table}, and the feedback in {paths.pages}. Seed: {book.seed}.",
        f"Read {paths.summary}, and hand back {paths.zipped_pages}.",
    ]
    if roster:
        lines += [f"Upload {paths.upload}.", *upload_notes]
    return lines
