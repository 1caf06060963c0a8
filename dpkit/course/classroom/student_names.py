"""Whose work a name means, when a teacher writes it in the file of marks by hand."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from dpkit.course.classroom.matching import owners
from dpkit.course.classroom.platforms import Platform, Sender
from dpkit.course.classroom.roster import Roster, Student
from dpkit.course.classroom.spreadsheet import folded
from dpkit.course.classroom.submissions import Submission, usual_sheet
from dpkit.course.classroom.submitted_files import SubmittedFile


class Work(NamedTuple):
    """All that one student sent for one sheet, in however many attempts."""

    student: object  # their key, or the file's name if no platform says whose it is
    sheet: str


class StudentNames:
    def __init__(self, submissions: list[Submission], roster: Roster | None) -> None:
        self.absent: list[Submission] = []  # one stands for each in the roster who sent nothing
        self._called: dict[str, list[Submission]] = defaultdict(list)
        self._usual_sheet = usual_sheet(submissions)
        self._sheet_of = {_student_of(one): one.sheet_name for one in submissions if one.sheet}
        for one in submissions:
            self._add(one, _names_for(one))
        if roster:
            self._add_roster(roster, submissions)

    def _add(self, submission: Submission, names: list[str]) -> None:
        for name in names:
            self._called[folded(name)].append(submission)

    def _add_roster(self, roster: Roster, submissions: list[Submission]) -> None:
        one_of_each = list({_student_of(one): one for one in submissions}.values())
        whose = owners([one.sender for one in one_of_each], roster)
        for submission, students in zip(one_of_each, whose):
            if len(students) == 1:  # a member's name is not to mean a whole group
                [student] = students
                self._add(submission, [student.name, student.name_and_id])
        have_sent = {student for students in whose for student in students}
        for student in roster.students:
            if student not in have_sent and folded(student.name) not in self._called:
                self.absent.append(_nothing_from(student, roster.platform))
        for one in self.absent:
            self._add(one, [name for name in _names_for(one) if name != one.sender.id])

    @property
    def known(self) -> Collection[str]:
        return self._called.keys()

    def meant_by(self, name: str) -> dict[Work, Submission]:
        """All the work that the name could mean, each with one of its files."""
        return {self.work_of(one): one for one in self._called.get(folded(name), [])}

    def work_of(self, submission: Submission) -> Work:
        """A file that is no answer goes with its student's answers, or with the usual sheet."""
        student = _student_of(submission)
        sheet = submission.sheet_name or self._sheet_of.get(student, self._usual_sheet)
        return Work(student, sheet)

    def name_for(self, submission: Submission) -> str:
        """What to write, to mean that work and no other."""
        sure = (name for name in _names_for(submission) if len(self.meant_by(name)) == 1)
        return next(sure, submission.name)


def _student_of(submission: Submission) -> object:
    return submission.sender.student_key or submission.name


def _names_for(submission: Submission) -> list[str]:
    """Each way to name its sender, the clearest first."""
    sender, path = submission.sender, submission.path
    if not sender.is_known:
        return [submission.name, path.stem, *path.parent.parts]
    return [name for name in (sender.name_and_id, sender.name, sender.id, submission.name) if name]


def _nothing_from(student: Student, platform: Platform) -> Submission:
    path = f"{student.name_and_id}/nothing"
    if platform == Platform.MOODLE:  # `dpkit totals` knows Moodle's ids by this
        path = f"{student.name}_{student.id}_assignsubmission_file/nothing"
    sender = Sender("nothing", platform, student.name, student.id)
    return Submission(SubmittedFile(path), sender, None, "Nothing was sent.", remarks=[])
