import itertools
import math
import random
from collections import Counter

import numpy as np
import pytest

from dpkit import limits, make_change


@pytest.mark.parametrize("limited", [False, True])
def test_against_brute_force(limited):
    rng = random.Random(1)
    for _ in range(300):
        amount, coins = rng.randrange(20), rng.sample(range(1, 12), rng.randrange(4))
        supply = [rng.randrange(7) if limited else amount // coin for coin in coins]
        handfuls = itertools.product(*(range(stock + 1) for stock in supply))
        counts = [sum(h) for h in handfuls if sum(n * c for n, c in zip(h, coins)) == amount]
        found = make_change(amount, coins, supply if limited else None)
        assert found.count == found.table[-1] == min(counts, default=None)
        if counts:
            assert (sum(found.coins), len(found.coins)) == (amount, found.count)
            assert Counter(found.coins) <= Counter(dict(zip(coins, supply)))
        else:
            assert found.coins is None


def test_a_coin_left_out_of_a_supply_dict_is_unlimited():
    assert make_change(12, [1, 6], {6: 1}).coins == [6, *[1] * 6]


def test_a_supply_does_not_lower_the_limit():
    paid = Counter(make_change(1_000_000, [1, 5, 10, 25], supply={25: 1000}).coins)
    assert paid == {25: 1000, 10: 97_500}


@pytest.mark.parametrize("supply", [None, {2: 1}])
def test_the_limit_on_steps_is_the_amount_times_the_kinds_of_coin(supply, monkeypatch):
    monkeypatch.setattr(limits, "CHANGE_STEPS", 300)
    assert make_change(100, [1, 2, 5], supply).count == 20
    with pytest.raises(ValueError, match="300 steps"):
        make_change(101, [1, 2, 5], supply)


def test_numpy_numbers_and_generators():
    assert make_change(np.int8(120), iter(np.array([60, 1], np.int8))).coins == [60, 60]


def test_a_large_amount_prints_briefly():
    found = make_change(50_000, [1, 3])
    assert found.count == 16_668
    assert len(repr(found)) < 2000


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        ((-1, [1]), ValueError, "amount is -1"),
        ((0.4, [1]), ValueError, "whole number"),
        ((math.nan, [1]), ValueError, "amount is nan"),
        (("40", [1]), TypeError, "amount must be"),
        ((5, [1, 0]), ValueError, r"coins\[1\] is 0"),
        ((5, [-2]), ValueError, r"coins\[0\] is -2"),
        ((5, [1, 2], [1]), ValueError, "2 coins but 1"),
        ((5, [1], [-1]), ValueError, "supply of 1"),
        ((5, [1], {2: 1}), ValueError, "not one of the coins"),
        ((10**12, [1]), ValueError, "limit"),
    ],
)
def test_bad_input(arguments, error, cause):
    with pytest.raises(error, match=cause):
        make_change(*arguments)
