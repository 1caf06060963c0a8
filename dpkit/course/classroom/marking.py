"""Mark one submission. Each answer is judged as it stood at its check, on the inputs used there."""

from __future__ import annotations

import threading
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import PurePosixPath
from typing import NamedTuple

from dpkit.course.check.feedback import Feedback
from dpkit.course.check.snapshot import Snapshot, take
from dpkit.course.classroom.exercise_sheets import Sheet
from dpkit.course.classroom.lost_code import two_pythons, with_lost_code_explained
from dpkit.course.classroom.notebook_file import Notebook
from dpkit.course.classroom.notebook_runner import Answers, Fault, NotebookRunner
from dpkit.course.classroom.submissions import Submission
from dpkit.course.classroom.workroom import Workroom
from dpkit.course.definition import Problem
from dpkit.course.judge import MEMORISED, judge

MOST_FAULTS_LISTED = 8
MOST_VERSIONS = 20  # of one answer that are judged at its checks


class ProblemResult(NamedTuple):
    """Feedback on one problem, in plain values. The markbook's journal stores them in order."""

    name: str
    marks: int
    out_of: int
    verdict: str
    cause: str
    text: str
    html: str

    @classmethod
    def of(cls, name: str, feedback: Feedback) -> ProblemResult:
        card = feedback.picture()
        marks = feedback.marks, feedback.out_of
        return cls(name, *marks, feedback.verdict, feedback.cause, card.text, card.still())


class Marked(NamedTuple):
    """What marking made of a submission. It has no results if it could not be marked."""

    results: Sequence[ProblemResult] = ()
    notes: Sequence[str] = ()  # which the student sees too
    seed: int = 0

    @property
    def total(self) -> int:
        return sum(result.marks for result in self.results)

    @property
    def out_of(self) -> int:
        return sum(result.out_of for result in self.results)


def mark(
    submission: Submission,
    seed: int,
    timeout: float,
    room: Workroom,
    on_earning: Callable[[Problem, Snapshot], None] = lambda *_: None,
) -> Marked:
    """Mark a submission, giving each of its statements `timeout` seconds.

    `on_earning` is called with each answer that earns marks, while that can still be run.
    """
    sheet, notebook = submission.sheet, submission.notebook
    if sheet is None or notebook is None:
        return Marked(notes=[submission.fault], seed=seed)
    layout = submission.layout
    files = {path: file.read for path, file in layout.files.items()}
    for name, module in sheet.files.items():
        files[str(PurePosixPath(layout.place, name))] = partial(bytes, module)
    marker = _Marker(sheet, notebook, seed, room.stopping, on_earning)
    runner = NotebookRunner(
        notebook=notebook,
        files=files,
        place=layout.place,
        problems=list(sheet.problems),
        check=marker.check,
        finish=marker.finish,
        timeout=timeout,
        room=room,
    )
    runner.run()
    faults = list(runner.faults)  # those of a second run would only confuse
    unfinished = [runner.limit_reached] if runner.limit_reached else []
    if any(marker.student_saw_more(name) for name in sheet.problems):
        from_the_top = dict(marker.best)
        runner.run(as_saved=True)
        marker.go_back_unless_better(from_the_top)
    marker.explain(faults + unfinished)

    notes = [*marker.notes(), *layout.notes]
    for fault in map(str, unfinished + faults[:MOST_FAULTS_LISTED]):
        if not any(fault in note for note in notes):  # it may be the reason that a note gives
            notes.append(fault)
    unlisted = faults[MOST_FAULTS_LISTED:]
    if unlisted:
        notes.append(f"More lines failed: {len(unlisted)}.")
    return Marked(
        [ProblemResult.of(name, marker.best[name]) for name in sheet.problems], notes, seed
    )


def blank_results(sheet: Sheet) -> list[ProblemResult]:
    """Those of a notebook with no answers, and with no cards to show."""
    return [
        ProblemResult(name, 0, problem.marks, "not attempted", "", "", "")
        for name, problem in sheet.problems.items()
    ]


@dataclass
class _Marker:
    """Judges the answers of one notebook as it runs, and keeps each problem's best feedback."""

    sheet: Sheet
    notebook: Notebook
    seed: int
    stopping: threading.Event
    on_earning: Callable[[Problem, Snapshot], None]
    best: dict[str, Feedback] = field(default_factory=dict)
    judged: dict[str, dict[bytes, Feedback]] = field(default_factory=lambda: defaultdict(dict))
    unchecked_marks: dict[str, int] = field(default_factory=dict)  # that a later version would earn

    def check(self, name: str, answer: Snapshot) -> Feedback:
        """The feedback on an answer. If a problem is checked several times, the best counts."""
        if len(self.judged[name]) >= MOST_VERSIONS:
            return self.best[name]
        feedback = self._judge(name, answer)
        if name not in self.best or feedback.marks >= self.best[name].marks:
            self.best[name] = feedback
        return feedback

    def finish(self, final_answers: Answers) -> None:
        """Settle each problem's marks, given the answers as they stand after the last cell.

        One that beats the answer that was checked counts only if the student saw more marks too.
        Then the cells were run out of order. Otherwise it was never checked, and gets a note.
        """
        for name, problem in self.sheet.problems.items():
            if name in self.best and self.best[name].marks == problem.marks:
                continue
            final = self._judge(name, final_answers.get(name) or take(None))
            if name not in self.best or self.student_saw_more(name):
                self.best[name] = max(self.best.get(name, final), final, key=lambda one: one.marks)
            self.unchecked_marks[name] = final.marks

    def go_back_unless_better(self, earlier: dict[str, Feedback]) -> None:
        for name, feedback in earlier.items():
            if feedback.marks == self.best[name].marks:
                self.best[name] = feedback

    def explain(self, faults: list[Fault]) -> None:
        for name, feedback in self.best.items():
            self.best[name] = with_lost_code_explained(feedback, name, self.notebook, faults)

    def student_saw_more(self, name: str) -> bool:
        return self.notebook.shows_more(name, self.best[name].marks, self.best[name].out_of)

    def notes(self) -> Iterator[str]:
        for name in self.sheet.problems:
            best = self.best[name]
            if self.unchecked_marks.get(name, 0) > best.marks:
                yield (
                    f"{name} was changed after its check, and not checked again. "
                    f"The later version would earn {self.unchecked_marks[name]} marks."
                )
            if self.student_saw_more(name):
                yield self._why_less_than_saved(name)
            if best.diagnosis == MEMORISED:
                yield f"{name} fails on fresh inputs, and seems to look its results up."
            if best.rare_fault:
                yield f"The mark stands, but fresh inputs found a rare fault: {best.rare_fault}."

    def _why_less_than_saved(self, name: str) -> str:
        best = self.best[name]
        saved, _ = self.notebook.shown[name]
        why = " ".join(best.diagnosis.split()).rstrip(".") or "See its feedback"
        note = (
            f"The saved output shows {saved} marks for {name}, but the code as "
            f"it was saved earns {best.marks}: {best.verdict}. {why}."
        )
        versions = two_pythons(self.notebook)
        return note if versions in note else f"{note} {versions}"

    def _judge(self, name: str, answer: Snapshot) -> Feedback:
        """The feedback on an answer. One that has not changed is not judged again."""
        versions = self.judged[name]
        if answer.pickled not in versions:
            problem = self.sheet.problems[name]
            versions[answer.pickled] = judge(problem, answer, self.seed, self.stopping)
            if versions[answer.pickled].marks > 0:
                self.on_earning(problem, answer)
        return versions[answer.pickled]
