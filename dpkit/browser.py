"""Python in a browser (Pyodide), where it has no threads, no processes and no Numba."""

import importlib.util
import itertools
import sys
from types import CodeType
from typing import Any

IN_BROWSER = sys.platform == "emscripten"
MONITORING: Any = getattr(sys, "monitoring", None)  # every Python in a browser has it
GUARDING, STOPPING = 3, 4  # the two of its slots that Python gives to nobody

NOT_FETCHED = (
    "NumPy, matplotlib or Biopython was not fetched, so cells with plots or matrices may fail.\n"
    "See that this browser can reach cdn.jsdelivr.net, and then restart the kernel."
)
TOO_DEEP = "maximum recursion depth exceeded (in a browser, a few hundred calls)"
# Where Python runs on JavaScript's stack, the room on it can be tried. Chromium gives Python a
# stack apart, which cannot be. That one overflows when C's own stack holds 300 kB or more.
HAS_ROOM = """(c) => {
  const down = (calls) => calls && 1 + down(calls - 1);
  return () => {
    try { down(1000) } catch { return false }
    return c._emscripten_stack_get_base() - c.stackSave() < 270000;
  };
}"""


def prepare() -> None:
    import logging

    _guard_the_stack()
    # Or the first plot of every notebook would come with a warning that fonts are being listed.
    logging.getLogger("matplotlib.font_manager").setLevel("ERROR")
    if not all(map(importlib.util.find_spec, ("numpy", "matplotlib", "Bio"))):
        print(NOT_FETCHED, file=sys.stderr)


def _guard_the_stack() -> None:
    """Raise RecursionError in the reader's code before the browser's own stack runs out.

    Recursion through a built-in, such as `@cache` or `min`, fills that stack in a few hundred
    calls. Python does not see it coming, and would die.
    """
    code, javascript = map(importlib.import_module, ("pyodide.code", "pyodide_js"))
    has_room = code.run_js(HAS_ROOM)(javascript._module)
    is_due = itertools.cycle([True] + [False] * 7).__next__

    def on_call(called: CodeType, _: int) -> Any:
        if called.co_filename.startswith(("/lib/", "<frozen")):
            return MONITORING.DISABLE  # for this function of a library's, for good
        if is_due() and not has_room():
            raise RecursionError(TOO_DEEP)
        return None

    if MONITORING.get_tool(GUARDING) is None:
        MONITORING.use_tool_id(GUARDING, "dpkit")
        MONITORING.register_callback(GUARDING, MONITORING.events.PY_START, on_call)
        MONITORING.set_events(GUARDING, MONITORING.events.PY_START)
