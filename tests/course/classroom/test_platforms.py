"""From a platform's export to its gradebook. The people in it are made up."""

import csv
import io
import json
import zipfile

import pytest
from handins import TRAP, grade, notebook, worth, zipped

from dpkit.cli import main
from dpkit.course.classroom.platforms import senders

pytestmark = pytest.mark.usefixtures("marks_from_a_comment")

MOODLE = """Identifier,"Full name",Status,Grade,"Maximum Grade","Last modified (grade)"
"Participant 11","Zoë Uno",Submitted,,100.00,-
"Participant 12","Student Dos",Submitted,,100.00,-
"Participant 13","Student Tres","No submission",,100.00,-
"""
GERMAN = """ID;Vollständiger Name;Status;Bewertung;Bestwertung;Zuletzt geändert (Bewertung)
Teilnehmer/in11;Zoë Uno;Abgegeben;;20,00;-
Teilnehmer/in12;Student Dos;Abgegeben;;20,00;-
"""
CANVAS = """Student,ID,SIS Login ID,Section,Week 1 (501),Week 2 (502),Current Score
,,,,Manual Posting,,
    Points Possible,,,,10.00,20.00,(read only)
"Uno, Zoë",11,007,A,,3.00,15.00
"Dos, Student",12,008,A,,,
"Student, Test",99,abc,A,,,
"""


def pages_in(folder):
    with zipfile.ZipFile(folder / "marks-feedback.zip") as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def attempts(rows):
    return [(r["student"], r["student_id"], r["attempt"], r["total"]) for r in rows.values()]


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("Uno, Zoë_11_assignsubmission_file_/a/b.ipynb", ("Moodle", "Uno, Zoë", "11", "a/b.ipynb")),
        ("x/Zoë Uno_11_assignsubmission_file_04_b.py", ("Moodle", "Zoë Uno", "11", "04_b.py")),
        ("unozoë_LATE_11_900_04_b.ipynb", ("Canvas", "unozoë", "11", "04_b.ipynb")),
        ("LATE_anon_x7Qk2_900_b.ipynb", ("Canvas", "anon", "x7Qk2", "b.ipynb")),
        ("Week_1_007_attempt_2027-01-20-10-02-11_b.zip/c", ("Blackboard", "", "007", "b.zip/c")),
        (
            "11-80 - Zoë Uno-Dos- Jan 9, 2027 905 AM - a - b",
            ("Brightspace", "Zoë Uno-Dos", "11", "a - b"),
        ),
        ("Zoë Uno - 9 January 2027 21:05/b", ("Brightspace", "Zoë Uno", "", "b")),
        ("11-80 - Uno - 9 de enero de 2027/b", ("Brightspace", "Uno", "11", "b")),
        ("04_edit_distance.ipynb", ("", "", "", "04_edit_distance.ipynb")),
        ("Week 4 - 2027 - Uno/b", ("", "", "", "Week 4 - 2027 - Uno/b")),
    ],
)
def test_a_path_names_its_sender(path, expected):
    sender = senders({path: bytes})[path]
    assert (sender.platform, sender.name, sender.id, sender.file) == expected


def test_names_that_only_look_like_those_of_canvas_have_no_sender():
    found = senders({"week_4_2027_uno.ipynb": bytes, "week_4_2027_dos.ipynb": bytes})
    assert [sender.student_key for sender in found.values()] == [None, None]


def test_canvas_takes_a_zip_that_is_sent_again_for_a_later_attempt(tmp_path):
    files = {
        f"uno_11_{name}.zip": zipped({"a.ipynb": worth(marks), "notes.txt": "x"})
        for name, marks in (("900_w", 9), ("901_w-1", 3))
    }
    assert attempts(grade(tmp_path, files)) == [
        ("uno", "11", "earlier", "9"),
        ("uno", "11", "latest", "3"),
    ]


def test_a_module_among_many_notebooks_keeps_its_row(tmp_path):
    files = {"a": notebook("import os, mine", TRAP + " # 1"), "b": worth(1), "mine.py": "x = 1"}
    assert list(grade(tmp_path, files)) == ["a", "b", "mine.py"]
    del files["b"]
    assert list(grade(tmp_path, files)) == ["a"]


