"""Write an alignment as a file that other programs read."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from dpkit.bio.fasta import NOT_A_LETTER


class NameRule(NamedTuple):
    """The names that a format can hold. Biopython would cut or alter any other, without a word."""

    pattern: str
    in_words: str


NAME_RULES = {
    "fasta": NameRule(r"\S(.*\S)?", "is one line, with no space at either end. Rename it"),
    "clustal": NameRule(
        r"\S{1,30}", "has 1 to 30 characters and no spaces. Rename it, or write FASTA"
    ),
}


def write_alignment(
    rows: Mapping[str, str], path: str | os.PathLike[str], format: str | None
) -> None:
    """Write {name: gapped row}. What the format cannot hold is refused, and nothing written."""
    from Bio.Align import MultipleSeqAlignment
    from Bio.Seq import Seq
    from Bio.SeqRecord import SeqRecord

    path = Path(path).expanduser()
    if format is None:
        format = "clustal" if path.suffix.lower() in (".aln", ".clustal") else "fasta"
    if format not in NAME_RULES:
        raise ValueError(f"format is {format!r}. It must be one of: {', '.join(NAME_RULES)}.")
    for name, row in rows.items():
        _refuse_if_unwritable(name, row, format)
    records = [SeqRecord(Seq(row), id=name, description="") for name, row in rows.items()]
    text = f"{MultipleSeqAlignment(records):{format}}"  # such as f"{alignment:fasta}"
    path.write_bytes(text.encode())


def _refuse_if_unwritable(name: str, row: str, format: str) -> None:
    rule = NAME_RULES[format]
    if not (re.fullmatch(rule.pattern, name) and name.isprintable()):
        raise ValueError(f"{name!r} cannot be written: a name in a {format} file {rule.in_words}.")
    if stray := NOT_A_LETTER.search(row):
        raise ValueError(
            f"{name!r} has {stray[0]!r} in column {stray.start() + 1}, and a {format} file holds "
            "only the letters A to Z and *. Save .rows as plain text instead."
        )
    if not row:
        raise ValueError("Every sequence is empty, so there is no alignment to write.")
