"""explore.watch, on functions in the styles that people write."""

import contextlib
import functools
import math
from collections import defaultdict

import numpy as np
import pytest

from dpkit import explore, limits
from dpkit.trace.playback import record
from dpkit.trace.walks import walk_through


def nested(v, w):
    s = [[0] * (len(w) + 1) for _ in range(len(v) + 1)]
    for i in range(1, len(v) + 1):
        for j in range(1, len(w) + 1):
            paired = s[i - 1][j - 1] + (v[i - 1] == w[j - 1])
            s[i][j] = max(
                paired,
                s[i - 1][j],
                s[i][j - 1],
            )
    return s[-1][-1]


def arrays(v, w):
    s = np.zeros((len(v) + 1, len(w) + 1), int)
    for i, a in enumerate(v, 1):
        for j, b in enumerate(w, 1):
            s[i, j] = max(s[i - 1][j - 1] + (a == b), s[i - 1, j], s[i][j - 1])
    return s[-1, -1]


def keyed(v, w):
    s = defaultdict(int)
    for i, a in enumerate(v, 1):
        for j, b in enumerate(w, 1):
            s[i, j] = max(s[i - 1, j - 1] + (a == b), s.get((i - 1, j), 0), s[i, j - 1])
    return s[len(v), len(w)]


def aliased(v, w):
    s = [[0] * (len(w) + 1) for _ in range(len(v) + 1)]
    for i, a in enumerate(v, 1):
        above, row = s[i - 1], s[i]
        for j, b in enumerate(w, 1):
            row[j] = max(above[j - 1] + (a == b), above[j], row[j - 1])
    return s[-1][-1]


def best_way_in(table, i, j, gain):
    return max(table[i - 1][j - 1] + gain, table[i - 1][j], table[i][j - 1])


def helped(v, w):
    s = [[0] * (len(w) + 1) for _ in range(len(v) + 1)]
    for i, a in enumerate(v, 1):
        for j, b in enumerate(w, 1):
            s[i][j] = best_way_in(s, i, j, a == b)
    return s[-1][-1]


def memoised(v, w):
    s = {}

    def best(i, j):
        if (i, j) in s:
            return s[i, j]
        if i == 0 or j == 0:
            s[i, j] = 0
        else:
            paired = best(i - 1, j - 1) + (v[i - 1] == w[j - 1])
            s[i, j] = max(paired, best(i - 1, j), best(i, j - 1))
        return s[i, j]

    return best(len(v), len(w))


def cached(v, w):
    @functools.cache
    def s(i, j):
        if i == 0 or j == 0:
            return 0
        return max(s(i - 1, j - 1) + (v[i - 1] == w[j - 1]), s(i - 1, j), s(i, j - 1))

    return s(len(v), len(w))


def played(function, *args):
    return record(function, args, limits.WATCHED_STEPS)


def spot_at(playback, *cell):
    return next(spot for spot in playback.history if spot.cell == cell)


def text_at(explorer, step):
    explorer._controls["step"].value = step
    return repr(explorer)


@pytest.mark.parametrize("style", [nested, arrays, keyed, aliased, helped, memoised, cached])
def test_each_style_shows_one_table_and_the_three_cells_behind_each_of_its_own(style):
    playback = played(style, "ATC", "TAC")
    assert playback.result == 2
    assert [table.name for table in playback.tables] == ["s"]
    end = len(playback.steps) - 1
    for i, j in [(2, 2), (2, 3), (3, 2), (3, 3)]:
        spot = spot_at(playback, i, j)
        time = playback.time_of(spot, end)
        assert playback.steps[time].written() == [spot]
        assert playback.values_after(time)[spot] == nested("ATC"[:i], "TAC"[:j])
        sources = {source.cell for source in playback.sources(time)}
        assert sources == {(i - 1, j - 1), (i - 1, j), (i, j - 1)}
    assert not any(playback.read_too_soon(time) for time in range(end))
    assert not any(step.strays for step in playback.steps)


def test_rolling_rows_are_two_tables():
    def rolling(v, w):
        above = [0] * (len(w) + 1)
        for a in v:
            row = [0]
            for j, b in enumerate(w):
                row.append(max(above[j] + (a == b), above[j + 1], row[j]))
            above = row
        return above[-1]

    playback = played(rolling, "ATC", "TAC")
    last_write = max(
        t for t, step in enumerate(playback.steps) if "row[3]" in map(str, step.written())
    )
    assert set(map(str, playback.sources(last_write))) == {"above[2]", "above[3]", "row[2]"}


def test_each_layer_has_a_grid():
    def layered(n):
        s = {name: [[0] * n for _ in range(n)] for name in ("gap", "pair")}
        s["pair"][2][1] = 7

    assert "s[gap][·][·]:\n0 0 0\n0 0 0\n0 0 0\ns[pair][·][·]:\n0 0 0\n0 0 0\n0 7 0" in repr(
        explore.watch(layered, 3)
    )


