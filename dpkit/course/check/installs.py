"""Keep students' code from changing the Python that runs it.

An install line can be spelled in endless ways, so lines are not read. Instead, this process may
start no other program, nor write where packages live. It guards against habit, not against attack.
"""

from __future__ import annotations

import inspect
import os
import shlex
import site
import subprocess
import sys
import sysconfig
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from dpkit.trace.own_code import is_students

# Python's audit events for starting a program, and for changing a file without opening it.
STARTS = {"subprocess.Popen", "os.system", "os.exec", "os.posix_spawn", "os.spawn", "os.forkpty"}
CHANGES = {"os.link", "os.mkdir", "os.remove", "os.rename", "os.symlink", "shutil.rmtree"}
WRITING = os.O_WRONLY | os.O_RDWR
FILE_TOOLS = {"cat", "cp", "echo", "mkdir", "mv", "printf", "touch", "unzip"}
DO_NOTHING = (sys.executable, "-I", "-S", "-c", "")


def forbid(skipped: Callable[[str], object] = lambda command: None) -> Guard:
    """Set the guard, for good. `skipped` is called with each command that is passed over."""
    guard = Guard(skipped)
    vars(os)["system"] = guard.shell
    sys.modules["pip"] = None  # type: ignore[assignment]  # so importing it fails
    sys.addaudithook(guard.audit)
    return guard


class Guard:
    def __init__(self, skipped: Callable[[str], object]) -> None:
        self.skipped = skipped
        folders = [sysconfig.get_path(name) for name in ("purelib", "platlib", "scripts")]
        folders.append(site.getusersitepackages())
        self.protected = [Path(folder).resolve() for folder in folders]
        self.may_start_a_program = False

    def audit(self, event: str, args: tuple[Any, ...]) -> None:
        """Python calls this before anything that reaches outside it. Raising refuses that."""
        if event in STARTS and not self.may_start_a_program:
            raise PermissionError("other programs are not run while answers are checked")
        # The arguments of "open" are the path, the mode and the flags.
        if event in CHANGES or (event == "open" and args[2] & WRITING):
            paths = args[:2]  # a rename or a link has two
            if any(self._is_protected(path) for path in paths):
                raise PermissionError("nothing is installed while answers are checked")

    def _is_protected(self, name: object) -> bool:
        """Whether it is a path among the installed packages, other than Python's own caches."""
        if not isinstance(name, str | bytes | os.PathLike):
            return False
        path = Path(os.fsdecode(name)).resolve()
        if "__pycache__" in path.parts:
            return False
        return any(path.is_relative_to(folder) for folder in self.protected)

    def shell(self, command: str) -> int:
        """Run the command if it only handles files, and return its exit status."""
        if not only_handles_files(command):
            self.skipped(command)
            return 0
        with self._allowing_a_program():
            return subprocess.run(command, shell=True).returncode

    def pretend_to_start_programs(self) -> None:
        """Have a student's own use of `subprocess` skip the command too, rather than raise."""
        start: Callable[..., None] = subprocess.Popen.__init__

        def start_or_pretend(popen: object, args: Any, *more: Any, **options: Any) -> None:
            if not _student_is_calling():
                return start(popen, args, *more, **options)
            command = args if isinstance(args, str) else shlex.join(map(str, args))
            if not only_handles_files(command):
                self.skipped(command)
                args = DO_NOTHING
                options |= {"shell": False, "executable": None}
            with self._allowing_a_program():
                return start(popen, args, *more, **options)

        subprocess.Popen.__init__ = start_or_pretend  # type: ignore[assignment, method-assign]

    @contextmanager
    def _allowing_a_program(self) -> Iterator[None]:
        self.may_start_a_program = True
        try:
            yield
        finally:
            self.may_start_a_program = False


def _student_is_calling() -> bool:
    """Whether it is the student's code, and not a library's, that is starting a program."""
    for frame, _ in traceback.walk_stack(inspect.currentframe()):
        if frame.f_globals.get("__name__") not in (__name__, "subprocess", "os"):
            return is_students(frame.f_code.co_filename)
    return False


def only_handles_files(command: str) -> bool:
    """Whether a shell line is one plain command on files in the working folder.

    >>> [only_handles_files(line) for line in ("echo 'x = 1' > a.py", "echo y | pip install x")]
    [True, False]
    """
    try:
        program, *words = shlex.shlex(command, posix=True, punctuation_chars=True)
    except ValueError:
        return False
    operators = [word for word in words if set(word) <= set("&|;()<>")]
    joins_commands = any(operator not in (">", ">>") for operator in operators)
    leaves_the_folder = any(word.startswith(("/", "~", "..")) or "/.." in word for word in words)
    may_hide_more = any(character in command for character in "$`\n\\%")
    return program in FILE_TOOLS and not (joins_commands or leaves_the_folder or may_hide_more)
