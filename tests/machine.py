"""What tests need of the machine that they run on."""

import os
import shutil
import socket

import pytest


def find(*names):
    return next(filter(None, map(shutil.which, names)), None)


def needed(*names):
    """A program that goes by one of those names. Without it a test skips, or in CI fails."""
    if not (found := find(*names)):
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop(f"This test needs {' or '.join(names)} on the PATH.")
    return found


def uv():
    return needed(os.environ.get("UV", "uv"))  # `uv run` says where it is


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]
