"""What is passed as a sequence: letters, a pasted record, or by mistake a file's name."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping

from dpkit.bio.fasta import NUCLEOTIDES, NUMBER
from dpkit.bio.sequences import FIRST_LINE, parse
from dpkit.bio.text import tidy
from dpkit.messages import quote_some

SEQUENCE_FILE = re.compile(
    r"(?i)\w\.(fa|fas|fasta|fna|faa|fsa|pep|seq|fq|fastq|gb|gbk|gbff|gp|genbank|embl|aln|sto|txt)"
    r"(\.gz)?\s*\Z"
)


def is_one_sequence(thing: object) -> bool:
    # Asking by module spares those who use no Biopython the time to import it.
    modules = {kind.__module__ for kind in type(thing).__mro__}
    return isinstance(thing, str) or bool(modules & {"Bio.Seq", "Bio.SeqRecord"})


def unwrap(sequence: object, name: str) -> str:
    """The text of a str, or of Biopython's Seq or SeqRecord."""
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
    return bool(SEQUENCE_FILE.search(text)) or os.path.isfile(text)  # noqa: PTH113 (never raises)


def is_pasted(text: str) -> bool:
    """Whether the text is a record, or a sequence laid out with spaces, lines or numbers.

    >>> is_pasted("1 gatcctccat atacaacggt"), is_pasted("hello world")
    (True, False)
    """
    text = tidy(text)
    if not re.search(r"\s", text):
        return False
    if text.lstrip().startswith(">") or ("\n" in text.strip() and FIRST_LINE.search(text)):
        return True
    words = NUMBER.sub("", text).split()
    letters = "".join(words)
    if re.search("[A-Za-z]{25}|(?i:[ACGTU]{10})", text):  # no ordinary word is like that
        return True
    if not re.fullmatch(r"[A-Za-z][A-Za-z*-]*", letters):
        return False
    if NUCLEOTIDES.fullmatch(letters):
        return letters.isupper() or len(letters) >= 10 or "\n" in text
    if len(words) > 1 and all(len(word) == 10 for word in words[:-1]) and len(words[-1]) <= 10:
        return letters.isupper() or (letters.islower() and len(text.split()) > 2)
    return letters.isupper() and not re.search(r"\S[ \t]+\S", text)


def letters_of(text: str, name: str) -> str:
    """The letters of one pasted record, in their own case."""
    records = parse(tidy(text), name)
    if len(records) > 1:
        names = quote_some([name for name, _ in records])
        raise ValueError(f"{name} holds {len(records):,} records ({names}). Give it just one.")
    if not records[0][1]:
        raise ValueError(f"{name} is a header alone. The sequence must start on a new line.")
    return records[0][1]
