"""Matrix files are read by label, or refused."""

import gzip
import random
import warnings
from pathlib import Path

import pytest
from Bio.Align import substitution_matrices
from damage import damaged

from dpkit import limits, load_matrix

pytestmark = pytest.mark.filterwarnings("error")

SCORES = [[4, -1.5, 0], [-1.5, 5, -2], [0, -2, 6]]
EXPECTED = {(a, b): x for a, row in zip("ACG", SCORES) for b, x in zip("ACG", row)}
LAYOUTS = {
    "ncbi": "# made up\n#\n   A    C  G\nA  4 -1.5  0\nC -1.5  5 -2\nG  0   -2  6\n",
    "tabs": "\tA\tC\tG\nA\t4\t-1.5\t0\nC\t-1.5\t5\t-2\nG\t0\t-2\t6\n",
    "tabs with no corner": "A\tC\tG\nA\t4\t-1.5\t0\nC\t-1.5\t5\t-2\nG\t0\t-2\t6\n",
    "tabs and spaces": "\tA\tC\tG\nA 4\t-1.5 0\nC\t-1.5\t5\t-2\nG 0 -2 6\n",
    "csv": ",A,C,G\nA,4,-1.5,0\nC,-1.5,5,-2\nG,0,-2,6",
    "a named corner": "from/to, A, C, G\nA, +4, -1.5, 0\nC, -1.5, 5, -2\nG, 0, -2, 6.0",
    "a corner of one letter": "δ,A,C,G\nA,4,-1.5,0\nC,-1.5,5,-2\nG,0,-2,6",
    "a corner of one letter, upper": "s,A,C,G\nA,4,-1.5,0\nC,,5,-2\nG,,,6",
    "semicolons": "sep=;\n;A;C;G\nA;4;-1,5;0\nC;-1,5;5;-2\nG;0;-2;6\n;;;\n",
    "quoted commas": '"","A","C","G"\n"A",4,"-1,5",0\n"C","-1,5",5,-2\n"G",0,-2,6',
    "spaces and commas": "A C G\nA 4 -1,5 0\nC -1,5 5 -2\nG 0 -2 6",
    "a title and margins": "Table 2,,,,\n,,,,\n,,A,C,G,\n,A,4,-1.5,0,\n,C,-1.5,5,-2,\n,G,0,-2,6,",
    "typographic minus": "A C G\nA 4 −1.5 0\nC –1.5 5 −2\nG 0 −2 6",
    "other order and case": "g A c\nC -2 -1.5 5 # note\na 0 4 -1.5\nG 6 0 -2",
    "no row labels": "A C G\n4 -1.5 0\n-1.5 5 -2\n0 -2 6",
    "lower triangle": "A C G\nA 4\nC -1.5 5\nG 0 -2 6",
    "upper triangle": "A C G\nA 4 -1.5 0\nC 5 -2\nG 6",
    "upper triangle in cells": ",A,C,G\nA,4,-1.5,0\nC,,5,-2\nG,,,6",
    "triangle with no labels": "A C G\n4\n-1.5 5\n0 -2 6",
}


@pytest.fixture
def read(tmp_path):
    def save_and_read(content):
        path = tmp_path / "mine.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return dict(load_matrix(path))

    return save_and_read


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(read, layout):
    text = LAYOUTS[layout]
    assert read(text) == EXPECTED
    assert read(text.replace("\n", "\r\n").encode("utf-16")) == EXPECTED
    assert read(gzip.compress(text.encode("utf-8-sig"))) == EXPECTED


def test_a_note_under_the_table_is_left_out_with_a_warning(read):
    with pytest.warns(UserWarning, match="line 5: the table ends here. 'Total'"):
        assert read(LAYOUTS["csv"] + "\nTotal,2.5,1.5,4") == EXPECTED


def test_a_row_is_a_letter_of_v_and_whole_scores_are_ints(read):
    scores = read("A C\nC -7.0 1\nA 2 9")
    assert scores == {("A", "A"): 2, ("A", "C"): 9, ("C", "A"): -7, ("C", "C"): 1}
    assert {type(x) for x in scores.values()} == {int}


