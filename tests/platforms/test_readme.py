"""The README's two commands, typed as they stand, in a download that has no git and no uv."""

import contextlib
import os
import re
import shutil
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

import psutil
import pytest
from machine import free_port, needed, uv

pytestmark = [pytest.mark.notebook, pytest.mark.xdist_group("readme")]

ROOT = Path(__file__).parents[2]
START, TEST = re.search(r"```sh\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.S)[
    1
].splitlines()
PYTHON = Path(sys._base_executable)  # as it was installed, without our packages
# They are interactive, since only then does zsh take a # for an argument.
SHELLS = [["bash", "--norc", "-i"], ["zsh", "-f", "-i"]]
if sys.platform == "win32":
    START, TEST = (line.replace("python3", "py") for line in (START, TEST))
    SHELLS = [["powershell", "-NoProfile", "-Command", "-"]]
each_shell = pytest.mark.parametrize("shell", SHELLS, ids=lambda shell: shell[0])


@pytest.fixture(scope="module")
def download(tmp_path_factory):
    folder = tmp_path_factory.mktemp("a student's downloads") / "dpkit-main"
    return shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".*", "__pycache__", "site"))


@pytest.fixture
def type_in(shell, download, tmp_path):
    """Type a line at the prompt. Of our own, only uv's store of downloads is at hand."""
    command = [needed(shell[0]), *shell[1:]]
    store = subprocess.check_output([uv(), "cache", "dir"], text=True).strip()
    path = Path(os.environ.get("SYSTEMROOT", tmp_path / "bin"))  # py.exe is in the first
    if sys.platform != "win32":
        path.mkdir()
        (path / "python3").symlink_to(PYTHON)
    ours = ("JUPYTER", "PYTEST", "PYTHON", "VIRTUAL_ENV")
    environment = {key: value for key, value in os.environ.items() if not key.startswith(ours)}
    environment |= dict.fromkeys(["HOME", "USERPROFILE"], str(tmp_path))
    environment |= {"PATH": str(path), "UV_CACHE_DIR": store, "UV_PYTHON_DOWNLOADS": "never"}
    log = tmp_path / "screen.txt"

    @contextlib.contextmanager
    def type_in(line, **more):
        with log.open("w") as screen:
            streams = {"stdin": subprocess.PIPE, "stdout": screen, "stderr": screen}
            prompt = psutil.Popen(
                command, cwd=download, env=environment | more, start_new_session=True, **streams
            )
        prompt.stdin.write(f"{line}\nexit\n".encode())
        prompt.stdin.close()
        try:
            yield prompt, lambda: log.read_text(errors="replace")
        finally:
            with contextlib.suppress(psutil.Error):
                for process in [*prompt.children(recursive=True), prompt]:
                    process.kill()

    return type_in


@each_shell
def test_the_first_command_opens_the_course(type_in, tmp_path):
    port = free_port()
    lesson = f"http://127.0.0.1:{port}/api/contents/notebooks/00_start_here.ipynb?token=mine"
    with type_in(START, JUPYTER_PORT=str(port), JUPYTER_TOKEN="mine") as (prompt, screen):
        served, deadline = b"", time.monotonic() + 600
        while not served and prompt.poll() is None and time.monotonic() < deadline:
            time.sleep(0.3)
            with contextlib.suppress(OSError), urllib.request.urlopen(lesson) as reply:
                served = reply.read()
        assert b"0. Start here" in served, screen()
    assert (tmp_path / "dpkit-course/exercises/01_change.ipynb").exists()


@each_shell
def test_the_second_command_runs_the_tests(type_in):
    with type_in(TEST, PYTEST_ADDOPTS="-n0 tests/test_limits.py") as (prompt, screen):
        prompt.wait(600)
        assert re.search(r"= \d+ passed in", screen()), screen()


def test_ci_runs_the_second_command():
    assert TEST in (ROOT / ".ci/run").read_text("utf-8").splitlines()


@pytest.mark.parametrize(
    ("beside", "advice"), [([], "Unzip the whole"), (["uv.lock"], "apt install python3-pip")]
)
def test_what_is_missing_is_named(beside, advice, tmp_path):
    for name in ["run.py", *beside]:
        shutil.copy(ROOT / name, tmp_path)
    command = [sys.executable, tmp_path / "run.py", "dpkit", "start"]
    (tmp_path / "pip.py").write_text("raise SystemExit('No module named pip')")
    done = subprocess.run(
        command, cwd=tmp_path, env=os.environ | {"PATH": ""}, capture_output=True, text=True
    )
    assert (done.returncode, "Traceback" in done.stderr) == (1, False)
    assert advice in done.stderr
