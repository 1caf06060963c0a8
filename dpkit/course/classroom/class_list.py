"""The students' names from a roster or a plain list. Whatever is left out or in doubt is told."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from dpkit.course.classroom.name_columns import (
    NameColumns,
    find_name_columns,
    how_to_choose,
    simplified,
)
from dpkit.course.classroom.roster import NOT_STUDENTS
from dpkit.course.classroom.spreadsheet import LEGACY_ENCODING, cell, read_spreadsheet
from dpkit.messages import quote, quote_some, warn

SUMMARY_LABEL = re.compile(
    "(?i)((class |overall )?(averages?|mean|median)|totals?"
    "|date|datum|fecha|points|punkte|puntos|punti|pontos|punten):?"
)
STAFF = re.compile("(?i)instructor|(editing)?teacher|ta|teaching assistant|observer|designer")
PRIVATE = re.compile(r"@|\d{3}|\d[.,]\d")  # an address, an id or a mark


class ClassList(NamedTuple):
    names: list[str]  # one is empty if a student's row has none
    headings: list[str]  # of the columns that they were made from, if those have any
    left_out: list[str]  # a few words from each row that was not taken for a student


def read_class_list(path: Path, wanted: list[str] | None = None) -> ClassList:
    """The names in a file. `wanted` are the columns to use, by heading or by number from 1."""
    file = read_spreadsheet(path)
    found = find_name_columns(file, wanted, path)
    names: dict[int, str] = {}  # by the number of the row
    left_out = []
    for number, row in enumerate(found.table, start=1):
        is_blank = not any(char.isalnum() for char in "".join(row))  # or a rule, such as ----
        if is_blank or row == found.headings:
            continue
        name = " ".join(filter(None, (cell(row, k) for k in found.columns)))
        name = name.encode(errors="replace").decode()  # the file may have undecodable bytes
        # Canvas puts a row about the assignments, with no label, above the first student.
        is_above_the_class = number < found.start or not (names or name or row[0])
        if is_above_the_class or not _is_a_student(row, name, found.headings):
            left_out.append(name or next(text for text in row if text))
        else:
            names[number] = name
    if not any(names.values()):
        raise ValueError(
            f"{path} holds no names. {how_to_choose(found.headings or found.table[0])}"
        )

    _warn_of_doubtful_names(names, path)
    if file.encoding == LEGACY_ENCODING:
        _warn_of_the_encoding(list(names.values()), path)
    if not wanted:
        _warn_of_half_names(list(names.values()), found, path)
    return ClassList(
        names=[" ".join(name.split()) for name in names.values()],
        headings=[heading for k in found.columns if (heading := cell(found.headings, k))],
        left_out=left_out,
    )


def _is_a_student(row: list[str], name: str, headings: list[str]) -> bool:
    label = name.strip("0123456789., ") or row[0]
    if NOT_STUDENTS.fullmatch(label) or SUMMARY_LABEL.fullmatch(label):
        return False
    for text, heading in zip(row, headings):
        if simplified(heading) in ("role", "roles") and STAFF.fullmatch(text):
            return False
    return True


def _warn_of_doubtful_names(names: dict[int, str], path: Path) -> None:
    if nameless := [str(number) for number, name in names.items() if not name]:
        warn(f"These rows of {path} have no name to put on their sheets: {', '.join(nameless)}.")
    if private := [name for name in names.values() if PRIVATE.search(name)]:
        warn(f"{quote_some(private)} may be more than names, and will be printed as they are.")
    if joined := [name for name in names.values() if "\n" in name]:
        warn(f"The lines of {quote_some(joined)} are in one cell, and so were taken for one name.")
    times = Counter(_as_it_looks(name) for name in names.values() if name)
    if shared := [name for name, count in times.items() if count > 1]:
        warn(
            f"More than one sheet is for {quote_some(shared)}. "
            "To tell them apart, give --column the names and an id."
        )


def _as_it_looks(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", name).split())


def _warn_of_the_encoding(names: list[str], path: Path) -> None:
    if not_ascii := [name for name in names if not name.isascii()]:
        warn(
            f"{path} is not in UTF-8, so it was read as Western European. If {quote(not_ascii[0])} "
            "is not right, save it again as 'CSV UTF-8', or as text with the encoding UTF-8."
        )


def _warn_of_half_names(names: list[str], found: NameColumns, path: Path) -> None:
    """Warn if most are one word, and the rest may be under a heading that we do not know."""
    are_single_words = sum(" " not in name for name in names) > len(names) / 2
    if are_single_words and found.others_with_names():
        top = found.headings or found.table[found.start]
        warn(f"Part of each name may be in another column of {path}. {how_to_choose(top)}")
