"""Sort the files that were handed in: whose each is, what it answers, and what goes with it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath, PureWindowsPath

from dpkit import limits
from dpkit.course.classroom import sheets
from dpkit.course.classroom.files import File, files_in
from dpkit.course.classroom.notebook import EDITION, Notebook, parse
from dpkit.course.classroom.platforms import GRADESCOPE_LIST, Sender, senders
from dpkit.course.classroom.sheets import Sheet

NOT_A_NOTEBOOK = "Not a notebook."
MODEL_LINES = 5  # anyone may arrive at a shorter solution word for word


@dataclass
class Submission:
    """A notebook with the sheet that it answers, or else a `fault`."""

    name: str
    sender: Sender
    notebook: Notebook | None = None
    sheet: Sheet | None = None
    fault: str = ""
    remarks: list[str] = field(default_factory=list)  # for the teacher alone
    companions: dict[str, bytes] = field(default_factory=dict)  # its modules and data

    @property
    def lesson(self) -> str:
        return self.sheet.name if self.sheet else ""


def collect(
    source: Path, skip: Callable[[Path], bool] = lambda _: False, own: Sheet | None = None
) -> list[Submission]:
    """What is to be marked or reported in the folder, the zip or the file, in order of name."""
    found: list[Submission] = []
    data: dict[str, bytes] = {}
    for file in files_in(source, skip):
        found.append(_submission(file, own))
        small = len(file.data) <= limits.COMPANION_BYTES or file.name.endswith(GRADESCOPE_LIST)
        data[file.name] = file.data if small and not found[-1].sheet else b""
    if [one.name for one in found] == [source.name] and source.is_file():
        if found[0].fault:
            raise ValueError(f"{source} cannot be marked. {found[0].fault}")
        beside = (path for path in source.parent.glob("*.py") if path.is_file())
        data |= {path.name: path.read_bytes() for path in beside}
    sent = senders(data)
    found = sorted((one for one in found if one.name in sent), key=lambda one: one.name)
    if not found:
        raise ValueError(f"{source} holds no files to mark.")
    current = {one.lesson for one in found if one.sheet and one.sheet.edition == EDITION}
    for one in found:
        one.sender = sent[one.name]
        if one.sheet and one.sheet.edition < EDITION and one.lesson in current:
            one.remarks.append("Marked on the first edition, where others sent the second.")
    # In a folder that holds many students' notebooks, a module may be someone else's submission.
    places = Counter(_place(one) for one in found if one.sheet)
    used: set[str] = set()
    for one in found:
        for name, place in _companions(one, sent, data):
            one.companions[place] = data[name]
            used |= {name} if places[_place(one)] == 1 else set()
    complete = {one.sender.attempt for one in found if one.sheet and one.sender.who}
    return [
        one
        for one in found
        if one.fault != NOT_A_NOTEBOOK or not (one.name in used or one.sender.attempt in complete)
    ]


def _place(one: Submission) -> PurePosixPath:
    return PurePosixPath(one.name).parent


def _submission(file: File, own: Sheet | None) -> Submission:
    one = Submission(file.name, Sender(file.name), parse(file.data), fault=file.fault)
    if not (notebook := one.notebook):
        damaged = file.name.lower().endswith(".ipynb")
        one.fault = file.fault or ("A damaged notebook." if damaged else NOT_A_NOTEBOOK)
    elif notebook.edition > EDITION:
        one.fault = "Made by a later release of dpkit. Upgrade to mark it."
    elif not own and (lesson := _only_a_lesson(notebook)):
        one.fault = f"This is the lesson {lesson}, and not its exercises."
    else:
        choices = [own] if own else sheets.course()
        one.sheet = _sheet_of(notebook, choices)
        whose = "sheet" if own else "course"
        one.fault = "" if one.sheet else f"A notebook, but with none of the {whose}'s problems."
        one.remarks = list(_remarks(notebook, one.sheet, choices))
    return one


def _only_a_lesson(notebook: Notebook) -> str:
    """The lesson's name, unless the student has added exercises to it."""
    name, own_checks = sheets.lessons().get(notebook.title, ("", []))
    return "" if {*notebook.checked()} - {*own_checks} else name


def _sheet_of(notebook: Notebook, choices: Sequence[Sheet]) -> Sheet | None:
    """The code decides, since some students start from another week's file.

    But a notebook never goes back an edition, however much of the lesson is pasted into it.
    """
    names, stamped = notebook.names(), notebook.stamp.get("exercises")
    best = max(
        (sheet for sheet in choices if sheet.edition >= notebook.edition),
        key=lambda sheet: (len(names & sheet.problems.keys()), sheet.name == stamped),
    )
    return best if names & best.problems.keys() else None


def _remarks(notebook: Notebook, sheet: Sheet | None, choices: Sequence[Sheet]) -> Iterator[str]:
    if lesson := sheets.lessons().get(notebook.title):
        yield f"This is the lesson {lesson[0]}, and not its exercises."
    if not sheet:
        return
    extra = {*notebook.checked()} - sheet.problems.keys()
    for other in choices:
        if other.edition == sheet.edition and extra & other.problems.keys():
            yield (
                f"It also checks problems of exercises {other.name}, which this row leaves out. "
                "To mark those, give that exercise notebook as --sheet."
            )
    bodies = notebook.bodies()
    models = {*sheet.models.items(), *(pair for s in sheets.course() for pair in s.models.items())}
    copied = [
        name
        for name in sheet.problems
        if (name, body := bodies.get(name, "")) in models and len(body.splitlines()) >= MODEL_LINES
    ]
    if copied:
        yield f"The model solution, unchanged: {', '.join(copied)}."


def _companions(
    one: Submission, sent: dict[str, Sender], data: dict[str, bytes]
) -> Iterator[tuple[str, str]]:
    """The files sent with a notebook that it names, or that they name, each with its place."""
    if not (one.sheet and one.notebook):
        return
    folder, near = PurePosixPath(one.sender.file).parent, {}
    for name, other in sorted(sent.items(), key=lambda item: item[1].when):
        if data[name] and other.attempt == one.sender.attempt:
            for path in map(PurePosixPath, (other.file, other.own_name)):
                if path.is_relative_to(folder) and _stays_inside(place := path.relative_to(folder)):
                    near[place] = name
    text = one.notebook.code
    while named := [place for place in near if _is_named(place, text)]:
        for place in named:
            name = near.pop(place)
            text += "\n" + data[name].decode(errors="replace") * (place.suffix == ".py")
            yield name, str(place)


def _stays_inside(place: PurePosixPath) -> bool:
    return bool(place.parts) and ".." not in place.parts and not PureWindowsPath(place).anchor


def _is_named(place: PurePosixPath, code: str) -> bool:
    module = re.escape(place.parts[0].removesuffix(".py"))
    importing = rf"(?m)(^|[;:])\s*(from|import( .*,)?) +{module}\b"
    imported = place.suffix == ".py" and re.search(importing, code)
    return bool(imported or re.search(rf"(?<!\w){re.escape(place.name)}(?!\w)", code))
