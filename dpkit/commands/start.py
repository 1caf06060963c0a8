"""Copy the course to a folder of your own, and open it in JupyterLab.

Run it again at any time: it adds what is missing and never overwrites a file.
"""

from __future__ import annotations

import argparse
import os
import textwrap
from importlib import metadata
from pathlib import Path

from dpkit.course.classroom.handout import hand_out
from dpkit.course.classroom.notebook_file import EDITION, parse_notebook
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
    older = older_copies(folder)
    if older:
        print(OLDER_COPIES_NOTICE.format(textwrap.fill(", ".join(older), 90)), flush=True)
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
        _create(target, hand_out(source) if is_exercises else source.read_text("utf-8"))
        added.append(target)
    return added


def older_copies(folder: Path) -> list[str]:
    """The course's notebooks of which the folder holds an earlier edition."""
    older = []
    for name in _notebook_names():
        try:
            copy = parse_notebook((folder / name).read_bytes())
        except OSError:
            continue
        if copy is not None and copy.edition < EDITION:
            older.append(name)
    return older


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
