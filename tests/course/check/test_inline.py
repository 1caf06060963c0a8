"""The browser's way of running a check, tried in this Python against the worker's."""

import itertools
import random
import sys
import time

import pytest
from answers import COINS_RECURSIVE, EDIT, RIGHT, UNRULY, WRONG, instead

import dpkit
from dpkit import limits
from dpkit.course.check import answer_runner, process

pytestmark = pytest.mark.skipif(sys.version_info < (3, 12), reason="needs sys.monitoring")

ANSWERS = {
    "right": EDIT,
    "right, with a cache": COINS_RECURSIVE,
    "prints": RIGHT["prints every cell"],
    "wrong": WRONG["a slip in one term"],
    "raises": WRONG["off by one"],
    "a global memo": WRONG["a global memo"],
    "not its own": WRONG["dpkit's solver"],
    "endless": UNRULY["loops on one line"],
    "endless, and swallows every exception": UNRULY["swallows every exception"],
    "sleeps": UNRULY["sleeps"],
    "asks for input": UNRULY["asks for input"],
}


@pytest.fixture(autouse=True)
def few_steps(monkeypatch):
    monkeypatch.setattr(limits, "ANSWER_STEPS", 500_000)


def check_inline(answer, monkeypatch):
    monkeypatch.setattr(answer_runner, "IN_BROWSER", True)
    monkeypatch.delattr(process, "Child")  # so no worker can be started
    return dpkit.check(answer.problem, answer.function())


def state():
    replaced = [sys.stdout, sys.stderr, input, time.sleep, time.process_time, itertools.count]
    return [*replaced, sys.setrecursionlimit, sys.getrecursionlimit(), random.getstate()]


@pytest.mark.parametrize("answer", ANSWERS.values(), ids=ANSWERS)
def test_it_says_what_the_worker_says_and_leaves_no_trace(answer, monkeypatch):
    in_worker = dpkit.check(answer.problem, answer.function())
    before = state()
    inline = check_inline(answer, monkeypatch)
    assert state() == before
    assert (inline.verdict, inline.marks) == (answer.verdict, in_worker.marks)
    assert str(inline) == str(in_worker)


def test_endless_work_inside_itertools_is_stopped(monkeypatch):
    answer = instead("import itertools; sum(itertools.count())", "never ends")
    assert check_inline(answer, monkeypatch).verdict == "never ends"
