"""The students' copy of an exercise notebook, made from nbgrader's source format."""

from __future__ import annotations

import json
import re
from pathlib import Path

SOLUTION = re.compile(r"^( *)### BEGIN SOLUTION\n.*?### END SOLUTION$", re.DOTALL | re.MULTILINE)
HIDDEN_TESTS = re.compile(r"\n? *### BEGIN HIDDEN TESTS\n.*?### END HIDDEN TESTS", re.DOTALL)
# What nbgrader puts in place of a solution. \1 is the solution's indentation.
BLANK_CODE = r"\1# YOUR CODE HERE\n\1raise NotImplementedError()"
BLANK_TEXT = "YOUR ANSWER HERE"


def hand_out(source: Path) -> str:
    """The notebook's JSON without its solutions, model answers, hidden tests and outputs."""
    notebook = json.loads(source.read_text(encoding="utf-8"))
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            code = SOLUTION.sub(BLANK_CODE, "".join(cell["source"]))
            code = HIDDEN_TESTS.sub("", code)
            cell.update(source=code.splitlines(keepends=True), outputs=[], execution_count=None)
        elif cell["metadata"].get("nbgrader", {}).get("solution"):
            cell["source"] = [BLANK_TEXT]
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"
