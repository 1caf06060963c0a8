"""A one-dimensional table, such as the change table, wrapped like lines of text."""

from __future__ import annotations

from dpkit.draw import legend, style, svg
from dpkit.draw.board import Board, Edge
from dpkit.draw.picture import Picture, stack

PER_ROW = 21
STEP, ROW, LEFT = 36, 84, 78


def strip(board: Board) -> Picture:
    """Draw the cells, with an arc for each step of the path and for each way into the focus."""
    cells = list(board.values)
    places = max(len(cells), board.room // ROW * PER_ROW)
    width = LEFT + STEP * min(places, PER_ROW) - STEP / 2 + 4
    rows = -(-places // PER_ROW)
    focus = [edge for edge in board.arrows() if board.marks.get(edge[1]) == "focus"]
    pens = {}
    shapes = []
    for name, pen, edges in (
        (board.names[0], legend.BEST, board.highlighted()),
        (board.names[1], legend.RIVAL, list(zip(board.rival, board.rival[1:]))),
        ("to this cell", legend.TRAIL, list(zip(board.trail, board.trail[1:]))),
        ("won the minimum", legend.PLAIN, sorted({*board.highlighted(), *focus})),
    ):
        if edges:
            pens[name] = pen
            shapes += [_arc(edge, pen) for edge in edges]
    # Arcs that run on to another row are cut off at the margin by these blanks.
    shapes.append(svg.box((LEFT / 2 - 10, rows * ROW / 2), LEFT - 20, rows * ROW))
    for row in range(rows):
        y = _at(row * PER_ROW, row)[1]
        shapes.append(svg.text((LEFT - 22, y), "coins", style.MUTED, 12, anchor="end"))
        shapes.append(svg.text((LEFT - 22, y + 23), "amount", style.MUTED, 12, anchor="end"))
    for amount in range(places):
        at = _at(amount, amount // PER_ROW)
        if amount < len(cells):
            shapes.append(board.vertex((amount,), at, 28, 24))
        else:
            shapes.append(svg.box(at, 28, 24, edge=style.FAINT, radius=12))
        shapes.append(svg.text((at[0], at[1] + 23), amount, style.MUTED, 12))
    alt = f"The fewest coins for each amount from 0 to {len(cells) - 1}"
    text = " ".join(filter(None, map(board.label, cells)))
    return stack(
        Picture(text, svg.canvas(width, rows * ROW, alt, shapes)),
        legend.legend(pens, board.room > 0),
    )


def _at(amount: int, row: int) -> svg.Point:
    """Where an amount lies if the given row is extended to reach it."""
    return LEFT + (amount - row * PER_ROW) * STEP, row * ROW + 53


def _arc(edge: Edge, pen: legend.Pen) -> str:
    (start,), (end,) = edge
    height = min(18 + 6 * (end - start), 48) + 12 * (pen == legend.RIVAL)
    shapes = []
    for row in range(start // PER_ROW, end // PER_ROW + 1):
        (x, y), (to_x, _) = _at(start, row), _at(end, row)
        a, via, b = (x + 3, y - 12), ((x + to_x) / 2, y - 12 - height), (to_x - 3, y - 13)
        if pen == legend.PLAIN:
            shapes.append(svg.arrow(a, b, *pen, via=via))
            if end - start > 1:
                top = (via[0], y - 22 - height / 2)
                shapes.append(svg.text(top, f"+{end - start}", size=11, halo=True))
        else:
            shapes.append(svg.curve(a, via, b, pen.colour, min(pen.thickness, 7), pen.dash))
    return "".join(shapes)
