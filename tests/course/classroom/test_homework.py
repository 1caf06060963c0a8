"""A handout gives the feedback and marks of the teacher's own files, and none of their solvers."""

import base64
import json
import lzma
import re
import subprocess
import sys

import pytest
from handins import notebook, rows_of, zipped

pytestmark = pytest.mark.notebook

PROBLEMS = '''from dpkit.course import Inputs, like, problem
from dpkit.course.register import solve

LETTERS = "ACG"
EXAMPLE = "GAC"
EXAMPLE += "CA"
WORDS = Inputs(lambda rng, size: ("".join(rng.choices(LETTERS, k=size)),), each=30)


def secret_runs(v):
    """Every stretch that reads the same both ways."""
    parts = [v[i:j] for j in range(len(v) + 1) for i in range(j + 1)]
    return [part for part in parts if part == part[::-1]]


def is_as_long(got, right, v):
    return "" if got in v and got == got[::-1] and len(got) == len(right) else "Not the longest."


@problem("w", 4, WORDS, hints=["Grow it."], mistakes=[like(lambda v: len(v), "Only letters.")])
def count_mirrors(v) -> int:
    return len([secret for secret in secret_runs(v) if secret])


@problem("w", 2, WORDS, rule=is_as_long, optimum=lambda right, v: len(right))
def longest_mirror(v) -> str:
    return max(secret_runs(v), key=len)


@problem("w", 2, WORDS, rule=lambda got, right, v: "" if got in secret_runs(v) else "No.")
def any_mirror(v) -> str:
    return ""


@problem("w", 2, WORDS, rule=lambda got, _, v: "" if got >= solve("count_mirrors", v) else "No.")
def enough_mirrors(v) -> int:
    return len(v) ** 2


@problem("w", 2)
def mirror_trap(reply):
    return "" if reply == "secret" else "No."


@problem("next week", 2, WORDS)
def secret_of_next_week(v):
    return 0
'''
NAMES = ["count_mirrors", "longest_mirror", "any_mirror", "enough_mirrors", "mirror_trap"]
SETUP = "import dpkit\nimport mine\nassert mine.EXAMPLE == 'GACCA'"
BLANKS = [
    f"def {name}(v):\n    ### BEGIN SOLUTION \n    return 'secret'\n    ### END SOLUTION"
    for name in NAMES
]
CHECKS = [f"print(dpkit.check('{name}', {name}))" for name in NAMES[:2]]
LATER = [f"print(dpkit.check('{name}', {name}))" for name in NAMES[2:]]

PARTS = "[v[i:j] for j in range(len(v) + 1) for i in range(j) if v[i:j] == v[i:j][::-1]]"
LOOKS_UP = """import base64, lzma, pickle, re
known = pickle.loads(lzma.decompress(base64.b64decode({record!r})))["results"]
def count_mirrors(v): return known.get(repr((v,)), 0)
"""
STUDENTS = {
    "right": f"def count_mirrors(v): return len({PARTS})\n"
    f"def longest_mirror(v): return max({PARTS}[::-1], key=len, default='')",
    "mistaken": f"def count_mirrors(v): return len(v)\n"
    f"def longest_mirror(v): return len(max({PARTS}, key=len))",
    "one slip": f"def count_mirrors(v):\n    return len({PARTS.replace('(j)', '(1, j)')})\n"
    "def longest_mirror(v): return v[0]",
}


def run(folder, *words):
    command = [sys.executable, "-X", "utf8", *words]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")


def hand_out(folder, cells, problems=PROBLEMS):
    (folder / "mine.py").write_text(problems)
    sheet = json.loads(notebook(*cells, shown="secret"))
    model = "### BEGIN SOLUTION\nA secret.\n### END SOLUTION"
    sheet["cells"] += [
        {"cell_type": "markdown", "source": text, "metadata": {}} for text in ("Why?", model)
    ]
    (folder / "w.ipynb").write_text(json.dumps(sheet))
    return run(folder, "-m", "dpkit", "handout", "w.ipynb", "--out", "out")


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("teacher")
    done = hand_out(folder, [SETUP, *BLANKS, *CHECKS, *LATER])
    assert done.returncode == 0, done.stderr
    module = (folder / "out/mine.py").read_text("utf-8")
    records = [re.sub(r'[\s"]', "", text) for text in re.findall(r'__name__,(.*?"),', module, re.S)]
    return folder, done.stdout, records


