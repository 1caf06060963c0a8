"""Watch a call from the inside: its tables, and its negative indices. This runs in the worker."""

from __future__ import annotations

import ast
import builtins
import linecache
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import partial, reduce
from numbers import Integral, Real
from operator import getitem
from types import CodeType, FrameType
from typing import Any, NamedTuple

from dpkit.course.check.meter import where

Cell = tuple[int, ...]
Place = tuple[Any, ...]  # a function's name, a variable's, and then perhaps an index or attribute

MOST_CELLS = 400
REPEATS = 300
READ, WRITE = "_dpkit_read", "_dpkit_write"


class Watch(NamedTuple):
    cell: tuple[Place, Cell] | None = None  # of a table: find the line that last sets it
    beyond: float | None = None  # what a negative index reads, in place of the far end
    states: bool = False  # look for a line that is reached again and again with the same values


class Seen(NamedTuple):
    printed: str
    tables: dict[Place, dict[Cell, float | None]]
    wraps: dict[str, str]  # each line on which a computed index was negative, and the expression
    one_row: list[str]  # variables that hold the same list again and again
    stray: str  # a read that failed, in words
    standstill: str  # such a line, and the values
    writer: str  # the line that last set the cell


class Beyond(float):
    """What lies past a table's edge: a score, or a whole row of them."""

    def __getitem__(self, _: object) -> Beyond:
        return self


class _Target:
    """The left side of `table[i][j] = ...`, which reports the store and then makes it."""

    def __init__(self, report: Callable[..., None], table: Any, indices: Place, line: str) -> None:
        self.report, self.table, self.indices, self.line = report, table, indices, line

    def __getitem__(self, index: Any) -> Any:
        return reduce(getitem, (*self.indices, index), self.table)

    def __setitem__(self, index: Any, value: Any) -> None:
        parts = (x if isinstance(x, tuple) else (x,) for x in (*self.indices, index))
        self.report(self.table, sum(parts, ()), self.line)
        reduce(getitem, self.indices, self.table)[index] = value


class Watcher:
    def __init__(self, watch: Watch) -> None:
        self.watch = watch
        self.rewritten: dict[str, dict[tuple[str, int], CodeType]] = {}
        vars(builtins).update({READ: self._read, WRITE: partial(_Target, self._wrote)})
        self.begin()

    def begin(self) -> None:
        self.variables: dict[Place, Any] = {}
        self.states: Counter[tuple[str, str]] = Counter()
        self.wraps: dict[str, str] = {}
        self.writer = self.line = self.entry = self.stray = ""

    def observe(self, frame: FrameType, event: str) -> None:
        function = frame.f_code.co_name
        if function.startswith("<"):  # a comprehension belongs to the line that holds it
            return
        if event == "return":
            self.variables |= {(function, name): x for name, x in _variables(frame).items()}
        if self.watch.states and event == "line":
            self.states[where(frame), _counters(frame)] += 1
        if self.watch.cell:
            (owner, name, *rest), cell = self.watch.cell
            with suppress(Exception):
                if function == owner:
                    self.variables[owner, name] = _variables(frame)[name]
                entry = repr(_entry(dict(_inside(self.variables[owner, name]))[(*rest,)], cell))
                if entry != self.entry:
                    self.writer, self.entry = self.line, entry
            self.line = where(frame.f_back if event == "return" and frame.f_back else frame)

    def seen(self, printed: str) -> Seen:
        tables = {}
        for place, variable in self.variables.items():
            for rest, value in _inside(variable):
                with suppress(Exception):
                    tables[place + rest] = _entries(value)
        one_row = [name for (_, name), x in self.variables.items() if _repeats_a_row(x)]
        (line, values), times = (self.states.most_common(1) or [(("", ""), 0)])[0]
        standstill = f"With {values[:200]}, it keeps coming back to {line}" * bool(
            values and times > REPEATS
        )
        return Seen(printed, tables, dict(self.wraps), one_row, self.stray, standstill, self.writer)

    def _read(self, container: Any, index: Any, line: str, expression: str) -> Any:
        parts = index if isinstance(index, tuple) else [index]
        if not isinstance(container, Mapping) and any(
            isinstance(part, Integral) and int(part) < 0 for part in parts
        ):
            if self.watch.beyond is None:
                self.wraps.setdefault(line, expression)
            elif not isinstance(container, str):
                self.wraps.setdefault(line, expression)
                return Beyond(self.watch.beyond)
        try:
            return container[index]
        except IndexError:
            size = getattr(container, "shape", None) or len(container)
            self.stray = f"{expression} asks for item {index} of something whose size is {size}"
            raise

    def _wrote(self, table: Any, path: Place, line: str) -> None:
        """A store may put back the value that a cell had, which `observe` would not notice."""
        if self.watch.cell:
            (owner, name, *rest), cell = self.watch.cell
            inside = dict(_inside(self.variables.get((owner, name))))
            if any(table is x and (*key, *path) == (*rest, *cell) for key, x in inside.items()):
                self.writer = line

    def rewrite(self, code: CodeType) -> CodeType:
        """The same code, compiled again so that its reads and stores by index can be seen."""
        file = code.co_filename
        if file not in self.rewritten:
            self.rewritten[file] = {}
            with suppress(SyntaxError, ValueError):
                lines = linecache.getlines(file)
                tree = ast.fix_missing_locations(_Indexing(lines).visit(ast.parse("".join(lines))))
                codes = _nested(compile(tree, file, "exec", dont_inherit=True))
                self.rewritten[file] = {(c.co_qualname, c.co_firstlineno): c for c in codes}
        new = self.rewritten[file].get((code.co_qualname, code.co_firstlineno), code)
        same = (new.co_freevars, new.co_varnames) == (code.co_freevars, code.co_varnames)
        return new if same and "<lambda>" not in code.co_qualname else code


