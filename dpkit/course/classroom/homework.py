"""The students' copy of a teacher's own notebook, and of its problems, with no solver in either."""

from __future__ import annotations

import ast
import textwrap
from collections import deque
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from dpkit.course.classroom.exercise_sheets import Sheet, imported_modules, read_sheet
from dpkit.course.classroom.handout import MARKER, hand_out
from dpkit.course.classroom.notebook_file import Notebook, parse_notebook
from dpkit.course.classroom.problem_source import CODE_FOR_A_VERDICT, GivesAway, ProblemSource
from dpkit.course.definition import Problem
from dpkit.course.diagnosis.shrink import simpler
from dpkit.course.plain_values import Args
from dpkit.course.recorded import can_be_recorded, record
from dpkit.course.register import problems_in
from dpkit.messages import warn

MORE_INPUTS = 6000  # that are recorded so that feedback can find a smaller example, or a wrong cell
MOST_TRIED = 100_000  # in the search for those
FEWEST_FRESH = 30  # inputs, without which marking cannot tell that results are looked up
OPENING = '''"""What dpkit.check needs for these exercises. Keep it beside the notebook.

It was made by `dpkit handout`. It holds inputs and their right results, and no solution. Your
teacher's marking uses other inputs too, so an answer that looks its results up here earns nothing.
"""'''


class Homework(NamedTuple):
    files: dict[str, bytes]  # by their names
    notes: list[str]  # for the teacher


def homework(path: Path) -> Homework:
    sheet = read_sheet(path)
    text = hand_out(path)
    blank = parse_notebook(text.encode())
    assert blank
    _require_no_solution(blank, sheet, path)
    made = Homework({path.name: text.encode()}, [])
    for name in dict.fromkeys(imported_modules(blank)):
        module = path.with_name(f"{name}.py")
        if problems_in(name) and module.is_file():
            made.files[module.name] = _without_solvers(module, blank, made.notes).encode()
        elif module.is_file():
            made.files[module.name] = _with_no_solution(module, sheet)
            made.notes.append(
                f"Students can read all of {module.name}. See that it solves nothing."
            )
    return made


def _with_no_solution(module: Path, sheet: Sheet) -> bytes:
    """The bytes of a file that has no problems, and so is handed out as it is."""
    data = module.read_bytes()
    defined = {node.name for node in ast.walk(ast.parse(data)) if isinstance(node, ast.FunctionDef)}
    if MARKER.search(data.decode(errors="replace")) or defined.intersection(sheet.problems):
        raise ValueError(
            f"The students' notebook imports {module.name}, which seems to hold solutions. "
            "Move that import between ### BEGIN SOLUTION and ### END SOLUTION."
        )
    return data


def _require_no_solution(blank: Notebook, sheet: Sheet, path: Path) -> None:
    for cell in blank.all_cells():
        if marker := MARKER.search(cell.code):
            raise ValueError(f"Cell {cell.number} of {path} has {marker[0]}, without its partner.")
    for node in blank.syntax_nodes():
        if isinstance(node, ast.FunctionDef) and node.name in sheet.problems and _is_finished(node):
            raise ValueError(
                f"In {path}, {node.name} seems to be solved. Put the lines that are not to be "
                "handed out between ### BEGIN SOLUTION and ### END SOLUTION."
            )


def _is_finished(function: ast.FunctionDef) -> bool:
    """Whether it returns something, and has no gap for the student to fill."""
    nodes = list(ast.walk(function))
    gaps = [n for n in nodes if ast.unparse(n) in ("...", "NotImplementedError")]
    returns = [n.value for n in nodes if isinstance(n, ast.Return) and n.value]
    return not gaps and any(ast.unparse(value) not in ("None", "0") for value in returns)


