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

LITTER = re.compile(
    r"(^|/)((\.ipynb_checkpoints|\.virtual_documents|__pycache__|__MACOSX|\.git|\.idea|\.vscode)/"
    r"|\._|\.~|~\$|(\.DS_Store|Thumbs\.db|desktop\.ini)$)"
)
NESTING = 3  # a platform's zip may hold each student's own


class File(NamedTuple):
    name: str
    data: bytes = b""
    fault: str = ""


def files_in(source: Path, skip: Callable[[Path], bool]) -> Iterator[File]:
    if not source.exists():
        raise FileNotFoundError(f"{source} does not exist. Name a folder or zip of notebooks.")
    if source.is_dir():
        for path in source.rglob("*"):
            if (path.is_symlink() or not path.is_dir()) and not skip(path):
                name = path.relative_to(source).as_posix()
                yield from _read(name, partial(_opened, path), NESTING)
    elif zipfile.is_zipfile(source):
        yield from _unzipped(source, "", NESTING)
    else:
        yield from _read(source.name, partial(_opened, source), NESTING)


def _opened(path: Path) -> IO[bytes]:
    if not path.is_file():
        raise OSError("it is not an ordinary file")
    return path.open("rb")


def _read(name: str, open_it: Callable[[], IO[bytes]], nesting: int) -> Iterator[File]:
    if LITTER.search(name):
        return
    name = name.encode(errors="replace").decode()  # a file's name need not be valid Unicode
    try:
        with open_it() as file:
            data = file.read(limits.SUBMISSION_BYTES + 1)
    except Exception as error:  # each of zipfile's decompressors has errors of its own
        yield File(name, fault=f"Cannot be read: {error}.")
        return
    if len(data) > limits.SUBMISSION_BYTES:
        yield File(name, fault=f"Larger than {limits.SUBMISSION_BYTES >> 20} MB.")
    elif nesting and data.startswith(b"PK\x03\x04") and b"[Content_Types].xml" not in data:
        yield from _unzipped(io.BytesIO(data), name, nesting - 1)  # but Word's files are zips too
    else:
        yield File(name, data)


def _unzipped(file: Path | IO[bytes], name: str, nesting: int) -> Iterator[File]:
    try:
        with zipfile.ZipFile(file) as archive:
            for member in archive.infolist():
                inner = f"{name}/" * bool(name) + _name_of(member)
                if not inner.endswith("/"):
                    yield from _read(inner, partial(archive.open, member), nesting)
    except Exception as error:
        yield File(name or str(file), fault=f"A damaged zip: {error}.")


def _name_of(member: zipfile.ZipInfo) -> str:
    try:  # macOS writes UTF-8 without saying so, and zipfile then takes it for code page 437
        return member.filename.encode("cp437").decode().replace("\\", "/")
    except UnicodeError:
        return member.filename.replace("\\", "/")
