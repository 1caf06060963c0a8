"""The files in a folder or zip, and in the zips within it. Nothing is unpacked onto the disk."""

from __future__ import annotations

import hashlib
import io
import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import IO

from dpkit import limits
from dpkit.course.classroom.notebook_file import Notebook, parse_notebook

# What editors, installers, operating systems and nbgrader leave behind.
LITTER = re.compile(
    r"(^|/)("
    r"(\.virtual_documents|__pycache__|__MACOSX|\.git|\.idea|\.vscode)/"
    r"|(\.conda|conda-meta|site-packages|node_modules)/"
    r"|\.?venv/(?i:bin|etc|include|lib|lib64|scripts|share)(/|$)"  # work may lie beside these
    r"|\._|\.~|~\$|(\.DS_Store|Thumbs\.db|desktop\.ini|timestamp\.txt)$)"
)
MOST_NESTED_ZIPS = 3  # a platform's zip may hold each student's own
ZIP_SIGNATURE = b"PK\x03\x04"
START_OF_JSON = re.compile(rb"[\s\0\xef\xbb\xbf\xfe\xff]*\{")  # in any of Unicode's encodings
OPENING_BYTES = 1024  # enough to tell those by


@dataclass
class SubmittedFile:
    name: str  # its path within the folder or zip
    size: int = 0
    opener: Callable[[], IO[bytes]] = io.BytesIO
    notebook: Notebook | None = None
    fault: str = ""  # why it cannot be used

    def read(self, most: int = -1) -> bytes:
        try:
            with self.opener() as file:
                return file.read(most)
        except Exception as error:  # each of zipfile's decompressors has errors of its own
            raise OSError(str(error)) from None

    @cached_property
    def digest(self) -> str:
        try:
            return hashlib.sha256(self.read()).hexdigest()
        except OSError:
            return ""


def files_in(source: Path, skip: Callable[[Path], bool]) -> Iterator[SubmittedFile]:
    """The files in a folder or zip, or else the one file. `skip` picks some to leave out."""
    if not source.exists():
        raise FileNotFoundError(f"{source} does not exist. Name a folder or zip of notebooks.")
    if source.is_dir():
        for path in source.rglob("*"):
            name = path.relative_to(source).as_posix()
            is_a_folder = path.is_dir() and not path.is_symlink()
            if not is_a_folder and not LITTER.search(name) and not skip(path):
                yield from _examined(on_disk(path, name), MOST_NESTED_ZIPS)
    elif zipfile.is_zipfile(source):
        yield from _unzipped(source, "", MOST_NESTED_ZIPS)
    else:
        yield from _examined(on_disk(source, source.name), MOST_NESTED_ZIPS)


def on_disk(path: Path, name: str) -> SubmittedFile:
    name = name.encode(errors="replace").decode()  # a file's name need not be valid Unicode
    if not path.is_file():
        return SubmittedFile(name, fault="Cannot be read: it is not an ordinary file.")
    return SubmittedFile(name, path.stat().st_size, lambda: path.open("rb"))


def _examined(file: SubmittedFile, depth_left: int) -> list[SubmittedFile]:
    """The file, with its notebook or its fault. Or the files in it, if it is a zip of notebooks.

    Any other zip, such as a Word document or some data, stays one file.
    """
    try:
        opening = file.read(OPENING_BYTES)
        is_a_zip = opening.startswith(ZIP_SIGNATURE) and depth_left > 0
        if not is_a_zip and not START_OF_JSON.match(opening):
            return [file]
        data = file.read(limits.SUBMISSION_BYTES + 1)
    except OSError as error:
        file.fault = f"Cannot be read: {error}."
        return [file]
    if len(data) > limits.SUBMISSION_BYTES:
        file.fault = f"Larger than {limits.SUBMISSION_BYTES // 2**20} MB."
    elif is_a_zip:
        members = _unzipped(io.BytesIO(data), file.name, depth_left - 1)
        if any(one.notebook or one.fault or one.name.endswith(".ipynb") for one in members):
            return members
    else:
        file.notebook = parse_notebook(data)
    return [file]


def _unzipped(file: Path | IO[bytes], name: str, depth_left: int) -> list[SubmittedFile]:
    """The files in a zip, named as if it were a folder. The outermost zip has no name."""
    folder = f"{name}/" if name else ""
    name = name or str(file)
    try:
        archive = zipfile.ZipFile(file)  # which stays open for as long as its files are kept
    except Exception as error:
        return [SubmittedFile(name, fault=f"A damaged zip: {error}.")]
    if any(_is_encrypted(member) for member in archive.infolist()):
        return [SubmittedFile(name, fault="A zip that needs a password.")]
    files = []
    for member in archive.infolist():
        path = folder + _name_of(member)
        if not path.endswith("/") and not LITTER.search(path):
            inside = SubmittedFile(path, member.file_size, partial(archive.open, member))
            files += _examined(inside, depth_left)
    return files


def _is_encrypted(member: zipfile.ZipInfo) -> bool:
    return bool(member.flag_bits & 1)


def _name_of(member: zipfile.ZipInfo) -> str:
    try:  # macOS writes UTF-8 without saying so, and zipfile then takes it for code page 437
        name = member.filename.encode("cp437").decode()
    except UnicodeError:
        name = member.filename
    return name.replace("\\", "/")
