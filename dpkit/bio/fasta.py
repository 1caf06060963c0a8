"""FASTA and bare sequences, as people type and paste them.

Biopython's reader takes whatever follows a header as letters. This one drops position numbers,
and refuses, by line, anything else that is not sequence.
"""

from __future__ import annotations

import re
from itertools import pairwise
from typing import NamedTuple

from dpkit.messages import quote, warn

Record = tuple[str, str]  # a name, which may be empty, and letters

POSITION_NUMBER = re.compile(r"(?<!\S)[0-9]{1,99}(?!\S)")
NUCLEOTIDES = re.compile(r"[ACGTUNacgtun*-]*")
NOT_A_LETTER = re.compile(r"[^A-Za-z*-]")  # a stop and a gap count as letters
NOT_A_LETTER_OR_DOT = re.compile(r"[^A-Za-z*.-]")
USUAL_WIDTHS = (50, 60, 70, 80, 100, 120)  # at which programs break a sequence into lines
GROUP_SIZE = 10  # databases put a space after so many letters


class NumberedLine(NamedTuple):
    number: int
    text: str

    @property
    def letters(self) -> str:
        """The text without its spaces and position numbers."""
        return "".join(words_of(self.text))


def parse_fasta(text: str, start: int, source: str) -> list[Record]:
    """The records from the header at `start` on. A name is the first word of a header."""
    names = []
    bodies: list[list[NumberedLine]] = []
    for line in content_lines(text[start:], first_number=text.count("\n", 0, start) + 1):
        if line.text.startswith(">"):
            words = line.text[1:].split()
            names.append(words[0] if words else "")
            bodies.append([])
        else:
            bodies[-1].append(line)
    sequences = [_sequence_in(body, source, NOT_A_LETTER_OR_DOT) for body in bodies]
    return _dots_as_gaps(list(zip(names, sequences)), source)


def parse_bare(text: str, source: str) -> list[Record]:
    """The one record in text that has no header."""
    # In a GenBank record these two lines enclose the sequence, so they are often copied with it.
    lines = [line for line in content_lines(text) if line.text not in ("ORIGIN", "//")]
    letters = _sequence_in(lines, source, NOT_A_LETTER)
    if not letters:
        raise ValueError(f"{source} holds no sequence.")
    _refuse_names([line for line in lines if line.letters], source)
    if not _is_one_sequence(lines):
        warn(
            f"The {len(lines):,} lines of {source} were joined into one sequence. If they are "
            "several, or some are not sequence, put a line such as >name above each sequence."
        )
    return [("", letters)]


def content_lines(text: str, first_number: int = 1) -> list[NumberedLine]:
    """The lines that are neither blank nor comments, without spaces at their ends."""
    lines = []
    for number, line in enumerate(text.split("\n"), first_number):
        stripped = line.strip()
        if stripped and not stripped.startswith(("#", ";")):
            lines.append(NumberedLine(number, stripped))
    return lines


def words_of(text: str) -> list[str]:
    """The words that are not position numbers.

    >>> words_of("61 gatcctccat atacaacggt")
    ['gatcctccat', 'atacaacggt']
    """
    return POSITION_NUMBER.sub("", text).split()


def _sequence_in(lines: list[NumberedLine], source: str, forbidden: re.Pattern[str]) -> str:
    """The letters of those lines, joined. A line that is not sequence is refused."""
    letters = "".join(line.text for line in lines)
    if not (letters.isascii() and letters.isalpha()):  # most files are spared this slower way
        letters = "".join(_checked_letters(line, source, forbidden) for line in lines)
    is_in_one_case = letters.isupper() or letters.islower()
    if not is_in_one_case:
        for at, line in enumerate(lines):
            following = lines[at + 1].text if at + 1 < len(lines) else ""
            if _is_prose(line.text, following, is_only_line=len(lines) == 1):
                raise _not_sequence(source, line, "reads as words")
    return letters


def _checked_letters(line: NumberedLine, source: str, forbidden: re.Pattern[str]) -> str:
    letters = line.letters
    if stray := forbidden.search(letters):
        raise _not_sequence(source, line, f"has {stray[0]!r}, which is not a letter")
    return letters


