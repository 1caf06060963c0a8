"""Which of the files that were sent get a row, and which lie around a notebook when it runs."""

import io
import zipfile

import pytest
from handins import TRAP, notebook, zipped

from dpkit import limits
from dpkit.course.classroom.submissions import collect

ANSWER = notebook(TRAP)
ON_MOODLE = "Student Uno_3_assignsubmission_file"


@pytest.fixture
def sent(tmp_path):
    def collect_a_zip(files):
        (tmp_path / "class.zip").write_bytes(zipped(files))
        return {one.name: one for one in collect(tmp_path / "class.zip")}

    return collect_a_zip


@pytest.mark.parametrize("folder", ["uno", ON_MOODLE])
def test_all_is_laid_out_as_it_was_sent_but_for_litter(sent, folder):
    wanted = {"nb/a.ipynb": ANSWER, "src/x.py": "", "nb/data.zip": zipped({"x.fa": ">x"})}
    litter = [".venv/bin/x", "env/lib/site-packages/x.py", "timestamp.txt", "nb/__pycache__/x.pyc"]
    own = wanted | dict.fromkeys(litter, "") | {"nb/.ipynb_checkpoints/a-checkpoint.ipynb": ANSWER}
    found = sent({f"{folder}/{name}": data for name, data in own.items()} | {"dos/a.ipynb": ANSWER})
    assert set(found) == {"dos/a.ipynb", f"{folder}/nb/a.ipynb"}
    layout = found[f"{folder}/nb/a.ipynb"].layout
    assert (set(layout.files), layout.place) == (set(wanted), "nb")
    assert [file.name for file in found["dos/a.ipynb"].layout.files.values()] == ["dos/a.ipynb"]


def test_work_that_is_kept_in_a_virtual_environment_is_no_litter(sent):
    files = {"uno/venv/week4/a.ipynb": ANSWER, "uno/venv/Lib/example.ipynb": ANSWER}
    assert list(sent(files)) == ["uno/venv/week4/a.ipynb"]


def test_an_uncompressed_zip_is_not_taken_for_the_word_document_in_it(sent):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_STORED) as archive:
        archive.writestr("essay.docx", zipped({"[Content_Types].xml": "", "word/a.xml": ""}))
        archive.writestr("a.ipynb", ANSWER)
    [only] = sent({f"{ON_MOODLE}/w.zip": data.getvalue()}).values()
    assert (only.sender.file, only.sheet_name) == ("w.zip/a.ipynb", "01_change")


def test_a_checkpoint_is_marked_if_it_is_all_that_was_sent(sent):
    [only] = sent({f"{ON_MOODLE}/.ipynb_checkpoints/a-checkpoint.ipynb": ANSWER}).values()
    assert only.sheet_name == "01_change"
    assert "Only Jupyter's checkpoint" in only.remarks[0]


def test_a_zip_with_a_password_says_so(sent):
    data = bytearray(zipped({"a.ipynb": ANSWER}))
    data[data.index(b"PK\x01\x02") + 8] |= 1  # the flag for encryption, in its table of contents
    [only] = sent({f"{ON_MOODLE}/w.zip": bytes(data)}).values()
    assert only.fault == "A zip that needs a password."


def test_many_files_with_no_notebook_get_one_row(sent):
    found = sent({f"uno/scans/{page}.png": "" for page in range(5)} | {"dos/a.ipynb": ANSWER})
    assert list(found) == ["dos/a.ipynb", "uno/scans/0.png"]
    assert found["uno/scans/0.png"].remarks == ["It came with 4 more files."]


def test_a_file_that_is_too_large_to_lay_out_is_named(sent, monkeypatch):
    monkeypatch.setattr(limits, "COMPANION_BYTES", 2**20)
    files = {"a.ipynb": ANSWER, "reads.fq": "A" * 2**20, "x.py": "x = 1"}
    [only] = sent({f"{ON_MOODLE}/{name}": data for name, data in files.items()}).values()
    assert set(only.layout.files) == {"a.ipynb", "x.py"}
    assert only.layout.notes == ["It ran without 'reads.fq': the limit is 1 MB in all."]
