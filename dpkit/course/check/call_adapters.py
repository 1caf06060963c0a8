"""Find the form in which an answer takes its arguments or gives its result, if it is not ours."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import combinations
from operator import itemgetter
from typing import Any, TypeVar

from dpkit.course.check.answer_runner import PROBE_STEPS, AnswerRunner, CallAdapter, Trial
from dpkit.course.check.feedback import short_repr
from dpkit.course.definition import Problem

Sampled = TypeVar("Sampled")

SAMPLE_SIZE = 60
WORD = re.compile(r"(?:(?!->)[^\s,>])+")  # words are set apart by spaces, commas or arrows


def find(runner: AnswerRunner, trials: list[Trial]) -> CallAdapter | None:
    """The adapter that mends many wrong results and spoils no right one, or mends all calls."""
    failed = sample_evenly([trial for trial in trials if trial.complaint])
    passed = sample_evenly([trial for trial in trials if not trial.complaint])

    def is_right(trial: Trial, adapter: CallAdapter) -> bool:
        return not runner.judged(trial.args, trial.outcome, adapter).complaint

    def count_mended(adapter: CallAdapter) -> int:
        if not all(is_right(trial, adapter) for trial in passed):
            return 0
        return sum(is_right(trial, adapter) for trial in failed)

    wrong = [trial for trial in failed if trial.returned]
    best = max(_other_readings(runner.problem, wrong), key=count_mended, default=None)
    if best and count_mended(best) >= max(3, len(wrong) / 4):
        return best
    for adapter in _other_orders(runner, failed):
        if _mends_all(runner, failed + passed, adapter):
            return adapter
    return None


def sample_evenly(items: list[Sampled], count: int = SAMPLE_SIZE) -> list[Sampled]:
    """At most so many of the items, at equal distances along the list.

    >>> sample_evenly(list(range(10)), 4)
    [0, 3, 6, 9]
    """
    distance = max(1, math.ceil(len(items) / count))
    return items[::distance]


def _mends_all(runner: AnswerRunner, trials: list[Trial], adapter: CallAdapter) -> bool:
    """Whether the answer is right on all those inputs, when it is called and read in that way."""

    def passes(some: list[Trial]) -> bool:
        return runner.passes([trial.args for trial in some], steps=enough_for(some))

    usual = runner.adapter
    runner.adapter = adapter
    try:
        return passes(trials[:3]) and passes(trials)  # a few calls rule out most adapters
    finally:
        runner.adapter = usual


def enough_for(trials: list[Trial]) -> int:
    """Steps in which calls like these would end, if they were going to."""
    longest = max((trial.outcome.steps for trial in trials if trial.returned), default=0)
    return PROBE_STEPS + 3 * longest


def exchanged(count: int, a: int, b: int) -> list[int]:
    """The positions of so many arguments, with two of them exchanged.

    >>> exchanged(4, 0, 2)
    [2, 1, 0, 3]
    """
    order = list(range(count))
    order[a], order[b] = b, a
    return order


def _other_orders(runner: AnswerRunner, failed: list[Trial]) -> Iterator[CallAdapter]:
    """Other orders of the arguments that the answer's own names, or their types, suggest."""
    ours = runner.problem.parameters
    advice = f"It takes its arguments in another order. They come as ({', '.join(ours)})."
    if signature := runner.snapshot.signature:
        theirs = list(signature.parameters)[: len(ours)]
        if theirs != ours and sorted(theirs) == sorted(ours):
            yield CallAdapter(advice, order=[ours.index(name) for name in theirs])
    if all(trial.outcome.kind == "raised" for trial in failed):
        args = failed[0].args
        for a, b in combinations(range(len(args)), 2):
            if type(args[a]) is not type(args[b]):
                yield CallAdapter(advice, order=exchanged(len(ours), a, b))


def _other_readings(problem: Problem, wrong: list[Trial]) -> Iterator[CallAdapter]:
    """Other ways to read a result, which the look of a typical wrong one suggests."""
    if not wrong:
        return
    typical = wrong[len(wrong) // 2].outcome.value
    if isinstance(typical, str):
        wants_text = isinstance(problem.expected(wrong[0].args), str)
        yield from _readings_of_text(typical, wants_text)
    if isinstance(typical, tuple):
        yield from _readings_of_a_tuple(typical, problem.returns_rows)
    for_no_solution = [t.outcome.value for t in wrong if problem.expected(t.args) is None]
    if for_no_solution:
        stand_in = _commonest(for_no_solution)
        advice = (
            f"Where there is no solution it returns {short_repr(stand_in)}. There, return None."
        )
        yield CallAdapter(advice, partial(_none_in_place_of, stand_in))


def _readings_of_text(typical: str, wants_text: bool) -> Iterator[CallAdapter]:
    count = len(_values_in(typical))
    if count == 0 or (count == 1 and wants_text):
        return
    advice = "It returns its result as text, ready for printing. Return the values themselves."
    yield CallAdapter(advice, _only_value_in)
    all_values = CallAdapter(advice, _values_in)
    yield all_values
    for part in _indices_and_slices(3):  # such as a score and two rows
        yield all_values.then(itemgetter(part))


def _readings_of_a_tuple(typical: tuple[Any, ...], wants_rows: bool) -> Iterator[CallAdapter]:
    if len(typical) <= 5:
        for part in _indices_and_slices(len(typical)):
            index = f"{part.start}:{part.stop}" if isinstance(part, slice) else part
            advice = (
                "It returns more than the problem asks for, such as a score beside the rows. "
                f"Return only this part of your result: result[{index}]."
            )
            yield CallAdapter(advice, itemgetter(part))
    if wants_rows and [type(item) for item in typical] == [str, str]:
        advice = "It returns its two rows in the other order. v's comes first."
        yield CallAdapter(advice, lambda rows: rows[::-1])


def _indices_and_slices(length: int) -> list[int | slice]:
    """Every way to pick one item of so many, or a run of two or more."""
    slices = [slice(first, last + 1) for first, last in combinations(range(length), 2)]
    return [*range(length), *slices]


def _commonest(values: list[Any]) -> Any:
    counts = Counter(repr(value) for value in values)  # a value may not be hashable
    return max(values, key=lambda value: counts[repr(value)])


def _none_in_place_of(stand_in: Any, value: Any) -> Any:
    return None if value == stand_in else value


def _only_value_in(text: str) -> Any:
    """The one value in a text. With more or fewer, the text as it is."""
    values = _values_in(text)
    return values[0] if len(values) == 1 else text


def _values_in(text: str) -> tuple[Any, ...]:
    """The lines of a text, or else its words, with numbers as numbers.

    >>> _values_in("3\\nAC\\nA-"), _values_in("0->2->5")
    ((3, 'AC', 'A-'), (0, 2, 5))
    """
    pieces = text.split("\n") if "\n" in text else WORD.findall(text)
    return tuple(_as_number_if_any(piece) for piece in pieces)


def _as_number_if_any(text: str) -> float | str:
    with suppress(ValueError):
        return int(text)
    with suppress(ValueError):
        return float(text)
    return text
