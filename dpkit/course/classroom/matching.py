"""Whose work a submission is, in a roster. A match that is not certain is never made.

An id alone is not enough. Moodle names a group's folder after the group and its number, which may
be some participant's too. Canvas names a group's file after the group, with one member's id.
"""

from __future__ import annotations

import re
import unicodedata
from collections import Counter

from dpkit.course.classroom.platforms import Platform, Sender
from dpkit.course.classroom.roster import Roster, Student

DROPPED_FROM_FILE_NAMES = re.compile(r"""[&<>"`|':\\/*?]""")


def owners(senders: list[Sender], roster: Roster) -> list[list[Student]]:
    """For each sender, the student or the members of the group that it is, or else nobody."""
    namesakes = Counter(_words(sender.name) for sender in senders)
    found = []
    for sender in senders:
        students = []
        if sender.platform == roster.platform:
            students = [one for one in roster.students if one.id == sender.id and _is(sender, one)]
            if not students and namesakes[_words(sender.name)] == 1:
                students = _members_of(sender.name, roster)
        found.append(students)
    return found


def _is(sender: Sender, student: Student) -> bool:
    """Whether the platform would have made the sender's name from that student's."""
    if sender.platform == Platform.CANVAS:  # which runs the words together, the surname first
        any_word = "|".join(_words(student.name))
        return bool(re.fullmatch(f"({any_word})+", "".join(_words(sender.name))))
    participant = student.identifier.removesuffix(student.id)
    names = [student.name, student.identifier, participant]
    names += [f"{student.group}-{name}" for name in names if student.group]  # an older Moodle
    return any(_words(name) == _words(sender.name) for name in names)


def _members_of(group: str, roster: Roster) -> list[Student]:
    members = [one for one in roster.students if one.group and _words(one.group) == _words(group)]
    is_one_group = len({one.group for one in members}) == 1
    return members if is_one_group else []


def _words(name: str) -> tuple[str, ...]:
    """Its words and numbers, without the capitals, accents and signs that a platform may drop.

    >>> _words("Zoë O'Neill-Two"), _words("Teilnehmer/in")
    (('zoe', 'oneill', 'two'), ('teilnehmerin',))
    """
    decomposed = unicodedata.normalize("NFKD", DROPPED_FROM_FILE_NAMES.sub("", name))
    unaccented = "".join(char for char in decomposed if not unicodedata.combining(char))
    return tuple(re.findall(r"[^\W_]+", unaccented.casefold()))
