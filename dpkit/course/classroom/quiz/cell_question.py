"""What does your table hold at these cells, on this input?"""

from __future__ import annotations

from html import escape
from typing import Any, NamedTuple

from dpkit.course.check.answer_runner import Trial
from dpkit.course.classroom.quiz.question import Material, Question, as_written, code
from dpkit.trace.playback import Playback
from dpkit.trace.recording import CACHE, Cell, Spot, Table

ASKED = 3  # cells
TO_WORK_OUT = 8  # the cells that were set last are left empty, and the asked ones are among them
FEWEST_SET = 4
MOST_CELLS, MOST_ROWS, MOST_COLUMNS = 30, 5, 13
LONGEST_VALUE = 14  # characters


class Filled(NamedTuple):
    """A table at the end of a call."""

    trial: Trial
    table: Table
    values: dict[Cell, Any]
    hidden: list[Cell]  # in the order in which they were last set

    def merit(self) -> tuple[bool, int, int, int]:
        """It should be built on itself, be hard to guess, and give enough to do."""
        playback: Playback = self.trial.outcome.seen
        read = {read.spot.table for step in playback.steps for read in step.reads}
        kinds = len({repr(self.values[cell]) for cell in self.hidden})
        has_numbers = all(isinstance(self.values[cell], int | float) for cell in self.hidden)
        return self.table in read, has_numbers, min(kinds, ASKED), len(self.hidden)


def cell_question(material: Material) -> Question | None:
    tables = [filled for trial in material.trials for filled in _tables_in(trial)]
    best = max(tables, key=Filled.merit, default=None)
    if best is None:
        return None
    asked = _cells_to_ask(best, material)
    function, name = best.table
    what = f"{code(name)}, in {function},"
    if function == CACHE:
        what = f"what {code(name)} has returned, by its arguments,"
    html = (
        f"<p>This is {what} at the end of {material.call(best.trial.args)}. "
        f"Fill in the {len(asked)} cells with a thick border. The other blanks are for working.</p>"
        f"{_drawn(best, asked)}"
    )
    answers = [f"{Spot(best.table, cell)} = {as_written(best.values[cell])}" for cell in asked]
    return Question(html, ", ".join(map(code, answers)))


def _tables_in(trial: Trial) -> list[Filled]:
    """Those that fit on the page, and that the call filled cell by cell."""
    playback: Playback = trial.outcome.seen
    at_the_end = playback.values_after(len(playback.steps))
    found = []
    for table in playback.tables:
        values = {spot.cell: value for spot, value in at_the_end.items() if spot.table == table}
        in_order = sorted(values, key=lambda cell: playback.history[Spot(table, cell)][-1])
        written = [cell for cell in in_order if _was_written(playback, Spot(table, cell))]
        if len(written) >= FEWEST_SET and _fits(values):
            found.append(Filled(trial, table, values, written[-TO_WORK_OUT:]))
    return found


def _was_written(playback: Playback, spot: Spot) -> bool:
    return spot in playback.steps[playback.history[spot][-1]].written()


def _fits(values: dict[Cell, Any]) -> bool:
    rows, columns = _axes(values)
    are_short = all(
        len(as_written(x)) <= LONGEST_VALUE for x in [*values.values(), *rows, *columns]
    )
    is_small = len(values) <= MOST_CELLS and len(rows) <= MOST_ROWS and len(columns) <= MOST_COLUMNS
    return are_short and is_small and len({len(cell) for cell in values}) == 1 and () not in values


def _axes(values: dict[Cell, Any]) -> tuple[list[Cell], list[Cell]]:
    """A cell's last index gives its column, and the others its row."""
    return _in_order({cell[:-1] for cell in values}), _in_order({cell[-1:] for cell in values})


def _in_order(indices: set[Cell]) -> list[Cell]:
    try:
        return sorted(indices)
    except TypeError:  # they are of several types
        return sorted(indices, key=repr)


def _cells_to_ask(filled: Filled, material: Material) -> list[Cell]:
    """Cells with different values, as far as there are any."""
    shuffled = material.rng.sample(filled.hidden, len(filled.hidden))
    one_of_each = {repr(filled.values[cell]): cell for cell in shuffled}
    chosen = list(dict.fromkeys([*one_of_each.values(), *shuffled]))[:ASKED]
    return _in_order(set(chosen))


def _drawn(filled: Filled, asked: list[Cell]) -> str:
    def heading(indices: Cell) -> str:
        return f"<th>{escape(''.join(f'[{index!r}]' for index in indices))}</th>"

    def entry(cell: Cell) -> str:
        if cell not in filled.values:
            return '<td class="absent"></td>'
        if cell in filled.hidden:
            return '<td class="asked"></td>' if cell in asked else "<td></td>"
        return f"<td>{escape(as_written(filled.values[cell]))}</td>"

    rows, columns = _axes(filled.values)
    html = f"<tr><th></th>{''.join(map(heading, columns))}</tr>"
    for row in rows:
        html += f"<tr>{heading(row)}{''.join(entry(row + column) for column in columns)}</tr>"
    return f'<table class="cells">{html}</table>'
