"""The options of both commands that run a class's notebooks: grade and quiz."""

from __future__ import annotations

import argparse
import math
import os
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", type=path, metavar="FOLDER", help="a folder, zip or notebook")
    parser.add_argument(
        "--sheet",
        type=path,
        metavar="NOTEBOOK",
        help="your own exercise notebook: take the problems that it checks, and no others",
    )
    parser.add_argument(
        "--jobs",
        type=int,
        default=min(_usable_cores(), 8),
        metavar="N",
        help="notebooks to run at once (default: %(default)s)",
    )
    parser.add_argument(
        "--timeout",
        type=float,
        default=60,
        metavar="SECONDS",
        help="the time allowed for each statement in a cell (default: %(default)s)",
    )


def check_arguments(args: argparse.Namespace) -> None:
    for option, value in (("--jobs", args.jobs), ("--timeout", args.timeout)):
        if not 0 < value < math.inf:
            raise ValueError(f"{option} is {value}. It must be a positive number.")


def path(text: str) -> Path:
    """The path, with ~ standing for the home folder even where the shell leaves it alone."""
    return Path(text).expanduser()


def _usable_cores() -> int:
    """How many cores this process may use, which on a shared server may be only some."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
