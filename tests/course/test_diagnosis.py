"""Slips in the exercises' model solutions, and what a student is told of each."""

import functools

import nbformat
import pytest
from answers import Answer

import dpkit
from dpkit.folders import course_folder

pytestmark = pytest.mark.notebook

# The problem, a piece of its model solution, what replaces that, and words from the diagnosis.
SLIPS = [
    ("lightest_change", "+ weight)", "+ 1)", "number of coins"),
    ("spaced_coins", "taken.append(i - 1)", "taken.append(values[i - 1])", "coins' values"),
    ("count_routes", " is not None:", ":", "weight 0 as closed"),
    ("safest_route", "min(s", "sum_(s", "largest total weight"),
    ("few_turns", "    n, m =", "    k += 1\n    n, m =", "if k were 1 more"),
    (
        "paths_between",
        "(topological_order(edges),",
        "(sorted(topological_order(edges)),",
        "numbers",
    ),
    ("winning_vertices", "if wins[vertex]]", "if not wins[vertex]]", "losing vertices"),
    ("kth_longest", "sorted(found,", "sorted(set(found),", "equal weight as one"),
    (
        "swap_distance",
        "d[i - 2][j - 2] + 1",
        "d[i - 2][j - 2]",
        "d[i][j] = min(d[i][j], d[i - 2][j - 2])",
    ),
    ("swap_distance", "d[i - 2][j - 2] + 1", "d[i - 1][j - 1] + 1", "no swap is ever used"),
    ("match_ends", "list(range(len(w) + 1))", "[0] * (len(w) + 1)", "start of w go free"),
    ("match_ends", "in d]", "in d[1:]]", "lacks its first entry"),
    ("wildcards", "= fits[i][j - 1] or (", "= (i > 0 and fits[i - 1][j - 1]) or (", "empty string"),
    ("wildcards", "stars[::-1]", "stars", "backwards"),
    ("lightest_change", "coin <= m", "coin < m", "None every time"),
    ("interleaving", "len(u) != len", "len(u) < len", "left over"),
    ("common_runs", "range(k, run[i][j] + 1)", "[k] * (run[i][j] >= k)", "exactly k"),
    ("common_runs", "range(k, run[i][j] + 1)", "[run[i][j]] * (run[i][j] >= k)", "whole of a run"),
    ("spaced_occurrences", "max(i - 2, 0)", "i - 1", "another task"),
    ("spaced_occurrences", "max(i - 2, 0)", "max(i - 3, 0)", "Look at line 13"),
    ("spaced_occurrences", "== w[j - 1]:", "== w[j - 1] and i > 1:", "v had no first item"),
    ("cheap_ends", "-tau * (i + j)", "-sigma * (i + j)", "along row 0"),
    ("cheap_ends", "(tau if", "(sigma if", "along the last row"),
    ("cheap_ends", "(tau if", "(min(tau, sigma) if", "pay only σ"),
    ("overlap_score", "-sigma * j", "0", "row 0"),
    ("fit_domain", "-sigma * j", "0", "on the border"),
    ("codon_alignment", "3 * sigma", "sigma", "σ once"),
    ("limited_indels", "s[0][0] = 0", "s[0][0] = -math.inf if _ else 0", "exactly k"),
    ("expected_score", "frequency[a] * frequency[b]", "1 / len(delta)", "plain average"),
    ("similar_windows", ">= least", "> least", "least were 1 more"),
    ("log_odds", " + [column[::-1] for column in columns]", "", "one direction"),
    ("local_affine_alignment", "max(0, paired", "max(paired", "a max lacks a candidate"),
    ("similar_windows", "v[i - 1], w[j - 1]", "w[j - 1], v[i - 1]", "wrong way round"),
    ("points_per_bit", "2 **", "math.e **", "powers of e"),
    ("best_stretch", "return best[1:]", "return best[1], best[2] - 1", "one past"),
    ("pieces_score", "max(done[i][j],", "max(0,", "k were always 1"),
    (
        "score_rows",
        'sigma if at > 0 and row[at - 1] == "-" else ',
        "",
        "sigma stood for sigma + rho",
    ),
    ("score_rows", "else rho + sigma", "else rho", "rho stood for rho - sigma"),
    (
        "lopsided_score",
        "= deletion, insertion",
        "= insertion, deletion",
        "insertion stood for deletion",
    ),
    ("find_introns", "enter - rho", "enter", "rho were always 0"),
    ("busiest_diagonal", "j - i for", "i - j for", "their sign"),
    ("mask", "set(v[", "set(letters[", "see the Xs"),
    ("mask", "size + 1)", "size)", "a range stops one short"),
    ("similar_words", ">= needed", "> needed", "least were 1 more"),
    (
        "similar_words",
        "sorted({b for _, b in delta})",
        "{*'ACGT'} & {b for _, b in delta}",
        "raises",
    ),
    ("seed_chance", "return found", "return 1 - found", "return 1 - found"),
    ("indel_distance", "min(above[j],", "min(above[j - 1], above[j],", "substitutions"),
    ("furthest", "range(k)", "range(k - 1)", "k were 1 less"),
    ("consensus", "<= len", "< len", "a comparison is off by one"),
    ("profile_score", "return max(s[-1])", "return s[-1][-1]", "end of v"),
    ("profile_score", 'column["-"]', "-sigma", "skipping a column"),
]


