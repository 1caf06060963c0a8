"""The teaching page's walk through one term, with its own commands and files, in its order."""

import csv
import json
import re
import shlex
import subprocess
import sys

import pytest
from answers import LCS
from handins import notebook, rows_of, zipped

from dpkit.folders import course_folder

pytestmark = [pytest.mark.notebook, pytest.mark.xdist_group("one term")]

PAGE = (course_folder() / "docs/teaching.md").read_text("utf-8")
WALK = PAGE.partition("\n## One term")[2].partition("\n## What a mark")[0]
FILES = {"csv": "week4-by-hand.csv", "python": "my_problems.py", "markdown": "questions.md"}
ROSTER = """Identifier,Full name,Status,Grade,Maximum Grade
Participant 11,Student One,Submitted for grading,,100.00
Participant 12,Student Two,Submitted for grading - 2 days late,,100.00
"""
RIGHT = """def common_substring_length(v, w):
    row, best = [0] * (len(w) + 1), 0
    for a in v:
        row = [0] + [row[j] + 1 if a == b else 0 for j, b in enumerate(w)]
        best = max(best, *row)
    return best
"""
MISTAKEN = "def common_substring_length(v, w):\n    return len(set(v) & set(w))"
BORROWED = "from my_problems import common_substring_length"


def week4():
    model = (course_folder() / "exercises/04_edit_distance.ipynb").read_text("utf-8")
    renamed = model.replace("diagonal", "corner")
    no_colon = model.replace("if not fits[-1][-1]:", "if not fits[-1][-1]")
    folder = "Student {}_assignsubmission_file/04.ipynb"
    return {folder.format("One_11"): renamed, folder.format("Two_12"): no_colon}


def week5(handed_out):
    """Each student writes over the blanks, and sends both files back."""
    [cell] = json.loads((handed_out / "week5.ipynb").read_bytes())["cells"]
    blanks, checks = "".join(cell["source"]).split("dpkit.check", 1)
    checks = "dpkit.check" + checks
    sent = {
        "One_21": notebook(blanks, LCS.source, RIGHT, checks),
        "Two_22": notebook(blanks, LCS.source, MISTAKEN, checks.replace("marks=2", "marks=20")),
        "Three_23": notebook(BORROWED, checks),
    }
    files = {}
    for who, text in sent.items():
        folder = f"Student {who}_assignsubmission_file"
        files[f"{folder}/week5.ipynb"] = text
        files[f"{folder}/my_problems.py"] = (handed_out / "my_problems.py").read_bytes()
    return files


@pytest.fixture(scope="module")
def term(tmp_path_factory):
    folder = tmp_path_factory.mktemp("term")
    (folder / "roster.csv").write_text(ROSTER)
    (folder / "week4.zip").write_bytes(zipped(week4()))
    for language, text in re.findall(r"^```(\w+)\n(.*?)^```", WALK, re.M | re.S):
        if language == "py":
            (folder / "week5.ipynb").write_text(notebook(text))
        elif language != "sh":
            (folder / FILES[language]).write_text(text)
        else:
            for command in text.replace("\\\n", "").splitlines():
                if "week5.zip" in command:
                    (folder / "week5.zip").write_bytes(zipped(week5(folder / "for-students")))
                words = [sys.executable, "-m", *shlex.split(command)]
                subprocess.run(words, cwd=folder, check=True)
    return folder


def test_the_marks_of_the_term(term):
    with (term / "term.csv").open(encoding="utf-8-sig") as file:
        rows = [[name, *marks] for name, _, *marks in csv.reader(file)]
    assert rows == [
        ["student", "week4 (of 25)", "week5 (of 6)", "dropped", "percent"],
        ["Student One", "24", "6", "", "98.67"],
        ["Student Three", "", "0", "", "0"],
        ["Student Two", "22", "2", "", "51.56"],
    ]
    assert "late,88.00,100.00" in (term / "week4-upload.csv").read_text()


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("week4-old-1-summary.html", "Student Two</a>: wildcards showed 6 marks and gets 0"),
        ("week4-written.html", "Marks given: 4"),
        ("week5-summary.html", "You count the shared letters"),
        ("tutorial/002-Student-Two.html", "The Manhattan tourist"),
        ("quiz4/class.html", "Circle each call"),
        ("exam/key.html", "where two would do"),
    ],
)
def test_the_pages(term, name, words):
    assert words in (term / name).read_text("utf-8")


def test_a_model_solution_with_a_variable_renamed_is_noted(term):
    first, _ = rows_of(term / "week4.csv").values()
    assert "other names: swap_distance, match_ends, wildcards" in first["notes"]
