"""Find the submissions in a folder or zip, and read them. Nothing is unpacked onto the disk."""

from __future__ import annotations

import io
import json
import re
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO, Any

from dpkit import limits
from dpkit.grading.problem import problems

FORMAT = 1  # of exercise notebooks and marks files. Later releases must go on reading this one.
LITTER = re.compile(r"(^|/)(\.ipynb_checkpoints/|__MACOSX/|\.git/|\._|\.DS_Store$|Thumbs\.db$)")
NAMES = re.compile(r"""^def\s+(\w+)|check\(\s*["'](\w+)""", re.MULTILINE)
NESTING = 3  # a platform's zip may hold each student's own


@dataclass(frozen=True)
class Submission:
    """A notebook's code cells, each with its place in the notebook; or else a `fault`."""

    name: str
    lesson: str = ""
    cells: tuple[tuple[int, str], ...] = ()
    fault: str = ""


def collect(source: Path, skip: Callable[[Path], bool] = lambda _: False) -> list[Submission]:
    """A submission for every file in the folder, the zip or the single file, in order of name."""
    if not source.exists():
        raise FileNotFoundError(f"{source} does not exist. Name a folder or zip of notebooks.")
    if source.is_file():
        if zipfile.is_zipfile(source):
            found = list(_unzipped(source, "", NESTING))
        else:
            found = list(_read(source.name, partial(_opened, source), NESTING))
            if found and found[0].fault:
                raise ValueError(f"{source} cannot be marked. {found[0].fault}")
    else:
        paths = (path for path in source.rglob("*") if path.is_symlink() or not path.is_dir())
        files = {path.relative_to(source).as_posix(): path for path in paths}
        found = [
            submission
            for name, path in files.items()
            if not skip(path)
            for submission in _read(name, partial(_opened, path), NESTING)
        ]
    if not found:
        raise ValueError(f"{source} holds no files to mark.")
    return sorted(found, key=lambda submission: submission.name)


def _opened(path: Path) -> IO[bytes]:
    if not path.is_file():
        raise OSError("it is not an ordinary file")
    return path.open("rb")


def _read(name: str, open_it: Callable[[], IO[bytes]], nesting: int) -> Iterator[Submission]:
    if LITTER.search(name):
        return
    name = name.encode(errors="replace").decode()  # a file's name need not be valid Unicode
    try:
        with open_it() as file:
            data = file.read(limits.SUBMISSION_BYTES + 1)
    except Exception as error:  # each of zipfile's decompressors has errors of its own
        yield Submission(name, fault=f"Cannot be read: {error}.")
        return
    if len(data) > limits.SUBMISSION_BYTES:
        yield Submission(name, fault=f"Larger than {limits.SUBMISSION_BYTES >> 20} MB.")
    elif nesting and data.startswith(b"PK\x03\x04") and b"[Content_Types].xml" not in data:
        yield from _unzipped(io.BytesIO(data), name, nesting - 1)  # but Word's files are zips too
    else:
        yield _parsed(name, data)


def _unzipped(file: Path | IO[bytes], name: str, nesting: int) -> Iterator[Submission]:
    try:
        with zipfile.ZipFile(file) as archive:
            for member in archive.infolist():
                inner = f"{name}/" * bool(name) + _name_of(member)
                if not inner.endswith("/"):
                    yield from _read(inner, partial(archive.open, member), nesting)
    except Exception as error:
        yield Submission(name or str(file), fault=f"A damaged zip: {error}.")


def _name_of(member: zipfile.ZipInfo) -> str:
    try:  # macOS writes UTF-8 without saying so, and zipfile then takes it for code page 437
        return member.filename.encode("cp437").decode().replace("\\", "/")
    except UnicodeError:
        return member.filename.replace("\\", "/")


def _parsed(name: str, data: bytes) -> Submission:
    try:
        notebook = json.loads(data.decode(json.detect_encoding(data), errors="replace"))
        cells = tuple(
            (number, "".join(cell["source"]).encode(errors="replace").decode())
            for number, cell in enumerate(notebook["cells"], start=1)
            if cell["cell_type"] == "code"
        )
    except (ValueError, LookupError, TypeError, RecursionError):
        damaged = name.lower().endswith(".ipynb")
        return Submission(name, fault="A damaged notebook." if damaged else "Not a notebook.")
    stamp = _stamp(notebook)
    if stamp.get("format", FORMAT) not in range(FORMAT + 1):
        return Submission(name, fault="Made by a later release of dpkit. Upgrade to mark it.")
    # Some editors drop a notebook's metadata, and some students start from another week's file.
    names = {a or b for _, code in cells for a, b in NAMES.findall(code)}
    votes = Counter(problem.lesson for problem in problems().values() if problem.name in names)
    if not votes:
        return Submission(name, fault="A notebook, but with none of the course's problems.")
    lesson = max(votes, key=lambda lesson: (votes[lesson], lesson == stamp.get("exercises")))
    return Submission(name, lesson, cells)


def _stamp(notebook: dict[str, Any]) -> dict[str, Any]:
    try:
        return dict(notebook["metadata"]["dpkit"])
    except (ValueError, LookupError, TypeError):
        return {}
