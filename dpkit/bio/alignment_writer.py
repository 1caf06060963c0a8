"""Write an alignment as a file that other programs read."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from pathlib import Path

# Biopython would cut or alter any other name, without a word.
NAMES = {
    "fasta": (r"\S(.*\S)?", "is one line, with no space at either end. Rename it"),
    "clustal": (r"\S{1,30}", "has 1 to 30 characters and no spaces. Rename it, or write FASTA"),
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
    if format not in NAMES:
        raise ValueError(f"format is {format!r}. It must be one of: {', '.join(NAMES)}.")
    for name, row in rows.items():
        _check(name, row, format)
    records = [SeqRecord(Seq(row), id=name, description="") for name, row in rows.items()]
    path.write_bytes(f"{MultipleSeqAlignment(records):{format}}".encode())


def _check(name: str, row: str, format: str) -> None:
    pattern, rule = NAMES[format]
    if not (re.fullmatch(pattern, name) and name.isprintable()):
        raise ValueError(f"{name!r} cannot be written: a name in a {format} file {rule}.")
    if odd := re.search("[^A-Za-z*-]", row):
        raise ValueError(
            f"{name!r} has {odd[0]!r} in column {odd.start() + 1}, and a {format} file holds only "
            "the letters A to Z and *. Save .rows as plain text instead."
        )
    if not row:
        raise ValueError("Every sequence is empty, so there is no alignment to write.")
