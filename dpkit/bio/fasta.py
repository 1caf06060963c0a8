"""FASTA and bare sequences, as people type and paste them.

Biopython's reader takes whatever follows a header as letters. This one drops position numbers,
and refuses, by line, anything else that is not sequence.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

from dpkit.messages import quote

Record = tuple[str, str]  # a name, which may be empty, and letters
Line = tuple[int, str]  # a line's number and text

NUMBER = re.compile(r"(?<!\S)[0-9]+(?!\S)")
STRAY = re.compile(r"[^A-Za-z*-]")
NUCLEOTIDES = re.compile(r"[ACGTUNacgtun*-]*")


def parse_fasta(text: str, start: int, source: str) -> list[Record]:
    """The records from the header at `start` on. A name is the first word of a header."""
    records = []
    name, body = "", list[Line]()
    for number, line in _lines(text[start:], first=text.count("\n", 0, start) + 1):
        if line.startswith(">"):
            records.append((name, _letters(body, source)))
            name, body = "".join(line[1:].split(maxsplit=1)[:1]), []
        else:
            body.append((number, line))
    return [*records[1:], (name, _letters(body, source))]


def parse_bare(text: str, source: str) -> list[Record]:
    """The one record in text that has no header."""
    lines = [(number, line) for number, line in _lines(text) if line not in ("ORIGIN", "//")]
    letters = _letters(lines, source)
    if not letters:
        raise ValueError(f"{source} holds no sequence.")
    if re.fullmatch(r"(?!10 +20)[0-9]+ +[0-9]+", lines[0][1]):  # but not UniProt's ruler
        raise ValueError(f"{source} looks like a PHYLIP file. Export it as FASTA or Clustal.")
    # Only the last line of a wrapped sequence is short. Any other is a name or a title.
    rows = [(number, line, row) for number, line in lines if (row := "".join(_words(line)))]
    for (number, line, row), (_, _, following) in pairwise(rows):
        if len(row) < len(following) and not NUCLEOTIDES.fullmatch(row):
            raise _not_sequence(source, number, line, "may be a name or a title")
    for number, line, _ in rows:
        first, *rest = _words(line)
        if rest and len(first) < len(rest[0]) > 3 and not NUCLEOTIDES.fullmatch(first):
            raise _not_sequence(source, number, line, "may start with a name")
    return [("", letters)]


def _lines(text: str, first: int = 1) -> Iterator[Line]:
    """The lines that are neither blank nor comments."""
    lines = enumerate(map(str.strip, text.split("\n")), first)
    return ((number, line) for number, line in lines if line and line[0] not in "#;")


def _words(line: str) -> list[str]:
    return NUMBER.sub("", line).split()


def _letters(lines: list[Line], source: str) -> str:
    letters = "".join(line for _, line in lines)
    if not (letters.isascii() and letters.isalpha()):
        letters = "".join(_without_layout(number, line, source) for number, line in lines)
    if not (letters.isupper() or letters.islower()):
        for (number, line), (_, following) in pairwise([*lines, (0, "")]):
            if _is_prose(line, following, alone=len(lines) == 1):
                raise _not_sequence(source, number, line, "reads as words")
    return letters


def _without_layout(number: int, line: str, source: str) -> str:
    letters = "".join(_words(line))
    if stray := STRAY.search(letters):
        raise _not_sequence(source, number, line, f"has {stray[0]!r}, which is not a letter")
    return letters


def _is_prose(line: str, following: str, alone: bool) -> bool:
    """Whether a line in a record of mixed case is a note or a wrapped header, and not masking."""
    words = _words(line)
    if line.isupper() or NUCLEOTIDES.fullmatch("".join(words)):
        return False
    uneven = any(len(word) != 10 for word in words[:-1])
    return uneven or (line.istitle() and not alone) or len(line) + 20 < len(following)


def _not_sequence(source: str, number: int, line: str, why: str) -> ValueError:
    return ValueError(
        f"{source}, line {number}: {quote(line)} {why}. "
        "In FASTA a header starts with >, a comment with #, and all else is sequence."
    )
