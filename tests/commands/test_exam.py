import html
import re

import pytest

import dpkit
from dpkit.cli import main
from dpkit.course.classroom.paper_tasks import TASKS

QUESTIONS = """# Part B

No <notes>.

## Greedy (4 marks)

Answer in one line: is $a \\le b$?

```python
## A comment
```

{answer}
A secret.

## A picture [1 point]

![](dot.png)
"""


@pytest.fixture
def write(tmp_path, monkeypatch):
    def worksheet(*options, questions=None):
        monkeypatch.chdir(tmp_path)
        out = tmp_path / str(len(list(tmp_path.iterdir())))
        if questions is not None:
            (tmp_path / "dot.png").write_bytes(b"dot")
            (tmp_path / "q.md").write_text(questions, "utf-16")
            options += ("--questions", "q.md")
        if main(["worksheet", "--out", str(out), *map(str, options)]):
            return None
        return {path.name: path.read_text("utf-8") for path in out.iterdir()}

    return worksheet


@pytest.mark.parametrize(
    "answer",
    ["Answer:", "### Solution", "## Answer (4 marks)", "**Model answer.**", "### BEGIN SOLUTION"],
)
def test_own_questions_are_on_the_paper_and_their_answers_in_the_key(write, answer):
    questions = QUESTIONS.format(answer=answer)
    files = write("--exam", "--title", "A & B", "--kinds", "edit", "error", questions=questions)
    paper = files["001.html"]
    assert re.findall("<h2>(.*?)</h2>", paper) == [
        "1. Edit distance (6 marks)",
        "2. Find the error (4 marks)",
        "3. Greedy (4 marks)",
        "4. A picture (1 mark)",
    ]
    for part in (
        "A &amp; B",
        "15 marks in all",
        "&lt;notes",
        "Answer in one",
        "<mo>≤",
        "base64,ZG90",
    ):
        assert part in paper
    assert [name for name in files if "secret" in files[name]] == ["key.html"]


def test_a_question_may_have_parts_and_one_with_no_answer_draws_a_warning(write, capsys):
    parts = "".join(f"### {part} (3 marks)\nWhy {part}?\nAnswer: A secret.\n" for part in "ab")
    files = write("--exam", "--kinds", "edit", questions=f"## A (6 marks)\n{parts}## B (1 mark)")
    paper = files["001.html"]
    assert ("13 marks in all" in paper, "Why b?" in paper, "secret" in paper) == (True, True, False)
    assert files["key.html"].count("secret") == 2
    assert "'B': no line starts with 'Answer:'" in capsys.readouterr().err


def test_a_few_versions_and_a_key_that_does_not_grow_with_the_class(write):
    small, large = (write("--exam", "--seed", 5, "--students", n, "--versions", 3) for n in (3, 8))
    assert "".join(re.findall(r"Version (\w)<", large["class.html"])) == "ABCABCAB"
    assert large["001.html"] == large["004.html"] != large["002.html"].replace("n B", "n A")
    assert small["key.html"] == large["key.html"]


@pytest.mark.parametrize("options", [["--exam"], ["--seed", 987654]])
def test_only_the_key_has_the_seed_and_that_gives_the_papers_again(write, options):
    files = write(*options)
    [seed] = set(re.findall(r"[Ss]eed (\d+)", files["key.html"]))
    assert [name for name in files if seed in files[name]] == ["key.html"]
    assert write(*options, "--seed", seed) == files
    assert (write(*options) == files) == ("--exam" not in options)


@pytest.mark.parametrize(
    ("options", "questions", "message"),
    [
        (["--exam"], "Explain.", "has no question"),
        (["--exam"], "## A (1 mark)\n\n## B\n", "Line 3 of q.md: 'B' has no marks"),
        (["--exam"], "Answer: 4\n## A (1 mark)", "before the first question"),
        (["--exam"], "## A (1 mark)\n![](gone.png)", "'gone.png', which is no picture"),
        (["--exam"], "## A (2.5 marks)", "whole number"),
        (
            ["--exam"],
            "## A (2 marks)\nAnswer: 1\n(b) Why?\nAnswer: 2",
            "Line 4 of q.md: it is a second",
        ),
        *(
            (["--exam"], f"## A (1 mark)\n{line}", "may be an answer")
            for line in (
                "**Answer (a):** 4",
                "**Answer** 4",
                "Answer - 4",
                "Why? Answer: 4",
                "<!-- 4 -->",
            )
        ),
        ([], "## A (1 mark)", "give --exam too"),
        (["--exam", "--versions", 0], None, "--versions is 0"),
    ],
)
def test_a_mistake_is_named(write, capsys, options, questions, message):
    assert write(*options, questions=questions) is None
    assert message in capsys.readouterr().err


def numbers_in(text):
    return [int(number.replace("−", "-")) for number in re.findall(r"−?\d+", text)]


def pair_in(task):
    return re.search(r"The edit graph of (\w+) and (\w+)", html.unescape(task.blank.html)).groups()


def cells_in(picture):
    found = re.findall(r'<g data-cell="(\d+),(\d+)".*?>([^<>]*)</text></g>', picture.html)
    return {(int(i), int(j)): int(value.replace("−", "-")) for i, j, value in found}


@pytest.mark.parametrize("seed", [str(seed) for seed in range(40)])
def test_the_new_kinds_are_answered_from_what_is_printed(seed):
    *coins, amount = numbers_in((task := TASKS["change"](seed)).rules)
    assert task.result == len(dpkit.make_change(amount, coins).coins)

    match, mu, rho = numbers_in((task := TASKS["affine"](seed)).rules)
    assert task.result == dpkit.score(*pair_in(task), dpkit.Scoring(match=match, mu=mu, rho=rho))

    sigma, _ = numbers_in((task := TASKS["matrix"](seed)).rules)
    assert task.result == dpkit.score(*pair_in(task), dpkit.Scoring(matrix="BLOSUM62", sigma=sigma))

    task = TASKS["dag"](seed)
    assert task.blank.html.count("s = ____") == task.solved.html.count("s = ") == 8
    assert f"s = {task.result}<" in task.solved.html.replace("−", "-")


@pytest.mark.parametrize("seed", [str(seed) for seed in range(40)])
def test_exactly_one_cell_breaks_the_recurrence_and_it_changes_the_result(seed):
    task = TASKS["error"](seed)
    (v, w), s = pair_in(task), cells_in(task.blank)
    match, mu, sigma = numbers_in(task.rules)

    def follows(i, j):
        if 0 in (i, j):
            return -sigma * (i + j)
        pair = match if v[i - 1] == w[j - 1] else -mu
        return max(s[i - 1, j] - sigma, s[i, j - 1] - sigma, s[i - 1, j - 1] + pair)

    [(i, j)] = [cell for cell in s if s[cell] != follows(*cell)]
    assert numbers_in(task.solved.text.splitlines()[-1]) == [i, j, follows(i, j), s[i, j]]
    assert s[len(v), len(w)] != task.result
    assert task.result == dpkit.score(v, w, dpkit.Scoring(match=match, mu=mu, sigma=sigma))
