"""Practice tables on paper: a version for each student, and a key to each."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from dpkit.course.classroom.paper import done, name_line, paper, to_be_done
from dpkit.course.classroom.paper_tasks import TASKS, Task

INSTRUCTIONS = "Fill in each table, mark one best path, and write down what it stands for."
ANY_PATH = "Where several paths are as good, any one of them is a right answer."


def tasks_of(version: int, seed: int, kinds: Sequence[str]) -> list[Task]:
    return [_task(kind, f"{seed}/{version}/{kind}") for kind in dict.fromkeys(kinds)]


@cache
def _task(kind: str, seed: str) -> Task:
    """It is drawn once, for the key and for every paper of its version."""
    return TASKS[kind](seed)


@dataclass
class Worksheets:
    seed: int
    kinds: Sequence[str]
    title: str = "Dynamic programming by hand"
    css: str = ""

    def paper_for(self, name: str, number: int) -> str:
        tables = [to_be_done(task, task.title) for task in tasks_of(number, self.seed, self.kinds)]
        opening = f"<h1>{self.title}</h1><p>{INSTRUCTIONS}</p>"
        return paper(f"{name_line(name)} · Version {number}", [opening, *tables])

    def key(self, names: Sequence[str]) -> list[str]:
        papers = []
        for number, name in enumerate(names, start=1):
            tables = [done(task, task.title) for task in tasks_of(number, self.seed, self.kinds)]
            whose = f"Key · {name_line(name)} · Version {number}, seed {self.seed}"
            papers.append(paper(whose, [f"<p>{ANY_PATH}</p>", *tables]))
        return papers
