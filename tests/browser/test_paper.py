"""Papers as Chromium prints them."""

import io
from random import Random

import pytest
from answers import Answer
from pypdf import PdfReader

from dpkit.cli import main
from dpkit.course.check.snapshot import take
from dpkit.course.classroom.paper import write_papers
from dpkit.course.classroom.paper_tasks import TASKS
from dpkit.course.classroom.quiz import class_quiz, listing
from dpkit.course.classroom.quiz.own_quiz import own_quiz
from dpkit.course.register import find

pytestmark = [pytest.mark.notebook, pytest.mark.parametrize("size", ["A4", "Letter"])]

SOLUTION = """def edit_distance(v, w):
{}    d = [[i + j for j in range(len(w) + 1)] for i in range(len(v) + 1)]
    for i, j in ((i, j) for i in range(len(v)) for j in range(len(w))):
        d[i + 1][j + 1] = min(d[i][j + 1] + 1, d[i + 1][j] + 1, d[i][j] + (v[i] != w[j]))
    return d[-1][-1]
"""


def printed(browser, path, size):
    with browser.new_page() as page:
        page.goto(path.as_uri())
        pdf = PdfReader(io.BytesIO(page.pdf(format=size)))
    return [" ".join(one.extract_text().split()) for one in pdf.pages]


@pytest.mark.parametrize("options", [[], ["--exam"]])
def test_every_page_says_whose_it_is(browser, tmp_path, size, options):
    (tmp_path / "names.txt").write_text("Student Uno\nStudent Dos")
    words = ["--names", str(tmp_path / "names.txt"), "--out", str(tmp_path / "out"), *options]
    assert main(["worksheet", *words, "--kinds", *TASKS]) == 0
    pages = printed(browser, tmp_path / "out/class.html", size)
    whose = [[name for name in ("Uno", "Dos") if f"Student {name}" in page] for page in pages]
    each = len(pages) // 2
    assert each > 1
    assert whose == [["Uno"]] * each + [["Dos"]] * each
    assert all("Key" in page for page in printed(browser, tmp_path / "out/key.html", size))


@pytest.mark.parametrize("columns", [1, 2])
def test_a_quiz_on_the_longest_code_takes_one_page(browser, tmp_path, size, columns):
    padding = "    unused = 0\n" * (columns * (listing.MOST_ROWS - 5))
    answer = Answer("edit_distance", SOLUTION.format(padding))
    quiz = own_quiz(find("edit_distance"), take(answer.function()), Random(0))
    assert (len(quiz.questions), f"column-count:{columns}" in quiz.listing.html()) == (3, True)
    page = class_quiz._paper(class_quiz.Page("Student Uno", quiz, None))
    write_papers(tmp_path / "class.html", "", [page], class_quiz.CSS)
    assert len(printed(browser, tmp_path / "class.html", size)) == 1
