"""Write the students' copy of a notebook of your own, with feedback but with no solution.

The folder gets the notebook without what is between ### BEGIN SOLUTION and ### END SOLUTION. In
place of your file of problems it gets one that holds only inputs, results and hints. Mark with
your own files: dpkit grade --sheet NOTEBOOK.
"""

from __future__ import annotations

import argparse
from pathlib import Path

from dpkit.files import require_unused, write_whole


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("notebook", type=Path, metavar="NOTEBOOK", help="yours, with its solutions")
    parser.add_argument(
        "--out", type=Path, default=Path("handout"), metavar="DIR", help="a new or empty folder"
    )


def run(args: argparse.Namespace) -> None:
    require_unused(args.out)

    # Imported only here, so that the other commands do not wait for the checker to load.
    from dpkit.course.classroom.homework import homework

    files, notes = homework(args.notebook)
    args.out.mkdir(parents=True, exist_ok=True)
    for name, data in files.items():
        write_whole(args.out / name, data)
    print(f"Hand out what is in {args.out}: {', '.join(files)}. Add any data that it reads.")
    for note in notes:
        print(note)