def test_moodle_gets_its_worksheet_and_its_pages(tmp_path, capsys):
    (tmp_path / "roster.csv").write_bytes(MOODLE.encode("utf-8-sig"))
    files = {
        "Zoë Uno_11_assignsubmission_file/w.zip": zipped(
            {"a.ipynb": worth(15), ".virtual_documents/a.ipynb": "x"}
        ),
        "Zoë Uno_11_assignsubmission_file/a-Copy1.ipynb": worth(2),
        "Zoë Uno_11_assignsubmission_file/a.pdf": "%PDF-",
        "Student Dos_12_assignsubmission_file/a.pdf": "%PDF-",
        "Stranger_14_assignsubmission_file/a.ipynb": worth(20),
    }
    assert attempts(grade(tmp_path, files, "--roster", tmp_path / "roster.csv")) == [
        ("Stranger", "14", "latest", "20"),
        ("Student Dos", "12", "", ""),
        ("Zoë Uno", "11", "duplicate", "2"),
        ("Zoë Uno", "11", "latest", "15"),
    ]
    expected = MOODLE.replace('Uno",Submitted,', 'Uno",Submitted,75.00').replace('"', "")
    assert (tmp_path / "marks-upload.csv").read_bytes() == expected.encode("utf-8-sig")
    told = capsys.readouterr().out
    assert "scaled from 20 to 100" in told
    assert "Sent nothing: Student Tres (13)." in told
    assert "no notebook for these exercises was marked: Student Dos (12)." in told
    assert "members it does not show: Stranger (14)." in told
    pages = pages_in(tmp_path)
    assert len(pages) == 3
    assert "<p>15!</p>" in pages["Zoë Uno_11_assignsubmission_file_feedback.html"]


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16"])
def test_a_worksheet_keeps_its_language_separator_and_encoding(encoding, tmp_path):
    text = "Woche 1\r\n" + GERMAN.replace("\n", "\r\n")
    (tmp_path / "roster.csv").write_bytes(text.encode(encoding))
    grade(
        tmp_path,
        {"Zoe Uno_11_assignsubmission_file_a": worth(7)},
        "--roster",
        tmp_path / "roster.csv",
    )
    expected = text.replace("Uno;Abgegeben;", "Uno;Abgegeben;7,00")
    assert (tmp_path / "marks-upload.csv").read_bytes() == expected.encode(encoding)


def test_nobody_gets_a_grade_by_a_guess(tmp_path, capsys):
    roster = MOODLE + '"Participant 12","Student Otro",Submitted,,100.00,-\n'
    (tmp_path / "roster.csv").write_text(roster, encoding="utf-8")
    files = {f"{who}_assignsubmission_file/a": worth(9) for who in ("Group A_11", "Student Dos_12")}
    grade(tmp_path, files, "--roster", tmp_path / "roster.csv")
    assert "45.00" not in (tmp_path / "marks-upload.csv").read_text(encoding="utf-8")
    told = capsys.readouterr().out
    assert "another name: Zoë Uno (11)" in told
    assert "id twice: Student Dos (12); Student Otro (12)" in told


