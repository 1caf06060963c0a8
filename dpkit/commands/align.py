"""Align two sequences from files, and print the alignment.

Penalties are positive numbers. Without options a match earns 1, and a mismatch or a letter of a gap
pays 1. For proteins, try BLAST's scoring: --matrix BLOSUM62 --rho 11 --sigma 1.
"""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from dataclasses import replace

from dpkit.alignment.inputs import as_sequence
from dpkit.alignment.pairwise import align
from dpkit.alignment.result import Alignment
from dpkit.alignment.scoring import Scoring
from dpkit.bio.sequences import read_sequences
from dpkit.edit_graph import MODES
from dpkit.messages import look_up, quote, warn

NUMBERS = {
    "match": "what a match earns",
    "mu": "what a mismatch pays",
    "sigma": "a gap of x letters pays rho + sigma * x, as in BLAST",
    "rho": "see --sigma",
    "gap_open": "or else it pays open + (x - 1) * extend, as in EMBOSS",
    "gap_extend": "see --gap-open",
}
GAPS = "For EMBOSS's gaps, give --gap-open and --gap-extend. For BLAST's, --rho and --sigma."
FOREIGN = {  # other programs' options, and ours
    "gapopen": GAPS,
    "gapextend": GAPS,
    "datafile": "Give --matrix.",
    "reward": "Give --match.",
    "penalty": "Give --mu, as a positive number.",
}
WIDTH = 50
MARGIN = 21  # EMBOSS's room for a name and a position


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("a", metavar="A.fasta", help="the first sequence, v, in any common format")
    parser.add_argument("b", metavar="B.fasta", help="the second sequence, w")
    for file in "ab":
        text = f"the record to take from {file.upper()} (default: its first)"
        parser.add_argument(f"--name-{file}", metavar="NAME", help=text)
    parser.add_argument("--mode", choices=MODES, default="global", help="default: %(default)s")
    parser.add_argument(
        "--format", choices=["emboss", "fasta"], default="emboss", help="default: %(default)s"
    )
    scoring = parser.add_argument_group("scoring")
    scoring.add_argument("--matrix", help="a name such as BLOSUM62, or a file")
    for name, text in NUMBERS.items():
        scoring.add_argument(f"--{name.replace('_', '-')}", type=float, metavar="X", help=text)
    for name in FOREIGN:
        parser.add_argument(f"-{name}", f"--{name}", help=argparse.SUPPRESS)


def run(args: argparse.Namespace) -> None:
    for name, advice in FOREIGN.items():
        if getattr(args, name) is not None:
            raise ValueError(f"-{name} is another program's option. {advice}")
    given = {name: value for name in NUMBERS if (value := getattr(args, name)) is not None}
    scoring = Scoring(matrix=args.matrix, **given)
    name_v, v = _record(args.a, args.name_a, "--name-a", scoring)
    name_w, w = _record(args.b, args.name_b, "--name-b", scoring)
    found, names = align(v, w, scoring, args.mode), (name_v, name_w)
    if args.format == "fasta":
        print("\n".join(_fasta(found, names)))
    else:
        found = _with_overhangs(found, v, w) if args.mode == "semiglobal" else found
        print("\n".join([*_heading(found, names, scoring, args.mode), *_blocks(found, names)]))


def _record(path: str, name: str | None, option: str, scoring: Scoring) -> tuple[str, str]:
    records = read_sequences(path)
    chosen = next(iter(records)) if name is None else look_up(name, records, f"record in {path}")
    if name is None and len(records) > 1:
        warn(
            f"{path} has {len(records):,} records, and only the first, {quote(chosen)}, "
            f"is aligned. Choose with {option}."
        )
    # A record that is named after its file may have spaces, which neither format allows.
    return "_".join(chosen.split()), as_sequence(records[chosen], f"{chosen} in {path}", scoring)


def _with_overhangs(found: Alignment, v: str, w: str) -> Alignment:
    """As EMBOSS's needle shows it: the free end gaps are columns too, and count in its figures."""
    (i, p), (j, q) = found.v_range, found.w_range
    top = v[:i] + "-" * j + found.rows[0] + v[p:] + "-" * len(w[q:])
    bottom = "-" * i + w[:j] + found.rows[1] + "-" * len(v[p:]) + w[q:]
    return replace(found, rows=(top, bottom), v_range=(0, len(v)), w_range=(0, len(w)))


def _fasta(found: Alignment, names: tuple[str, str]) -> Iterator[str]:
    for name, row, (start, end) in zip(names, found.rows, (found.v_range, found.w_range)):
        yield f">{name} {start + 1}-{end}" if end > start else f">{name}"
        yield from (row[at : at + WIDTH] for at in range(0, len(row), WIDTH))


def _heading(found: Alignment, names: tuple[str, str], scoring: Scoring, mode: str) -> list[str]:
    marks = found.match_line()

    columns = (
        column for column in zip(*map(scoring.normalise_case, found.rows)) if "-" not in column
    )
    similar = sum(scoring.weights.pair(a, b) > 0 for a, b in columns)  # X against X is not

    def share(count: int) -> str:
        return f"{count}/{len(marks)} ({count / max(1, len(marks)):.1%})"

    pairs = f"match {scoring.match}, mismatch {-scoring.mu}"
    by_letter = scoring.matrix is not None and "-" in scoring.matrix.letters
    extend = 0 if by_letter else scoring.sigma  # the matrix's own gap scores come on top
    facts = {
        "Aligned_sequences": 2,
        "1": names[0],
        "2": names[1],
        "Matrix": pairs if scoring.matrix is None else scoring.matrix.name,
        "Gap_penalty": round(scoring.rho + extend, 9),
        "Extend_penalty": extend,
        "Length": len(marks),
        "Identity": share(marks.count("|")),
        "Similarity": share(similar),
        "Gaps": share(marks.count(" ")),
        "Score": found.score,
    }
    program = ["#" * 40, "# Program: dpkit align", f"# Mode: {mode}", "#" * 40]
    rule = "#" + "=" * 39
    return [*program, "", rule, *(f"# {key}: {value}" for key, value in facts.items()), rule, ""]


def _blocks(found: Alignment, names: tuple[str, str]) -> Iterator[str]:
    marks, done = found.match_line(), [found.v_range[0], found.w_range[0]]
    digits = max(6, len(str(max(*found.v_range, *found.w_range))))
    room = MARGIN - digits - 2
    for at in range(0, len(marks), WIDTH):
        lines = []
        for k, (name, row) in enumerate(zip(names, found.rows)):
            part = row[at : at + WIDTH]
            size = len(part) - part.count("-")
            first, done[k] = done[k] + bool(size), done[k] + size
            lines.append(f"{name[:room]:{room}} {first:{digits}} {part} {done[k]:{digits}}")
        yield from (lines[0], " " * MARGIN + marks[at : at + WIDTH], lines[1], "")
