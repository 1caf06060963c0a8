"""Send every size of problem to one engine, whatever has been loaded."""

import math

from dpkit import limits
from dpkit.fast import choice


def use_plain(monkeypatch):
    monkeypatch.setattr(limits, "PLAIN_CELLS", math.inf)
    monkeypatch.setattr(choice, "_from_kernels", lambda *_: None)


def use_compiled(monkeypatch):
    monkeypatch.setattr(limits, "PLAIN_CELLS", 0)
    monkeypatch.setattr(choice, "FEW_LETTERS", 0)
