"""A multiple alignment as wrapped, coloured rows, with a consensus and a conservation track."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from html import escape
from typing import NamedTuple

from dpkit import limits
from dpkit.dataframes import by_label
from dpkit.draw import style
from dpkit.draw.alignment import WIDTH, headline, monospace, painted
from dpkit.draw.picture import Picture, note, stack
from dpkit.messages import counted

KEY = (
    "Blue: the consensus, a letter that most rows share. Pink: a gap. *: the same letter in every "
    "row.\nConservation: the share of rows that have the column's commonest letter."
)


class Column(NamedTuple):
    """How well the rows agree in one column."""

    consensus: str  # "" if no letter fills more than half of the rows
    share: float  # of the rows that have the commonest letter


class TextLine(NamedTuple):
    """A line of the picture: the name in its margin, and the rest in both forms."""

    name: str
    text: str
    html: str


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
    compared = []  # the letters of each row, in the case in which they are compared
    for row in named.values():
        compared.append(list(row) if case_sensitive else [a.upper() for a in row])
    columns = [_column(letters) for letters in zip(*compared)]
    identical = sum(column.share == 1 for column in columns)
    summary = (
        f"{counted(len(named), 'sequence')}, {counted(len(columns), 'column')}, "
        f"{identical:,} identical"
    )
    parts = [headline(summary, score)]

    drawn_rows = list(named.items())[: limits.DRAWN_SEQUENCES]
    shown = min(len(columns), limits.DRAWN_COLUMNS, limits.DRAWN_LETTERS // len(drawn_rows))
    blocks = []
    for start in range(0, shown, WIDTH):
        end = min(start + WIDTH, shown)
        blocks.append(_block(drawn_rows, compared, columns[start:end], start))
    if blocks:
        text = "\n\n".join(block.text for block in blocks)
        html = "\n\n".join(block.html for block in blocks)
        parts.append(Picture(text, monospace(html)))
        parts.append(Picture("", note(KEY, colour=style.MUTED).html))
    if len(drawn_rows) < len(named) or shown < len(columns):
        parts.append(
            note(f"Only the first {len(drawn_rows)} rows and {shown:,} columns are drawn.")
        )
    return stack(*parts)


def _named(rows: Mapping[str, str] | Iterable[str]) -> dict[str, str]:
    """The rows by name, or by number from 1, if they are strings of one length."""
    wrong_type = TypeError("rows must be a list of strings, or {name: string}.")
    if isinstance(rows, str) or not isinstance(rows, Iterable):
        raise wrong_type
    named = {}
    for k, (label, row) in enumerate(by_label(rows, "rows"), start=1):
        name = str(k) if label is None else label
        if name in named:
            raise ValueError("Two rows have the same name. Rename one.")
        if not isinstance(row, str):
            raise wrong_type
        named[name] = row
    if not named:
        raise ValueError("There are no rows to draw.")
    lengths = {len(row) for row in named.values()}
    if len(lengths) > 1:
        raise ValueError(
            f"The rows have from {min(lengths)} to {max(lengths)} columns. "
            "Align them first, with dpkit.align_many."
        )
    return named


def _column(letters: tuple[str, ...]) -> Column:
    counts = Counter(letters)
    counts["-"] = 0
    [(letter, count)] = counts.most_common(1)
    consensus = letter if 2 * count > len(letters) else ""
    return Column(consensus, count / len(letters))


def _block(
    rows: list[tuple[str, str]], compared: list[list[str]], columns: list[Column], start: int
) -> Picture:
    """One line's worth of columns, the first of which is column `start` of the rows."""
    end = start + len(columns)
    lines = []
    for (name, row), letters in zip(rows, compared):
        piece = style.visible(row[start:end])
        position = end - row.count("-", 0, end)
        tints = [_tint(a, column) for a, column in zip(letters[start:end], columns)]
        html = f"{painted(piece, tints)} {position}"
        lines.append(TextLine(style.short_name(name), f"{piece} {position}", html))
    consensus = style.visible("".join(column.consensus[:1] or "." for column in columns))
    lines.append(TextLine("consensus", consensus, f"<b>{escape(consensus)}</b>"))
    tenths = "".join(map(_tenths, columns))
    lines.append(TextLine("conservation", tenths, "".join(map(_bar, columns))))

    margin = max(len(line.name) for line in lines) + 1
    text = "\n".join(line.name.ljust(margin) + line.text for line in lines)
    html = "\n".join(escape(line.name.ljust(margin)) + line.html for line in lines)
    stars = "".join("*" if column.share == 1 else " " for column in columns)
    return Picture(text, " " * margin + f"{stars}\n{html}")


def _tint(letter: str, column: Column) -> str:
    """The colour behind a letter, or "" for none."""
    if letter == "-":
        return style.GAP_TINT
    return style.MATCH_TINT if letter == column.consensus else ""


def _tenths(column: Column) -> str:
    """The column's conservation as one character."""
    return "*" if column.share == 1 else str(int(10 * column.share))


def _bar(column: Column) -> str:
    """The column's conservation as a bar, in HTML."""
    # The bar holds a space, which makes it exactly one letter wide in any font.
    colour = style.MATCH if column.share == 1 else style.MATCH_FAINT
    css = f"display:inline-block;vertical-align:bottom;height:{round(24 * column.share)}px"
    return f'<span style="{css};overflow:hidden;background-color:{colour}"> </span>'
