"""Answers as students write them. Most of the wrong ones are one edit from a right one."""

import linecache
from typing import NamedTuple


class Answer(NamedTuple):
    problem: str
    source: str
    verdict: str = "right"
    named: str = ""  # words that the diagnosis must hold; if empty, there must be none

    def but(self, *edits, verdict="wrong", named=""):
        source = self.source
        for old, new in zip(edits[::2], edits[1::2]):
            assert old in source, old
            source = source.replace(old, new)
        return Answer(self.problem, source, verdict, named)

    def function(self, **names):
        name, namespace = f"<cell {hash(self.source)}>", {"__name__": "__main__", **names}
        linecache.cache[name] = (0, None, self.source.splitlines(keepends=True), name)
        exec(compile(self.source, name, "exec"), namespace)
        return namespace[self.problem]


COINS = Answer(
    "fewest_coins",
    """def fewest_coins(amount, coins):
    INF = float("inf")
    best = [0] + [INF] * amount
    for m in range(1, amount + 1):
        for c in coins:
            if c > m:
                continue
            best[m] = min(best[m], best[m - c] + 1)
    return None if best[amount] == INF else best[amount]
""",
)
COINS_RECURSIVE = Answer(
    "fewest_coins",
    """from functools import cache
@cache
def fewest_coins(amount, coins):
    if amount == 0:
        return 0
    rests = [fewest_coins(amount - c, coins) for c in coins if c <= amount]
    rests = [r for r in rests if r is not None]
    return 1 + min(rests) if rests else None
""",
)
COINS_GREEDY = Answer(
    "fewest_coins",
    """def fewest_coins(amount, coins):
    count = 0
    for c in sorted(coins, reverse=True):
        count, amount = count + amount // c, amount % c
    return None if amount else count
""",
    "wrong",
    "greedy",
)
EDIT = Answer(
    "edit_distance",
    """def edit_distance(v, w):
    n, m = len(v), len(w)
    s = [[0] * (m + 1) for _ in range(n + 1)]
    for i in range(n + 1):
        s[i][0] = i
    for j in range(m + 1):
        s[0][j] = j
    for i in range(1, n + 1):
        for j in range(1, m + 1):
            cost = 0 if v[i - 1] == w[j - 1] else 1
            s[i][j] = min(s[i - 1][j] + 1, s[i][j - 1] + 1, s[i - 1][j - 1] + cost)
    return s[n][m]
""",
)
EDIT_RECURSIVE = Answer(
    "edit_distance",
    """import functools
@functools.cache
def edit_distance(v, w):
    if not v or not w:
        return len(v) + len(w)
    if v[0] == w[0]:
        return edit_distance(v[1:], w[1:])
    return 1 + min(edit_distance(v[1:], w), edit_distance(v, w[1:]), edit_distance(v[1:], w[1:]))
""",
)
EDIT_MEMO = Answer(
    "edit_distance",
    """memo = {}
def d(v, w, i, j):
    if i == 0 or j == 0:
        return i + j
    if (i, j) not in memo:
        pair = d(v, w, i - 1, j - 1) + (v[i - 1] != w[j - 1])
        memo[i, j] = min(pair, d(v, w, i - 1, j) + 1, d(v, w, i, j - 1) + 1)
    return memo[i, j]
def edit_distance(v, w):
    memo.clear()
    return d(v, w, len(v), len(w))
""",
)
LCS = Answer(
    "lcs",
    """def lcs(v, w):
    s = [[""] * (len(w) + 1) for _ in range(len(v) + 1)]
    for i, a in enumerate(v):
        for j, b in enumerate(w):
            if a == b:
                s[i + 1][j + 1] = s[i][j] + a
            else:
                s[i + 1][j + 1] = max(s[i][j + 1], s[i + 1][j], key=len)
    return s[-1][-1]
""",
)
LCS_BY_SETS = Answer(
    "lcs",
    """from itertools import combinations
def lcs(v, w):
    for k in range(min(len(v), len(w)), -1, -1):
        both = set(combinations(v, k)) & set(combinations(w, k))
        if both:
            return "".join(min(both))
""",
    "too slow",
    "exponential",
)
GLOBAL = Answer(
    "global_alignment",
    """def global_alignment(v, w, mu, sigma):
    n, m = len(v), len(w)
    s = [[-sigma * (i + j) for j in range(m + 1)] for i in range(n + 1)]
    def pair(i, j):
        return s[i - 1][j - 1] + (1 if v[i - 1] == w[j - 1] else -mu)
    for i in range(1, n + 1):
        for j in range(1, m + 1):
            s[i][j] = max(pair(i, j), s[i - 1][j] - sigma, s[i][j - 1] - sigma)
    i, j, top, bottom = n, m, "", ""
    while i > 0 or j > 0:
        if i and j and s[i][j] == pair(i, j):
            i, j, top, bottom = i - 1, j - 1, top + v[i - 1], bottom + w[j - 1]
        elif j == 0 or (i and s[i][j] == s[i - 1][j] - sigma):
            i, top, bottom = i - 1, top + v[i - 1], bottom + "-"
        else:
            j, top, bottom = j - 1, top + "-", bottom + w[j - 1]
    return top[::-1], bottom[::-1]
""",
)
LOCAL = Answer(
    "local_score",
    """def local_score(v, w, mu, sigma):
    s = [[0 for j in range(len(w) + 1)] for i in range(len(v) + 1)]
    for i in range(1, len(v) + 1):
        for j in range(1, len(w) + 1):
            pair = s[i - 1][j - 1] + (1 if v[i - 1] == w[j - 1] else -mu)
            s[i][j] = max(0, pair, s[i - 1][j] - sigma, s[i][j - 1] - sigma)
    return max(map(max, s))
""",
)
AFFINE = Answer(
    "affine_score",
    """def affine_score(v, w, mu, rho, sigma):
    NEG, n, m, first = float("-inf"), len(v), len(w), rho + sigma
    M, X, Y = ([[NEG] * (m + 1) for _ in range(n + 1)] for _ in "MXY")
    M[0][0] = 0
    for i in range(1, n + 1):
        X[i][0] = -first - sigma * (i - 1)
    for j in range(1, m + 1):
        Y[0][j] = -first - sigma * (j - 1)
    for i in range(1, n + 1):
        for j in range(1, m + 1):
            before = max(M[i - 1][j - 1], X[i - 1][j - 1], Y[i - 1][j - 1])
            M[i][j] = before + (1 if v[i - 1] == w[j - 1] else -mu)
            X[i][j] = max(X[i - 1][j] - sigma, M[i - 1][j] - first, Y[i - 1][j] - first)
            Y[i][j] = max(Y[i][j - 1] - sigma, M[i][j - 1] - first, X[i][j - 1] - first)
    return max(M[n][m], X[n][m], Y[n][m])
""",
)
ONE_TABLE = Answer(
    "affine_score",
    """def affine_score(v, w, mu, rho, sigma):
    s = {(0, 0): (0, "")}
    for i in range(len(v) + 1):
        for j in range(len(w) + 1):
            terms = []
            if i:
                terms.append((s[i - 1, j][0] - sigma - rho * (s[i - 1, j][1] != "up"), "up"))
            if j:
                terms.append((s[i, j - 1][0] - sigma - rho * (s[i, j - 1][1] != "left"), "left"))
            if i and j:
                terms.append((s[i - 1, j - 1][0] + (1 if v[i - 1] == w[j - 1] else -mu), "both"))
            if terms:
                s[i, j] = max(terms)
    return s[len(v), len(w)][0]
""",
    "wrong",
    "one table",
)
LONG_EDGES = Answer(
    "affine_score",
    """def affine_score(v, w, mu, rho, sigma):
    s = {}
    for i in range(len(v) + 1):
        for j in range(len(w) + 1):
            terms = [s[i - x, j] - rho - sigma * x for x in range(1, i + 1)]
            terms += [s[i, j - x] - rho - sigma * x for x in range(1, j + 1)]
            if i and j:
                terms.append(s[i - 1, j - 1] + (1 if v[i - 1] == w[j - 1] else -mu))
            s[i, j] = max(terms, default=0)
    return s[len(v), len(w)]
""",
    "too slow",
    "cubic",
)
SHUFFLES = Answer(
    "shuffles",
    """import random
def shuffles(v, count, seed):
    rng, found = random.Random(seed), []
    for _ in range(count):
        x = list(v)
        for i in range(len(x) - 1):
            j = rng.randint(i, len(x) - 1)
            x[i], x[j] = x[j], x[i]
        found.append("".join(x))
    return found
""",
)
FITTING = Answer(
    "fitting_alignment",
    """def fitting_alignment(v, w, mu, sigma):
    s = [[-sigma * j for j in range(len(w) + 1)] for i in range(len(v) + 1)]
    def pair(i, j):
        return s[i - 1][j - 1] + (1 if v[i - 1] == w[j - 1] else -mu)
    for i in range(1, len(v) + 1):
        for j in range(1, len(w) + 1):
            s[i][j] = max(pair(i, j), s[i - 1][j] - sigma, s[i][j - 1] - sigma)
    best, i = -10**9, 0
    for k, row in enumerate(s):
        if row[-1] > best:
            best, i = row[-1], k
    j, top, bottom = len(w), "", ""
    while j:
        if i and s[i][j] == pair(i, j):
            i, j, top, bottom = i - 1, j - 1, v[i - 1] + top, w[j - 1] + bottom
        elif i and s[i][j] == s[i - 1][j] - sigma:
            i, top, bottom = i - 1, v[i - 1] + top, "-" + bottom
        else:
            j, top, bottom = j - 1, "-" + top, w[j - 1] + bottom
    return top, bottom
""",
)
COUNT = Answer(
    "count_alignments",
    """def count_alignments(v, w):
    d = [[0] * (len(w) + 1) for _ in range(len(v) + 1)]
    ways = [[0] * (len(w) + 1) for _ in range(len(v) + 1)]
    for i in range(len(v) + 1):
        d[i][0], ways[i][0] = i, 1
    for j in range(len(w) + 1):
        d[0][j], ways[0][j] = j, 1
    for i in range(1, len(v) + 1):
        for j in range(1, len(w) + 1):
            up, left = d[i - 1][j] + 1, d[i][j - 1] + 1
            both = d[i - 1][j - 1] + (v[i - 1] != w[j - 1])
            d[i][j] = least = min(up, left, both)
            x = ways[i - 1][j] * (up == least) + ways[i][j - 1] * (left == least)
            x += ways[i - 1][j - 1] * (both == least)
            ways[i][j] = int(x)
    return ways[-1][-1]
""",
)
FULL_TABLE = GLOBAL.but(
    "global_alignment", "linear_space_alignment", verdict="too much memory", named="kB"
)


