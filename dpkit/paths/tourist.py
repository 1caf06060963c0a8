"""The Manhattan tourist problem (section 6.3)."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from dpkit import limits, validation
from dpkit.dataframes import refuse_table
from dpkit.decimals import Units, units_for_floats
from dpkit.draw.board import Board, Cell, Edge, Term, check_drawable
from dpkit.draw.grids import lattice, streets
from dpkit.draw.picture import Drawable, Picture, titled
from dpkit.draw.plots import heat_map
from dpkit.draw.style import number

NumberRows = list[list[float]]
Corner = tuple[int, int]


def tourist_table(
    down: NumberRows, right: NumberRows, diagonal: NumberRows | None = None
) -> NumberRows:
    """The book's ManhattanTourist: s[i][j] is the weight of the longest path to (i, j).

    >>> tourist_table(down=[[1, 5]], right=[[2], [3]])
    [[0, 2], [1, 7]]
    """
    n, m = len(down), len(right[0])
    s: NumberRows = [[0] * (m + 1) for _ in range(n + 1)]
    for i in range(1, n + 1):
        s[i][0] = s[i - 1][0] + down[i - 1][0]
    for j in range(1, m + 1):
        s[0][j] = s[0][j - 1] + right[0][j - 1]
    for i in range(1, n + 1):
        for j in range(1, m + 1):
            s[i][j] = max(s[i - 1][j] + down[i - 1][j], s[i][j - 1] + right[i][j - 1])
            if diagonal:
                s[i][j] = max(s[i][j], s[i - 1][j - 1] + diagonal[i - 1][j - 1])
    return s


def greedy_tour(
    down: Sequence[Sequence[float]],
    right: Sequence[Sequence[float]],
    diagonal: Sequence[Sequence[float]] = (),
    south_on_ties: bool = True,
) -> tuple[list[Corner], float]:
    """The path that always takes the richest open street, until there is none, and its weight."""
    n, m = len(down), len(right[0])
    path = [(0, 0)]
    total: float = 0
    while True:
        i, j = path[-1]
        south = down[i][j] if i < n else -math.inf
        east = right[i][j] if j < m else -math.inf
        south_east = diagonal[i][j] if diagonal and i < n and j < m else -math.inf
        richest = max(south, east, south_east)
        if richest == -math.inf:
            return path, total
        total += richest
        if south == richest and (south_on_ties or east < richest):
            path.append((i + 1, j))
        elif east == richest:
            path.append((i, j + 1))
        else:
            path.append((i + 1, j + 1))


def manhattan_tourist(
    down: Iterable[Iterable[float]],
    right: Iterable[Iterable[float]],
    diagonal: Iterable[Iterable[float]] | None = None,
) -> Tour:
    """The heaviest path across a city of n × m blocks, walking only south and east.

    `down` has n rows of m + 1 weights, `right` n + 1 rows of m, and `diagonal` n rows of m.

    >>> tour = manhattan_tourist(down=[[1, 5]], right=[[2], [3]])
    >>> tour.score, tour.path
    (7, [(0, 0), (0, 1), (1, 1)])
    """
    city = _checked(down, right, diagonal)
    s = tourist_table(city.down, city.right, city.diagonal)
    n, m = len(city.down), len(city.right[0])
    if s[n][m] == -math.inf:
        raise ValueError(f"Every way to the corner ({n}, {m}) passes a closed street.")
    path = [(n, m)]
    while path[-1] != (0, 0):
        path.append(city.winners(s, *path[-1])[0])
    table = city.unscaled(s)
    return Tour(table[n][m], path[::-1], table, city, s)


class City(NamedTuple):
    """The weights of the streets, scaled to `units` in which equal paths compare equal."""

    down: NumberRows
    right: NumberRows
    diagonal: NumberRows
    units: Units

    def streets_into(self, i: int, j: int) -> Iterator[tuple[Corner, float, str]]:
        """Each street's start, weight and heading, in order of preference among ties."""
        if i > 0:
            yield (i - 1, j), self.down[i - 1][j], "south"
        if j > 0:
            yield (i, j - 1), self.right[i][j - 1], "east"
        if i > 0 and j > 0 and self.diagonal:
            yield (i - 1, j - 1), self.diagonal[i - 1][j - 1], "south-east"

    def winners(self, s: NumberRows, i: int, j: int) -> list[Corner]:
        """The corners from which a best path steps to (i, j), given the table s."""
        if s[i][j] == -math.inf:
            return []
        return [
            (p, q)
            for (p, q), weight, _ in self.streets_into(i, j)
            if self.units.tied(s[p][q] + weight, s[i][j])
        ]

    def unscaled(self, rows: NumberRows) -> NumberRows:
        """Weights or totals as the user sees them."""
        return [[self.units.unscaled(x) for x in row] for row in rows]


