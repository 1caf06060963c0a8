"""Who sent a file, as a learning platform's export shows it, and how to hand a page back.

The names and rosters follow these sources:

- Moodle: downloader.php, importziplib.php, gradingtable.php and importgradeslib.php in mod/assign.
- Canvas: content_zipper.rb, abstract_assignment.rb, gradebook_exporter.rb, gradebook_importer.rb.
- Gradescope: its autograder's documentation, and a published export.
- Blackboard and Brightspace: other people's tools, such as kwurst/bb-file-cleanup.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from datetime import datetime
from enum import StrEnum
from pathlib import PurePosixPath
from typing import NamedTuple

import yaml


class Platform(StrEnum):
    NONE = ""
    MOODLE = "Moodle"
    BLACKBOARD = "Blackboard"
    BRIGHTSPACE = "Brightspace"
    GRADESCOPE = "Gradescope"
    CANVAS = "Canvas"


# What each platform puts in front of the student's own name for a file. They are tried in this
# order, at the start of each part of a path.
PREFIXES = {
    # Ada Byron_11_assignsubmission_file/
    Platform.MOODLE: r"(?P<name>[^/]*?)_+(?P<id>\d+)_assignsubmission_(file|onlinetext)(_?/|_)",
    # Week 1_abyron_attempt_2027-01-20-10-02-11_
    Platform.BLACKBOARD: (
        r"[^/]*?_(?P<id>[^/_]+)_[^\W\d_]+_(?P<when>\d{4}(-\d\d){5})(_|(?=\.txt$))"
    ),
    # 11-80 - Ada Byron - Jan 9, 2027 905 AM/, perhaps with a student number before the name
    Platform.BRIGHTSPACE: (
        r"((?P<id>\d+)-\d+ - ([^\s/]*\d[^\s/]* - )?)?(?P<name>[^/]+?) ?- "
        r"(?P<when>((?!- )[\w .,-]){0,24}20\d\d(?(id)[^/]*?|[\d,-]* [\d:_]{3,5}(\s?[AP]M)?))(/| - )"
    ),
    # submission_901/
    Platform.GRADESCOPE: r"(?P<id>submission_\d+)/",
}
# Then Canvas's: byronada_LATE_11_900_, where 900 is the file's number. A name may have underscores
# and may end in a number, so team_3_11_900_ can be read in two ways.
CANVAS_NAME = r"[^\sA-Z/_.]*(_(?!\d+_)[^\sA-Z/_.]*)*?"
CANVAS_PREFIXES = [
    rf"(LATE_(?=anon_))?(?P<name>{name})_(LATE_|late_)?"
    r"(?P<id>[1-9]\d*|(?<=anon_)[^\W_]+)_"
    r"((?P<when>[1-9]\d*)_|(?=(text|link)\.html$))"
    for name in (CANVAS_NAME, rf"{CANVAS_NAME}_\d+")
]
LATE = re.compile(r"(^LATE|_LATE|_late)_(\d|anon_)")
GRADESCOPE_LIST = "submission_metadata.yml"
RESUBMITTED = re.compile(r"-\d+(?=\.\w+(/|$))")  # Canvas adds this to a name that it has had before
# Blackboard's receipt for an attempt begins "Name: Ada (Addy) Byron (abyron)".
RECEIPT = re.compile(r"\W*[^\n:]+: *(?P<name>[^\n]*)\((?P<id>[^()\n]+)\)")
BRIGHTSPACE_DATES = ("%b %d %Y", "%B %d %Y", "%d %b %Y", "%d %B %Y", "%Y-%m-%d")

Moment = tuple[int, ...]  # greater for a later attempt, and empty if it is not known


class Sender(NamedTuple):
    """Who sent a file, and when. If no platform named the file, only `file` is filled in."""

    file: str  # its path within what the student sent
    platform: Platform = Platform.NONE
    name: str = ""
    id: str = ""
    when: Moment = ()
    prefix: str = ""  # what the platform put in front of the file's name

    @property
    def is_known(self) -> bool:
        return self.platform != Platform.NONE

    @property
    def student_key(self) -> tuple[str, ...] | None:
        """A value that all of one student's files share, or None if the sender is not known."""
        if not self.is_known:
            return None
        if self.platform in (Platform.MOODLE, Platform.CANVAS):  # a group may have a student's id
            return self.platform, self.id, self.name
        return self.platform, self.id or self.name

    @property
    def attempt_key(self) -> tuple[object, Moment]:
        """A value that the files which were sent together share."""
        if self.platform == Platform.CANVAS:  # which numbers files, and not attempts
            return self.student_key, ()
        return self.student_key, self.when

    @property
    def name_and_id(self) -> str:
        """As in "Ada Byron (11)", or "" unless both are known."""
        return f"{self.name} ({self.id})" if self.name and self.id else ""

    @property
    def timing(self) -> str:
        """What the file's name says of when it was sent."""
        if self.platform == Platform.CANVAS:
            return "late" if LATE.search(self.prefix) else ""
        return "sent {}-{:02}-{:02} {:02}:{:02}".format(*self.when) if len(self.when) >= 5 else ""

    @property
    def original_name(self) -> str:
        """The file's path as the student had it."""
        if self.platform == Platform.CANVAS:
            return RESUBMITTED.sub("", self.file, count=1)
        return self.file

    def replaces(self, other: Sender) -> bool:
        """Whether this file is known to be from a later attempt than the other."""
        if self.platform == Platform.CANVAS and self.original_name != other.original_name:
            return False
        return other.when != () and self.when > other.when

    def page_name(self) -> str:
        """The name under which the platform takes a feedback page in a zip, or "" if it cannot."""
        if self.platform == Platform.MOODLE:
            return f"{self.name.replace('_', ' ')}_{self.id}_assignsubmission_file_feedback.html"
        if self.platform == Platform.CANVAS and self.prefix:
            return f"{self.prefix}{PurePosixPath(self.file).stem}.html"
        if self.platform == Platform.BRIGHTSPACE:
            return f"{self.prefix}feedback.html"
        return ""


