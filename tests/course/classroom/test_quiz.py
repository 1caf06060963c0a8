"""A quiz's key is what the printed code does."""

import re
from random import Random

import pytest
from answers import COINS, LCS, Answer
from handins import notebook, zipped
from quiz_checks import check_cells, check_change, code_in

from dpkit.cli import main
from dpkit.course.check.snapshot import take
from dpkit.course.classroom.quiz.own_quiz import own_quiz
from dpkit.course.register import find

TABLE = Answer(
    "edit_distance",
    '''def edit_distance(v, w):
    """A crib."""
    d = [[i + j for j in range(len(w) + 1)] for i in range(len(v) + 1)]

    for i in range(1, len(v) + 1):  # another crib
        for j in range(1, len(w) + 1):
            d[i][j] = min(d[i - 1][j] + 1, d[i][j - 1] + 1,
                          d[i - 1][j - 1] + (v[i - 1] != w[j - 1]))
    return d[-1][-1] if "<b>#" else 0
''',
)
MEMO = Answer(
    "edit_distance",
    """from functools import cache
@cache
def edit_distance(v, w):
    if not v or not w:
        return len(v + w)
    both = edit_distance(v[1:], w[1:]) + (v[0] != w[0])
    return min(both, edit_distance(v[1:], w) + 1, edit_distance(v, w[1:]) + 1)
""",
)
PADDING = "\n".join(f"    unused_{k} = {k}" for k in range(45))
LONG = TABLE.but('    """A crib."""', PADDING)


def quiz_on(answer, seed=0):
    return own_quiz(find(answer.problem), take(answer.function()), Random(seed))


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("answer", [TABLE, MEMO, COINS, LCS, LONG], ids=range(5))
def test_the_key_is_what_the_code_does(answer, seed):
    quiz = quiz_on(answer, seed)
    cells, _, change = quiz.questions
    check_cells(answer.source, cells)
    check_change(answer.source, quiz, change)


def test_the_cells_that_a_line_reads_and_a_listing_with_no_cribs():
    quiz = quiz_on(TABLE)
    read = quiz.questions[1]
    i, j = (int(re.search(rf"<code>{name} = (\d+)", read.html)[1]) for name in "ij")
    assert "line 5 is reached" in read.html
    expected = [f"d[{i - 1}][{j}]", f"d[{i}][{j - 1}]", f"d[{i - 1}][{j - 1}]"]
    assert code_in(read.answer_html) == expected
    listing = quiz.listing.html()
    assert ("crib" in listing, listing.count("<li>")) == (False, 7)
    assert "&lt;b&gt;#" in listing


def test_a_function_that_would_not_fit_on_a_page_gets_no_quiz():
    assert quiz_on(TABLE.but('    """A crib."""', f"{PADDING}\n{PADDING}")) is None


@pytest.mark.notebook
def test_each_student_gets_one_page_on_their_latest_work(tmp_path, capsys):
    files = {
        "uno_1_901_a.ipynb": notebook(TABLE.source.replace("d[", "old[").replace("d =", "old =")),
        "uno_1_905_a-1.ipynb": notebook(TABLE.source),
        "dos_2_902_a.ipynb": notebook(TABLE.source.replace("!=", "==")),
        "tres_3_903_a.pdf": "%PDF-",
    }
    (tmp_path / "class.zip").write_bytes(zipped(files))
    words = ["quiz", str(tmp_path / "class.zip"), "--seed", "424242", "--out"]
    assert main([*words, str(tmp_path / "a"), "--problem", "edit_distance"]) == 0
    assert "the key says why: dos (2); tres (3)." in capsys.readouterr().out
    pages, key = ((tmp_path / "a" / name).read_text("utf-8") for name in ("class.html", "key.html"))
    assert re.findall("Name: <b>(.*?)</b>.*?<h1>Ten minutes on (.*?)<", pages) == [
        ("dos (2)", "a table"),
        ("tres (3)", "a table"),
        ("uno (1)", "your own code"),
        ("_" * 32, "a table"),
    ]
    assert ("old[" in pages, "424242" in pages, "424242" in key) == (False, False, True)
    assert "dos (2): No answer works." in key
    assert main([*words, str(tmp_path / "a")]) == 1
    assert main([*words, str(tmp_path / "b"), "--problem", "edit_distanse"]) == 1
    assert "Did you mean edit_distance" in capsys.readouterr().err
