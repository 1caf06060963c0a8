import re
import runpy
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
from answers import (
    COINS,
    COINS_GREEDY,
    EDIT,
    GLOBAL,
    ONE_TABLE,
    RIGHT,
    UNRULY,
    WRONG,
    doing,
    instead,
)

import dpkit
from dpkit import limits
from dpkit.course import student as checking
from dpkit.course.register import find

HALF = (
    "too slow",
    "too much memory",
    "wrong on empty input",
    "wrong on huge penalties",
    "wrong form",
    "no traceback",
)


def check(answer, **options):
    return dpkit.check(answer.problem, answer.function(), **options)


@pytest.mark.parametrize("answer", RIGHT.values(), ids=RIGHT)
def test_a_right_answer_earns_full_marks(answer):
    feedback = check(answer)
    assert (feedback.verdict, feedback.marks) == ("right", feedback.out_of), feedback


@pytest.mark.parametrize("answer", WRONG.values(), ids=WRONG)
def test_a_wrong_answer_gets_its_verdict_and_only_its_own_diagnosis(answer, monkeypatch):
    if answer.verdict == "never ends":
        monkeypatch.setattr(limits, "ANSWER_STEPS", 200_000)
    feedback = check(answer)
    assert feedback.verdict == answer.verdict, feedback
    assert feedback.marks == (answer.verdict in HALF) * feedback.out_of / 2
    assert answer.named in feedback.diagnosis, feedback
    assert bool(feedback.diagnosis) == bool(answer.named), feedback


@pytest.mark.parametrize("name", UNRULY)
def test_an_unruly_answer_is_stopped_and_leaves_no_trace(name, monkeypatch, capfd):
    monkeypatch.setattr(limits, "ANSWER_STEPS", 50_000)
    monkeypatch.setattr(limits, "FIRST_STEPS", 300_000)
    monkeypatch.setattr(limits, "ANSWER_SECONDS", 1)
    before = sys.stdout, sys.getrecursionlimit(), input
    feedback = check(UNRULY[name])
    assert (feedback.verdict, feedback.marks) == (UNRULY[name].verdict, 0), feedback
    assert (sys.stdout, sys.getrecursionlimit(), input) == before
    assert capfd.readouterr() == ("", "")
    assert len(str(feedback)) < 2000


@pytest.mark.parametrize(
    "name",
    ["a global memo", "stops at the border", "dpkit's solver", "a full table in linear space"],
)
def test_a_second_check_says_the_same(name):
    answer = WRONG[name]
    function = answer.function()
    first, second = (dpkit.check(answer.problem, function) for _ in range(2))
    assert first.verdict == answer.verdict
    assert answer.named in first.diagnosis
    assert str(second) == str(first)


def test_a_cache_that_the_student_has_warmed_changes_nothing():
    cached = WRONG["a full table in linear space"].but(
        "def linear", "import functools\n@functools.cache\ndef linear"
    )
    function = cached.function()
    function(*find(cached.problem).fixed_cases.large[-1])
    assert dpkit.check(cached.problem, function).verdict == "too much memory"


@pytest.mark.parametrize(
    ("code", "verdict"),
    [
        ("import itertools; sum(itertools.count())", "never ends"),
        ("import os; os._exit(0)", "wrong"),
        ("return len([0] * 10**10)", "wrong"),
    ],
)
def test_the_kernel_survives_what_no_exception_could_stop(code, verdict, monkeypatch):
    monkeypatch.setattr(limits, "ANSWER_SECONDS", 1)
    assert check(instead(code, verdict)).verdict == verdict


def test_a_slow_machine_changes_no_mark(tmp_path):
    """The system gives one call no processor for longer than a call may take."""
    pid_file = tmp_path / "pid"
    answer = COINS.but(
        "def fewest_coins(amount, coins):\n",
        f"""import os
def fewest_coins(amount, coins):
    if not os.path.exists({str(pid_file)!r}):
        import psutil
        with open({str(pid_file)!r}, "w") as file:
            file.write(str(os.getpid()))
        psutil.Process().suspend()
        for _ in range(30_000):  # so many steps that the meter looks at its clock
            pass
""",
    )
    with ThreadPoolExecutor() as pool:
        running = pool.submit(check, answer)
        while not (pid_file.exists() and pid_file.read_text()):
            assert not running.done()
            time.sleep(0.05)
        worker = psutil.Process(int(pid_file.read_text()))
        while worker.status() != psutil.STATUS_STOPPED:
            time.sleep(0.05)
        time.sleep(limits.ANSWER_SECONDS + 2)
        worker.resume()
        assert running.result().verdict == "right"


