"""What a student calls: check and hint."""

from __future__ import annotations

from collections import Counter

from dpkit import limits
from dpkit.draw.picture import Picture, note, stack
from dpkit.grading.feedback import Feedback

_HINTS_GIVEN: Counter[str] = Counter()


def check(problem: str, answer: object, *, seed: int = 0) -> Feedback:
    """Marks and feedback for an answer: a function, or the reply to a question.

    A wrong answer never raises. Another seed tries other random inputs.

    >>> feedback = check("fewest_coins", lambda amount, coins: amount)
    >>> feedback.marks, feedback.out_of, feedback.verdict
    (0, 4, 'wrong')
    """
    from dpkit.grading.judge import Judge
    from dpkit.grading.problem import find

    return Judge(find(problem), answer, limits.CHECK_SECONDS).feedback(seed)


def hint(problem: str) -> Picture:
    """One more hint for a problem, after those already given. Hints cost no marks."""
    from dpkit.grading.problem import find

    found = find(problem)
    _HINTS_GIVEN[found.name] += 1
    given = enumerate(found.hints[: _HINTS_GIVEN[found.name]], start=1)
    return stack(*(note(f"Hint {n} of {len(found.hints)}. {text}") for n, text in given))