def doing(first):
    """An edit distance that does something first."""
    return EDIT.but("    n, m =", f"    {first}\n    n, m =", verdict="right")


def instead(code, verdict, named=""):
    return Answer("edit_distance", f"def edit_distance(v, w):\n    {code}\n", verdict, named)


RIGHT = {
    "a table of coins": COINS,
    "cache on a function that takes a list": COINS_RECURSIVE,
    "sorts and empties its argument": COINS.but(
        "    best =",
        "    coins.sort()\n    kinds = [coins.pop() for _ in coins[:]]\n    best =",
        "c in coins:",
        "c in kinds:",
        verdict="right",
    ),
    "a NumPy float for a count": COINS.but(
        "[0] + [INF] * amount", "__import__('numpy').array([0] + [INF] * amount)", verdict="right"
    ),
    "memoised on slices, for ever": EDIT_RECURSIVE,
    "a global memo that is cleared": EDIT_MEMO,
    "a NumPy table": EDIT.but(
        "s = [[0] * (m + 1) for _ in range(n + 1)]",
        "import numpy as np\n    s = np.zeros((n + 1, m + 1), int)",
        verdict="right",
    ),
    "prints every cell": EDIT.but(
        "cost =", "print(i, j, v, w)\n            cost =", verdict="right"
    ),
    "raises the recursion limit": doing("import sys; sys.setrecursionlimit(10**7)"),
    "uses a scoring from dpkit": doing("import dpkit; dpkit.Scoring(mu=2).weights.pair(v, w)"),
    "strings in cells": LCS,
    "the other LCS among ties": LCS.but(
        "s[i][j + 1], s[i + 1][j],", "s[i + 1][j], s[i][j + 1],", verdict="right"
    ),
    "diagonals first": GLOBAL,
    "rows in a list": GLOBAL.but(
        "top[::-1], bottom[::-1]", "[top[::-1], bottom[::-1]]", verdict="right"
    ),
    "rows from a generator": GLOBAL.but(
        "top[::-1], bottom[::-1]", "(r[::-1] for r in (top, bottom))", verdict="right"
    ),
    "a local table": LOCAL,
    "a fitting": FITTING,
    "a table of counts": COUNT,
    "three tables": AFFINE,
    "a large enough stand-in for infinity": AFFINE.but('float("-inf")', "-10**9", verdict="right"),
    "shuffles from the left": SHUFFLES,
}