def test_gap_scores(read):
    scores = read(",A,C,–\nA,1,-1,-2\nC,-1,1,-3\n–,-4,-5,")
    assert [scores[pair] for pair in (("C", "-"), ("-", "C"), ("-", "-"))] == [-3, -5, 0]


def test_case_is_kept_where_it_tells_letters_apart(read):
    assert read("A a\nA 2 0\na 0 1")["a", "a"] == 1


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "not a scoring matrix"),
        ("1 2\n3 4", "not a scoring matrix"),
        (">gene\nACGT", "not a scoring matrix"),
        ("A C G\nA 1 2 3\nC 1 2\nG 1 2 3", "line 3 has too few"),
        (",A,C,G\nA,1,,3\nC,2,1,2\nG,3,2,1", "line 2 has too few"),
        ("A C\nA 1 2 3\nC 1 2", "line 2 has more scores"),
        (",A,C\nA,1,5,2\nC,2,1,5", "line 2 has more scores"),
        ("A C G\nC 1 2 3\nG 1 2 3", "'A', but there is no row"),
        ("A C\nA 1 2\nG 1 2", "line 3: 'G' is not a letter of the header"),
        ("A C\nA 1 2\nC 2 1\nA 3 4", "line 4: 'A' already has a row"),
        ("A C C\nA 1 2 2\nC 2 1 1", "'C' twice"),
        ("A C G\n1 2 3\n4 5 6", "3 letters, but 2 rows"),
        ("A C G\nA 4\nC 1\nG 2 3 5", r"no score for \('C', 'C'\)"),
        ("A C\nA 1 2\nC 2 1_0", "line 3: '1_0' is not a number"),
        ("A C\nA 1 NaN\nC 2 1", "is nan"),
        ("A C\nA 1e999 1\nC 2 1", "is inf"),
        ("A\tC\nA\t1,000\t2\nC\t2\t1,500", "decimals or thousands"),
        (";A;C\nA;1.000;2,5\nC;2,5;1", "decimals or thousands"),
    ],
)
def test_what_is_ragged_or_ambiguous_is_refused(read, text, cause):
    with pytest.raises(ValueError, match=rf"mine\.csv.*{cause}"):
        read(text)


def test_the_size_limit(read):
    with pytest.raises(ValueError, match="more than 1 MB"):
        read(gzip.compress(LAYOUTS["csv"].encode() + b"\n" * limits.MATRIX_FILE_BYTES))


@pytest.mark.parametrize("name", sorted(set(substitution_matrices.load()) - {"SCHNEIDER"}))
def test_biopython_s_own_files_read_as_they_do_there(name):
    path = Path(substitution_matrices.__file__).with_name("data") / name
    assert dict(load_matrix(path)) == dict(substitution_matrices.load(name).items())


def test_random_matrices_survive_random_layout(read):
    rng = random.Random(3)
    for _ in range(300):
        columns = rng.sample("ACDEFNI*", rng.randint(2, 6))
        scores = {(a, b): rng.randint(-40, 40) / 4 for a in columns for b in columns}
        delimiter = rng.choice([" ", "\t", ",", ";"])
        point = "." if delimiter == "," else rng.choice(".,")
        lines = [[rng.choice(["", "aa"]), *columns]]
        for a in rng.sample(columns, len(columns)):
            lines.append([a.lower(), *(f"{scores[a, b]:g}".replace(".", point) for b in columns)])
        assert read("\n".join(map(delimiter.join, lines))) == scores


def test_any_bytes_give_a_whole_matrix_or_our_own_error(read):
    rng = random.Random(4)
    outcomes = set()
    for _ in range(1500):
        try:
            with warnings.catch_warnings(action="ignore"):
                scores = read(damaged(rng.choice(list(LAYOUTS.values())).encode(), rng))
        except ValueError as error:
            assert type(error) is ValueError and "mine.csv" in str(error)
            outcomes.add("refused")
        else:
            assert len(scores) == len({a for a, _ in scores}) ** 2 > 0
            outcomes.add("read")
    assert outcomes == {"read", "refused"}
