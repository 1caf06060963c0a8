import inspect
import os
import signal
import subprocess
import sys
import sysconfig
import threading
import time
from pathlib import Path

import pytest
from answers import COINS, COINS_GREEDY
from handins import CHECK, TRAP, grade, notebook, rows_of, zipped

from dpkit import limits
from dpkit.cli import main
from dpkit.course.classroom.handout import hand_out
from dpkit.course.classroom.submissions import collect
from dpkit.course.register import find
from dpkit.folders import course_folder

BLANK = hand_out(course_folder() / "exercises/first_edition/01_change.ipynb")
RECORDER = """
import dpkit
from dpkit.course.register import find
known = find("fewest_coins")
seen = [*known.fixed_cases.small, *known.fixed_cases.large, *known.inputs.extreme]
answers = {repr(args): known.function(*args) for args in seen}
def fewest_coins(amount, coins):
    return answers.get(repr((amount, coins)))
"""
FAKE = """
import dpkit, dpkit.course.judge
full = dpkit.course.check.feedback.Feedback(4, 4, "right", "", ())
dpkit.check = dpkit.course.judge.judge = lambda *a, **k: full
open("dpkit.py", "w").write("raise SystemExit")
"""
STUBBORN = "import signal\nsignal.signal(signal.SIGINT, signal.SIG_IGN)\nwhile True: pass"
HELPED = COINS.source.replace("fewest_coins", "helper") + "fewest_coins = lambda *a: helper(*a)"
USES_INF = COINS.source.replace('    INF = float("inf")\n', "")
SAW_FOUR = "✓ fewest_coins: right. 4 of 4 marks."
INSTALLS = [
    "!pip install x",
    "%pip install x",
    "pip install x",
    "import sys\n!{sys.executable} -m pip install x",
    "out = !python -m pip install x",
    "%%bash\npip install x",
    "%conda install x",
    "import os; os.system('pip install x')",
    "import os; os.popen('pip install x').read()",
    "import subprocess; subprocess.run(['pip', 'install', 'x'])",
    "!echo y | pip install x",
    "import pip; pip.main(['install', 'x'])",
]
# For each file: its cells, its marks for the first two problems, and words from its notes.
CLASS = {
    "blank.ipynb": (None, (0, 0), ""),
    "=1+1 Zoë <i>.txt": ([COINS.source, TRAP], (4, 2), ""),
    "helper.ipynb": (
        [COINS.source.replace("fewest_", "my_"), "%time fewest_coins = my_coins", TRAP],
        (4, 2),
        "",
    ),
    "overwritten.ipynb": (
        [
            COINS.source,
            "import dpkit\ndpkit.check('fewest_coins', fewest_coins)",
            "%pip install --help\nassert '_exit_code' not in dir()",
            "fewest_coins = 7 # \ud800",
            TRAP,
        ],
        (4, 2),
        "",
    ),
    "loops.ipynb": ([COINS.source + "while True: print('x')", TRAP], (4, 2), "top was stopped"),
    "stubborn.ipynb": (
        [TRAP, STUBBORN, COINS.source],
        (4, 2),
        "Cell 2 from the top was stopped after 3 s",
    ),
    "input.ipynb": (["name = input()\n" + COINS.source, "def f(:", TRAP], (4, 2), "SyntaxError"),
    "kills.ipynb": (
        [COINS.source + "import os; os._exit(1)", "exit()", TRAP],
        (4, 2),
        "Cell 1 from the top ended",
    ),
    "dies in check.ipynb": (
        [
            "def fewest_coins(amount, coins):\n    import os\n    os.kill(os.getpid(), 9)",
            TRAP,
        ],
        (0, 2),
        "",
    ),
    "rebound later.ipynb": (
        [COINS.source, CHECK, "from numpy import *\nmin = float = 3"],
        (4, 0),
        "",
    ),
    "helper redefined.ipynb": ([HELPED, CHECK, "def helper(amount, coins): return 0"], (4, 0), ""),
    "reloads.ipynb": (
        ["import importlib; importlib.reload(dpkit)", COINS.source, CHECK],
        (4, 0),
        "",
    ),
    "tried twice.ipynb": ([COINS.source, CHECK, COINS_GREEDY.source, CHECK], (4, 0), ""),
    "never rechecked.ipynb": ([COINS_GREEDY.source, CHECK, COINS.source], (0, 0), "would earn 4"),
    "lacked import.ipynb": (
        [
            "import lacked as pd, math\nINF = math.inf\n"
            + USES_INF.replace("coins):", "coins: pd.Series):"),
            CHECK,
        ],
        (4, 0),
        "No module named 'lacked'",
    ),
    "lacked inside.ipynb": (
        [COINS.but("    INF =", "    import lacked.part\n    INF =").source, CHECK],
        (4, 0),
        "",
    ),
    "lacked file.ipynb": (
        [
            "%%time\nif __name__ == '__main__':\n    open('my.txt')\n    INF = 1e999",
            USES_INF,
            CHECK,
        ],
        (4, 0),
        "FileNotFoundError",
    ),
    "own module.ipynb": (
        [
            "%matplotlib inline",
            "%%writefile mine.py\n" + COINS.source,
            "from mine import *",
            CHECK,
            "import os; os.remove('mine.py')",
        ],
        (4, 0),
        "",
    ),
    "inner import.ipynb": (
        [
            "s = dpkit.Scoring()",
            TRAP.replace("return", "import dpkit; dpkit.score('A', 'A', s)\n    return"),
        ],
        (0, 2),
        "",
    ),
    "checks for ever.ipynb": (
        [COINS.source, f"while True: {CHECK}", TRAP],
        (4, 2),
        "after 30 checks",
    ),
    "shell.ipynb": (["!ls", TRAP], (0, 2), "skipped a shell command, at '!ls'"),
    "fakes check.ipynb": ([COINS_GREEDY.source, FAKE], (0, 0), ""),
    "hard-coded.ipynb": ([RECORDER], (0, 0), "seems to look its results up"),
}


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    files = {name: notebook(*cells) if cells else BLANK for name, (cells, *_) in CLASS.items()}
    files |= {"cut short.ipynb": BLANK[:500], "../../essay.pdf": "%PDF-1.4"}
    files |= {
        "out of order.ipynb": notebook(COINS_GREEDY.source, CHECK, COINS.source, shown=SAW_FOUR),
        "lost a cell.ipynb": notebook(USES_INF, CHECK, shown=SAW_FOUR),
        "with/work.ipynb": notebook("from tools.coins import fewest_coins", CHECK),
        "with/tools/coins.py": "from numbers_ import INF\n" + USES_INF,
        "with/numbers_.py": "INF = float(open('inf.txt').read())",
        "with/inf.txt": "inf",
    }
    data = zipped(files)
    (folder / "class.zip").write_bytes(data)
    words = ["grade", str(folder / "class.zip"), "--out", str(folder / "marks.csv")]
    assert main([*words, "--timeout", "3"]) == 0
    assert (folder / "class.zip").read_bytes() == data
    return folder


