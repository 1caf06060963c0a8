"""Where a run's files go. Nothing that is already there is overwritten."""

from __future__ import annotations

import re
import warnings
from dataclasses import dataclass
from itertools import count
from pathlib import Path

PAGES, ZIP, SUMMARY, UPLOAD = ENDINGS = "-feedback", "-feedback.zip", "-summary.html", "-upload.csv"


@dataclass(frozen=True)
class Outputs:
    table: Path

    def __post_init__(self) -> None:
        if self.table.is_dir():
            raise ValueError(f"--out is the folder {self.table}. Name a file, such as marks.csv.")
        if self.table.exists() and self.table.suffix.lower() != ".csv":
            raise ValueError(f"--out is {self.table}, which may be a submission. Name a .csv file.")

    def beside(self, ending: str) -> Path:
        return self.table.with_name(self.table.stem + ending)

    @property
    def pages(self) -> Path:
        return self.beside(PAGES)

    def owns(self, path: Path) -> bool:
        """Whether marking wrote that file, which matters if it is among the submissions."""
        path, table = path.resolve(), self.table.resolve()
        endings = "|".join(map(re.escape, (table.suffix, *ENDINGS)))
        pattern = rf"{re.escape(table.stem)}(-(old|new)-\d+)*({endings})"
        parts = path.relative_to(table.parent).parts if table.parent in path.parents else [""]
        return bool(re.fullmatch(pattern, parts[0]))

    def cleared(self) -> Outputs:
        """These names, once an earlier run's files are set aside; or others, if one is in use."""
        old = self.unused("old")
        moves = [(a, b) for a, b in zip(self._paths(), old._paths()) if a.exists()]
        for done, (path, aside) in enumerate(moves):
            try:
                if _is_open(path):
                    raise PermissionError
                path.rename(aside)
            except PermissionError:
                for back, moved in moves[:done]:
                    moved.rename(back)
                return self.elsewhere(path)
        if moves:
            rest = " The files that go with it are renamed alike." * (len(moves) > 1)
            message = f"{moves[0][0]} was there already, and is now {moves[0][1].name}.{rest}"
            warnings.warn(message, stacklevel=1)
        return self

    def elsewhere(self, busy: Path) -> Outputs:
        new = self.unused("new")
        warnings.warn(
            f"{busy} is open in another program, such as Excel, so it is left as it is. "
            f"The new marks go in {new.table.name}.",
            stacklevel=1,
        )
        return new

    def unused(self, word: str) -> Outputs:
        others = (Outputs(self.beside(f"-{word}-{n}{self.table.suffix}")) for n in count(1))
        return next(other for other in others if not any(map(Path.exists, other._paths())))

    def _paths(self) -> list[Path]:
        return [self.table, *map(self.beside, ENDINGS)]


def _is_open(path: Path) -> bool:
    """Excel and LibreOffice leave a marker beside a file, on systems that do not lock it."""
    return any(path.with_name(form.format(path.name)).exists() for form in ("~${}", ".~lock.{}#"))
