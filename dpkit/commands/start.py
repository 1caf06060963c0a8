"""Copy the course to a folder of your own, and open it in JupyterLab.

Run it again at any time: it adds what is missing and never overwrites a file.
"""

from __future__ import annotations

import argparse
import os
import textwrap
from contextlib import suppress
from importlib import metadata
from pathlib import Path

from dpkit.course.classroom.handout import hand_out
from dpkit.course.classroom.notebook_file import EDITION, Notebook, parse_notebook
from dpkit.files import cannot_write
from dpkit.folders import course_folder
from dpkit.messages import warn

FIRST_LESSON = "notebooks/00_start_here.ipynb"
SUBFOLDERS = ("notebooks", "exercises")
OLDER_COPIES_NOTICE = """
These are from an earlier edition of the course, and were left as they are:
{}
They still work, and can still be handed in if your teacher set that edition. To get a new one,
rename yours and run this again. To get them all, name a new folder: dpkit start new-course
"""
DAMAGED_COPIES_NOTICE = """
These are empty or damaged, so JupyterLab cannot open them. They were left as they are:
{}
Look for your last saved copy in the folder .ipynb_checkpoints beside each. To get a new one,
rename yours and run this again.
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder",
        nargs="?",
        default="~/dpkit-course",
        metavar="DIR",
        help="where your copy lives (default: %(default)s)",
    )
    parser.add_argument("--no-browser", action="store_true", help="only print the address to open")
    parser.add_argument("--copy-only", action="store_true", help="do not start JupyterLab")
    parser.add_argument("--port", type=int, metavar="N", help="the port for JupyterLab")


def run(args: argparse.Namespace) -> None:
    if args.port is not None and not 0 <= args.port <= 65535:
        raise ValueError(f"--port is {args.port}. It must be between 0 and 65535.")
    folder = Path(args.folder).expanduser().resolve()
    added = copy_course(folder)
    print(f"Your course is in {folder} (notebooks added: {len(added)}).", flush=True)
    copies = _read_copies(folder)
    older = [name for name, copy in copies.items() if copy and copy.edition < EDITION]
    damaged = [name for name, copy in copies.items() if copy is None]
    for notice, names in ((OLDER_COPIES_NOTICE, older), (DAMAGED_COPIES_NOTICE, damaged)):
        if names:
            print(notice.format(textwrap.fill(", ".join(names), 90)), flush=True)
    if not args.copy_only:
        _start_jupyterlab(folder, args.port, args.no_browser)


def _start_jupyterlab(folder: Path, port: int | None, no_browser: bool) -> None:
    if metadata.version("ipywidgets").startswith("7."):  # which dpkit allows for Colab's sake
        warn("JupyterLab's sliders need ipywidgets 8. Run: pip install --upgrade ipywidgets")

    from jupyterlab.labapp import LabApp

    os.chdir(folder)
    options = [f"--LabApp.default_url=/lab/tree/{FIRST_LESSON}", "--ServerApp.root_dir=."]
    if no_browser:
        options.append("--no-browser")
    if port is not None:
        options.append(f"--port={port}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.append("--allow-root")  # in a container there is often no other user
    LabApp.launch_instance(argv=options)


def copy_course(folder: Path) -> list[Path]:
    """Copy the lessons and the blank exercises that the folder lacks, and return their paths."""
    if folder.is_file():
        raise ValueError(f"{folder} is a file. Name a folder for your copy of the course.")
    if folder == course_folder():
        raise ValueError(f"{folder} holds the course's originals. Name another folder.")
    for subfolder in SUBFOLDERS:
        (folder / subfolder).mkdir(parents=True, exist_ok=True)
    added = []
    for name in _notebook_names():
        source, target = course_folder() / name, folder / name
        if os.path.lexists(target):  # which, unlike Path.exists, is true of a broken link too
            continue
        is_exercises = source.parent.name == "exercises"
        try:
            _create(target, hand_out(source) if is_exercises else source.read_text("utf-8"))
        except FileExistsError:  # this command is running twice, and the other was first
            continue
        except OSError as error:
            raise cannot_write(target, error) from None
        added.append(target)
    return added


def _read_copies(folder: Path) -> dict[str, Notebook | None]:
    """The folder's copy of each of the course's notebooks, or None if it is damaged."""
    copies = {}
    for name in _notebook_names():
        with suppress(OSError):
            copies[name] = parse_notebook((folder / name).read_bytes())
    return copies


def _notebook_names() -> list[str]:
    """The path of each lesson and each exercise notebook, from the course's folder."""
    names = []
    for subfolder in SUBFOLDERS:
        for path in sorted((course_folder() / subfolder).glob("*.ipynb")):
            names.append(f"{subfolder}/{path.name}")
    return names


def _create(path: Path, text: str) -> None:
    """Write a file that does not exist yet: all of it, or none."""
    file = path.open("x", encoding="utf-8", newline="\n")
    try:
        with file:
            file.write(text)
    except BaseException:
        path.unlink()  # half a notebook would never be replaced
        raise
