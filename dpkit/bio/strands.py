"""DNA has two strands, and a file holds either one."""

from __future__ import annotations

import re

# IUPAC's codes, with those for uncertain bases, and under each the one that it pairs with.
CODES = "ACGTUNRYKMBVDHSW"
PAIRS = "TGCAANYRMKVBHDSW"
DNA_COMPLEMENT = str.maketrans(CODES, PAIRS)
RNA_COMPLEMENT = DNA_COMPLEMENT | {ord("A"): ord("U")}
FEWEST_BASES = 20  # anything less is a toy
RUN_OF_BASES = re.compile(f"[{CODES}]" * FEWEST_BASES)


def may_be_bases(text: str) -> bool:
    """Whether text in capitals starts as bases do: a quick test, which most proteins fail."""
    return RUN_OF_BASES.match(text) is not None


def is_nucleic_acid(text: str) -> bool:
    """Whether text in capitals is bases, of which at most a tenth are uncertain codes.

    >>> is_nucleic_acid("GATTACANNNNNGATTACAR"), is_nucleic_acid("MVHLTPEEKSAVTALWGKVN")
    (True, False)
    """
    if not may_be_bases(text) or not text.isascii():
        return False
    # Deleting letters from bytes is much quicker than counting them in a loop.
    uncertain = text.encode().translate(None, delete=b"ACGTUN")
    not_codes = uncertain.translate(None, delete=CODES.encode())
    return len(uncertain) <= len(text) // 10 and not not_codes


def other_strand(text: str) -> str:
    """The reverse complement.

    >>> other_strand("GATTC"), other_strand("GAUUC")
    ('GAATC', 'GAAUC')
    """
    complement = RNA_COMPLEMENT if "U" in text else DNA_COMPLEMENT
    return text.translate(complement)[::-1]


def shares_a_word_with_other_strand(v: str, w: str, count: int) -> bool:
    """Whether a word from the shorter sequence's other strand occurs in the longer sequence.

    At most `count` words are tried, at even steps along it.
    """
    short, long = sorted((v, w), key=len)
    word_size = 6 + len(long).bit_length() // 2  # long enough that chance seldom finds it
    strand = other_strand(short)
    word_count = len(strand) - word_size + 1
    step = word_count // count + 1
    return any(strand[at : at + word_size] in long for at in range(0, word_count, step))
