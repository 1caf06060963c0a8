"""Where a function may keep values from one call to the next."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from types import CodeType, FunctionType
from typing import Any


def stores(answer: object) -> dict[str, Any]:
    """The dicts, lists, sets and caches that the function and its helpers can reach, by name.

    >>> def fibonacci(n, memo={}): ...
    >>> stores(fibonacci)
    {'memo': {}}
    """
    module = getattr(answer, "__module__", None)
    found: dict[str, Any] = {}
    waiting: list[tuple[str, Any]] = [("the cache", answer)]
    searched = set()
    while waiting:
        name, value = waiting.pop()
        if isinstance(value, dict | list | set) or _is_cache(value):
            found[name] = value
        function = inspect.unwrap(value) if _is_cache(value) else value
        if inspect.isfunction(function) and function not in searched:
            searched.add(function)
            if function.__module__ == module:  # a library's stores are its own affair
                waiting += _lasting_values(function)
    return found


def _is_cache(value: object) -> bool:
    return hasattr(type(value), "cache_clear")


def _lasting_values(function: FunctionType) -> Iterator[tuple[str, Any]]:
    """The defaults, attributes, outer variables and globals of a function, each with its name."""
    code = function.__code__
    parameters = code.co_varnames[: code.co_argcount]
    defaults = function.__defaults__ or ()
    yield from zip(reversed(parameters), reversed(defaults))  # they belong to the last parameters
    yield from vars(function).items()
    for name, cell in zip(code.co_freevars, function.__closure__ or ()):
        with suppress(ValueError):  # a variable that has no value yet
            yield name, cell.cell_contents
    for name in names_in(code):
        yield name, function.__globals__.get(name)


def names_in(code: CodeType) -> Iterator[str]:
    """The globals and attributes that the code names, or any function inside it."""
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from names_in(constant)


def forgetful(answer: Callable[..., Any], names: Sequence[str]) -> Callable[..., Any]:
    """The function, with those of its stores emptied before each call."""
    chosen = [store for name, store in stores(answer).items() if name in names]

    def afresh(*args: object) -> Any:
        for store in chosen:
            if callable(store):
                store.cache_clear()
            else:
                store.clear()
        return answer(*args)

    return afresh
