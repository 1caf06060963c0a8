"""The two editions of the exercises: what each holds, and which one a notebook is marked on."""

import json

import nbformat
import pytest
from handins import TRAP, grade, notebook

from dpkit.cli import main
from dpkit.course.classroom.exercise_sheets import course_sheets, lessons_by_title
from dpkit.course.classroom.handout import hand_out
from dpkit.course.classroom.submissions import collect
from dpkit.folders import course_folder

# As they were released. A star marks those that a lesson's own code answers.
FIRST = """
*fewest_coins 4, greedy_trap 2, *which_coins 4, count_ways 4, limited_change 6
*tourist_score 4, tourist_trap 2, *tourist_path 4, closed_streets 4, count_best_tours 6
*topological_order 4, order_trap 4, *longest_path 6, longest_increasing 6
*edit_distance 4, hamming_trap 2, *edit_alignment 4, edit_script 4, *count_alignments 6
*lcs 6, lcs_trap 2, palindrome_length 2, shortest_supersequence 4, count_occurrences 6
*alignment_score 2, global_alignment 6, find_penalties 4, semiglobal_score 4, most_gaps 4
log_odds 4, *pam_power 6, matrix_alignment 6, distant_globin 4
*local_score 4, *local_alignment 4, find_homeodomain 2, fitting_alignment 4, overlap_alignment 6
*affine_score 4, one_table_trap 2, *constant_gap_score 2, *affine_alignment 6, \
local_affine_alignment 6
*p_value 2, enough_shuffles 2, *shuffles 6, *find_seeds 4, extend_seed 6
two_row_score 4, band_trap 2, middle_edge 4, linear_space_alignment 6, best_through_pairs 4
*sum_of_pairs 4, *most_conserved 4, kinase_core 2, lcs_of_three 4, *align_exactly 6
"""
OLD, NEW = (course_folder() / folder for folder in ("exercises/first_edition", "exercises"))
CHANGE = "01_change.ipynb"


def edition(number):
    return [sheet for sheet in course_sheets() if sheet.edition == number]


def test_the_first_edition_keeps_its_problems_and_their_marks():
    listed = [", ".join(f"{n} {p.marks}" for n, p in s.problems.items()) for s in edition(1)]
    assert listed == FIRST.replace("*", "").strip().split("\n")


def test_what_a_lesson_answers_is_practised_there_and_earns_no_marks():
    practised = {name for _, checks in lessons_by_title().values() for name in checks}
    assert {word[1:] for word in FIRST.split() if word.startswith("*")} <= practised
    assert not practised & {name for sheet in edition(2) for name in sheet.problems}


def test_a_notebook_is_marked_on_its_own_edition(tmp_path):
    unstamped = json.loads(hand_out(NEW / CHANGE)) | {"metadata": {}}
    pasted = "def fewest_coins(a, c): pass\ndef which_coins(a, c): pass"
    files = {
        "old": hand_out(OLD / CHANGE),
        "new": hand_out(NEW / CHANGE),
        "new, without its stamp": json.dumps(unstamped),
        "new, with more of the lesson than of itself": notebook(TRAP, pasted, dpkit={"format": 2}),
        "old, with only a shared problem left": notebook(TRAP, dpkit={"format": 1}),
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    for one in collect(tmp_path):
        is_old = one.name.startswith("old")
        assert (one.sheet_name, "fewest_coins" in one.sheet.problems) == ("01_change", is_old), (
            one.name
        )
        assert (
            one.remarks == ["Marked on the first edition, where others sent the second."] * is_old
        )


def test_a_lesson_earns_nothing_unless_exercises_were_added_to_it(tmp_path):
    for path in (course_folder() / "notebooks").glob("*.ipynb"):
        (tmp_path / path.name).write_bytes(path.read_bytes())
    added = nbformat.read(tmp_path / CHANGE, as_version=4)
    added.cells += nbformat.reads(hand_out(NEW / CHANGE), as_version=4).cells
    nbformat.write(added, tmp_path / "added")
    *lessons, mixed = collect(tmp_path)
    assert [one.fault for one in lessons] == [
        f"This is the lesson {one.name.removesuffix('.ipynb')}, and not its exercises."
        for one in lessons
    ]
    assert (mixed.fault, "spaced_coins" in mixed.sheet.problems) == ("", True)


@pytest.mark.notebook
def test_a_class_with_both_editions_is_marked_and_summed_up_apart(tmp_path):
    files = {"old": (OLD / CHANGE).read_bytes(), "new": (NEW / CHANGE).read_bytes()}
    rows = grade(tmp_path, files)
    columns = ("total", "out_of", "fewest_coins", "spaced_coins", "format")
    assert [rows["old"][column] for column in columns] == ["20", "20", "4", "", "1"]
    assert [rows["new"][column] for column in columns] == ["20", "20", "", "4", "1"]
    summary = (tmp_path / "marks-summary.html").read_text(encoding="utf-8")
    new, old = summary.split("<h2>Exercises 01_change, first edition</h2>")
    assert ("<h3>spaced_coins" in new, "<h3>spaced_coins" in old) == (True, False)


def test_start_names_the_older_copies_and_leaves_them_alone(tmp_path, capsys):
    assert main(["start", str(tmp_path), "--copy-only"]) == 0
    assert "earlier edition" not in capsys.readouterr().out
    mine = {
        "exercises/01_change.ipynb": hand_out(OLD / CHANGE),
        "notebooks/03_longest_paths.ipynb": notebook("print(1)"),  # the first had no stamp
        "notebooks/04_edit_distance.ipynb": "cut sho",
    }
    for name, text in mine.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    assert main(["start", str(tmp_path), "--copy-only"]) == 0
    told = capsys.readouterr().out
    assert "\nnotebooks/03_longest_paths.ipynb, exercises/01_change.ipynb\n" in told
    assert {name: (tmp_path / name).read_text(encoding="utf-8") for name in mine} == mine
