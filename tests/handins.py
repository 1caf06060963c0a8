"""Submissions to mark, and a way to read their marks."""

import csv
import io
import json
import zipfile

from dpkit.cli import main

TRAP = "def greedy_trap():\n    return 20, [1, 10, 11]"
CHECK = "dpkit.check('fewest_coins', fewest_coins).show()"


def notebook(*cells, shown="", title="", **metadata):
    """A notebook's JSON. `shown` is the saved output of its last code cell."""
    cells = [{"cell_type": "code", "source": code, "outputs": []} for code in cells]
    if shown:
        cells[-1]["outputs"] = [{"data": {"text/plain": [shown]}}]
    if title:
        cells.append({"cell_type": "markdown", "source": title})
    return json.dumps({"cells": cells, "metadata": metadata})


def worth(marks):
    """A notebook to which the fixture marks_from_a_comment gives so many marks."""
    return notebook(TRAP, f"# {marks}")


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def rows_of(path):
    """The rows of a table of marks, by submission."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        return {row["submission"]: row for row in csv.DictReader(file)}


def grade(folder, files, *options):
    """Mark a zip of those files, and return the rows."""
    (folder / "class.zip").write_bytes(zipped(files))
    words = ["grade", folder / "class.zip", "--out", folder / "marks.csv", *options]
    assert main([str(word) for word in words]) == 0
    return rows_of(folder / "marks.csv")
