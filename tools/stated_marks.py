"""Copy each problem's marks from its decorator to the places that state them."""

import re

from nbformat import NotebookNode

from dpkit.course.register import problems

HEADING = re.compile(r"^(## .*)\(\d+ marks\)", re.MULTILINE)
TOTAL = re.compile(r"(worth|part of the) \d+ marks")
LISTED = re.compile(r"`(\w+)` \d+")


def write_into_notebook(notebook: NotebookNode) -> None:
    """Set each problem's heading, nbgrader's points for its check, and the notebook's total."""
    headings = [cell for cell in notebook.cells if HEADING.search(cell.source)]
    checks = [cell for cell in notebook.cells if cell.id.endswith("-check")]
    total = 0
    for heading, check in zip(headings, checks, strict=True):
        marks = problems()[check.metadata.nbgrader.grade_id].marks
        heading.source = HEADING.sub(rf"\1({marks} marks)", heading.source)
        check.metadata.nbgrader.points = marks
        total += marks
    for cell in notebook.cells:
        cell.source = TOTAL.sub(rf"\1 {total} marks", cell.source)


def write_into_page(text: str) -> str:
    """The teaching page, with the right number after each problem's name."""
    return LISTED.sub(lambda found: f"`{found[1]}` {problems()[found[1]].marks}", text)
