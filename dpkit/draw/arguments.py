"""Check that what a picture is given has the right shape, and say where it has not.

A shape is written as an example of itself:

    NUMBER              one number
    (NUMBER, NUMBER)    a pair of them
    [NUMBER]            a list of them, or an array, a range or a generator
    {NAME}              the same, but a dict will do too, and gives its keys
    {NAME: NUMBER}      a dict, or a pandas Series
"""

from __future__ import annotations

import math
import reprlib
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any

from dpkit.dataframes import labelled, refuse_table


@dataclass(frozen=True)
class Single:
    """The shape of one value: what a message calls it, and the test that it must pass."""

    word: str
    fits: Callable[[Any], bool]


def _is_number(value: object) -> bool:
    if type(value) in (int, float):
        return True
    # NumPy's arrays and strings have a __float__ too.
    is_single = getattr(value, "ndim", 0) == 0 and not isinstance(value, str | bytes)
    return is_single and hasattr(value, "__float__")


def is_sequence(value: Any) -> bool:
    """Whether it is a string, or a list of things that can be compared as letters are."""
    if isinstance(value, Mapping) or not hasattr(value, "__getitem__"):
        return False
    return hasattr(value, "__len__") and all(isinstance(item, Hashable) for item in value)


VALUE = Single("value", lambda value: True)
NAME = Single("name", lambda value: True)
HASHABLE = Single("number, string or tuple", lambda value: isinstance(value, Hashable))
NUMBER = Single("number", _is_number)
NUMBER_OR_NONE = Single("number or None", lambda value: value is None or _is_number(value))
FINITE = Single("finite number", lambda value: _is_number(value) and abs(value) < math.inf)
WHOLE = Single("whole number", lambda value: _is_number(value) and hasattr(value, "__index__"))
STRING = Single("string", lambda value: isinstance(value, str))
LETTER = Single("letter", lambda value: isinstance(value, str) and len(value) == 1)
SEQUENCE = Single("string or list of letters", is_sequence)
FUNCTION = Single("function", callable)


def shaped(value: Any, name: str, shape: Any, most: int | None = None) -> Any:
    """The value in plain lists, tuples and dicts. Of a list, only the first `most` are read.

    >>> shaped({"a": zip([1, 2], [5, 6])}, "lines", {NAME: [(NUMBER, NUMBER)]})
    {'a': [(1, 5), (2, 6)]}
    >>> shaped({"a": [1, 2]}, "lines", {NAME: [(NUMBER, NUMBER)]})
    Traceback (most recent call last):
    TypeError: lines['a'][0] is 1. It must be a tuple of the form (number, number).
    """
    refuse_table(value, name, "one column of it, or table.values.tolist()")
    if isinstance(shape, Single):
        if not shape.fits(value):
            raise TypeError(_complaint(value, name, shape))
        return value
    if isinstance(shape, dict):
        return _as_dict(value, name, shape)
    keys_will_do = isinstance(shape, set)
    if not isinstance(value, Iterable) or (isinstance(value, Mapping) and not keys_will_do):
        raise TypeError(_complaint(value, name, shape))
    items = list(islice(value, most))
    if isinstance(shape, tuple):
        if len(items) != len(shape):
            raise ValueError(_complaint(value, name, shape))
        return tuple(shaped(items[k], f"{name}[{k}]", shape[k]) for k in range(len(shape)))
    [item_shape] = shape
    if isinstance(item_shape, Single) and all(map(item_shape.fits, items)):
        return items  # without naming each, which is slow for a million scores
    return [shaped(item, f"{name}[{k}]", item_shape) for k, item in enumerate(items)]


def _as_dict(value: object, name: str, shape: dict[Any, Any]) -> dict[Any, Any]:
    pairs = labelled(value)
    if pairs is None:
        raise TypeError(_complaint(value, name, shape))
    [(key_shape, item_shape)] = shape.items()
    checked = {}
    for key, item in pairs:
        plain_key = shaped(key, f"A key of {name}", key_shape)
        if plain_key in checked:
            raise ValueError(f"{name} has the key {key!r} twice. Keep one of them.")
        checked[plain_key] = shaped(item, f"{name}[{key!r}]", item_shape)
    return checked


def _complaint(value: object, name: str, shape: Any) -> str:
    return f"{name} is {reprlib.repr(value)}. It must be {_in_words(shape)}."


def _in_words(shape: Any) -> str:
    if isinstance(shape, Single):
        return f"a {shape.word}"
    container = "list" if isinstance(shape, set) else type(shape).__name__
    return f"a {container} of the form {_form(shape)}"


def _form(shape: Any) -> str:
    """The shape as a message writes it, such as {name: [number, ...]}."""
    if isinstance(shape, Single):
        return shape.word
    if isinstance(shape, tuple):
        return f"({', '.join(map(_form, shape))})"
    if isinstance(shape, dict):
        [(key_shape, item_shape)] = shape.items()
        return f"{{{_form(key_shape)}: {_form(item_shape)}}}"
    [item_shape] = shape
    return f"[{_form(item_shape)}, ...]"
