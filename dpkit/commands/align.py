"""Align two sequences from files, and print the alignment.

Penalties are positive numbers. Without options a match earns 1, and a mismatch or a letter of a gap
pays 1. For proteins, try BLAST's scoring: --matrix BLOSUM62 --rho 11 --sigma 1.
"""

from __future__ import annotations

import argparse
from dataclasses import replace

from dpkit.alignment.inputs import as_sequence
from dpkit.alignment.pairwise import align
from dpkit.alignment.result import Alignment
from dpkit.alignment.scoring import Scoring
from dpkit.bio.sequences import read_sequences
from dpkit.edit_graph import MODES
from dpkit.messages import look_up, quote, warn

SCORE_OPTIONS = {
    "match": "what a match earns",
    "mu": "what a mismatch pays",
    "sigma": "a gap of x letters pays rho + sigma * x, as in BLAST",
    "rho": "see --sigma",
    "gap_open": "or else it pays open + (x - 1) * extend, as in EMBOSS",
    "gap_extend": "see --gap-open",
}
GAP_ADVICE = "For EMBOSS's gaps, give --gap-open and --gap-extend. For BLAST's, --rho and --sigma."
FOREIGN_OPTIONS = {  # other programs' options, and what to give instead
    "gapopen": GAP_ADVICE,
    "gapextend": GAP_ADVICE,
    "datafile": "Give --matrix.",
    "reward": "Give --match.",
    "penalty": "Give --mu, as a positive number.",
}
LINE_WIDTH = 50  # columns of the alignment
MARGIN = 21  # EMBOSS's room for a name and a position


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("a", metavar="A.fasta", help="the first sequence, v, in any common format")
    parser.add_argument("b", metavar="B.fasta", help="the second sequence, w")
    which_record = "the record to take from {} (default: its first)"
    parser.add_argument("--name-a", metavar="NAME", help=which_record.format("A"))
    parser.add_argument("--name-b", metavar="NAME", help=which_record.format("B"))
    parser.add_argument("--mode", choices=MODES, default="global", help="default: %(default)s")
    parser.add_argument(
        "--format", choices=["emboss", "fasta"], default="emboss", help="default: %(default)s"
    )
    scoring = parser.add_argument_group("scoring")
    scoring.add_argument("--matrix", help="a name such as BLOSUM62, or a file")
    for name, text in SCORE_OPTIONS.items():
        scoring.add_argument(f"--{name.replace('_', '-')}", type=float, metavar="X", help=text)
    for name in FOREIGN_OPTIONS:
        parser.add_argument(f"-{name}", f"--{name}", help=argparse.SUPPRESS)


def run(args: argparse.Namespace) -> None:
    options = vars(args)
    for name, advice in FOREIGN_OPTIONS.items():
        if options[name] is not None:
            raise ValueError(f"-{name} is another program's option. {advice}")
    given = {name: options[name] for name in SCORE_OPTIONS if options[name] is not None}
    scoring = Scoring(matrix=args.matrix, **given)
    name_v, v = _read_record(args.a, args.name_a, "--name-a", scoring)
    name_w, w = _read_record(args.b, args.name_b, "--name-b", scoring)
    names = name_v, name_w

    alignment = align(v, w, scoring, args.mode)
    if args.format == "fasta":
        lines = _fasta_lines(alignment, names)
    else:
        if args.mode == "semiglobal":
            alignment = _with_overhangs(alignment, v, w)
        # Readers of this layout split its header's lines at a colon.
        names = name_v.replace(":", "_"), name_w.replace(":", "_")
        lines = _emboss_header(alignment, names, scoring, args.mode)
        lines += _emboss_blocks(alignment, names)
    print("\n".join(lines))


def _read_record(path: str, name: str | None, option: str, scoring: Scoring) -> tuple[str, str]:
    """The name and letters of the file's record of that name, or else of its first."""
    records = read_sequences(path)
    if name is not None:
        chosen = look_up(name, records, f"record in {path}")
    else:
        chosen = next(iter(records))
        if len(records) > 1:
            warn(
                f"{path} has {len(records):,} records, and only the first, {quote(chosen)}, "
                f"is aligned. Choose with {option}."
            )
    letters = as_sequence(records[chosen], f"{chosen} in {path}", scoring)
    # A record that is named after its file may have spaces, which neither format allows.
    return "_".join(chosen.split()), letters


