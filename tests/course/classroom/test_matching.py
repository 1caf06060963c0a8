"""A grade goes to the student whose work it is, or to nobody. The people here are made up."""

import csv
import json

import pytest
from handins import grade, worth

from dpkit.course.classroom.platforms import senders

pytestmark = pytest.mark.usefixtures("marks_from_a_comment")

MOODLE = """Identifier,Full name,Status,Group,Grade,Maximum Grade,Grade can be changed
Participant 3,Student Uno,Submitted,Reds,,20.00,Yes
Participant 4,Student Dos,Submitted,Blues,,20.00,Yes
Participant 5,Student Tres,Submitted,Blues,,20.00,Yes
"""
CANVAS = """Student,ID,Week 1 (9)
Points Possible,,20.00
"Uno, Student",2,
"Dos, Student",602,
"Tres, Student",603,EX
"""


@pytest.fixture
def upload(tmp_path, capsys):
    """A function that gives the last rows' grades in the filled roster, and what was printed."""

    def mark(roster, marks_by_path, column):
        (tmp_path / "roster.csv").write_text(roster, encoding="utf-8")
        files = {path: worth(marks) for path, marks in marks_by_path.items()}
        grade(tmp_path, files, "--roster", tmp_path / "roster.csv")
        with (tmp_path / "marks-upload.csv").open(encoding="utf-8") as file:
            return [row[column] for row in csv.DictReader(file)][-3:], capsys.readouterr().out

    return mark


def test_a_groups_work_goes_to_its_members_and_not_to_whoever_has_its_number(upload):
    grades, told = upload(MOODLE, {"Blues_3_assignsubmission_file/a": 9}, "Grade")
    assert grades == ["", "9.00", "9.00"]
    assert "Sent nothing: Student Uno (3)" in told


def test_an_older_moodle_puts_the_group_before_a_members_name(upload):
    grades, _ = upload(MOODLE, {"Reds-Student Uno_3_assignsubmission_file_/a": 9}, "Grade")
    assert grades == ["9.00", "", ""]


@pytest.mark.parametrize(
    ("roster", "folders"),
    [
        (MOODLE.replace("Group", "Ryhmä"), ["Blues_3"]),
        (MOODLE.replace("Reds", "blues"), ["Blues_3"]),
        (MOODLE, ["Blues_3", "Blues_8"]),
    ],
)
def test_a_group_whose_members_are_in_doubt_goes_to_nobody(upload, roster, folders):
    grades, told = upload(roster, {f"{one}_assignsubmission_file/a": 9 for one in folders}, "Grade")
    assert grades == ["", "", ""]
    assert "a group whose members it does not show: Blues (3)" in told


def test_anonymous_marking_in_a_language_whose_word_has_a_slash(upload):
    rows = [f"Teilnehmer/in{number},Abgegeben,,20.00,Ja\n" for number in (5, 6, 7)]
    roster = "ID,Status,Bewertung,Bestwertung,Änderbar\n" + "".join(rows)
    grades, _ = upload(roster, {"Teilnehmerin_6_assignsubmission_file/a": 9}, "Bewertung")
    assert grades == ["", "9.00", ""]


def test_a_draft_and_a_locked_grade_are_pointed_out(upload):
    roster = MOODLE.replace("Uno,Submitted", "Uno,Draft (not submitted)").replace(
        "Yes\nParticipant 5", "No\nParticipant 5"
    )
    files = {f"Student {who}_assignsubmission_file/a": 9 for who in ("Uno_3", "Dos_4")}
    grades, told = upload(roster, files, "Grade")
    assert grades == ["9.00", "", ""]
    assert "only a draft: Student Uno (3)." in told
    assert "cannot be changed: Student Dos (4)." in told


def test_canvas_names_with_underscores_a_group_and_an_excused_student(upload):
    files = {"dos_student_602_7001_a": 9, "lab_2_610_7002_a": 8, "tresstudent_603_7003_a": 7}
    grades, told = upload(CANVAS, files, "Week 1 (9)")
    assert grades == ["", "9.00", "EX"]
    assert "Excused, and left so: Tres, Student (603)." in told


def test_a_canvas_group_is_not_taken_for_the_member_whose_id_it_has(upload):
    grades, told = upload(CANVAS, {"lab_2_602_7002_a": 8}, "Week 1 (9)")
    assert grades == ["", "", "EX"]
    assert "another name: Dos, Student (602)" in told


def test_a_groups_number_is_not_taken_for_its_id():
    [sender] = senders({"lab_2_610_7002_a": bytes}).values()
    assert (sender.name, sender.id, sender.file) == ("lab_2", "610", "a")


def test_two_on_blackboard_with_one_nickname_stay_two(tmp_path):
    files = {}
    for name, user in (("Uno", "u1"), ("Dos", "d2")):
        prefix = f"Week_{user}_attempt_2027-01-09-10-02-11"
        files[f"{prefix}.txt"] = f"Name: Student (Kit) {name} ({user})\nDate: Monday (late)\n"
        files[f"{prefix}_a.ipynb"] = worth(1)
    rows = grade(tmp_path, files).values()
    assert [(row["student"], row["student_id"], row["attempt"]) for row in rows] == [
        ("Student (Kit) Dos", "d2", "latest"),
        ("Student (Kit) Uno", "u1", "latest"),
    ]


def test_a_student_number_on_brightspace_does_not_hide_the_date(tmp_path):
    name = "11-80 - S0042 - Student Uno- {} March, 2027 905 AM - a.ipynb"
    rows = grade(tmp_path, {name.format(3): worth(20), name.format(4): worth(1)}).values()
    assert [(row["student"], row["attempt"]) for row in rows] == [
        ("Student Uno", "earlier"),
        ("Student Uno", "latest"),
    ]


def test_a_note_for_the_teacher_does_not_hide_the_total_on_gradescope(tmp_path):
    files = {".ipynb_checkpoints/a-checkpoint.ipynb": worth(5)}
    grade(tmp_path, files, "--gradescope", tmp_path / "results.json")
    results = json.loads((tmp_path / "results.json").read_text())
    assert [test.get("visibility", "visible") for test in results["tests"]] == ["visible"]
    assert "checkpoint" in results["extra_data"]["notes_for_the_teacher"][0]
    assert "checkpoint" not in results["output"]
