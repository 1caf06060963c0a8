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
    sequences = _sequences()
    return sequences[look_up(name, sequences, "bundled sequence")]


def example_file(name: str) -> Path:
    """The path of a bundled file.

    >>> list(read_sequences(example_file("pdgf.fasta")))
    ['TSIS_WMSV', 'PDGFB_HUMAN', 'PDGFA_HUMAN']
    """
    return DATA / look_up(name, sorted(path.name for path in DATA.iterdir()), "bundled file")


@cache
def _sequences() -> dict[str, str]:
    # The database goes last, so that a list of choices starts with the lessons' own sequences.
    paths = sorted(DATA.glob("*.fasta"), key=lambda path: (path.stem == "database", path.name))
    return {name: letters for path in paths for name, letters in read_sequences(path).items()}
