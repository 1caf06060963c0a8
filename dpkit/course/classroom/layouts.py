"""Which files were sent with a notebook, and where they lay. All are put back as they were."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import PurePosixPath, PureWindowsPath

from dpkit import limits
from dpkit.course.classroom.submitted_files import SubmittedFile
from dpkit.messages import quote_some

CHECKPOINTS = ".ipynb_checkpoints"


@dataclass
class Layout:
    """The files around a notebook when it runs."""

    files: dict[str, SubmittedFile] = field(default_factory=dict)  # by their paths
    place: str = "."  # the notebook's own folder
    notes: list[str] = field(default_factory=list)

    def fingerprint(self, code: str) -> list[tuple[str, str]]:
        """Each file's path and digest, but for notebooks that the code does not name.

        Those may be classmates', and a change to one of them is no reason to mark this again.
        """
        return sorted(
            (path, file.digest)
            for path, file in self.files.items()
            if not file.notebook or PurePosixPath(path).name in code
        )


def folder_of(name: str) -> PurePosixPath:
    """The folder in which a file was used, which for a checkpoint is the one above."""
    folder = PurePosixPath(name).parent
    return folder.parent if folder.name == CHECKPOINTS else folder


def home_of(folder: PurePosixPath, all_folders: Collection[PurePosixPath]) -> PurePosixPath:
    """The largest folder around that one which takes in no other folder with answers.

    If no platform says whose the files are, that is taken for what one student sent.

    >>> folders = [PurePosixPath("a/notebooks"), PurePosixPath("b")]
    >>> str(home_of(folders[0], folders))
    'a'
    """
    others = [other for other in all_folders if not other.is_relative_to(folder)]
    home = folder
    for parent in folder.parents:
        if any(other.is_relative_to(parent) for other in others):
            break
        home = parent
    return home


def lay_out(sent: Mapping[PurePosixPath, SubmittedFile], place: PurePosixPath) -> Layout:
    """As many of the files as there is room for: those nearest to the notebook, smallest first."""
    layout = Layout(place=str(place) if _stays_inside(place) else ".")
    room = limits.COMPANION_BYTES
    left_out = []
    for path in sorted(sent, key=lambda path: (path.parent != place, sent[path].size, path)):
        if not _stays_inside(path):
            continue
        if sent[path].size > room:
            left_out.append(str(path))
        else:
            room -= sent[path].size
            layout.files[str(path)] = sent[path]
    if left_out:
        most = limits.COMPANION_BYTES // 2**20
        layout.notes.append(
            f"It ran without {quote_some(left_out)}: the limit is {most} MB in all."
        )
    return layout


def _stays_inside(path: PurePosixPath) -> bool:
    """Whether a file that is written to this path lands inside the folder, on any system."""
    on_windows = PureWindowsPath(path)
    return ".." not in on_windows.parts and not on_windows.anchor