def test_a_short_sleep_in_every_call_costs_no_marks():
    waits = COINS.but("    INF =", "    import time; time.sleep(0.02)\n    INF =")
    assert check(waits).verdict == "right"


def test_a_run_that_is_cut_short_is_never_right(monkeypatch):
    monkeypatch.setattr(limits, "FIRST_STEPS", 1000)
    monkeypatch.setattr(limits, "CHECK_STEPS", 1000)
    assert check(EDIT).verdict == "too slow"


def test_a_seed_takes_no_marks_for_a_rare_fault_and_all_for_a_memorised_answer():
    problem = find("fewest_coins")
    unlucky = problem.fresh_cases(5)[100]
    rare = COINS.but(
        "    INF =", f"    if (amount, coins) == {unlucky}:\n        return -7\n    INF ="
    )
    feedback = check(rare, seed=5)
    assert (feedback.marks, "rare fault" in str(feedback)) == (4, True)
    inputs = [*problem.fixed_cases.small, *problem.fixed_cases.large, *problem.inputs.extreme]
    known = {repr(args): problem.expected(args) for args in inputs}
    marks = [dpkit.check(problem.name, lambda *a: known.get(repr(a)), seed=s).marks for s in (0, 5)]
    assert marks == [4, 0]


@pytest.mark.parametrize("seed", [1, 3])
def test_a_finite_infinity_earns_the_same_with_any_seed(seed):
    assert check(WRONG["-9999 for infinity"].but("9999", "9999999"), seed=seed).marks == 2


def test_an_answer_cannot_install_anything():
    code = "import subprocess, sys; subprocess.run([sys.executable, '-m', 'pip', '--version'])"
    assert "other programs are not run" in str(check(doing(code)))


def test_the_example_is_ordinary_and_shows_what_was_printed():
    answer = WRONG["stops at the border"].but(
        "    return top", "    print('corner', s[n][m])\n    return top"
    )
    lines = dict(re.findall(r"(?m)^  (call|printed) +(.*)", str(check(answer))))
    v, w, mu, sigma = eval(lines["call"], {"global_alignment": dict}).values()
    assert (0 < len(v) < 4, 0 < len(w) < 4, 0 < mu < 10, 0 < sigma < 10) == (True,) * 4
    assert lines["printed"] == f"corner {dpkit.score(v, w, dpkit.Scoring(mu=mu, sigma=sigma))}"


def test_the_students_table_is_drawn_beside_the_right_one():
    html = check(WRONG["the global mode's border in fitting"])._repr_mimebundle_()["text/html"]
    assert ("Your table" in html, "The right table" in html) == (True, True)


def test_a_reversed_table_is_not_taken_for_a_wrong_one():
    answer = EDIT.but(
        "    n, m =",
        "    v, w = v[::-1], w[::-1]\n    n, m =",
        "return s[n][m]",
        "return s[n][m] + (n == 5)",
    )
    feedback = check(answer)
    assert (feedback.verdict, "table" in feedback.diagnosis) == ("wrong", False)


def test_the_total_follows_the_latest_checks_and_a_sheets_marks(monkeypatch):
    monkeypatch.setattr(checking, "_LATEST", {})
    assert "No check" in str(dpkit.total())
    dpkit.check("greedy_trap", (8, [1, 4, 5]))
    dpkit.check("lcs", None)
    shown = dpkit.check("greedy_trap", (20, [1, 10, 11]), marks=5).show()
    assert "Total: 5 of 11 marks" in str(dpkit.total())
    assert (repr(shown), "Marks for this problem: 5" in shown._repr_html_()) == ("5", True)


def test_the_failing_input_is_shrunk():
    only_when_long = doing("if len(v) > 40: return -1")
    call = next(line for line in str(check(only_when_long)).splitlines() if "call" in line)
    assert len(call.split("'")[1]) == 41
    assert len(call.split("'")[3]) == 1


def test_greedy_is_shown_its_smallest_failure():
    feedback = check(COINS_GREEDY)
    assert "fewest_coins(amount=4, coins=[2, 3])" in str(feedback)
    assert "<img" in feedback._repr_mimebundle_()["text/html"]  # the table


@pytest.mark.parametrize("seed", [1, 2])
def test_a_rare_fault_is_caught_with_any_seed(seed):
    assert check(ONE_TABLE, seed=seed).marks == 0


def test_an_error_points_to_the_students_line():
    text = str(check(WRONG["off by one"]))
    assert "IndexError" in text
    assert "line 10, in edit_distance: cost = 0 if v[i] == w[j - 1] else 1" in text


def test_a_count_kept_in_a_global_is_noticed():
    source = "total = 0\n" + EDIT.source.replace("    n, m", "    global total\n    n, m")
    source = source.replace("return s[n][m]", "total = max(total, s[n][m])\n    return total")
    assert "at different times" in str(check(EDIT._replace(source=source)))


