"""What a student is told."""

from __future__ import annotations

import reprlib
from dataclasses import dataclass
from html import escape

from dpkit.draw import style
from dpkit.draw.picture import Drawable, Picture, note, stack

SHORT = reprlib.Repr()
SHORT.maxstring = SHORT.maxlong = SHORT.maxother = 130
SHORT.maxlist = SHORT.maxtuple = SHORT.maxdict = 30
MOST_CHARACTERS = 700


class Marks(int):
    """A plain number to nbgrader. A reader would take that for their function's result."""

    def _repr_html_(self) -> str:
        return f"<small>Marks for this problem: {self:d}</small>"


@dataclass(frozen=True, repr=False)
class Feedback(Drawable):
    """The marks for an answer, and why.

    The verdict is "right", "too slow", "too much memory", "wrong on empty input", "wrong on huge
    penalties", "wrong form", "wrong", "never ends", "not your own" or "not attempted". The
    diagnosis is the explanation, as text, or "" if none was found.
    """

    marks: int
    out_of: int
    verdict: str
    _name: str
    parts: tuple[Picture, ...]
    diagnosis: str = ""
    cause: str = ""  # the diagnosis without this student's lines and numbers
    rare_fault: str = ""  # a call on which fresh inputs found one

    def show(self) -> int:
        """Display the feedback and return the marks, which nbgrader reads from a cell's result."""
        from IPython.display import display

        display(self)
        return Marks(self.marks)

    def picture(self) -> Picture:
        sign, colour = ("✓", style.RIVAL) if self.verdict == "right" else ("✗", style.MISMATCH)
        if self.verdict == "not attempted":
            sign, colour = "○", style.MUTED
        heading = f"{sign} {self._name}: {self.verdict}."
        heading += f" {self.marks} of {self.out_of} marks." * bool(self.out_of)
        card = stack(note(heading, bold=True, colour=colour), *self.parts)
        return Picture(card.text, f'<div style="max-width:720px">{card.html}</div>')


def facts(lines: dict[str, str]) -> Picture:
    """Labelled lines of code or values, with the labels in a column."""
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


def shown(value: object) -> str:
    """A value as Python writes it, cut short if it is long."""
    text = SHORT.repr(value)
    return text if len(text) <= MOST_CHARACTERS else f"{text[:MOST_CHARACTERS]}…"
