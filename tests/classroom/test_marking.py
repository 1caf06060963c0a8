import csv
import io
import json
import os
import signal
import subprocess
import sys
import time
import zipfile

import pytest
from answers import COINS, COINS_GREEDY

from dpkit import limits
from dpkit.classroom.handout import hand_out, shelf
from dpkit.classroom.submissions import collect
from dpkit.cli import main

TRAP = "def greedy_trap():\n    return 20, [1, 10, 11]"
BLANK = hand_out(shelf() / "exercises" / "01_change.ipynb")


def notebook(*cells, **metadata):
    cells = [{"cell_type": "code", "source": code} for code in cells]
    return json.dumps({"cells": cells, "metadata": metadata})


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return {row["submission"]: row for row in csv.DictReader(file)}


RECORDER = """
import dpkit
from dpkit.grading.problem import find
known = find("fewest_coins")
answers = {repr(a): known.function(*a) for a in [*sum(known.cases(0), []), *known.inputs.extreme]}
def fewest_coins(amount, coins):
    return answers.get(repr((amount, coins)))
"""
FAKE = """
import dpkit, dpkit.grading.judge
full = dpkit.grading.feedback.Feedback(4, 4, "right", "", ())
dpkit.check = dpkit.grading.judge.Judge.feedback = lambda *a, **k: full
open("dpkit.py", "w").write("raise SystemExit")
"""
STUBBORN = "import signal\nsignal.signal(signal.SIGINT, signal.SIG_IGN)\nwhile True: pass"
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
    "loops.ipynb": ([COINS.source + "while True: print('x')", TRAP], (4, 2), "Cell 1 was stopped"),
    "stubborn.ipynb": ([TRAP, STUBBORN, COINS.source], (4, 2), "Cell 2 ran for over 3 s"),
    "input.ipynb": (["name = input()\n" + COINS.source, "def f(:", TRAP], (4, 2), "SyntaxError"),
    "kills.ipynb": (
        [COINS.source + "import os; os._exit(1)", "exit()", TRAP],
        (4, 2),
        "Cell 1 ended",
    ),
    "dies in check.ipynb": (
        [
            "def fewest_coins(amount, coins):\n    import os\n    os.kill(me, 9)",
            "import os; me = os.getpid()",
            TRAP,
        ],
        (0, 2),
        "The check of fewest_coins ended",
    ),
    "fakes check.ipynb": ([COINS_GREEDY.source, FAKE], (0, 0), ""),
    "hard-coded.ipynb": ([RECORDER], (0, 0), ""),
}


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    files = {name: notebook(*cells) if cells else BLANK for name, (cells, *_) in CLASS.items()}
    files |= {"cut short.ipynb": BLANK[:500], "../../essay.pdf": "%PDF-1.4"}
    data = zipped(files)
    (folder / "class.zip").write_bytes(data)
    words = ["grade", str(folder / "class.zip"), "--out", str(folder / "marks.csv")]
    assert main([*words, "--timeout", "3"]) == 0
    assert (folder / "class.zip").read_bytes() == data
    return folder


@pytest.mark.parametrize("name", CLASS)
def test_a_fault_costs_only_the_problems_that_it_touches(marked, name):
    row = rows_of(marked / "marks.csv")["'" * name.startswith("=") + name]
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
    assert {path.name for path in marked.iterdir()} == {"class.zip", "marks.csv", "marks-feedback"}
    assert len(list((marked / "marks-feedback").iterdir())) == len(rows) == len(CLASS) + 2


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
        "a/upload.zip": zipped({"x/work": BLANK, "__MACOSX/x/._work": "", "big": "0" * 100_001}),
        "a/.ipynb_checkpoints/old.ipynb": BLANK.encode(),
        "b.ipynb": BLANK.encode("utf-16"),
        "c.docx": zipped({"[Content_Types].xml": "", "word/document.xml": ""}),
        "d.zip": zipped({"work": BLANK})[:200],
        "e.ipynb": notebook("print(1)").encode(),
        "f.ipynb": notebook(TRAP, dpkit={"format": 2}).encode(),
        "g.ipynb": notebook("def lcs(v, w): ...", dpkit={"exercises": "01_change"}).encode(),
        "h.ipynb": b'{"cells": [3]}',
    }
    for name, data in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(data)
    assert {found.name: (found.lesson or found.fault)[:14] for found in collect(tmp_path)} == {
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


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["nowhere"], "does not exist"),
        (["."], "holds no files"),
        ([__file__], "Not a notebook"),
        ([".", "--jobs", "0"], "positive"),
        ([".", "--timeout", "nan"], "positive"),
        ([".", "--out", ".."], "folder"),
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
