"""The formats that Biopython reads, with a check that it has lost nothing."""

from __future__ import annotations

import io
import re
import warnings
from collections import Counter

from dpkit.bio.fasta import NOT_A_LETTER, Record
from dpkit.messages import quote

# Formats go by Biopython's names for them.
DATABASE_FORMATS = ("genbank", "embl", "swiss")
FORMATS_WITH_ANGLE_BRACKET = ("fastq", "pir")  # in which a line may start with >, as in FASTA


def parse_with_biopython(text: str, format: str, source: str) -> list[Record]:
    """The records in text of that format, with every gap written as a dash."""
    if format not in FORMATS_WITH_ANGLE_BRACKET and re.search(r"(?m)^>", text):
        raise ValueError(
            f"{source} mixes {format} and FASTA records. Keep to one format in a file."
        )
    text = _repaired(text, format)
    if "\n" not in text.strip():  # on a header alone, Biopython's Clustal reader never returns
        raise ValueError(f"{source} begins as {format}, but ends after its first line.")
    records = _read_records(text, format, source)
    if not records:
        raise ValueError(f"{source} begins as {format}, but holds no sequence.")

    # Biopython passes over these faults without a word.
    if format in DATABASE_FORMATS:
        _refuse_skipped_records(text, records, format, source)
    if format == "swiss":
        _refuse_missing_letters(text, records, source)
    if format == "stockholm":
        _refuse_repeated_names(text, source)

    records = [(name, re.sub("[.~]", "-", letters)) for name, letters in records]
    for name, letters in records:
        if stray := NOT_A_LETTER.search(letters):
            raise ValueError(
                f"{source} has {stray[0]!r} at position {stray.start() + 1} of {quote(name)}, "
                "and that is not a letter. Remove it."
            )
    return records


def _repaired(text: str, format: str) -> str:
    """The text without the harmless damage, from pasting or editing, that Biopython rejects."""
    if format in DATABASE_FORMATS:
        return re.sub(r"\n\s*\n", "\n", text)  # blank lines
    if format == "clustal":
        return re.sub(r"(?m)^[ *:.]+$", "", text)  # the line of stars and dots, which editors trim
    return text


def _read_records(text: str, format: str, source: str) -> list[Record]:
    from Bio import SeqIO

    records = []
    try:
        with warnings.catch_warnings():
            # Flaws in the annotation do no harm, but a sequence that was cut short does.
            warnings.simplefilter("ignore")
            warnings.filterwarnings("error", "Expected sequence length|Premature end")
            for record in SeqIO.parse(io.StringIO(text.strip() + "\n"), format):
                name = record.name if format == "swiss" else record.id  # HBB_HUMAN, not P68871
                records.append((name, str(record.seq)))
    except Exception as error:  # on damaged text, Biopython raises errors of many types
        cause = " ".join(str(error).split())[:120] or "a line is out of place"
        raise ValueError(
            f"{source} begins as {format}, but cannot be read as that ({cause}). "
            "Download it again, as FASTA if you can."
        ) from None
    return records


def _refuse_skipped_records(text: str, records: list[Record], format: str, source: str) -> None:
    begun = len(re.findall(r"(?m)^ {0,8}(?:LOCUS|ID  ) +\S", text))
    if begun > len(records):
        raise ValueError(
            f"{source} has {begun} records, but only {len(records)} can be read as {format}. "
            "Put the others in a file of their own."
        )


def _refuse_missing_letters(text: str, records: list[Record], source: str) -> None:
    """Refuse a Swiss-Prot record that is not as long as its SQ line says."""
    stated_lengths = re.findall(r"(?m)^SQ .*? (\d+) AA", text)
    for (name, letters), stated in zip(records, stated_lengths):
        if str(len(letters)) != stated:
            raise ValueError(
                f"{source} has {len(letters)} of the {stated} letters of {quote(name)}. "
                "Download it again."
            )


def _refuse_repeated_names(text: str, source: str) -> None:
    """Refuse a Stockholm file in which two rows of one block have the same name."""
    for block in re.split(r"\n\s*\n|\n//", text):
        names = Counter(re.findall(r"(?m)^[^#\s]\S*", block))
        if len(names) < names.total():
            [(commonest, _)] = names.most_common(1)
            raise ValueError(
                f"{source} has {quote(commonest)} twice in one block, "
                "so its rows would be joined. Rename one."
            )
