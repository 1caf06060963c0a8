"""Keep students' code from changing the Python that runs it.

An install line can be spelled in endless ways, so lines are not read. Instead, this process may
start no other program, nor write where packages live. It guards against habit, not against attack.
"""

from __future__ import annotations

import os
import shlex
import site
import subprocess
import sys
import sysconfig
from collections.abc import Callable
from pathlib import Path
from typing import Any

STARTS = {"subprocess.Popen", "os.system", "os.exec", "os.posix_spawn", "os.spawn", "os.forkpty"}
CHANGES = {"os.link", "os.mkdir", "os.remove", "os.rename", "os.symlink", "shutil.rmtree"}
WRITING = os.O_WRONLY | os.O_RDWR
FILE_TOOLS = {"cat", "cp", "echo", "mkdir", "mv", "printf", "touch", "unzip"}


def forbid(skipped: Callable[[str], object] = lambda command: None) -> Callable[[str], int]:
    """Set the guard, for good. Return a stand-in for the shell, which reports what it skips."""
    folders = [
        *map(sysconfig.get_path, ("purelib", "platlib", "scripts")),
        site.getusersitepackages(),
    ]
    protected = [Path(folder).resolve() for folder in folders]
    allowed: list[str] = []

    def audit(event: str, args: tuple[Any, ...]) -> None:
        if event in STARTS and not allowed:
            raise PermissionError("other programs are not run while answers are checked")
        if event in CHANGES or (event == "open" and args[2] & WRITING):
            for name in (arg for arg in args[:2] if isinstance(arg, str | bytes | os.PathLike)):
                path = Path(os.fsdecode(name)).resolve()
                if "__pycache__" not in path.parts and any(map(path.is_relative_to, protected)):
                    raise PermissionError("nothing is installed while answers are checked")

    def shell(command: str) -> int:
        if not only_handles_files(command):
            skipped(command)
            return 0
        allowed.append(command)
        try:
            return subprocess.run(command, shell=True).returncode
        finally:
            allowed.clear()

    vars(os)["system"] = shell
    sys.modules["pip"] = None  # type: ignore[assignment]
    sys.addaudithook(audit)
    return shell


def only_handles_files(command: str) -> bool:
    """Whether a shell line is one plain command on files in the working folder.

    >>> [only_handles_files(line) for line in ("echo 'x = 1' > a.py", "echo y | pip install x")]
    [True, False]
    """
    try:
        first, *words = shlex.shlex(command, posix=True, punctuation_chars=True)
    except ValueError:
        return False
    joins = any(set(word) <= set("&|;()<>") and word not in (">", ">>") for word in words)
    leaves = any(word.startswith(("/", "~", "..")) or "/.." in word for word in words)
    return first in FILE_TOOLS and not (joins or leaves or set(command) & set("$`\n\\%"))
