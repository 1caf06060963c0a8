"""Whatever one notebook does, marking ends, the others are marked, and nothing is left behind."""

import os
import signal
import subprocess
import sys
import time

import psutil
import pytest
from handins import TRAP, grade, notebook, rows_of

from dpkit import limits
from dpkit.cli import main
from dpkit.course.classroom import feedback_pages, marking, notebook_runner, whole_class

pytestmark = pytest.mark.notebook
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals, fork and rlimits")
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="only Linux refuses the memory")
TRAP_CHECK = "dpkit.check('greedy_trap', greedy_trap)"


def mark_one(folder, *cells, timeout=60):
    rows = grade(folder, {"a.ipynb": notebook(*cells)}, "--timeout", timeout)
    return rows["a.ipynb"]["total"], rows["a.ipynb"]["notes"]


def wait_until(condition):
    for _ in range(1200):
        if condition():
            return
        time.sleep(0.05)
    pytest.fail("It never happened.")


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@linux_only
def test_a_statement_that_keeps_all_the_memory_costs_only_itself(tmp_path):
    greedy = "kept = []\nwhile True: kept.append(bytes(1 << 20))"
    total, notes = mark_one(tmp_path, greedy, "text = 'x' * 10**8", TRAP + " * bool(text)")
    assert total == "2"
    assert notes.startswith("Cell 1 from the top was stopped for using too much memory, at 'while")


@pytest.mark.parametrize(
    "writer",
    [
        "while True: open('log', 'a').write('x' * 10_000)",
        "import tempfile\nwhile True: tempfile.mkdtemp()",
    ],
)
def test_a_statement_that_fills_the_disk_costs_only_itself(writer, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "DISK_BYTES", 2 << 20)
    cells = [writer, f"%%writefile mine.py\n{TRAP}", "from mine import *"]
    total, notes = mark_one(tmp_path, *cells)
    assert (total, "was stopped after writing 2 MB" in notes) == ("2", True)


def test_restarts_are_limited_and_what_was_checked_before_counts(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(notebook_runner, "MOST_STOPS", 2)
    total, notes = mark_one(
        tmp_path,
        TRAP,
        TRAP_CHECK,
        *["import os; os._exit(0)"] * 9,
        "def fewest_coins(amount, coins): ...",
    )
    assert (total, notes.count("ended Python itself")) == ("2", 2)
    assert "not run to its end, as 2 of its statements had to be stopped" in notes
    assert "a.ipynb: fewest_coins could not be run" in capsys.readouterr().out


def test_many_slow_statements_share_one_allowance(tmp_path, monkeypatch):
    monkeypatch.setattr(notebook_runner, "MOST_TIMEOUTS", 1)
    total, notes = mark_one(
        tmp_path, TRAP, TRAP_CHECK, *["import time; time.sleep(1.6)"] * 99, timeout=3
    )
    assert (total, notes) == ("2", "The notebook was not run to its end, as it had taken 3 s.")


@posix_only
def test_a_notebook_that_suspends_itself_is_stopped(tmp_path):
    suspends = "import os, signal; os.kill(os.getpid(), signal.SIGSTOP)"
    total, notes = mark_one(tmp_path, TRAP, TRAP_CHECK, suspends, timeout=0.2)
    assert (total, "was stopped after 0.2 s" in notes) == ("2", True)


def test_only_so_many_versions_of_an_answer_are_judged(tmp_path, monkeypatch):
    judged = []
    judge = marking.judge
    monkeypatch.setattr(marking, "judge", lambda *args: judged.append(args[0].name) or judge(*args))
    checks = [f"dpkit.check('greedy_trap', ({k}, [1]))" for k in range(50)]
    mark_one(tmp_path, *checks)
    assert judged.count("greedy_trap") == marking.MOST_VERSIONS + 1  # and the final answer


def test_a_failure_of_ours_is_tried_again_alone_and_then_has_its_own_row(
    tmp_path, monkeypatch, capsys
):
    def mark(one, seed, timeout, room):
        if one.name == "always" or (one.name == "in company" and room.jobs > 1):
            raise RuntimeError("no luck")
        return marking.Marked(notes=["Reached."])

    monkeypatch.setattr(whole_class, "mark", mark)
    rows = grade(
        tmp_path, dict.fromkeys(["always", "in company", "never"], notebook(TRAP)), "--jobs", 2
    )
    notes = [row["notes"] for row in rows.values()]
    assert notes == ["Marking failed, twice: RuntimeError('no luck').", "Reached.", "Reached."]
    assert "always: marking failed." in capsys.readouterr().out


@posix_only
def test_a_process_that_has_left_its_parent_is_ended_too(tmp_path):
    pid = tmp_path / "pid"
    daemon = (
        "import os, time\ndef leave():\n    if os.fork(): return os.wait()\n    os.setsid()\n"
        f"    if child := os.fork(): open({str(pid)!r}, 'w').write(str(child)); os._exit(0)\n"
        "    time.sleep(600)\nleave()"
    )
    assert mark_one(tmp_path, daemon, TRAP)[0] == "2"
    assert has_ended(int(pid.read_text()))


@posix_only
def test_a_killed_marker_leaves_nothing_behind_and_keeps_its_seed(tmp_path):
    pid, temporary, work = tmp_path / "pid", tmp_path / "temporary", tmp_path / "a.ipynb"
    temporary.mkdir()
    holds_the_interpreter = "n = 9\nn**n**n**2"
    work.write_text(
        notebook(
            f"import os; open({str(pid)!r}, 'w').write(str(os.getpid()))\n{holds_the_interpreter}",
            TRAP,
        )
    )
    words = ["grade", str(work), "--out", str(tmp_path / "week4")]
    environment = os.environ | {"TMPDIR": str(temporary)}
    with subprocess.Popen([sys.executable, "-m", "dpkit", *words], env=environment) as marker:
        wait_until(lambda: pid.exists() and pid.read_text())
        time.sleep(0.2)
        marker.send_signal(signal.SIGKILL)
    wait_until(lambda: has_ended(int(pid.read_text())) and not any(temporary.iterdir()))

    journal = (tmp_path / "week4-journal.jsonl").read_text()
    work.write_text(notebook(TRAP))
    assert main(words) == 0
    assert rows_of(tmp_path / "week4")["a.ipynb"]["seed"] in journal


@pytest.mark.parametrize("table_is_open", [False, True])
def test_a_run_that_is_stopped_at_its_last_files_marks_nothing_again(
    table_is_open, tmp_path, monkeypatch
):
    def interrupt(*_):
        raise KeyboardInterrupt

    (tmp_path / "a.ipynb").write_text(notebook(TRAP))
    words = ["grade", str(tmp_path), "--out", str(tmp_path / "week4")]
    if table_is_open:
        assert main(words) == 0
        (tmp_path / "~$week4").touch()
    with monkeypatch.context() as patch:
        patch.setattr(feedback_pages, "write_zip", interrupt)
        assert main(words) == 130
    first = rows_of(tmp_path / ("week4-new-1" if table_is_open else "week4"))["a.ipynb"]

    monkeypatch.setattr(whole_class, "mark", None)
    assert main(words) == 0
    [second] = rows_of(tmp_path / ("week4-new-2" if table_is_open else "week4")).values()
    assert (second["total"], second["seed"]) == ("2", first["seed"])