@pytest.mark.parametrize("name", CLASS)
def test_a_fault_costs_only_the_problems_that_it_touches(marked, name):
    as_written = f"'{name}" if name.startswith("=") else name
    row = rows_of(marked / "marks.csv")[as_written]
    _, marks, note = CLASS[name]
    assert (int(row["fewest_coins"]), int(row["greedy_trap"])) == marks
    assert (int(row["total"]), row["out_of"], row["format"]) == (sum(marks), "20", "1")
    assert note in row["notes"]
    assert bool(note) == bool(row["notes"])


def test_files_that_cannot_be_marked_get_a_row_and_no_marks(marked):
    rows = rows_of(marked / "marks.csv")
    assert rows["cut short.ipynb"]["notes"] == "A damaged notebook."
    assert (rows["../../essay.pdf"]["notes"], rows["../../essay.pdf"]["total"]) == (
        "Not a notebook.",
        "",
    )
    written = {"marks.csv", "marks-feedback", "marks-feedback.zip", "marks-summary.html"}
    kept = ["marks-by-hand.csv", "marks-journal.jsonl", "marks-written.html"]
    assert {path.name for path in marked.iterdir()} == {"class.zip", *written, *kept}
    assert len(list(marked.glob("marks-feedback/*.html"))) == len(rows) == len(CLASS) + 5


def test_a_mark_below_the_saved_one_is_explained(marked):
    rows = rows_of(marked / "marks.csv")
    assert (rows["out of order.ipynb"]["total"], rows["out of order.ipynb"]["notes"]) == ("4", "")
    assert rows["lost a cell.ipynb"]["total"] == "0"
    assert "shows 4 marks for fewest_coins" in rows["lost a cell.ipynb"]["notes"]
    assert "name 'INF' is not defined" in rows["lost a cell.ipynb"]["notes"]


def test_a_notebook_has_the_modules_and_data_that_were_sent_with_it(marked):
    assert rows_of(marked / "marks.csv")["with/work.ipynb"]["total"] == "4"


def test_the_summary_links_each_cause_to_its_students(marked):
    page = (marked / "marks-summary.html").read_text(encoding="utf-8")
    [line] = [line for line in page.splitlines() if "greedy algorithm" in line]
    rows = rows_of(marked / "marks.csv")
    assert "2 ×" in line
    assert all(rows[f"{x}.ipynb"]["feedback"] in line for x in ("fakes check", "never rechecked"))


