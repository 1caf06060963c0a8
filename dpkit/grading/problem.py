"""What a problem is, and the register of them all."""

from __future__ import annotations

import importlib
import inspect
import math
import pkgutil
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from random import Random
from typing import Any, NamedTuple, TypeVar

from dpkit.draw.picture import Drawable
from dpkit.messages import look_up

Args = tuple[Any, ...]
Function = TypeVar("Function", bound=Callable[..., Any])

# What a rule raises when it is handed, say, a number where it expects two rows.
MALFORMED = (TypeError, ValueError, LookupError, AttributeError, ArithmeticError)
UNEQUAL = "That is not the right result."
TOO_SLOW = (
    "A table needs only a fraction of the steps allowed. Trying every possibility, or solving the "
    "same subproblems again and again, can take exponential time. Work out each result once, and "
    "store it."
)

_REGISTER: dict[str, Problem] = {}


class Inputs(NamedTuple):
    """Where a problem's inputs come from. `draw(rng, size)` makes one."""

    draw: Callable[[Random, int], Args]
    small: Sequence[int] = range(1, 13)  # sizes that find mistakes
    large: Sequence[int] = (16, 20, 24, 60)  # sizes that find brute force
    each: int = 200  # inputs of each small size
    tiny: Callable[[], Iterable[Args]] = tuple  # tried first, smallest first
    traps: Sequence[Args] = ()  # catch tempting methods that random inputs seldom do
    extreme: Sequence[Args] = ()  # tried last; too deep a recursion is excused on these
    valid: Callable[..., bool] = lambda *_: True  # keeps shrinking within the problem's terms


class Mistake(NamedTuple):
    """A misconception. `fits(got, *args)` says whether it could have led to a result."""

    explanation: str
    fits: Callable[..., bool]


def like(faulty: Callable[..., object], explanation: str) -> Mistake:
    """The misconception that a faulty solver acts out."""
    return Mistake(explanation, lambda got, *args: got == faulty(*args))


def equal(got: Any, right: Any, *_: object) -> str:
    """The rule for a problem with one right answer. A rule returns its complaint, if any."""
    if got == right or _close(got, right):
        return ""
    if right is not None and isinstance(got, tuple | str) != isinstance(right, tuple | str):
        raise TypeError
    return UNEQUAL


def _close(got: Any, right: Any) -> bool:
    if isinstance(right, tuple):
        return isinstance(got, tuple) and len(got) == len(right) and all(map(_close, got, right))
    if isinstance(right, float) and isinstance(got, int | float):
        return math.isclose(got, right, rel_tol=1e-6, abs_tol=1e-9)
    return bool(got == right)


@dataclass(frozen=True)
class Problem:
    """A task for a student.

    With `inputs`, the student writes `function`, and `rule(got, right, *args)` judges each result.
    Without, it is a question: `function` is handed the student's reply and returns its complaint.
    """

    function: Callable[..., Any]
    lesson: str
    marks: int
    hints: Sequence[str]
    inputs: Inputs | None = None
    rule: Callable[..., str] = equal
    mistakes: Sequence[Mistake] = ()
    picture: Callable[..., Drawable] | None = None
    forbid: tuple[str, ...] = ()  # ready-made solvers, besides dpkit's and Biopython's
    too_slow: str = TOO_SLOW  # advice for an answer that is right but has to be stopped
    memory: int | None = None  # bytes allowed on the largest input

    @property
    def name(self) -> str:
        return self.function.__name__

    @property
    def parameters(self) -> list[str]:
        return list(inspect.signature(self.function).parameters)

    @property
    def may_return_none(self) -> bool:
        return "None" in str(inspect.signature(self.function).return_annotation)

    def cases(self, seed: int) -> tuple[list[Args], list[Args]]:
        """The small inputs and the large ones, each in order of size."""
        if (inputs := self.inputs) is None:
            return [], []
        rng = Random(f"{self.name} {seed}")
        drawn = [inputs.draw(rng, size) for size in inputs.small for _ in range(inputs.each)]
        small = {repr(args): args for args in [*inputs.tiny(), *inputs.traps, *drawn]}
        return list(small.values()), [inputs.draw(rng, size) for size in inputs.large]


def problem(
    lesson: str, marks: int, inputs: Inputs | None = None, **details: Any
) -> Callable[[Function], Function]:
    """Register the decorated function as a `Problem` of the same name."""

    def register(function: Function) -> Function:
        if function.__name__ in _REGISTER:
            raise ValueError(f"Two problems are called {function.__name__!r}. Rename the new one.")
        _REGISTER[function.__name__] = Problem(function, lesson, marks, inputs=inputs, **details)
        return function

    return register


@cache
def problems() -> dict[str, Problem]:
    """Every problem by name, in the order of the course."""
    package = importlib.import_module("dpkit.grading.problems")
    for module in pkgutil.iter_modules(package.__path__):
        importlib.import_module(f"{package.__name__}.{module.name}")
    return dict(sorted(_REGISTER.items(), key=lambda item: item[1].lesson))


def find(name: str) -> Problem:
    """The problem of that name, in any case."""
    return problems()[look_up(name, problems(), "problem")]
