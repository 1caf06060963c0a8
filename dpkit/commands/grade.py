"""Mark a folder or zip of exercise notebooks.

This runs the students' code with your own rights, and is no sandbox. Run the same command again
to go on after an interruption, to apply marks by hand, or to add new work: a notebook that has not
changed is not run again.
"""

from __future__ import annotations

import argparse

from dpkit.commands import running
from dpkit.messages import without_control_codes


def add_arguments(parser: argparse.ArgumentParser) -> None:
    running.add_arguments(parser)
    parser.add_argument(
        "--out",
        type=running.path,
        default="marks.csv",
        help="the table of marks; the other files go beside it (default: %(default)s)",
    )
    parser.add_argument(
        "--seed", type=int, metavar="N", help="mark all on that seed's inputs (default: fresh ones)"
    )
    parser.add_argument(
        "--roster",
        type=running.path,
        metavar="FILE",
        help="Moodle's grading worksheet or Canvas's gradebook, to be filled in for uploading",
    )
    parser.add_argument(
        "--column", metavar="NAME", help="the roster's column for the grades, if it has several"
    )
    parser.add_argument(
        "--gradescope",
        type=running.path,
        metavar="FILE",
        help="also write Gradescope's results.json there, for one student's submission",
    )


def run(args: argparse.Namespace) -> None:
    running.check_arguments(args)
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
