"""What is passed as a sequence: letters, a pasted record, or by mistake a file's name."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping

from dpkit.bio.fasta import GROUP_SIZE, NUCLEOTIDES, words_of
from dpkit.bio.sequences import FIRST_LINE, parse_records
from dpkit.bio.text import tidy
from dpkit.messages import quote_some

SEQUENCE_FILE_ENDING = re.compile(
    r"(?i)\w\.(fa|fas|fasta|fna|faa|fsa|pep|seq|fq|fastq|gb|gbk|gbff|gp|genbank|embl|aln|sto|txt)"
    r"(\.gz)?\s*\Z"
)
UNLIKE_ANY_WORD = re.compile("[A-Za-z]{25}|(?i:[ACGTU]{10})")


def is_one_sequence(thing: object) -> bool:
    """Whether it is a str, or Biopython's Seq or SeqRecord."""
    # Asking by module spares those who use no Biopython the time to import it.
    modules = {ancestor.__module__ for ancestor in type(thing).__mro__}
    return isinstance(thing, str) or "Bio.Seq" in modules or "Bio.SeqRecord" in modules


def unwrap(sequence: object, name: str) -> str:
    """The text of a str, or of Biopython's Seq or SeqRecord. `name` is for the error."""
    if isinstance(sequence, str):
        return sequence
    if is_one_sequence(sequence):
        return unwrap(sequence.seq, name) if hasattr(sequence, "seq") else str(sequence)
    advice = ""
    if isinstance(sequence, os.PathLike):
        advice = " Read the file with read_sequences(path), and pass one of its sequences."
    elif isinstance(sequence, Mapping):
        advice = " Pick one sequence by its name, as in sequences['name']."
    raise TypeError(f"{name} must be a string of letters, not {type(sequence).__name__}.{advice}")


def is_file_name(text: str) -> bool:
    """Whether the text ends as a sequence file's name does, or is the path of a file.

    >>> is_file_name("genes/cftr.fasta"), is_file_name("The end.")
    (True, False)
    """
    if len(text) > 1000 or "\n" in text.strip() or not re.search(r"[./\\]", text):
        return False
    if SEQUENCE_FILE_ENDING.search(text):
        return True
    return os.path.isfile(text)  # noqa: PTH113 (Path.is_file may raise)


def is_pasted(text: str) -> bool:
    """Whether the text is a record, or a sequence laid out with spaces, lines or numbers.

    >>> is_pasted("1 gatcctccat atacaacggt"), is_pasted("hello world")
    (True, False)
    """
    text = tidy(text)
    if not re.search(r"\s", text):
        return False
    if text.lstrip().startswith(">"):
        return True
    has_several_lines = "\n" in text.strip()
    if has_several_lines and FIRST_LINE.search(text):
        return True
    return _is_laid_out_sequence(text)


def _is_laid_out_sequence(text: str) -> bool:
    """Whether text that has spaces or line breaks is more like a sequence than like words."""
    if UNLIKE_ANY_WORD.search(text):
        return True
    words = words_of(text)
    letters = "".join(words)
    if not re.fullmatch(r"[A-Za-z][A-Za-z*-]*", letters):
        return False
    if NUCLEOTIDES.fullmatch(letters):  # as "a cat" is, by chance
        return letters.isupper() or len(letters) >= 10 or "\n" in text
    if _are_groups_of_ten(words):  # as two words may be, by chance
        return letters.isupper() or (letters.islower() and len(text.split()) > 2)
    has_a_space_within_a_line = re.search(r"\S[ \t]+\S", text)
    return letters.isupper() and not has_a_space_within_a_line


def _are_groups_of_ten(words: list[str]) -> bool:
    """Whether there are several, of ten letters each but for the last, which may be shorter."""
    *full, last = words
    return bool(full) and all(len(word) == GROUP_SIZE for word in full) and len(last) <= GROUP_SIZE


def letters_of(text: str, name: str) -> str:
    """The letters of one pasted record, in their own case. `name` is for the errors."""
    records = parse_records(tidy(text), name)
    if len(records) > 1:
        listed = quote_some([record_name for record_name, _ in records])
        raise ValueError(f"{name} holds {len(records):,} records ({listed}). Give it just one.")
    [(_, letters)] = records
    if not letters:
        raise ValueError(f"{name} is a header alone. The sequence must start on a new line.")
    return letters
