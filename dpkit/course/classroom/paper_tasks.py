"""The kinds of table that can be set on paper. A seed gives each its numbers or letters."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from random import Random
from typing import NamedTuple

from dpkit import puzzles
from dpkit.alignment.matrix import load_matrix
from dpkit.alignment.scoring import Scoring
from dpkit.alignment.table import table
from dpkit.draw.board import Board, Cell, Mark
from dpkit.draw.graph import network, score_captions
from dpkit.draw.grids import lattice
from dpkit.draw.picture import Picture, beside, note, stack
from dpkit.draw.spelling import spelled
from dpkit.draw.strip import strip
from dpkit.draw.tables import matrix
from dpkit.paths.change import greedy, make_change
from dpkit.paths.dag import longest_path

Scheme = tuple[tuple[int, str], ...]  # marks, and what they are for

FILLING: Scheme = (
    (1, "the cells that start the table"),
    (3, "the other cells, less 1 for each that does not follow from the student's earlier ones"),
    (1, "the result that their table gives"),
    (1, "one best path through their table, and what it stands for"),
)
FINDING: Scheme = ((2, "the cell"), (1, "its right value"), (1, "the right result"))
ALIKE = ("ILV", "DEQ", "KR", "FYW", "ST")  # amino acids that often replace each other
# The edges of a graph whose vertices are numbered in a topological order.
GRAPH = ((0, 1), (0, 2), (1, 3), (1, 4), (2, 4), (3, 5), (4, 5), (4, 6), (5, 7), (6, 7))


class Task(NamedTuple):
    title: str
    rules: str
    blank: Picture
    asked: str  # what is to be written below it, beside the result
    solved: Picture
    result: float
    scheme: Scheme = FILLING
    is_wide: bool = False  # it needs the whole width of a page

    @property
    def marks(self) -> int:
        return sum(marks for marks, _ in self.scheme)


def _to_fill_in(
    title: str, rules: str, board: Board, asked: str, draw: Callable[[Board], Picture] = lattice
) -> Task:
    blank = replace(board, values=dict.fromkeys(board.values), path=(), ties=())
    solved = stack(draw(board), spelled(board, board.path))
    return Task(title, rules, draw(blank), asked, solved, _result_of(board))


def _result_of(board: Board) -> float:
    return board.values[board.path[-1]] or 0


def _practice_table(kind: str, seed: str) -> Task:
    puzzle = puzzles.KINDS[kind]
    asked = "Walk (S and E)" if puzzle.is_city else "Alignment"
    return _to_fill_in(puzzle.title, puzzle.rules, puzzles.solved(kind, seed), asked)


def _change(seed: str) -> Task:
    """Coins with which the greedy method fails, so that the table is needed."""
    rng = Random(seed)
    while True:
        coins, amount = [1, *sorted(rng.sample(range(3, 10), 2))], rng.randint(12, 16)
        best = make_change(amount, coins)
        if len(best.coins or ()) < len(greedy(amount, coins) or ()):
            break
    rules = (
        f"The coins are 1, {coins[1]} and {coins[2]}. "
        f"Each cell holds the fewest coins that make its amount. Make {amount}."
    )
    return _to_fill_in("Making change", rules, best.board(), "Coins", strip)._replace(is_wide=True)


def _dag(seed: str) -> Task:
    rng = Random(seed)
    names = ["S", *rng.sample("ABCDEF", 6), "T"]  # so the alphabet is no topological order
    edges = [(names[a], names[b], rng.randint(-3, 9)) for a, b in GRAPH]
    best = longest_path(edges, "S", "T")
    assert best.path and best.score is not None
    solved = network(edges, captions=score_captions(best.scores), path=best.path)
    return Task(
        title="The longest path",
        rules="Under each vertex, write the weight of the heaviest path to it from S. End at T.",
        blank=network(edges, captions=dict.fromkeys(names, "s = ____")),
        asked="Path",
        solved=stack(solved, note(" → ".join(map(str, best.path)))),
        result=best.score,
        is_wide=True,
    )


def _matrix(seed: str) -> Task:
    rng = Random(seed)
    pairs = [rng.sample(group, 2) for group in rng.sample(ALIKE, 3)]
    v, w = [a for a, _ in pairs], [b for _, b in pairs]
    v.insert(rng.randrange(4), rng.choice(v))
    w.insert(rng.randrange(4), rng.choice(v))
    w.insert(rng.randrange(5), rng.choice(w))
    blosum = load_matrix("BLOSUM62")
    board = table("".join(v), "".join(w), Scoring(matrix=blosum, sigma=3)).board()
    rules = "Align all of both proteins. An indel costs 3, and a pair earns its score in BLOSUM62."
    task = _to_fill_in("A scoring matrix", rules, board, "Alignment")
    letters = sorted({*v, *w})
    scores = matrix({(a, b): blosum[a, b] for a in letters for b in letters})
    return task._replace(blank=beside(task.blank, scores), is_wide=True)


def _affine(seed: str) -> Task:
    """Two sequences that differ by a gap of two letters."""
    rng = Random(seed)
    w = "".join(rng.choices("ACGT", k=2))
    at = rng.randrange(3)
    v = w[:at] + "".join(rng.choices("ACGT", k=2)) + w[at:]
    scoring = Scoring(match=rng.randint(3, 6), mu=2, rho=rng.randint(2, 4), sigma=1)
    rules = (
        f"A match earns {scoring.match}, a mismatch costs {scoring.mu}, and a gap of x letters "
        f"costs {scoring.rho} + x. Write −∞ in a cell that no path reaches."
    )
    task = _to_fill_in("Affine gaps", rules, table(v, w, scoring).board(), "Alignment")
    return task._replace(is_wide=True)


def _error(seed: str) -> Task:
    """A table with one slip, which the later cells carry on, so that it changes the result."""
    rng = Random(seed)
    right = puzzles.solved("global", seed)
    inner = [cell for cell in right.path[1:-1] if min(cell) > 0]
    cell = rng.choice(inner)
    wrong = _with_a_slip(right, cell, rng.choice([1, 2]))
    correction = f"{right.name(cell)} should be {right.label(cell)}, and not {wrong.label(cell)}."
    return Task(
        title="Find the error",
        rules=f"A global alignment. {puzzles.SCORES} One cell does not follow from those before "
        "it, and the later ones carry its error on. Circle it, and find the right result.",
        blank=lattice(wrong),
        asked="The cell should hold",
        solved=stack(lattice(replace(wrong, marks={cell: Mark.WRONG})), note(correction)),
        result=_result_of(right),
        scheme=FINDING,
    )


def _with_a_slip(right: Board, at: Cell, extra: int) -> Board:
    """The table as it is filled if that one cell gets too much. It has no arrows or path."""
    values: dict[Cell, float | None] = {}
    so_far = replace(right, values=values)
    for cell in right.values:
        best = max((so_far.total(term) for term in right.terms.get(cell, ())), default=0)
        values[cell] = best + extra if cell == at else best
    return replace(so_far, terms={}, path=(), ties=())


TASKS: dict[str, Callable[[str], Task]] = {
    **{kind: partial(_practice_table, kind) for kind in puzzles.KINDS},
    "change": _change,
    "dag": _dag,
    "matrix": _matrix,
    "affine": _affine,
    "error": _error,
}
