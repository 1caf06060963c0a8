"""What a student is told."""

from __future__ import annotations

import re
import reprlib
from dataclasses import dataclass
from html import escape

from dpkit.course.definition import Problem
from dpkit.course.plain_values import Args
from dpkit.draw import style
from dpkit.draw.picture import Drawable, Picture, note, stack

SHORT_REPR = reprlib.Repr()
SHORT_REPR.maxstring = SHORT_REPR.maxlong = SHORT_REPR.maxother = 130
SHORT_REPR.maxlist = SHORT_REPR.maxtuple = SHORT_REPR.maxdict = 30
MOST_CHARACTERS = 700  # of a value that is shown


class Marks(int):
    """A number that says what it is when a notebook displays it.

    nbgrader reads a bare number as a cell's marks, but a student would take that for the result
    of their function.
    """

    def _repr_html_(self) -> str:
        return f"<small>Marks for this problem: {self:d}</small>"


class _ShownMarks(Marks):
    """Marks that the cell has displayed already."""

    def _ipython_display_(self) -> None:
        """IPython calls this to display them again, and so nothing is displayed."""


@dataclass(frozen=True, repr=False)
class Feedback(Drawable):
    """The marks for an answer, and why.

    The verdict is "right", "too slow", "too much memory", "wrong on empty input", "wrong on huge
    penalties", "wrong form", "no traceback", "wrong", "never ends", "not your own", "not
    attempted" or "marked later". The diagnosis is the explanation, as text, or "" if none was
    found.
    """

    marks: int
    out_of: int
    verdict: str
    _name: str
    parts: tuple[Picture, ...]
    diagnosis: str = ""
    cause: str = ""  # the diagnosis without this student's lines and numbers
    rare_fault: str = ""  # a call on fresh inputs that failed, though the marks stand

    def show(self) -> int:
        """Display the feedback and return the marks, which nbgrader reads from a cell's result."""
        from IPython import get_ipython
        from IPython.display import display

        display(self)
        shell = get_ipython()
        if shell is None:
            return Marks(self.marks)
        # They are made the cell's result now, so that a line below this one cannot hide them.
        shell.displayhook(Marks(self.marks))
        return _ShownMarks(self.marks)

    def picture(self) -> Picture:
        if self.verdict == "right":
            sign, colour = "✓", style.RIVAL
        elif self.verdict in ("not attempted", "marked later"):
            sign, colour = "○", style.MUTED
        else:
            sign, colour = "✗", style.MISMATCH
        heading = _heading(sign, self._name, self.verdict, self.marks, self.out_of)
        card = stack(note(heading, bold=True, colour=colour), *self.parts)
        return Picture(card.text, f'<div style="max-width:720px">{card.html}</div>')


def _heading(sign: str, problem: str, verdict: str, marks: int, out_of: int) -> str:
    """The first line of feedback, which `marks_in_headings` must be able to read back."""
    if out_of == 0:
        return f"{sign} {problem}: {verdict}."
    return f"{sign} {problem}: {verdict}. {marks} of {out_of} marks."


# Students hand in notebooks that earlier releases saved, so this must go on matching theirs too.
HEADING = re.compile(r"[✓✗○] (\w+): [\w ]+\. (\d+) of (\d+) marks\.")
MOST_DIGITS = 9  # a saved output may hold anything, and int() refuses thousands of digits


def marks_in_headings(text: str) -> dict[str, tuple[int, int]]:
    """For each problem whose feedback is in the text, its best marks and what they are out of.

    >>> marks_in_headings("✓ lcs: right. 6 of 6 marks. ✗ lcs: too slow. 3 of 6 marks.")
    {'lcs': (6, 6)}
    """
    found = [
        (int(marks[:MOST_DIGITS]), int(out_of[:MOST_DIGITS]), problem)
        for problem, marks, out_of in HEADING.findall(text)
    ]
    # A problem's best marks come last, and so replace its others.
    return {problem: (marks, out_of) for marks, out_of, problem in sorted(found)}


def facts(lines: dict[str, str]) -> Picture:
    """Labelled lines of code or values, with the labels in a column. Empty ones are left out."""
    lines = {label: value for label, value in lines.items() if value}
    width = max(map(len, lines), default=0)
    css = (
        f"margin:2px 0;padding-left:{width + 2}ch;text-indent:-{width + 2}ch;white-space:pre-wrap;"
        f"overflow-wrap:anywhere;font-family:{style.MONO};font-size:13px"
    )
    html = "".join(
        f'<div style="{css}"><span style="color:{style.MUTED}">{label:{width}}</span>  '
        f"{escape(value)}</div>"
        for label, value in lines.items()
    )
    text = "\n".join(f"  {label:{width}}  {value}" for label, value in lines.items())
    return Picture(text, f'<div style="margin:8px 0 8px 14px">{html}</div>')


def line_to_copy(code: str) -> Picture:
    """A line of code, all of which one click selects."""
    css = (
        f"margin:4px 0 8px 14px;font-family:{style.MONO};font-size:13px;overflow-wrap:anywhere;"
        "user-select:all;-webkit-user-select:all"
    )
    return Picture(f"  {code}", f'<div style="{css}">{escape(code)}</div>')


def call_of(problem: Problem, args: Args) -> str:
    """The call as a student could type it, such as lcs(v='AC', w='CA')."""
    named = (f"{name}={short_repr(arg)}" for name, arg in problem.named(args).items())
    return f"{problem.name}({', '.join(named)})"


def short_repr(value: object) -> str:
    """A value as Python writes it, cut short if it is long."""
    text = SHORT_REPR.repr(value)
    return text if len(text) <= MOST_CHARACTERS else f"{text[:MOST_CHARACTERS]}…"
