"""An exam: a few versions of the tables, the teacher's own questions, and one short key."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape
from string import ascii_uppercase

from dpkit.course.classroom.exam_questions import Questions
from dpkit.course.classroom.markdown_html import MARKDOWN_CSS
from dpkit.course.classroom.paper import done, name_line, paper, section, to_be_done
from dpkit.course.classroom.paper_tasks import Scheme, Task
from dpkit.course.classroom.worksheets import ANY_PATH, INSTRUCTIONS, tasks_of
from dpkit.messages import counted

ROOM_FOR_A_MARK = 14  # millimetres in which to write
MOST_ROOM = 170
CSS = f"""{MARKDOWN_CSS}
.small {{ zoom: 0.62; font-size: 17px }}
.small section {{ width: 33.3% }}
.small section.wide {{ display: inline-block; width: auto; min-width: 33.3% }}
.small h2 {{ font-size: 18px }}
"""


@dataclass
class Exam:
    seed: int
    kinds: Sequence[str]
    title: str
    versions: int
    own: Questions
    css: str = CSS

    def paper_for(self, name: str, number: int) -> str:
        """The versions are dealt out in turn."""
        version = (number - 1) % self.versions
        tasks = self._tasks(version)
        total = sum(task.marks for task in tasks) + sum(one.marks for one in self.own.questions)
        parts = [f"<h1>{escape(self.title)}</h1>", self.own.instructions_html]
        parts.append(f"<p>There are {counted(total, 'mark')} in all. {INSTRUCTIONS}</p>")
        for k, task in enumerate(tasks, start=1):
            parts.append(to_be_done(task, _heading(k, task.title, task.marks)))
        for k, question in enumerate(self.own.questions, start=len(tasks) + 1):
            room = min(ROOM_FOR_A_MARK * question.marks, MOST_ROOM)
            html = f'{question.html}<div style="height:{room}mm"></div>'
            parts.append(section(_heading(k, question.title, question.marks), html))
        return paper(f"{name_line(name)} · Version {ascii_uppercase[version]}", parts)

    def key(self, names: Sequence[str]) -> list[str]:
        """One paper, however many sit the exam."""
        parts = [section("The mark scheme", "".join(self._mark_scheme()))]
        for k, question in enumerate(self.own.questions, start=len(self._tasks(0)) + 1):
            parts.append(section(_heading(k, question.title, question.marks), question.answer_html))
        parts.append('<div class="small">')
        for version in range(min(self.versions, len(names))):
            parts.append("<hr>")
            for k, task in enumerate(self._tasks(version), start=1):
                parts.append(done(task, f"Version {ascii_uppercase[version]}, {k}. {task.title}"))
        parts.append("</div>")
        return [paper(f"Key · {escape(self.title)} · Seed {self.seed}", parts)]

    def _tasks(self, version: int) -> list[Task]:
        return tasks_of(version + 1, self.seed, self.kinds)

    def _mark_scheme(self) -> Iterator[str]:
        numbers: dict[Scheme, list[str]] = defaultdict(list)
        for k, task in enumerate(self._tasks(0), start=1):
            numbers[task.scheme].append(str(k))
        for scheme, questions in numbers.items():
            lines = "".join(f"<li>{marks} for {what}.</li>" for marks, what in scheme)
            yield f"<p>In {', '.join(questions)}:</p><ul>{lines}</ul>"
        yield f"<p>{ANY_PATH}</p>"


def _heading(number: int, title: str, marks: int) -> str:
    return f"{number}. {title} ({counted(marks, 'mark')})"
