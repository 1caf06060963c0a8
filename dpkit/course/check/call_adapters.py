"""Find the form in which an answer takes its arguments or gives its result, if it is not ours."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import combinations
from operator import itemgetter
from typing import Any, TypeVar

from dpkit.course.check.answer_runner import PROBE_STEPS, AnswerRunner, CallAdapter, Trial
from dpkit.course.check.feedback import shown

Item = TypeVar("Item")

SAMPLE = 60


def find(runner: AnswerRunner, trials: list[Trial]) -> CallAdapter | None:
    """The form that mends many wrong results and spoils no right one, or else mends all calls."""
    failed = spread([trial for trial in trials if trial.complaint])
    passed = spread([trial for trial in trials if not trial.complaint])

    def mended(form: CallAdapter) -> int:
        if any(runner.judged(t.args, t.outcome, form).complaint for t in passed):
            return 0
        return sum(not runner.judged(t.args, t.outcome, form).complaint for t in failed)

    returned = [trial for trial in failed if trial.returned]
    best = max(_readings(runner, returned), key=mended, default=None)
    if best and mended(best) >= max(3, len(returned) / 4):
        return best
    return next(filter(partial(mends_all, runner, failed + passed), _orders(runner, failed)), None)


def spread(trials: list[Item], count: int = SAMPLE) -> list[Item]:
    """At most so many of the trials, from the smallest to the largest."""
    return trials[:: -(-len(trials) // count) or 1]


def mends_all(runner: AnswerRunner, trials: list[Trial], form: CallAdapter) -> bool:
    """Whether the answer is right on all those inputs, when it is called and read in that way."""
    before, runner.adapter = runner.adapter, form
    try:
        return all(
            runner.passes([trial.args for trial in some], steps=enough_for(some))
            for some in (trials[:3], trials)
        )
    finally:
        runner.adapter = before


def enough_for(trials: list[Trial]) -> int:
    """Steps in which calls like these would end, if they were going to."""
    return PROBE_STEPS + 3 * max(t.outcome.steps * t.returned for t in trials)


def exchanged(count: int, a: int, b: int) -> list[int]:
    return [{a: b, b: a}.get(at, at) for at in range(count)]


def _orders(runner: AnswerRunner, failed: list[Trial]) -> Iterator[CallAdapter]:
    """Other orders of the arguments that the answer's own names, or their types, suggest."""
    ours, signature = runner.problem.parameters, runner.snapshot.signature
    theirs = list(signature.parameters if signature else ours)[: len(ours)]
    advice = f"It takes its arguments in another order. They come as ({', '.join(ours)})."
    if theirs != ours and sorted(theirs) == sorted(ours):
        yield CallAdapter(advice, order=[ours.index(name) for name in theirs])
    if all(trial.outcome.kind == "raised" for trial in failed):
        for (a, x), (b, y) in combinations(enumerate(failed[0].args), 2):
            if type(x) is not type(y):
                yield CallAdapter(advice, order=exchanged(len(ours), a, b))


def _readings(runner: AnswerRunner, failed: list[Trial]) -> Iterator[CallAdapter]:
    if not failed:
        return
    values = [trial.outcome.value for trial in failed]
    typical = values[len(values) // 2]
    wants_text = isinstance(runner.problem.expected(failed[0].args), str)
    if isinstance(typical, str) and len(_parsed(typical)) > wants_text:
        advice = "It returns its result as text, ready for printing. Return the values themselves."
        yield CallAdapter(
            advice, lambda text: _parsed(text)[0] if len(_parsed(text)) == 1 else text
        )
        yield CallAdapter(advice, _parsed)
        yield from (CallAdapter(advice, _parsed).then(itemgetter(part)) for part in _parts(3))
    if isinstance(typical, tuple) and 0 < len(typical) < 6:
        for part in _parts(len(typical)):
            index = f"{part.start}:{part.stop}" if isinstance(part, slice) else part
            advice = (
                "It returns more than the problem asks for, such as a score beside the rows. "
                f"Return only this part of your result: result[{index}]."
            )
            yield CallAdapter(advice, itemgetter(part))
    if (
        runner.problem.returns_rows
        and isinstance(typical, tuple)
        and [*map(type, typical)] == [str, str]
    ):
        yield CallAdapter("It returns its two rows in the other order. v's comes first.", _swapped)
    impossible = [t.outcome.value for t in failed if runner.problem.expected(t.args) is None]
    for text, _ in Counter(map(repr, impossible)).most_common(1):
        stand_in = next(value for value in impossible if repr(value) == text)
        advice = f"Where there is no solution it returns {shown(stand_in)}. There, return None."
        yield CallAdapter(advice, partial(_none_for, stand_in))


def _parts(length: int) -> list[int | slice]:
    return [*range(length), *(slice(a, b + 1) for a, b in combinations(range(length), 2))]


def _swapped(rows: Any) -> Any:
    return rows[::-1]


def _none_for(stand_in: Any, value: Any) -> Any:
    return None if value == stand_in else value


def _parsed(text: str) -> tuple[Any, ...]:
    """The lines of a text, or else its words, with numbers as numbers.

    >>> _parsed("3\\nAC\\nA-"), _parsed("0->2->5")
    ((3, 'AC', 'A-'), (0, 2, 5))
    """
    items: list[Any] = text.split("\n") if "\n" in text else re.findall(r"(?:(?!->)[^\s,>])+", text)
    for at, item in enumerate(items):
        with suppress(ValueError):
            items[at] = float(item)
            items[at] = int(item)
    return tuple(items)