def _with_overhangs(alignment: Alignment, v: str, w: str) -> Alignment:
    """The alignment with its free end gaps as columns, as EMBOSS's needle shows and counts it."""
    v_start, v_end = alignment.v_range
    w_start, w_end = alignment.w_range
    top, bottom = alignment.rows
    top = v[:v_start] + "-" * w_start + top + v[v_end:] + "-" * (len(w) - w_end)
    bottom = "-" * v_start + w[:w_start] + bottom + "-" * (len(v) - v_end) + w[w_end:]
    return replace(alignment, rows=(top, bottom), v_range=(0, len(v)), w_range=(0, len(w)))


def _wrapped(row: str) -> list[str]:
    """The row, cut into the pieces that go on one line each."""
    return [row[at : at + LINE_WIDTH] for at in range(0, len(row), LINE_WIDTH)]


def _fasta_lines(alignment: Alignment, names: tuple[str, str]) -> list[str]:
    lines = []
    ranges = alignment.v_range, alignment.w_range
    for name, row, (start, end) in zip(names, alignment.rows, ranges):
        lines.append(f">{name} {start + 1}-{end}" if end > start else f">{name}")
        lines += _wrapped(row)
    return lines


def _emboss_header(
    alignment: Alignment, names: tuple[str, str], scoring: Scoring, mode: str
) -> list[str]:
    """The lines above the alignment, with its settings and its figures."""
    if scoring.matrix is None:
        matrix_name = f"match {scoring.match}, mismatch {-scoring.mu}"
    else:
        matrix_name = scoring.matrix.name
    matrix_scores_gaps = scoring.matrix is not None and "-" in scoring.matrix.letters
    extend = 0 if matrix_scores_gaps else scoring.sigma  # the matrix's own gap scores come on top
    match_line = alignment.match_line()
    length = len(match_line)
    facts = {
        "Aligned_sequences": 2,
        "1": names[0],
        "2": names[1],
        "Matrix": matrix_name,
        "Gap_penalty": round(scoring.rho + extend, 9),
        "Extend_penalty": extend,
        "Length": length,
        "Identity": _fraction(match_line.count("|"), length),
        "Similarity": _fraction(_count_similar(alignment, scoring), length),
        "Gaps": _fraction(match_line.count(" "), length),
        "Score": alignment.score,
    }
    lines = ["#" * 40, "# Program: dpkit align", f"# Mode: {mode}", "#" * 40, ""]
    rule = "#" + "=" * 39
    lines.append(rule)
    lines += [f"# {label}: {value}" for label, value in facts.items()]
    lines += [rule, ""]
    return lines


def _count_similar(alignment: Alignment, scoring: Scoring) -> int:
    """How many pairs of letters score above 0. Even a match may not, such as X against X."""
    top, bottom = (scoring.normalise_case(row) for row in alignment.rows)
    pairs = [(a, b) for a, b in zip(top, bottom) if a != "-" and b != "-"]
    return sum(scoring.weights.pair(a, b) > 0 for a, b in pairs)


def _fraction(count: int, length: int) -> str:
    """So many of the columns, as EMBOSS writes it.

    >>> _fraction(37, 145), _fraction(0, 0)
    ('37/145 (25.5%)', '0/0 (0.0%)')
    """
    return f"{count}/{length} ({count / max(1, length):.1%})"


def _emboss_blocks(alignment: Alignment, names: tuple[str, str]) -> list[str]:
    """The alignment in blocks of four lines: v, the matches, w, and a blank one."""
    last_position = max(*alignment.v_range, *alignment.w_range)
    digits = max(6, len(str(last_position)))
    v_lines = _numbered_lines(names[0], alignment.rows[0], alignment.v_range[0], digits)
    w_lines = _numbered_lines(names[1], alignment.rows[1], alignment.w_range[0], digits)
    lines = []
    for v_line, matches, w_line in zip(v_lines, _wrapped(alignment.match_line()), w_lines):
        lines += [v_line, " " * MARGIN + matches, w_line, ""]
    return lines


def _numbered_lines(name: str, row: str, start: int, digits: int) -> list[str]:
    """One row's lines, each between the positions of its first and last letters, from 1."""
    name_width = MARGIN - digits - 2
    label = name[:name_width].ljust(name_width)
    lines = []
    last = start
    for piece in _wrapped(row):
        letters = len(piece) - piece.count("-")
        first = last + 1 if letters else last  # a line of gaps repeats the position before it
        last += letters
        lines.append(f"{label} {first:{digits}} {piece} {last:{digits}}")
    return lines
