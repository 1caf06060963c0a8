"""Python in a browser (Pyodide), where it has no threads, no processes and no Numba."""

import importlib.util
import itertools
import sys
from types import CodeType
from typing import Any

IN_BROWSER = sys.platform == "emscripten"
MONITORING: Any = getattr(sys, "monitoring", None)  # every Python in a browser has it
# Each user of sys.monitoring needs a number. These are the two that Python keeps for nobody.
GUARDING_TOOL = 3
STOPPING_TOOL = 4
CALLS_BETWEEN_LOOKS = 8  # at the stack, since each look is slow

NOT_FETCHED = (
    "NumPy, matplotlib or Biopython was not fetched, so cells with plots or matrices may fail.\n"
    "See that this browser can reach cdn.jsdelivr.net, and then restart the kernel."
)
TOO_DEEP = "maximum recursion depth exceeded (in a browser, a few hundred calls)"
# JavaScript that makes a test of whether the stack has room. Where Python runs on JavaScript's
# stack, a thousand more calls are tried on it. Chromium gives Python a stack apart, which cannot
# be tried. That one overflows when C's own stack holds 300 kB or more, so C's is measured too.
HAS_ROOM = """(c) => {
  const down = (calls) => calls && 1 + down(calls - 1);
  return () => {
    try { down(1000) } catch { return false }
    return c._emscripten_stack_get_base() - c.stackSave() < 270000;
  };
}"""


def prepare() -> None:
    """Make this Python ready for the course, and say so if a package is missing."""
    import logging

    _guard_the_stack()
    # Or the first plot of every notebook would come with a warning that fonts are being listed.
    logging.getLogger("matplotlib.font_manager").setLevel("ERROR")
    if not all(importlib.util.find_spec(name) for name in ("numpy", "matplotlib", "Bio")):
        print(NOT_FETCHED, file=sys.stderr)


def _guard_the_stack() -> None:
    """Raise RecursionError in the reader's code before the browser's own stack runs out.

    Recursion through a built-in, such as `@cache` or `min`, fills that stack in a few hundred
    calls. Python does not see it coming, and would die.
    """
    run_js = importlib.import_module("pyodide.code").run_js
    c_runtime = importlib.import_module("pyodide_js")._module  # noqa: SLF001
    has_room = run_js(HAS_ROOM)(c_runtime)
    call_numbers = itertools.count()

    def on_call(called: CodeType, _: int) -> Any:
        if called.co_filename.startswith(("/lib/", "<frozen")):
            return MONITORING.DISABLE  # for this function of a library's, for good
        if next(call_numbers) % CALLS_BETWEEN_LOOKS == 0 and not has_room():
            raise RecursionError(TOO_DEEP)
        return None

    if MONITORING.get_tool(GUARDING_TOOL) is None:
        MONITORING.use_tool_id(GUARDING_TOOL, "dpkit")
        MONITORING.register_callback(GUARDING_TOOL, MONITORING.events.PY_START, on_call)
        MONITORING.set_events(GUARDING_TOOL, MONITORING.events.PY_START)
