"""Numbers in rows and columns: a scoring matrix, or a table of results."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from itertools import islice

from dpkit import limits
from dpkit.dataframes import refuse_table
from dpkit.draw import style, svg
from dpkit.draw.picture import Picture, note, stack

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
    letters = list(dict.fromkeys(letter for pair in scores for letter in pair))
    if set(AMINO_ACIDS) <= set(letters):
        letters = [*AMINO_ACIDS, *(a for a in letters if a not in AMINO_ACIDS)]
    if len(letters) > 2 * limits.DRAWN_SIDE:
        return note(f"{title or 'A matrix'}: {len(letters):,} letters, too many to draw")
    labels = {pair: style.number(round(score, 2)) for pair, score in scores.items()}
    digits = max(map(len, labels.values()), default=1)
    size = 12 if len(letters) > 10 else 15
    across, down = max(2 * size, 0.55 * size * digits + 4), 1.65 * size
    finite = [score for score in scores.values() if math.isfinite(score)]
    top, bottom = max(finite, default=1), min(finite, default=-1)
    shapes = []
    for i, a in enumerate(letters, 1):
        shapes.append(svg.text((across / 2, (i + 0.5) * down), a, size=size, bold=True))
        shapes.append(svg.text(((i + 0.5) * across, down / 2), a, size=size, bold=True))
        for j, b in enumerate(letters, 1):
            at, score = ((j + 0.5) * across, (i + 0.5) * down), scores.get((a, b), 0)
            if score:
                shades, extreme = (BLUES, top) if score > 0 else (ORANGES, bottom)
                share = score / extreme if math.isfinite(score) else 1
                shapes.append(svg.box(at, across - 1, down - 1, shades[math.ceil(4 * share) - 1]))
            shapes.append(svg.text(at, labels.get((a, b)), size=size))
    lines = [" " + "".join(b.rjust(digits + 2) for b in letters)]
    lines += [
        a + "".join(labels.get((a, b), "").rjust(digits + 2) for b in letters) for a in letters
    ]
    side = len(letters) + 1
    alt = f"{title or 'A matrix'}: a score for each pair of the letters {''.join(letters)}"
    drawing = Picture("\n".join(lines), svg.canvas(side * across, side * down, alt, shapes))
    return stack(note(title, bold=True), drawing) if title else drawing


def tabulate(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> Picture:
    """A small table of results. Numbers are set flush right.

    >>> tabulate(["coin", "value"], [["dime", 10], ["cent", 1]])
    coin  value
    dime     10
    cent      1
    """
    refuse_table(rows, "rows", "table.values.tolist()")
    shown = list(islice(rows, limits.DRAWN_ROWS + 1))
    more, shown = shown[limits.DRAWN_ROWS :], shown[: limits.DRAWN_ROWS]
    if any(len(row) != len(headings) for row in shown):
        raise ValueError(f"Each row must have {len(headings)} values, one for each heading.")
    wordy = [any(_is_words(row[k]) for row in shown) for k in range(len(headings))]
    cells = [list(map(str, headings)), *([_cell(value) for value in row] for row in shown)]
    widths = [max(map(len, column)) for column in zip(*cells)]
    text: list[str] = []
    html: list[str] = []
    for row in cells:
        padded = (x.ljust(n) if left else x.rjust(n) for x, n, left in zip(row, widths, wordy))
        text.append("  ".join(padded).rstrip())
        tag = "td" if html else "th"
        css = f"padding:3px 12px;color:{style.INK};background-color:{style.PAPER};"
        css += f"border-bottom:1px solid {style.FAINT if html else style.INK};text-align:"
        html.append(
            "".join(
                f'<{tag} style="{css}{"left" if left else "right"}">{escape(x)}</{tag}>'
                for x, left in zip(row, wordy)
            )
        )
    body = "".join(f"<tr>{row}</tr>" for row in html)
    css = "margin:4px 0;border-collapse:collapse;table-layout:auto;font-size:14px"
    table = Picture("\n".join(text), f'<table style="{css}">{body}</table>')
    return stack(table, note("… and more rows")) if more else table


def _is_words(value: object) -> bool:
    return isinstance(value, str) and not re.fullmatch(r"[\d.]+(e[-+]\d+)?", value)


def _cell(value: object) -> str:
    return style.number(f"{value:,}".replace("-", "−") if type(value) is int else value)
