"""Where the lessons, the exercises and their problems are."""

from __future__ import annotations

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent


def course_folder() -> Path:
    """The folder that holds notebooks/ and exercises/: in an installed package, or beside it."""
    installed = PACKAGE / "course_files"
    return installed if installed.is_dir() else PACKAGE.parent


def problems_folder() -> Path:
    return course_folder() / "exercises" / "problems"
