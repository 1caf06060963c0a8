"""Practice tables as printable HTML."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from html import escape

from dpkit import puzzles
from dpkit.course.classroom.html_document import document
from dpkit.draw import style
from dpkit.draw.grids import lattice
from dpkit.draw.spelling import spelled

PRINT_CSS = f"""
@page {{ margin: 14mm }}
body {{ font: 13px/1.35 {style.SANS}; color: {style.INK}; max-width: 760px; margin: auto }}
article {{ break-after: page }}
article:last-child {{ break-after: auto }}
main {{ display: grid; grid-template-columns: 1fr 1fr; gap: 8px 24px }}
section {{ break-inside: avoid; min-width: 0 }}
h1 {{ font-size: 18px }}
h2 {{ font-size: 14px; margin: 10px 0 2px }}
p {{ margin: 3px 0 6px }}
* {{ print-color-adjust: exact }}
"""


def worksheet(name: str, version: int, seed: int, kinds: Sequence[str], *, key: bool) -> str:
    """The HTML of one student's tables: empty, or solved if it is the key."""
    if key:
        title = "Key: Dynamic programming by hand"
        task = "Every best path is highlighted, and any one of them is a right answer."
    else:
        title = "Dynamic programming by hand"
        task = "Fill in each table, mark one best path, and write down what it stands for."
    student = escape(name) if name else _blank(22)
    tables = ""
    for kind in dict.fromkeys(kinds):  # each one once
        tables += _table_section(kind, f"{seed}/{version}/{kind}", key)
    return (
        f"<article><h1>{title}</h1>"
        f"<p>Name: <b>{student}</b> · Version {version}, seed {seed}</p>"
        f"<p>{task}</p><main>{tables}</main></article>"
    )


def _table_section(kind: str, seed: str, key: bool) -> str:
    """One table, under its title and rules and above its result or the room to write that."""
    board = puzzles.solved(kind, seed)
    if key:
        result = style.number(board.values[board.path[-1]])
        ending = f"<p>Result: <b>{result}</b></p>{spelled(board, board.path).html}"
    else:
        board = replace(board, values=dict.fromkeys(board.values), path=(), ties=())
        answer = "Alignment" if board.letters else "Walk (S and E)"
        ending = f"<p>Result: {_blank(6)} {answer}: {_blank(18)}</p><p><br></p>"
    puzzle = puzzles.KINDS[kind]
    table = lattice(board).html
    return f"<section><h2>{puzzle.title}</h2><p>{puzzle.rules}</p>{table}{ending}</section>"


def _blank(width: int) -> str:
    """A line to write on."""
    return "_" * width


def printable_file(worksheets: Sequence[str]) -> str:
    """An HTML file in which each worksheet starts a new page."""
    return document("Practice tables", PRINT_CSS, worksheets, separator="")
