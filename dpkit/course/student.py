"""What a student calls: check, hint, once_right and total."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence

from dpkit.course.check.feedback import Feedback
from dpkit.course.check.snapshot import take
from dpkit.course.judge import judge
from dpkit.course.register import find
from dpkit.draw.picture import Picture, note, stack
from dpkit.draw.tables import tabulate
from dpkit.validation import whole

_HINTS_GIVEN: Counter[str] = Counter()
_LATEST: dict[str, Feedback] = {}  # for each problem that has been checked
NEW_KERNEL = (
    "If you have just opened the notebook, the kernel is new, and knows nothing of the results "
    "on the screen. Choose Run → Run All Cells."
)


class Interrupted(KeyboardInterrupt):
    """It stops Run All as any interrupt does, but IPython shows one line and no traceback."""

    def _render_traceback_(self) -> list[str]:
        return ["The check was interrupted. Run this cell again to start it afresh."]


def check(problem: str, answer: object, *, seed: int = 0, marks: int | None = None) -> Feedback:
    """Marks and feedback for an answer: a function, or the reply to a question.

    A wrong answer never raises. Another seed adds fresh inputs, which take marks only from an
    answer that has memorised the usual ones. `marks` reweights the problem; 0 is for practice.

    >>> feedback = check("fewest_coins", lambda amount, coins: amount)
    >>> feedback.marks, feedback.out_of, feedback.verdict
    (0, 4, 'wrong')
    """
    found = find(problem)
    if marks is not None:
        found = found.worth(whole(marks, "marks", least=0))
    try:
        feedback = judge(found, take(answer), seed)
    except KeyboardInterrupt:
        raise Interrupted from None
    _LATEST[found.name] = feedback
    return feedback


def hint(problem: str) -> Picture:
    """One more hint for a problem, after those already given. Hints cost no marks."""
    found = find(problem)
    if not found.hints:
        return stack(note("This problem has no hints."))
    _HINTS_GIVEN[found.name] += 1
    given = found.hints[: _HINTS_GIVEN[found.name]]
    notes = [note(f"Hint {n} of {len(found.hints)}. {text}") for n, text in enumerate(given, 1)]
    return stack(*notes)


def once_right(problem: str | Sequence[str], use: Callable[[], object]) -> object:
    """The result of `use()` if the latest check of each problem was right, or else what to do."""
    needed = [problem] if isinstance(problem, str) else problem
    names = [find(name).name for name in needed]
    for name in names:
        if name not in _LATEST:
            return note(f"This part needs your {name}, whose check has not been run. {NEW_KERNEL}")
        if _LATEST[name].verdict != "right":
            return note(
                f"This part runs your own {name}, so it waits until that has passed its check. "
                f'If you are stuck, dpkit.hint("{name}") may help. '
                "Once the check says right, run this cell again."
            )
    any_of_them = " or ".join(names)
    try:
        return use()
    except RecursionError:
        return note(
            f"Your {any_of_them} is right, and keeps its marks. But real sequences are too long "
            "for Python's recursion. To see this part, fill the table with loops instead."
        )
    except Exception as error:  # shown and not raised, so that Run All goes on to the total
        return note(
            f"Your {any_of_them} passed its check, but here it raised {error!r}. "
            "If you have changed it, check it again. "
            "If not, see whether it expects only the letters of the examples."
        )


def total() -> Picture:
    """The marks from the latest check of each problem, and their sum."""
    if not _LATEST:
        return note(f"No check has been run yet. {NEW_KERNEL}")
    rows = [(name, last.verdict, last.marks, last.out_of) for name, last in _LATEST.items()]
    marks = sum(feedback.marks for feedback in _LATEST.values())
    out_of = sum(feedback.out_of for feedback in _LATEST.values())
    return stack(
        note(f"Total: {marks} of {out_of} marks, from the checks that you have run.", bold=True),
        tabulate(["problem", "verdict", "marks", "out of"], rows),
    )
