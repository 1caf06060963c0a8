"""What an earlier release left on disk is still read. The texts here are as it wrote them."""

import json

import pytest
from handins import TRAP, grade, notebook

from dpkit.course.check.feedback import Feedback
from dpkit.course.classroom.notebook_file import parse_notebook

# The first release wrote the same headings as the second, but had fewer verdicts.
RELEASED_HEADINGS = {
    "✓ longest_path: right. 6 of 6 marks.": ("right", 6, 6),
    "✗ longest_path: too slow. 3 of 6 marks.": ("too slow", 3, 6),
    "✗ longest_path: too much memory. 3 of 6 marks.": ("too much memory", 3, 6),
    "✗ longest_path: wrong on empty input. 5 of 6 marks.": ("wrong on empty input", 5, 6),
    "✗ longest_path: wrong on huge penalties. 5 of 6 marks.": ("wrong on huge penalties", 5, 6),
    "✗ longest_path: wrong form. 3 of 6 marks.": ("wrong form", 3, 6),
    "✗ longest_path: wrong. 0 of 6 marks.": ("wrong", 0, 6),
    "✗ longest_path: never ends. 0 of 6 marks.": ("never ends", 0, 6),
    "✗ longest_path: not your own. 0 of 6 marks.": ("not your own", 0, 6),
    "○ longest_path: not attempted. 0 of 12 marks.": ("not attempted", 0, 12),
}


def marks_saved_as(text):
    return parse_notebook(notebook("", shown=text).encode()).shown


@pytest.mark.parametrize("heading", RELEASED_HEADINGS)
def test_marks_are_read_from_a_heading_that_a_release_saved(heading):
    _, marks, out_of = RELEASED_HEADINGS[heading]
    assert marks_saved_as(f"{heading}\nMore words.") == {"longest_path": (marks, out_of)}


@pytest.mark.parametrize(("verdict", "marks", "out_of"), RELEASED_HEADINGS.values())
def test_marks_are_read_from_the_feedback_of_today(verdict, marks, out_of):
    feedback = Feedback(marks, out_of, verdict, "longest_path", ())
    assert marks_saved_as(repr(feedback)) == {"longest_path": (marks, out_of)}


def test_practice_has_no_marks_to_read():
    assert marks_saved_as("○ tourist_path: not attempted.") == {}
    assert marks_saved_as(repr(Feedback(0, 0, "right", "tourist_path", ()))) == {}


OLD_RESULT = ["greedy_trap", 1, 2, "wrong form", "A cause.", "Words.", "<p>Words.</p>"]
OLD_JOURNAL_ENTRIES = {
    "first release": {"name": "a.ipynb", "lesson": "01_change", "marks": {}, "notes": []},
    "second release": [[OLD_RESULT], ["From the journal."]],
}


@pytest.mark.parametrize("entry", OLD_JOURNAL_ENTRIES.values(), ids=OLD_JOURNAL_ENTRIES)
def test_a_run_that_a_release_left_unfinished_is_marked_again_with_its_seed(entry, tmp_path):
    (tmp_path / "marks-feedback").mkdir()
    (tmp_path / "marks-feedback/unfinished.jsonl").write_text("\n" + json.dumps(["ab", 77, entry]))
    [row] = grade(tmp_path, {"a.ipynb": notebook(TRAP)}).values()
    assert (row["total"], row["seed"]) == ("2", "77")
    assert (tmp_path / "marks-old-1-feedback/unfinished.jsonl").exists()