def senders(
    files: Mapping[str, Callable[[], bytes]], roster_ids: Collection[str] = ()
) -> dict[str, Sender]:
    """The sender of each file, by its path. The platform's own receipts and lists are left out."""
    found = {path: _sender_by_path(path, roster_ids) for path in files}
    for path in _mistaken_for_canvas(found):
        found[path] = Sender(path)

    # Blackboard and Gradescope give the students' names in files of their own.
    listed: dict[str, Sender] = {}  # by prefix
    students_files: dict[str, Sender] = {}
    is_brightspace = any(sender.platform == Platform.BRIGHTSPACE for sender in found.values())
    for path, sender in found.items():
        name = PurePosixPath(path).name
        if sender.platform == Platform.BLACKBOARD and sender.file == ".txt":
            if receipt := RECEIPT.match(_text(files[path])):
                name = receipt["name"].strip()
                listed[sender.prefix] = sender._replace(name=name, id=receipt["id"])
        elif name == GRADESCOPE_LIST:
            listed |= _read_gradescope_list(_text(files[path]))
        elif name == "index.html" and is_brightspace and not sender.is_known:
            pass  # Brightspace's table of contents
        else:
            students_files[path] = sender

    for path, sender in students_files.items():
        if entry := listed.get(sender.prefix.rstrip("/_")):
            students_files[path] = sender._replace(name=entry.name, id=entry.id, when=entry.when)
    return students_files


def _text(read: Callable[[], bytes]) -> str:
    try:
        return read().decode(errors="replace")
    except OSError:
        return ""


def _sender_by_path(path: str, roster_ids: Collection[str]) -> Sender:
    starts = [0] + [slash.end() for slash in re.finditer("/", path)]
    for start in starts:
        for platform, prefix in PREFIXES.items():
            if sender := _read_prefix(path[start:], platform, prefix):
                return sender
        readings = [_read_prefix(path[start:], Platform.CANVAS, one) for one in CANVAS_PREFIXES]
        if possible := [sender for sender in readings if sender]:
            # Canvas holds far more files than people, so a file's number is the larger.
            return max(possible, key=lambda sender: (sender.id in roster_ids, sender.when))
    return Sender(path)


def _read_prefix(path: str, platform: Platform, prefix: str) -> Sender | None:
    match = re.match(prefix, path)
    if not match:
        return None
    parts = match.groupdict(default="")
    return Sender(
        file=path[match.end() :],
        platform=platform,
        name=parts.get("name", ""),
        id=parts["id"],
        when=_moment(platform, parts.get("when", "")),
        prefix=match[0],
    )


def _mistaken_for_canvas(found: Mapping[str, Sender]) -> list[str]:
    """The paths that fit Canvas's pattern only by chance, as week_4_2027_ada.ipynb does.

    Canvas gives each upload a number of its own, so it never named two that share one.
    """
    numbered = {
        path: sender
        for path, sender in found.items()
        if sender.platform == Platform.CANVAS and sender.when
    }
    uploads = set()
    for path, sender in numbered.items():
        file_or_zip = path.removesuffix(sender.file) + sender.file.split("/")[0]
        uploads.add((sender.when, file_or_zip))
    uses = Counter(number for number, _ in uploads)
    return [path for path, sender in numbered.items() if uses[sender.when] > 1]


def _read_gradescope_list(text: str) -> dict[str, Sender]:
    """The sender of each folder, as far as the list can be read. A group's names are joined."""
    listed = {}
    with suppress(yaml.YAMLError, AttributeError, TypeError, LookupError):
        # This loader reads everything as text, and so keeps the zeros in front of an id.
        for folder, entry in yaml.load(text, yaml.BaseLoader).items():
            group = entry[":submitters"]
            names = [member.get(":name", "") for member in group]
            ids = [member.get(":sid") or member.get(":email") or folder for member in group]
            when = _moment(Platform.GRADESCOPE, entry.get(":created_at", ""))
            listed[folder] = Sender("", Platform.GRADESCOPE, "; ".join(names), "; ".join(ids), when)
    return listed


def _moment(platform: Platform, text: str) -> Moment:
    """A platform's time or file number, as numbers that sort.

    >>> _moment(Platform.BRIGHTSPACE, "Jan 9, 2027 1205 AM"), _moment(Platform.CANVAS, "9912001")
    ((2027, 1, 9, 0, 5), (9912001,))
    """
    if platform != Platform.BRIGHTSPACE:
        return tuple(int(number) for number in re.findall(r"\d+", text))
    match = re.fullmatch(r"(.*)\s(\d\d?)\D?(\d\d)\s?([AP]M)?", text.strip().upper())
    if not match:
        return ()
    date, hours, minutes, am_or_pm = match.groups()
    hour = int(hours)
    if am_or_pm == "AM":
        hour = hour % 12
    elif am_or_pm == "PM":
        hour = hour % 12 + 12
    for date_format in BRIGHTSPACE_DATES:
        with suppress(ValueError):
            day = datetime.strptime(date.replace(",", ""), date_format)
            return day.year, day.month, day.day, hour, int(minutes)
    return ()
