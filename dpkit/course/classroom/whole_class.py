"""Mark a whole class, several notebooks at a time, and write all that comes of it."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from tqdm import tqdm

from dpkit.course.classroom import feedback_pages
from dpkit.course.classroom.by_hand import MarksByHand
from dpkit.course.classroom.exercise_sheets import read_sheet
from dpkit.course.classroom.journal import Journal
from dpkit.course.classroom.markbook import Markbook
from dpkit.course.classroom.marking import Marked, mark
from dpkit.course.classroom.output_paths import OutputPaths
from dpkit.course.classroom.roster import Roster, read_roster
from dpkit.course.classroom.submissions import Submission, collect
from dpkit.course.classroom.summary import summary_page
from dpkit.course.classroom.upload import fill_in_roster, note_timing, require_same_platform
from dpkit.course.classroom.workroom import Workroom, in_workroom
from dpkit.course.classroom.written_page import written_page
from dpkit.files import write_whole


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
    # These may lie among the class's files.
    teachers_files = {path.resolve() for path in (options.roster, options.gradescope) if path}
    teachers_files |= sheet.paths if sheet else set()

    def is_no_submission(path: Path) -> bool:
        return paths.owns(path) or path.resolve() in teachers_files

    roster_ids = {student.id for student in roster.students} if roster else set()
    submissions = collect(options.source, is_no_submission, sheet, roster_ids)
    if roster:
        require_same_platform(roster, submissions)
    students = {one.sender.student_key for one in submissions if one.sheet}
    if options.gradescope and len(students) > 1:
        raise ValueError(f"--gradescope is for one submission, but {options.source} holds several.")
    by_hand = MarksByHand(paths.by_hand, submissions, roster)
    submissions += by_hand.absent_with_marks()

    journal = Journal(paths, options.seed, options.timeout)
    book = Markbook(paths)
    unchanged = _mark_all(submissions, journal, book, options.jobs)
    by_hand.apply(book.rows, journal.work_seen)
    if roster:
        note_timing(roster, book.rows)
    book.finish()
    lines = _write_results(book, by_hand, roster)
    if unchanged:
        lines.insert(1, f"Unchanged since an earlier run, and not run again: {unchanged}.")
    if options.gradescope:
        feedback_pages.write_gradescope(options.gradescope, book.rows)
        lines += [remark for row in book.rows for remark in row.submission.remarks]
    journal.finish()
    return lines


def _mark_all(submissions: list[Submission], journal: Journal, book: Markbook, jobs: int) -> int:
    """Mark what the journal lacks, and return how many it had."""
    earlier = {one: marked for one in submissions if (marked := journal.look_up(one))}
    book.add(list(earlier.items()))
    waiting = [one for one in submissions if one not in earlier]
    with tqdm(total=len(submissions), initial=len(earlier), desc="Marking", unit="file") as bar:

        def keep(submission: Submission, marked: Marked) -> None:
            journal.add(submission, marked)
            book.add([(submission, marked)])
            bar.update()

        def mark_one(submission: Submission, room: Workroom) -> Marked:
            return mark(submission, journal.seed, journal.timeout, room)

        failures = in_workroom(mark_one, waiting, jobs, keep)
    for submission, error in failures.items():
        failed = Marked(notes=[f"Marking failed, twice: {error!r}."], seed=journal.seed)
        book.add([(submission, failed)])
    return len(earlier)


def _write_results(book: Markbook, by_hand: MarksByHand, roster: Roster | None) -> list[str]:
    """Write the files that go with the table, and return lines that say where they are."""
    rows, paths = book.rows, book.paths
    upload_notes: list[str] = []
    if roster:
        filled_in, upload_notes = fill_in_roster(roster, rows)
        write_whole(paths.upload, filled_in)
    feedback_pages.write_zip(paths.zipped_pages, rows)
    by_hand.write_if_missing(rows)
    write_whole(paths.written, written_page(rows, paths.pages, by_hand.names.name_for))
    write_whole(paths.summary, summary_page(rows, paths.pages.name, upload_notes))

    marked = [row for row in rows if row.marked.results]
    noted = [row for row in rows if row.notes]
    lines = [
        f"Notebooks marked: {len(marked)}. Files that could not be: {len(rows) - len(marked)}. "
        f"Rows with a note: {len(noted)}.",
        f"The marks are in {book.table}, and the feedback in {paths.pages}.",
        f"The written answers are in {paths.written}. To give or change marks by hand, fill in "
        f"{by_hand.path} and run this again.",
    ]
    if doubtful := [row for row in rows if row.doubts]:
        lines.append("Decide on these before you upload or hand back anything:")
        lines += [f"  {row.label}: {'; '.join(row.doubts)}." for row in doubtful]
    lines.append(f"Read {paths.summary}, and hand back {paths.zipped_pages}.")
    if roster:
        lines += [f"Upload {paths.upload}.", *upload_notes]
    return lines
