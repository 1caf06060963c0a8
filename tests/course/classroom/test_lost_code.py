"""An answer that cannot be run is never called "not attempted", and a person is asked to decide."""

import contextlib
import io
import json
import sys

import pytest
from answers import COINS
from handins import CHECK, TRAP, grade, notebook

from dpkit.course.classroom.handout import hand_out
from dpkit.course.classroom.lost_code import COULD_NOT_BE_RUN
from dpkit.folders import course_folder

STUB = "def fewest_coins(amount, coins):\n    raise NotImplementedError()"
NO_COLON = COINS.source.replace("for c in coins:", "for c in coins")
USES_HELPER = "def fewest_coins(amount, coins):\n    return helper(amount, coins)"
LATER = {"language_info": {"version": "3.99.1"}}
BOTH_VERSIONS = "written in Python 3.99, and marked in {}.{}".format(*sys.version_info)


def edited(text, index, **changes):
    saved = json.loads(text)
    saved["cells"][index].update(changes)
    return json.dumps(saved)


UNRUNNABLE = {
    "colon": (
        edited(notebook(STUB, NO_COLON, CHECK), 1, execution_count=17),
        "Cell [17] raised SyntaxError: expected ':', at 'for c in coins'",
    ),
    "markdown": (
        edited(notebook(TRAP, COINS.source, CHECK), 1, cell_type="markdown"),
        "Cell 2 from the top is in a Markdown or raw cell",
    ),
    "decorator": (notebook(f"@cache\n{COINS.source}", CHECK), "name 'cache' is not defined"),
    "helper": (
        notebook(NO_COLON.replace("fewest_coins", "helper"), USES_HELPER, CHECK),
        "SyntaxError",
    ),
    "later syntax": (notebook(COINS.source + "lazier import os", CHECK, **LATER), BOTH_VERSIONS),
    "later library": (
        notebook("import math", COINS.source.replace('float("inf")', "math.novel"), CHECK, **LATER),
        BOTH_VERSIONS,
    ),
}
OTHERS = {
    "blank": hand_out(course_folder() / "exercises/01_change.ipynb"),
    "another cell": notebook(STUB, "print('x'", CHECK),
    "quoted": edited(notebook(STUB, f"```\n{COINS.source}```", CHECK), 1, cell_type="markdown"),
    "later annotations": notebook(COINS.source.replace("coins):", "coins: List):"), CHECK, **LATER),
    "saw more": notebook(STUB, CHECK, shown="✓ fewest_coins: right. 4 of 4 marks."),
    "\x1b[2J": notebook("raise ValueError('\\0\\x1b[31m')", NO_COLON, TRAP),
}


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    files = {name: text for name, (text, _) in UNRUNNABLE.items()} | OTHERS
    with contextlib.redirect_stdout(io.StringIO()) as told:
        rows = grade(folder, files)
    return folder, rows, told.getvalue()


def text_of(page):
    return page.read_text(encoding="utf-8").replace("&#x27;", "'")


@pytest.mark.parametrize("name", UNRUNNABLE)
def test_the_card_gives_the_cause_and_the_teacher_is_told(name, marked):
    folder, rows, told = marked
    card = text_of(folder / rows[name]["feedback"]).split("<section>")[1]
    assert f"fewest_coins: {COULD_NOT_BE_RUN}. 0 of 4 marks." in card
    assert UNRUNNABLE[name][1] in card
    assert f"  {name}: fewest_coins {COULD_NOT_BE_RUN}." in told


def test_the_summary_has_those_students_first_and_then_the_causes(marked):
    folder, rows, _ = marked
    first, _, rest = text_of(folder / "marks-summary.html").partition("<h2>Exercises")
    assert all(rows[name]["feedback"] in first for name in [*UNRUNNABLE, "saw more"])
    assert "3 ×</b> Code that it needs raised SyntaxError: expected ':'." in rest


def test_only_real_doubts_are_listed(marked):
    _, rows, told = marked
    assert "  saw more: fewest_coins showed 4 marks and gets 0." in told
    assert not any(f"  {name}:" in told for name in ("blank", "another cell", "quoted"))
    assert rows["later annotations"]["total"] == "4"


def test_control_codes_are_written_out(marked):
    folder, rows, told = marked
    assert r"ValueError: \x00\x1b[31m" in rows[r"\x1b[2J"]["notes"]
    texts = [
        path.read_text("utf-8") for path in folder.rglob("*") if path.suffix in (".csv", ".html")
    ]
    assert not any("\0" in text or "\x1b" in text for text in [*texts, told])
