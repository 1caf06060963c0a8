"""The kinds of slip that a small edit can mend. They know Python, and nothing of any problem.

Each rule is shown every node of the student's code, and yields the edits that suit that node.
An edit's words say what is wrong with the code as it stands, and not how to put it right.
"""

from __future__ import annotations

import ast
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from dpkit.course.diagnosis.edits import Change, Edit, Place, Rule, replacement

Edits = Iterator[Edit]

INFINITIES = ["float('inf')", "float('-inf')"]
OFF_BY_ONE = "a comparison is off by one"
WRONG_TEST = "a comparison tests the wrong thing"
# For each comparison: the one that differs only for equal values, and those that differ more.
COMPARISONS: dict[type, tuple[list[str], list[str]]] = {
    ast.Lt: (["<="], [">", ">="]),
    ast.LtE: (["<"], [">", ">=", "=="]),
    ast.Gt: ([">="], ["<", "<="]),
    ast.GtE: ([">"], ["<", "<=", "=="]),
    ast.Eq: ([], ["!=", "<=", ">="]),
    ast.NotEq: ([], ["==", "<", ">"]),
}
SIMPLE_STATEMENT = ast.Assign | ast.AugAssign | ast.Expr | ast.Return | ast.Break | ast.Continue


def _calls(node: Any, *names: str) -> bool:
    return isinstance(node, ast.Call) and getattr(node.func, "id", "") in names


def _is_number(node: Any) -> bool:
    if isinstance(node, ast.UnaryOp):
        return _is_number(node.operand)
    return isinstance(node, ast.Constant) and type(node.value) in (int, float)


def _is_value(place: Place) -> bool:
    """Whether the node may be a number that is assigned, returned, or given to min or max."""
    node, parent = place.node, place.parent
    if isinstance(node, ast.List | ast.ListComp | ast.Dict | ast.Tuple | ast.Starred):
        return False
    if isinstance(parent, ast.Assign | ast.AugAssign | ast.Return):
        return node is parent.value
    if isinstance(parent, ast.IfExp):
        return node is not parent.test
    return _calls(parent, "min", "max") and node in parent.args


def _one_more_or_less(place: Place, slip: str, node: Any = None) -> Edits:
    for step in ("+ 1", "- 1"):
        yield place.edit(slip, f"{place.text(node)} {step}", node)


def ranges(place: Place) -> Edits:
    if not _calls(place.node, "range") or not place.node.args:
        return
    args = place.node.args
    stop = args[1] if len(args) > 1 else args[0]
    counts_down = len(args) == 3 and isinstance(args[2], ast.UnaryOp)
    onward, back = ("- 1", "+ 1") if counts_down else ("+ 1", "- 1")
    yield place.edit("a range stops one short", f"{place.text(stop)} {onward}", stop)
    yield place.edit("a range goes one too far", f"{place.text(stop)} {back}", stop)
    if len(args) == 1:
        yield place.edit("a range starts one too early", f"range(1, {place.text(stop)})")
    else:
        start = args[0]
        yield place.edit("a range starts one too early", f"{place.text(start)} {onward}", start)
        yield place.edit("a range starts one too late", f"{place.text(start)} {back}", start)


def indices(place: Place) -> Edits:
    node = place.node
    if not isinstance(node, ast.Subscript):
        return
    if isinstance(node.slice, ast.Slice):
        for bound in (node.slice.lower, node.slice.upper):
            if bound:
                yield from _one_more_or_less(place, "a slice is off by one", bound)
                yield place.edit("a slice leaves something out", "None", bound)
        yield place.edit("a slice should not be there", place.text(node.value))
        return
    parts = node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice]
    for index in parts:
        yield from _one_more_or_less(place, "an index is off by one", index)
    if isinstance(node.value, ast.Subscript) and not isinstance(node.value.slice, ast.Slice):
        parts = [node.value.slice, node.slice]
    if len(parts) == 2:
        yield _exchange(place, "two indices are the wrong way round", *parts)
        for step in ("+ 1", "- 1"):
            changes = tuple(replacement(index, f"{place.text(index)} {step}") for index in parts)
            yield Edit("an index is off by one", changes, (node.lineno,))


def _exchange(place: Place, slip: str, a: Any, b: Any) -> Edit:
    changes = (replacement(a, place.text(b)), replacement(b, place.text(a)))
    return Edit(slip, changes, tuple(sorted({a.lineno, b.lineno})))


