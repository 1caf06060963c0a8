"""The tree of calls that a recursion makes."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from typing import NamedTuple, TypeVar

from dpkit import limits
from dpkit.draw import style, svg
from dpkit.draw.arguments import FUNCTION, HASHABLE, shaped
from dpkit.draw.graph import vertex_name
from dpkit.draw.picture import Picture, note, stack
from dpkit.messages import counted

Argument = TypeVar("Argument", bound=Hashable)


class CallNode(NamedTuple):
    """One call. Its parent is an index into the list of calls, and the root is its own parent."""

    argument: Hashable
    depth: int
    parent: int


def call_tree(root: Argument, calls: Callable[[Argument], Iterable[Argument]]) -> Picture:
    """The calls that a recursion makes; `calls(x)` lists those made directly from x.

    >>> call_tree(4, lambda n: [n - 1, n - 2] if n > 1 else [])
    9 calls to solve 5 different problems, with 4 repeats
    """
    nodes = _all_calls(shaped(root, "root", HASHABLE), shaped(calls, "calls", FUNCTION))
    box_width = max(24, 8 + 7 * max(len(vertex_name(node.argument)) for node in nodes))
    at, width = _places(nodes, box_width + 10)
    branches = [[at[node.parent], point] for node, point in zip(nodes, at)]
    shapes = [svg.lines(branches, style.MUTED)]
    solved = set()
    for node, point in zip(nodes, at):
        if node.argument in solved:
            box = svg.box(point, box_width, 24, style.MISMATCH_TINT, style.MISMATCH, radius=2)
        else:
            box = svg.box(point, box_width, 24, style.PAPER, style.INK, radius=12)
        shapes += [box, svg.text(point, vertex_name(node.argument), size=13)]
        solved.add(node.argument)
    text = (
        f"{counted(len(nodes), 'call')} to solve {counted(len(solved), 'different problem')}, "
        f"with {counted(len(nodes) - len(solved), 'repeat')}"
    )
    drawing = svg.canvas(width, max(y for _, y in at) + 16, text, shapes)
    key = note("Round: solved for the first time. Square: solved again.", colour=style.MUTED)
    return stack(note(text, bold=True), Picture("", drawing + key.html))


def _all_calls(root: Hashable, calls: Callable[[Hashable], object]) -> list[CallNode]:
    """The calls, in the order in which they are made."""
    nodes: list[CallNode] = []
    waiting = [CallNode(root, depth=0, parent=0)]
    while waiting:
        if len(nodes) == limits.DRAWN_VERTICES:
            raise ValueError(f"The tree has over {len(nodes)} calls. Draw a smaller problem.")
        node = waiting.pop()
        nodes.append(node)
        children = shaped(calls(node.argument), f"calls({node.argument!r})", {HASHABLE})
        for child in reversed(children):
            waiting.append(CallNode(child, node.depth + 1, parent=len(nodes) - 1))
    return nodes


def _places(nodes: list[CallNode], leaf_width: int) -> tuple[list[svg.Point], int]:
    """Where each call is drawn, and the width of the tree. A call is centred over its children."""
    children: list[list[int]] = [[] for _ in nodes]
    for k in range(1, len(nodes)):
        children[nodes[k].parent].append(k)
    leaves = [k for k in range(len(nodes)) if not children[k]]
    x = {k: (place + 0.5) * leaf_width for place, k in enumerate(leaves)}
    for k in reversed(range(len(nodes))):
        if children[k]:
            x[k] = (x[children[k][0]] + x[children[k][-1]]) / 2
    return [(x[k], 16 + 38 * node.depth) for k, node in enumerate(nodes)], len(leaves) * leaf_width
