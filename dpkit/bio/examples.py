"""The data that comes with the course. Its credits are in data/SOURCES.md."""

from __future__ import annotations

from functools import cache
from pathlib import Path

from dpkit.bio.sequences import read_sequences
from dpkit.messages import look_up

DATA = Path(__file__).with_name("data")


def example(name: str) -> str:
    """A bundled sequence, by the first word of its FASTA header, in any case.

    >>> example("PDGFB_HUMAN")[:10]
    'MNRCWALFLS'
    """
    sequences = _bundled_sequences()
    return sequences[look_up(name, sequences, "bundled sequence")]


def example_file(name: str) -> Path:
    """The path of a bundled file.

    >>> list(read_sequences(example_file("pdgf.fasta")))
    ['TSIS_WMSV', 'PDGFB_HUMAN', 'PDGFA_HUMAN']
    """
    names = sorted(path.name for path in DATA.iterdir())
    return DATA / look_up(name, names, "bundled file")


@cache
def _bundled_sequences() -> dict[str, str]:
    """The records of all the FASTA files, by name."""
    # The database goes last, so that a list of choices starts with the lessons' own sequences.
    paths = sorted(DATA.glob("*.fasta"), key=lambda path: (path.stem == "database", path.name))
    sequences: dict[str, str] = {}
    for path in paths:
        sequences.update(read_sequences(path))
    return sequences
