"""What an alignment earns and pays."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from string import ascii_letters
from typing import Any

from dpkit.alignment.matrix import Matrix, load_matrix
from dpkit.decimals import is_exact
from dpkit.validation import finite
from dpkit.weights import Weights, scaled_weights


@dataclass(frozen=True, init=False, repr=False)
class Scoring:
    """A scoring scheme. Penalties are positive numbers, which are subtracted.

    A match earns `match` (1) and a mismatch pays `mu` (1), unless a `matrix` scores each pair
    of letters. A gap of x letters pays one of:

    - `rho + sigma * x`, as in the book and BLAST (`rho` is 0 and `sigma` 1 unless given);
    - `gap_open + (x - 1) * gap_extend`, as in EMBOSS and Biopython;
    - `gap(x)`, for any function.

    A matrix with a "-" row and column gives each letter its own gap score, in place of `sigma`.

    >>> Scoring(gap_open=12, gap_extend=1, matrix="BLOSUM62")
    Scoring(matrix='BLOSUM62', sigma=1, rho=11)
    """

    match: float
    mu: float
    sigma: float
    rho: float
    matrix: Matrix | None
    gap: Callable[[int], float] | None
    case_sensitive: bool

    def __init__(
        self,
        match: float = 1,
        mu: float = 1,
        sigma: float | None = None,
        rho: float | None = None,
        matrix: str | os.PathLike[str] | Mapping[tuple[str, str], float] | None = None,
        *,
        gap_open: float | None = None,
        gap_extend: float | None = None,
        gap: Callable[[int], float] | None = None,
        case_sensitive: bool = False,
    ) -> None:
        conventions = {
            "sigma and rho": sigma is not None or rho is not None,
            "gap_open and gap_extend": gap_open is not None or gap_extend is not None,
            "a gap function": gap is not None,
        }
        given = [name for name, used in conventions.items() if used]
        if len(given) > 1:
            raise ValueError(f"The gap cost is given by {' and also by '.join(given)}. Keep one.")
        if gap is not None and not callable(gap):
            raise TypeError(f"gap must be a function of the gap's length. For {gap!r}, use sigma.")
        if conventions["gap_open and gap_extend"]:
            sigma, rho = _from_open_and_extend(gap_open, gap_extend)
        else:
            sigma = 1 if sigma is None else _penalty("sigma", sigma)
            rho = 0 if rho is None else _penalty("rho", rho)
        vars(self).update(  # the class is frozen, so its fields cannot be assigned as usual
            match=finite(match, "match"),
            mu=math.inf if mu == math.inf else _penalty("mu", mu),
            sigma=sigma,
            rho=rho,
            matrix=None if matrix is None else load_matrix(matrix),
            gap=gap,
            case_sensitive=bool(case_sensitive),
        )
        if self.matrix is not None:
            self._refuse_what_the_matrix_overrides(self.matrix)
        self.weights  # noqa: B018 (a matrix that cannot be used fails here, not at first use)

    def _refuse_what_the_matrix_overrides(self, matrix: Matrix) -> None:
        if (self.match, self.mu) != (1, 1):
            raise ValueError("A matrix scores every pair of letters, so leave out match and mu.")
        if "-" in matrix.letters and (self.sigma != 1 or self.rho < 0 or self.gap):
            raise ValueError(
                "The matrix's '-' row and column score each letter of a gap, "
                "so rho is the only gap penalty to give with it."
            )

    def changed(self, **changes: Any) -> Scoring:
        """The same scheme with other values of mu, sigma, rho or matrix."""
        names = ("match", "mu", "sigma", "rho", "matrix", "case_sensitive")
        arguments = {name: getattr(self, name) for name in names}
        arguments.update(changes)
        return Scoring(**arguments)

    def with_matrix(self, matrix: Matrix) -> Scoring:
        """The same gap costs, in whatever form they were given, with more letters to score."""
        other = object.__new__(Scoring)
        vars(other).update({f.name: getattr(self, f.name) for f in fields(self)}, matrix=matrix)
        return other

    @cached_property
    def weights(self) -> Weights:
        """The scores as the edit graph's weights. A gap function needs `weights_for`."""
        return self._scaled(gaps=None)

    @cached_property
    def plain_letters(self) -> bytes:
        """The ASCII letters that this scheme scores. Text made of them needs no further check."""
        scored = self.normalise_case(ascii_letters if self.matrix is None else self.matrix.letters)
        return "".join(a for a in ascii_letters if self.normalise_case(a) in scored).encode()

    def weights_for(self, length: int) -> Weights:
        """The weights for sequences of up to `length` letters."""
        if self.gap is None:
            return self.weights
        costs = [_penalty(f"gap({x})", self.gap(x)) for x in range(1, length + 1)]
        return self._scaled(gaps=[0, *costs])

    def _scaled(self, gaps: list[float] | None) -> Weights:
        scores = None if self.matrix is None else self._pair_scores(self.matrix)
        return scaled_weights(self.match, self.mu, self.sigma, self.rho, scores, gaps)

    def normalise_case(self, text: str) -> str:
        """The letters as they are compared. The length never changes: ß stays ß."""
        if self.case_sensitive:
            return text
        upper = text.upper()
        if len(upper) == len(text):
            return upper
        return "".join(a if len(a.upper()) > 1 else a.upper() for a in text)

    def _pair_scores(self, matrix: Matrix) -> dict[tuple[str, str], float]:
        """The matrix, with its letters in the case in which they are compared."""
        scores: dict[tuple[str, str], float] = {}
        for (a, b), value in matrix.items():
            pair = self.normalise_case(a), self.normalise_case(b)
            if scores.setdefault(pair, value) != value:
                raise ValueError(
                    f"The matrix scores ({a!r}, {b!r}) differently in upper and lower case. "
                    "Pass case_sensitive=True."
                )
            is_against_gap = [a, b].count("-") == 1
            if is_against_gap and not -math.inf < value <= 0:
                raise ValueError(
                    f"The matrix gives ({a!r}, {b!r}) the score {value}. "
                    "A letter against a gap must score zero or less, and be finite."
                )
        return scores

    def __repr__(self) -> str:
        parts = [f"match={self.match}", f"mu={self.mu}"]
        if self.matrix is not None:
            parts = [f"matrix={self.matrix.name!r}"]
        if self.gap is not None:
            parts.append(f"gap={getattr(self.gap, '__name__', 'function')}")
        elif self.rho < 0:
            parts += [f"gap_open={float(self.rho + self.sigma):g}", f"gap_extend={self.sigma}"]
        else:
            parts += [f"sigma={self.sigma}", f"rho={self.rho}"]
        if self.case_sensitive:
            parts.append("case_sensitive=True")
        return f"Scoring({', '.join(parts)})"


def _penalty(name: str, value: float) -> float:
    """The value, if it will do for a penalty."""
    value = finite(value, name)
    if value < 0:
        raise ValueError(
            f"{name} is {value}, but a penalty is subtracted, so it cannot be negative. "
            f"Did you mean {-value}?"
        )
    return value


def _from_open_and_extend(gap_open: float | None, gap_extend: float | None) -> tuple[float, float]:
    """Sigma and rho. Rho is negative when extending a gap costs more than opening it."""
    if gap_open is None or gap_extend is None:
        raise ValueError("Give both gap_open and gap_extend, or use sigma for a linear gap cost.")
    first, further = _penalty("gap_open", gap_open), _penalty("gap_extend", gap_extend)
    if isinstance(first - further, float) and is_exact(first) and is_exact(further):
        return further, finite(round(first - further, 9), "rho")  # 0.3 - 0.1 is then 0.2
    return further, first - further
