import errno
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from dpkit.cli import main
from dpkit.course.classroom.course_copy import copy_course
from dpkit.folders import course_folder


def test_a_second_run_adds_what_is_missing_and_overwrites_nothing(tmp_path):
    first = copy_course(tmp_path)
    mine, lost = tmp_path / "exercises/01_change.ipynb", tmp_path / "notebooks/01_change.ipynb"
    assert {mine, lost} < set(first)
    mine.write_text("my work")
    lost.unlink()
    assert copy_course(tmp_path) == [lost]
    assert mine.read_text() == "my work"
    assert lost.read_bytes() == (course_folder() / "notebooks" / lost.name).read_bytes()


def test_the_copy_has_no_solutions(tmp_path):
    assert "BEGIN SOLUTION" in (course_folder() / "exercises/01_change.ipynb").read_text("utf-8")
    assert main(["start", str(tmp_path), "--copy-only"]) == 0
    copies = [path.read_text("utf-8") for path in tmp_path.glob("exercises/*.ipynb")]
    assert ["SOLUTION" in text for text in copies] == [False] * 14


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([__file__], "is a file"),
        ([str(course_folder())], "originals"),
        (["--port", "70000"], "65535"),
    ],
)
def test_a_mistake_is_one_line(arguments, cause, capsys):
    assert main(["start", *arguments]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line


def test_an_ipywidgets_too_old_for_jupyterlab_is_named(tmp_path, monkeypatch, capsys):
    from jupyterlab.labapp import LabApp

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(LabApp, "launch_instance", lambda argv: None)
    monkeypatch.setattr("importlib.metadata.version", lambda _: "7.7.1")
    assert main(["start", str(tmp_path)]) == 0
    assert "--upgrade ipywidgets" in capsys.readouterr().err


def test_two_at_once_share_the_work(tmp_path):
    with ThreadPoolExecutor(4) as pool:
        added = [path for some in pool.map(copy_course, [tmp_path] * 4) for path in some]
    assert sorted(added) == sorted(tmp_path.glob("*/*.ipynb"))


@pytest.mark.parametrize("content", ["", '{"cells": [{"cell_'])
def test_a_damaged_notebook_is_named_and_left_alone(content, tmp_path, capsys):
    copy_course(tmp_path)
    (tmp_path / "exercises/02_manhattan_tourist.ipynb").write_text(content)
    assert main(["start", str(tmp_path), "--copy-only"]) == 0
    assert "as they are:\nexercises/02_manhattan_tourist.ipynb\nLook for" in capsys.readouterr().out
    assert (tmp_path / "exercises/02_manhattan_tourist.ipynb").read_text() == content


@pytest.mark.parametrize("command", [["start"], ["worksheet", "--out"]])
def test_a_full_disk_is_reported_with_the_path(command, tmp_path, monkeypatch, capsys):
    really_open = Path.open

    def open_on_a_full_disk(path, mode="r", *more, **named):
        if "r" not in mode:
            raise OSError(errno.ENOSPC, "No space left on device")
        return really_open(path, mode, *more, **named)

    monkeypatch.setattr(Path, "open", open_on_a_full_disk)
    assert main([*command, str(tmp_path)]) == 1
    told = capsys.readouterr().err
    assert told.startswith(f"dpkit: {tmp_path}")
    assert "cannot be written: No space left" in told
