"""What a user passes as a sequence is read as it was meant, or refused."""

import random
import warnings
from pathlib import Path

import pytest
from Bio.Seq import MutableSeq, Seq
from Bio.SeqRecord import SeqRecord

from dpkit import Scoring, align, edit_distance, example_file, lcs, read_sequences, score, table
from dpkit.alignment.inputs import as_named_sequences, as_sequence, from_text_box

pytestmark = pytest.mark.filterwarnings("error")

PLAIN, BLOSUM = Scoring(), Scoring(matrix="BLOSUM62")
DNA, PROTEIN = "GATTACAGGCTTAACCGTAGCAT", "MKVLHEWQRSTPDFGYINCAMKE"
RNA = DNA.replace("T", "U")
PASTED = [
    (f">sp|Z1|X made-up [Homo sapiens]\r\n{PROTEIN[:9]}\r\n{PROTEIN[9:]}*\r\n", PROTEIN),
    (f"\n    >x\n    {DNA}\n    ", DNA),
    (f"{(PROTEIN * 3)[:60]}\n{(PROTEIN * 3)[60:]}", PROTEIN * 3),
    ("ORIGIN\n  1 gattacaggc ttaaccgtag\n 21 cat\n//", DNA),
    ("1 mkvlhewqrs tpdfgyinca mke", PROTEIN),
    ("MKVLHEWQRS\xa0TPDFGYINCA MKE 23", PROTEIN),
    ("@read\nGATTACA\n+\nIIIIIII", "GATTACA"),
    ("ATG GCC TAA", "ATGGCCTAA"),
    (" MKVLH\n", "MKVLH"),
]
TEXT = ["hello world", "HELLO WORLD", "a cat", "ROUTE 66", "naïve😀", "x>y", "3.14", "The end."]
TEXT += ["university curriculum", "Internationalisation matters", "MKW*", ""]


@pytest.mark.parametrize(("text", "letters"), PASTED)
def test_a_pasted_sequence_is_read_as_a_file_would_be(text, letters):
    found = align(text, letters)
    assert (found.rows[0].upper(), found.score) == (letters, len(letters))
    assert table(letters, text).score == len(letters)
    assert as_sequence(text, "v", BLOSUM).upper() == from_text_box(text, "v").upper() == letters


def test_short_pasted_lines_are_joined_with_a_warning():
    with pytest.warns(UserWarning, match="2 lines of v were joined"):
        assert align("acg\ntga", "ACGTGA").rows == ("acgtga", "ACGTGA")


@pytest.mark.parametrize("text", TEXT)
def test_ordinary_text_is_taken_as_it_is(text):
    assert align(text, text).rows == (text, text)
    assert lcs(text, text) == text
    assert from_text_box(text, "v") == text.replace(" ", "")


def test_line_breaks_in_ordinary_text():
    with pytest.warns(UserWarning, match="line breaks are aligned as letters"):
        assert score("to be,\nor not", "") == -13
    assert from_text_box(" sto\np\n", "v") == "stop"
    assert lcs([">a\n", "ACGT\n"], ["ACGT\n"]) == ["ACGT\n"]


def test_a_matrix_that_scores_spaces_keeps_them():
    matrix = {(a, b): int(a == b) for a in "ACGT " for b in "ACGT "}
    assert score("ACG TGA", "ACG TGA", Scoring(matrix=matrix)) == 7


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (">a\nAC\n>b\nGT", r"v holds 2 records \('a', 'b'\)"),
        (f">a gene {DNA}", "v is a header alone"),
        (f"my gene\n{DNA}", "v, line 1: 'my gene'"),
    ],
)
def test_a_paste_that_is_not_one_sequence(text, cause):
    with pytest.raises(ValueError, match=cause):
        score(text, "ACGT")
    with pytest.raises(ValueError, match=cause):
        from_text_box(text, "v")


@pytest.mark.parametrize("scoring", [PLAIN, BLOSUM])
def test_a_file_s_name_is_not_a_sequence(scoring, tmp_path):
    (tmp_path / "gene").write_text(DNA)
    for name in ("gene.fasta", r"C:\my-genes\A.GB", "reads.fq.gz", str(tmp_path / "gene")):
        with pytest.raises(ValueError, match=r"w is .* a file's name.*read_sequences"):
            score("ACGT", name, scoring)
    with pytest.raises(TypeError, match="read_sequences"):
        score(Path("gene"), "ACGT", scoring)


