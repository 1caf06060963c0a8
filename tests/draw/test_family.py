from xml.etree import ElementTree

import pytest
from Bio import AlignIO

import dpkit
from dpkit import draw
from dpkit.draw import style
from dpkit.draw.dendrogram import Fork, dendrogram


def words(picture):
    return [node.text for node in ElementTree.fromstring(picture.html).iter() if node.text]


def test_identical_columns_are_those_that_clustal_w_marks():
    theirs = AlignIO.read(dpkit.example_file("dhfr.aln"), "clustal")
    text = draw.family({record.id: str(record.seq) for record in theirs}).text
    assert text.startswith("5 sequences, 217 columns, 33 identical")
    track = "".join(line.split()[1] for line in text.split("\n") if line.startswith("conserv"))
    marks = theirs.column_annotations["clustal_consensus"]
    assert [a == "*" for a in track] == [a == "*" for a in marks]


def test_case_counts_only_if_asked_and_gaps_are_never_identical():
    assert "2 identical" in draw.family(["ac-", "AC-"]).text
    assert "0 identical" in draw.family(["ac-", "AC-"], case_sensitive=True).text


def test_names_and_letters_stay_text():
    html = draw.family({"<i>\n": "<u>&", "b": "<u>&"}).html
    assert "<i>" not in html and "<u>" not in html and "&lt;i&gt;·" in html
    assert "<i>·" in words(dendrogram(["<i>\x00", "b"], [Fork((0,), (1,), 1)]))


def test_a_huge_family_is_cut_short_but_counted_whole():
    picture = draw.family(["A-" * 1000] * 299 + ["C-" + "A-" * 999])
    assert "300 sequences, 2,000 columns, 999 identical" in picture.text
    assert "Only the first 40 rows and 420 columns" in picture.text
    assert len(picture.html) < 1_000_000


@pytest.mark.parametrize(
    ("rows", "error"),
    [([], ValueError), (["AC", "A"], ValueError), ("ACGT", TypeError), ([1], TypeError)],
)
def test_bad_rows(rows, error):
    with pytest.raises(error, match="rows"):
        draw.family(rows)


def test_the_tree_marks_one_merge():
    tree = dpkit.align_many({"a": "ACGT", "b": "TTTT", "c": "ACGA"}).guide_tree
    assert style.BEST not in tree.picture().html
    assert style.BEST in tree.picture(0).html
    assert "merge 1: a + c, at distance 0.5 ←\n" in tree.picture(0).text


def test_a_huge_tree_stays_small():
    forks = [Fork(tuple(range(i)), (i,), i) for i in range(1, 1000)]
    picture = dendrogram([f"s{i}" for i in range(1000)], forks)
    assert int(ElementTree.fromstring(picture.html).get("height")) < 700
    assert picture.text.endswith("899 more")


def test_the_cube_labels_seven_predecessors():
    cube = draw.cube()
    assert len(set(cube.text.split("\n")[1:])) == 7
    assert "(i−1, j, h−1): v[i] - u[h]" in cube.text
    assert [words(cube).count(letter) for letter in ("v[i]", "w[j]", "u[h]", "-")] == [4, 4, 4, 9]
