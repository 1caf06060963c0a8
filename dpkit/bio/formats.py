"""The formats that Biopython reads, with a check that it has lost nothing."""

from __future__ import annotations

import io
import re
import warnings
from collections import Counter

from dpkit.bio.fasta import Record
from dpkit.messages import quote

DATABASES = ("genbank", "embl", "swiss")


def parse_format(text: str, kind: str, source: str) -> list[Record]:
    """The records in text of the format that Biopython calls `kind`."""
    from Bio import SeqIO

    if kind not in ("fastq", "pir") and re.search(r"(?m)^>", text):
        raise ValueError(f"{source} mixes {kind} and FASTA records. Keep to one format in a file.")
    if kind in DATABASES:
        text = re.sub(r"\n\s*\n", "\n", text)
    if kind == "clustal":  # editors trim the line of stars and dots, which Biopython then rejects
        text = re.sub(r"(?m)^[ *:.]+$", "", text)
    if "\n" not in text.strip():  # on a header alone, Biopython's Clustal reader never returns
        raise ValueError(f"{source} begins as {kind}, but ends after its first line.")
    try:
        with warnings.catch_warnings():
            # Flaws in the annotation do no harm, but a sequence that was cut short does.
            warnings.simplefilter("ignore")
            warnings.filterwarnings("error", "Expected sequence length|Premature end")
            parsed = SeqIO.parse(io.StringIO(text.strip() + "\n"), kind)
            records = [(r.name if kind == "swiss" else r.id, str(r.seq)) for r in parsed]
    except Exception as error:  # on damaged text, Biopython raises errors of many types
        cause = " ".join(str(error).split())[:120] or "a line is out of place"
        raise ValueError(
            f"{source} begins as {kind}, but cannot be read as that ({cause}). "
            "Download it again, as FASTA if you can."
        ) from None
    if not records:
        raise ValueError(f"{source} begins as {kind}, but holds no sequence.")
    _refuse_losses(text, kind, records, source)
    records = [(name, re.sub("[.~]", "-", letters)) for name, letters in records]
    for name, letters in records:
        if stray := re.search(r"[^A-Za-z*-]", letters):
            raise ValueError(
                f"{source} has {stray[0]!r} at position {stray.start() + 1} of {quote(name)}, "
                "and that is not a letter. Remove it."
            )
    return records


def _refuse_losses(text: str, kind: str, records: list[Record], source: str) -> None:
    """Refuse what Biopython passes over or joins without a word."""
    if kind in DATABASES:
        begun = len(re.findall(r"(?m)^ {0,8}(?:LOCUS|ID  ) +\S", text))
        if begun > len(records):
            raise ValueError(
                f"{source} has {begun} records, but only {len(records)} can be read as {kind}. "
                "Put the others in a file of their own."
            )
    if kind == "swiss":
        for (name, letters), length in zip(records, re.findall(r"(?m)^SQ .*? (\d+) AA", text)):
            if str(len(letters)) != length:
                raise ValueError(
                    f"{source} has {len(letters)} of the {length} letters of {quote(name)}. "
                    "Download it again."
                )
    if kind == "stockholm":
        for block in re.split(r"\n\s*\n|\n//", text):
            labels = Counter(re.findall(r"(?m)^[^#\s]\S*", block))
            if len(labels) < labels.total():
                raise ValueError(
                    f"{source} has {quote(labels.most_common(1)[0][0])} twice in one block, "
                    "so its rows would be joined. Rename one."
                )
