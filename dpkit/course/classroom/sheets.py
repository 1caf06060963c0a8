"""Which problems a notebook is marked on: one of the course's lists, or a teacher's own."""

from __future__ import annotations

import ast
import hashlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from dpkit.course.classroom.notebook import EDITION, Notebook, parse
from dpkit.course.definition import Problem
from dpkit.course.folders import course_folder
from dpkit.course.register import find, run_problem_file


class Sheet(NamedTuple):
    name: str
    problems: dict[str, Problem]
    models: dict[str, str]  # the bodies of the functions in its own notebook
    files: dict[str, bytes]  # the teacher's modules, which a student's copy imports
    edition: int = EDITION

    def fingerprint(self) -> str:
        """It changes whenever the marks could."""
        marks = [(name, problem.marks) for name, problem in self.problems.items()]
        return hashlib.sha256(ascii((self.name, marks, self.files)).encode()).hexdigest()


@cache
def course() -> list[Sheet]:
    """A sheet for each exercise notebook of each edition, the first edition first."""
    return [
        Sheet(
            name, {p: find(p) for p in notebook.checked()}, notebook.bodies(), {}, notebook.edition
        )
        for folder in ("exercises/first_edition", "exercises")
        for name, notebook in _shelved(folder)
    ]


@cache
def lessons() -> dict[str, tuple[str, list[str]]]:
    """By its title, each lesson's name and the problems that it checks."""
    return {nb.title: (name, nb.checked()) for name, nb in _shelved("notebooks")}


def _shelved(folder: str) -> Iterator[tuple[str, Notebook]]:
    for path in sorted((course_folder() / folder).glob("*.ipynb")):
        if notebook := parse(path.read_bytes()):
            yield path.stem, notebook


def read_sheet(path: Path) -> Sheet:
    """The problems that a notebook checks. The modules beside it that it imports are run."""
    if not path.is_file() or not (notebook := parse(path.read_bytes())):
        raise ValueError(f"--sheet is {path}, which is not a notebook.")
    nodes = list(notebook.nodes())
    modules = [path.with_name(f"{name}.py") for name in dict.fromkeys(_imported(nodes))]
    files = {}
    for module in modules:
        if module.is_file():
            run_problem_file(module, module.stem)
            files[module.name] = module.read_bytes()
    checks = [node for node in nodes if isinstance(node, ast.Call) and _is_check(node)]
    listed = {problem.name: problem for problem in (_problem(call, path) for call in checks)}
    if not listed:
        raise ValueError(f'{path} checks nothing. Add a cell dpkit.check("name", name).show().')
    return Sheet(path.stem, listed, notebook.bodies(), files)


def _imported(nodes: list[ast.AST]) -> Iterator[str]:
    for node in nodes:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        if isinstance(node, ast.ImportFrom) and node.module:
            yield node.module


def _is_check(call: ast.Call) -> bool:
    return ast.unparse(call.func) in ("dpkit.check", "check")


def _problem(call: ast.Call, path: Path) -> Problem:
    given = dict(zip(["problem"], call.args)) | {k.arg: k.value for k in call.keywords if k.arg}
    name, marks = (getattr(given.get(key), "value", None) for key in ("problem", "marks"))
    if not isinstance(name, str) or ("marks" in given and type(marks) is not int):
        raise ValueError(
            f"{path} has {ast.unparse(call)}. Write the problem's name in quotes, "
            "and any marks as a whole number."
        )
    return find(name) if marks is None else find(name).worth(marks)