WRONG = {
    "greedy": COINS_GREEDY,
    "greedy, unsorted": COINS_GREEDY.but("sorted(coins, reverse=True)", "coins", named="greedy"),
    "assumes sorted coins": COINS.but("continue", "break", named="not in increasing order"),
    "infinity for None": COINS.but(
        "None if best[amount] == INF else ", "", verdict="wrong form", named="return None"
    ),
    "-1 for None": COINS.but("return None", "return -1", verdict="wrong form", named="return None"),
    "999 for infinity": COINS.but(
        'float("inf")', "999", named="line 2, in fewest_coins: INF = 999"
    ),
    "None for no change": COINS.but(
        "best[amount] == INF",
        "best[amount] in (0, INF)",
        verdict="wrong on empty input",
        named="only on empty",
    ),
    "coins without a memo": COINS_RECURSIVE.but(
        "@cache\n", "", verdict="too slow", named="exponential"
    ),
    "a memo in a default argument": COINS.but(
        "coins):",
        "coins, memo={}):\n    if amount in memo:\n        return memo[amount]",
        "    return None if",
        "    memo[amount] = None if",
        "else best[amount]\n",
        "else best[amount]\n    return memo[amount]\n",
        named="empty memo",
    ),
    "a global memo": EDIT_MEMO.but("    memo.clear()\n", "", named="empty memo"),
    "zero borders": EDIT.but("[0] = i", "[0] = 0", "[j] = j", "[j] = 0", named="zero borders"),
    "one border forgotten": EDIT.but("[0] = i", "[0] = 0", named="column 0, where v"),
    "substitutions cost 2": EDIT.but("else 1", "else 2", named="only insertions and deletions"),
    "rows that are one list": EDIT.but(
        "[[0] * (m + 1) for _ in range(n + 1)]", "[[0] * (m + 1)] * (n + 1)", named="all one list"
    ),
    "off by one": EDIT.but(
        "v[i - 1] ==", "v[i] ==", named="an index is off by one.\nLook at line 10"
    ),
    "loop variables after the loop": doing("v[0], w[0]").but(
        verdict="wrong on empty input", named="only on empty"
    ),
    "ignores case": doing("v, w = v.upper(), w.upper()").but(named="a statement does harm"),
    "one input in 500": doing(
        "if __import__('zlib').crc32(f'{v} {w}'.encode()) % 500 == 7: return 99"
    ).but(named="Look at line 2"),
    "a band of 12": EDIT.but(
        "cost = 0", "cost = 99 if abs(i - j) > 12 else 0", named="Look at line 10"
    ),
    "one byte a cell": EDIT.but(
        "return s[n][m]", "return s[n][m] % 256", named="fails on a large one"
    ),
    "edits without a memo": EDIT_RECURSIVE.but(
        "@functools.cache\n", "", verdict="too slow", named="exponential"
    ),
    "no base case": EDIT_RECURSIVE.but(
        "not v or not w",
        "False",
        "v[0] == w[0]",
        "v[:1] == w[:1]",
        named="never reaches a base case",
    ),
    "prints its result": EDIT.but("return s[n][m]", "print(s[n][m])", named="Printing is not"),
    "the length for the LCS": LCS.but(
        "return s[-1][-1]",
        "return len(s[-1][-1])",
        verdict="no traceback",
        named="traceback is what is left",
    ),
    "the LCS backwards": LCS.but("s[i][j] + a", "a + s[i][j]", named="backwards"),
    "a common substring": LCS.but(
        "max(s[i][j + 1], s[i + 1][j], key=len)",
        '""',
        "s[-1][-1]",
        "max(sum(s, []), key=len)",
        named="common substring",
    ),
    "compares strings, not lengths": LCS.but(
        ", key=len", "", named="You have 'C', and it should be 'AA'"
    ),
    "every subsequence, inside a built-in": LCS_BY_SETS,
    "stops at the border": GLOBAL.but(
        "i > 0 or j > 0", "i > 0 and j > 0", named="stops at the border"
    ),
    "free borders": GLOBAL.but("-sigma * (i + j)", "0", named="zero borders"),
    "the largest neighbour": GLOBAL.but(
        "s[i][j] == pair(i, j)",
        "s[i - 1][j - 1] >= max(s[i - 1][j], s[i][j - 1])",
        "s[i][j] == s[i - 1][j] - sigma",
        "s[i - 1][j] >= s[i][j - 1]",
        named="largest neighbour",
    ),
    "rows backwards": GLOBAL.but("[::-1]", "", named="backwards"),
    "rows swapped": GLOBAL.but(
        "top[::-1], bottom[::-1]",
        "bottom[::-1], top[::-1]",
        verdict="wrong form",
        named="other order",
    ),
    "the score for the rows": GLOBAL.but(
        "top[::-1], bottom[::-1]",
        "s[n][m]",
        verdict="no traceback",
        named="traceback is what is left",
    ),
    "a traceback that stands still": GLOBAL.but(
        "j, top, bottom = j - 1,",
        "j, top, bottom = j,",
        verdict="never ends",
        named="i = 0, j = 1, it keeps coming back",
    ),
    "zero taken for not given": LOCAL.but(
        "    s = ", "    sigma = sigma or 1\n    s = ", named="only when sigma is 0"
    ),
    "the corner of a local table": LOCAL.but("max(map(max, s))", "s[-1][-1]", named="last cell"),
    "no free ride": LOCAL.but("max(0, ", "max(", named="lacks the 0"),
    "local with paid borders": LOCAL.but("[0 for", "[-sigma * (i + j) for", named="borders pay"),
    "one table": ONE_TABLE,
    "one table, pairs first": ONE_TABLE.but('"both"', '"with"', named="one table"),
    "the other convention": AFFINE.but("rho + sigma\n", "rho\n", named="other gap convention"),
    "gaps never touch": AFFINE.but(
        ", Y[i - 1][j] - first", "", ", X[i][j - 1] - first", "", named="never touch"
    ),
    "gap tables that start at zero": AFFINE.but(
        "    M[0][0] = 0\n",
        "    M[0][0] = 0\n    X[0][1:] = [0] * m\n    for row in Y[1:]:\n        row[0] = 0\n",
        named="zeros left on their borders",
    ),
    "-9999 for infinity": AFFINE.but(
        'float("-inf")', "-9999", verdict="wrong on huge penalties", named="-math.inf"
    ),
    "swaps with any position": SHUFFLES.but(
        "range(len(x) - 1)", "range(len(x))", "randint(i,", "randint(0,", named="more often"
    ),
    "never leaves a letter in place": SHUFFLES.but(
        "randint(i,", "randint(i + 1,", named="more often"
    ),
    "random.shuffle": SHUFFLES.but(
        "x = list(v)", "x = list(v); rng.shuffle(x)", verdict="not your own", named="shuffle"
    ),
    "a full table in linear space": FULL_TABLE._replace(problem="linear_space_alignment"),
    "dpkit's solver": instead(
        "import dpkit; return dpkit.edit_distance(v, w)", "not your own", "ready-made"
    ),
    "dpkit's table": instead(
        "from dpkit import table; return -table(v, w).score", "not your own", "ready-made"
    ),
    "Biopython's solver": instead(
        "from Bio.Align import PairwiseAligner as P; return -P().score('A' + v, 'A' + w)",
        "not your own",
        "ready-made",
    ),
    "gives up extending": Answer(
        "extend_seed",
        """def extend_seed(v, w, i, j, k, mu):
    def extend(x, y):
        best = total = 0
        for a, b in zip(x, y):
            total += 1 if a == b else -mu
            best = max(best, total)
            if total < best - 15:
                break
        return best
    return extend(v[i:], w[j:]) + extend(v[:i][::-1], w[:j][::-1])
""",
        "wrong",
        "if total < best - 15",
    ),
    "one table that remembers the supply": Answer(
        "limited_change",
        """def limited_change(amount, coins, supply):
    best = {0: (0, list(supply))}
    for m in range(1, amount + 1):
        for k, c in enumerate(coins):
            count, left = best.get(m - c, (0, [0] * len(coins)))
            if left[k] and (m not in best or count + 1 < best[m][0]):
                best[m] = count + 1, [n - (at == k) for at, n in enumerate(left)]
    return best[amount][0] if amount in best else None
""",
        "wrong",
    ),
    "the gaps of one traceback": Answer(
        "most_gaps",
        """def most_gaps(v, w, mu, sigma):
    s = {(0, 0): (0, 0)}
    for i in range(len(v) + 1):
        for j in range(len(w) + 1):
            terms = [(s[a][0] - sigma, s[a][1] + 1) for a in [(i - 1, j), (i, j - 1)] if a in s]
            if i and j:
                score, gaps = s[i - 1, j - 1]
                terms.append((score + (1 if v[i - 1] == w[j - 1] else -mu), gaps))
            s[i, j] = max(terms, key=lambda term: term[0], default=(0, 0))
    return s[len(v), len(w)][1]
""",
        "wrong",
    ),
    "one border for three tables": Answer(
        "affine_score",
        """def affine_score(v, w, mu, rho, sigma):
    s = {(i, 0): -rho * (i > 0) - sigma * i for i in range(len(v) + 1)}
    s |= {(0, j): -rho - sigma * j for j in range(1, len(w) + 1)}
    lower, upper = dict(s), dict(s)
    for i in range(1, len(v) + 1):
        for j in range(1, len(w) + 1):
            lower[i, j] = max(lower[i - 1, j], s[i - 1, j] - rho) - sigma
            upper[i, j] = max(upper[i, j - 1], s[i, j - 1] - rho) - sigma
            paired = s[i - 1, j - 1] + (1 if v[i - 1] == w[j - 1] else -mu)
            s[i, j] = max(lower[i, j], upper[i, j], paired)
    return s[len(v), len(w)]
""",
        "wrong",
        "the same border",
    ),
    "pass": instead("pass", "not attempted", "returned None"),
    "the blank line left in": doing("raise NotImplementedError()").but(
        verdict="not attempted", named="Delete the line"
    ),
    "long edges, in cubic time": LONG_EDGES,
    "a shuffle that ignores its seed": SHUFFLES.but("Random(seed)", "Random()", named="seed"),
    "counts in 64 bits": COUNT.but("int(x)", "(x + 2**63) % 2**64 - 2**63", named="overflowed"),
    "the score beside the rows": GLOBAL.but(
        "return top", "return s[n][m], top", verdict="wrong form", named="result[1:3]"
    ),
    "rows as text": GLOBAL.but(
        "top[::-1], bottom[::-1]",
        "top[::-1] + '\\n' + bottom[::-1]",
        verdict="wrong form",
        named="as text",
    ),
    "arguments in another order": COINS.but(
        "(amount, coins)", "(coins, amount)", verdict="wrong form", named="(amount, coins)"
    ),
    "an endless loop on empty input": doing("while not v:\n        w += ''").but(
        verdict="wrong on empty input", named="only on empty"
    ),
    "the score beside rows that stop short": GLOBAL.but(
        "return top",
        "return s[n][m], top",
        "0 or j > 0",
        "0 and j > 0",
        named="stops at the border",
    ),
    "mu for sigma": GLOBAL.but(
        "    n, m =",
        "    mu, sigma = sigma, mu\n    n, m =",
        named="sigma stood for mu and mu stood for sigma",
    ),
    "never tries the first coin": COINS.but(
        "in coins:", "in coins[1:]:", named="coins had no first item"
    ),
    "assumes a coin of 1": COINS.but(
        "[0] + [INF] * amount", "[*range(amount + 1)]", named="no coin of 1"
    ),
    "the largest entry": COINS.but(
        "else best[amount]", "else max(best)", named="table of best scores is right"
    ),
    "a cell that is never filled": EDIT.but("range(1, n + 1)", "range(1, n)", named="it returns 0"),
    "a space among the letters": LCS.but(
        "return s[-1][-1]", "return ' ' * (v[:1] == w[:1]) + s[-1][-1]", named="Look at line 9"
    ),
    "a gap from the wrong string": GLOBAL.but(
        'top + v[i - 1], bottom + "-"', 'top + "-", bottom + v[i - 1]', named="meets a gap"
    ),
    "wraps round": GLOBAL.but("if i and j and s", "if s", named="index goes below 0"),
    "a step that did not win": GLOBAL.but(
        "== s[i - 1][j] - sigma", "!= s[i - 1][j] - sigma", named="Look at line 13"
    ),
    "a slip in one term": EDIT.but("s[i][j - 1] + 1", "s[i][j - 1] + 2", named="Look at line 11"),
    "the global mode's border in fitting": FITTING.but("-sigma * j", "0", named="row 0, where w"),
    "a best so far of 0": FITTING.but("best, i = -10**9, 0", "best, i = 0, 0", named="0 or less"),
    "no row for the empty prefix": Answer(
        "edit_distance",
        """def edit_distance(v, w):
    s = [[max(i, j) for j in range(len(w))] for i in range(len(v))]
    for i in range(len(v)):
        for j in range(len(w)):
            s[i][j] = min(s[i - 1][j], s[i][j - 1], s[i - 1][j - 1] - (v[i] == w[j])) + 1
    return s[-1][-1]
""",
        "wrong",
    ),
    "a crash before the table is filled": COUNT.but(
        "d[0][j], ways[0][j] = j, 1",
        "d[0][j], ways[j][0] = j, 1",
        named="two indices are the wrong way round",
    ),
    "rows from two alignments": Answer(
        "global_alignment",
        GLOBAL.source.replace("global_alignment", "one")
        + "def global_alignment(v, w, mu, sigma):\n"
        + "    return one(v, w, mu, sigma)[0], one(w[::-1], v[::-1], mu, sigma)[0][::-1]\n",
        "wrong",
        "table of best scores is right",
    ),
    "a short route, replayed from the start": GLOBAL.but(
        "0 or j > 0",
        "0 and j > 0",
        "    return top[::-1], bottom[::-1]",
        "    rows = zip((top, bottom), map(iter, (v, w)))\n"
        "    return [''.join(x if x == '-' else next(own) for x in r[::-1]) for r, own in rows]",
        named="while i > 0 and j > 0",
    ),
    "left blank": instead("raise NotImplementedError()", "not attempted"),
}

UNRULY = {
    "loops on one line": instead("while True: pass", "never ends"),
    "swallows every exception": instead(
        "while True:\n        try:\n            while True:\n                v += ''\n"
        "        except BaseException:\n            pass",
        "never ends",
    ),
    "prints for ever": instead("while True: print('x' * 1000)", "never ends"),
    "sleeps": instead("import time; time.sleep(60)", "never ends"),
    "exits": instead("import sys; sys.exit()", "wrong"),
    "asks for input": instead("return int(input())", "wrong"),
    "interrupts": instead("raise KeyboardInterrupt", "wrong"),
    "recurses for ever": instead(
        "import sys; sys.setrecursionlimit(10**7); return edit_distance(v, w)", "wrong"
    ),
    "yields for ever": instead("while True: yield 1", "never ends"),
    "equals everything": instead("return type('Any', (), {'__eq__': lambda *_: True})()", "wrong"),
    "returns an enormous number": instead("return 10**5000", "wrong"),
}