@dataclass(frozen=True, repr=False)
class Tour(Drawable):
    """The best path from (0, 0) to (n, m). `table[i][j]` is the best score up to (i, j)."""

    score: float
    path: list[Corner]
    table: NumberRows
    _city: City
    _s: NumberRows  # the table, in the city's units

    def greedy(self) -> tuple[list[Corner], float]:
        """The greedy tourist's path through the same city, and its weight."""
        city = self._city
        path, total = greedy_tour(city.down, city.right, city.diagonal)
        return path, city.units.unscaled(total)

    def board(self) -> Board:
        """The table and the streets for drawing, with every best path."""
        check_drawable(*self.path[-1])
        city = self._city
        values: dict[Cell, float] = {
            (i, j): x for i, row in enumerate(self.table) for j, x in enumerate(row)
        }
        weights = [city.unscaled(rows) for rows in (city.down, city.right, city.diagonal)]
        return Board(
            values,
            {cell: self._terms(*cell) for cell in values},
            self.path,
            ties=self._edges_of_best_paths(),
            names=("best path", "greedy path"),
            streets=streets(*weights),
        )

    def _terms(self, i: int, j: int) -> list[Term]:
        if (i, j) == (0, 0):
            return [Term(None, 0, "the source", wins=True)]
        winners = self._city.winners(self._s, i, j)
        return [
            Term(start, self._city.units.unscaled(weight), f"walk {heading}", start in winners)
            for start, weight, heading in self._city.streets_into(i, j)
            if weight > -math.inf
        ]

    def _edges_of_best_paths(self) -> set[Edge]:
        edges: set[Edge] = set()
        waiting = {self.path[-1]}
        while waiting:
            corner = max(waiting)  # the last in the table, so that none is met twice
            waiting.remove(corner)
            for start in self._city.winners(self._s, *corner):
                edges.add((start, corner))
                waiting.add(start)
        return edges

    def picture(self) -> Picture:
        title = f"Best score: {number(self.score)}"
        if max(self.path[-1]) > limits.DRAWN_SIDE:
            return heat_map(self.table, self.path, title)
        return titled(title, lattice(self.board()))


def _checked(
    down: Iterable[Iterable[float]],
    right: Iterable[Iterable[float]],
    diagonal: Iterable[Iterable[float]] | None,
) -> City:
    """The city, if the three grids hold numbers and fit together."""
    given = {"down": down, "right": right}
    if diagonal is not None:
        given["diagonal"] = diagonal
    for name, table in given.items():
        refuse_table(table, name, "table.values.tolist()")
    try:
        grids = {name: _copied(rows) for name, rows in given.items()}
    except TypeError:
        raise TypeError(
            "down, right and diagonal must each be a list of rows of numbers."
        ) from None
    if not grids["right"]:
        raise ValueError("right has no rows. Even a city of one corner has one: [[]].")
    n, m = len(grids["down"]), len(grids["right"][0])
    _check_size((n + 1) * (m + 1))
    shapes = {"down": (n, m + 1), "right": (n + 1, m), "diagonal": (n, m)}
    for name, rows in grids.items():
        height, width = shapes[name]
        needs = f"but a city of {n} × {m} blocks needs"
        if len(rows) != height:
            raise ValueError(f"{name} has {len(rows)} rows, {needs} {height}.")
        for i, row in enumerate(rows):
            if len(row) != width:
                raise ValueError(
                    f"{name}[{i}] has {len(row)} weights, {needs} {width} in each row."
                )
            row[:] = (validation.number(x, f"{name}[{i}][{j}]") for j, x in enumerate(row))
    all_rows = [row for rows in grids.values() for row in rows]
    units = units_for_floats(x for row in all_rows for x in row)
    for row in all_rows:
        row[:] = map(units.scaled, row)
    return City(grids["down"], grids["right"], grids.get("diagonal", []), units)


def _copied(rows: Iterable[Iterable[float]]) -> NumberRows:
    """The rows as lists. A city far past the limit is refused before all of it is copied."""
    copy: NumberRows = []
    for row in rows:
        if isinstance(row, Mapping) or isinstance(rows, Mapping):  # its keys would pass for weights
            raise TypeError
        copy.append(list(row))
        _check_size(len(copy) * len(copy[0]))
    return copy


def _check_size(corners: int) -> None:
    if corners > limits.TABLE_CELLS:
        raise ValueError(f"The city has over {limits.TABLE_CELLS:,} corners. Use a smaller one.")
