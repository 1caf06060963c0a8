"""A large edit graph seen from far above: paths, over dots where the two sequences agree."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping, Sequence
from functools import lru_cache
from itertools import chain, cycle

from dpkit.draw import legend, style, svg
from dpkit.draw.alignment import link_name
from dpkit.draw.arguments import FINITE, NAME, SEQUENCE, shaped
from dpkit.draw.board import Cell
from dpkit.draw.frame import Frame
from dpkit.draw.picture import Picture, stack

Letters = tuple[Hashable, ...]

DOTS = 600  # any more, and chance would grey the whole plot
LONGEST_WORD = 16
MOST_VERTICES = 4000  # of one path; any more would fall on the same pixels
SIDE = 240  # of the square that an explorer has room for
OTHER_PENS = (
    legend.RIVAL,
    legend.Pen(style.GAP, 3, "2 3"),
    legend.Pen(style.MATCH, 2, "10 3 2 3"),
)


def paths(
    routes: Mapping[str, Sequence[Cell]], v: str, w: str, *, names: tuple[str, str] = ("v", "w")
) -> Picture:
    """Named paths across the edit graph of two long sequences, over a dot plot of the two."""
    routes = shaped(routes, "routes", {NAME: [(FINITE, FINITE)]})
    v = shaped(v, "v", SEQUENCE)
    w = shaped(w, "w", SEQUENCE)
    names = shaped(names, "names", (NAME, NAME))
    for name, path in routes.items():
        if not path:
            raise ValueError(f"The path {name!r} has no vertices.")
        for i, j in path:
            if not (0 <= i <= len(v) and 0 <= j <= len(w)):
                raise ValueError(
                    f"The path {name!r} passes ({i}, {j}), which is outside the edit graph: "
                    f"v has {len(v):,} letters and w has {len(w):,}."
                )
    n = max(len(v), 1)
    m = max(len(w), 1)
    scale = min(300 / n, 520 / m)
    size = (max(m * scale, 240), max(n * scale, 170))
    return dot_plot({str(name): path for name, path in routes.items()}, v, w, names, size=size)


def dot_plot(
    routes: Mapping[str, Sequence[Cell]],
    v: str,
    w: str,
    names: tuple[str, str] = ("v", "w"),
    *,
    size: tuple[float, float] = (SIDE, SIDE),
    boxes: Sequence[tuple[Cell, Cell]] = (),
    points: Sequence[Cell] = (),
    linked: Sequence[Sequence[Cell]] = (),
) -> Picture:
    """As `paths`, with shaded boxes, marked vertices, and pieces of path to point at."""
    frame = Frame(max(len(w), 1), max(len(v), 1), *size, downward=True)
    shapes = []
    for (top, left), (bottom, right) in boxes:
        corners = frame.box((left, top), (right, bottom))
        shapes.append(svg.polygon(corners, style.MATCH_TINT, style.MATCH))

    pens = dict(zip(routes, chain([legend.BEST], cycle(OTHER_PENS))))
    for name, path in routes.items():
        line = _line(frame, path)
        shapes.append(svg.lines([line], *pens[name]))
        if pens[name] == legend.BEST:
            shapes.append(svg.lines([line], style.INK, 0.6))

    least, runs = shared_runs(_upper_case(v), _upper_case(w))
    short_runs = []
    long_runs = []
    for start, end in runs:
        if end[0] - start[0] < 2 * least:
            short_runs.append(_line(frame, [start, end]))
        else:
            long_runs.append(_line(frame, [start, end]))
    shapes.append(svg.lines(short_runs, style.DOT, 1.3))
    shapes.append(svg.lines(long_runs, style.INK, 2.4))

    for i, j in points:
        shapes.append(svg.box(frame.at(j, i), 7, 7, style.BEST, style.INK, radius=4))
    for piece in linked:
        shapes.append(svg.link(link_name(piece[0], piece[-1]), _line(frame, piece)))

    v_name, w_name = names
    text = "\n".join(f"{name}: from {path[0]} to {path[-1]}" for name, path in routes.items())
    alt = f"The edit graph of {v_name} and {w_name}"
    if routes:
        alt += f": {', '.join(routes)}"
    drawing = frame.canvas(f"position in {w_name}", f"position in {v_name}", alt, shapes)
    key = {f"{least} or more equal letters in a row": legend.DOTS} if runs else {}
    return stack(Picture(text, drawing), legend.legend(pens), legend.legend(key))


def _line(frame: Frame, path: Sequence[Cell]) -> list[svg.Point]:
    """Where to draw a path: its two ends, and the places between at which it turns."""
    stride = 1 + len(path) // MOST_VERTICES
    kept = [*path[:-1:stride], path[-1]]
    corners = [path[0]]
    for a, b, c in zip(kept, kept[1:], kept[2:]):
        step_in = (b[0] - a[0], b[1] - a[1])
        step_out = (c[0] - b[0], c[1] - b[1])
        if step_in != step_out:
            corners.append(b)
    corners.append(path[-1])
    return [frame.at(j, i) for i, j in corners]


def _upper_case(sequence: str) -> Letters:
    return tuple(a.upper() if isinstance(a, str) else a for a in sequence)


@lru_cache(maxsize=4)
def shared_runs(v: Letters, w: Letters) -> tuple[int, list[tuple[Cell, Cell]]]:
    """The least length at which runs of matching diagonals are few enough to draw, and those runs.

    >>> shared_runs(tuple("GATC"), tuple("ATG"))
    (1, [((0, 2), (1, 3)), ((1, 0), (3, 2))])
    """
    k = _word_length(v, w)
    if k is None:
        return LONGEST_WORD, []
    places_in_w = defaultdict(list)
    for j in range(len(w) - k + 1):
        places_in_w[w[j : j + k]].append(j)
    starts: dict[Cell, Cell] = {}  # of each run so far, by where its last word starts
    for i in range(len(v) - k + 1):
        for j in places_in_w[v[i : i + k]]:
            if (i - 1, j - 1) in starts:
                starts[i, j] = starts.pop((i - 1, j - 1))
            else:
                starts[i, j] = (i, j)
    return k, [(start, (i + k, j + k)) for (i, j), start in starts.items()]


def _word_length(v: Letters, w: Letters) -> int | None:
    """The least k for which runs of k letters or more are few enough, if there is one."""
    words = _count_shared_words(v, w, 1)
    for k in range(1, LONGEST_WORD + 1):
        longer_words = _count_shared_words(v, w, k + 1)
        runs = words - longer_words  # each run has one word of k letters more than of k + 1
        if runs <= DOTS and words <= DOTS + 10 * (len(v) + len(w)):
            return k
        words = longer_words
    return None


def _count_shared_words(v: Letters, w: Letters, k: int) -> int:
    in_w = Counter(w[j : j + k] for j in range(len(w) - k + 1))
    return sum(in_w[v[i : i + k]] for i in range(len(v) - k + 1))
