"""Copy the course to a folder of your own, and open it in JupyterLab.

Run it again at any time: it adds what is missing and never overwrites a file.
"""

from __future__ import annotations

import argparse
import os
import textwrap
from importlib import metadata
from pathlib import Path

from dpkit.course.classroom.course_copy import (
    copy_course,
    last_lesson,
    last_lesson_for,
    survey,
    update,
)
from dpkit.messages import warn

FIRST_LESSON = "notebooks/00_start_here.ipynb"
OLDER_EDITION = """
These are from an earlier edition of the course, and were left as they are:
{}
They still work, and can still be handed in if your teacher set that edition. To get the new ones,
with yours kept beside them, run this again with --update.
"""
CORRECTED = """
These have been corrected since you got them, and were left as they are:
{}
To get the new ones, with yours kept beside them, run this again with --update. Close them in
JupyterLab first.
"""
DAMAGED = """
These are empty or damaged, so JupyterLab cannot open them. They were left as they are:
{}
Look for your last saved copy in the folder .ipynb_checkpoints beside each. To get a new one,
rename yours and run this again.
"""
UPDATED = """
New copies have taken the usual names, and have none of your answers. Your own work is now in:
{}
If you have answers to hand in, copy them into the new notebook, or hand in your own.
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder",
        nargs="?",
        default="~/dpkit-course",
        metavar="DIR",
        help="where your copy lives (default: %(default)s)",
    )
    parser.add_argument(
        "--through",
        type=int,
        metavar="LESSON",
        help="copy only as far as that lesson and its exercises, now and in later runs",
    )
    parser.add_argument(
        "--update",
        action="store_true",
        help="bring the notebooks that have been corrected, and keep yours beside them",
    )
    parser.add_argument("--no-browser", action="store_true", help="only print the address to open")
    parser.add_argument("--copy-only", action="store_true", help="do not start JupyterLab")
    parser.add_argument("--port", type=int, metavar="N", help="the port for JupyterLab")


def run(args: argparse.Namespace) -> None:
    if args.port is not None and not 0 <= args.port <= 65535:
        raise ValueError(f"--port is {args.port}. It must be between 0 and 65535.")
    folder = Path(args.folder).expanduser().resolve()
    added = copy_course(folder, args.through)
    print(f"Your course is in {folder} (notebooks added: {len(added)}).", flush=True)
    if (last := last_lesson_for(folder)) < last_lesson():
        print(f"It stops at lesson {last:02}. For more, add --through {last + 1:02}.", flush=True)
    found = survey(folder)
    _tell(DAMAGED, found.damaged)
    if args.update:
        kept = [update(folder, name) for name in found.older_edition + found.corrected]
        _tell(UPDATED, [path.relative_to(folder).as_posix() for path in kept])
        if not kept:
            print("No notebook has been corrected since you got it.", flush=True)
    else:
        _tell(OLDER_EDITION, found.older_edition)
        _tell(CORRECTED, found.corrected)
    if not args.copy_only:
        _start_jupyterlab(folder, args.port, args.no_browser)


def _tell(notice: str, names: list[str]) -> None:
    if names:
        listed = textwrap.fill(", ".join(names), 90, break_on_hyphens=False)
        print(notice.format(listed), flush=True)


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
