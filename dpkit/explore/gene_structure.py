"""The exons that the reader's own program finds, beside the known ones."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from itertools import pairwise

from dpkit.draw import style
from dpkit.draw.picture import Picture, note, stack
from dpkit.draw.style import number
from dpkit.draw.tracks import Span, Track, in_words, ruled
from dpkit.explore import controls
from dpkit.explore.explorer import Explorer
from dpkit.messages import counted

Finder = Callable[[str, int], tuple[float, Sequence[Span]]]


def introns(exons: Sequence[Span]) -> list[Span]:
    return [(before[1], after[0]) for before, after in pairwise(exons)]


def comparison(score: float, found: Sequence[Span], known: Sequence[Span]) -> Picture:
    right = [span for span in introns(found) if span in introns(known)]
    false = [span for span in introns(found) if span not in right]
    rows = [
        Track("known exons", known, colour=style.MUTED),
        Track("exons found", found),
        Track("right introns", right, colour=style.RIVAL),
        Track("false introns", false, colour=style.MISMATCH),
    ]
    length = max((end for _, end in [*known, *found]), default=0)
    verdict = (
        f"Score {number(score)}: {len(right)} of {counted(len(introns(known)), 'intron')} "
        f"right to the base, and {len(false)} false"
    )
    return stack(
        note(verdict, bold=True),
        Picture("", ruled(rows, length, "position in the gene", 800)),
        note(f"Right: {in_words(right)}"),
        note(f"False: {in_words(false[:6])}" + ", …" * (len(false) > 6)),
    )


def exons(find: Finder, proteins: Mapping[str, str], known: Sequence[Span]) -> Explorer:
    """Choose a protein and the price of an intron, and see which exons that gives.

    `find(protein, price)` returns a score and the exons, each a (start, end) as in a slice.
    """
    if not proteins:
        raise ValueError("There are no proteins to choose from. Give {name: sequence}.")
    names = list(proteins)
    which = controls.choice("protein", names, names[0], width=290)
    price = controls.slider("price of an intron", 15, 0, 80, width=460)
    remembered, true = cache(find), [(start, end) for start, end in known]
    return Explorer(
        [[which, price]],
        lambda: comparison(*remembered(proteins[which.value], price.value), true),
    )