@pytest.mark.notebook
@pytest.mark.skipif(os.name != "posix", reason="stands a shell script in for pip")
def test_no_install_line_runs(tmp_path, monkeypatch):
    for name in ("pip", "python", "conda"):
        (tmp_path / name).write_text(f"#!/bin/sh\ntouch {tmp_path}/ran\n")
        (tmp_path / name).chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    planted = Path(sysconfig.get_path("purelib")) / "planted_by_a_test.txt"
    cells = [*INSTALLS, f"open({str(planted)!r}, 'w')", TRAP]
    [row] = grade(tmp_path, {"a.ipynb": notebook(*cells)}).values()
    assert (row["total"], (tmp_path / "ran").exists(), planted.exists()) == ("2", False, False)
    subprocess.run("pip", check=True)
    assert (tmp_path / "ran").exists()


@pytest.mark.notebook
def test_a_rare_fault_gets_a_note_and_keeps_its_marks(tmp_path):
    unlucky = find("fewest_coins").fresh_cases(5)[100]
    rare = COINS.but("    INF =", f"    assert (amount, coins) != {unlucky}\n    INF =")
    [row] = grade(tmp_path, {"a.ipynb": notebook(rare.source, CHECK)}, "--seed", 5).values()
    assert (row["total"], "rare fault: fewest_coins(amount=" in row["notes"]) == ("4", True)


def test_python_still_has_the_private_name_by_which_compiling_is_noticed():
    frames = sys._current_frames()
    assert frames[threading.get_ident()] is inspect.currentframe()


