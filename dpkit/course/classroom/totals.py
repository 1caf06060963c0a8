"""A term's totals: a row for each student, and a column for each week."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from dpkit.course.classroom.week_tables import Person, Week, read_week
from dpkit.messages import quote_some, warn


def term_table(paths: Sequence[Path], weights: Sequence[float], drop: int) -> list[list[object]]:
    """Headings, and a row for each student."""
    names = [path.stem for path in paths]
    if len(set(names)) < len(names):  # as with week1/marks.csv and week2/marks.csv
        names = [path.with_suffix("").as_posix() for path in paths]
    weeks = [read_week(*week) for week in zip(paths, names, weights)]
    people = {key: person for week in weeks for key, person in week.people.items()}
    weeks_in = Counter(key for week in weeks for key in week.people)
    seen_once = [one.name or one.id for one in people.values() if weeks_in[one.key] == 1]
    if seen_once and len(weeks) > 1:
        warn(f"{quote_some(seen_once)}: in only one table. See that nobody has two rows.")

    columns = [f"{week.name} (of {week.out_of:g})" for week in weeks]
    table: list[list[object]] = [["student", "student_id", *columns, "dropped", "percent"]]
    for person in sorted(people.values(), key=lambda one: (one.name.casefold(), one.id)):
        marks = [week.marks.get(person.key, "") for week in weeks]
        shown = ["EX" if one is None else one for one in marks]
        table.append([person.name, person.id, *shown, *_dropped_and_percent(person, weeks, drop)])
    return table


def _dropped_and_percent(person: Person, weeks: list[Week], drop: int) -> tuple[str, object]:
    """The weeks with the lowest share are dropped, the heaviest first. One always stays."""
    due = [week for week in weeks if week.weight and week.marks.get(person.key, 0) is not None]
    if not due:
        return "", "EX"
    due.sort(key=lambda week: (week.share(person.key), -week.weight))
    drop = min(drop, len(due) - 1)
    dropped, kept = due[:drop], due[drop:]
    earned = sum(week.weight * week.share(person.key) for week in kept)
    percent = 100 * earned / sum(week.weight for week in kept)
    return "; ".join(week.name for week in dropped), round(percent, 2)
