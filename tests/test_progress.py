"""Notices and bars reach a person who is waiting, and never a stored notebook."""

import io
import sys
import time

import pytest
from jupyter_client.manager import start_new_kernel

from dpkit import progress
from dpkit.fast.kernels import jit

SLOW = """
import time
from dpkit import progress
with progress.notice("Wait"):
    pass
with progress.bar("Working", 10**9) as tick:
    time.sleep(1.1)
    tick(10**9 // 2)
"""


@pytest.fixture
def terminal(monkeypatch):
    def install():
        screen = io.StringIO()
        screen.isatty = lambda: True
        monkeypatch.setattr(sys, "stderr", screen)
        return screen

    return install


def test_a_terminal_is_told_of_compiling_but_not_of_running(terminal):
    def double(x):
        return 2 * x

    double.__module__ = progress.__name__
    screen, function = terminal(), jit.njit(double)
    assert (function(2), function(3)) == (4, 6)
    assert screen.getvalue() == f"\r{jit.NOTICE}\r{' ' * len(jit.NOTICE)}\r"


def test_a_bar_appears_only_once_the_work_proves_slow(terminal):
    screen = terminal()
    with progress.bar("Working", 10**9) as tick:
        tick(1)
        assert screen.getvalue() == ""
        time.sleep(1.1)
        tick(10**9 // 2)
    assert "Working:  50%" in screen.getvalue()


def test_a_pipe_gets_nothing(capsys):
    with progress.notice("Wait"):
        assert capsys.readouterr() == ("", "")


@pytest.mark.notebook
def test_a_notebook_shows_them_only_to_a_client_with_a_keyboard():
    def shown(keyboard):
        messages = []
        client.execute_interactive(
            SLOW, allow_stdin=keyboard, output_hook=messages.append, timeout=60
        )
        outputs = [m for m in messages if m["msg_type"] not in ("status", "execute_input")]
        return [m["content"]["data"].get("text/plain", "")[:13] for m in outputs]

    manager, client = start_new_kernel()
    try:
        assert shown(keyboard=False) == []
        assert shown(keyboard=True)[:4] == ["Wait", "", "Working:  50%", ""]
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
