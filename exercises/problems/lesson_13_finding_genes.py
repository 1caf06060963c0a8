"""Lesson 13: finding genes."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import product
from random import Random

from dpkit.alignment.matrix import load_matrix
from dpkit.bio.strands import other_strand
from dpkit.course import Inputs, like, problem
from dpkit.course.plain_values import Args
from dpkit.course.register import solve
from dpkit.course.sequence_pairs import letters

LESSON = "13_finding_genes"
AMINO_ACIDS = "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSS*CWCLFLF"
CODE = {"".join(codon): a for codon, a in zip(product("ACGT", repeat=3), AMINO_ACIDS)}
STOPS = ["TAA", "TAG", "TGA"]
GAP, STOP = 8, 50

Exon = tuple[int, int, int]  # start, end and score


def _is_dna(text: str) -> bool:
    return set(text) <= set("ACGT")


def _pieces(rng: Random, pieces: str, size: int) -> str:
    return "".join(rng.choices(pieces.split(), k=size))


@problem(
    LESSON,
    2,
    Inputs(lambda rng, size: (letters(rng, size),), each=30, tiny=lambda: [("",)], valid=_is_dna),
    mistakes=[
        like(
            lambda dna: "".join(CODE[dna[i : i + 3]] for i in range(0, len(dna) - 3, 3)),
            "You lose the last codon when it ends at the last base. It starts at len(dna) - 3.",
        ),
        like(
            lambda dna: "".join(CODE[dna[i : i + 3]] for i in range(len(dna) - 2)),
            "You read a codon at every base. Codons do not overlap, so step by 3.",
        ),
    ],
    rule=lambda got, right, _: "" if "".join(got) == right else "That is not the translation.",
    hints=["Codons start at 0, 3, 6 and so on, for as long as three bases are left."],
)
def translate(dna: str) -> str:
    return "".join(CODE[codon] for codon in re.findall("...", dna))


def _exons(rng: Random, size: int) -> list[Exon]:
    starts = [rng.randrange(3 * size) for _ in range(size)]
    return [(start, start + rng.randint(1, 6), rng.randint(1, 9)) for start in starts]


def _are_exons(exons: list[Exon]) -> bool:
    return all(len(exon) == 3 and 0 <= exon[0] < exon[1] and exon[2] > 0 for exon in exons)


def _chain(exons: list[Exon], apart: int, period: int) -> int:
    """The best chain with that much room between exons, and a multiple of `period` in length."""
    ending: list[tuple[int, int, int]] = []  # a chain's end, its length's remainder, and its score
    for start, end, score in sorted(exons):
        before = {0: 0}
        for last, extra, total in ending:
            if last + apart <= start:
                before[extra] = max(before.get(extra, 0), total)
        ending += [(end, (x + end - start) % period, total + score) for x, total in before.items()]
    return max((total for _, extra, total in ending if extra == 0), default=0)


def _greedy(exons: list[Exon], key: Callable[[Exon], float]) -> int:
    taken: list[Exon] = []
    for exon in sorted(exons, key=key):
        if all(exon[1] <= other[0] or other[1] <= exon[0] for other in taken):
            taken.append(exon)
    return sum(score for _, _, score in taken)


GREEDY: dict[str, Callable[[Exon], float]] = {
    "the highest score": lambda exon: -exon[2],
    "the highest score per base": lambda exon: exon[2] / (exon[0] - exon[1]),
    "the earliest end": lambda exon: exon[1],
}


@problem(
    LESSON,
    4,
    Inputs(
        lambda rng, size: (_exons(rng, size),),
        large=(30, 80),
        each=60,
        tiny=lambda: [([],)],
        valid=_are_exons,
    ),
    mistakes=[
        like(
            lambda exons: _chain(exons, 1, 1),
            "You keep apart two exons that only touch. One may start where the other ends.",
        ),
        like(
            lambda exons: _greedy(exons, GREEDY["the highest score"]),
            "You take the highest score first. Two lesser exons can be worth more than it.",
        ),
        like(
            lambda exons: sum({end: x for _, end, x in sorted(exons, key=lambda e: e[2])}.values()),
            "Your exons may overlap. A leap comes from the exon's start, and not from i - 1.",
        ),
    ],
    hints=["Either the last base is in no exon, or an exon ends there. Then look at its start."],
)
def chain_score(exons: list[Exon]) -> int:
    return _chain(exons, 0, 1)


def _spliced(rng: Random, size: int) -> Args:
    protein = letters(rng, 1 + size // 2, "WCHVS")
    gene = "".join(rng.choice([c for c in CODE if CODE[c] == a]) for a in protein)
    for piece in rng.choices(["GTAG", "GTCAG", "GTTAAAG", "CCC", "TAA", "A"], k=rng.randint(1, 3)):
        at = rng.randint(0, len(gene))
        gene = gene[:at] + piece + gene[at:]
    at = rng.randint(0, len(protein))
    protein = protein[:at] + rng.choice(["", "", "A"]) + protein[at:]
    return gene, protein, rng.randint(0, 4), rng.randint(4, 5)


def _codons_from(gene: str, i: int, shortest: int) -> Iterator[tuple[str, int, bool]]:
    """Each codon that can be read next, where it ends, and whether it passes an intron."""
    yield gene[i : i + 3], i + 3, False
    for start in (at for at in range(i, i + 3) if gene.startswith("GT", at)):
        for end in range(start + shortest, len(gene)):
            if gene.endswith("AG", 0, end):
                stop = end + 3 - (start - i)
                yield gene[i:start] + gene[end:stop], stop, True


@problem(
    LESSON,
    6,
    Inputs(
        _spliced,
        range(1, 9),
        (16, 40),
        25,
        valid=lambda gene, protein, price, shortest: (
            _is_dna(gene) and set(protein) <= set(AMINO_ACIDS) - {"*"} and shortest >= 4
        ),
    ),
    mistakes=[
        like(
            lambda gene, protein, _, shortest: solve("spliced_score", gene, protein, 0, shortest),
            "Your introns are free. Subtract the cost in both terms that use a codon.",
        )
    ],
    hints=[
        "The edge comes from row k. A codon that is paired also uses a residue, so it comes from "
        "column j - 1. A codon in a gap comes from column j.",
    ],
)
def spliced_score(gene: str, protein: str, price: int, shortest: int) -> int:
    delta = load_matrix("BLOSUM62")

    @cache
    def onward(i: int, j: int) -> int:
        if j == len(protein):
            return 0
        terms = [0, onward(i, j + 1) - GAP]
        for codon, end, spliced in _codons_from(gene, i, shortest):
            if a := CODE.get(codon):
                paired, alone = (-STOP, -STOP) if a == "*" else (int(delta[a, protein[j]]), -GAP)
                best = max(onward(end, j + 1) + paired, onward(end, j) + alone)
                terms.append(best - price * spliced)
        return max(terms)

    return max(onward(i, j) for i in range(len(gene), -1, -1) for j in range(len(protein) + 1))


@problem(
    LESSON,
    2,
    Inputs(
        lambda rng, size: (letters(rng, size, "MWKLSRIAC"),),
        each=20,
        tiny=lambda: [("",)],
        valid=lambda protein: set(protein) <= set(AMINO_ACIDS) - {"*"},
    ),
    mistakes=[
        like(
            lambda protein: solve("count_spellings", protein) // len(STOPS),
            "You leave out the stop codon, for which there are three choices.",
        )
    ],
    hints=["Count the codons for each letter, * included. The choices are independent."],
)
def count_spellings(protein: str) -> int:
    return math.prod(map(AMINO_ACIDS.count, protein + "*"))


def _longest(strands: list[str], stops: list[str], orf: str = r"S[^*]*(?=\*)") -> int:
    """Each frame is written as S for a start, * for a stop and . for any other codon."""
    frames = (re.findall("...", strand[k:]) for strand in strands for k in range(3))
    spelt = ("".join("*" if c in stops else ".S"[c == "ATG"] for c in codons) for codons in frames)
    return max((len(run) for text in spelt for run in re.findall(orf, text)), default=0)


def _reading_frames(rng: Random, size: int) -> Args:
    dna = _pieces(rng, "ATG ATG CAT TAA TGA TCA AGA CCC GGC C", size)
    return rng.choice([dna, other_strand(dna)]), rng.choice([STOPS, ["TAA", "TAG", "AGA", "AGG"]])


@problem(
    LESSON,
    4,
    Inputs(
        _reading_frames,
        large=(30, 200),
        each=60,
        tiny=lambda: [("", STOPS)],
        valid=lambda dna, stops: _is_dna(dna) and {*map(len, stops)} == {3} and "ATG" not in stops,
    ),
    mistakes=[
        like(lambda dna, stops: _longest([dna], stops), "You read only the strand that is given."),
        like(
            lambda dna, stops: _longest([dna, dna[::-1]], stops),
            "You reverse the strand, but do not exchange A with T and C with G.",
        ),
        like(
            lambda dna, stops: _longest([dna, other_strand(dna)[::-1]], stops),
            "You exchange the letters, but the other strand is also read backward.",
        ),
        like(
            lambda dna, stops: _longest([dna, other_strand(dna)], stops, r"S\.*(?=\*)"),
            "You start again at every ATG. Inside a reading frame, an ATG is just an M.",
        ),
        like(
            lambda dna, stops: _longest([dna, other_strand(dna)], stops, r"S[^*]*"),
            "You count a stretch that runs off the end. It must reach a stop.",
        ),
        like(
            lambda dna, _: solve("longest_orf", dna, STOPS),
            "You always use the usual three stop codons. Use the ones in `stops`.",
        ),
        like(
            lambda dna, stops: (size := solve("longest_orf", dna, stops)) + (size > 0),
            "You count the stop codon too.",
        ),
    ],
    hints=[
        "Solve it for one strand and one frame, and then take the best of the six.",
        "Walk along the codons, remembering the first ATG since the last stop. Measure at a stop.",
    ],
)
def longest_orf(dna: str, stops: list[str]) -> int:
    return _longest([dna, other_strand(dna)], stops)


@problem(
    LESSON,
    2,
    hints=[
        "Start with two exons that make the best chain, and add one bait for each rule.",
        "One short exon that ends early can be the bait for two of the rules.",
    ],
)
def chain_trap(exons: list[Exon]) -> str:
    if not (0 < len(exons) <= 4 and _are_exons(exons)):
        return "Give up to four exons, each with 0 <= start < end and a score above 0."
    best = _chain(exons, 0, 1)
    for rule, key in GREEDY.items():
        if len({*map(key, exons)}) < len(exons):
            return f"Two of your exons tie under the rule of {rule}. Change one."
        if _greedy(exons, key) == best:
            return f"Taking {rule} first gives {best}, which is the best."
    return ""


@problem(
    LESSON,
    6,
    Inputs(
        lambda rng, size: (_exons(rng, size), rng.randint(0, 3)),
        large=(30, 120),
        each=80,
        tiny=lambda: [([], 1)],
        valid=lambda exons, _: _are_exons(exons),
    ),
    mistakes=[
        like(
            lambda exons, shortest: _chain(exons, shortest, 1),
            "Your chain may have any length. If you do keep a score for each remainder, only "
            "remainder 0 may start at 0: the other two start at minus infinity.",
        ),
        like(
            lambda exons, shortest: _chain(
                [exon for exon in exons if (exon[1] - exon[0]) % 3 == 0], shortest, 1
            ),
            "You want whole codons in each exon. An intron may split one: only the sum matters.",
        ),
        like(lambda exons, _: _chain(exons, 0, 3), "You ignore `shortest`."),
        like(
            lambda exons, shortest: _chain(exons, shortest + 1, 3),
            "You refuse an intron of exactly `shortest` bases.",
        ),
    ],
    hints=[
        "The best chain so far may have the wrong length. What must a vertex remember?",
        "For each exon, keep three scores: the best chain that ends with it, for each remainder "
        "of the total length on division by 3. Start the impossible ones at minus infinity.",
    ],
)
def framed_chain(exons: list[Exon], shortest: int) -> int:
    return _chain(exons, shortest, 3)


def _kept(
    gene: str,
    gains: list[int],
    shortest: int,
    inside: float = -math.inf,
    choose: Callable[[float, float], float] = max,
) -> float:
    """`inside` is the best total with which an intron has started, far enough back."""
    s: list[float] = [0]
    for i, gain in enumerate(gains, 1):
        if i >= shortest and gene.startswith("GT", i - shortest):
            inside = choose(inside, s[i - shortest])
        s.append(max(s[-1] + gain, inside if gene.endswith("AG", 0, i) else -math.inf))
    return s[-1]


def _weighted(rng: Random, size: int) -> Args:
    gene = _pieces(rng, "GT GT AG AG C", size)
    return gene, [rng.randint(-3, 2) for _ in gene], rng.randint(4, 6)


@problem(
    LESSON,
    6,
    Inputs(
        _weighted,
        large=(40, 7000),
        each=60,
        tiny=lambda: [("", [], 4)],
        valid=lambda gene, gains, shortest: len(gene) == len(gains) and shortest >= 4,
    ),
    mistakes=[
        like(
            lambda gene, gains, shortest: solve("cut_introns", gene, gains, shortest + 1),
            "You refuse an intron of exactly `shortest` bases.",
        ),
        like(
            lambda gene, gains, _: solve("cut_introns", gene, gains, 4),
            "You allow introns that are shorter than `shortest`.",
        ),
        like(
            partial(_kept, inside=0),
            "An intron may end before any has started. Until the first GT, use minus infinity.",
        ),
        like(
            partial(_kept, choose=lambda _, latest: latest),
            "You keep the latest GT. An earlier one may have had a higher total.",
        ),
    ],
    too_slow="Looking back at every GT from every AG takes too long. Only the best GT matters.",
    hints=[
        "Let s[i] be the best total for the first i bases. Either base i is kept, or an intron "
        "ends there.",
        "As i grows by one, just one more place becomes far enough back to start an intron. Keep "
        "the best s over all such places with a GT in one variable.",
    ],
)
def cut_introns(gene: str, gains: list[int], shortest: int) -> float:
    return _kept(gene, gains, shortest)
