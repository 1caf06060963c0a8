"""Every example in the docs runs, and every link in them leads somewhere."""

import doctest
import inspect
import re
from pathlib import Path

import pytest

import dpkit
from dpkit import course, draw, explore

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


def sections(text):
    return dict(re.findall(r"^## (.*)\n((?:(?!## ).*\n)*)", text, re.M))


def parameters_of(function):
    return [(p.name, p.kind, p.default) for p in inspect.signature(function).parameters.values()]


@pytest.mark.parametrize(
    ("module", "headings"),
    [
        (dpkit, ["Paths", "Two sequences", "Many sequences, and data", "Exercises"]),
        (explore, ["Explorers"]),
        (draw, ["Pictures"]),
        (course, ["Problems of your own"]),
    ],
)
def test_the_api_page_gives_the_signature_of_everything_public(module, headings):
    """The first time that a name is called on the page, it has its signature."""
    text = "".join(sections((ROOT / "docs/api.md").read_text("utf-8"))[h] for h in headings)
    for name in module.__all__:
        written = re.search(rf"`{name}(\(.*?\))`", text)
        assert written, f"{name} is not on the page"
        names = {"Scoring": dpkit.Scoring}
        exec(f"def written{written[1]}: pass", names)
        on_page, in_code = parameters_of(names["written"]), parameters_of(getattr(module, name))
        assert [p[:2] for p in on_page] == [p[:2] for p in in_code], name
        for (_, _, stated), (_, _, default) in zip(on_page, in_code):
            is_left_out = stated is ... and default is not inspect.Parameter.empty
            assert is_left_out or stated == default, name


def test_each_of_the_books_algorithms_is_first_in_the_file_that_the_api_page_links():
    table = sections((ROOT / "docs/api.md").read_text("utf-8"))["From the book to dpkit"]
    links = re.findall(r"\[`(\w+)`\]\((\S+\.py)\)", table)
    assert len(links) == 8
    for path in {path for _, path in links}:
        linked = [name for name, other in links if other == path]
        defined = re.findall(
            r"^(?:def|class) (\w+)", (ROOT / "docs" / path).read_text("utf-8"), re.M
        )
        assert defined[: len(linked)] == linked


def test_the_lessons_the_contents_and_the_pacing_table_agree_on_times():
    contents = (ROOT / "notebooks/00_start_here.ipynb").read_text("utf-8")
    pacing = (ROOT / "docs/teaching.md").read_text("utf-8")
    for lesson in sorted(ROOT.glob("notebooks/*.ipynb"))[1:]:
        minutes = re.search(r"About (\d+) minutes", lesson.read_text("utf-8"))[1]
        assert re.search(rf"\({lesson.name}\) \|.*\| {minutes} \|", contents)
        assert re.search(rf"notebooks/{lesson.name}\) \|[^|]*\| {minutes} \|", pacing)
