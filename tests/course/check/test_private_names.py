"""Each of these fails when another library drops a private name that dpkit relies on.

Pyodide's are used as dpkit is imported, and so by every test in tests/browser/test_site.py.
"""

import importlib
import sys

import numba
from answers import instead

import dpkit
from dpkit.course.check.meter import EXCUSED, full_name


def is_excused_throughout(action, heavy_part):
    """Whether an excused function is running when the action reaches the function of that name."""
    callers = []

    def on_event(frame, event, _):
        if event == "call" and frame.f_code.co_name == heavy_part and not callers:
            while frame:
                callers.append(full_name(frame))
                frame = frame.f_back

    sys.setprofile(on_event)
    try:
        action()
    finally:
        sys.setprofile(None)
    return any(name.startswith(EXCUSED) for name in callers)


def test_importing_is_excused(tmp_path, monkeypatch):
    (tmp_path / "never_imported.py").write_text("def slow(): pass\nslow()")
    monkeypatch.syspath_prepend(tmp_path)
    assert is_excused_throughout(lambda: importlib.import_module("never_imported"), "slow")
    assert not is_excused_throughout(sys.modules.pop("never_imported").slow, "slow")


def test_compiling_is_excused():
    double = numba.njit(lambda x: 2 * x)
    assert is_excused_throughout(lambda: double(1), "compile")


def test_a_long_sleep_is_traced_to_its_line():
    """By means of sys._getframe."""
    answer = instead("import time; time.sleep(60)", "never ends")
    feedback = dpkit.check(answer.problem, answer.function())
    assert "line 2, in edit_distance: import time; time.sleep(60)" in str(feedback)
