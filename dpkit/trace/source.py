"""Find the source of a student's functions, and compile it again with changes."""

from __future__ import annotations
import __future__

import ast
import linecache
from collections.abc import Callable, Iterator
from functools import lru_cache
from types import CodeType
from typing import NamedTuple

from dpkit.trace.own_code import is_students

Transform = Callable[[ast.Module], ast.Module]


class Definition(NamedTuple):
    """A statement at the top level of a file or a cell, such as a `def` or a `class`."""

    file: str
    first_line: int
    text: str
    flags: int  # for the compiler, from `from __future__ import annotations`

    def parse(self) -> ast.Module:
        """Its syntax tree, with the line numbers that it has in its file."""
        return ast.parse("\n" * (self.first_line - 1) + self.text)

    def lines(self) -> dict[int, str]:
        """Its lines by their numbers."""
        return dict(enumerate(self.text.rstrip("\n").split("\n"), self.first_line))

    def function_at(self, line: int) -> str:
        """The name of the innermost function that holds a line."""
        functions = [node for node in ast.walk(self.parse()) if isinstance(node, ast.FunctionDef)]
        return [f.name for f in functions if f.lineno <= line <= (f.end_lineno or 0)][-1]


Version = dict[Definition, Definition]  # each definition that is edited, and what it becomes


@lru_cache(maxsize=256)
def _definition_in(file: str, source: str, code: CodeType) -> Definition | None:
    try:
        statements = ast.parse(source).body
    except (SyntaxError, ValueError):
        return None
    lines = source.split("\n")
    flags = code.co_flags & __future__.annotations.compiler_flag
    for statement in statements:
        first = min(part.lineno for part in [statement, *getattr(statement, "decorator_list", [])])
        last = statement.end_lineno or first
        if first <= code.co_firstlineno <= last:
            found = Definition(file, first, "\n".join(lines[first - 1 : last]) + "\n", flags)
            again = _compiled(found, None).get(_name_and_line(code))
            # Other variables would mean that the file has changed since the function was made.
            return found if again and _variables(again) == _variables(code) else None
    return None


def definition_of(code: CodeType) -> Definition | None:
    """The statement that holds a student's function, if its source can be found for certain."""
    file = code.co_filename
    if not is_students(file) or "<lambda>" in code.co_qualname:  # a line may hold two lambdas
        return None
    return _definition_in(file, "".join(linecache.getlines(file)), code)


def recompiled(code: CodeType, transform: Transform, version: Version | None = None) -> CodeType:
    """A function's code, made again after `transform` has changed the tree of its source.

    The source is that version's, if it compiles. With no source, the code stays as it is.
    """
    original = definition_of(code)
    if original is None:
        return code
    for definition in ((version or {}).get(original, original), original):
        new = _compiled(definition, transform).get(_name_and_line(code))
        if new and new.co_freevars == code.co_freevars:
            return new
    return code


@lru_cache(maxsize=64)
def _compiled(
    definition: Definition, transform: Transform | None
) -> dict[tuple[str, int], CodeType]:
    """The code of every function in a definition, by its name and its first line."""
    try:
        tree = transform(definition.parse()) if transform else definition.parse()
        module = compile(tree, definition.file, "exec", definition.flags, dont_inherit=True)
    except (SyntaxError, ValueError):
        return {}
    return {_name_and_line(code): code for code in _functions_in(module)}


def _variables(code: CodeType) -> tuple[tuple[str, ...], tuple[str, ...]]:
    return code.co_varnames, code.co_freevars


def _name_and_line(code: CodeType) -> tuple[str, int]:
    return code.co_qualname, code.co_firstlineno


def _functions_in(code: CodeType) -> Iterator[CodeType]:
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from _functions_in(constant)
