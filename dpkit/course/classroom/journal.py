"""What a run has marked so far, from which it goes on if it is stopped at any moment."""

from __future__ import annotations

import hashlib
import json
import secrets
from contextlib import suppress
from pathlib import Path

from dpkit.course.classroom.marking import Marked, ProblemResult
from dpkit.course.classroom.output_paths import OutputPaths
from dpkit.course.classroom.submissions import Submission
from dpkit.files import cannot_write


class Journal:
    """A file that exists from the start of a run until all its results are written.

    Each line is a key, the seed, and what was made of the submission with that key. A run that
    finds the file takes its seed, and the marks of whatever has not changed since.
    """

    def __init__(self, paths: OutputPaths, seed: int | None, timeout: float) -> None:
        self.path = paths.journal
        self.timeout = timeout
        found = self.path if self.path.exists() else paths.journal_of_earlier_releases
        self._marked, earlier_seed = _read(found)
        if seed is not None:
            self.seed = seed
        elif earlier_seed is not None:
            self.seed = earlier_seed
        else:
            self.seed = 1 + secrets.randbelow(10**9)
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self._append("", None)  # which keeps the seed
        except OSError as error:
            raise cannot_write(self.path, error) from None

    def look_up(self, submission: Submission) -> Marked | None:
        return self._marked.get(self._key(submission))

    def add(self, submission: Submission, marked: Marked) -> None:
        with suppress(OSError):  # if the disk is full for a moment, the run need not end
            self._append(self._key(submission), [marked.results, marked.notes])

    def delete(self) -> None:
        self.path.unlink(missing_ok=True)

    def _append(self, key: str, entry: object) -> None:
        with self.path.open("a", encoding="utf-8") as file:
            file.write("\n" + json.dumps([key, self.seed, entry]))

    def _key(self, submission: Submission) -> str:
        """A hash of all that decides a submission's marks."""
        decisive = (
            submission.name,
            submission.notebook,
            submission.fault,
            submission.layout.fingerprint(submission.notebook.code if submission.notebook else ""),
            submission.sheet.fingerprint() if submission.sheet else None,
            self.seed,
            self.timeout,
        )
        return hashlib.sha256(ascii(decisive).encode()).hexdigest()


def _read(path: Path) -> tuple[dict[str, Marked], int | None]:
    """What an unfinished run had marked, by key, and its seed if there was such a run."""
    try:
        lines = path.read_text(encoding="utf-8", errors="replace").splitlines()
    except FileNotFoundError:
        return {}, None
    marked = {}
    seed = None
    for line in lines:
        with suppress(ValueError, TypeError):  # a crash may have cut the line short
            key, seed, entry = json.loads(line)
            results, notes = entry  # fails on a line that is of use only for its seed
            marked[key] = Marked([ProblemResult(*result) for result in results], notes)
    return marked, seed
