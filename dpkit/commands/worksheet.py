"""Write tables to fill in on paper: a worksheet for each student, or an exam, and a separate key.

The folder gets a page for each student, class.html with all of them for the printer, and key.html.
"""

from __future__ import annotations

import argparse
import secrets
from pathlib import Path
from typing import TYPE_CHECKING

from dpkit import limits, puzzles
from dpkit.course.classroom.class_list import ClassList, read_class_list
from dpkit.course.classroom.paper import write_papers
from dpkit.course.classroom.paper_tasks import TASKS
from dpkit.course.classroom.worksheets import Worksheets
from dpkit.files import as_file_name, require_unused
from dpkit.messages import quote

if TYPE_CHECKING:
    from dpkit.course.classroom.exam import Exam

LONGEST_FILE_NAME = 60  # letters of a name, each of which may take four of the 255 bytes
USUAL_VERSIONS = 4
MOST_VERSIONS = 26  # each has a letter


def add_arguments(parser: argparse.ArgumentParser) -> None:
    who = parser.add_mutually_exclusive_group()
    who.add_argument("--students", type=int, metavar="N", help="how many papers, with no names")
    who.add_argument(
        "--names", type=Path, metavar="FILE", help="a roster, or a list with a name on each line"
    )
    parser.add_argument("--column", nargs="+", help="the roster's names, by heading or number")
    parser.add_argument(
        "--kinds",
        nargs="+",
        choices=TASKS,
        default=list(puzzles.KINDS),
        help="the tables (default: the first five)",
    )
    parser.add_argument(
        "--seed", type=int, help="it decides the tables (default: 1, or for an exam a fresh one)"
    )
    parser.add_argument(
        "--out", type=Path, default=Path("worksheets"), metavar="DIR", help="a new or empty folder"
    )
    exam = parser.add_argument_group("an exam")
    exam.add_argument("--exam", action="store_true", help="add marks, a title and a mark scheme")
    exam.add_argument("--title", help="the exam's title")
    exam.add_argument("--versions", type=int, metavar="N", help=f"(default: {USUAL_VERSIONS})")
    exam.add_argument(
        "--questions",
        type=Path,
        metavar="FILE",
        help="your own, in Markdown: each has a heading like '## Title (4 marks)', and then "
        "perhaps a line that starts with 'Answer:'",
    )


def run(args: argparse.Namespace) -> None:
    papers = _exam(args) if args.exam else _worksheets(args)
    students = _students(args, usually=1 if isinstance(papers, Worksheets) else papers.versions)
    require_unused(args.out)

    names = students.names
    each = [papers.paper_for(name, number) for number, name in enumerate(names, start=1)]
    files = {"class.html": each, "key.html": papers.key(names)}
    for number, (name, own) in enumerate(zip(names, each), start=1):
        files[as_file_name(f"{number:03} {name[:LONGEST_FILE_NAME]}") + ".html"] = [own]
    for file_name, content in files.items():
        write_papers(args.out / file_name, papers.title, content, papers.css)

    print(f"Papers written to {args.out}: {len(names)}. Print class.html, and keep key.html.")
    if args.names is not None:
        print(f"The first is for {quote(names[0])}, and the last for {quote(names[-1])}.")
    if students.headings:
        print(f"The names are those under {' + '.join(map(quote, students.headings))}.")
    if students.left_out:
        print(f"Not taken for students: {', '.join(map(quote, students.left_out))}.")


def _worksheets(args: argparse.Namespace) -> Worksheets:
    for option in ("title", "versions", "questions"):
        if vars(args)[option] is not None:
            raise ValueError(f"--{option} is for an exam, so give --exam too.")
    return Worksheets(1 if args.seed is None else args.seed, args.kinds)


def _exam(args: argparse.Namespace) -> Exam:
    # Imported only here, so that the other commands do not wait for Markdown to load.
    from dpkit.course.classroom.exam import Exam
    from dpkit.course.classroom.exam_questions import Questions, read_questions

    versions = USUAL_VERSIONS if args.versions is None else args.versions
    if not 1 <= versions <= MOST_VERSIONS:
        raise ValueError(f"--versions is {versions}. Give between 1 and {MOST_VERSIONS}.")
    seed = secrets.randbelow(10**15) if args.seed is None else args.seed  # too many to try them all
    own = read_questions(args.questions) if args.questions else Questions()
    return Exam(seed, args.kinds, args.title or "Dynamic programming: an exam", versions, own)


def _students(args: argparse.Namespace, usually: int) -> ClassList:
    if args.names is not None:
        students = read_class_list(args.names, args.column)
        _check_class_size(len(students.names))
        return students
    if args.column:
        raise ValueError("--column is a column of the roster, so give --names too.")
    count = usually if args.students is None else args.students
    _check_class_size(count)
    return ClassList([""] * count, headings=[], left_out=[])


def _check_class_size(count: int) -> None:
    if not 1 <= count <= limits.WORKSHEETS:
        raise ValueError(
            f"That makes {count:,} students. Give between 1 and {limits.WORKSHEETS:,}."
        )
