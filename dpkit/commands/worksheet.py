"""Write printable practice tables: a version for each student, and a separate key.

The folder gets a page for each student, class.html with all of them for the printer, and key.html.
"""

from __future__ import annotations

import argparse
import re
from pathlib import Path

from dpkit import limits
from dpkit.course.classroom.class_list import read_names
from dpkit.course.classroom.worksheets import document, sheet
from dpkit.messages import quote
from dpkit.puzzles import KINDS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    who = parser.add_mutually_exclusive_group()
    who.add_argument("--students", type=int, default=1, metavar="N", help="how many versions")
    who.add_argument(
        "--names", type=Path, metavar="FILE", help="a roster, or a list with a name on each line"
    )
    parser.add_argument("--column", nargs="+", help="the roster's names, by heading or number")
    parser.add_argument(
        "--kinds", nargs="+", choices=KINDS, default=list(KINDS), help="the tables (default: all)"
    )
    parser.add_argument("--seed", type=int, default=1, help="another seed gives other tables")
    parser.add_argument(
        "--out", type=Path, default=Path("worksheets"), metavar="DIR", help="a new or empty folder"
    )


def run(args: argparse.Namespace) -> None:
    if args.column and args.names is None:
        raise ValueError("--column is a column of the roster, so give --names too.")
    named = [] if args.names is None else read_names(args.names, args.column)
    count = args.students if args.names is None else len(named)
    if not 1 <= count <= limits.WORKSHEETS:
        raise ValueError(
            f"That makes {count:,} students. Give between 1 and {limits.WORKSHEETS:,}."
        )
    if args.out.exists() and (args.out.is_file() or any(args.out.iterdir())):
        raise ValueError(f"{args.out} is already in use. Give --out a new or empty folder.")
    students = list(enumerate(named or [""] * count, 1))
    sheets = [sheet(name, k, args.seed, args.kinds, key=False) for k, name in students]
    files = {
        "class": sheets,
        "key": [sheet(name, k, args.seed, args.kinds, key=True) for k, name in students],
    }
    for (k, name), page in zip(students, sheets):
        files["-".join([f"{k:03}", *re.findall(r"\w+", name[:40])])] = [page]
    args.out.mkdir(parents=True, exist_ok=True)
    for stem, pages in files.items():
        (args.out / f"{stem}.html").write_text(document(pages), encoding="utf-8")
    print(f"Versions written to {args.out}: {count}. Print class.html, and keep key.html.")
    if named:
        print(f"The first is for {quote(named[0])}, and the last for {quote(named[-1])}.")
