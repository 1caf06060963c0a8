"""Write printable practice tables: a version for each student, and a separate key.

The folder gets a page for each student, class.html with all of them for the printer, and key.html.
"""

from __future__ import annotations

import argparse
from pathlib import Path

from dpkit import limits
from dpkit.course.classroom.class_list import ClassList, read_class_list
from dpkit.course.classroom.worksheets import printable_file, worksheet
from dpkit.files import as_file_name, write_whole
from dpkit.messages import quote
from dpkit.puzzles import KINDS

LONGEST_FILE_NAME = 60  # letters of a name, each of which may take four of the 255 bytes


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
    if args.names is None:
        _check_class_size(args.students)
        students = ClassList([""] * args.students, headings=[], left_out=[])
    else:
        students = read_class_list(args.names, args.column)
        _check_class_size(len(students.names))
    if args.out.exists() and (args.out.is_file() or any(args.out.iterdir())):
        raise ValueError(f"{args.out} is already in use. Give --out a new or empty folder.")

    names = students.names
    files = _worksheets_by_file(names, args.seed, args.kinds)
    args.out.mkdir(parents=True, exist_ok=True)
    for file_name, worksheets in files.items():
        write_whole(args.out / file_name, printable_file(worksheets).encode())
    print(f"Versions written to {args.out}: {len(names)}. Print class.html, and keep key.html.")
    if args.names is not None:
        print(f"The first is for {quote(names[0])}, and the last for {quote(names[-1])}.")
    if students.headings:
        print(f"The names are those under {' + '.join(map(quote, students.headings))}.")
    if students.left_out:
        print(f"Not taken for students: {', '.join(map(quote, students.left_out))}.")


def _check_class_size(count: int) -> None:
    if not 1 <= count <= limits.WORKSHEETS:
        raise ValueError(
            f"That makes {count:,} students. Give between 1 and {limits.WORKSHEETS:,}."
        )


def _worksheets_by_file(names: list[str], seed: int, kinds: list[str]) -> dict[str, list[str]]:
    """The name of each file that is to be written, and the worksheets that go in it."""
    files: dict[str, list[str]] = {"class.html": [], "key.html": []}
    for version, name in enumerate(names, start=1):
        blank = worksheet(name, version, seed, kinds, key=False)
        files["class.html"].append(blank)
        files["key.html"].append(worksheet(name, version, seed, kinds, key=True))
        files[as_file_name(f"{version:03} {name[:LONGEST_FILE_NAME]}") + ".html"] = [blank]
    return files
