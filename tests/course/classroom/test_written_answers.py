"""The teacher's page of written answers, from copies of the real exercises."""

import json
import re

import pytest
from handins import grade

from dpkit.course.classroom import whole_class
from dpkit.course.classroom.handout import hand_out
from dpkit.course.classroom.markdown_html import markdown_html
from dpkit.course.classroom.marking import Marked, blank_results
from dpkit.course.classroom.notebook_file import parse_notebook
from dpkit.course.classroom.written_answers import writing_in, written_questions
from dpkit.folders import course_folder

BLANK = hand_out(course_folder() / "exercises/04_edit_distance.ipynb")


def answered(where, text, kind="markdown", has_ids=True, **more):
    """The exercises, with text in the cell whose id is `where`, or for "id+" in a new one below."""
    notebook = json.loads(BLANK)
    cells = notebook["cells"]
    at = [cell["id"] for cell in cells].index(where.rstrip("+"))
    if where.endswith("+"):
        cells.insert(at + 1, {"cell_type": kind, "source": text, "metadata": {}, **more})
    else:
        cells[at] |= {"source": [*cells[at]["source"], "\n", text], **more}
    if not has_ids:
        for number, cell in enumerate(cells):
            cell.update(id=f"x{number}", metadata={})
    return json.dumps(notebook)


@pytest.fixture
def answers(tmp_path, monkeypatch):
    def mark(one, *_):
        return Marked(blank_results(one.sheet) if one.sheet else ())

    def by_student(files):
        grade(tmp_path, files)
        page = (tmp_path / "marks-written.html").read_text("utf-8")
        assert page.count("Model answer") == page.count("Design the recurrence") == 1
        return dict(re.findall(r"<article><h3>(.*?) </h3>(.*?)</article>", page, re.S))

    monkeypatch.setattr(whole_class, "mark", mark)
    return by_student


@pytest.mark.parametrize("has_ids", [True, False])
def test_an_answer_is_found_wherever_it_was_written(answers, has_ids):
    places = ["paper", "paper+", "paper-task", "paper-task+", "hand-in+", "title+", "real-0"]
    files = {where: answered(where, "Five terms.", has_ids=has_ids) for where in places}
    files["code"] = answered("paper+", "# Five terms.", "code", has_ids)
    files["comment"] = answered("hand-in+", "# Five terms.", "code", has_ids)
    found = answers(files | {"blank": BLANK, "scratch": answered("title+", "x = 1", "code")})
    for name in files:
        text = re.sub("<small>.*</small>|<.*?>|[#\n]", "", found[name]).strip()
        assert (text, "Elsewhere" in found[name]) == (
            "Five terms.",
            name in [*places[4:], "comment"],
        ), name
    assert "No answer" in found["blank"]
    assert "No answer" in found["scratch"]


@pytest.mark.parametrize("in_one_cell", [True, False])
def test_a_teachers_two_questions_stay_apart(in_one_cell):
    def notebook(*answers):
        cells = []
        for question, answer in zip(["Why?", "How?"], answers):
            copied = {"nbgrader": {"solution": True, "grade_id": "on_paper"}}
            parts = (
                [(f"{question}\n{answer}", {})]
                if in_one_cell
                else [(question, {}), (answer, copied)]
            )
            cells += [{"cell_type": "markdown", "source": t, "metadata": m} for t, m in parts]
        return parse_notebook(json.dumps({"cells": cells}).encode())

    sheet = notebook(*(f"### BEGIN SOLUTION\n{model}\n### END SOLUTION" for model in "AB"))
    found = writing_in(notebook("Because.", "Thus."), sheet)
    assert [
        (one.task.code.strip(), one.answer.code.strip(), [w.cell.code for w in found[one.item]])
        for one in written_questions(sheet)
    ] == [("Why?", "A", ["Because."]), ("How?", "B", ["Thus."])]


def test_pictures_are_shown_and_files_are_linked(answers, tmp_path):
    pasted = {"my scan.png": {"image/png": "AAAA"}}
    found = answers(
        {
            "uno_1_901_a.ipynb": answered(
                "paper", "![](attachment:my%20scan.png)", attachments=pasted
            ),
            "uno_1_902_<b>.JPG": "a photo",
            "dos_2_903_proof.pdf": "%PDF-",
        }
    )
    assert 'src="data:image/png;base64,AAAA"' in found["uno (1)"]
    assert "&lt;b&gt;.JPG</a>" in found["uno (1)"]
    for student, content in (("uno (1)", "a photo"), ("dos (2)", "%PDF-")):
        [address] = re.findall('href="(.*?)"', found[student])
        assert (tmp_path / address).read_text() == content


@pytest.mark.parametrize(
    "text",
    [
        "<script>x</script>",
        r"$\text{<script>x</script>}$",
        r"$\href{javascript:x}{y} \style{position:fixed}{z}$",
        "[a](javascript:x) ![b](https://example.org/b.png)",
        r"$$\frac{<script>$$",
        '![c](data:image/png,"onerror="x)',
    ],
)
def test_what_a_student_wrote_stays_text(text):
    html = markdown_html(text, lambda _: "")
    assert not re.search(r'<script|href="javascript|style=|src="http|"onerror', html)


def test_formulas_become_mathml():
    assert "<msub><mi>d</mi><mi>i</mi></msub><mo>≤</mo>" in markdown_html(r"$d_i \le 2$", str)