def test_diagnosis_gives_back_what_it_emptied():
    answer = WRONG["off by one"].but(
        "def edit", "NOTES = {'mine': 1}\ndef edit", "n, m =", "NOTES; n, m ="
    )
    function = answer.function()
    dpkit.check("edit_distance", function)
    assert function.__globals__["NOTES"] == {"mine": 1}


def test_the_students_text_stays_text():
    html = check(instead("return '<b>$x$</b>'", "wrong"))._repr_mimebundle_()["text/html"]
    assert "&lt;b&gt;$x$&lt;/b&gt;" in html


@pytest.mark.parametrize("answer", [3, lambda v: 0, "edit_distance"])
def test_something_that_is_not_the_function_is_explained(answer):
    assert "defined as edit_distance(v, w)" in str(dpkit.check("edit_distance", answer))


def test_names_are_taken_in_any_case_and_near_misses_suggested():
    assert dpkit.check(" LCS", None).verdict == "not attempted"
    with pytest.raises(ValueError, match="Did you mean fewest_coins"):
        dpkit.check("fewest coin", None)
    with pytest.raises(TypeError, match="must be a string"):
        dpkit.hint(GLOBAL.function())


def test_hints_come_one_at_a_time():
    counts = [str(dpkit.hint("count_ways")).count("Hint") for _ in range(3)]
    assert counts == [1, 2, 2]


def test_no_check_loads_numba_and_the_command_is_light():
    code = """if True:
        import sys, dpkit.commands.grade
        assert not {"jupyter_client", "numpy", "IPython", "tqdm"} & set(sys.modules)
        from dpkit.course.register import problems
        for problem in problems().values():
            if problem.inputs:
                for args in [*problem.inputs.extreme, *problem.fixed_cases.large]:
                    problem.function(*args)
        assert "numba" not in sys.modules
    """
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize(
    ("problem", "answer", "words"),
    [
        ("enough_shuffles", lambda: print(49_999), "Printing is not returning"),
        ("enough_shuffles", lambda: 7, "dpkit.hint"),
        ("longest_increasing", lambda numbers: [*numbers, 99], "yours  [0, 99]"),
        (
            "longest_path",
            lambda edges, source, sink: (0, [source, sink]),
            "only this part of your result: result[1]",
        ),
        ("sum_of_pairs", lambda column: 0, "sum_of_pairs(rows, mu, sigma)"),
        ("lcs", lambda v, w: blank_helper(), "needs blank_helper"),
        ("lcs", None, "Write your answer, and run its cell"),
        ("greedy_trap", (8, [1, 4, 5]), "five times as many as the best, which here would be 10"),
    ],
)
def test_the_feedback_names_a_slip_of_form(problem, answer, words):
    assert words in str(dpkit.check(problem, answer))


def blank_helper():
    raise NotImplementedError


def test_dots_are_blanks_only_in_an_answer_that_fails(tmp_path):
    def defined(source):
        (path := tmp_path / f"{len(source)}.py").write_text(source)
        return runpy.run_path(str(path))["f"]

    start = "def f(v, w: tuple[str, ...]):\n    ...\n    spare = ...\n"
    right = "    return sum(a != b for a, b in zip(v, w))"
    assert dpkit.check("hamming_distance", defined(start + right)).verdict == "right"
    assert str(dpkit.check("hamming_distance", defined(start + "    return spare"), marks=0)) == (
        "○ hamming_distance: not attempted.\n"
        "Write your own code in place of the dots, and run the cell again.\n"
        "  line 3  spare = ..."
    )


def test_once_right_runs_only_after_a_right_answer_and_never_raises(monkeypatch):
    def endless():
        return endless()

    monkeypatch.setattr(checking, "_LATEST", {})
    assert "Run All Cells" in str(dpkit.once_right("enough_shuffles", lambda: 1 / 0))
    dpkit.check("enough_shuffles", 5)
    assert "waits until" in str(dpkit.once_right("enough_shuffles", lambda: 1 / 0))
    dpkit.check("enough_shuffles", 49_999)
    assert dpkit.once_right("enough_shuffles", lambda: "a picture") == "a picture"
    assert "raised KeyError('W')" in str(dpkit.once_right("enough_shuffles", lambda: {}["W"]))
    assert "with loops instead" in str(dpkit.once_right("enough_shuffles", endless))


def test_a_check_runs_in_a_plain_ipython_shell(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    cell = EDIT.source + "import dpkit\nprint(dpkit.check('edit_distance', edit_distance).verdict)"
    code = f"import IPython; IPython.InteractiveShell.instance().run_cell({cell!r})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "right\n"