def test_a_click_goes_to_the_line_that_set_the_cell_and_keys_step_both_ways():
    explorer = explore.watch(nested, "AT", "TA")
    explorer._receive({"cell": [5]})
    assert "sets s[1][2] = 1" in repr(explorer)
    assert "s[i][j] = max(" in repr(explorer)
    explorer._receive({"key": "ArrowUp"})
    assert "sets s[1][1] = 0" in repr(explorer)
    explorer._receive({"cell": [8]})  # not yet written
    assert "sets s[2][2] = 1" in repr(explorer)
    explorer._receive({"key": "ArrowLeft"})
    assert "paired = " in repr(explorer)


def test_a_negative_index_and_a_read_too_soon_stand_out():
    def careless(values):
        best = [0] * len(values)
        for i, value in enumerate(values):
            best[i] = max(best[i - 1], best[min(i + 1, len(values) - 1)]) + value
        return best[-1]

    explorer = explore.watch(careless, [4, 5, 6])
    assert "the index in best[i - 1] is -1" in text_at(explorer, 4)
    assert "best[2] is read before it is written" in text_at(explorer, 6)
    assert "index" not in text_at(explorer, 100)  # best[-1] is meant


def test_a_traceback_is_a_walk_and_a_search_for_the_best_cell_is_not():
    def local(v, w):
        run = [[0] * (len(w) + 1) for _ in range(len(v) + 1)]
        for i, a in enumerate(v, 1):
            for j, b in enumerate(w, 1):
                run[i][j] = run[i - 1][j - 1] + 1 if a == b else 0
        best = (0, 0, 0)
        for i in range(len(v) + 1):
            for j in range(len(w) + 1):
                best = max(best, (run[i][j], i, j))
        _, i, j = best
        while run[i][j]:
            i -= 1
            j -= 1
        return i, j

    playback = played(local, "GATT", "CCATG")
    [table] = playback.tables
    assert list(walk_through(table, playback).values()) == [(3, 4), (2, 3), (1, 2)]


def test_a_crash_plays_up_to_its_line():
    def short(n):
        s = [0] * n
        for i in range(n + 1):
            s[i] = i

    shown = repr(explore.watch(short, 3))
    assert "raises IndexError" in shown
    assert "s[i] asks for item 3 of something whose size is 3" in shown
    assert "0 1 2" in shown


def endless(n):
    while n:
        pass


def swallows(n):
    while n:
        try:
            n += 1
        except:  # noqa: E722
            continue


def suppresses(n):
    while n:
        with contextlib.suppress(BaseException):
            n += 1


def counts_for_ever(n):
    return sum(1 for _ in iter(int, n))


@pytest.mark.parametrize("function", [endless, swallows, suppresses, counts_for_ever])
def test_an_endless_loop_is_cut_short(function):
    assert "Cut short after" in repr(explore.watch(function, 1))


def test_endless_recursion_ends_too():
    def deeper(n):
        return deeper(n + 1)

    assert any(end in repr(explore.watch(deeper, 1)) for end in ("RecursionError", "Cut short"))


def test_a_function_with_no_table_gets_its_lines_and_variables():
    def kadane(scores):
        best = total = -math.inf
        for score in scores:
            total = max(total + score, score)
            best = max(best, total)
        return best

    explorer = explore.watch(kadane, [2, -5, 3])
    assert "It returns 3" in repr(explorer)
    assert "total = max(" in text_at(explorer, 7)
    assert "total = -3" in explorer.picture().html


MEMO = {}


@functools.cache
def fibonacci(n, log):
    MEMO[n] = log
    return n if n < 2 else fibonacci(n - 1, log) + fibonacci(n - 2, log)


def test_nothing_of_the_readers_is_changed_and_a_warm_cache_hides_nothing():
    assert fibonacci(6, "before") == 8
    assert "0 1 1 2 3 5 8" in repr(explore.watch(fibonacci, 6, "before"))
    explore.watch(fibonacci, 3, "after")
    assert set(MEMO.values()) == {"before"}

    def sorts(values):
        values.sort()

    values = [2, 1]
    explore.watch(sorts, values)
    assert values == [2, 1]


def test_a_large_table_is_named_and_not_drawn():
    assert "No room to draw s." in repr(explore.watch(nested, "A" * 60, "C" * 60))


def test_the_readers_text_stays_text():
    def tagged(word):
        seen = {"<i>": 0}
        seen[word] = "<b>"
        return "<script>"

    html = explore.watch(tagged, "<u>").picture().html
    assert not any(tag in html for tag in ("<i>", "<b>", "<u>", "<script>"))


def test_what_cannot_be_watched_is_refused_with_the_reason():
    with pytest.raises(TypeError, match="with no brackets"):
        explore.watch(nested("A", "C"))
    with pytest.raises(ValueError, match="a function of your own"):
        explore.watch(len, "AC")
    with pytest.raises(TypeError, match="missing 1 required positional argument: 'w'"):
        explore.watch(nested, "AC")
