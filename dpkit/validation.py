"""Check the numbers that a user gives, and make them Python's own, which cannot overflow."""

from __future__ import annotations

import math
from fractions import Fraction
from numbers import Real
from typing import Any, cast


def number(value: Any, name: str) -> float:
    """A score or a weight, as an int if it is whole. Minus infinity forbids what it scores."""
    if type(value) is int:
        return value
    if isinstance(value, bool) or not issubclass(type(value), Real):
        raise TypeError(f"{name} must be a number, not {value!r}.")
    if math.isnan(value) or value == math.inf:
        raise ValueError(f"{name} is {value}. It must be a finite number.")
    if math.isfinite(value) and value == int(value):
        return int(value)
    if isinstance(value, Fraction):
        return cast(float, value)
    return float(str(value))  # by way of its text, NumPy's float32(0.1) is 0.1 and not 0.100000001


def finite(value: Any, name: str) -> float:
    """As `number`, but minus infinity is refused too."""
    plain = number(value, name)
    if plain == -math.inf:
        raise ValueError(f"{name} is {value}. It must be a finite number.")
    return plain


def whole(value: Any, name: str, least: int) -> int:
    """The value as an int, if it is whole and not below `least`."""
    plain = finite(value, name)
    if not isinstance(plain, int):
        raise ValueError(f"{name} is {value}. It must be a whole number.")
    if plain < least:
        raise ValueError(f"{name} is {value}. It must be at least {least}.")
    return plain
