"""A slip in a teacher's own sheet."""

import pytest
from handins import notebook

from dpkit.course.classroom.exercise_sheets import read_sheet


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("x = 1", "checks nothing"),
        ("dpkit.check('lsc', f)", "no problem called 'lsc'"),
        ("dpkit.check('lcs', f, marks=2.5)", "whole number"),
        ("dpkit.check('lcs', f, marks=-2)", "whole number"),
        ("dpkit.check(name, f)", "name in quotes"),
        ("import broken_problems", "broken_problems.py raised ZeroDivisionError"),
    ],
)
def test_a_slip_in_a_sheet_is_named(cell, message, tmp_path):
    (tmp_path / "broken_problems.py").write_text("1 / 0")
    (tmp_path / "sheet.ipynb").write_text(notebook(cell))
    with pytest.raises(ValueError, match=message):
        read_sheet(tmp_path / "sheet.ipynb")
