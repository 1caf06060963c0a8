"""Mark one submission. Each answer is judged as it stood at its check, on the inputs used there."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from dpkit.course.check.feedback import Feedback
from dpkit.course.check.snapshot import Snapshot, take
from dpkit.course.classroom.exercise_sheets import Sheet
from dpkit.course.classroom.notebook_runner import NotebookRunner
from dpkit.course.classroom.submissions import Submission
from dpkit.course.judge import judge

MOST_FAULTS_LISTED = 8


class ProblemResult(NamedTuple):
    """Feedback on one problem, in plain values. The markbook's journal stores them in order."""

    name: str
    marks: int
    out_of: int
    verdict: str
    cause: str
    text: str
    html: str


@dataclass
class Marked:
    """What marking made of a submission. It has no results if it could not be marked."""

    results: list[ProblemResult] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # which the student sees too

    @property
    def total(self) -> int:
        return sum(result.marks for result in self.results)

    @property
    def out_of(self) -> int:
        return sum(result.out_of for result in self.results)


def mark(submission: Submission, seed: int, timeout: float, stopping: threading.Event) -> Marked:
    """Mark a submission, giving each of its statements `timeout` seconds."""
    sheet, notebook = submission.sheet, submission.notebook
    if sheet is None or notebook is None:
        return Marked(notes=[submission.fault])
    marker = _Marker(sheet, notebook.shown, seed, stopping)
    runner = NotebookRunner(
        cells=notebook.cells,
        files=submission.companions | sheet.files,
        problems=list(sheet.problems),
        check=marker.check,
        timeout=timeout,
        stopping=stopping,
    )
    runner.run(marker.finish)
    notes = marker.notes + runner.notes[:MOST_FAULTS_LISTED]
    unlisted = runner.notes[MOST_FAULTS_LISTED:]
    if unlisted:
        notes.append(f"More lines failed: {len(unlisted)}.")
    return Marked(list(marker.results()), notes)


@dataclass
class _Marker:
    """Judges the answers of one notebook as it runs, and keeps each problem's best feedback."""

    sheet: Sheet
    saved_marks: dict[str, tuple[int, int]]  # as Notebook.shown
    seed: int
    stopping: threading.Event
    best: dict[str, Feedback] = field(default_factory=dict)
    judged: dict[tuple[str, bytes], Feedback] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def check(self, name: str, answer: Snapshot) -> Feedback:
        """The feedback on an answer. If a problem is checked several times, the best counts."""
        feedback = self._judge(name, answer)
        if name not in self.best or feedback.marks >= self.best[name].marks:
            self.best[name] = feedback
        return feedback

    def finish(self, final_answers: dict[str, Snapshot]) -> None:
        """Settle each problem's marks, given the answers as they stand after the last cell."""
        for name, problem in self.sheet.problems.items():
            answer = final_answers[name] if name in final_answers else take(None)
            if name not in self.best:
                self.check(name, answer)
            if self.best[name].marks < problem.marks:
                self._consider_final_answer(name, answer)
            self.notes.extend(self._notes_on(name))

    def results(self) -> Iterator[ProblemResult]:
        for name in self.sheet.problems:
            best = self.best[name]
            card = best.picture()
            yield ProblemResult(
                name, best.marks, best.out_of, best.verdict, best.cause, card.text, card.still()
            )

    def _judge(self, name: str, answer: Snapshot) -> Feedback:
        """The feedback on an answer. One that has not changed is not judged again."""
        key = name, answer.pickled
        if key not in self.judged:
            self.judged[key] = judge(self.sheet.problems[name], answer, self.seed, self.stopping)
        return self.judged[key]

    def _consider_final_answer(self, name: str, answer: Snapshot) -> None:
        """Count an answer that is better than the one checked, if the student saw more marks too.

        Then the cells were run out of order. Otherwise it was never checked, and gets only a note.
        """
        marks = self._judge(name, answer).marks
        if marks <= self.best[name].marks:
            return
        if self._student_saw_more(name):
            self.check(name, answer)
        else:
            self.notes.append(
                f"{name} was changed after its check, and not checked again. "
                f"The later version would earn {marks} marks."
            )

    def _student_saw_more(self, name: str) -> bool:
        """Whether the saved output shows a larger share of the marks than has been given."""
        marks, out_of = self.saved_marks.get(name, (0, 0))
        best = self.best[name]
        return out_of > 0 and marks * best.out_of // out_of > best.marks

    def _notes_on(self, name: str) -> Iterator[str]:
        best = self.best[name]
        if self._student_saw_more(name):
            saved, _ = self.saved_marks[name]
            why = " ".join(best.diagnosis.split()) or "See its feedback."
            yield (
                f"The saved output shows {saved} marks for {name}, but the code as "
                f"it was saved earns {best.marks}: {best.verdict}. {why.rstrip('.')}."
            )
        if best.rare_fault:
            yield f"The mark stands, but fresh inputs found a rare fault: {best.rare_fault}."
