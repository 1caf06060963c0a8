"""Sort the files that were handed in: whose each is, what it answers, and what goes with it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath, PureWindowsPath

from dpkit import limits
from dpkit.course.classroom.exercise_sheets import Sheet, course_sheets, lessons_by_title
from dpkit.course.classroom.notebook_file import EDITION, Notebook, parse_notebook
from dpkit.course.classroom.platforms import GRADESCOPE_LIST, Sender, senders
from dpkit.course.classroom.submitted_files import SubmittedFile, files_in

NOT_A_NOTEBOOK = "Not a notebook."
A_LESSON = "This is the lesson {}, and not its exercises."
FEWEST_COPIED_LINES = 5  # anyone may arrive at a shorter solution word for word


@dataclass
class Submission:
    """A notebook with the sheet that it answers, or else a file and why it cannot be marked."""

    name: str  # its path in the folder or zip that is being marked
    sender: Sender
    notebook: Notebook | None = None
    sheet: Sheet | None = None
    fault: str = ""
    remarks: list[str] = field(default_factory=list)  # for the teacher alone
    companions: dict[str, bytes] = field(default_factory=dict)  # its modules and data, by path

    @property
    def sheet_name(self) -> str:
        return self.sheet.name if self.sheet else ""

    @property
    def folder(self) -> PurePosixPath:
        return PurePosixPath(self.name).parent


def collect(
    source: Path, skip: Callable[[Path], bool] = lambda _: False, own_sheet: Sheet | None = None
) -> list[Submission]:
    """What is to be marked or reported in the folder, the zip or the file, in order of name."""
    submissions, contents = _read_all(source, skip, own_sheet)
    sender_of = senders(contents)
    submissions = [one for one in submissions if one.name in sender_of]
    if not submissions:
        raise ValueError(f"{source} holds no files to mark.")
    submissions.sort(key=lambda one: one.name)
    for one in submissions:
        one.sender = sender_of[one.name]
    _remark_on_mixed_editions(submissions)
    used = _attach_companions(submissions, sender_of, contents)

    # A file that is no notebook needs no row if a notebook uses it, or came with it.
    with_notebooks = {
        one.sender.attempt_key for one in submissions if one.sheet and one.sender.is_known
    }
    reported = []
    for one in submissions:
        goes_with_a_notebook = one.name in used or one.sender.attempt_key in with_notebooks
        if one.fault != NOT_A_NOTEBOOK or not goes_with_a_notebook:
            reported.append(one)
    return reported


def _read_all(
    source: Path, skip: Callable[[Path], bool], own_sheet: Sheet | None
) -> tuple[list[Submission], dict[str, bytes]]:
    """A submission for each file, and by name each file's contents, if they may yet be needed."""
    submissions = []
    contents = {}
    for file in files_in(source, skip):
        submission = _as_submission(file, own_sheet)
        submissions.append(submission)
        is_small = len(file.data) <= limits.COMPANION_BYTES
        may_be_kept = is_small or file.name.endswith(GRADESCOPE_LIST)
        contents[file.name] = file.data if may_be_kept and not submission.sheet else b""

    is_a_single_file = source.is_file() and [one.name for one in submissions] == [source.name]
    if is_a_single_file:
        if submissions[0].fault:
            raise ValueError(f"{source} cannot be marked. {submissions[0].fault}")
        for module in source.parent.glob("*.py"):
            if module.is_file():
                contents[module.name] = module.read_bytes()
    return submissions, contents


def _as_submission(file: SubmittedFile, own_sheet: Sheet | None) -> Submission:
    """The file with its sheet or its fault. Its sender is not known yet."""
    notebook = parse_notebook(file.data)
    submission = Submission(file.name, Sender(file.name), notebook)
    if file.fault:
        submission.fault = file.fault
    elif notebook is None:
        is_named_as_one = file.name.lower().endswith(".ipynb")
        submission.fault = "A damaged notebook." if is_named_as_one else NOT_A_NOTEBOOK
    elif notebook.edition > EDITION:
        submission.fault = "Made by a later release of dpkit. Upgrade to mark it."
    elif own_sheet is None and _is_only_a_lesson(notebook):
        submission.fault = A_LESSON.format(lessons_by_title()[notebook.title].name)
    else:
        choices = [own_sheet] if own_sheet else course_sheets()
        submission.sheet = _sheet_answered(notebook, choices)
        submission.remarks = list(_remarks(notebook, submission.sheet, choices))
        if submission.sheet is None:
            whose = "sheet" if own_sheet else "course"
            submission.fault = f"A notebook, but with none of the {whose}'s problems."
    return submission


def _is_only_a_lesson(notebook: Notebook) -> bool:
    """Whether it is one of the lessons, to which the student has added no exercises."""
    lesson = lessons_by_title().get(notebook.title)
    return lesson is not None and set(notebook.checked_problems()) <= set(lesson.practice_problems)