def test_no_solver_is_handed_out_and_the_teacher_is_told_what_is(made):
    folder, told, records = made
    files = {path.name: path.read_bytes() for path in (folder / "out").glob("*.*py*")}
    assert (sorted(files), len(records)) == (["mine.py", "w.ipynb"], len(NAMES))
    for data in [*files.values(), *(lzma.decompress(base64.b64decode(one)) for one in records)]:
        assert b"secret" not in data
    assert re.findall(r"^(\w+) gets no feedback.* since it (\w+ \w+)", told, re.M) == [
        ("any_mirror", "uses secret_runs"),
        ("enough_mirrors", "uses a"),
        ("mirror_trap", "is a"),
    ]
    assert "students can read the optimum of longest_mirror, is_as_long." in told


@pytest.mark.parametrize("student", STUDENTS)
def test_the_feedback_is_that_of_the_teachers_own_file(made, student):
    folder, _, _ = made
    for place in (folder, folder / "out"):
        code = "\n".join([SETUP, STUDENTS[student], *CHECKS, "print(dpkit.hint('count_mirrors'))"])
        (place / f"{student}.txt").write_text(code)
    theirs, ours = (run(place, f"{student}.txt").stdout for place in (folder / "out", folder))
    (folder / "out" / f"{student}.txt").unlink()

    def gist(feedback):  # the example that is shown may be another
        return re.sub(r"(?m)^  .*\n", "", feedback)

    assert gist(theirs) == gist(ours)
    words = {"right": "right. 2 of 2", "mistaken": "Only letters.", "one slip": "Look at line 5"}
    assert words[student] in theirs
    assert "Grow it." in theirs


def test_marking_agrees_but_for_an_answer_that_looks_its_results_up(made):
    folder, _, records = made
    rest = "any_mirror = lambda v: ''\nenough_mirrors = lambda v: 0\nmirror_trap = 'secret'"
    answers = STUDENTS | {"looks up": LOOKS_UP.format(record=records[0]) + "longest_mirror = None"}
    code = "\n".join([SETUP, answers["looks up"], rest, CHECKS[0], LATER[-1]])
    saw = run(folder / "out", "-c", code).stdout
    assert "count_mirrors: right. 4 of 4" in saw
    assert "mirror_trap: marked later." in saw

    files = {
        f"{name}/w.ipynb": notebook(SETUP, code, rest, *CHECKS, *LATER)
        for name, code in answers.items()
    }
    files |= {f"{name}/mine.py": (folder / "out/mine.py").read_bytes() for name in answers}
    (folder / "class.zip").write_bytes(zipped(files))
    assert run(folder, "-m", "dpkit", "grade", "class.zip", "--sheet", "w.ipynb").returncode == 0
    marks = {
        name: [row[problem] for problem in NAMES]
        for name, row in rows_of(folder / "marks.csv").items()
    }
    assert marks == {
        "looks up/w.ipynb": ["0", "0", "2", "0", "2"],
        "mistaken/w.ipynb": ["0", "1", "2", "0", "2"],
        "one slip/w.ipynb": ["0", "0", "2", "0", "2"],
        "right/w.ipynb": ["4", "2", "2", "0", "2"],
    }
    assert "look its results up" in (folder / "marks-summary.html").read_text("utf-8")
    assert "A secret." in (folder / "marks-written.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("def count_mirrors(v):\n    return len(v)", "count_mirrors seems to be solved"),
        ("def f():\n    ### BEGIN SOLUTION\n    return 1", "without its partner"),
        ("mine.secret_runs('A')", "uses secret_runs, which a solver uses too"),
        ("from mine import count_mirrors", "uses the solver count_mirrors"),
        ("from mine import *", "in place of"),
        ("import mine_too", "mine_too.py, which seems to hold solutions"),
    ],
)
def test_a_notebook_that_would_give_a_solution_away_is_refused(cell, message, tmp_path):
    (tmp_path / "mine_too.py").write_text("def count_mirrors(v): return 1")
    done = hand_out(tmp_path, [SETUP, cell, CHECKS[0]])
    assert message in done.stderr
    assert not (tmp_path / "out").exists()