def _without_solvers(module: Path, blank: Notebook, notes: list[str]) -> str:
    """A file to stand in for the teacher's. `notes` are added to."""
    problems = problems_in(module.stem)
    own_modules = [path.stem for path in module.parent.glob("*.py")]
    source = ProblemSource(module.read_text("utf-8-sig"), problems, own_modules)
    try:
        needed = source.needed_by(map(ast.parse, _names_taken_from(module.stem, blank)))
    except GivesAway as why:
        raise ValueError(f"The notebook cannot be handed out, since it {why}.") from None

    checked = {name.casefold() for name in blank.checked_problems()}
    calls, readable = [], []
    for problem in problems.values():
        if problem.name.casefold() not in checked:  # it may be for a later week
            continue
        try:
            arguments = _code_for_verdicts(problem, source)
            needed += source.needed_by(arguments.values())
            calls.append(_call_to_restore(record(problem, _more_inputs(problem)), arguments))
            lambdas = [name for name, code in arguments.items() if isinstance(code, ast.Lambda)]
            readable += [f"the {name} of {problem.name}" for name in lambdas]
            _warn_if_easily_looked_up(problem)
        except GivesAway as why:
            calls.append(_call_to_restore(record(problem, None), {}))
            notes.append(f"{problem.name} gets no feedback until it is marked, since it {why}.")

    kept = [statement for statement in source.statements if statement in needed]
    readable += [one.name for one in kept if isinstance(one, ast.FunctionDef | ast.ClassDef)]
    if readable:
        notes.append(f"In {module.name}, students can read {', '.join(readable)}.")
    restore = "from dpkit.course.recorded import restore"
    return "\n\n".join([OPENING, *map(ast.unparse, kept), restore, *calls]) + "\n"


def _names_taken_from(module: str, notebook: Notebook) -> Iterator[str]:
    nodes = list(notebook.syntax_nodes())
    aliases = {n.asname or n.name for n in nodes if isinstance(n, ast.alias) and n.name == module}
    for node in nodes:
        if isinstance(node, ast.Attribute) and ast.unparse(node.value) in aliases:
            yield node.attr
        elif isinstance(node, ast.ImportFrom) and node.module == module:
            names = [alias.name for alias in node.names]
            if "*" in names:
                raise ValueError(f"Write `import {module}` in place of `from {module} import *`.")
            yield from names


def _code_for_verdicts(problem: Problem, source: ProblemSource) -> dict[str, ast.expr]:
    """The arguments of `problem` that are code, which a verdict needs beside the right results."""
    if problem.inputs is None:
        raise GivesAway("is a question, whose check would show the answer")
    if not can_be_recorded([*problem.fixed_cases, problem.inputs.extreme]):
        raise GivesAway("has inputs that are not made of Python's own values")
    arguments = source.arguments_of(problem.name)
    for name in CODE_FOR_A_VERDICT:
        if getattr(problem, name) is not getattr(Problem, name) and name not in arguments:
            raise GivesAway(f"has a {name} that is not written in its own decorator")
    return arguments


def _more_inputs(problem: Problem) -> list[Args]:
    """Inputs that are simpler than the usual ones, starting from the smallest of those."""
    small = sorted(problem.fixed_cases.small, key=lambda args: len(repr(args)))
    seen = {repr(args) for args in small}
    waiting = deque(small)
    found: list[Args] = []
    while waiting and len(found) < MORE_INPUTS and len(seen) < MOST_TRIED:
        for args in simpler(waiting.popleft()):
            if repr(args) not in seen:
                seen.add(repr(args))
                if problem.can_solve(args):
                    found.append(args)
                    waiting.appendleft(args)
    return found


def _warn_if_easily_looked_up(problem: Problem) -> None:
    if len(problem.fresh_cases(seed=1)) < FEWEST_FRESH:
        warn(
            f"{problem.name} has so few different inputs that the handout holds nearly all of "
            "them. Marking cannot then catch an answer that looks its results up."
        )


def _call_to_restore(recorded: str, arguments: dict[str, ast.expr]) -> str:
    lines = ["__name__,", *(f'"{piece}"' for piece in textwrap.wrap(recorded, 90))]
    lines[-1] += ","
    lines += [f"{name}={ast.unparse(value)}," for name, value in arguments.items()]
    return "restore(\n" + textwrap.indent("\n".join(lines), "    ") + "\n)"
