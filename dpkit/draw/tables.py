"""Numbers in rows and columns: a scoring matrix, or a table of results."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from itertools import chain

from dpkit import limits
from dpkit.dataframes import refuse_table
from dpkit.draw import style, svg
from dpkit.draw.arguments import NAME, NUMBER, STRING, VALUE, shaped
from dpkit.draw.picture import Picture, note, stack, titled

# Amino acids of like chemistry side by side, so that the blocks in a matrix show.
AMINO_ACIDS = "CSTPAGNDEQHRKMILVFYW"
BLUES = ("#dcecf8", "#b9daf1", "#8fc3e6", "#64abd9")
ORANGES = ("#fef0e4", "#fddcc0", "#fbc396", "#f5a566")


def matrix(scores: Mapping[tuple[str, str], float], *, title: str = "") -> Picture:
    """A score for each pair of letters, blue above zero and orange below.

    >>> matrix({("A", "A"): 2, ("A", "C"): -1, ("C", "A"): -1, ("C", "C"): 3})
        A   C
    A   2  −1
    C  −1   3
    """
    scores = shaped(scores, "scores", {(STRING, STRING): NUMBER})
    title = shaped("" if title is None else title, "title", STRING)
    name = title or "A matrix"
    letters = list(dict.fromkeys(chain.from_iterable(scores)))
    if set(AMINO_ACIDS) <= set(letters):
        letters = [*AMINO_ACIDS, *(a for a in letters if a not in AMINO_ACIDS)]
    if len(letters) > 2 * limits.DRAWN_SIDE:
        return note(f"{name}: {len(letters):,} letters, too many to draw")
    labels = {pair: style.number(round(score, 2)) for pair, score in scores.items()}
    digits = max(map(len, labels.values()), default=1)
    size = 12 if len(letters) > 10 else 15
    across = max(2 * size, 0.55 * size * digits + 4)
    down = 1.65 * size
    shades = _shades(scores)

    shapes = []
    lines = [" " + "".join(b.rjust(digits + 2) for b in letters)]
    for i, a in enumerate(letters, 1):
        shapes.append(svg.text((across / 2, (i + 0.5) * down), a, size=size, bold=True))
        shapes.append(svg.text(((i + 0.5) * across, down / 2), a, size=size, bold=True))
        line = a
        for j, b in enumerate(letters, 1):
            at = ((j + 0.5) * across, (i + 0.5) * down)
            label = labels.get((a, b), "")
            if (a, b) in shades:
                shapes.append(svg.box(at, across - 1, down - 1, shades[a, b]))
            shapes.append(svg.text(at, label, size=size))
            line += label.rjust(digits + 2)
        lines.append(line)
    side = len(letters) + 1
    alt = f"{name}: a score for each pair of the letters {''.join(letters)}"
    drawing = svg.canvas(side * across, side * down, alt, shapes)
    return titled(title, Picture("\n".join(lines), drawing))


def _shades(scores: Mapping[tuple[str, str], float]) -> dict[tuple[str, str], str]:
    """The colour of each score that is not zero. The further from zero, the darker it is."""
    finite = [score for score in scores.values() if abs(score) < math.inf]
    highest = max(finite, default=1)
    lowest = min(finite, default=-1)
    shades = {}
    for pair, score in scores.items():
        if score != 0:
            colours = BLUES if score > 0 else ORANGES
            extreme = highest if score > 0 else lowest
            share = score / extreme if abs(score) < math.inf else 1
            shades[pair] = colours[math.ceil(len(colours) * share) - 1]
    return shades


def tabulate(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> Picture:
    """A small table of results. Numbers are set flush right.

    >>> tabulate(["coin", "value"], [["dime", 10], ["cent", 1]])
    coin  value
    dime     10
    cent      1
    """
    refuse_table(rows, "rows", "table.values.tolist()")
    headings = [str(heading) for heading in shaped(headings, "headings", {NAME})]
    first_rows = shaped(rows, "rows", [[VALUE]], most=limits.DRAWN_ROWS + 1)
    shown = first_rows[: limits.DRAWN_ROWS]
    if any(len(row) != len(headings) for row in shown):
        raise ValueError(f"Each row must have {len(headings)} values, one for each heading.")
    flush_left = [any(_is_words(row[k]) for row in shown) for k in range(len(headings))]
    body = [[_as_text(value) for value in row] for row in shown]
    widths = [max(map(len, column)) for column in zip(headings, *body)]

    text = "\n".join(_text_row(row, flush_left, widths) for row in [headings, *body])
    html = _html_row(headings, flush_left, tag="th", rule=style.INK)
    for row in body:
        html += _html_row(row, flush_left, tag="td", rule=style.FAINT)
    css = "margin:4px 0;border-collapse:collapse;table-layout:auto;font-size:14px"
    table = Picture(text, f'<table style="{css}">{html}</table>')
    if len(shown) < len(first_rows):
        return stack(table, note("… and more rows"))
    return table


def _is_words(value: object) -> bool:
    """Whether it is text, other than a number that has been formatted already."""
    return isinstance(value, str) and not re.fullmatch(r"[\d.]+(e[-+]\d+)?", value)


def _as_text(value: object) -> str:
    if type(value) is int:  # and not a bool
        return f"{value:,}".replace("-", "−")
    return style.number(value)


def _text_row(row: Sequence[str], flush_left: list[bool], widths: list[int]) -> str:
    cells = []
    for text, is_left, width in zip(row, flush_left, widths):
        cells.append(text.ljust(width) if is_left else text.rjust(width))
    return "  ".join(cells).rstrip()


def _html_row(row: Sequence[str], flush_left: list[bool], tag: str, rule: str) -> str:
    """A <tr> of cells with that tag, above a line whose colour is `rule`."""
    cells = []
    for text, is_left in zip(row, flush_left):
        side = "left" if is_left else "right"
        css = (
            f"padding:3px 12px;color:{style.INK};background-color:{style.PAPER};"
            f"border-bottom:1px solid {rule};text-align:{side}"
        )
        cells.append(f'<{tag} style="{css}">{escape(text)}</{tag}>')
    return f"<tr>{''.join(cells)}</tr>"