def _sheet_answered(notebook: Notebook, choices: Sequence[Sheet]) -> Sheet | None:
    """The sheet with the most problems that the notebook defines or checks, if it has any.

    Its stamp only breaks ties, since some students start from another week's file. But a notebook
    never goes back an edition, however much of the lesson is pasted into it.
    """
    names = notebook.names()

    def problems_in_common(sheet: Sheet) -> int:
        return len(names.intersection(sheet.problems))

    stamped = notebook.stamp.get("exercises")
    allowed = [sheet for sheet in choices if sheet.edition >= notebook.edition]
    best = max(allowed, key=lambda sheet: (problems_in_common(sheet), sheet.name == stamped))
    return best if problems_in_common(best) > 0 else None


def _remarks(notebook: Notebook, sheet: Sheet | None, choices: Sequence[Sheet]) -> Iterator[str]:
    """What the teacher may want to know about a notebook, though it changes no mark."""
    if lesson := lessons_by_title().get(notebook.title):
        yield A_LESSON.format(lesson.name)
    if sheet is None:
        return
    left_out = set(notebook.checked_problems()).difference(sheet.problems)
    for other in choices:
        if other.edition == sheet.edition and left_out.intersection(other.problems):
            yield (
                f"It also checks problems of exercises {other.name}, which this row leaves out. "
                "To mark those, give that exercise notebook as --sheet."
            )
    copied = _copied_solutions(notebook, sheet)
    if copied:
        yield f"The model solution, unchanged: {', '.join(copied)}."


def _copied_solutions(notebook: Notebook, sheet: Sheet) -> list[str]:
    """The problems whose answer is word for word a model solution, from this sheet or any other."""
    bodies = notebook.function_bodies()
    copied = []
    for name in sheet.problems:
        body = bodies.get(name, "")
        models = [other.model_solutions.get(name) for other in [sheet, *course_sheets()]]
        if body in models and len(body.splitlines()) >= FEWEST_COPIED_LINES:
            copied.append(name)
    return copied


def _remark_on_mixed_editions(submissions: list[Submission]) -> None:
    current = {one.sheet.name for one in submissions if one.sheet and one.sheet.edition == EDITION}
    for one in submissions:
        if one.sheet and one.sheet.edition < EDITION and one.sheet.name in current:
            one.remarks.append("Marked on the first edition, where others sent the second.")


def _attach_companions(
    submissions: list[Submission], sender_of: dict[str, Sender], contents: dict[str, bytes]
) -> set[str]:
    """Give each notebook the files that it uses. Return those that can be nobody else's."""
    notebooks_in = Counter(one.folder for one in submissions if one.sheet)
    used = set()
    for one in submissions:
        if one.sheet is None or one.notebook is None:
            continue
        nearby = _files_sent_with(one.sender, sender_of, contents)
        for path in _paths_used_by(one.notebook.code, nearby, contents):
            one.companions[str(path)] = contents[nearby[path]]
            # In a folder of many students' notebooks, a module may be someone else's submission.
            if notebooks_in[one.folder] == 1:
                used.add(nearby[path])
    return used


def _files_sent_with(
    sender: Sender, sender_of: dict[str, Sender], contents: dict[str, bytes]
) -> dict[PurePosixPath, str]:
    """The names of the files that came with a notebook, by their paths from its folder."""
    folder = PurePosixPath(sender.file).parent
    nearby = {}
    oldest_first = sorted(sender_of, key=lambda name: sender_of[name].when)
    for name in oldest_first:
        other = sender_of[name]
        if not contents[name] or other.attempt_key != sender.attempt_key:
            continue
        for path in (PurePosixPath(other.file), PurePosixPath(other.original_name)):
            if path.is_relative_to(folder) and _stays_inside(path.relative_to(folder)):
                nearby[path.relative_to(folder)] = name
    return nearby


def _paths_used_by(
    code: str, nearby: dict[PurePosixPath, str], contents: dict[str, bytes]
) -> list[PurePosixPath]:
    """Those of the nearby files that the code names, or that a module which it uses names."""
    used: list[PurePosixPath] = []
    unused = list(nearby)
    while named := [path for path in unused if _is_named_in(code, path)]:
        for path in named:
            used.append(path)
            unused.remove(path)
            if path.suffix == ".py":
                code += "\n" + contents[nearby[path]].decode(errors="replace")
    return used


def _stays_inside(path: PurePosixPath) -> bool:
    """Whether a file that is written to this path lands inside the folder, on any system."""
    return bool(path.parts) and ".." not in path.parts and not PureWindowsPath(path).anchor


def _is_named_in(code: str, path: PurePosixPath) -> bool:
    """Whether the code imports the file or its package, or has its name anywhere."""
    if path.suffix == ".py":
        module = re.escape(path.parts[0].removesuffix(".py"))
        if re.search(rf"(?m)(^|[;:])\s*(from|import( .*,)?) +{module}\b", code):
            return True
    return bool(re.search(rf"(?<!\w){re.escape(path.name)}(?!\w)", code))
