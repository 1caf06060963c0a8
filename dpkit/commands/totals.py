"""Add up a term: a row for each student, and a column for each table that `dpkit grade` wrote.

The last column is the weighted mean of the weeks' percentages. A week with nothing sent counts
as 0. To excuse a student from a week, give them EX in that week's marks by hand.
"""

from __future__ import annotations

import argparse
import math
from pathlib import Path

from dpkit.files import write_whole


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("tables", type=Path, nargs="+", metavar="CSV", help="one for each week")
    parser.add_argument(
        "--out", type=Path, default=Path("term.csv"), help="the new table (default: %(default)s)"
    )
    parser.add_argument(
        "--weights", type=float, nargs="+", metavar="N", help="one for each week (default: equal)"
    )
    parser.add_argument(
        "--drop", type=int, default=0, metavar="N", help="leave out each student's N lowest weeks"
    )


def run(args: argparse.Namespace) -> None:
    count = len(args.tables)
    weights = args.weights or [1] * count
    if len(weights) != count:
        raise ValueError(f"Give --weights a number for each of the {count} tables.")
    if not all(0 <= weight < math.inf for weight in weights) or not any(weights):
        raise ValueError("No weight may be below 0, and some must be above it.")
    if not 0 <= args.drop < count:
        raise ValueError(f"--drop is {args.drop}. It must be from 0 to {count - 1}.")
    if len({path.resolve() for path in [*args.tables, args.out]}) <= count:
        raise ValueError("Name each table once, and give --out another file.")

    # Imported only here, so that the other commands do not wait for the marker to load.
    from dpkit.course.classroom.output_paths import OutputPaths
    from dpkit.course.classroom.spreadsheet import as_csv
    from dpkit.course.classroom.totals import term_table

    table = term_table(args.tables, weights, args.drop)
    out = OutputPaths(args.out).make_room().table
    out.parent.mkdir(parents=True, exist_ok=True)
    write_whole(out, as_csv(table))
    print(f"Students: {len(table) - 1}. Weeks: {count}. The totals are in {out}.")
