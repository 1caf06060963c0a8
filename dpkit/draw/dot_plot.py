"""A large edit graph seen from far above: paths, over dots where the two sequences agree."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping, Sequence
from functools import lru_cache

from dpkit.draw import legend, style, svg
from dpkit.draw.alignment import link_name
from dpkit.draw.frame import Frame
from dpkit.draw.picture import Picture, stack

Vertex = tuple[int, int]
Letters = tuple[Hashable, ...]

DOTS = 600  # any more, and chance would grey the whole plot
LONGEST_WORD = 16
SIDE = 240  # of the square that an explorer has room for
OTHERS = (legend.RIVAL, legend.Pen(style.GAP, 3, "2 3"), legend.Pen(style.MATCH, 2, "10 3 2 3"))


def paths(
    routes: Mapping[str, Sequence[Vertex]], v: str, w: str, *, names: tuple[str, str] = ("v", "w")
) -> Picture:
    """Named paths across the edit graph of two long sequences, over a dot plot of the two."""
    n, m = max(len(v), 1), max(len(w), 1)
    scale = min(300 / n, 520 / m)
    return dot_plot(routes, v, w, names, size=(max(m * scale, 240), max(n * scale, 170)))


def dot_plot(
    routes: Mapping[str, Sequence[Vertex]],
    v: str,
    w: str,
    names: tuple[str, str] = ("v", "w"),
    *,
    size: tuple[float, float] = (SIDE, SIDE),
    boxes: Sequence[tuple[Vertex, Vertex]] = (),
    points: Sequence[Vertex] = (),
    linked: Sequence[Sequence[Vertex]] = (),
) -> Picture:
    """The same, with shaded boxes, marked vertices, and pieces of path to point at."""
    frame = Frame(max(len(w), 1), max(len(v), 1), *size, downward=True)

    def line(path: Sequence[Vertex]) -> list[svg.Point]:
        return [frame.at(j, i) for i, j in _corners(path)]

    pens = dict(zip(routes, [legend.BEST, *(OTHERS[k % 3] for k in range(len(routes)))]))
    shapes = [
        svg.polygon(frame.box(a[::-1], b[::-1]), style.MATCH_TINT, style.MATCH) for a, b in boxes
    ]
    for name, path in routes.items():
        if not path:
            raise ValueError(f"The path {name!r} has no vertices.")
        shapes.append(svg.lines([line(path)], *pens[name]))
        if pens[name] == legend.BEST:
            shapes.append(svg.lines([line(path)], style.INK, 0.6))
    word, runs = shared_runs(_folded(v), _folded(w))
    shapes.append(svg.lines((line(run) for run in runs if _is_short(run, word)), style.DOT, 1.3))
    shapes.append(svg.lines((line(r) for r in runs if not _is_short(r, word)), style.INK, 2.4))
    shapes += [svg.box(frame.at(j, i), 7, 7, style.BEST, style.INK, radius=4) for i, j in points]
    shapes += [svg.link(link_name(piece[0], piece[-1]), line(piece)) for piece in linked]
    text = "\n".join(f"{name}: from {path[0]} to {path[-1]}" for name, path in routes.items())
    alt = f"The edit graph of {names[0]} and {names[1]}" + f": {', '.join(routes)}" * bool(routes)
    drawing = frame.canvas(f"position in {names[1]}", f"position in {names[0]}", alt, shapes)
    key = {f"{word} or more equal letters in a row": legend.DOTS} if runs else {}
    return stack(Picture(text, drawing), legend.legend(pens), legend.legend(key))


def _corners(path: Sequence[Vertex]) -> list[Vertex]:
    """Where a path turns, and only as many such places as there are pixels to show them."""
    kept = [*path[: -1 : 1 + len(path) // 4000], path[-1]]
    turns = [
        b
        for a, b, c in zip(kept, kept[1:], kept[2:])
        if (a[0] + c[0], a[1] + c[1]) != (2 * b[0], 2 * b[1])
    ]
    return [path[0], *turns, path[-1]]


def _folded(sequence: str) -> Letters:
    return tuple(a.upper() if isinstance(a, str) else a for a in sequence)


def _is_short(run: tuple[Vertex, Vertex], word: int) -> bool:
    return run[1][0] - run[0][0] < 2 * word


@lru_cache(maxsize=4)
def shared_runs(v: Letters, w: Letters) -> tuple[int, list[tuple[Vertex, Vertex]]]:
    """The least length at which runs of matching diagonals are few enough to draw, and those runs.

    >>> shared_runs(tuple("GATC"), tuple("ATG"))
    (1, [((0, 2), (1, 3)), ((1, 0), (3, 2))])
    """

    def shared_words(k: int) -> int:
        in_w = Counter(w[j : j + k] for j in range(len(w) - k + 1))
        return sum(in_w[v[i : i + k]] for i in range(len(v) - k + 1))

    longer = shared_words(1)
    for k in range(1, LONGEST_WORD + 1):
        words, longer = longer, shared_words(k + 1)
        # Each run has one word of k letters more than it has of k + 1.
        if words - longer <= DOTS and words <= DOTS + 10 * (len(v) + len(w)):
            break
    else:
        return k, []
    places = defaultdict(list)
    for j in range(len(w) - k + 1):
        places[w[j : j + k]].append(j)
    starts: dict[Vertex, Vertex] = {}  # for each run so far, by its last word
    for i in range(len(v) - k + 1):
        for j in places[v[i : i + k]]:
            starts[i, j] = starts.pop((i - 1, j - 1), (i, j))
    return k, [(start, (i + k, j + k)) for (i, j), start in starts.items()]
