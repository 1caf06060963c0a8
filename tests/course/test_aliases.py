"""The paths from which teachers' files of problems import."""

import importlib

import pytest

from dpkit import course
from dpkit.course import definition, sequence_pairs


@pytest.mark.parametrize(
    ("module", "name", "home"),
    [
        ("problem", "problem", course),
        ("problem", "like", course),
        ("problem", "Inputs", course),
        ("problem", "Mistake", definition),
        ("pairs", "pairs", course),
        ("pairs", "is_lcs", sequence_pairs),
        ("pairs", "WORDS", sequence_pairs),
        ("diagnosis.aligner", "Family", course),
    ],
)
def test_an_alias_is_the_thing_itself(module, name, home):
    alias = importlib.import_module(f"dpkit.grading.{module}")
    assert getattr(alias, name) is getattr(home, name)