def comparisons(place: Place) -> Edits:
    node = place.node
    if not (isinstance(node, ast.Compare) and len(node.ops) == 1):
        return
    left, right = place.text(node.left), place.text(node.comparators[0])
    near, far = COMPARISONS.get(type(node.ops[0]), ([], []))
    for sign in near:
        yield place.edit(OFF_BY_ONE, f"{left} {sign} {right}")
    for sign in far:
        yield place.edit(WRONG_TEST, f"{left} {sign} {right}")
    if far:
        yield from _one_more_or_less(place, OFF_BY_ONE, node.comparators[0])


def conditions(place: Place) -> Edits:
    node = place.node
    if isinstance(node, ast.BoolOp):
        other = " or " if isinstance(node.op, ast.And) else " and "
        parts = [place.text(part) for part in node.values]
        yield place.edit("“and” and “or” are mixed up", other.join(parts))
        neutral = str(isinstance(node.op, ast.And))
        for part in node.values:
            yield place.edit("a condition has a part too many", neutral, part)
    if isinstance(node, ast.If | ast.IfExp):
        yield place.edit("a special case does harm", "False", node.test)
        yield place.edit("a condition shuts out cases that are needed", "True", node.test)
        yield place.edit(WRONG_TEST, f"not {place.text(node.test)}", node.test)
    if isinstance(node, ast.If):
        line = place.definition.lines()[node.lineno].encode()
        is_elif = line[node.col_offset :].startswith(b"elif")
        old, new = ("elif", "if") if is_elif else ("if", "elif")
        change = Change(node.lineno, node.col_offset, node.lineno, node.col_offset + len(old), new)
        yield Edit("“if” and “elif” are mixed up", (change,), (node.lineno,))


def values(place: Place) -> Edits:
    node, parent = place.node, place.parent
    slip = "a value is wrong"
    is_in_a_row = isinstance(parent, ast.List | ast.ListComp | ast.Tuple | ast.Dict)
    if isinstance(node, ast.Constant) and type(node.value) is bool:
        yield place.edit(slip, str(not node.value))
    elif _is_value(place) or (_is_number(node) and is_in_a_row):
        yield from _one_more_or_less(place, slip)
        for constant in ["0", "1", *INFINITIES, f"-{place.text()}"]:
            yield place.edit(slip, constant)
    elif _is_number(node) and isinstance(parent, ast.BinOp):
        yield from _one_more_or_less(place, slip)


def sums(place: Place) -> Edits:
    node = place.node
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub | ast.Mult):
        left, right = place.text(node.left), place.text(node.right)
        sign = "-" if isinstance(node.op, ast.Add) else "+"
        yield place.edit("the arithmetic is wrong", f"{left} {sign} {right}")
        for part in (left, right):
            yield place.edit("the arithmetic is wrong", part)


def choices(place: Place) -> Edits:
    node = place.node
    if not _calls(node, "min", "max"):
        return
    name = node.func.id
    yield place.edit("min and max are mixed up", "max" if name == "min" else "min", node.func)
    yield place.edit(f"a {name} lacks a candidate", f"{name}(0, {place.text()})")
    if len(node.args) == 1 and not node.keywords:
        default = f"{name}({place.text(node.args[0])}, default=0)"
        yield place.edit(f"a {name} may have nothing to choose from", default)
    elif not node.keywords:
        for arg, neighbour in zip(node.args, [*node.args[1:], node.args[0]]):
            yield place.edit(f"a {name} has a candidate too many", place.text(neighbour), arg)


def assignments(place: Place) -> Edits:
    node = place.node
    if isinstance(node, ast.AugAssign):
        target, value = ast.unparse(node.target), place.text(node.value)
        yield place.edit("a value is added to, where it should be replaced", f"{target} = {value}")
    if isinstance(node, ast.Assign) and not isinstance(node.targets[0], ast.Tuple):
        old, new = place.text(node.targets[0]), place.text(node.value)
        for form in ("max({}, {})", "min({}, {})", "{} + {}", "{} or {}"):
            both = form.format(old, new)
            yield place.edit("a value is overwritten, though it still counts", both, node.value)
        if isinstance(node.value, ast.Name | ast.Subscript):
            yield place.edit("a list is shared, and not copied", f"{new}.copy()", node.value)


