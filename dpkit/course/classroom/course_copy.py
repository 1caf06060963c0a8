"""A student's own copy of the course: what it lacks, and what has been corrected since.

Students edit their copies, so those cannot be compared with the originals. Instead each copy is
stamped with its revision, a digest of the cells as they were handed out.
"""

from __future__ import annotations

import hashlib
import json
import os
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from dpkit.course.classroom.handout import hand_out
from dpkit.course.classroom.notebook_file import EDITION, Notebook, parse_notebook
from dpkit.files import cannot_write, write_whole
from dpkit.folders import course_folder

SUBFOLDERS = ("notebooks", "exercises")
THROUGH = ".dpkit-through"  # a file with the number of the last lesson that the folder is to have
# The release that began the second edition stamped no revisions. These are what they would be.
UNSTAMPED_REVISIONS = Path(__file__).with_name("unstamped_revisions.json")


class Survey(NamedTuple):
    """The folder's notebooks that are not as they should be, by their paths in it."""

    older_edition: list[str]
    corrected: list[str]
    damaged: list[str]


def copy_course(folder: Path, through: int | None = None) -> list[Path]:
    """Copy the lessons and the blank exercises that the folder lacks, and return their paths.

    It stops after lesson `through`, or else where the folder was last told to stop.
    """
    if folder.is_file():
        raise ValueError(f"{folder} is a file. Name a folder for your copy of the course.")
    if folder == course_folder():
        raise ValueError(f"{folder} holds the course's originals. Name another folder.")
    if through is not None and not 0 <= through <= last_lesson():
        raise ValueError(f"--through is {through}. The lessons run from 00 to {last_lesson()}.")
    for subfolder in SUBFOLDERS:
        (folder / subfolder).mkdir(parents=True, exist_ok=True)
    if through == last_lesson():  # and so any lesson that is added later
        (folder / THROUGH).unlink(missing_ok=True)
    elif through is not None:
        write_whole(folder / THROUGH, f"{through:02}\n".encode())

    last = last_lesson_for(folder)
    added = []
    for name in _notebook_names():
        # Unlike Path.exists, lexists is true of a broken link too.
        if _lesson_of(name) <= last and not os.path.lexists(folder / name):
            with suppress(FileExistsError):  # this is running twice, and the other was first
                _create(folder / name, _new_copy(name))
                added.append(folder / name)
    return added


def last_lesson() -> int:
    return max(map(_lesson_of, _notebook_names()))


def last_lesson_for(folder: Path) -> int:
    try:
        return int((folder / THROUGH).read_bytes())
    except FileNotFoundError:
        return last_lesson()
    except ValueError:
        raise ValueError(f"{folder / THROUGH} is damaged. Give --through again.") from None


def survey(folder: Path) -> Survey:
    found = Survey([], [], [])
    for name in _notebook_names():
        try:
            copy = parse_notebook((folder / name).read_bytes())
        except OSError:
            continue
        if copy is None:
            found.damaged.append(name)
        elif copy.edition < EDITION:
            found.older_edition.append(name)
        elif _revision_of_copy(name, copy) != revision(_original(name)):
            found.corrected.append(name)
    return found


def update(folder: Path, name: str) -> Path:
    """Put a new copy in place of one, and return the path that the student's own then has."""
    path = folder / name
    names = (path.with_stem(f"{path.stem}-mine-{number}") for number in count(1))
    aside = next(one for one in names if not os.path.lexists(one))
    text = _new_copy(name)
    path.rename(aside)
    try:
        _create(path, text)
    except BaseException:
        if not os.path.lexists(path):
            aside.rename(path)
        raise
    return aside


def revision(notebook: dict[str, Any]) -> str:
    sources = ["".join(cell["source"]) for cell in notebook["cells"]]
    return hashlib.sha256(json.dumps(sources).encode()).hexdigest()[:12]


def _revision_of_copy(name: str, copy: Notebook) -> object:
    return copy.stamp.get("revision") or json.loads(UNSTAMPED_REVISIONS.read_bytes()).get(name)


def _original(name: str) -> dict[str, Any]:
    path = course_folder() / name
    is_exercises = path.parent.name == "exercises"
    notebook: dict[str, Any] = json.loads(hand_out(path) if is_exercises else path.read_bytes())
    return notebook


def _new_copy(name: str) -> str:
    notebook = _original(name)
    notebook["metadata"]["dpkit"]["revision"] = revision(notebook)
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"


def _notebook_names() -> list[str]:
    """The path of each lesson and each exercise notebook, from the course's folder."""
    names = []
    for subfolder in SUBFOLDERS:
        for path in sorted((course_folder() / subfolder).glob("[0-9][0-9]_*.ipynb")):
            names.append(f"{subfolder}/{path.name}")
    return names


def _lesson_of(name: str) -> int:
    return int(Path(name).name[:2])


def _create(path: Path, text: str) -> None:
    """Write a file that does not exist yet: all of it, or none."""
    try:
        file = path.open("x", encoding="utf-8", newline="\n")
        try:
            with file:
                file.write(text)
        except BaseException:
            path.unlink()  # half a notebook would never be replaced
            raise
    except OSError as error:
        raise cannot_write(path, error) from None
