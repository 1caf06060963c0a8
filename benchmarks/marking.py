"""Time `dpkit grade` and `nbgrader autograde` on the same made-up class, and compare their marks.

Each student solves each problem with chance 0.7, gets it wrong with chance 0.2, and otherwise
leaves it blank. A wrong answer is the model solution with one line changed.
"""

import argparse
import csv
import os
import random
import shutil
import subprocess
import sysconfig
import tempfile
import time
from pathlib import Path

import nbformat

from dpkit.folders import course_folder

MISTAKES = [("min(", "max("), ("max(", "min("), ("+ 1", "+ 2"), ("[0]", "[1]"), ("return ", "0, ")]


def run(course: Path, program: str, *words: str) -> float:
    """Seconds taken by one of the commands that were installed with this Python."""
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    environment = os.environ | {"JUPYTER_DATA_DIR": str(course / "jupyter"), "PATH": path}
    command = shutil.which(program, path=path) or program
    started = time.perf_counter()
    subprocess.run([command, *words], cwd=course, env=environment, check=True, capture_output=True)
    return time.perf_counter() - started


def with_a_mistake(code: str, rng: random.Random) -> str:
    """The code with one of the mistakes, made at the last place where it can be."""
    right, wrong = rng.choice([(right, wrong) for right, wrong in MISTAKES if right in code])
    before, _, after = code.rpartition(right)
    return before + wrong + after


def make_class(course: Path, source: Path, size: int) -> None:
    """Release the exercises with nbgrader, and write each student's submission of them."""
    (course / "source/week").mkdir(parents=True)
    shutil.copy(source, course / "source/week")
    run(course, "nbgrader", "generate_assignment", "week")
    models = [cell.source for cell in nbformat.read(source, as_version=4).cells]
    rng = random.Random(0)
    for number in range(size):
        notebook = nbformat.read(course / "release/week" / source.name, as_version=4)
        for cell, model in zip(notebook.cells, models):
            if cell.id.endswith("-answer"):
                blank = cell.source
                wrong = with_a_mistake(model, rng)
                [cell.source] = rng.choices([model, wrong, blank], weights=[7, 2, 1])
        folder = course / "submitted" / f"student{number:03}" / "week"
        folder.mkdir(parents=True)
        nbformat.write(notebook, folder / source.name)


def marks_by_student(path: Path, student: str, marks: str) -> dict[str, float]:
    """The marks in a CSV file. `student` and `marks` are the headings of two of its columns."""
    with path.open(encoding="utf-8-sig") as file:
        return {row[student].split("/")[0]: float(row[marks]) for row in csv.DictReader(file)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--submissions", type=int, default=100)
    parser.add_argument("--sample", type=int, help="time nbgrader on only this many, and scale up")
    parser.add_argument("--exercises", default="04_edit_distance")
    args = parser.parse_args()
    size = args.submissions
    sample = min(args.sample, size) if args.sample else size
    with tempfile.TemporaryDirectory() as name:
        course = Path(name)
        make_class(course, course_folder() / "exercises" / f"{args.exercises}.ipynb", size)
        ours = run(course, "dpkit", "grade", "submitted", "--out", "marks.csv")
        print(f"dpkit grade: {size} submissions in {ours:.0f} s", flush=True)
        for folder in sorted((course / "submitted").iterdir())[sample:]:
            shutil.rmtree(folder)
        theirs = run(course, "nbgrader", "autograde", "week")
        run(course, "nbgrader", "export")
        totals = marks_by_student(course / "marks.csv", "submission", "total")
        scores = marks_by_student(course / "grades.csv", "student_id", "score")
    agreed = sum(totals[student] == score for student, score in scores.items())
    print(f"nbgrader autograde: {sample} submissions in {theirs:.0f} s")
    print(f"dpkit is {theirs / sample / (ours / size):.1f} times as fast for each submission")
    print(f"The totals agree for {agreed} of {sample}")


if __name__ == "__main__":
    main()
