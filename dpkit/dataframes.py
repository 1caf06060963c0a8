"""Tell lists, mappings and tables apart. Looping over a table gives only its column headings."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any


def refuse_table(thing: object, name: str, instead: str) -> None:
    """Refuse a data frame, from pandas or any library like it, and say what to pass."""
    if hasattr(type(thing), "columns"):
        raise TypeError(f"{name} is a whole table ({type(thing).__name__}). Pass {instead}.")


def labelled(thing: Any) -> list[tuple[Any, Any]] | None:
    """Each label with its value, for a dict, a pandas Series or the like; otherwise None."""
    if hasattr(thing, "items"):
        return list(thing.items())
    if hasattr(thing, "keys"):
        keys = thing.keys()
        return [(key, thing[key]) for key in keys]
    return None


def by_label(things: Iterable[Any], name: str) -> list[tuple[str | None, Any]]:
    """Sequences or rows, each with its name if it has one. A Series' row numbers are no names."""
    refuse_table(things, name, "one column of it, such as table.set_index('name')['sequence']")
    pairs = labelled(things)
    if pairs is None:
        return [(None, thing) for thing in things]
    if not isinstance(things, Mapping) and all(isinstance(key, int) for key, _ in pairs):
        return [(None, thing) for _, thing in pairs]
    return [(str(key), thing) for key, thing in pairs]
