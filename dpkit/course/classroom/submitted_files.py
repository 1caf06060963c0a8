"""The files in a folder or zip, and in the zips within it. Nothing is unpacked onto the disk."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

from dpkit import limits

# What editors and operating systems leave behind.
JUNK = re.compile(
    r"(^|/)((\.ipynb_checkpoints|\.virtual_documents|__pycache__|__MACOSX|\.git|\.idea|\.vscode)/"
    r"|\._|\.~|~\$|(\.DS_Store|Thumbs\.db|desktop\.ini)$)"
)
MOST_NESTED_ZIPS = 3  # a platform's zip may hold each student's own


class SubmittedFile(NamedTuple):
    name: str  # its path within the folder or zip
    data: bytes = b""
    fault: str = ""  # why it could not be read


def files_in(source: Path, skip: Callable[[Path], bool]) -> Iterator[SubmittedFile]:
    """The files in a folder or zip, or else the one file. `skip` picks some to leave out."""
    if not source.exists():
        raise FileNotFoundError(f"{source} does not exist. Name a folder or zip of notebooks.")
    if source.is_dir():
        for path in source.rglob("*"):
            is_a_folder = path.is_dir() and not path.is_symlink()
            if not is_a_folder and not skip(path):
                name = path.relative_to(source).as_posix()
                yield from _read(name, partial(_open_ordinary, path), MOST_NESTED_ZIPS)
    elif zipfile.is_zipfile(source):
        yield from _unzip(source, "", MOST_NESTED_ZIPS)
    else:
        yield from _read(source.name, partial(_open_ordinary, source), MOST_NESTED_ZIPS)


def _open_ordinary(path: Path) -> IO[bytes]:
    if not path.is_file():
        raise OSError("it is not an ordinary file")
    return path.open("rb")


def _read(name: str, open_it: Callable[[], IO[bytes]], depth_left: int) -> Iterator[SubmittedFile]:
    """The file, or the files inside it if it is a zip, or nothing if it is junk."""
    if JUNK.search(name):
        return
    name = name.encode(errors="replace").decode()  # a file's name need not be valid Unicode
    try:
        with open_it() as file:
            data = file.read(limits.SUBMISSION_BYTES + 1)
    except Exception as error:  # each of zipfile's decompressors has errors of its own
        yield SubmittedFile(name, fault=f"Cannot be read: {error}.")
        return
    if len(data) > limits.SUBMISSION_BYTES:
        yield SubmittedFile(name, fault=f"Larger than {limits.SUBMISSION_BYTES // 2**20} MB.")
    elif depth_left > 0 and _is_a_zip_of_files(data):
        yield from _unzip(io.BytesIO(data), name, depth_left - 1)
    else:
        yield SubmittedFile(name, data)


def _is_a_zip_of_files(data: bytes) -> bool:
    """Whether it is a zip, but not one of those that Word and Excel save their documents as."""
    return data.startswith(b"PK\x03\x04") and b"[Content_Types].xml" not in data


def _unzip(file: Path | IO[bytes], name: str, depth_left: int) -> Iterator[SubmittedFile]:
    """The files in a zip, named as if it were a folder. The outermost zip has no name."""
    folder = f"{name}/" if name else ""
    try:
        with zipfile.ZipFile(file) as archive:
            for member in archive.infolist():
                path = folder + _name_of(member)
                if not path.endswith("/"):
                    yield from _read(path, partial(archive.open, member), depth_left)
    except Exception as error:
        yield SubmittedFile(name or str(file), fault=f"A damaged zip: {error}.")


def _name_of(member: zipfile.ZipInfo) -> str:
    try:  # macOS writes UTF-8 without saying so, and zipfile then takes it for code page 437
        name = member.filename.encode("cp437").decode()
    except UnicodeError:
        name = member.filename
    return name.replace("\\", "/")
