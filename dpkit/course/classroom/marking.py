"""Mark one submission. Each answer is judged as it stood at its check, on the inputs used there."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from dpkit.course.check.feedback import Feedback
from dpkit.course.check.snapshot import Snapshot, take
from dpkit.course.classroom.notebook_runner import NotebookRunner
from dpkit.course.classroom.sheets import Sheet
from dpkit.course.classroom.submissions import Submission
from dpkit.course.judge import judge

MOST_FAULTS = 8  # that are listed


class Result(NamedTuple):
    """Feedback on one problem, in plain values."""

    name: str
    marks: int
    out_of: int
    verdict: str
    cause: str
    text: str
    html: str


@dataclass
class Marked:
    results: list[Result] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # for the student too

    @property
    def total(self) -> int:
        return sum(result.marks for result in self.results)

    @property
    def out_of(self) -> int:
        return sum(result.out_of for result in self.results)


def mark(submission: Submission, seed: int, seconds: float, stopping: threading.Event) -> Marked:
    """Mark a submission, giving each of its statements so many seconds."""
    sheet, notebook = submission.sheet, submission.notebook
    if not (sheet and notebook):
        return Marked(notes=[submission.fault])
    marker = _Marker(sheet, notebook.shown, seed, stopping)
    files = submission.companions | sheet.files
    runner = NotebookRunner(
        notebook.cells, files, [*sheet.problems], marker.check, seconds, stopping
    )
    runner.run(marker.finish)
    more = len(runner.notes) - MOST_FAULTS
    faults = runner.notes[:MOST_FAULTS] + [f"More lines failed: {more}."] * (more > 0)
    return Marked([*marker.results()], [*marker.notes, *faults])


@dataclass
class _Marker:
    sheet: Sheet
    shown: dict[str, tuple[int, int]]
    seed: int
    stopping: threading.Event
    best: dict[str, Feedback] = field(default_factory=dict)
    judged: dict[tuple[str, bytes], Feedback] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def check(self, name: str, answer: Snapshot) -> Feedback:
        """If a problem is checked several times, the best counts."""
        feedback = self._judge(name, answer)
        if name not in self.best or feedback.marks >= self.best[name].marks:
            self.best[name] = feedback
        return feedback

    def finish(self, answers: dict[str, Snapshot]) -> None:
        """The answer at the end counts only if no check ran, or the cells ran out of order."""
        for name, problem in self.sheet.problems.items():
            last = answers.get(name) or take(None)
            if name not in self.best:
                self.check(name, last)
            now = self.best[name].marks
            if now < problem.marks and (later := self._judge(name, last).marks) > now:
                if self._saw_more(name):
                    self.check(name, last)
                else:
                    self.notes.append(
                        f"{name} was changed after its check, and not checked again. "
                        f"The later version would earn {later} marks."
                    )
            self.notes += self._notes_on(name)

    def results(self) -> Iterator[Result]:
        for name in self.sheet.problems:
            f = self.best[name]
            card = f.picture()
            yield Result(name, f.marks, f.out_of, f.verdict, f.cause, card.text, card.still())

    def _judge(self, name: str, answer: Snapshot) -> Feedback:
        if (key := (name, answer.pickled)) not in self.judged:
            self.judged[key] = judge(self.sheet.problems[name], answer, self.seed, self.stopping)
        return self.judged[key]

    def _saw_more(self, name: str) -> bool:
        """Whether the saved output shows a larger share of the marks."""
        (marks, out_of), now = self.shown.get(name, (0, 0)), self.best[name]
        return bool(out_of) and marks * now.out_of // out_of > now.marks

    def _notes_on(self, name: str) -> Iterator[str]:
        now = self.best[name]
        if self._saw_more(name):
            why = " ".join(now.diagnosis.split()) or "See its feedback."
            yield (
                f"The saved output shows {self.shown[name][0]} marks for {name}, but the code as "
                f"it was saved earns {now.marks}: {now.verdict}. {why.rstrip('.')}."
            )
        if now.rare_fault:
            yield f"The mark stands, but fresh inputs found a rare fault: {now.rare_fault}."