def _is_prose(line: str, following: str, is_only_line: bool) -> bool:
    """Whether a line in a record of mixed case is a note or a wrapped header, and not masking."""
    words = words_of(line)
    if line.isupper() or NUCLEOTIDES.fullmatch("".join(words)):
        return False
    is_spaced_unevenly = any(len(word) != GROUP_SIZE for word in words[:-1])
    is_a_title = line.istitle() and not is_only_line
    is_far_shorter_than_the_next = len(line) + 20 < len(following)
    return is_spaced_unevenly or is_a_title or is_far_shorter_than_the_next


def _dots_as_gaps(records: list[Record], source: str) -> list[Record]:
    """The records with a dash for each dot, which is how some programs write a gap.

    A dot may also mean "and so on", which is refused, or "as above", which draws a warning.
    """
    rows = [letters for _, letters in records]
    dots = sum(row.count(".") for row in rows)
    if dots == 0:
        return records
    first, *others = rows
    is_an_alignment = len(rows) > 1 and all(len(row) == len(first) for row in others)
    if not is_an_alignment:
        for name, letters in records:
            if re.search(r"\A\.{3}\w|\w\.{3}\Z", letters):
                raise ValueError(f"{source} has '...' at an end of {quote(name)}. Give all of it.")
        warn(f"{source} is not an alignment of equal rows, but each '.' is taken as a gap.")
    elif "." not in first and dots > len(first) * len(others) / 2:
        warn(f"{source} may use '.' for the letter of its first row, but each is taken as a gap.")
    return [(name, letters.replace(".", "-")) for name, letters in records]


def _refuse_names(lines: list[NumberedLine], source: str) -> None:
    """Refuse a line of a bare sequence that seems to be a name, or to start with one."""
    # Only the last line of a wrapped sequence is short, and only the last group of a line.
    for line, following in pairwise(lines):
        if len(line.letters) < len(following.letters) and not NUCLEOTIDES.fullmatch(line.letters):
            raise _not_sequence(source, line, "may be a name or a title")
    for line in lines:
        words = words_of(line.text)
        if len(words) < 2 or NUCLEOTIDES.fullmatch(words[0]):
            continue
        if len(words[0]) < len(words[1]) and len(words[1]) > 3:
            raise _not_sequence(source, line, "may start with a name")


def _is_one_sequence(lines: list[NumberedLine]) -> bool:
    """Whether the lines are numbered as one sequence is, or are plainly wrapped."""
    is_numbered = False
    widths = []  # of the lines that have letters
    so_far = 0
    for line in lines:
        numbers = [int(number) for number in POSITION_NUMBER.findall(line.text)]
        width = len(line.letters)
        if width == 0:  # a line of numbers alone must be a ruler: 10, 20, 30
            if any(number % GROUP_SIZE != 0 for number in numbers):
                return False
            is_numbered = True
            continue
        first_position, last_position = so_far + 1, so_far + width
        if so_far > 0 and (first_position in numbers or last_position in numbers):
            is_numbered = True
        widths.append(width)
        so_far += width
    return is_numbered or _is_wrapped(widths)


def _is_wrapped(widths: list[int]) -> bool:
    """Whether a program would break one sequence into lines of these widths.

    >>> _is_wrapped([60, 60, 17]), _is_wrapped([64, 64, 17]), _is_wrapped([64, 17])
    (True, True, False)
    """
    *full_lines, last = widths
    if not full_lines:
        return True
    width = full_lines[0]
    if any(other != width for other in full_lines) or last > width:
        return False
    if width in USUAL_WIDTHS:
        return True
    return len(full_lines) > 1 and width >= min(USUAL_WIDTHS) and last < width


def _not_sequence(source: str, line: NumberedLine, why: str) -> ValueError:
    """The error to raise for a line that is not sequence."""
    return ValueError(
        f"{source}, line {line.number}: {quote(line.text)} {why}. "
        "In FASTA a header starts with >, a comment with #, and all else is sequence."
    )
