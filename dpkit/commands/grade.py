"""Mark a folder or zip of exercise notebooks.

This runs the students' code with your own rights, and is no sandbox. Run the same command again
to go on after an interruption, to apply marks by hand, or to add new work: a notebook that has not
changed is not run again.
"""

from __future__ import annotations

import argparse
import math
import os
from pathlib import Path

from dpkit.messages import without_control_codes


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", type=_path, metavar="FOLDER", help="a folder, zip or notebook")
    parser.add_argument(
        "--out",
        type=_path,
        default="marks.csv",
        help="the table of marks; the other files go beside it (default: %(default)s)",
    )
    parser.add_argument(
        "--jobs",
        type=int,
        default=min(_usable_cores(), 8),
        metavar="N",
        help="notebooks to mark at once (default: %(default)s)",
    )
    parser.add_argument(
        "--timeout",
        type=float,
        default=60,
        metavar="SECONDS",
        help="the time allowed for each statement in a cell (default: %(default)s)",
    )
    parser.add_argument(
        "--seed", type=int, metavar="N", help="mark all on that seed's inputs (default: fresh ones)"
    )
    parser.add_argument(
        "--roster",
        type=_path,
        metavar="FILE",
        help="Moodle's grading worksheet or Canvas's gradebook, to be filled in for uploading",
    )
    parser.add_argument(
        "--column", metavar="NAME", help="the roster's column for the grades, if it has several"
    )
    parser.add_argument(
        "--sheet",
        type=_path,
        metavar="NOTEBOOK",
        help="your own exercise notebook: mark the problems that it checks, and no others",
    )
    parser.add_argument(
        "--gradescope",
        type=_path,
        metavar="FILE",
        help="also write Gradescope's results.json there, for one student's submission",
    )


def _usable_cores() -> int:
    """How many cores this process may use, which on a shared server may be only some."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _path(text: str) -> Path:
    """The path, with ~ standing for the home folder even where the shell leaves it alone."""
    return Path(text).expanduser()


def run(args: argparse.Namespace) -> None:
    for option, value in (("--jobs", args.jobs), ("--timeout", args.timeout)):
        if not 0 < value < math.inf:
            raise ValueError(f"{option} is {value}. It must be a positive number.")
    if args.column is not None and not args.roster:
        raise ValueError("--column names a column of the roster, so give --roster too.")

    # Imported only here, so that the other commands do not wait for the marker to load.
    from dpkit.course.classroom.whole_class import GradeOptions, mark_class

    options = GradeOptions(
        source=args.source,
        out=args.out,
        jobs=args.jobs,
        timeout=args.timeout,
        seed=args.seed,
        sheet=args.sheet,
        roster=args.roster,
        column=args.column,
        gradescope=args.gradescope,
    )
    for line in mark_class(options):
        print(without_control_codes(line))
