"""Compile a student's code again, so that its reads and stores by index can be seen.

    s[i][j] = t[k]     becomes     WRITE(s, (i,), line)[j] = READ(t, k, line, "t[k]")

The watcher puts those two functions among the built-ins.
"""

from __future__ import annotations

import ast
import linecache
from collections.abc import Iterator
from types import CodeType

from dpkit.course.check.students_code import LONGEST_QUOTE

READ, WRITE = "_dpkit_read", "_dpkit_write"


class Rewriter:
    """Adds the hooks to one function at a time, but compiles each file only once."""

    def __init__(self) -> None:
        self._files: dict[str, dict[tuple[str, int], CodeType]] = {}

    def rewrite(self, code: CodeType) -> CodeType:
        """The code with the hooks, or as it is if its source cannot be found for certain."""
        file = code.co_filename
        if file not in self._files:
            self._files[file] = _functions_with_hooks(file)
        hooked = self._files[file].get(_name_and_line(code))
        if hooked is None or "<lambda>" in code.co_qualname:  # one line may hold two lambdas
            return code
        if (hooked.co_freevars, hooked.co_varnames) != (code.co_freevars, code.co_varnames):
            return code
        return hooked


def _functions_with_hooks(file: str) -> dict[tuple[str, int], CodeType]:
    """The code of every function in a file, with the hooks, by its name and its first line."""
    try:
        lines = linecache.getlines(file)
        tree = _AddHooks(lines).visit(ast.parse("".join(lines)))
        module = compile(ast.fix_missing_locations(tree), file, "exec", dont_inherit=True)
    except (SyntaxError, ValueError):
        return {}
    return {_name_and_line(code): code for code in _functions_in(module)}


def _name_and_line(code: CodeType) -> tuple[str, int]:
    return code.co_qualname, code.co_firstlineno


def _functions_in(code: CodeType) -> Iterator[CodeType]:
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from _functions_in(constant)


class _AddHooks(ast.NodeTransformer):
    def __init__(self, lines: list[str]) -> None:
        self.lines = lines

    def visit_Assign(self, node: ast.Assign) -> ast.AST:
        node.value = self.visit(node.value)
        for target in node.targets:
            self._hook_store(target)
        return node

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.AST:
        node.value = self.visit(node.value)
        self._hook_store(node.target)
        return node

    def visit_Subscript(self, node: ast.Subscript) -> ast.AST:
        expression = ast.unparse(node)
        # An index with a minus sign in front, such as -1 or -k, is meant to count from the end.
        may_be_negative = any(
            isinstance(part, ast.Slice | ast.UnaryOp) for part in ast.walk(node.slice)
        )
        self.generic_visit(node)
        if may_be_negative or not isinstance(node.ctx, ast.Load):
            return node
        args = [node.value, node.slice, self._line_of(node), ast.Constant(expression)]
        return ast.copy_location(_call_to(READ, args), node)

    def _hook_store(self, target: ast.expr) -> None:
        if not isinstance(target, ast.Subscript):
            return
        table = target.value
        indices: list[ast.expr] = []  # all but the last
        while isinstance(table, ast.Subscript) and ":" not in ast.unparse(table.slice):
            indices.insert(0, table.slice)
            table = table.value
        args = [table, ast.Tuple(indices, ast.Load()), self._line_of(target)]
        target.value = _call_to(WRITE, args)

    def _line_of(self, node: ast.expr) -> ast.Constant:
        source = self.lines[node.lineno - 1].strip()
        return ast.Constant(f"line {node.lineno}: {source[:LONGEST_QUOTE]}")


def _call_to(name: str, args: list[ast.expr]) -> ast.Call:
    return ast.Call(ast.Name(name, ast.Load()), args, [])
