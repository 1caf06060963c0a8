"""Each student's marks for one week, from a table that any release of `dpkit grade` wrote."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from dpkit.course.classroom.markbook import FIRST_COLUMNS, FORMAT
from dpkit.course.classroom.markbook_rows import AttemptRank
from dpkit.course.classroom.platforms import Platform, Sender, senders
from dpkit.course.classroom.roster import EXCUSED
from dpkit.course.classroom.spreadsheet import Record, folded, read_records
from dpkit.course.classroom.upload import assigned_sheets
from dpkit.messages import quote_some, warn


class Person(NamedTuple):
    key: str  # which is the same in every week
    name: str
    id: str


class Week(NamedTuple):
    name: str
    weight: float
    out_of: float
    marks: dict[str, float | None]  # by a person's key, and None if they are excused
    people: dict[str, Person]

    def share(self, key: str) -> float:
        """Of the marks on offer. Somebody who sent nothing has none."""
        return (self.marks.get(key) or 0) / self.out_of


def read_week(path: Path, name: str, weight: float) -> Week:
    counting = _counting_rows(path)
    assigned = _sheets_assigned(counting.values(), path)
    marks: dict[str, float | None] = {}
    for person, rows in counting.items():
        if any(_is_excused(row) for row in rows):
            marks[person.key] = None
        elif totals := [row.number("total") for row in rows if row["exercises"] in assigned]:
            marks[person.key] = sum(totals)
    return Week(name, weight, sum(assigned.values()), marks, {one.key: one for one in counting})


def _counting_rows(path: Path) -> dict[Person, list[Record]]:
    """Everybody in the table, with those of their rows that count."""
    records = read_records(path, FIRST_COLUMNS)
    for record in records:
        _require_readable(record)
    # The first release wrote no names or ids, but the files' paths have them.
    sender_of = senders({record["submission"]: lambda: b"" for record in records})
    # It also gave rows to the platforms' own receipts, which have no sender.
    records = [record for record in records if record["submission"] in sender_of]
    sent: dict[Person, list[Record]] = defaultdict(list)
    for record, people in zip(records, _people_in(records, sender_of)):
        for person in people:
            sent[person].append(record)
    sent = _kept_apart(sent)
    return {person: _one_for_each_sheet(rows, sender_of) for person, rows in sent.items()}


def _require_readable(record: Record) -> None:
    if record["total"] and not record["exercises"] and not _is_excused(record):
        raise record.error("it has a total, but no exercises. Name them, or delete the row.")
    if record["format"] and record.number("format") > FORMAT:
        raise record.error("it was written by a later release of dpkit. Upgrade to read it.")


def _sheets_assigned(rows_of_each: Iterable[list[Record]], path: Path) -> dict[str, float]:
    """The exercises that were set, and what each is out of. Rows for others draw a warning."""
    marked = [[row for row in rows if not _is_excused(row)] for rows in rows_of_each]
    assigned = assigned_sheets(
        [(row["exercises"], row.number("out_of")) for row in rows] for rows in marked
    )
    if not sum(assigned.values()):
        raise ValueError(f"{path} has no marks in it.")
    strays = [row for rows in marked for row in rows if row["exercises"] not in assigned]
    if strays:
        files = quote_some([row["submission"] for row in strays])
        warn(f"In {path}, {files}: for other exercises than most sent, so left out.")
    return assigned


def _is_excused(record: Record) -> bool:
    return record["total"].casefold() in EXCUSED


def _one_for_each_sheet(records: list[Record], sender_of: dict[str, Sender]) -> list[Record]:
    """One student's row for each sheet: the latest, or the best of several that are as late."""

    def sender(record: Record) -> Sender:
        return sender_of[record["submission"]]

    def is_replaced(record: Record, rivals: list[Record]) -> bool:
        if record["attempt"]:  # a column that the first release did not write
            return record["attempt"] != AttemptRank.LATEST
        return any(sender(rival).replaces(sender(record)) for rival in rivals)

    if excused := [record for record in records if _is_excused(record)]:
        return excused
    by_sheet: dict[str, list[Record]] = defaultdict(list)
    for record in records:
        if record["total"]:
            by_sheet[record["exercises"]].append(record)
    counting = []
    for rivals in by_sheet.values():
        latest = [record for record in rivals if not is_replaced(record, rivals)] or rivals
        if len({record["total"] for record in latest}) > 1:
            files = quote_some([record["submission"] for record in latest])
            warn(f"In {latest[0].path}, {files} seem to be one student's. The best counts.")
        counting.append(max(latest, key=lambda record: record.number("total")))
    return counting


def _people_in(records: list[Record], sender_of: dict[str, Sender]) -> list[list[Person]]:
    """Whose each row is. A group on Gradescope is several people."""
    guessed = _names_from_paths([record["submission"] for record in records])
    found = []
    for record, name_in_path in zip(records, guessed):
        sender = sender_of[record["submission"]]
        names, ids = record["student"] or sender.name, record["student_id"] or sender.id
        if not (names or ids):
            found.append([Person(folded(name_in_path), name_in_path, "")])
        elif sender.platform == Platform.MOODLE:  # which numbers students anew in each assignment
            found.append([Person(folded(names), names, ids)])
        elif names.count("; ") == ids.count("; "):
            pairs = zip(names.split("; "), ids.split("; "))
            found.append([Person(_as_key(id or name), name, id) for name, id in pairs])
        else:
            found.append([Person(_as_key(ids or names), names, ids)])
    return found


def _as_key(id: str) -> str:
    return folded(id).lstrip("0")  # a spreadsheet drops the zeros in front of a number


def _kept_apart(sent: dict[Person, list[Record]]) -> dict[Person, list[Record]]:
    """Two students of one name on Moodle cannot be followed from week to week."""
    namesakes = Counter(person.key for person in sent)
    if shared := [person.name for person in sent if namesakes[person.key] > 1]:
        warn(f"{quote_some(shared)} cannot be told apart, and so have rows to add up by hand.")
    return {
        (person._replace(key=repr(person)) if namesakes[person.key] > 1 else person): records
        for person, records in sent.items()
    }


def _names_from_paths(paths: list[str]) -> list[str]:
    """Each file's own folder; or its name, less the words that all the files' names have.

    >>> _names_from_paths(["w1/uno/a.ipynb", "w1/hw1_dos.ipynb", "w1/hw1_tres.ipynb"])
    ['uno', 'dos', 'tres']
    """
    inner = _less_the_shared_folder([PurePosixPath(path) for path in paths])
    in_all = _words_in_all([path.stem for path in inner if len(path.parts) == 1])
    names = []
    for path in inner:
        if len(path.parts) > 1:
            names.append(path.parts[0].removesuffix(".zip"))
        else:
            own_words = [word for word in _words(path.stem) if word not in in_all]
            names.append(" ".join(own_words) or path.stem)
    return names


def _less_the_shared_folder(paths: list[PurePosixPath]) -> list[PurePosixPath]:
    for folder in paths[0].parents if len(paths) > 1 else ():  # the innermost first
        if all(folder in path.parents for path in paths):
            return [path.relative_to(folder) for path in paths]
    return paths


def _words_in_all(names: list[str]) -> set[str]:
    shared = set(_words(" ".join(names)))
    for name in names:
        shared &= set(_words(name))
    return shared


def _words(name: str) -> list[str]:
    return re.split(r"[\s_-]+", name)
