"""Who sent a file, as a learning platform's export shows it, and how to hand a page back."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import datetime
from pathlib import PurePosixPath
from typing import Any, NamedTuple

import yaml

GRADESCOPE_LIST = "submission_metadata.yml"
# Each is matched at the start of any part of a path. What follows it is the student's own name
# for the file.
PATTERNS = {
    "Moodle": r"(?P<name>[^/]*?)_+(?P<id>\d+)_assignsubmission_(file|onlinetext)(_?/|_)",
    "Blackboard": r"[^/]*?_(?P<id>[^/_]+)_[^\W\d_]+_(?P<when>\d{4}(-\d\d){5})(_|(?=\.txt$))",
    "Brightspace": r"((?P<id>\d+)-\d+ - )?(?P<name>[^/]+?) ?- "
    r"(?P<when>[\w .,-]{0,24}20\d\d(?(id)[^/]*?|[\d,-]* [\d:_]{3,5}(\s?[AP]M)?))(/| - )",
    "Gradescope": r"(?P<id>submission_\d+)/",
    "Canvas": r"(LATE_(?=anon_))?(?P<name>[^\sA-Z/_.]*)_(LATE_|late_)?"
    r"(?P<id>[1-9]\d*|(?<=anon_)[^\W_]+)_"
    r"((?P<when>[1-9]\d*)_|(?=(text|link)\.html$))",
}
RESUBMITTED = re.compile(r"-\d+(?=\.\w+(/|$))")  # Canvas adds this to a name that it has had before
RECEIPT = re.compile(r"\W*[^\n:]+: *(?P<name>[^\n]*?) *\((?P<id>[^()\n]+)\)")
DATES = ("%b %d %Y", "%B %d %Y", "%d %b %Y", "%d %B %Y", "%Y-%m-%d")


class Sender(NamedTuple):
    """All empty, but for the file, if no platform named it."""

    file: str  # its path within what the student sent
    platform: str = ""
    name: str = ""
    id: str = ""
    when: tuple[int, ...] = ()  # greater for a later attempt
    prefix: str = ""  # what the platform put in front of the file's name

    @property
    def who(self) -> tuple[str, str] | None:
        return (self.platform, self.id or self.name) if self.platform else None

    @property
    def attempt(self) -> tuple[object, ...]:
        """The same for files that were sent together. Canvas numbers files, and not attempts."""
        return self.who, () if self.platform == "Canvas" else self.when

    @property
    def own_name(self) -> str:
        return RESUBMITTED.sub("", self.file, 1) if self.platform == "Canvas" else self.file

    def replaces(self, other: Sender) -> bool:
        comparable = self.platform != "Canvas" or self.own_name == other.own_name
        return comparable and self.when > other.when > ()

    def page_name(self) -> str:
        """The name under which the platform takes a feedback page in a zip, if it takes any."""
        name, stem = self.name.replace("_", " "), PurePosixPath(self.file).stem
        return {
            "Moodle": f"{name}_{self.id}_assignsubmission_file_feedback.html",
            "Canvas": f"{self.prefix}{stem}.html",
            "Brightspace": f"{self.prefix}feedback.html",
        }.get(self.platform, "")


def senders(files: Mapping[str, bytes]) -> dict[str, Sender]:
    """The sender of each file, by its path. The platform's own receipts and lists are left out."""
    found = {path: _sender(path) for path in files}
    # Canvas's pattern also fits names like week_4_2027_x, but there no two files share a number.
    canvas = {(s.when, s.file.split("/")[0]) for s in found.values() if s.platform == "Canvas"}
    shared = Counter(when for when, _ in canvas if when)
    found |= {p: Sender(p) for p, s in found.items() if shared[s.when] > 1}
    people = dict(_people(files, found))
    has_index = any(sender.platform == "Brightspace" for sender in found.values())
    return {
        path: sender._replace(**people.get(sender.prefix.rstrip("/_"), {}))
        for path, sender in found.items()
        if not _is_receipt(sender)
        and PurePosixPath(path).name != GRADESCOPE_LIST
        and not (has_index and not sender.platform and PurePosixPath(path).name == "index.html")
    }


def _sender(path: str) -> Sender:
    for start in [0, *(slash.end() for slash in re.finditer("/", path))]:
        for platform, pattern in PATTERNS.items():
            if match := re.match(pattern, path[start:]):
                parts = match.groupdict(default="")
                when = _moment(platform, parts.get("when", ""))
                file = path[start + match.end() :]
                return Sender(file, platform, parts.get("name", ""), parts["id"], when, match[0])
    return Sender(path)


def _moment(platform: str, text: str) -> tuple[int, ...]:
    """A time that sorts, or nothing if it cannot be read.

    >>> _moment("Brightspace", "Jan 9, 2027 1205 AM"), _moment("Canvas", "9912001")
    ((2027, 1, 9, 0, 5), (9912001,))
    """
    if platform != "Brightspace":
        return tuple(map(int, re.findall(r"\d+", text)))
    if parts := re.fullmatch(r"(.*)\s(\d\d?)\D?(\d\d)\s?([AP]M)?", text.strip().upper()):
        date, hour, minute, half = parts.groups()
        hours = int(hour) % 12 + 12 * (half == "PM") if half else int(hour)
        for form in DATES:
            with suppress(ValueError):
                day = datetime.strptime(date.replace(",", ""), form)
                return day.year, day.month, day.day, hours, int(minute)
    return ()


def _is_receipt(sender: Sender) -> bool:
    return (sender.platform, sender.file) == ("Blackboard", ".txt")


def _people(
    files: Mapping[str, bytes], found: Mapping[str, Sender]
) -> Iterator[tuple[str, dict[str, Any]]]:
    """The names and ids that are not in the paths, by the prefix that they belong to."""
    for path, sender in found.items():
        if _is_receipt(sender) and (line := RECEIPT.match(files[path].decode(errors="replace"))):
            yield sender.prefix, line.groupdict()
        if PurePosixPath(path).name == GRADESCOPE_LIST:
            with suppress(yaml.YAMLError, AttributeError, TypeError, LookupError):
                # This loader reads everything as text, and so keeps the zeros in front of an id.
                for folder, entry in yaml.load(files[path], yaml.BaseLoader).items():
                    group = entry[":submitters"]
                    names = (one.get(":name", "") for one in group)
                    ids = (one.get(":sid") or one.get(":email") or folder for one in group)
                    when = _moment("Gradescope", entry.get(":created_at", ""))
                    yield folder, {"name": "; ".join(names), "id": "; ".join(ids), "when": when}
