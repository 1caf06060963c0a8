"""The manual's example of a teacher's own sheet, as a student and then the teacher would run it."""

import re
import shlex
import subprocess
import sys

import pytest
from answers import LCS
from handins import notebook, rows_of, zipped

from dpkit.course.classroom.exercise_sheets import read_sheet
from dpkit.folders import course_folder

RIGHT = """def common_substring_length(v, w):
    row, best = [0] * (len(w) + 1), 0
    for a in v:
        row = [0] + [row[j] + 1 if a == b else 0 for j, b in enumerate(w)]
        best = max(best, *row)
    return best
"""
MISTAKEN = "def common_substring_length(v, w):\n    return len(set(v) & set(w))"
BORROWED = "from my_problems import common_substring_length"


@pytest.mark.notebook
def test_the_manuals_example(tmp_path):
    page = (course_folder() / "docs" / "teaching.md").read_text(encoding="utf-8")
    section = page.partition("## A sheet of your own")[2]
    module, checks, command = re.findall(r"^```\w+\n(.*?)^```", section, re.M | re.S)[:3]
    (tmp_path / "my_problems.py").write_text(module)
    (tmp_path / "week5.ipynb").write_text(notebook(checks))

    def run(*words):
        return subprocess.check_output([sys.executable, *words], cwd=tmp_path, encoding="utf-8")

    student = "\n".join([LCS.source, RIGHT, checks, "print(dpkit.total())"])
    assert "Total: 6 of 6 marks" in run("-X", "utf8", "-c", student)

    files = {
        "a": notebook(LCS.source, RIGHT, checks),
        "b/greedy": notebook(LCS.source, MISTAKEN, checks.replace("marks=2", "marks=20")),
        "b/my_problems.py": module.replace("len(part)", "0"),
        "c": notebook(BORROWED, checks),
        "d": notebook(RIGHT),
    }
    (tmp_path / "week5.zip").write_bytes(zipped(files))
    run("-m", *shlex.split(command))
    rows = rows_of(tmp_path / "marks.csv").values()
    assert [row["total"] for row in rows] == ["6", "2", "0", "4"]
    assert {(row["exercises"], row["out_of"]) for row in rows} == {("week5", "6")}
    assert "You count the shared letters" in (tmp_path / "marks-summary.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("x = 1", "checks nothing"),
        ("dpkit.check('lsc', f)", "no problem called 'lsc'"),
        ("dpkit.check('lcs', f, marks=2.5)", "whole number"),
        ("dpkit.check('lcs', f, marks=-2)", "whole number"),
        ("dpkit.check(name, f)", "name in quotes"),
        ("import broken_problems", "broken_problems.py raised ZeroDivisionError"),
    ],
)
def test_a_slip_in_a_sheet_is_named(cell, message, tmp_path):
    (tmp_path / "broken_problems.py").write_text("1 / 0")
    (tmp_path / "sheet.ipynb").write_text(notebook(cell))
    with pytest.raises(ValueError, match=message):
        read_sheet(tmp_path / "sheet.ipynb")
