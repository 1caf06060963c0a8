"""Tell the student's code from everybody else's."""

from __future__ import annotations

import ast
import functools
import os
import sysconfig
from pathlib import Path

from dpkit.folders import PACKAGE, problems_folder

PYTHONS_FOLDERS = (
    sysconfig.get_path("stdlib"),
    str(Path(ast.__file__).parent),  # where it really is, which may be a zip file
    "<frozen",
)
PROBLEMS_FOLDER = f"{problems_folder()}{os.sep}"  # which a checkout has outside the package
OUR_FOLDERS = (
    f"{PACKAGE}{os.sep}",
    f"{Path(__file__).parents[1]}{os.sep}",  # the package as imported, perhaps through a link
    PROBLEMS_FOLDER,
)


def is_ours(filename: str) -> bool:
    """Whether a file is dpkit's, or holds the course's problems."""
    return filename.startswith(OUR_FOLDERS)


@functools.cache
def is_students(filename: str) -> bool:
    """Whether a file or a cell is the student's, and not Python's, a library's or the course's."""
    is_a_librarys = filename.startswith(PYTHONS_FOLDERS) or "-packages" in filename
    return not is_a_librarys and not is_ours(filename)
