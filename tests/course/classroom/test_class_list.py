"""A roster gives its students' names, however it was laid out and saved."""

import csv
import io

import pytest

from dpkit.course.classroom.class_list import read_class_list

pytestmark = pytest.mark.filterwarnings("error")

WHOLE, SORTED = ["Zoë One", "Student Two"], ["One, Zoë", "Two, Student"]
ROSTERS = {
    "Canvas": (
        "Student|ID|SIS Login ID|Quiz (77)\n|||Manual Posting\n  Points Possible|||10.00\n"
        "One, Zoë|501|one|4.00\nTwo, Student|502|two|9.50\nStudent, Test|999|x|",
        SORTED,
    ),
    "Moodle": ("ID|Vollständiger Name|Bewertung\nT 1|Zoë One|4,5\nT 2|Student Two|", WHOLE),
    "Blackboard": ("Last Name|First Name|Username\nOne|Zoë|z1\nTwo|Student|s2", WHOLE),
    "Classroom": (
        "Apellidos|Nombre|Correo|T1\nFecha|||1-oct\nOne|Zoë|z@x|4\nTwo|Student|s@x|9",
        WHOLE,
    ),
    "unusual names": ("First|Last\nMax|\nStudent|Date", ["Max", "Student Date"]),
    "German": ("Nr.|Name|Vorname\n1|One|Zoë\n2|Two|Student\n|Total|2", WHOLE),
    "both forms": ("Name|First name\nOne, Zoë|Zoë\nTwo, Student|Student", SORTED),
    "numbers as Student": ("Student|Name\n501|Zoë One\n502|Student Two", WHOLE),
    "with staff": ("Name|Role\nZoë One|Student\nThe Lecturer|Instructor\nStudent Two|", WHOLE),
    "Name and Surname": ("Name|Surname|ID\nZoë|One|1\nStudent|Two|2", WHOLE),
    "whole, and Surname": ("Name|Surname\nZoë One|One\nStudent Two|Two", WHOLE),
    "two surnames": (
        "Segundo apellido|Primer apellido|Nombre\nde la Uno|Uno|Zoë\nTres|Uno|Zoë",
        ["Zoë Uno de la Uno", "Zoë Uno Tres"],
    ),
    "Dutch": (
        "Achternaam|Tussenvoegsel|Voornaam\nEen|van der|Zoë\nTwee||Student",
        ["Zoë van der Een", "Student Twee"],
    ),
    "a word twice": ("First|Middle|Last\nUno||San Uno\nZoë|B.|Two", ["Uno San Uno", "Zoë B. Two"]),
    "one name and no address": (
        "Given name|Family name|E-mail|ID\nZoë|||7\nStudent|Two|s@x|8",
        ["Zoë", "Student Two"],
    ),
    "one column": ("Name\nOne, Zoë\nTwo, Student", SORTED),
}


@pytest.fixture
def read(tmp_path):
    def save_and_read(text, *columns, encoding="utf-8"):
        (tmp_path / "class").write_bytes(text.encode(encoding))
        return read_class_list(tmp_path / "class", list(columns)).names

    return save_and_read


@pytest.mark.parametrize("roster", ROSTERS)
def test_any_separator_encoding_and_title(read, roster):
    text, names = ROSTERS[roster]
    for delimiter in ",;\t":
        for title in ([], [["BIO 301, autumn"], []]):
            saved = io.StringIO()
            rows = [*title, *(line.split("|") for line in text.split("\n"))]
            csv.writer(saved, delimiter=delimiter).writerows(rows)
            for encoding in ("utf-8", "utf-8-sig", "utf-16"):
                assert read(saved.getvalue(), encoding=encoding) == names, (delimiter, title)


def test_a_rule_or_a_fence_is_no_student(read):
    assert read("```\nName,ID\n----,--\nZoë One,501\nStudent Two,502\n```\n") == WHOLE
    assert read("Zoë One\n=====\nStudent Two") == WHOLE


@pytest.mark.parametrize("quote", ["", '"'])
def test_a_plain_list_keeps_its_commas(read, quote):
    assert read("".join(f"{quote}{name}{quote}\n\n" for name in SORTED)) == SORTED


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("501,Zoë One,4.5\n502,Student Two,9", "2"),
        ("Zoë One,z@x.example,Student\nStudent Two,s@x.example,Student", "1"),
        ("Zoë One,B+\nStudent Two,A", "1"),
        ("Numer;Imię;Nazwisko\n1;Zoë;One\n2;Student;Two", "2 3"),
    ],
)
def test_without_a_known_heading_the_names_are_found_with_a_warning(read, text, columns):
    with pytest.warns(UserWarning, match=f"--column {columns} was assumed"):
        assert read(text) == WHOLE


def test_columns_can_be_chosen(read):
    text = "Name,Known as,Family\nx,Zoë,One\ny,Student,Two"
    assert read(text, "known as", "Family") == read(text, "2", "3") == WHOLE
    with pytest.raises(ValueError, match=r"no column 'Nom'.* 2 \('Known as'\)"):
        read(text, "Nom")


def test_what_is_in_doubt_is_said(read):
    with pytest.warns(UserWarning, match="not in UTF-8.*save it again"):
        assert len(read("Студент Один\nСтудент Два", encoding="cp1251")) == 2
    with pytest.warns(UserWarning, match="may be more than names"):
        assert read("Zoë One 50123") == ["Zoë One 50123"]
    with pytest.warns(UserWarning, match="have no name.*: 3"):
        assert read("ID,Name\n1,Zoë One\n2,") == ["Zoë One", ""]
    with pytest.raises(ValueError, match=r"No column .* looks like names"):
        read("Username,Section\nabc123,1\ndef456,2")
    with pytest.raises(ValueError, match="holds no names"):
        read("\n\n")


def test_a_name_is_not_cut_joined_or_repeated_in_silence(read):
    with pytest.warns(UserWarning, match=r"Part of each name may be.* 2 \('Efternamn'\)"):
        assert read("Name,Efternamn\nZoë,One\nStudent,Two") == ["Zoë", "Student"]
    with pytest.warns(UserWarning, match="in one cell"):
        assert read('"Zoë One\nStudent Two"\nThree') == ["Zoë One Student Two", "Three"]
    with pytest.warns(UserWarning, match="More than one sheet is for 'Zoë One'"):
        assert len(read("Zoë One\nStudent Two\nZoe\u0308  One")) == 3


@pytest.mark.parametrize("text", ['One\n"Two\nThree', 'Name;Note\nOne;"late\nTwo;\n'])
def test_a_quotation_that_is_never_closed_is_refused(read, text):
    with pytest.raises(ValueError, match=r"Row 2 .* opens a quotation mark"):
        read(text)


def test_a_roster_for_anonymous_marking_has_no_names(read):
    with pytest.raises(ValueError, match=r"No column .* looks like names"):
        read("Identifier,Status,Group\nParticipant 7,No submission,Red\nParticipant 8,Draft,Blue")


def test_each_row_that_gets_no_sheet_is_told(tmp_path):
    text = "Biology\nName,Role\nPoints,\nZoë One,Student\nThe Lecturer,TA\nMean,Student"
    (tmp_path / "class").write_text(text, "utf-8")
    left_out = ["Biology", "Points", "The Lecturer", "Mean"]
    assert read_class_list(tmp_path / "class") == (["Zoë One"], ["Name"], left_out)
