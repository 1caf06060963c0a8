"""A multiple alignment as wrapped, coloured rows, with a consensus and a conservation track."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from html import escape
from itertools import groupby
from typing import NamedTuple

from dpkit import limits
from dpkit.dataframes import by_label
from dpkit.draw import style
from dpkit.draw.alignment import WIDTH, monospace
from dpkit.draw.picture import Picture, note, stack
from dpkit.messages import counted

KEY = (
    "Blue: the consensus, a letter that most rows share. Pink: a gap. *: the same letter in every "
    "row.\nConservation: the share of rows that have the column's commonest letter."
)


class Column(NamedTuple):
    consensus: str  # "" if no letter fills more than half of the rows
    share: float


def family(
    rows: Mapping[str, str] | Iterable[str],
    *,
    score: float | None = None,
    case_sensitive: bool = False,
) -> Picture:
    """Gapped rows, as a list or {name: row}. As text, conservation is in tenths, and * is all.

    >>> family({"cat": "AT-GC", "dog": "ATCGA", "hen": "AACGT"})
    3 sequences, 5 columns, 2 identical
    cat          AT-GC 4
    dog          ATCGA 5
    hen          AACGT 5
    consensus    ATCG.
    conservation *66*3
    """
    named = _named(rows)
    compared = [[a if case_sensitive else a.upper() for a in row] for row in named.values()]
    columns = [_column(letters) for letters in zip(*compared)]
    summary = (
        f"{counted(len(named), 'sequence')}, {counted(len(columns), 'column')}, "
        f"{sum(column.share == 1 for column in columns):,} identical"
    )
    heading = summary if score is None else f"Score {style.number(score)}: {summary}"
    drawn = list(named.items())[: limits.DRAWN_SEQUENCES]
    shown = columns[: min(limits.DRAWN_COLUMNS, limits.DRAWN_LETTERS // len(drawn))]
    blocks = [_block(drawn, compared, shown, at) for at in range(0, len(shown), WIDTH)]
    parts = [note(heading, bold=True)]
    if blocks:
        text, html = ("\n\n".join(form) for form in zip(*blocks))
        parts += [Picture(text, monospace(html)), Picture("", note(KEY, colour=style.MUTED).html)]
    if len(drawn) < len(named) or len(shown) < len(columns):
        parts.append(
            note(f"Only the first {len(drawn)} rows and {len(shown):,} columns are drawn.")
        )
    return stack(*parts)


def _named(rows: Mapping[str, str] | Iterable[str]) -> dict[str, str]:
    pairs = list(enumerate(by_label(rows, "rows"), start=1))
    named = {str(k) if name is None else name: row for k, (name, row) in pairs}
    if len(named) < len(pairs):
        raise ValueError("Two rows have the same name. Rename one.")
    if isinstance(rows, str) or not all(isinstance(row, str) for row in named.values()):
        raise TypeError("rows must be a list of strings, or {name: string}.")
    if not named:
        raise ValueError("There are no rows to draw.")
    if len(sizes := {len(row) for row in named.values()}) > 1:
        raise ValueError(
            f"The rows have from {min(sizes)} to {max(sizes)} columns. "
            "Align them first, with dpkit.align_many."
        )
    return named


def _column(letters: tuple[str, ...]) -> Column:
    counts = Counter(letters)
    counts["-"] = 0
    [(letter, count)] = counts.most_common(1)
    return Column(letter if 2 * count > len(letters) else "", count / len(letters))


def _block(
    rows: list[tuple[str, str]], compared: list[list[str]], columns: list[Column], at: int
) -> tuple[str, str]:
    """One line's worth of columns, as text and as HTML."""
    columns = columns[at : at + WIDTH]
    end = at + len(columns)
    lines = []
    for (name, row), letters in zip(rows, compared):
        piece, reached = _printable(row[at:end]), f" {end - row.count('-', 0, end)}"
        tints = [_tint(a, column) for a, column in zip(letters[at:end], columns)]
        lines.append((label(name), piece + reached, _painted(piece, tints) + reached))
    consensus = _printable("".join(column.consensus[:1] or "." for column in columns))
    tenths = "".join("0123456789*"[int(10 * column.share)] for column in columns)
    stars = "".join(" *"[column.share == 1] for column in columns)
    lines.append(("consensus", consensus, f"<b>{escape(consensus)}</b>"))
    lines.append(("conservation", tenths, "".join(map(_bar, columns))))
    margin = max(len(name) for name, _, _ in lines) + 1
    text = "\n".join(name.ljust(margin) + plain for name, plain, _ in lines)
    html = "\n".join(escape(name.ljust(margin)) + marked for name, _, marked in lines)
    return text, f"{'':{margin}}{stars}\n{html}"


def _tint(letter: str, column: Column) -> str:
    return style.GAP_TINT if letter == "-" else style.MATCH_TINT * (letter == column.consensus)


def _painted(row: str, tints: list[str]) -> str:
    runs = groupby(zip(row, tints), key=lambda cell: cell[1])
    texts = ((tint, escape("".join(a for a, _ in run))) for tint, run in runs)
    return "".join(
        f'<span style="background-color:{tint}">{text}</span>' if tint else text
        for tint, text in texts
    )


def _bar(column: Column) -> str:
    # The bar holds a space, which makes it exactly one letter wide in any font.
    colour = style.MATCH if column.share == 1 else style.MATCH_FAINT
    css = f"display:inline-block;vertical-align:bottom;height:{round(24 * column.share)}px"
    return f'<span style="{css};overflow:hidden;background-color:{colour}"> </span>'


def label(name: str) -> str:
    """A name in at most 24 characters. Its end is kept, since names often differ there."""
    return _printable(name if len(name) <= 24 else f"{name[:14]}…{name[-9:]}")


def _printable(text: str) -> str:
    return "".join(a if a.isprintable() else "·" for a in text)
