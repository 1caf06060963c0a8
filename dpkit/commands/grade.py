"""Mark a folder or zip of exercise notebooks.

This runs the students' code with your own rights, and is no sandbox. If it is interrupted, run
the same command again to go on where it stopped.
"""

from __future__ import annotations

import argparse
import math
import os
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    parser.add_argument("source", type=Path, metavar="FOLDER", help="a folder, zip or notebook")
    parser.add_argument(
        "--out",
        type=Path,
        default="marks.csv",
        help="the table of marks; feedback goes in a folder beside it (default: %(default)s)",
    )
    parser.add_argument(
        "--jobs",
        type=int,
        default=min(cores or 1, 8),
        metavar="N",
        help="notebooks to mark at once (default: %(default)s)",
    )
    parser.add_argument(
        "--timeout",
        type=float,
        default=10,
        metavar="SECONDS",
        help="the time allowed for each cell (default: %(default)s)",
    )
    parser.add_argument(
        "--seed", type=int, metavar="N", help="repeat an earlier run's inputs (default: fresh ones)"
    )


def run(args: argparse.Namespace) -> None:
    for option, value in (("--jobs", args.jobs), ("--timeout", args.timeout)):
        if not 0 < value < math.inf:
            raise ValueError(f"{option} is {value}. It must be a positive number.")

    from dpkit.classroom.whole_class import mark_class

    source, out = args.source.expanduser(), args.out.expanduser()
    book = mark_class(source, out, args.jobs, args.timeout, args.seed)
    marked = sum(bool(row.lesson) for row in book.rows.values())
    print(f"Notebooks marked: {marked}. Files that could not be: {len(book.rows) - marked}.")
    print(f"The marks are in {book.out}, and the feedback in {book.pages}. Seed: {book.seed}.")
