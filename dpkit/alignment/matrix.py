"""Scoring matrices: a score for each pair of letters."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from pathlib import Path

from dpkit import draw, limits
from dpkit.bio.pasted import unwrap
from dpkit.bio.substitutions import log_odds, published
from dpkit.bio.substitutions.matrix_files import read_matrix
from dpkit.bio.substitutions.scores import Scores, completed
from dpkit.dataframes import by_label, refuse_table
from dpkit.draw.picture import Drawable, Picture
from dpkit.messages import look_up, warn
from dpkit.validation import whole

MATRIX_NAME = re.compile(r"[\w ]{0,60}(\.[0-9]+)*")  # as BLOSUM62 or NUC.4.4, and unlike mine.txt


@dataclass(frozen=True, repr=False, eq=False)
class Matrix(Drawable, Mapping[tuple[str, str], float]):
    """`matrix[a, b]` is the score of letter a of v against letter b of w."""

    name: str
    letters: str
    _scores: Mapping[tuple[str, str], float]

    def __getitem__(self, pair: tuple[str, str]) -> float:
        return self._scores[pair]

    def __iter__(self) -> Iterator[tuple[str, str]]:
        return iter(self._scores)

    def __len__(self) -> int:
        return len(self._scores)

    def __hash__(self) -> int:
        return hash(frozenset(self.letters))

    @cached_property
    def is_for_proteins(self) -> bool:
        return set(self.letters.upper()) >= set(log_odds.AMINO_ACIDS)

    def picture(self) -> Picture:
        return draw.matrix(self._scores, title=self.name)


def load_matrix(name_or_path: str | os.PathLike[str] | Mapping[tuple[str, str], float]) -> Matrix:
    """A published matrix by its name in any case, or the matrix in a text or CSV file.

    A {(a, b): score} dict or a Biopython array will do as well. One triangle is enough.

    >>> load_matrix("blosum62")["W", "W"]
    11
    """
    if isinstance(name_or_path, Matrix):
        return name_or_path
    refuse_table(name_or_path, "The matrix", "table.stack(), which has a score for each pair")
    if hasattr(name_or_path, "items"):
        return _as_matrix("the matrix", completed(name_or_path.items(), "the matrix"))
    if not isinstance(name_or_path, str | os.PathLike):
        raise TypeError(
            "A matrix must be a name, a path or a {(a, b): score} dict, "
            f"not {type(name_or_path).__name__}."
        )
    if isinstance(name_or_path, str) and MATRIX_NAME.fullmatch(name_or_path):
        return _by_name(name_or_path)
    return _as_matrix(Path(name_or_path).name, read_matrix(name_or_path))


def _by_name(name: str) -> Matrix:
    """A name that could be a file's as well is that of the published matrix, if there is one."""
    names = published.names()
    is_file = Path(name).is_file()
    if name.strip().upper() not in names:
        if is_file:
            return _as_matrix(name, read_matrix(name))
        if distance := re.fullmatch("(?i)PAM([0-9]+)", name):
            return pam(int(distance[1]))
        if re.fullmatch("(?i)E?DNAFULL|NUC4*", name):
            raise ValueError(f"The matrix {name} is here under its NCBI name, 'NUC.4.4'.")
    found = look_up(name, names, "published matrix or file")
    if is_file:
        warn(f"{name!r} means the published matrix. For your file of that name, pass './{name}'.")
    return _as_matrix(found, published.scores(found))


def pam(n: int) -> Matrix:
    """The PAM n matrix of the 20 amino acids, computed from Dayhoff's counts.

    Scores are in half bits, and from PAM170 on in third bits. There are no rows for B, Z, X or *.
    In PAM1, a change that Dayhoff never saw scores one less than the rarest that she did.

    >>> pam(250)["W", "W"]
    17
    """
    n = whole(n, "n", least=1)
    if n > limits.PAM_DISTANCE:
        raise ValueError(f"n is {n}. A PAM distance must be from 1 to {limits.PAM_DISTANCE:,}.")
    return _as_matrix(f"PAM{n}", log_odds.pam_scores(n))


def blosum(rows: Iterable[object] | Mapping[str, object], identity: float = 0.62) -> Matrix:
    """A matrix in half bits, made by the BLOSUM method from the rows of a multiple alignment.

    Rows that are at least `identity` alike are clustered, and a cluster counts as one sequence.
    Gaps ("-" or ".") are not counted. A pair that is never seen scores below all that are.

    >>> blosum(["AAAC", "AACC", "ACCC"], identity=1)["A", "C"]
    -1
    """
    if not isinstance(identity, Real):
        raise TypeError(f"identity must be a number, not {identity!r}.")
    if not 0 < identity <= 1:
        raise ValueError(f"identity is {identity}. It must be a share from 0 to 1, such as 0.62.")
    scores = log_odds.blosum_scores(_checked_rows(rows), identity)
    return _as_matrix(f"BLOSUM-style at {identity * 100:g}%", scores)


def _checked_rows(rows: Iterable[object] | Mapping[str, object]) -> list[str]:
    """The rows in upper case, once they are known to form an alignment."""
    if isinstance(rows, str) or not isinstance(rows, Iterable):
        raise TypeError("rows must be a list or dict of aligned rows, as read_sequences returns.")
    texts = [unwrap(row, f"Row {k}") for k, (_, row) in enumerate(by_label(rows, "rows"), 1)]
    if not 2 <= len(texts) <= limits.BLOSUM_ROWS:
        raise ValueError(
            f"blosum takes from 2 to {limits.BLOSUM_ROWS:,} rows, not {len(texts):,}. "
            "Use a family's seed alignment, or a sample of the rows."
        )
    for k, row in enumerate(texts, 1):
        if len(row) != len(texts[0]):
            raise ValueError(
                f"Row {k} has {len(row)} columns and row 1 has {len(texts[0])}. "
                "Align the sequences first, with align_many."
            )
        if stray := re.search(r"[^A-Za-z.*-]", row):
            raise ValueError(
                f"Row {k} has {stray[0]!r} in column {stray.end()}. Rows hold letters and gaps."
            )
    return [row.upper() for row in texts]


def _as_matrix(name: str, scores: Scores) -> Matrix:
    letters = "".join(dict.fromkeys(a for a, _ in scores))
    return Matrix(name, letters, scores)
