"""The bundled data."""

import pytest

from dpkit import example, example_file, read_sequences

DATA = example_file("SOURCES.md").parent


def test_names_in_any_case():
    assert example("hbb_GENE") == read_sequences(example_file("DNA.fasta"))["HBB_gene"]
    assert len(example("HBB_gene")) == 1606


@pytest.mark.parametrize(
    ("find", "name", "advice"),
    [
        (example, "PDGFB_HUMNA", "Did you mean PDGFB_HUMAN"),
        (example, "cftr", "Did you mean CFTR_HUMAN"),
        (example, "?", "The choices include .*TSIS_WMSV"),
        (example_file, "pkinase", "Did you mean Pkinase.sto"),
        (example_file, "../text.py", "no bundled file"),
    ],
)
def test_a_near_miss_gets_a_suggestion(find, name, advice):
    with pytest.raises(ValueError, match=advice):
        find(name)


def test_a_name_means_the_same_sequence_in_every_file():
    for path in DATA.glob("*.fasta"):
        assert all(example(name) == letters for name, letters in read_sequences(path).items())


@pytest.mark.parametrize(
    ("name", "rows", "columns"),
    [
        ("dhfr.aln", 5, 217),
        ("Pkinase.sto", 38, 419),
        ("fn3.sto", 98, 117),
        ("mystery_family.sto", 96, 117),
    ],
)
def test_alignments_keep_their_shape(name, rows, columns):
    assert [len(row) for row in read_sequences(example_file(name)).values()] == [columns] * rows


def test_every_file_is_credited():
    credited = (DATA / "SOURCES.md").read_text(encoding="utf-8")
    uncredited = {path.name for path in DATA.iterdir() if f"`{path.name}`" not in credited}
    assert uncredited == {"SOURCES.md"}
