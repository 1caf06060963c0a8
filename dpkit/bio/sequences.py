"""Read sequences from a file or from pasted text. The format is told from the content."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from pathlib import Path

from dpkit import limits
from dpkit.bio.biopython_formats import parse_with_biopython
from dpkit.bio.fasta import Record, content_lines, parse_bare, parse_fasta
from dpkit.bio.text import read_text
from dpkit.messages import quote, quote_some, warn

# How a record begins in each format, by Biopython's name for it. They are tried in this order.
FORMATS = {
    "pir": r">(?:P1|F1|DL|DC|RL|RC);",
    "fasta": r">",
    "genbank": r"LOCUS +\S",
    "swiss": r"ID   .*\d AA\.(?!\s*\nXX)",
    "embl": r"ID   \S",
    "fastq": r"@.*\n+(?:[A-Za-z.].*\n+)*+\+",
    "clustal": r"(?:CLUSTAL|MUSCLE|PROBCONS|MSAPROBS|Kalign)\b.*(?i:alignment|format|\d)",
    "stockholm": r"# STOCKHOLM",
}
# The first line of a record in any of them. The group that matches is named after the format.
ANY_FORMAT = "|".join(f"(?P<{format}>{opening})" for format, opening in FORMATS.items())
FIRST_LINE = re.compile(f"(?m)^[ \t]*(?:{ANY_FORMAT})")

BLAST_REPORT = r"\s*T?BLAST[NPX] \d"
UNREAD_FORMATS = {  # by how they begin
    r"(?!10 +20\b)[0-9]+ +[0-9]+( +[IS])? *\n": "a PHYLIP file",
    r"(?:[^>\n].*\n|\n){0,20}?[^>\n]*\bMSF: +\d+": "an MSF file",
    r"#NEXUS": "a NEXUS file",
    r"#MEGA": "a MEGA file",
    r"#{20,}\n# Program:": "a report in EMBOSS's layout",
    BLAST_REPORT: "a BLAST report",
    r"@(HD|SQ)\t": "a SAM file",
    r"##fileformat=VCF": "a VCF file",
    r"HEADER {4}|data_\w+\n#": "a protein's structure",
    r"[^>#;\n]*[,;].*\n[^>#;\n]*[,;]": "a table",
}
UNLIKE_ANY_TITLE = re.compile(r"[A-Za-z]{25}|[A-Z]{10} [A-Z]{10}|(?i:[ACGTU]{10})")


def read_sequences(path: str | os.PathLike[str]) -> dict[str, str]:
    """The records of a sequence file as {name: SEQUENCE}, in file order.

    It reads FASTA, GenBank, EMBL, Swiss-Prot, PIR, FASTQ, Clustal, Stockholm and a bare
    sequence, gzipped or not. The rows of an alignment keep their gaps, as "-". A repeated name
    gets a suffix (`_2`) and an empty record is kept, each with a warning.

    >>> from dpkit import example_file
    >>> read_sequences(example_file("dhfr.aln"))["DYR_MOUSE"][:12]
    '----MVRPLNCI'
    """
    text = read_text(path, limits.SEQUENCE_FILE_BYTES)
    source = os.fspath(path)
    stem = Path(source.removesuffix(".gz")).stem
    records = [(name or stem, letters.upper()) for name, letters in parse_records(text, source)]
    sequences = by_name(records, source)
    empty = [name for name, letters in sequences.items() if not letters]
    if empty:
        warn(f"{source} has no letters under {quote_some(empty)}, so they are empty sequences.")
    return sequences


def parse_records(text: str, source: str) -> list[Record]:
    """The records in tidy text, of which there is at least one. `source` is for the messages."""
    first_line = FIRST_LINE.search(text)
    if not first_line or re.match(BLAST_REPORT, text):  # a report has lines that start with >
        _refuse_unread_formats(text, source)
    if first_line:
        format = str(first_line.lastgroup)
        start = first_line.start()
        _check_title(text[:start], source)
        if format == "fasta":
            records = parse_fasta(text, start, source)
        else:
            records = parse_with_biopython(text[start:], format, source)
    else:
        records = parse_bare(text, source)
    return _without_final_stops(records)


def by_name(records: Iterable[Record], source: str) -> dict[str, str]:
    """The records as a dict. The repeats of a name become name_2, name_3 and so on."""
    records = list(records)
    given_names = {name for name, _ in records}
    sequences: dict[str, str] = {}
    last_suffix: dict[str, int] = {}  # of each name that is repeated
    for name, letters in records:
        unique = name
        if name in sequences:
            suffix = last_suffix.get(name, 1)
            while unique in sequences or unique in given_names:
                suffix += 1
                unique = f"{name}_{suffix}"
            last_suffix[name] = suffix
        sequences[unique] = letters
    if last_suffix:
        repeated = quote_some(list(last_suffix))
        warn(f"{source} repeats {repeated}. The repeats end in _2, _3 and so on.")
    return sequences


def _without_final_stops(records: list[Record]) -> list[Record]:
    """The records without the * that may end a protein, unless they have gaps."""
    if any("-" in letters for _, letters in records):
        return records  # the rows of an alignment must stay equally long
    return [(name, letters.removesuffix("*")) for name, letters in records]


def _refuse_unread_formats(text: str, source: str) -> None:
    for opening, kind in UNREAD_FORMATS.items():
        if re.match(rf"(?i)\s*+(?:{opening})", text[:5000]):
            raise ValueError(f"{source} looks like {kind}. Export its sequences as FASTA.")


def _check_title(text: str, source: str) -> None:
    """Warn that the text before the first record is left out, or refuse it if it is sequence."""
    lines = [line.text for line in content_lines(text)]
    for line in lines:
        if UNLIKE_ANY_TITLE.search(line):
            raise ValueError(
                f"{source} has the sequence {quote(line)} before its first record. "
                "Give it a header line, such as >name."
            )
    if lines:
        warn(f"{source} has {quote_some(lines)} before its first record. It is taken as a title.")