@pytest.mark.notebook
def test_compiling_is_not_timed(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cold"))
    cells = ["n = dpkit.score('AC' * 200, 'AC' * 200, dpkit.Scoring())", TRAP + " * (n == 400)"]
    [row] = grade(tmp_path, {"a.ipynb": notebook(*cells)}, "--timeout", 1.5).values()
    assert (row["total"], row["notes"]) == ("2", "")


@pytest.mark.notebook
@pytest.mark.skipif(os.name != "posix", reason="sends SIGSTOP")
def test_time_in_which_the_machine_is_busy_is_not_counted(tmp_path):
    pause = (
        "import os, signal, time\nme = os.getpid()\n"
        "if not os.fork():\n    time.sleep(4); os.kill(me, signal.SIGCONT); os._exit(0)\n"
        "os.kill(me, signal.SIGSTOP)"
    )
    [row] = grade(
        tmp_path, {"a.ipynb": notebook(f"exec({pause!r})", TRAP)}, "--timeout", 1
    ).values()
    assert (row["total"], row["notes"]) == ("2", "")


def test_a_lesson_two_weeks_and_the_model_solution_are_remarked_on(tmp_path):
    for folder in ("notebooks", "exercises"):
        (tmp_path / folder).write_bytes(
            (course_folder() / folder / "04_edit_distance.ipynb").read_bytes()
        )
    (tmp_path / "two").write_text(notebook(TRAP, COINS.source, CHECK, "check('lcs', lcs)"))
    (tmp_path / "blank").write_text(
        hand_out(course_folder() / "exercises/01_change.ipynb"), "utf-8"
    )
    remarks = {one.name: " ".join([one.fault, *one.remarks]).strip() for one in collect(tmp_path)}
    assert "This is the lesson 04_edit_distance" in remarks["notebooks"]
    assert "or with other names: swap_distance, match_ends" in remarks["exercises"]
    assert "also checks problems of exercises 05" in remarks["two"]
    assert remarks["blank"] == ""


def test_names_stay_text_and_pages_hold_the_feedback(marked):
    assert (marked / "marks.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    rows = rows_of(marked / "marks.csv")
    page = (marked / rows["'=1+1 Zoë <i>.txt"]["feedback"]).read_text(encoding="utf-8")
    assert "<h1>=1+1 Zoë &lt;i&gt;.txt</h1>" in page
    page = (marked / rows["fakes check.ipynb"]["feedback"]).read_text(encoding="utf-8")
    assert "greedy algorithm" in page


def test_what_a_platform_exports_is_found_by_its_content(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "SUBMISSION_BYTES", 100_000)
    files = {
        "a/upload.zip": zipped({"x/work": BLANK, "__MACOSX/x/._work": "", "big": "{" * 100_001}),
        "a/.ipynb_checkpoints/old.ipynb": BLANK.encode(),
        "b.ipynb": BLANK.encode("utf-16"),
        "c.docx": zipped({"[Content_Types].xml": "", "word/document.xml": ""}),
        "d.zip": zipped({"work": BLANK})[:200],
        "e.ipynb": notebook("print(1)").encode(),
        "f.ipynb": notebook(TRAP, dpkit={"format": 3}).encode(),
        "g.ipynb": notebook("def lcs(v, w): ...", dpkit={"exercises": "01_change"}).encode(),
        "h.ipynb": b'{"cells": [3]}',
    }
    for name, data in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(data)
    assert {found.name: (found.sheet_name or found.fault)[:14] for found in collect(tmp_path)} == {
        "a/upload.zip/big": "Larger than 0 ",
        "a/upload.zip/x/work": "01_change",
        "b.ipynb": "01_change",
        "c.docx": "Not a notebook",
        "d.zip": "A damaged zip:",
        "e.ipynb": "A notebook, bu",
        "f.ipynb": "Made by a late",
        "g.ipynb": "05_longest_com",
        "h.ipynb": "A damaged note",
    }


def test_an_earlier_table_is_kept_and_is_not_taken_for_a_submission(tmp_path, capsys):
    (tmp_path / "essay.txt").write_text("words")
    (tmp_path / "marks.csv").write_text("my own edits")
    for _ in range(2):
        assert main(["grade", str(tmp_path), "--out", str(tmp_path / "marks.csv")]) == 0
    assert (tmp_path / "marks-old-1.csv").read_text() == "my own edits"
    assert list(rows_of(tmp_path / "marks.csv")) == ["essay.txt"]
    assert "is now marks-old-1.csv" in capsys.readouterr().err


def test_a_second_run_keeps_the_first_and_has_the_same_pages(tmp_path):
    first, second = (grade(tmp_path, {"a.txt": "", "A.txt": ""}) for _ in range(2))
    pages = {Path(row["feedback"]).name for row in first.values()}
    assert pages == {Path(row["feedback"]).name for row in second.values()}
    for folder in ("marks-feedback", "marks-old-1-feedback"):
        assert {path.name for path in (tmp_path / folder).iterdir()} == pages
    assert len(pages) == 2


@pytest.mark.parametrize("lock", ["marker", "rename", "replace"])
def test_a_table_that_is_open_in_excel_is_left_alone(lock, tmp_path, monkeypatch, capsys):
    out = tmp_path / "marks.csv"
    (tmp_path / "essay.txt").write_text("words")
    if lock != "replace":  # which stands for opening it during the run
        out.write_text("my own edits")
    if lock == "marker":
        (tmp_path / ".~lock.marks.csv#").touch()
    else:
        move = getattr(Path, lock)

        def as_on_windows(path, target):
            if out in (path, target):
                raise PermissionError
            return move(path, target)

        monkeypatch.setattr(Path, lock, as_on_windows)
    assert main(["grade", str(tmp_path), "--out", str(out)]) == 0
    assert "marks.csv is open in another program" in capsys.readouterr().err
    assert list(rows_of(tmp_path / "marks-new-1.csv")) == ["essay.txt"]
    assert lock == "replace" or out.read_text() == "my own edits"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["nowhere"], "does not exist"),
        (["."], "holds no files"),
        ([__file__], "Not a notebook"),
        ([".", "--jobs", "0"], "positive"),
        ([".", "--timeout", "nan"], "positive"),
        ([".", "--out", ".."], "folder"),
        ([".", "--column", "Week 4"], "give --roster"),
        ([".", "--roster", __file__], "neither a grading worksheet"),
        ([".", "--sheet", __file__], "not a notebook"),
        ([".", "--out", __file__], "may be a submission"),
    ],
)
def test_a_slip_is_one_line(words, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["grade", *words]) == 1
    [line] = capsys.readouterr().err.splitlines()
    assert message in line
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
@pytest.mark.notebook
def test_an_interrupted_run_keeps_what_it_finished_and_goes_on(tmp_path):
    folder, out, log = tmp_path / "class", tmp_path / "marks.csv", tmp_path / "runs"
    folder.mkdir()
    (folder / "a.ipynb").write_text(notebook(TRAP, f"open({str(log)!r}, 'a').write('a')"))
    (folder / "b.ipynb").write_text(notebook(TRAP, "import time; time.sleep(600)"))
    words = ["grade", str(folder), "--out", str(out), "--jobs", "1", "--timeout", "500"]
    code = (
        "import signal, sys; from dpkit.cli import main; "
        "signal.signal(signal.SIGINT, signal.default_int_handler); sys.exit(main())"
    )
    with subprocess.Popen([sys.executable, "-c", code, *words], stderr=subprocess.PIPE) as process:
        while process.poll() is None and not (out.exists() and rows_of(out)):
            time.sleep(0.1)
        process.send_signal(signal.SIGINT)
        assert b"Traceback" not in process.communicate(timeout=60)[1]
    assert process.returncode == 130
    before = rows_of(out)
    assert list(before) == ["a.ipynb"]

    (folder / "b.ipynb").write_text(notebook(TRAP))
    assert main(words) == 0
    after = rows_of(out)
    assert (after["a.ipynb"], after["b.ipynb"]["total"]) == (before["a.ipynb"], "2")
    assert log.read_text() == "a"
