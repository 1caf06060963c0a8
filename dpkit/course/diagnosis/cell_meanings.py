"""What the cells of a student's table may stand for: (i, j) for v[:i] and w[:j], say.

The results of a recursive function make a table too, with its arguments for indices.
"""

from __future__ import annotations

from collections.abc import Iterator
from enum import Enum, auto
from itertools import combinations, permutations, product
from typing import Any, NamedTuple

from dpkit.course.check.answer_runner import Trial
from dpkit.course.check.watcher import CALLS
from dpkit.course.definition import MALFORMED, Problem, is_close
from dpkit.course.plain_values import Args, Named
from dpkit.trace.recording import Cell, Table

HUGE = 999  # a number from here up may stand for infinity


class Cut(Enum):
    """The part of a sequence that an index k stands for. Of a number, it stands for k itself."""

    BEFORE = auto()  # v[:k]
    THROUGH = auto()  # v[: k + 1]
    FROM = auto()  # v[k:]
    LAST = auto()  # the last k items

    @property
    def keeps_the_end(self) -> bool:
        return self in (Cut.FROM, Cut.LAST)

    def size(self, k: int, value: Any) -> int:
        """How much of the value is kept."""
        if isinstance(value, int) or self in (Cut.BEFORE, Cut.LAST):
            return k
        return k + 1 if self is Cut.THROUGH else len(value) - k

    def part(self, value: Any, size: int) -> Any:
        if isinstance(value, int):
            return size
        return value[len(value) - size :] if self.keeps_the_end else value[:size]


def _size_of(value: Any) -> int:
    return value if isinstance(value, int) else len(value)


class Meaning(NamedTuple):
    """One guess at a table: which index cuts which argument, and how."""

    problem: Problem  # which asks for the optimum alone
    table: Table
    axes: dict[str, int]  # for each argument, its index's position; with none, grids are cut
    cut: Cut

    def cells(self, trial: Trial) -> dict[Cell, Any]:
        cells: dict[Cell, Any] = trial.outcome.seen.tables.get(self.table, {})
        return cells

    def written(self, trial: Trial) -> list[Cell]:
        return [spot.cell for spot in trial.outcome.seen.writers if spot.table == self.table]

    def smaller(self, args: Args, cell: Cell) -> Args | None:
        """The input that a cell stands for, if any."""
        if len(cell) <= max(self.axes.values(), default=1):
            return None
        if not all(isinstance(k, int) for k in cell):
            return None
        named = self.problem.named(args)
        parts = self._parts(named, cell) if self.axes else _corners(named, cell)
        return tuple((named | parts).values()) if parts else None

    def _parts(self, named: Named, cell: Cell) -> Named:
        sizes = {name: self.cut.size(cell[axis], named[name]) for name, axis in self.axes.items()}
        if not all(0 <= size <= _size_of(named[name]) for name, size in sizes.items()):
            return {}
        sizes |= _companions(named, sizes)
        return {name: self.cut.part(named[name], size) for name, size in sizes.items()}

    def whole(self, trial: Trial) -> Cell | None:
        """The cell that stands for the whole input: the last, or the first."""
        cells = list(self.cells(trial))
        ends = cells[-1:] + cells[:1]
        return next((cell for cell in ends if self.smaller(trial.args, cell) == trial.args), None)

    def is_right(self, trial: Trial, cell: Cell | None) -> bool | None:
        """Whether a cell holds the answer to its input, or None if it stands for none."""
        if cell is None or cell not in self.cells(trial):
            return None
        smaller = self.smaller(trial.args, cell)
        if smaller is None:
            return None
        try:
            return agrees(self.optimum_in(trial, cell, smaller), self.problem.expected(smaller))
        except MALFORMED:  # an input with no items, say, may have no answer
            return None

    def is_wrong(self, trial: Trial, cell: Cell | None) -> bool:
        return self.is_right(trial, cell) is False

    def optimum_in(self, trial: Trial, cell: Cell, smaller: Args) -> Any:
        """A cell's value. If it holds a whole solution, such as a string, that one's optimum."""
        entry = self.cells(trial)[cell]
        if self.problem.optimum and isinstance(entry, str | list | tuple):
            return self.problem.optimum(entry, *smaller)
        return entry


def _companions(named: Named, sizes: dict[str, int]) -> dict[str, int]:
    """The sizes of the sequences that must be cut along with those.

    A list has an item for each of another's, as weights have for coins. A string has a letter
    for each letter of two others.
    """
    found = {}
    for name, value in named.items():
        alike = [other for other in named if other != name and type(named[other]) is type(value)]
        fits = isinstance(value, list) or (isinstance(value, str) and len(alike) == 2)
        if name not in sizes and fits and len(value) == sum(len(named[other]) for other in alike):
            found[name] = sum(sizes.get(other, len(named[other])) for other in alike)
    return found


def _is_grid(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(row, list) for row in value)


def _corners(named: Named, cell: Cell) -> Named:
    """Each grid, less as many rows and columns as lie beyond the cell."""
    grids = {name: value for name, value in named.items() if _is_grid(value)}
    rows = [row for grid in grids.values() for row in grid]
    below = max(map(len, grids.values()), default=0) - 1 - cell[0]
    beside = max(map(len, rows), default=0) - 1 - cell[1]
    if min(below, beside, *cell) < 0:
        return {}
    return {
        name: [row[: len(row) - beside] for row in grid[: len(grid) - below]]
        for name, grid in grids.items()
    }


def agrees(entry: Any, right: Any) -> bool:
    if right is None:  # people write that in many ways
        return entry in (None, 0, -1) or (isinstance(entry, int | float) and abs(entry) >= HUGE)
    return is_close(entry, right)


def meanings(problem: Problem, trials: list[Trial]) -> Iterator[Meaning]:
    """Every guess at every table that is written to in those watched calls."""
    problem = problem.without_traceback or problem
    example = problem.named(trials[0].args) if trials else {}
    cuttable = [name for name, value in example.items() if isinstance(value, int | str | list)]
    names = [name for name in cuttable if not _is_grid(example[name])]
    varying = _varying_axes(trials)
    # A memo lacks the base cases, so the calls come first. Then grids, before their rows.
    for table in sorted(varying, key=lambda table: (table.function != CALLS, -len(varying[table]))):
        if len(names) < len(cuttable):
            yield Meaning(problem, table, {}, Cut.BEFORE)
        for count in (3, 2) if len(varying[table]) > 1 else (1,):
            for axes in combinations(sorted(varying[table]), count):
                for chosen, cut in product(permutations(names, count), Cut):
                    yield Meaning(problem, table, dict(zip(chosen, axes)), cut)


def _varying_axes(trials: list[Trial]) -> dict[Table, set[int]]:
    """For each table that is written to, the positions of the indices that tell its cells apart."""
    varying: dict[Table, set[int]] = {}
    for trial in trials:
        seen = trial.outcome.seen
        for table in dict.fromkeys(spot.table for spot in seen.writers):
            for axis, indices in enumerate(zip(*seen.tables.get(table, {}))):
                if len(set(indices)) > 1:
                    varying.setdefault(table, set()).add(axis)
    return varying