@pytest.mark.parametrize("column", ["week 1", "501", "Week 1 (501)"])
def test_canvas_gets_one_column_of_its_gradebook(column, tmp_path, capsys):
    (tmp_path / "roster.csv").write_text(CANVAS, encoding="utf-8")
    files = {"unozoë_11_900_a.ipynb": worth(20), "unozoë_LATE_11_1000_a-1.ipynb": worth(13)}
    rows = grade(tmp_path, files, "--roster", tmp_path / "roster.csv", "--column", column)
    assert [row["attempt"] for row in rows.values()] == ["earlier", "latest"]
    filled = (tmp_path / "marks-upload.csv").read_text(encoding="utf-8")
    assert filled == CANVAS.replace("007,A,", "007,A,6.50")
    assert list(pages_in(tmp_path)) == ["unozoë_LATE_11_1000_a-1.html"]
    assert "Sent nothing: Dos, Student (12).\n" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("roster", "options", "message"),
    [
        (CANVAS, [], "one of: 'Week 1 (501)', 'Week 2 (502)'"),
        (CANVAS, ["--column", "Week 3"], "no column for grades called 'Week 3'"),
        (MOODLE, [], "from Moodle, but the files are from Canvas"),
        (MOODLE.replace("Maximum Grade", "Scale"), [], "on a scale"),
        (MOODLE.replace("100.00", "#N/A"), [], "'#N/A', and not a plain number"),
    ],
)
def test_a_roster_that_will_not_do_is_refused_before_any_marking(
    roster, options, message, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "roster.csv").write_text(roster, encoding="utf-8")
    (tmp_path / "uno_11_900_a.ipynb").write_text(worth(1))
    assert main(["grade", ".", "--roster", "roster.csv", *options]) == 1
    assert message in capsys.readouterr().err
    assert len(list(tmp_path.iterdir())) == 2


def test_blackboards_receipts_give_names_and_no_rows(tmp_path):
    files = {}
    for day, marks in (("09", 20), ("20", 4)):
        prefix = f"Week 1_z_uno_attempt_2027-01-{day}-10-02-11"
        files |= {f"{prefix}.txt": "Name: =Zoë Uno (z_uno)\n", f"{prefix}_a.ipynb": worth(marks)}
    assert attempts(grade(tmp_path, files)) == [
        ("'=Zoë Uno", "z_uno", "earlier", "20"),
        ("'=Zoë Uno", "z_uno", "latest", "4"),
    ]
    [page] = pages_in(tmp_path).values()
    assert "<p>4!</p>" in page


def test_brightspaces_attempts_go_by_the_calendar(tmp_path):
    folder = "11-80 - Zoë Uno - Jan {}"
    files = {
        "index.html": "<html>",
        folder.format("20, 2027 1205 PM/a.ipynb"): worth(1),
        folder.format("20, 2027 905 AM/a.ipynb"): worth(2),
        folder.format("21, 2027 905 AM/a.pdf"): "%PDF-",
        folder.format("9, 2027 905 PM/a.ipynb"): worth(3),
    }
    rows = list(grade(tmp_path, files).values())
    assert [row["attempt"] for row in rows] == ["latest", "earlier", "", "earlier"]
    assert rows[0]["notes"] == "A later attempt could not be marked."
    assert list(pages_in(tmp_path)) == [folder.format("20, 2027 1205 PM/feedback.html")]


def test_gradescopes_list_names_the_students(tmp_path):
    listing = "submission_9:\n  :submitters:\n  - :name: Zoë <Uno>\n    :sid: 0071\n"
    files = {"x/submission_metadata.yml": listing, "x/submission_9/a.ipynb": worth(5)}
    assert attempts(grade(tmp_path, files)) == [("Zoë <Uno>", "0071", "latest", "5")]
    [page] = pages_in(tmp_path).values()
    assert "<h1>Zoë &lt;Uno&gt;</h1>" in page


@pytest.mark.parametrize(("content", "score"), [(worth(5), 5), ("not a notebook", 0)])
def test_gradescope_gets_its_results(content, score, tmp_path):
    grade(tmp_path, {"a.ipynb": content}, "--gradescope", tmp_path / "results/results.json")
    results = json.loads((tmp_path / "results/results.json").read_text())
    test = {"name": "greedy_trap", "score": 5, "max_score": 20, "output": "words"}
    assert (results["score"], results["tests"]) == (score, [test] if score else [])
    assert ("damaged" in results["output"]) == (not score)


def test_the_new_columns_come_after_those_of_format_1(tmp_path):
    grade(tmp_path, {"a.ipynb": worth(1)})
    text = (tmp_path / "marks.csv").read_text(encoding="utf-8-sig")
    assert " ".join(next(csv.reader(io.StringIO(text)))) == (
        "submission exercises total out_of greedy_trap notes feedback seed format "
        "student student_id attempt timing"
    )
