"""Let a copy of an answer reach `xml.sax` through `xml`, as it could in its notebook.

A package has a submodule as an attribute only once something has imported it. The notebook may
have done so anywhere, and the copy's process has not. So there it is imported at its first use.
"""

from __future__ import annotations

import importlib
import sys
from collections.abc import Collection
from contextlib import suppress
from types import ModuleType

from dpkit.trace.own_code import is_students


def imported_under(names: Collection[str]) -> list[str]:
    """The submodules that this process has imported, of those names that are installed packages."""
    submodules = []
    for name in list(sys.modules):
        package, dot, _ = name.partition(".")
        if dot and package in names and not _is_students(sys.modules.get(package)):
            submodules.append(name)
    return sorted(submodules)


def _is_students(package: object) -> bool:
    file = getattr(package, "__file__", None)
    return file is not None and is_students(file)


def offer(submodules: Collection[str]) -> None:
    """From now on, import each of those when it is asked for as an attribute of its package."""

    class Package(ModuleType):
        def __getattr__(self, attribute: str) -> object:
            name = f"{self.__name__}.{attribute}"
            if name not in submodules:
                return super().__getattribute__(attribute)  # which raises the usual error
            submodule = importlib.import_module(name)
            adopt_packages()
            return submodule

    def adopt_packages() -> None:
        for name in submodules:
            parent = sys.modules.get(name.rpartition(".")[0])
            if type(parent) is ModuleType:
                parent.__class__ = Package

    for package in {name.partition(".")[0] for name in submodules}:
        with suppress(Exception):  # the answer will meet the same error, if it needs the package
            importlib.import_module(package)
    adopt_packages()