@functools.cache
def model_sources():
    """The code of each model solution, after its notebook's first cell."""
    found = {}
    for path in (course_folder() / "exercises").glob("*.ipynb"):
        code = {cell.id: cell.source for cell in nbformat.read(path, as_version=4).cells}
        for cell_id, source in code.items():
            found[cell_id] = f"{code['imports']}\n{source}"
    return found


def model(name, old="", new=""):
    """The problem's model solution, with one piece of its code replaced."""
    source = model_sources()[f"{name.replace('_', '-')}-answer"]
    assert old in source
    # Two of the changes to a model solution need a name that it does not have.
    names = {"kept": [], "sum_": lambda a, b: b if a == float("inf") else a + b}
    return Answer(name, source.replace(old, new)).function(**names)


@pytest.mark.parametrize(("name", "old", "new", "words"), SLIPS, ids=[slip[0] for slip in SLIPS])
def test_a_slip_earns_nothing_and_is_named(name, old, new, words):
    feedback = dpkit.check(name, model(name, old, new))
    assert (feedback.verdict, feedback.marks) == ("wrong", 0)
    assert words in feedback.diagnosis, feedback


def test_where_thrift_is_the_task_a_wasteful_answer_earns_nothing():
    def every_stretch(scores):
        best = (0, 0, 0)
        for start in range(len(scores)):
            total = 0
            for end in range(start, len(scores)):
                total += scores[end]
                best = max(best, (total, start, end + 1))
        return best[1:]

    hoarder = model("indel_distance", "row, [i]", "row, [i]; kept.append(row)")
    slow = dpkit.check("best_stretch", every_stretch)
    assert (slow.verdict, slow.marks) == ("too slow", 0)
    hungry = dpkit.check("indel_distance", hoarder)
    assert (hungry.verdict, hungry.marks) == ("too much memory", 0)


def test_a_table_for_each_start_earns_nothing():
    def every_suffix(v, w, mu, sigma):
        best = 0
        for start in range(len(v)):
            row = [-sigma * j for j in range(len(w) + 1)]
            for a in v[start:]:
                above, row = row, [row[0] - sigma]
                for j, b in enumerate(w):
                    paired = above[j] + (1 if a == b else -mu)
                    row.append(max(paired, above[j + 1] - sigma, row[j] - sigma))
            best = max(best, *row)
        return best

    slow = dpkit.check("overlap_score", every_suffix)
    assert (slow.verdict, slow.marks) == ("too slow", 0)


def test_the_other_gap_convention_is_not_blamed_on_the_traceback():
    slip = model("local_affine_alignment", " - rho) - sigma", " - rho + sigma) - sigma")
    diagnosis = dpkit.check("local_affine_alignment", slip).diagnosis
    assert "other gap convention" in diagnosis
    assert "traceback" not in diagnosis


def test_an_endless_loop_has_a_cause_for_the_teachers_summary():
    spins = Answer(
        "fewest_coins", "def fewest_coins(amount, coins):\n    while True:\n        amount += 1"
    )
    feedback = dpkit.check("fewest_coins", spins.function())
    assert (feedback.verdict, feedback.cause[:20]) == ("never ends", "It had to be stopped")
