import csv

import pytest

from dpkit.cli import main

# The headings as each release wrote them.
FIRST = "submission,exercises,total,out_of,p,notes,feedback,seed,format\n"
SECOND = FIRST.replace("\n", ",student,student_id,attempt\n")


def first(*rows):
    return FIRST + "".join(f'"{path}",{sheet},{total},20,0,,f,1,1\n' for path, sheet, total in rows)


@pytest.fixture
def totals(tmp_path, monkeypatch):
    def add_up(tables, *options):
        monkeypatch.chdir(tmp_path)
        names = [f"w{k}.csv" for k in range(1, len(tables) + 1)]
        for name, text in zip(names, tables):
            (tmp_path / name).write_text(text, "utf-8-sig")
        if main(["totals", *names, *options]):
            return None
        with (tmp_path / "term.csv").open(encoding="utf-8-sig") as file:
            return ["|".join(row) for row in csv.reader(file)]

    return add_up


def test_tables_of_both_releases_with_weights_and_dropping(totals):
    tables = [
        first(
            ("uno_11_900_a.x", "01", 20), ("uno_11_950_a-1.x", "01", 10), ("dos_12_901_a", "01", 8)
        ),
        SECOND
        + "uno_11_960_b,02,20,20,0,,f,1,1,uno,11,duplicate\n"
        + "uno_11_961_c,02,15,20,0,,f,1,1,uno,11,latest\n"
        + "dos_12_962_b.pdf,,,,,Not a notebook.,f,1,1,dos,12,\n",
        "submission;exercises;total;out_of\nuno_11_970_a;03;22,5;25\ndos_12_971_a;03;25;25\n",
    ]
    assert totals(tables) == [
        "student|student_id|w1 (of 20)|w2 (of 20)|w3 (of 25)|dropped|percent",
        "dos|12|8||25||46.67",
        "uno|11|10|15|22.5||71.67",
    ]
    assert totals(tables, "--weights", "1", "1", "3", "--drop", "1")[1:] == [
        "dos|12|8||25|w2|85",
        "uno|11|10|15|22.5|w1|86.25",
    ]


def test_moodle_numbers_its_students_anew_and_two_of_one_name_stay_apart(totals, capsys):
    def week(*people):
        return first(*((f"{who}_assignsubmission_file/a", "01", n) for who, n in people))

    tables = [week(("=Uno_1", 20), ("Dos_2", 4), ("Dos_3", 6)), week(("=Uno_2", 10))]
    assert totals(tables)[1:] == ["'=Uno|2|20|10||75", "Dos|2|4|||10", "Dos|3|6|||15"]
    assert "'Dos', 'Dos' cannot be told apart" in capsys.readouterr().err


def test_plain_files_an_excused_week_and_a_stray_notebook(totals, capsys):
    tables = [
        first(("x/uno/a.ipynb", "01", 10), ("x/dos/mine.ipynb", "01", "EX"), ("x/uno/b", "07", 20)),
        first(("hw2_Uno.ipynb", "02", 20), ("hw2_dos.ipynb", "02", 5), ("hw2_tres.ipynb", "02", 2)),
    ]
    tables[0] += "x/tres/a,01,0,20,0,,f,1,1\n"
    assert totals(tables)[1:] == ["dos||EX|5||25", "tres||0|2||5", "Uno||10|20||75"]
    assert "'x/uno/b': for other exercises" in capsys.readouterr().err


def test_two_notebooks_in_one_folder_draw_a_warning(totals, capsys):
    table = first(("uno/a", "01", 10), ("uno/copy", "01", 12), ("dos/a", "01", 2))
    assert totals([table])[-1] == "uno||12||60"
    assert "'uno/a', 'uno/copy' seem to be one student's" in capsys.readouterr().err


def test_a_receipt_in_a_table_of_the_first_release_is_no_student(totals):
    attempt = "Week_u1_attempt_2027-01-09-10-02-11"
    table = first((f"{attempt}.txt", "", ""), (f"{attempt}_a.ipynb", "01", 5))
    assert totals([table])[1:] == ["|u1|5||25"]


def test_an_earlier_term_table_is_kept(totals, tmp_path):
    (tmp_path / "term.csv").write_text("mine")
    assert len(totals([first(("a", "01", 1))])) == 2
    assert (tmp_path / "term-old-1.csv").read_text() == "mine"


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (first(("a", "01", 1), ("b", "01", "absent")), [], "Row 3 of w1.csv: it has 'absent'"),
        ("Name,Grade\nUno,1", [], "no row with the headings submission"),
        (FIRST + "a,01,1,20,0,,f,1,2", [], "later release"),
        (FIRST + "Mean,,12.5", [], "Row 2 of w1.csv: it has a total, but no exercises"),
        (FIRST, [], "no marks"),
        (FIRST, ["--weights", "1", "2"], "each of the 1"),
        (FIRST, ["--drop", "1"], "--drop is 1"),
        (FIRST, ["--out", "w1.csv"], "another file"),
    ],
)
def test_a_mistake_is_named(totals, capsys, table, options, message):
    assert totals([table], *options) is None
    assert message in capsys.readouterr().err
