"""Add calls to the tracer to a copy of the student's code. With T for the tracer:

    def f(s, i):                   def f(s, i):
        s[i] = g(i - 1)                try:
        return s                           T.step(1, 1, True)
                                           T.step(2, 2, False)
                                           T.indexed(s, ...)[i] = T.callee(g, ...)(i - 1)
                                           T.step(3, 3, False)
                                           return T.returning(s)
                                       finally:
                                           T.leave()

`sys.settrace` would report the lines with no change to the code. But it sees no indices, its
events differ between versions of Python, and a bare `except:` can switch it off.
"""

from __future__ import annotations

import ast
import builtins
from typing import Any

TRACER = "_dpkit_tracer"  # its name among the built-ins
WITHOUT_A_STEP = (ast.While, ast.Try, ast.FunctionDef, ast.ClassDef, ast.Nonlocal, ast.Global)


def add_hooks(tree: ast.Module) -> ast.Module:
    _AddHooks().visit(tree)
    return ast.fix_missing_locations(tree)


class _AddHooks(ast.NodeTransformer):
    def generic_visit(self, node: ast.AST) -> ast.AST:
        """Put a step before each statement in each of the node's blocks."""
        super().generic_visit(node)
        for field in ("body", "orelse", "finalbody"):
            block = getattr(node, field, None)
            if isinstance(block, list) and not isinstance(node, ast.ClassDef):
                setattr(node, field, [part for each in block for part in _with_step(each)])
        return node

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        self.generic_visit(node)
        start = _statement(_step(node, node.lineno, begins_round=True))
        leave = _statement(_hook("leave", node))
        node.body = [ast.copy_location(ast.Try([start, *node.body], [], [], [leave]), node)]
        return node

    def visit_For(self, node: ast.For) -> ast.AST:
        self.generic_visit(node)
        lines = [ast.Constant(node.lineno), ast.Constant(_last_line(node))]
        node.iter = _hook("rounds", node.iter, node.iter, *lines)
        return node

    def visit_While(self, node: ast.While) -> ast.AST:
        self.generic_visit(node)
        step = _step(node, _last_line(node), begins_round=True)
        node.test = ast.BoolOp(ast.And(), [step, node.test])
        return node

    def visit_Return(self, node: ast.Return) -> ast.AST:
        self.generic_visit(node)
        node.value = _hook("returning", node, node.value or ast.Constant(None))
        return node

    def visit_comprehension(self, node: ast.comprehension) -> ast.AST:
        self.generic_visit(node)
        node.ifs.insert(0, _hook("tick", node.iter))
        return node

    def visit_Subscript(self, node: ast.Subscript) -> ast.AST:
        indices = node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice]
        site = _site(node, indices)
        self.generic_visit(node)
        node.value = _hook("indexed", node.value, node.value, site)
        return node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        called = node.func
        is_get = isinstance(called, ast.Attribute) and called.attr == "get"
        site = _site(node, node.args[:1] if is_get else node.args)
        self.generic_visit(node)
        if isinstance(called, ast.Attribute) and is_get:
            called.value = _hook("indexed", called.value, called.value, site)
        elif isinstance(called, ast.Name) and called.id not in vars(builtins):
            node.func = _hook("callee", called, called, site)
        return node


def _with_step(statement: ast.stmt) -> list[ast.stmt]:
    """The statement, after a step unless it has its own or does nothing worth seeing."""
    is_docstring = isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)
    if is_docstring or isinstance(statement, WITHOUT_A_STEP):
        return [statement]
    step = _step(statement, _last_line(statement), begins_round=isinstance(statement, ast.For))
    return [_statement(step), statement]


def _last_line(statement: ast.stmt) -> int:
    """Where a statement ends, leaving out any block that it has."""
    head: ast.stmt | ast.expr = statement
    if isinstance(statement, ast.If | ast.While):
        head = statement.test
    elif isinstance(statement, ast.For):
        head = statement.iter
    elif isinstance(statement, ast.With | ast.Match):
        return statement.lineno
    return head.end_lineno or head.lineno


def _step(statement: ast.stmt, last_line: int, begins_round: bool) -> ast.expr:
    facts = [ast.Constant(fact) for fact in (statement.lineno, last_line, begins_round)]
    return _hook("step", statement, *facts)


def _site(node: ast.expr, indices: list[ast.expr]) -> ast.expr:
    """The fields of a `recording.Site`, as one constant."""
    parts = [part for index in indices for part in ast.walk(index)]
    counts_from_end = any(isinstance(part, ast.UnaryOp) for part in parts)
    variables = tuple(_first_variable(index) for index in indices)
    fields: Any = (ast.unparse(node), variables, counts_from_end)
    return ast.Constant(fields)


def _first_variable(index: ast.expr) -> str:
    """The i of `i - 1`, or "" for an index that does not start with a variable."""
    while isinstance(index, ast.BinOp):
        index = index.left
    return index.id if isinstance(index, ast.Name) else ""


def _hook(method: str, place: ast.AST, *args: ast.expr) -> ast.expr:
    function = ast.Attribute(ast.Name(TRACER, ast.Load()), method, ast.Load())
    return _at_start_of(place, ast.Call(function, list(args), []))


def _statement(call: ast.expr) -> ast.stmt:
    return ast.copy_location(ast.Expr(call), call)


def _at_start_of(place: Any, node: ast.expr) -> ast.expr:
    """The node, placed on the first line of another, so that errors name the student's lines."""
    node.lineno = node.end_lineno = place.lineno
    node.col_offset = node.end_col_offset = place.col_offset
    return node