@pytest.mark.parametrize("text", ["gene.fasta", ">x\nACGT", "ACGT\n"])
def test_distances_stay_exact_but_warn(text):
    with pytest.warns(UserWarning, match="v looks like") as caught:
        assert edit_distance(text, "") == len(text)
    assert caught[0].filename == __file__


def test_biopython_s_sequences():
    class Gene(Seq):
        pass

    for sequence in (Seq("GAT"), MutableSeq("GAT"), Gene("GAT"), SeqRecord(Seq("GAT"))):
        assert score(sequence, "gat") == 3


@pytest.mark.parametrize("thing", [None, 7, b"ACGT", ["A"], {"a": "ACGT"}, SeqRecord(None)])
def test_a_wrong_type(thing):
    with pytest.raises(TypeError, match="v must be a string"):
        score(thing, "ACGT")


@pytest.mark.parametrize(
    ("w", "scoring", "cause"),
    [
        ("MKoV", BLOSUM, "w has 'o' at position 3, and BLOSUM62"),
        ("MKßV", BLOSUM, "w has 'ß' at position 3"),
        ("ACGu", Scoring(matrix="NUC.4.4"), "position 4.*write T for U"),
        ("Ac", Scoring(matrix="BLOSUM62", case_sensitive=True), "'c' at position 2"),
    ],
)
def test_a_letter_that_the_matrix_lacks(w, scoring, cause):
    with pytest.raises(ValueError, match=cause):
        score("AC", w, scoring)


@pytest.mark.parametrize(
    ("v", "w", "scoring", "slip"),
    [
        (DNA.lower(), DNA, BLOSUM, "v looks like DNA, but BLOSUM62"),
        (PROTEIN, DNA, BLOSUM, "w looks like DNA"),
        (DNA, RNA.lower(), PLAIN, "w looks like RNA and v like DNA"),
    ],
)
def test_a_mix_up_warns_once_at_the_user_s_line(v, w, scoring, slip):
    with pytest.warns(UserWarning, match=slip) as caught:
        score(v, w, scoring)
    assert [warning.filename for warning in caught] == [__file__]


def test_toys_and_real_sequences_raise_no_warning():
    proteins = read_sequences(example_file("database.fasta"))
    with warnings.catch_warnings(record=True, action="always") as caught:
        assert as_named_sequences(proteins, BLOSUM) == proteins
        score("GATTACA", "A" * 30, BLOSUM)
        score("GAUUACA", "GATTACA")
        score(RNA, RNA)
        score(DNA, DNA, Scoring(matrix="NUC.4.4"))
    assert not caught


def test_many_sequences_are_named():
    given = ["ac", SeqRecord(Seq("GT"), id="mine"), SeqRecord(Seq("TT"))]
    assert as_named_sequences(iter(given), PLAIN) == {"seq1": "ac", "mine": "GT", "seq3": "TT"}
    with pytest.warns(UserWarning, match="repeats 'mine'"):
        assert list(as_named_sequences([given[1]] * 2, PLAIN)) == ["mine", "mine_2"]
    with pytest.raises(ValueError, match="odd has 'J' at position 2"):
        as_named_sequences({"fine": "MK", "odd": "MJ"}, BLOSUM)


@pytest.mark.parametrize("thing", ["database.fasta", Path("database.fasta"), Seq("ACGT"), 3])
def test_one_thing_is_not_many_sequences(thing):
    with pytest.raises(TypeError, match="read_sequences"):
        as_named_sequences(thing, PLAIN)


def test_any_text_in_a_box_gives_one_line_or_our_own_error():
    rng = random.Random(6)
    pieces = [
        ">",
        "\n",
        "\r",
        " ",
        "12",
        DNA,
        "mkv",
        "Word",
        "*",
        "-",
        "é",
        "#",
        "@",
        "+",
        "LOCUS ",
    ]
    outcomes = set()
    for _ in range(3000):
        try:
            with warnings.catch_warnings(action="ignore"):
                assert "\n" not in from_text_box("".join(rng.choices(pieces, k=6)), "box")
            outcomes.add("read")
        except ValueError as error:
            assert str(error).startswith("box")
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
