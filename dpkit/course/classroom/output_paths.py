"""Where a run's files go. Nothing that is already there is overwritten."""

from __future__ import annotations

import re
import warnings
from dataclasses import dataclass
from pathlib import Path

# What follows "marks" in the names of the files beside marks.csv.
PAGES = "-feedback"
ZIPPED_PAGES = "-feedback.zip"
SUMMARY = "-summary.html"
UPLOAD = "-upload.csv"
WRITTEN = "-written.html"
ENDINGS = (PAGES, ZIPPED_PAGES, SUMMARY, UPLOAD, WRITTEN)
# These two are never set aside with the others, so that every run finds them.
JOURNAL = "-journal.jsonl"
BY_HAND = "-by-hand.csv"
START_OF_A_TABLE = "submission,exercises,".encode("utf-8-sig")


@dataclass(frozen=True)
class OutputPaths:
    """The table of marks, and the files beside it that are named after it."""

    table: Path

    def __post_init__(self) -> None:
        if self.table.is_dir():
            raise ValueError(f"--out is the folder {self.table}. Name a file, such as marks.csv.")
        if self.table.exists() and self.table.suffix.lower() != ".csv" and not _is_ours(self.table):
            raise ValueError(f"--out is {self.table}, which may be a submission. Name a .csv file.")

    @property
    def pages(self) -> Path:
        return self._ending_in(PAGES)

    @property
    def journal(self) -> Path:
        return self._ending_in(JOURNAL)

    @property
    def by_hand(self) -> Path:
        return self._ending_in(BY_HAND)

    @property
    def written(self) -> Path:
        return self._ending_in(WRITTEN)

    @property
    def journal_of_earlier_releases(self) -> Path:
        return self.pages / "unfinished.jsonl"

    @property
    def zipped_pages(self) -> Path:
        return self._ending_in(ZIPPED_PAGES)

    @property
    def summary(self) -> Path:
        return self._ending_in(SUMMARY)

    @property
    def upload(self) -> Path:
        return self._ending_in(UPLOAD)

    def all(self) -> list[Path]:
        return [self.table] + [self._ending_in(ending) for ending in ENDINGS]

    def owns(self, path: Path) -> bool:
        """Whether marking wrote that file, which matters if it is among the submissions."""
        path, table = path.resolve(), self.table.resolve()
        if table.parent not in path.parents:
            return False
        name = path.relative_to(table.parent).parts[0]  # of the file, or of its folder
        any_ending = "|".join(map(re.escape, (table.suffix, JOURNAL, BY_HAND, *ENDINGS)))
        return bool(re.fullmatch(rf"{re.escape(table.stem)}(-(old|new)-\d+)*({any_ending})", name))

    def make_room(self) -> OutputPaths:
        """Rename an earlier run's files, and return these paths; or others, if a file is in use."""
        renamed: list[tuple[Path, Path]] = []
        for path, aside in zip(self.all(), self._numbered("old").all()):
            if not path.exists():
                continue
            if not _try_to_rename(path, aside):
                for before, after in renamed:
                    after.rename(before)
                return self.move_elsewhere(busy=path)
            renamed.append((path, aside))
        if renamed:
            before, after = renamed[0]
            message = f"{before} was there already, and is now {after.name}."
            if len(renamed) > 1:
                message += " The files that go with it are renamed alike."
            warnings.warn(message, stacklevel=1)
        return self

    def move_elsewhere(self, busy: Path) -> OutputPaths:
        """Warn that a file is open in another program, and return the paths to use instead."""
        new = self._numbered("new")
        warnings.warn(
            f"{busy} is open in another program, such as Excel, so it is left as it is. "
            f"The new marks go in {new.table.name}.",
            stacklevel=1,
        )
        return new

    def _numbered(self, word: str) -> OutputPaths:
        """Paths such as those of marks-old-1.csv, with the first number that is free."""
        number = 1
        while True:
            paths = OutputPaths(self._ending_in(f"-{word}-{number}{self.table.suffix}"))
            if not any(path.exists() for path in paths.all()):
                return paths
            number += 1

    def _ending_in(self, ending: str) -> Path:
        return self.table.with_name(self.table.stem + ending)


def _is_ours(table: Path) -> bool:
    with table.open("rb") as file:
        return file.read(len(START_OF_A_TABLE)) == START_OF_A_TABLE


def _try_to_rename(path: Path, new: Path) -> bool:
    """Rename a file unless another program has it open, and return whether it was renamed."""
    # On systems that do not lock the file, Excel and LibreOffice leave a marker beside it.
    markers = (f"~${path.name}", f".~lock.{path.name}#")
    try:
        if any(path.with_name(marker).exists() for marker in markers):
            return False
        path.rename(new)
    except PermissionError:
        return False
    return True
