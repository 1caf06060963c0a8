import os
import re
import subprocess
import sys

import pytest

import dpkit
from dpkit import puzzles
from dpkit.cli import main


def write(folder, *options):
    assert main(["worksheet", "--out", str(folder), *map(str, options)]) == 0
    return {path.name: path.read_text("utf-8") for path in folder.iterdir()}


def numbers_in_cells(page):
    return [x for x in re.findall(r"<g data-cell.*?>([^<>]*)</text></g>", page) if x]


def test_each_student_gets_other_tables_and_only_the_key_has_answers(tmp_path):
    files = write(tmp_path, "--students", 3)
    assert sorted(files) == ["001.html", "002.html", "003.html", "class.html", "key.html"]
    assert len({re.sub(r"Version \d", "", files[f"00{k}.html"]) for k in (1, 2, 3)}) == 3
    assert numbers_in_cells(files["class.html"]) == []
    assert len(numbers_in_cells(files["key.html"])) == files["class.html"].count("<g data-cell")


def test_the_key_answers_the_sheet(tmp_path):
    files = write(tmp_path, "--kinds", "edit", "lcs", "global", "local", "--seed", 7)
    pairs = re.findall(r"The edit graph of (\w+) and (\w+)", files["001.html"])
    assert re.findall(r"Result: <b>(.*?)</b>", files["key.html"].replace("−", "-")) == [
        str(dpkit.edit_distance(*pairs[0])),
        str(len(dpkit.lcs(*pairs[1]))),
        str(dpkit.score(*pairs[2], puzzles.SCORING)),
        str(dpkit.score(*pairs[3], puzzles.SCORING, "local")),
    ]


def test_a_seed_gives_the_same_sheets_again(tmp_path):
    assert write(tmp_path / "a") == write(tmp_path / "b") != write(tmp_path / "c", "--seed", 2)


def test_names_stay_text_and_inside_the_folder(tmp_path):
    names = tmp_path / "names.txt"
    names.write_text("<script>é\r\n\r\n../../up\r\n", "utf-16")
    files = write(tmp_path / "out", "--names", names)
    assert sorted(files) == ["001-script-é.html", "002-up.html", "class.html", "key.html"]
    assert "&lt;script&gt;é" in files["key.html"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ([], "already in use"),
        (["--students", "0"], "between 1"),
        (["--names", "gone.txt"], "gone.txt"),
    ],
)
def test_a_mistake_is_one_line_and_nothing_is_overwritten(options, cause, tmp_path, capsys):
    (tmp_path / "key.html").write_text("last term")
    assert main(["worksheet", "--out", str(tmp_path), *options]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
    assert (tmp_path / "key.html").read_text() == "last term"


def test_only_the_names_of_a_roster_reach_the_sheets(tmp_path, capsys):
    roster = tmp_path / "roster.csv"
    roster.write_text('Student,ID,Quiz (77)\n Points Possible,,10\n"One, Student",50123,9.125\n')
    files = write(tmp_path / "out", "--names", roster, "--kinds", "edit")
    assert sorted(files) == ["001-One-Student.html", "class.html", "key.html"]
    assert re.findall("Name: <b>(.*?)</b>", files["class.html"]) == ["One, Student"]
    told = capsys.readouterr().out
    assert "The first is for 'One, Student'" in told
    assert "under 'Student'.\nNot taken for students: 'Points Possible'." in told


def test_a_name_keeps_its_vowel_signs_and_joiners(tmp_path):
    names = ["विद्यार्थी एक", "دانش\u200cآموز دو"]
    (tmp_path / "names.txt").write_text("\n".join(["Ze\u200cro", *names]), "utf-8")
    files = write(tmp_path / "out", "--names", tmp_path / "names.txt", "--kinds", "edit")
    assert re.findall("Name: <b>(.*?)</b>", files["class.html"]) == ["Zero", *names]
    assert sorted(files)[1:3] == [
        f"00{k} {name}.html".replace(" ", "-") for k, name in enumerate(names, 2)
    ]


def test_an_accent_does_no_harm_where_file_names_are_ascii(tmp_path):
    (tmp_path / "names.txt").write_text("Zoë One", "utf-8")
    command = [sys.executable, "-m", "dpkit", "worksheet", "--names", "names.txt"]
    ascii_only = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    subprocess.run(command, cwd=tmp_path, env=os.environ | ascii_only, check=True)
    [sheet] = tmp_path.glob("worksheets/001-Zo*-One.html")
    assert "Zoë One" in sheet.read_text("utf-8")
