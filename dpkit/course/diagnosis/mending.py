"""Find the faulty line by mending it.

If one small edit, or two, makes an answer right on every small input, that shows where its fault
is. An edit can mend by accident, so where several would do, only what holds for all is said.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from dpkit.course.check.answer_runner import Spent, Trial
from dpkit.course.check.call_adapters import sample_evenly
from dpkit.course.check.students_code import LONGEST_QUOTE
from dpkit.course.check.watcher import Watch
from dpkit.course.diagnosis import slips
from dpkit.course.diagnosis.edits import Edit, Rule, applied, edits_of
from dpkit.course.diagnosis.evidence import Details, Evidence, Finding
from dpkit.course.plain_values import Args
from dpkit.trace.recording import Line
from dpkit.trace.source import Definition, Version

FIRST_WORK, SECOND_WORK = 10_000_000, 4_000_000  # that the search for each edit may take
FIRST_FAILURES, FIRST_PASSES = 10, 3  # inputs on which every version is tried
FIRST_STEPS = 300  # that a version may take on each of those, unless the answer needs more
SAMPLED = 120  # inputs on which a version is tried next, before it is tried on all
MOST_STEPS = 10_000  # that it may take on each of those
BATCH = 50  # versions that are sent to the worker at a time
PROMISING = 16  # versions that are better but still wrong, to which a second edit is tried
MOST_PLACES = 3  # that are worth naming
# Such code is not edited, since an edit could make it overwrite or delete what the student kept.
USES_FILES = re.compile(r"\b(open|os|shutil|pathlib|Path)\b *[(.]")


class Mend(NamedTuple):
    """The answer with some edits made."""

    edits: tuple[tuple[Definition, Edit], ...]  # each with the definition that it changes

    def version(self) -> Version:
        version: Version = {}
        for original, edit in self.edits:
            version[original] = applied(edit, version.get(original, original))
        return version

    def places(self) -> tuple[tuple[Definition, int], ...]:
        found = [(definition, line) for definition, edit in self.edits for line in edit.lines]
        return tuple(sorted(set(found)))

    def slips(self) -> tuple[str, ...]:
        in_order = sorted(self.edits, key=lambda each: (each[0], each[1].lines))
        return tuple(edit.slip for _, edit in in_order)


UNCHANGED = Mend(())


def one_edit(evidence: Evidence) -> Finding | None:
    return _mended("One small change makes", evidence.once(_searched).mends)


def two_edits(evidence: Evidence) -> Finding | None:
    search = evidence.once(_searched)
    if search.mends or not search.has_tried_all_first_edits:
        return None
    with evidence.runner.allowing(SECOND_WORK), suppress(Spent):
        search.try_second_edits()
    return _mended("Two small changes make", search.mends)


def _mended(lead: str, mends: list[Mend]) -> Finding | None:
    mends = _fewest_lines(mends)
    if not mends:
        return None
    cause = f"{lead} it right on every small input"
    if len({mend.slips() for mend in mends}) == 1:
        cause += ": " + ", and ".join(dict.fromkeys(mends[0].slips()))
    return _finding(f"{cause}.", mends)


def _searched(evidence: Evidence) -> _Search:
    search = _Search(evidence)
    texts = [function.definition.text for function in evidence.runner.snapshot.functions]
    if texts and not any(USES_FILES.search(text) for text in texts):
        with evidence.runner.allowing(FIRST_WORK), suppress(Spent):
            search.try_first_edits()
    return search


class _Search:
    def __init__(self, evidence: Evidence) -> None:
        self.runner = evidence.runner
        self.mends: list[Mend] = []
        self.has_tried_all_first_edits = False  # a long answer uses up the work before that
        problem = evidence.problem
        failed = sorted(evidence.failed, key=lambda trial: len(repr(trial.args)))
        self.first_inputs = _small_ones(failed, FIRST_FAILURES)
        self.first_inputs += _small_ones(evidence.passed, FIRST_PASSES)
        small = [args for args in problem.fixed_cases.small if not problem.edge_case_verdict(args)]
        self.sampled_inputs = [*_small_ones(failed, SAMPLED // 3), *sample_evenly(small, SAMPLED)]
        self.all_inputs = small
        self.steps = MOST_STEPS  # that a version may take on each of the first inputs
        self.kinds: dict[str, type] = {}
        self.right: set[int] = set()  # the positions of the first inputs that it passes as it is
        self.better: dict[Mend, int] = {}  # single edits that mend any, and how many they pass

    def try_first_edits(self) -> None:
        [trials] = self.runner.run_versions([{}], self.first_inputs, MOST_STEPS)
        self.right = _right_among(trials)
        if len(self.right) == len(self.first_inputs):  # its failures depend on earlier calls
            return
        longest = max((trial.outcome.steps for trial in trials if trial.returned), default=0)
        self.steps = max(FIRST_STEPS, 3 * longest)
        [watched] = self.runner.probe(self.first_inputs[-1:], watch=Watch.IN_DETAIL)
        self.kinds = watched.outcome.seen.kinds if watched.outcome.seen else {}

        for rules in (slips.LIKELY, slips.LESS_LIKELY):
            self._try_edits(UNCHANGED, rules)
            if self.mends:
                return
        self.has_tried_all_first_edits = True

    def try_second_edits(self) -> None:
        best_of_each_kind: dict[object, Mend] = {}
        for mend in sorted(self.better, key=lambda mend: -self.better[mend]):
            best_of_each_kind.setdefault((mend.places(), mend.slips()), mend)
        for mend in list(best_of_each_kind.values())[:PROMISING]:
            self._try_edits(mend, slips.LIKELY + slips.LESS_LIKELY)
            if self.mends:
                return

    def _try_edits(self, start: Mend, rules: list[Rule]) -> None:
        """Make each further edit, and take note if the answer is then right, or better."""
        for mend, right in self._scored(list(self._one_edit_more(start, rules))):
            if len(right) == len(self.first_inputs) and self._mends_all(mend):
                self.mends.append(mend)
            elif right - self.right and start is UNCHANGED:
                self.better[mend] = len(right)

    def _one_edit_more(self, start: Mend, rules: list[Rule]) -> Iterator[Mend]:
        tried = set()
        for original, starts in self.runner.snapshot.starts_by_definition().items():
            current = start.version().get(original, original)
            for edit in edits_of(current, starts, rules, self.kinds):
                edited = applied(edit, current)
                if edited not in tried:
                    tried.add(edited)
                    yield Mend((*start.edits, (original, edit)))

    def _scored(self, mends: list[Mend]) -> Iterator[tuple[Mend, set[int]]]:
        """Each, with the positions of the first inputs on which it is right."""
        for at in range(0, len(mends), BATCH):
            batch = mends[at : at + BATCH]
            versions = [mend.version() for mend in batch]
            results = self.runner.run_versions(versions, self.first_inputs, self.steps)
            for mend, trials in zip(batch, results):
                yield mend, _right_among(trials)

    def _mends_all(self, mend: Mend) -> bool:
        """Whether it is right on the sample, and then on all, unless its place is proven."""
        is_proven = any(known.places() == mend.places() for known in self.mends)
        if not self._passes(mend, self.sampled_inputs):
            return False
        if self._lines_that_wrap(mend) - self._lines_that_wrap(UNCHANGED):
            return False  # it owes its luck to a negative index, and is no mend
        return is_proven or self._passes(mend, self.all_inputs)

    def _lines_that_wrap(self, mend: Mend) -> set[Line]:
        inputs = self.first_inputs[:3]
        trials = self.runner.run(inputs, watch=Watch.BRIEFLY, version=mend.version())
        return {line for trial in trials if trial.outcome.seen for line in trial.outcome.seen.wraps}

    def _passes(self, mend: Mend, inputs: Sequence[Args]) -> bool:
        """Whether it is right until the inputs grow too large for it, since it may be slow."""
        [trials] = self.runner.run_versions([mend.version()], inputs, MOST_STEPS)
        *finished, last = trials
        slowest = max((trial.outcome.steps for trial in finished), default=0)
        if last.overran and slowest > MOST_STEPS / 10:  # an endless loop does not creep up so
            trials = finished
        return not any(trial.complaint for trial in trials)


def _right_among(trials: list[Trial]) -> set[int]:
    return {position for position, trial in enumerate(trials) if not trial.complaint}


def _small_ones(trials: list[Trial], count: int) -> list[Args]:
    """So many inputs from among the first, which are the smallest."""
    smallest = trials[: max(6 * count, len(trials) // 3)]
    return [trial.args for trial in sample_evenly(smallest, count)]


def _fewest_lines(mends: list[Mend]) -> list[Mend]:
    """A change to two lines says nothing new, if a change to one of them is enough."""
    places = [set(mend.places()) for mend in mends]
    return [mend for mend, own in zip(mends, places) if not any(other < own for other in places)]


def _finding(cause: str, mends: list[Mend]) -> Finding | None:
    alternatives = {mend.places() for mend in mends}
    if len(alternatives) > MOST_PLACES:
        return None
    places = sorted({place for alternative in alternatives for place in alternative})
    quotes = [_quote(definition, line) for definition, line in places]
    if len(quotes) == 1:
        text = f"Look at {quotes[0]}"
    elif len(alternatives) == 1:
        text = "\n".join(["Look at these lines together:", *quotes])
    else:
        text = "\n".join(["There is more than one way. Look at these lines:", *quotes])
    return Finding(cause, details=lambda _: Details(text))


def _quote(definition: Definition, line: int) -> str:
    source = definition.lines()[line].strip()[:LONGEST_QUOTE]
    return f"line {line}, in {definition.function_at(line)}: {source}"
