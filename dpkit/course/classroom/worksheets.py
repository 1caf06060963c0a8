"""Practice tables as printable HTML."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from html import escape

from dpkit import puzzles
from dpkit.draw import style
from dpkit.draw.grids import lattice
from dpkit.draw.spelling import spelled

CSS = f"""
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
BLANK = "_" * 22


def sheet(name: str, version: int, seed: int, kinds: Sequence[str], *, key: bool) -> str:
    """One student's tables, empty or solved."""
    task = "Fill in each table, mark one best path, and write down what it stands for."
    if key:
        task = "Every best path is highlighted, and any one of them is a right answer."
    tables = "".join(
        _section(kind, f"{seed}/{version}/{kind}", key) for kind in dict.fromkeys(kinds)
    )
    return (
        f"<article><h1>{'Key: ' * key}Dynamic programming by hand</h1>"
        f"<p>Name: <b>{escape(name) or BLANK}</b> · Version {version}, seed {seed}</p>"
        f"<p>{task}</p><main>{tables}</main></article>"
    )


def _section(kind: str, seed: str, key: bool) -> str:
    board = puzzles.solved(kind, seed)
    answer = "Alignment" if board.letters else "Walk (S and E)"
    if key:
        result = style.number(board.values[board.path[-1]])
        ending = f"<p>Result: <b>{result}</b></p>{spelled(board, board.path).html}"
    else:
        board = replace(board, values=dict.fromkeys(board.values), path=(), ties=())
        ending = f"<p>Result: {BLANK[:6]} {answer}: {BLANK[:18]}</p><p><br></p>"
    title, rules, *_ = puzzles.KINDS[kind]
    return f"<section><h2>{title}</h2><p>{rules}</p>{lattice(board).html}{ending}</section>"


def document(sheets: Sequence[str]) -> str:
    return (
        '<!doctype html><html lang="en"><meta charset="utf-8"><title>Practice tables</title>'
        f"<style>{CSS}</style>{''.join(sheets)}</html>\n"
    )
