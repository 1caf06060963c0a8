"""Marks by hand last from run to run, and reach the table, the upload and the student."""

import zipfile

import pytest
from handins import TRAP, grade, notebook, zipped

from dpkit.cli import main
from dpkit.course.classroom import whole_class
from dpkit.course.classroom.marking import Marked, ProblemResult, blank_results

ROSTER = """Identifier,Full name,Status,Grade,Maximum Grade
Participant 1,Zoë Uno,Submitted for grading - 2 days late - Graded,,100.00
Participant 2,Student Dos,Submitted for grading - Extension granted until: 9 March,,100.00
Participant 3,Student Tres,Submitted for grading,,100.00
Participant 4,Student Cuatro,No submission,,100.00
"""
UNO, DOS, TRES = (
    "Zoë Uno_1_assignsubmission_file/a.ipynb",
    "Student Dos_2_assignsubmission_file/a.ipynb",
    "Student Tres_3_assignsubmission_file/a.pdf",
)
ANSWER = notebook(TRAP, dpkit={"format": 2})
CLASS = {UNO: ANSWER, DOS: ANSWER, TRES: "%PDF-"}
HEADINGS = "student,item,marks,reason\n"


@pytest.fixture
def marked(monkeypatch):
    """The names of the notebooks that were run. Each earns 2 of 20."""
    names = []

    def mark(one, seed, *_):
        if not one.sheet:
            return Marked(notes=[one.fault], seed=seed)
        names.append(one.name)
        right = ProblemResult("greedy_trap", 2, 2, "right", "", "", "<p>Right.</p>")
        results = [right if r.name == right.name else r for r in blank_results(one.sheet)]
        return Marked(results, seed=seed)

    monkeypatch.setattr(whole_class, "mark", mark)
    return names


@pytest.fixture
def run(tmp_path, marked):
    def with_the_roster(by_hand=None, files=CLASS, *options):
        (tmp_path / "roster.csv").write_text(ROSTER, "utf-8")
        if by_hand is not None:
            (tmp_path / "marks-by-hand.csv").write_text(HEADINGS + by_hand, "utf-8")
        return grade(tmp_path, files, "--roster", tmp_path / "roster.csv", *options)

    return with_the_roster


def test_the_file_starts_with_a_row_for_each_written_answer_and_changes_no_mark(run, tmp_path):
    first = run()
    lines = (tmp_path / "marks-by-hand.csv").read_text("utf-8-sig").splitlines()
    assert [line.split(",")[:3] for line in lines[1:]] == [
        [student, "on_paper", ""]
        for student in ("out of", "Student Dos (2)", "Student Tres (3)", "Zoë Uno (1)")
    ]
    assert run() == first


def test_a_regrade_a_written_answer_and_a_penalty(run, marked, tmp_path):
    run()
    by_hand = (
        "out of,on_paper,5\nZoë Uno (1),count_ways,3,One <b>colon</b>.\n1,On_Paper,4.5\n"
        "zoe\u0308 uno,late,-2,Two days.\nStudent Dos,late,-9\nStudent Tres,on_paper,5,On paper.\n"
    )
    for _ in range(2):
        rows = run(by_hand)
        assert (tmp_path / "marks-by-hand.csv").read_text("utf-8") == HEADINGS + by_hand
    assert sorted(marked) == [DOS, UNO]
    columns = ("total", "out_of", "count_ways", "on_paper", "late")
    assert [rows[UNO][column] for column in columns] == ["7.5", "25", "3", "4.5", "-2"]
    assert (rows[DOS]["total"], rows[TRES]["total"], rows[TRES]["out_of"]) == ("0", "5", "25")
    upload = (tmp_path / "marks-upload.csv").read_text("utf-8").splitlines()
    assert [line.split(",")[3] for line in upload[1:]] == ["30.00", "0.00", "20.00", ""]
    with zipfile.ZipFile(tmp_path / "marks-feedback.zip") as pages:
        page = pages.read("Zoë Uno_1_assignsubmission_file_feedback.html").decode()
    assert "7.5 of 25 marks" in page
    assert "count_ways: 3 of 4, in place of 0. One &lt;b&gt;colon" in page
    assert "Student Dos</a>: on_paper has no marks yet" in summary(tmp_path)


def summary(folder):
    return (folder / "marks-summary.html").read_text("utf-8")


@pytest.mark.parametrize("applied_first", [True, False])
def test_new_work_after_a_regrade_is_pointed_out(run, marked, capsys, applied_first):
    regrade = "Zoë Uno,count_ways,3,A colon.\n"
    first = run()
    if applied_first:
        run(regrade)
    assert "new work" not in capsys.readouterr().out
    again = CLASS | {UNO: notebook(TRAP, "x = 1", dpkit={"format": 2})}
    for _ in range(2):
        rows = run(regrade, again)
        assert (
            "Zoë Uno: new work has come since your marks for count_ways" in capsys.readouterr().out
        )
    assert (rows[UNO]["total"], sorted(marked)) == ("5", [DOS, UNO, UNO])
    assert rows[DOS]["seed"] == first[DOS]["seed"] != rows[UNO]["seed"]
    run(regrade.replace("A colon", "Still a colon"), again)
    assert "new work" not in capsys.readouterr().out


