"""A checkout and a wheel agree on whose code is whose, also for files that are added later."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from dpkit.folders import PACKAGE, problems_folder

NEW_SOLVER = "def mismatches(v, w):\n    return sum(a != b for a, b in zip(v, w))\n"
NEW_PROBLEMS = """
from functools import cache

def count_to(n):
    for _ in range(n):
        pass

@cache
def mismatches(v, w):
    return sum(a != b for a, b in zip(v, w))
"""
SCRIPT = """
import json, math, sys
import dpkit, dpkit.bio.made_up
from dpkit.course.check.answer_runner import AnswerRunner
from dpkit.course.check.snapshot import take
from dpkit.course.check.worker import Request
from dpkit.course.register import find

question = find("enough_shuffles")
problem_file = sys.modules["dpkit.problems.made_up"]
count_to = problem_file.count_to
matrix = dpkit.load_matrix("BLOSUM62")

def reply():
    count_to(1000)
    return matrix["W", "W"]

with AnswerRunner(question, take(reply)) as runner:
    [outcome] = runner.outcomes(Request([()], solvers=(), steps=10_000, work_budget=math.inf))
solvers = [dpkit.bio.made_up.mismatches, problem_file.mismatches]
verdicts = [dpkit.check("hamming_distance", solver).verdict for solver in solvers]
print(json.dumps({"result": outcome.value, "steps": outcome.steps, "verdicts": verdicts}))
"""


def install(folder, problems_at):
    """Copy dpkit and its problems into a folder, and add a new file to each."""
    unused = shutil.ignore_patterns("__pycache__", "course_files")
    shutil.copytree(PACKAGE, folder / "dpkit", ignore=unused)
    shutil.copytree(problems_folder(), folder / problems_at, ignore=unused)
    (folder / "dpkit/bio/made_up.py").write_text(NEW_SOLVER)
    (folder / problems_at / "made_up.py").write_text(NEW_PROBLEMS)
    return folder


def checkout(folder):
    return install(folder / "checkout", "exercises/problems")


def wheel(folder):
    return install(folder / "target", "dpkit/course_files/exercises/problems")


def link_to_a_checkout(folder):
    try:
        (folder / "link").symlink_to(checkout(folder), target_is_directory=True)
    except OSError:
        pytest.skip("this user may not make links")
    return folder / "link"


@pytest.mark.parametrize("layout", [checkout, wheel, link_to_a_checkout])
def test_our_files_take_no_steps_and_a_new_solver_earns_nothing(layout, tmp_path):
    (tmp_path / "student.py").write_text(SCRIPT)
    environment = os.environ | {"PYTHONPATH": str(layout(tmp_path))}
    printed = subprocess.check_output([sys.executable, "student.py"], cwd=tmp_path, env=environment)
    assert json.loads(printed) == {
        "result": 11,
        "steps": 3,  # the two lines of reply, and its return
        "verdicts": ["not your own", "not your own"],
    }
