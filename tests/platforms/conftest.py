import os
import shutil

import pytest


def needed(program):
    found = shutil.which(program)
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"This test needs {program}.")
    return found


@pytest.fixture(scope="session")
def uv():
    return needed(os.environ.get("UV", "uv"))  # `uv run` says where it is


@pytest.fixture
def shell(request):
    return [needed(request.param[0]), *request.param[1:]]
