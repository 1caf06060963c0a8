import pytest

from dpkit.course.classroom import whole_class
from dpkit.course.classroom.marking import Marked, ProblemResult, mark


@pytest.fixture
def marks_from_a_comment(monkeypatch):
    """For tests of what surrounds the marking: no notebook is run."""

    def read(one, *_):
        if one.fault:
            return mark(one, 0, 1, None)
        marks = int(one.notebook.code.rpartition("#")[2])
        return Marked(
            [ProblemResult("greedy_trap", marks, 20, "right", "", "words", f"<p>{marks}!</p>")]
        )

    monkeypatch.setattr(whole_class, "mark", read)
