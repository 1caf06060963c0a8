"""Where the manual states a limit, it has the value that the code uses."""

import re
from pathlib import Path

from dpkit import limits

MANUAL = Path(__file__).parents[1] / "docs" / "inputs.md"


def test_the_limits_in_the_manual_are_those_of_the_code():
    rows = re.findall(r"(?m)^\| ([\d,]+) \|.*`([A-Z_]+)` \|$", MANUAL.read_text(encoding="utf-8"))
    assert len(rows) > 5
    assert rows == [(f"{getattr(limits, name):,}", name) for _, name in rows]
