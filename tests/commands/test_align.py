import io
import random

import pytest
from Bio import Align

import dpkit
from dpkit.cli import main

BLAST = ["--matrix", "blosum62", "--rho", "11", "--sigma", "1"]


@pytest.fixture
def files(tmp_path):
    def write(*texts):
        paths = [tmp_path / f"my {name}.fasta" for name in "ab"]
        for path, text in zip(paths, texts):
            path.write_text(text, encoding="utf-8")
        return list(map(str, paths))

    return write


def test_two_globins_as_emboss_prints_them(capsys):
    globins = str(dpkit.example_file("globins.fasta"))
    names = ["--name-a", "HBB_HUMAN", "--name-b", "myg_human"]
    assert main(["align", globins, globins, *names, "--mode", "local", *BLAST]) == 0
    out, err = capsys.readouterr()
    assert err == ""
    assert (
        "# Gap_penalty: 12\n# Extend_penalty: 1\n# Length: 145\n# Identity: 37/145 (25.5%)" in out
    )
    read = Align.read(io.StringIO(out), "emboss")
    assert read.annotations["Score"] == 110
    assert read.coordinates[:, [0, -1]].tolist() == [[3, 146], [2, 147]]


@pytest.mark.parametrize("form", ["emboss", "fasta"])
@pytest.mark.parametrize("mode", ["global", "local", "fitting"])
def test_biopython_reads_back_every_column(form, mode, files, capsys):
    w = "".join(random.Random(0).choices("ACG", k=1600))
    v = "T" * 70 + w[:800] + "T" * 130 + w[800:]  # whole lines of gap, and too long to draw
    v, w = v * 2, w * 2
    paths = files(f">a_name_too_long_for_the_margin\n{v}\n", f">w\n{w}\n")
    options = ["--mode", mode, "--format", form, "--gap-open", "5", "--gap-extend", "0.5"]
    assert main(["align", *paths, *options]) == 0
    read = Align.read(io.StringIO(capsys.readouterr().out), form)
    expected = dpkit.align(v, w, dpkit.Scoring(gap_open=5, gap_extend=0.5), mode)
    assert (read[0], read[1]) == expected.rows
    assert [record.id for record in read.sequences] == ["a_name_too_long_for_the_margin", "w"]


def test_bare_sequences_are_named_after_their_files(files, capsys):
    assert main(["align", *files("ttgca", "GCA"), "--format", "fasta"]) == 0
    assert capsys.readouterr().out == ">my_a 1-5\nTTGCA\n>my_b 1-3\n--GCA\n"


def test_an_empty_local_alignment(files, capsys):
    assert main(["align", *files(">a\nAAA", ">b\nCC"), "--mode", "local"]) == 0
    assert "# Length: 0\n# Identity: 0/0 (0.0%)" in capsys.readouterr().out


def test_records_left_out_are_mentioned(files, capsys):
    assert main(["align", *files(">a\nAC\n>b\nGT\n", ">c\nAC\n")]) == 0
    assert "has 2 records, and only the first, 'a', is aligned" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (">x\nMKUW", BLAST, "my a.fasta has 'U' at position 3"),
        (">x\nMK-W", [], "my a.fasta has '-' at position 3"),
        (">x\nMKW", ["--sigma", "-2"], "cannot be negative"),
        (">x\nMKW", ["--sigma", "nan"], "finite"),
        (">x\nMKW", ["--sigma", "2", "--gap-open", "3", "--gap-extend", "1"], "Keep one"),
        (">x\nMKW", ["--matrix", "BLOSUM26"], "BLOSUM62"),
        (">x\nMKW", ["--name-a", "y"], "no record in"),
    ],
)
def test_a_mistake_is_one_line(text, options, message, files, capsys):
    assert main(["align", *files(text, ">w\nMKW"), *options]) == 1
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert message in err


def test_semiglobal_figures_count_the_overhangs_as_needle_does(files, capsys):
    paths = files(">a\nMSTNPEWKQXDGHIKV", ">b\nEWKQXDGHIKVFRY")
    options = ["--matrix", "BLOSUM62", "--gap-open", "10", "--gap-extend", "0.5"]
    assert main(["align", *paths, *options, "--mode", "semiglobal"]) == 0
    out = capsys.readouterr().out
    # From needle 6.6.0.
    figures = ["Length: 19", "Identity: 11/19", "Similarity: 10/19", "Gaps: 8/19", "Score: 58"]
    assert [figure for figure in figures if f"# {figure}" not in out] == []
    assert list(Align.read(io.StringIO(out), "emboss")) == [
        "MSTNPEWKQXDGHIKV---",
        "-----EWKQXDGHIKVFRY",
    ]


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        (["-gapopen", "10"], "--gap-open and --gap-extend. For BLAST's, --rho"),
        (["-penalty", "-3"], "--mu"),
        (["--matrix", "EDNAFULL"], "'NUC.4.4'"),
        (["--matrix", "EBLOSUM62"], "Did you mean BLOSUM62"),
    ],
)
def test_other_programs_words_are_translated(options, advice, files, capsys):
    assert main(["align", *files("ACGT", "ACGT"), *options]) == 1
    assert advice in capsys.readouterr().err


def test_biopython_reads_a_name_that_had_a_colon(tmp_path, capsys):
    (tmp_path / "region.fa").write_text(">chrM:7-13\nGATTACA\n")
    assert main(["align", *[str(tmp_path / "region.fa")] * 2]) == 0
    read = Align.read(io.StringIO(capsys.readouterr().out), "emboss")
    assert [record.id for record in read.sequences] == ["chrM_7-13"] * 2
