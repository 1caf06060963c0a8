"""An alignment of long sequences, seen whole: as a bar, as a path, and letter by letter."""

from __future__ import annotations

import re

from dpkit.alignment.result import Alignment
from dpkit.draw.alignment import line_ranges, wrapped_rows
from dpkit.draw.dot_plot import dot_plot
from dpkit.draw.picture import Picture, beside, boxed, note, scrolling, stack
from dpkit.draw.tracks import Span, Track, spans_in_words, tracks_on_ruler
from dpkit.edit_graph import PAIR
from dpkit.explore.explorer import hint
from dpkit.messages import counted

LISTED = 6  # blocks whose positions are given
COLUMNS = 40  # on a line at the side of the path


def overview(
    headline: str, found: dict[str, Alignment], v: str, w: str, names: tuple[str, str]
) -> Picture:
    """The named alignments as paths, and the first of them as a bar and in letters."""
    first = next(iter(found.values()))
    path = first.path
    symbols = first.match_line()
    routes = {name: each.path for name, each in found.items()}
    pieces = [path[start : end + 1] for start, end in line_ranges(symbols, COLUMNS)]
    graph = dot_plot(routes, v, w, names, linked=pieces)
    letters = wrapped_rows(*first.rows, path[0], symbols, COLUMNS, link_lines=True)
    words = stack(note(likeness(first)), scrolling(letters, 316))
    return stack(
        note(headline, bold=True),
        bar(first, len(v), names[0], 800),
        beside(graph, boxed(words, 460)),
        hint("Point at the path to see its letters, or the reverse.", "The arrow keys do it too."),
    )


def likeness(found: Alignment) -> str:
    """Its length and identity, in words."""
    return f"{counted(len(found.rows[0]), 'column')}, {found.identity:.0%} identical"


def blocks(found: Alignment) -> list[Span]:
    """The stretches without a gap, as positions in v."""
    path = found.path
    runs = re.finditer(f"{PAIR}+", found.moves())
    return [(path[run.start()][0], path[run.end()][0]) for run in runs]


def bar(found: Alignment, length: int, name: str, width: int) -> Picture:
    """All of v, with the stretches that are paired with letters of w."""
    spans = blocks(found)
    text = f"{counted(len(spans), 'block')} without a gap"
    if 0 < len(spans) <= LISTED:
        text += f", at {spans_in_words(spans)}"
    drawing = tracks_on_ruler([Track("", spans)], length, f"position in {name}", width)
    text_height = 48 if width < 600 else 0  # a narrow note may take two lines
    return stack(boxed(note(text), width, text_height), Picture("", drawing))
