"""Where a function may keep values from one call to the next."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from types import CodeType
from typing import Any


def stores(answer: object) -> dict[str, Any]:
    """The dicts, lists, sets and caches that the function and its helpers can reach, by name.

    >>> def fibonacci(n, memo={}): ...
    >>> stores(fibonacci)
    {'memo': {}}
    """
    found: dict[str, Any] = {}
    waiting: list[tuple[str, Any]] = [("the cache", answer)]
    seen = set()
    while waiting:
        name, value = waiting.pop()
        if isinstance(value, dict | list | set) or hasattr(type(value), "cache_clear"):
            found[name] = value
        function = inspect.unwrap(value) if hasattr(type(value), "cache_clear") else value
        if inspect.isfunction(function) and function not in seen:
            seen.add(function)
            if function.__module__ == getattr(answer, "__module__", None):
                waiting += _reachable(function)
    return found


def _reachable(function: Any) -> Iterator[tuple[str, Any]]:
    code = function.__code__
    yield from zip(
        reversed(code.co_varnames[: code.co_argcount]), (function.__defaults__ or ())[::-1]
    )
    yield from vars(function).items()
    for name, cell in zip(code.co_freevars, function.__closure__ or ()):
        with suppress(ValueError):  # a variable that has no value yet
            yield name, cell.cell_contents
    yield from ((name, function.__globals__.get(name)) for name in _names(code))


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def forgetful(answer: Callable[..., Any], names: Sequence[str]) -> Callable[..., Any]:
    """The function, with those of its stores emptied before each call."""
    kept = [store for name, store in stores(answer).items() if name in names]

    def afresh(*args: object) -> Any:
        for store in kept:
            (store.cache_clear if callable(store) else store.clear)()
        return answer(*args)

    return afresh
