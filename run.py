"""Set dpkit up if need be, and run a command in it, as in: python3 run.py dpkit start

This fetches uv into the folder .uv, and hands its own arguments to `uv run`. uv installs the rest
into .venv, and fetches another Python if this one does not suit. Nothing needs to be on the path.
"""

import os
import platform
import shutil
import signal
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
TOOLS = HERE / ".uv"
NO_UV = """Could not fetch uv, which installs the course. pip's reason is above.
If there is no module named pip, install it: on Debian or Ubuntu, sudo apt install python3-pip
Otherwise, see that you are online and may write to this folder, and try again."""


def pythons(system: str, machine: str) -> str:
    """The versions for which every package comes ready made, so that no compiler is needed."""
    return ">=3.11,<3.14" if (system, machine) == ("Darwin", "x86_64") else ">=3.11,<3.16"


def find_uv() -> str:
    folders = [str(TOOLS / "bin"), str(TOOLS / "Scripts"), os.environ.get("PATH", "")]
    return shutil.which("uv", path=os.pathsep.join(folders)) or ""


def fetch_uv() -> str:
    """Into a folder of its own, which pip allows even where the system manages Python."""
    print("Setting dpkit up. This needs the internet, and takes a few minutes, once.", flush=True)
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    pip += ["--no-user", "--upgrade", "--only-binary=uv", "--target", str(TOOLS), "uv"]
    subprocess.run(pip, env={**os.environ, "PIP_REQUIRE_VIRTUALENV": "0"})
    return find_uv() or sys.exit(NO_UV)


def main() -> None:
    if not sys.argv[1:]:
        sys.exit(__doc__)
    if not (HERE / "uv.lock").exists():
        sys.exit("The rest of the course is not beside run.py. Unzip the whole download first.")
    uv = find_uv() or fetch_uv()
    python = pythons(platform.system(), platform.machine())
    command = [uv, "run", "--project", str(HERE), "--python", python, *sys.argv[1:]]
    if sys.platform != "win32":
        os.execv(uv, command)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is for the command to answer
    sys.exit(subprocess.run(command).returncode)


if __name__ == "__main__":
    main()
