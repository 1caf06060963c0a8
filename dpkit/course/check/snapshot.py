"""An answer as it stands, with all that it uses, packed to be run in another process."""

from __future__ import annotations

import inspect
import linecache
import sys
from pathlib import Path
from types import CodeType
from typing import Any, NamedTuple

from dpkit.course.check import submodules
from dpkit.course.check.stale_state import names_in, stores
from dpkit.course.check.students_code import unfinished_lines
from dpkit.course.definition import signature_of
from dpkit.course.plain_values import plain
from dpkit.trace.copies import Absent, Packed, Rewrite, pack, unpack
from dpkit.trace.own_code import is_students
from dpkit.trace.source import Definition, definition_of

DATACLASS = "__create_fn__"  # is in the name of each method that @dataclass writes


class Function(NamedTuple):
    """Where one of the student's functions is written."""

    definition: Definition
    first_line: int


class Snapshot(NamedTuple):
    pickled: bytes  # nothing, if the answer is blank
    is_function: bool  # if not, it is a reply in plain values
    name: str  # by which the student would call it, if that can be told
    signature: inspect.Signature | None
    cells: dict[str, list[str]]  # the lines of its source, by the names of their files
    path: list[str]  # where its imports are looked for
    submodules: list[str]  # that have been imported, of the packages that it uses
    folder: str  # the working folder
    stores: list[str]  # in which it may keep values from one call to the next
    unfinished: dict[str, str]  # the lines in which `...` stands for a value, by their numbers
    functions: list[Function]  # of the student's own, or none if the source of any is missing
    lenient: bool = False  # an import that fails inside the function costs only its own line

    def takes(self, count: int) -> bool:
        """Whether it is a function that can be called with so many arguments."""
        if not self.is_function:
            return False
        if self.signature is None:
            return True
        try:
            self.signature.bind(*range(count))
        except TypeError:
            return False
        return True

    def starts_by_definition(self) -> dict[Definition, list[int]]:
        """For each definition, the lines on which its functions start."""
        starts: dict[Definition, list[int]] = {}
        for definition, first_line in self.functions:
            starts.setdefault(definition, []).append(first_line)
        return starts

    def load(self, rewrite: Rewrite | None = None) -> Any:
        """A new copy of the answer, whose caches are empty. `rewrite` may change its code."""
        return unpack(self.pickled, rewrite)


def take(answer: object) -> Snapshot:
    """The answer and the values of the names that it uses. Nothing done later can change it."""
    pickled, code, modules = _packed(answer)
    packages = {module.partition(".")[0] for module in modules}
    for each in code:
        packages.update(names_in(each))  # it may import one itself
    name = getattr(answer, "__qualname__", "")
    files = sorted({each.co_filename for each in code})
    return Snapshot(
        pickled,
        is_function=callable(answer),
        name=name if isinstance(name, str) and name.isidentifier() else "",
        signature=_bare_signature(answer),
        cells={name: linecache.getlines(name) for name in files},
        path=list(sys.path),
        submodules=submodules.imported_under(packages),
        folder=str(Path.cwd()),
        stores=list(stores(answer)),
        functions=_functions_in(code),
        unfinished=unfinished_lines(answer),
    )


def _packed(answer: object) -> Packed:
    if answer is None or answer is ...:
        return Packed(b"", [], [])
    try:
        return pack(answer if callable(answer) else plain(answer))
    except Exception:  # its own methods may raise anything
        return pack(Absent("it uses something that cannot be copied"))


def _functions_in(code: list[CodeType]) -> list[Function]:
    functions = []
    for each in code:
        has_no_statements = "<lambda>" in each.co_qualname or DATACLASS in each.co_qualname
        if is_students(each.co_filename) and not has_no_statements:
            definition = definition_of(each)
            if definition is None:
                return []
            functions.append(Function(definition, each.co_firstlineno))
    return functions


def _bare_signature(answer: Any) -> inspect.Signature | None:
    """The parameters, without annotations or defaults, which could be anything."""
    try:
        signature = signature_of(answer)
    except (TypeError, ValueError):  # a built-in function may have none
        return None
    empty = inspect.Parameter.empty
    parameters = []
    for parameter in signature.parameters.values():
        default = empty if parameter.default is empty else None
        parameters.append(parameter.replace(annotation=empty, default=default))
    return inspect.Signature(parameters)
