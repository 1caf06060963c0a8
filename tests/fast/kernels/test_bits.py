"""Edit distance and LCS by bits, plain and compiled, against the tables that they replace."""

import random
import tracemalloc
from collections import deque

import pytest
from engines import use_compiled, use_plain

import dpkit
from dpkit.alignment.common_subsequence import lcs_tables, print_lcs
from dpkit.alignment.distances import COMMON, EDIT
from dpkit.alignment.traceback import FilledTable
from dpkit.edit_graph import EditGraph
from dpkit.fast import bitwise, compiled
from dpkit.fast.kernels import bits
from dpkit.progress import ignore


def pair(rng, lengths):
    """Strangers, or relatives by edits of any size, which push the best path to a band's edge."""
    letters = "ACGTBDEFHIKL"[: rng.choice([1, 2, 2, 4, 4, 12])]

    def text(length):
        return "".join(rng.choices(letters, k=length))

    v = w = text(rng.choice(lengths))
    size = rng.choice([1, 3, len(v) // 4])
    for _ in range(rng.choice([1, 2, 5, len(v) // (4 * size + 1)])):
        at = rng.choice([0, len(w), *rng.choices(range(len(w) + 1), k=4)])
        w = w[:at] + text(rng.randint(0, size)) + w[at + rng.randint(0, size) :]
    return rng.sample([v, text(rng.choice(lengths)) if rng.random() < 0.2 else w], 2)


def test_plain_bits_give_the_tables_distance_and_its_very_lcs():
    rng = random.Random(0)
    for _ in range(600):
        v, w = pair(rng, range(25))
        assert bitwise.edit_distance(v, w) == -FilledTable(EditGraph(v, w, EDIT.weights)).score
        route = FilledTable(EditGraph(v, w, COMMON.weights)).first_route()
        assert bitwise.common_places(v, w) == [i - 1 for i, _ in route.pairs()], (v, w)


def test_plain_bits_give_the_very_lcs_that_the_book_prints():
    rng = random.Random(2)
    for _ in range(600):
        v, w = pair(rng, range(25))
        s, b = lcs_tables(v, w)
        assert s == FilledTable(EditGraph(v, w, COMMON.weights)).s
        assert print_lcs(b, range(len(v)), len(v), len(w)) == bitwise.common_places(v, w), (v, w)


def test_compiled_bits_agree_across_words_strips_bands_and_calls(monkeypatch):
    rng = random.Random(1)
    seams = [0, 1, 63, 64, 65, 511, 512, 513, 1024, *range(1500, 4000, 301)]
    for _ in range(400):
        monkeypatch.setattr(bits, "FIRST_LIMIT", rng.choice([1, 3, 256]))
        monkeypatch.setattr(bits, "CALL_CELLS", rng.choice([1, 2**31]))
        monkeypatch.setattr(bits, "KEPT_CELLS", rng.choice([0, 2**16, 2**25]))
        v, w = pair(rng, seams)
        numbers = compiled.numbered(v, w)
        assert bits.edit_distance(*numbers, ignore) == bitwise.edit_distance(v, w), (v, w)
        assert bits.common_places(*numbers, ignore) == bitwise.common_places(v, w), (v, w)


@pytest.mark.parametrize("use", [use_plain, use_compiled])
def test_the_two_genomes_and_sequences_that_cannot_be_sliced(use, monkeypatch):
    v, w = dpkit.example("MT_human"), dpkit.example("MT_orang")
    by_table = dpkit.align(v, w, COMMON).rows
    use(monkeypatch)
    assert dpkit.edit_distance(v, w) == 3315
    assert dpkit.lcs(v, w) == "".join(a for a, b in zip(*by_table) if a == b)
    assert dpkit.lcs(range(90), deque(range(80, 200))) == list(range(80, 90))


def test_memory_grows_with_neither_the_table_nor_the_alphabet():
    v, w = range(40_000), [*range(1, 30_000), 0]
    dpkit.edit_distance(v, w), dpkit.lcs(v, w)  # compiling takes memory of its own
    tracemalloc.start()
    found = dpkit.edit_distance(v, w), len(dpkit.lcs(v, w))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert found == (10_001, 29_999)
    assert peak < len(v) * len(w) / 8 / 5
