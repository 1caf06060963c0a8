"""The students' copy of an exercise notebook, made from nbgrader's source format."""

from __future__ import annotations

import json
import re
from pathlib import Path

SOLUTION = re.compile(r"(?ims)^([ \t]*)#+ *BEGIN SOLUTION\b.*?#+ *END SOLUTION[ \t]*$")
HIDDEN_TESTS = re.compile(r"(?is)\n?[ \t]*#+ *BEGIN HIDDEN TESTS\b.*?#+ *END HIDDEN TESTS")
MARKER = re.compile(r"(?i)#+ *(BEGIN|END) (SOLUTION|HIDDEN TESTS)")
# What nbgrader puts in place of a solution. \1 is the solution's indentation.
BLANK_CODE = r"\1# YOUR CODE HERE\n\1raise NotImplementedError()"
BLANK_TEXT = "YOUR ANSWER HERE"


def hand_out(source: Path) -> str:
    """The notebook's JSON without its solutions, model answers, hidden tests and outputs."""
    notebook = json.loads(source.read_bytes())
    notebook["metadata"].pop("widgets", None)  # which may hold what the solutions drew
    for cell in notebook["cells"]:
        text = "".join(cell["source"]).replace("\r\n", "\n")
        if cell["cell_type"] == "code":
            blanked = HIDDEN_TESTS.sub("", SOLUTION.sub(BLANK_CODE, text))
            cell.update(outputs=[], execution_count=None)
        else:
            is_an_answer = cell.get("metadata", {}).get("nbgrader", {}).get("solution")
            blanked = text_as_handed_out(text, bool(is_an_answer))
        cell["source"] = blanked.splitlines(keepends=True)
        if "attachment:" not in blanked:
            cell.pop("attachments", None)
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"


def text_as_handed_out(text: str, is_an_answer: bool) -> str:
    """A text cell without its model answer, which is all of it or what is between the markers."""
    return BLANK_TEXT if is_an_answer else SOLUTION.sub(BLANK_TEXT, text)
