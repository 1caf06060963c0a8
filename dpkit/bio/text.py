"""From a file's bytes to plain text, however it was saved."""

from __future__ import annotations

import codecs
import gzip
import io
import os
import re
import zlib
from pathlib import Path

from dpkit.files import JOINERS
from dpkit.messages import quote

BYTE_ORDER_MARKS = {  # UTF-32 comes first, since its mark begins with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
GZIP_SIGNATURE = b"\x1f\x8b"
# Files that are not plain text, by how they begin.
BINARY_FILES = {
    rb"%PDF-": "a PDF file",
    rb"\xd0\xcf\x11\xe0": "an old Word or Excel file",
    rb"PK\x03\x04.*word/": "a Word document",
    rb"PK\x03\x04.*xl/": "an Excel workbook",
    rb"PK\x03\x04.*opendocument": "an OpenDocument file",
    rb"PK\x03\x04": "a zip archive",
    rb"BZh\d1AY|\xfd7zXZ|\x1f\x8b|.{257}ustar[\0 ]": "an archive",
    rb"ABIF\0": "a sequencer's trace file",
}
MARKUP_FILES = {
    r"\{\\rtf": "an RTF document",
    r"<(!doctype html|!--|html|head|body|meta|pre|table|div|p>)": "an HTML page",
    r"<\?xml": "an XML document",
}
LINE_BREAK = re.compile("\r\r?\n|[\r\v\f\x85\u2028\u2029]")
ODD_SPACE = re.compile("[\xa0\u2000-\u200a\u202f\u3000]")
INVISIBLE = re.compile(
    "[\x1a\xad\u200b\u200e\u200f\u2060\ufeff]"
    f"|(?<![\u0600-\u0dff])[{JOINERS}]"  # unless they follow a Persian or an Indian letter
)
CONTROL_CODE = re.compile("[\0\x02-\x08\x0e-\x19\x1b]")  # NCBI joins headers with \x01


def read_text(path: str | os.PathLike[str], limit: int) -> str:
    """The text of a file of at most `limit` bytes, which may be gzipped."""
    with _existing_file(path).open("rb") as file:
        data = file.read(limit + 1)
    source = os.fspath(path)
    if data.startswith(GZIP_SIGNATURE) and len(data) <= limit:
        try:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limit + 1)
        except (OSError, EOFError, zlib.error):
            raise ValueError(f"{source} is a damaged gzip file. Download it again.") from None
    if len(data) > limit:
        raise ValueError(
            f"{source} holds more than {limit / 1e6:g} MB, which is the limit. "
            "Cut out the part that you need, or read it with Biopython."
        )
    return _decode(data, source)


def tidy(text: str) -> str:
    """The text with one kind of line break, one kind of space, and nothing invisible."""
    text = LINE_BREAK.sub("\n", text)
    text = ODD_SPACE.sub(" ", text)
    return INVISIBLE.sub("", text)


def _existing_file(path: str | os.PathLike[str]) -> Path:
    """The file's path, or an error that says what was given in its place."""
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"The path must be a string or a Path, not {type(path).__name__}.")
    name = os.fspath(path)
    if "\n" in name.strip() or re.search(r"[A-Za-z]{200}", name):
        raise ValueError(f"{quote(name)} is a file's content. Save it, and pass the file's name.")
    file = Path(name).expanduser() if name.startswith(("~/", "~\\")) else Path(name)
    if file.is_dir():
        raise ValueError(f"{name!r} is a folder. Name a file in it.")
    if not file.exists():
        message = f"There is no file {file.name!r} in {file.absolute().parent}."
        if Path(f"{file}.txt").exists():  # Notepad adds .txt, and Windows then hides it
            message += f" Did you mean {name + '.txt'!r}?"
        raise FileNotFoundError(message)
    return file


def _decode(data: bytes, source: str) -> str:
    """The data as tidy text, or an error that says what kind of file it is."""
    advice = "Copy what you need out of it, and save that as plain text."
    for signature, kind in BINARY_FILES.items():
        if re.match(signature, data, re.DOTALL):
            raise ValueError(f"{source} is {kind}. {advice}")
    try:
        text = data.decode(encoding_of(data))
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
    if CONTROL_CODE.search(text):
        raise ValueError(f"{source} has control codes, so it is not plain text. {advice}")
    text = tidy(text)
    for opening, kind in MARKUP_FILES.items():
        if re.match(rf"\s*{opening}", text, re.IGNORECASE):
            raise ValueError(f"{source} is {kind}. {advice}")
    return text


def encoding_of(data: bytes) -> str:
    """Which of Unicode's encodings the data seems to be in. Without a sign of another, UTF-8."""
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in every other byte.
    sample = data[:200]
    even_zeros = sample[0::2].count(0)
    odd_zeros = sample[1::2].count(0)
    if max(even_zeros, odd_zeros) > len(sample) / 4:
        return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    return "utf-8"
