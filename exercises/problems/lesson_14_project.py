"""Lesson 14: the project. A complaint says what to look at again, and never what is there."""

from __future__ import annotations

import json
import math
from collections.abc import Callable
from functools import cache
from random import Random

from dpkit.alignment.pairwise import local_alignments
from dpkit.alignment.scoring import Scoring
from dpkit.alignment.statistics.search import Hit, search
from dpkit.bio.examples import example, example_file
from dpkit.bio.sequences import read_sequences
from dpkit.course import Inputs, problem
from dpkit.course.definition import Mistake, equal
from dpkit.course.plain_values import Args
from dpkit.course.register import solve
from dpkit.course.sequence_pairs import letters

LESSON = "14_project"
Span = tuple[int, int]

CLEAR = 50  # the score at which one relative's hit counts
CHANCE = range(41, 76)  # the best of 300 shuffles is noisy, and profiles differ a little
LEAST_OVERLAP, ENOUGH_REPEATS = 40, 6


def _column(rng: Random, size: int) -> Args:
    share = rng.choice([0.05, 0.1, 0.25])
    return rng.choice("ILV"), letters(rng, size, "IILV"), share, rng.randint(1, 10)


def _like(faulty: Callable[..., float], explanation: str) -> Mistake:
    """A misconception whose result comes from the right one and the arguments, give or take."""
    return Mistake(
        explanation, lambda got, *args: not equal(got, faulty(solve("letter_score", *args), *args))
    )


@problem(
    LESSON,
    2,
    Inputs(
        _column, each=20, valid=lambda a, column, _, extra: len(a) == 1 <= min(len(column), extra)
    ),
    mistakes=[
        _like(
            lambda right, *_: right / 2, "Your score is in whole bits. Double it, for half bits."
        ),
        _like(lambda right, *_: right * math.log(2), "math.log is to base e. Use math.log2."),
        _like(lambda right, *_: round(right), "You round the score. That comes later."),
        _like(
            lambda right, a, column, share, extra: right + 2 * math.log2(1 + extra / len(column)),
            "The pseudocounts add to the size of the column too. Divide by len(column) + extra.",
        ),
        _like(
            lambda _, a, column, share, extra: (
                2 * math.log2((column.count(a) + extra) / (len(column) + extra) / share)
            ),
            "You give all the pseudocounts to this letter. It gets only its share of them.",
        ),
    ],
    hints=["The column gains `extra` imaginary letters, and `extra * share` of them are this one."],
)
def letter_score(letter: str, column: str, share: float, extra: int) -> float:
    return 2 * math.log2((column.count(letter) / share + extra) / (len(column) + extra))


def _annotated(feature: str) -> list[Span]:
    known = json.loads(example_file("mystery_revealed.json").read_text(encoding="utf-8"))
    return [(first - 1, last) for first, last in known["features"][feature]]


def _is_near(found: Span, right: Span, leeway: int) -> bool:
    return all(abs(a - b) <= leeway for a, b in zip(found, right))


def _overlap(one: Span, other: Span) -> int:
    return min(one[1], other[1]) - max(one[0], other[0])


@cache
def _best_hit() -> Hit:
    database = read_sequences(example_file("database.fasta"))
    return search(example("mystery"), database, Scoring(matrix="BLOSUM62", rho=11))[0]


@problem(
    LESSON,
    4,
    hints=[
        "Lesson 10 searched this database with dpkit.search. Use its scoring.",
        "Each hit has a .name and an .alignment, whose .v_range is the stretch of the query.",
    ],
)
def closest_relative(name: str, start: int, end: int) -> str:
    hit = _best_hit()
    if name.strip().upper() != hit.name:
        return "That is not the best hit's .name. Copy it whole, and use the scoring `blosum`."
    if _is_near((start, end), hit.alignment.w_range, 15):
        return "Those are positions in the hit. Give the stretch of the mystery protein."
    if not _is_near((start, end), hit.alignment.v_range, 15):
        return "That is the best hit, but not the stretch that its local alignment covers."
    return ""


@problem(
    LESSON,
    4,
    hints=[
        "This is local alignment in one dimension. A running total starts afresh when it is 0 "
        "or less, and the answer is where it is highest.",
        "Remember where the total last started afresh, and note that place at each new record.",
    ],
)
def membrane_stretch(start: int, end: int) -> str:
    if _is_near((start, end), _annotated("membrane helix")[0], 6):
        return ""
    if end <= start:
        return "Your end is not after your start. Give two positions, and not a length."
    if not 15 <= end - start <= 35:
        return "A membrane takes about 20 residues to cross. Did you subtract 1 from each value?"
    return "Another stretch scores more. Did you keep the best over the whole protein?"


@cache
def _hits_of_each_relative() -> list[int]:
    scoring, protein = Scoring(matrix="BLOSUM62", rho=11), example("mystery")
    rows = read_sequences(example_file("mystery_family.sto")).values()
    found = (local_alignments(protein, row.replace("-", ""), scoring, 10) for row in rows)
    return [sum(hit.score >= CLEAR for hit in hits) for hits in found]


@problem(
    LESSON,
    2,
    hints=[
        'A row of the family has gaps. row.replace("-", "") is the sequence.',
        "dpkit.local_alignments(v, w, scoring, k), from lesson 8, lists the k best that differ.",
    ],
)
def lone_relatives(none: int, most: int) -> str:
    counts = _hits_of_each_relative()
    if not abs(none - counts.count(0)) <= 3:
        return f"The first number is off. Count the members with no score of {CLEAR} or more."
    return "" if most == max(counts) else "The first number is right, and the second is not."


@problem(
    LESSON,
    2,
    hints=[
        "Copy the lesson's functions that make a profile and turn it into a sequence.",
        "Shuffle the whole mystery protein, and take the local score against the profile. "
        "dpkit.significance(v, w, scoring, shuffles=300).null_scores does it too, shuffling w.",
    ],
)
def chance_level(score: float) -> str:
    if CHANCE.start <= score < CHANCE.stop:
        return ""
    if score < CHANCE.start:
        return "That is too low. Take the highest of the 300 local scores, in half bits."
    return "That is too high. Is the protein really shuffled, and are the scores in half bits?"


@problem(
    LESSON,
    8,
    hints=[
        "Ask dpkit.local_alignments for more hits than you expect, and look at their scores.",
        "The scores fall off a step, near your chance level. Keep what lies above the step.",
        "The best of 300 shuffles varies. If yours lies among the hits, try some other seeds.",
    ],
)
def repeats(stretches: list[Span]) -> str:
    unclaimed = _annotated("fibronectin type III")
    for start, end in stretches:
        needed = max(LEAST_OVERLAP, (end - start) / 2)
        found = [domain for domain in unclaimed if _overlap((start, end), domain) >= needed]
        if not found:
            return (
                f"{(start, end)} is not the greater part of a repeat, or is one that you listed "
                "already. Is it a position in the whole mystery protein, and does it score clearly "
                "more than the shuffles?"
            )
        unclaimed.remove(found[0])
    if len(stretches) < ENOUGH_REPEATS:
        return "None of those is false, but the profile finds more that stand clear of chance."
    return ""
