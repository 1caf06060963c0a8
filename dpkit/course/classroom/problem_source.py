"""Which parts of a teacher's file of problems can be handed out, since they solve nothing."""

from __future__ import annotations

import ast
from collections.abc import Collection, Iterable

CODE_FOR_A_VERDICT = ("rule", "optimum", "together")  # arguments of `problem` that are functions
SOLVING = {"solve", "solves", "find"}  # dpkit's ways to reach a solver by its name
ALWAYS_NEEDED = {"annotations", "*"}  # from `__future__`; and `import *`, which may give any name


class GivesAway(Exception):
    """Some code cannot be handed out. The message says why, and follows "it"."""


class ProblemSource:
    def __init__(self, text: str, problems: Collection[str], own_modules: Collection[str]) -> None:
        """`own_modules` are the teacher's other files, which are not handed out."""
        self.statements = ast.parse(text).body
        self.own_modules = own_modules
        self.solvers = {
            one.name: one
            for one in self.statements
            if isinstance(one, ast.FunctionDef) and one.name in problems
        }
        bodies = [statement for solver in self.solvers.values() for statement in solver.body]
        self.helpers = [one for one in self._all_needed_by(bodies) if _has_a_function(one)]

    def arguments_of(self, problem: str) -> dict[str, ast.expr]:
        """Those of the decorator's arguments that a verdict needs, and that are code."""
        decorators = self.solvers[problem].decorator_list if problem in self.solvers else []
        keywords = [k for call in decorators if isinstance(call, ast.Call) for k in call.keywords]
        return {k.arg: k.value for k in keywords if k.arg in CODE_FOR_A_VERDICT}

    def needed_by(self, code: Iterable[ast.AST]) -> list[ast.stmt]:
        """The statements that the code needs. It may not use a solver, or a solver's helper."""
        code = list(code)
        needed = self._all_needed_by(code)
        for statement in sorted(needed, key=lambda one: one not in self.solvers.values()):
            names = " and ".join(sorted(_names_given_by(statement)))
            if statement in self.solvers.values():
                raise GivesAway(f"uses the solver {names}")
            if statement in self.helpers:
                raise GivesAway(f"uses {names}, which a solver uses too")
            if set(self.own_modules).intersection(_modules_imported_by(statement)):
                raise GivesAway(f"uses {names}, from another file of yours")
        if solving := SOLVING & _names_used_by([*code, *needed]):
            raise GivesAway(f"uses a solver, through {min(solving)}")
        return needed

    def _all_needed_by(self, code: list[ast.AST] | list[ast.stmt]) -> list[ast.stmt]:
        """The statements that give or change the names that it uses, and those that they use."""
        needed: list[ast.stmt] = []
        while True:
            names = _names_used_by([*code, *needed]) | ALWAYS_NEEDED
            found = [one for one in self.statements if names & _names_given_by(one)]
            if len(found) == len(needed):
                return needed
            needed = found


def _names_used_by(code: Iterable[ast.AST]) -> set[str]:
    """The names that it reads, and that are not its functions' own variables."""
    used: set[str] = set()
    for tree in code:
        nodes = list(ast.walk(tree))
        names = [node for node in nodes if isinstance(node, ast.Name)]
        own = {node.arg for node in nodes if isinstance(node, ast.arg)}
        if isinstance(tree, ast.FunctionDef):
            own |= {name.id for name in names if isinstance(name.ctx, ast.Store)}
        used |= {name.id for name in names if isinstance(name.ctx, ast.Load)} - own
    return used


def _names_given_by(statement: ast.stmt) -> set[str]:
    """The names that a statement at the top level defines, or may change."""
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return {statement.name}
    names = set()
    for node in ast.walk(statement):
        if isinstance(node, ast.alias):
            names.add(node.asname or node.name.partition(".")[0])
        elif isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.add(node.name)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.add(node.id)
        elif isinstance(node, ast.Subscript) and isinstance(node.ctx, ast.Store):  # x[k] = 1
            names.add(ast.unparse(node.value))
        elif isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):  # x.append(1)
            names.add(ast.unparse(node.value.func).partition(".")[0])
    return names


def _modules_imported_by(statement: ast.stmt) -> set[str]:
    modules = set()
    for node in ast.walk(statement):
        if isinstance(node, ast.Import):
            modules |= {alias.name.partition(".")[0] for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            modules.add((node.module or "").partition(".")[0])
    return modules


def _has_a_function(statement: ast.stmt) -> bool:
    return any(isinstance(node, ast.FunctionDef | ast.Lambda) for node in ast.walk(statement))
