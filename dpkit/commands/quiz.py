"""Write a ten-minute quiz for each student, on a function that they handed in, and a key.

The folder gets class.html, with a page for each student, and key.html. This runs the students' code
with your own rights, as `dpkit grade` does.
"""

from __future__ import annotations

import argparse
import secrets
from dataclasses import replace
from pathlib import Path

from dpkit.commands import running
from dpkit.files import require_unused
from dpkit.messages import look_up, without_control_codes


def add_arguments(parser: argparse.ArgumentParser) -> None:
    running.add_arguments(parser)
    parser.add_argument(
        "--out", type=Path, default=Path("quiz"), metavar="DIR", help="a new or empty folder"
    )
    parser.add_argument(
        "--problem",
        metavar="NAME",
        help="the one to ask about (default: the best for each student)",
    )
    parser.add_argument(
        "--seed", type=int, metavar="N", help="it decides the questions (default: a fresh one)"
    )


def run(args: argparse.Namespace) -> None:
    running.check_arguments(args)
    require_unused(args.out)

    # Imported only here, so that the other commands do not wait for the marker to load.
    from dpkit.course.classroom.exercise_sheets import read_sheet
    from dpkit.course.classroom.quiz.class_quiz import quiz_class
    from dpkit.course.classroom.submissions import collect

    sheet = read_sheet(args.sheet) if args.sheet else None
    teachers_files = sheet.paths if sheet else set()
    submissions = collect(args.source, lambda path: path.resolve() in teachers_files, sheet)
    if args.problem is not None:
        known = {name for one in submissions if one.sheet for name in one.sheet.problems}
        wanted = look_up(args.problem, sorted(known), "problem in these exercises")
        for one in submissions:
            if one.sheet:
                only = {name: p for name, p in one.sheet.problems.items() if name == wanted}
                one.sheet = replace(one.sheet, problems=only)

    seed = secrets.randbelow(10**9) + 1 if args.seed is None else args.seed
    pages = quiz_class(submissions, args.out, seed=seed, jobs=args.jobs, timeout=args.timeout)
    with_a_table = [page.name for page in pages if page.quiz is None]
    print(f"Pages in {args.out}: {len(pages)}, and a spare. Print class.html, and keep key.html.")
    if with_a_table:
        names = without_control_codes("; ".join(with_a_table))
        print(f"These get a table to fill in instead, and the key says why: {names}.")
