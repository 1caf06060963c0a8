"""What has been marked so far, so that no run does it again, however the last one ended."""

from __future__ import annotations

import hashlib
import json
import secrets
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

from dpkit.course.classroom.marking import Marked, ProblemResult
from dpkit.course.classroom.output_paths import OutputPaths
from dpkit.course.classroom.submissions import Submission
from dpkit.files import cannot_write, write_whole
from dpkit.folders import PACKAGE, problems_folder


class Journal:
    """A file to which each event is added as a line of JSON:

    - ["started", seed], when a run begins;
    - ["marked", key, results, notes, seed], where the key stands for all that decides the marks;
    - ["finished", work_seen], when a run has written all its files.

    A run takes the seed of one that has not finished. Otherwise it takes a fresh seed, since by
    then the students may have seen the last.
    """

    def __init__(self, paths: OutputPaths, seed: int | None, timeout: float) -> None:
        self.path = paths.journal
        self.timeout = timeout
        self.work_seen: dict[str, str] = {}  # which by_hand.py keeps here from run to run
        self._marked: dict[str, Marked] = {}
        self._in_use: set[str] = set()  # the keys of this run's submissions
        self._unfinished_seed = _seed_in(paths.journal_of_earlier_releases)
        for line in _lines_of(self.path):
            with suppress(ValueError, TypeError):  # a crash may have cut the line short
                self._replay(json.loads(line))

        if seed is not None:
            self.seed = seed
            self._marked = {key: one for key, one in self._marked.items() if one.seed == seed}
        elif self._unfinished_seed is not None:
            self.seed = self._unfinished_seed
        else:
            self.seed = 1 + secrets.randbelow(10**9)
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self._append(["started", self.seed])
        except OSError as error:
            raise cannot_write(self.path, error) from None

    def _replay(self, event: list[object]) -> None:
        match event:
            case ["started", int(seed)]:
                self._unfinished_seed = seed
            case ["marked", str(key), list(results), list(notes), int(seed)]:
                self._marked[key] = Marked([ProblemResult(*one) for one in results], notes, seed)
            case ["finished", dict(work_seen)]:
                self._unfinished_seed = None
                self.work_seen = work_seen

    def look_up(self, submission: Submission) -> Marked | None:
        key = self._key(submission)
        self._in_use.add(key)
        return self._marked.get(key)

    def add(self, submission: Submission, marked: Marked) -> None:
        key = self._key(submission)
        self._marked[key] = marked
        with suppress(OSError):  # if the disk is full for a moment, the run need not end
            self._append(_event_for(key, marked))

    def finish(self) -> None:
        """Write it again, without what is out of date."""
        events = [_event_for(key, one) for key, one in self._marked.items() if key in self._in_use]
        events.append(["finished", self.work_seen])
        write_whole(self.path, "\n".join(map(json.dumps, events)).encode())

    def _append(self, event: list[object]) -> None:
        with self.path.open("a", encoding="utf-8") as file:
            file.write("\n" + json.dumps(event))

    def _key(self, submission: Submission) -> str:
        decisive = (
            submission.name,
            submission.notebook,
            submission.fault,
            submission.layout.fingerprint(submission.notebook.code if submission.notebook else ""),
            submission.sheet.fingerprint() if submission.sheet else None,
            self.timeout,
            _fingerprint_of_the_marker(),
        )
        return hashlib.sha256(ascii(decisive).encode()).hexdigest()


def _event_for(key: str, marked: Marked) -> list[object]:
    return ["marked", key, marked.results, marked.notes, marked.seed]


@cache
def _fingerprint_of_the_marker() -> str:
    """It changes with Python, with dpkit's code, and with the course's problems."""
    digest = hashlib.sha256(sys.version.encode())
    for path in sorted({*PACKAGE.rglob("*.py"), *problems_folder().glob("*.py")}):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def _lines_of(path: Path) -> list[str]:
    try:
        return path.read_text(encoding="utf-8", errors="replace").splitlines()
    except (FileNotFoundError, NotADirectoryError):
        return []


def _seed_in(older_journal: Path) -> int | None:
    """The seed of a run that an earlier release left unfinished."""
    for line in _lines_of(older_journal):
        with suppress(ValueError, TypeError):
            _, seed, _ = json.loads(line)
            return int(seed)
    return None