def test_a_file_that_comes_after_a_mark_is_new_work_too(run, capsys):
    run("out of,on_paper,5\nZoë Uno,on_paper,0\n")
    run(None, CLASS | {UNO.replace("a.ipynb", "proof.pdf"): "%PDF-"})
    assert "Zoë Uno: new work has come" in capsys.readouterr().out


def test_marks_for_one_who_sent_nothing_and_an_excuse_reach_the_term(run, tmp_path):
    run("out of,quiz,5\nStudent Cuatro,quiz,4\nZoë Uno,,EX,Ill.\n")
    upload = (tmp_path / "marks-upload.csv").read_text("utf-8").splitlines()
    assert [line.split(",")[3] for line in upload[1:]] == ["", "8.00", "", "16.00"]
    assert main(["totals", str(tmp_path / "marks.csv"), "--out", str(tmp_path / "term.csv")]) == 0
    term = (tmp_path / "term.csv").read_text("utf-8").splitlines()
    assert (term[1], term[-1]) == ("Student Cuatro,4,4,,16", "Zoë Uno,1,EX,,EX")


def test_a_name_may_be_as_canvas_has_it_in_the_roster(marked, tmp_path):
    (tmp_path / "roster.csv").write_text(
        'Student,ID,Week (9)\n"Uno, Student",1,\n"Dos, Student",2,'
    )
    rows = '"Uno, Student",count_ways,4\n"Dos, Student",count_ways,1'
    (tmp_path / "marks-by-hand.csv").write_text(HEADINGS + rows)
    grade(tmp_path, {"unostudent_1_901_a": ANSWER}, "--roster", tmp_path / "roster.csv")
    assert (tmp_path / "marks-upload.csv").read_text().endswith(',1,6.00\n"Dos, Student",2,1.00\n')


def test_another_seed_marks_all_again(run, marked):
    for seed in (1, 1, 2):
        run(None, CLASS, "--seed", seed)
    assert len(marked) == 4


def test_lateness_is_shown_and_costs_nothing(run, tmp_path):
    rows = run()
    assert [(rows[who]["total"], rows[who]["timing"]) for who in (UNO, DOS)] == [
        ("2", "2 days late"),
        ("2", "Extension granted until: 9 March"),
    ]
    assert "Zoë Uno</a><td>2 of 20<td>lightest_change, spaced" in summary(tmp_path)
    assert "Student Tres</a><td>none<td>Not a notebook." in summary(tmp_path)
    files = ["uno_LATE_1_901_a", "slater_2_902_a", "W_u3_attempt_2027-01-09-08-02-11_a"]
    rows = grade(tmp_path / "marks-feedback", dict.fromkeys(files, ANSWER))
    assert [rows[name]["timing"] for name in files] == ["late", "", "sent 2027-01-09 08:02"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
@pytest.mark.parametrize("delimiter", ";\t")
def test_it_is_read_as_spreadsheets_save_it(run, tmp_path, encoding, delimiter):
    text = "Week 1|||\r\nMarks|Student|Item|Reason\r\n|||\r\n2,5| Zoë Uno |count_ways|a, b\r\n"
    (tmp_path / "marks-by-hand.csv").write_bytes(text.replace("|", delimiter).encode(encoding))
    assert run()[UNO]["total"] == "4.5"


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("Zoe Uno,count_ways,1", "nothing was sent by 'Zoe Uno'. Did you mean 'zoë uno'?"),
        ("Zoë Uno,count_way,1", "Did you mean 'count_ways'?"),
        ("Zoë Uno,count_way,-1", "Did you mean 'count_ways'?"),
        ("Zoë Uno,count_ways,5", "from 0 to 4"),
        ("Zoë Uno,count_ways,-1", "item of your own"),
        ("Zoë Uno,count_ways,03-May", "'03-May' under marks"),
        ("Zoë Uno,count_ways,,Good.", "nothing under marks"),
        ("Zoë Uno,count_ways,2,5,Good.", "more cells than headings"),
        ("Zoë Uno,essay,4", "out of 3"),
        ("Zoë Uno,,4", "no item"),
        ("Zoë Uno,total,-4", "has a column total"),
        ("2,late,-2", "an earlier row"),
        ("out of,count_ways,9", "use --sheet"),
    ],
)
def test_a_mistake_names_its_row_before_anything_is_touched(row, message, marked, tmp_path, capsys):
    text = f"{HEADINGS}out of,essay,3\nStudent Dos,late,-1\n{row}\n"
    (tmp_path / "marks-by-hand.csv").write_text(text, "utf-8")
    (tmp_path / "class.zip").write_bytes(zipped(CLASS))
    assert main(["grade", str(tmp_path / "class.zip"), "--out", str(tmp_path / "marks.csv")]) == 1
    told = capsys.readouterr().err
    assert told.startswith("dpkit: Row 4 of ")
    assert message in told
    assert (marked, len(list(tmp_path.iterdir()))) == ([], 2)


def test_a_name_that_fits_two_students_is_refused_and_a_folder_will_do(marked, tmp_path):
    files = {"uno/a.ipynb": ANSWER, "dos/a.ipynb": ANSWER}
    (tmp_path / "marks-by-hand.csv").write_text(f"{HEADINGS}uno,count_ways,4")
    assert [row["total"] for row in grade(tmp_path, files).values()] == ["2", "6"]
    (tmp_path / "marks-by-hand.csv").write_text(f"{HEADINGS}a,count_ways,4")
    assert main(["grade", str(tmp_path / "class.zip"), "--out", str(tmp_path / "marks.csv")]) == 1
