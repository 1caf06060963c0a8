"""Series, data frames and dicts are read as their owner meant, or refused."""

import pandas as pd
import pytest

import dpkit
from dpkit import draw, explore

pytestmark = pytest.mark.filterwarnings("error")

TABLE = pd.DataFrame({"name": ["b", "a", "c"], "sequence": ["ACGT", "ACCT", "AGGT"]})
NUMBERS = pd.DataFrame([[1, 2], [3, 4]])


@pytest.mark.parametrize(
    "call",
    [
        lambda: dpkit.align_many(TABLE),
        lambda: dpkit.search("ACGT", TABLE, dpkit.Scoring()),
        lambda: dpkit.blosum(TABLE),
        lambda: dpkit.load_matrix(NUMBERS),
        lambda: dpkit.make_change(5, NUMBERS),
        lambda: dpkit.make_change(5, [1, 2], NUMBERS),
        lambda: dpkit.manhattan_tourist([[1, 2, 3]], NUMBERS),
        lambda: dpkit.topological_order(NUMBERS),
        lambda: draw.family(TABLE),
        lambda: draw.tabulate(["a", "b"], NUMBERS),
        lambda: explore.merges(TABLE, dpkit.Scoring()),
        lambda: explore.my_table(NUMBERS, dpkit.table("A", "A")),
    ],
)
def test_a_data_frame_is_refused_with_what_to_pass(call):
    with pytest.raises(TypeError, match=r"whole table \(DataFrame\)\. Pass "):
        call()


def test_a_series_gives_its_labels_as_names_but_not_its_row_numbers():
    named = TABLE.set_index("name")["sequence"]
    assert dpkit.align_many(named).names == ("b", "a", "c")
    assert dpkit.search("ACCT", named, dpkit.Scoring(sigma=3))[0].name == "a"
    assert str(draw.family(named)) == str(draw.family(dict(named)))
    assert dpkit.align_many(TABLE["sequence"][1:]).names == ("seq1", "seq2")
    with pytest.warns(UserWarning, match="repeats 'x'"):
        assert dpkit.align_many(pd.Series(["AC", "AG"], ["x", "x"])).names == ("x", "x_2")


def test_a_series_as_the_supply():
    assert dpkit.make_change(50, [10, 25], pd.Series({25: 0, 10: 5})).coins == [10] * 5
    assert dpkit.make_change(50, [10, 25], pd.Series([0, 5])).coins == [25, 25]
    with pytest.warns(UserWarning, match="label 11, which is no coin"):
        assert dpkit.make_change(50, [10, 25], pd.Series({25: 0, 11: 5})).coins == [25, 25]
    with pytest.raises(ValueError, match="a coin twice"):
        dpkit.make_change(50, [10, 25], pd.Series([1, 2], [10, 10]))


def test_the_keys_of_a_dict_are_not_taken_for_its_values():
    with pytest.raises(TypeError, match="list of rows"):
        dpkit.manhattan_tourist([{0: 5, 1: 6}], [{0: 7}, {0: 8}])
    with pytest.raises(TypeError, match="An edge is a tuple"):
        dpkit.topological_order([{"from": "a", "to": "b"}])
    with pytest.raises(TypeError, match="dict of neighbours"):
        dpkit.topological_order({(0, 1): [(1, 2)], (1, 2): []})
    assert dpkit.topological_order({("a", "b"): 3}) == ["a", "b"]
    with pytest.warns(UserWarning, match="pass it as supply"):
        assert dpkit.make_change(50, {25: 0, 10: 5}).coins == [25, 25]