def statements(place: Place) -> Edits:
    node = place.node
    if isinstance(node, SIMPLE_STATEMENT):
        yield place.edit("a statement does harm", "pass")
    if isinstance(node, ast.Break | ast.Return):
        yield place.edit("a loop is left too soon", "continue")
    if isinstance(node, ast.Continue):
        yield place.edit("a loop goes on too long", "break")


def loops(place: Place) -> Edits:
    node = place.node
    if not isinstance(node, ast.For):
        return
    items = place.text(node.iter)
    for reordered in (f"[*{items}][::-1]", f"sorted({items})"):
        yield place.edit("a loop goes in the wrong order", reordered, node.iter)
    inner = node.body[0]
    if isinstance(inner, ast.For):
        slip = "two loops are nested the wrong way round"
        targets = _exchange(place, slip, node.target, inner.target)
        iterables = _exchange(place, slip, node.iter, inner.iter)
        yield targets._replace(changes=targets.changes + iterables.changes)


def indents(place: Place) -> Edits:
    """The last statement of a block moved out of it, and the one after a block moved in."""
    slip = "a statement is at the wrong indent"
    for block in _blocks_of(place.node):
        if len(block) > 1 and not isinstance(place.node, ast.FunctionDef):
            yield _indented(place, slip, block[-1], place.node.col_offset)
        for first, second in pairwise(block):
            if inner_blocks := _blocks_of(first):
                yield _indented(place, slip, second, inner_blocks[-1][0].col_offset)


def _blocks_of(node: Any) -> list[list[ast.stmt]]:
    blocks = [getattr(node, "body", None), getattr(node, "orelse", None)]
    return [block for block in blocks if block and isinstance(block, list)]


def _indented(place: Place, slip: str, statement: Any, column: int) -> Edit:
    lines = place.definition.lines()
    blank = lines[statement.lineno][0]  # a space or a tab
    changes = [
        Change(number, 0, number, statement.col_offset, blank * column)
        for number in range(statement.lineno, statement.end_lineno + 1)
        if lines[number][: statement.col_offset].isspace()
    ]
    return Edit(slip, tuple(changes), (statement.lineno,))


def order(place: Place) -> Edits:
    for block in _blocks_of(place.node):
        for a, b in pairwise(block):
            if isinstance(a, SIMPLE_STATEMENT) and isinstance(b, SIMPLE_STATEMENT):
                changes = (replacement(a, ast.unparse(b)), replacement(b, ast.unparse(a)))
                yield Edit("two statements are in the wrong order", changes, (a.lineno, b.lineno))


def negative_indices(place: Place) -> Edits:
    """A read such as s[i - 1][j], guarded so that it finds a neutral value beyond the border."""
    node = place.node
    is_whole = not (isinstance(place.parent, ast.Subscript) and node is place.parent.value)
    if not (isinstance(node, ast.Subscript) and isinstance(node.ctx, ast.Load) and is_whole):
        return
    differences = [part for part in ast.walk(node) if isinstance(getattr(part, "op", 0), ast.Sub)]
    if differences:
        guard = " and ".join(f"{place.text(part)} >= 0" for part in differences)
        slip = "an index goes below 0, and Python then reads from the far end"
        for beyond in ["0", *INFINITIES]:
            yield place.edit(slip, f"{place.text()} if {guard} else {beyond}")


def variables(place: Place) -> Edits:
    node = place.node
    if isinstance(node, ast.Name):
        for other in place.alike(node.id):
            yield place.edit("the wrong variable is used", other)


def missing_terms(place: Place) -> Edits:
    if _is_value(place):
        for name in place.numbers:
            for sign in "+-":
                yield place.edit("a term is missing", f"{place.text()} {sign} {name}")
        yield place.edit("a value may fall below 0", f"max(0, {place.text()})")


def missing_exits(place: Place) -> Edits:
    if isinstance(place.node, ast.If) and isinstance(place.node.body[-1], SIMPLE_STATEMENT):
        last = place.node.body[-1]
        for jump in ("break", "continue"):
            yield place.edit("a loop should move on", f"{ast.unparse(last)}; {jump}", last)


# The likely slips are tried first. The others have more edits, and mend by accident more often.
LIKELY: list[Rule] = [
    ranges,
    comparisons,
    indices,
    loops,
    choices,
    conditions,
    assignments,
    statements,
    indents,
    order,
    values,
    sums,
    negative_indices,
]
LESS_LIKELY: list[Rule] = [variables, missing_terms, missing_exits]
