"""Every example in the docs runs, and every link in them leads somewhere."""

import doctest
import re
from pathlib import Path

import pytest

import dpkit
from dpkit import draw, explore

ROOT = Path(__file__).parents[2]
PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@each_page
def test_the_python_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__main__"}
    for kind, code in re.findall(
        r"^```(python|pycon)\n(.*?)^```", page.read_text("utf-8"), re.M | re.S
    ):
        if kind == "python":
            exec(compile(code, page.name, "exec"), names)
        else:
            test = doctest.DocTestParser().get_doctest(code, names, page.name, str(page), 0)
            assert doctest.DocTestRunner().run(test, clear_globs=False).failed == 0
            names = test.globs


@each_page
def test_the_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^):#]*)(?:#([^)]*))?\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_api_page_names_everything_public():
    text = (ROOT / "docs/api.md").read_text("utf-8")
    names = [*dpkit.__all__, *draw.__all__, *explore.__all__]
    assert [name for name in names if f"`{name}(" not in text] == []


def test_the_lessons_the_contents_and_the_pacing_table_agree_on_times():
    contents = (ROOT / "notebooks/00_start_here.ipynb").read_text("utf-8")
    pacing = (ROOT / "docs/teaching.md").read_text("utf-8")
    for lesson in sorted(ROOT.glob("notebooks/*.ipynb"))[1:]:
        minutes = re.search(r"About (\d+) minutes", lesson.read_text("utf-8"))[1]
        assert re.search(rf"\({lesson.name}\) \|.*\| {minutes} \|", contents)
        assert re.search(rf"notebooks/{lesson.name}\) \|[^|]*\| {minutes} \|", pacing)
