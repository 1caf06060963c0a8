"""Every small change that could be made to a student's source. slips.py says which there are."""

from __future__ import annotations

import ast
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import combinations
from typing import Any, NamedTuple

from dpkit.trace.source import Definition

FEW = 4  # places for one kind of edit, among which it is tried in more than one at once


class Change(NamedTuple):
    """New text for a stretch of the source. It must leave each line with its number."""

    line: int
    column: int  # in bytes, as Python counts them
    end_line: int
    end_column: int
    text: str


class Edit(NamedTuple):
    """Changes that would mend one slip."""

    slip: str  # such as "a range stops one short"
    changes: tuple[Change, ...]
    lines: tuple[int, ...]  # on which the slip would be


class Place(NamedTuple):
    """A node of the syntax tree, and what a rule may need to know about it."""

    node: Any
    parent: Any
    definition: Definition
    alike: Callable[[str], list[str]]  # the other variables here that hold the same kind of value
    numbers: list[str]  # the arguments that are numbers

    def text(self, node: ast.AST | None = None) -> str:
        """The node's code, or another's, in brackets so that it can go anywhere."""
        return f"({ast.unparse(node or self.node)})"

    def edit(self, slip: str, text: str, node: Any = None) -> Edit:
        """The edit that puts that text in place of the node, or of another."""
        node = node or self.node
        return Edit(slip, (replacement(node, text),), (node.lineno,))


Rule = Callable[[Place], Iterable[Edit]]


def replacement(node: Any, text: str) -> Change:
    breaks = "\n" * (node.end_lineno - node.lineno)
    text = f"({text}{breaks})" if isinstance(node, ast.expr) else text + breaks
    return Change(node.lineno, node.col_offset, node.end_lineno, node.end_col_offset, text)


def applied(edit: Edit, definition: Definition) -> Definition:
    lines = [line.encode() for line in definition.text.split("\n")]
    for change in sorted(edit.changes, reverse=True):
        first = change.line - definition.first_line
        last = change.end_line - definition.first_line
        before, after = lines[first][: change.column], lines[last][change.end_column :]
        lines[first : last + 1] = (before + change.text.encode() + after).split(b"\n")
    return definition._replace(text=b"\n".join(lines).decode())


def edits_of(
    definition: Definition, starts: Collection[int], rules: Iterable[Rule], kinds: dict[str, type]
) -> list[Edit]:
    """The edits of the functions that start on those lines. `kinds` gives variables' types."""
    places = [
        place
        for function in ast.walk(definition.parse())
        if isinstance(function, ast.FunctionDef) and _first_line(function) in starts
        for place in _places_in(function, definition, kinds)
    ]
    singles = [edit for rule in rules for place in places for edit in rule(place) if edit.changes]
    return singles + list(_repeated(singles, definition))


def _first_line(function: ast.FunctionDef) -> int:
    return min([function.lineno, *(decorator.lineno for decorator in function.decorator_list)])


def _places_in(
    function: ast.FunctionDef, definition: Definition, kinds: dict[str, type]
) -> Iterator[Place]:
    nodes = list(ast.walk(function))
    arguments = {node.arg for node in nodes if isinstance(node, ast.arg)}
    assigned = {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    variables = sorted(arguments | assigned)
    called = {getattr(node.func, "id", "") for node in nodes if isinstance(node, ast.Call)}
    numbers = [arg.arg for arg in function.args.args if kinds.get(arg.arg) is float]

    def alike(name: str) -> list[str]:
        if name in called:
            return []
        others = [other for other in variables if other != name]
        if name not in kinds:
            return others
        return [other for other in others if kinds.get(other, kinds[name]) is kinds[name]]

    waiting: list[tuple[ast.AST, ast.AST]] = [(each, function) for each in function.body]
    while waiting:
        node, parent = waiting.pop(0)
        yield Place(node, parent, definition, alike, numbers)
        if not isinstance(node, ast.JoinedStr | ast.arguments):
            waiting += [(child, node) for child in ast.iter_child_nodes(node)]


def _repeated(edits: list[Edit], definition: Definition) -> Iterator[Edit]:
    """A slip is often made twice, as when both loops stop one short, or a line has been copied."""
    lines = definition.lines()
    of_one_kind: dict[str, list[Change]] = defaultdict(list)
    copies: dict[tuple[str, bytes, str], list[Change]] = defaultdict(list)
    for edit in edits:
        change = edit.changes[0]
        if len(edit.changes) == 1 and change.line == change.end_line:
            old = lines[change.line].encode()[change.column : change.end_column]
            of_one_kind[edit.slip].append(change)
            copies[edit.slip, old, change.text].append(change)
    for (slip, _, _), changes in copies.items():
        if 1 < len(changes) <= FEW:
            yield _all_at_once(slip, changes)
    for slip, changes in of_one_kind.items():
        for a, b in combinations(changes, 2) if len(changes) <= FEW else ():
            if a.line != b.line:
                yield _all_at_once(slip, [a, b])


def _all_at_once(slip: str, changes: list[Change]) -> Edit:
    lines = sorted({change.line for change in changes})
    return Edit(slip, tuple(dict.fromkeys(changes)), tuple(lines))