class _Indexing(ast.NodeTransformer):
    def __init__(self, lines: list[str]) -> None:
        self.lines = lines

    def _line(self, node: ast.expr) -> ast.Constant:
        return ast.Constant(f"line {node.lineno}: {self.lines[node.lineno - 1].strip()[:200]}")

    def visit_Assign(self, node: ast.Assign | ast.AugAssign) -> ast.AST:
        node.value = self.visit(node.value)
        for target in node.targets if isinstance(node, ast.Assign) else [node.target]:
            if isinstance(target, ast.Subscript):
                table, indices = target.value, list[ast.expr]()
                while isinstance(table, ast.Subscript) and ":" not in ast.unparse(table.slice):
                    indices.insert(0, table.slice)
                    table = table.value
                args = [table, ast.Tuple(indices, ast.Load()), self._line(target)]
                target.value = ast.Call(ast.Name(WRITE, ast.Load()), args, [])
        return node

    visit_AugAssign = visit_Assign

    def visit_Subscript(self, node: ast.Subscript) -> ast.AST:
        expression = ast.unparse(node)
        # An index with a minus sign in front, such as -1 or -k, is meant to count from the end.
        meant = any(isinstance(x, ast.Slice | ast.UnaryOp) for x in ast.walk(node.slice))
        self.generic_visit(node)
        if meant or not isinstance(node.ctx, ast.Load):
            return node
        args = [node.value, node.slice, self._line(node), ast.Constant(expression)]
        return ast.copy_location(ast.Call(ast.Name(READ, ast.Load()), args, []), node)


def _nested(code: CodeType) -> Iterator[CodeType]:
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from _nested(constant)


def _variables(frame: FrameType) -> dict[str, Any]:
    used = {
        name: frame.f_globals[name] for name in frame.f_code.co_names if name in frame.f_globals
    }
    return {name: x for name, x in (used | dict(frame.f_locals)).items() if not callable(x)}


def _repeats_a_row(table: Any) -> bool:
    return (
        type(table) is list
        and len(table) > 2
        and all(type(x) is list and x is table[0] for x in table)
    )


def _counters(frame: FrameType) -> str:
    numbers = (f"{name} = {x}" for name, x in frame.f_locals.items() if isinstance(x, Integral))
    return ", ".join(numbers)


def _inside(variable: Any) -> Iterator[tuple[Place, Any]]:
    """The variable, and whatever it holds that could be a table: three layers, or attributes."""
    yield (), variable
    with suppress(Exception):
        if len(variable) == 3:
            keys = variable if isinstance(variable, dict) else range(3)
            yield from (((key,), variable[key]) for key in keys if type(key) in (int, str))
    if type(variable).__name__ != "module":
        yield from (((name,), x) for name, x in getattr(variable, "__dict__", {}).items())


def _entry(table: Any, cell: Cell) -> Any:
    if isinstance(table, Mapping) and cell in table:
        return _number(table.get(cell))
    for index in cell:
        table = table.get(index) if isinstance(table, Mapping) else table[index]
    return _number(table)


def _number(entry: Any) -> float | None:
    """A cell's score, which may be kept together with a pointer."""
    if isinstance(entry, tuple) and entry:
        entry = entry[0]
    if entry is not None and not isinstance(entry, Real):
        raise TypeError
    return entry if entry is None else float(entry)


def _entries(table: Any) -> dict[Cell, float | None]:
    """The numbers of a list, array or dict of one or two dimensions. Anything else raises."""
    entries: dict[Cell, float | None] = {}
    for key, row in _items(table):
        if isinstance(row, list | dict) or getattr(row, "shape", None):
            entries |= {(int(key), int(j)): _number(entry) for j, entry in _items(row)}
        else:
            entries[tuple(map(int, key)) if isinstance(key, tuple) else (int(key),)] = _number(row)
    if not 1 < len(entries) <= MOST_CELLS:
        raise ValueError
    return entries


def _items(table: Any) -> Any:
    if len(table) > MOST_CELLS:
        raise ValueError
    return table.items() if isinstance(table, Mapping) else enumerate(table)
