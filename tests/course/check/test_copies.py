"""The copy that is judged can do all that the answer could in its notebook."""

import sys

import pytest
from answers import COINS

import dpkit
from dpkit import explore

TOP = '    INF = float("inf")\n'
ESCAPES = "import xml.sax.saxutils\n"


def verdict_with(above, inside=""):
    answer = COINS.but("def fewest_coins", f"{above}def fewest_coins", TOP, inside + TOP)
    return dpkit.check("fewest_coins", answer.function()).verdict


@pytest.mark.parametrize(
    "use",
    [
        "    [xml.sax.saxutils.escape(str(c)) for c in coins]\n",
        "    (lambda: (lambda: xml.sax.saxutils.escape('<'))())()\n",
        "    getattr(getattr(xml, 's' + 'ax'), 'sax' + 'utils').escape('<')\n",
        "    import xml as again\n    getattr(again, 'sax').saxutils.escape('<')\n",
    ],
)
def test_a_submodule_is_there_however_it_is_reached(use):
    assert verdict_with(ESCAPES, use) == "right"


def test_a_submodule_that_was_never_imported_is_missing_as_in_the_notebook():
    assert "xml.dom.pulldom" not in sys.modules
    assert verdict_with("import xml.dom\n", "    xml.dom.pulldom\n") == "wrong"


def test_touching_what_cannot_be_copied_is_no_use_of_a_solver():
    assert (
        verdict_with("import threading\nlock = threading.Lock()\n", "    lock.locked\n") == "right"
    )


on_lazy_annotations = pytest.mark.skipif(
    sys.version_info < (3, 14), reason="an earlier Python could not define these"
)
ANNOTATED = COINS.but("amount, coins):", "amount: int, coins: List[int]) -> Optional[int]:")
WRAPPER = """import functools
def logged(f):
    @functools.wraps(f)
    def wrapper(*args: Any): return f(*args)
    return wrapper
@logged
"""


@on_lazy_annotations
@pytest.mark.parametrize("decorator", ["", "import functools\n@functools.cache\n", WRAPPER])
def test_an_annotation_may_name_what_was_never_imported(decorator):
    source = decorator + ANNOTATED.source.replace("def fewest_coins", "def helper")
    source += "def fewest_coins(amount: Nope, coins): return helper(amount, tuple(coins))"
    assert dpkit.check("fewest_coins", COINS._replace(source=source).function()).verdict == "right"


@on_lazy_annotations
@pytest.mark.parametrize(
    "header",
    ["class Cell:", "@dataclasses.dataclass\nclass Cell:", "class Cell(typing.NamedTuple):"],
)
def test_so_may_one_in_a_class(header):
    above = f"import dataclasses, typing\n{header}\n    back: Optional[Cell] = None\n"
    assert verdict_with(above, "    Cell()\n") == "right"


@on_lazy_annotations
def test_such_an_answer_is_diagnosed_and_watched():
    wrong = ANNOTATED.but("amount + 1):", "amount):")
    assert dpkit.check("fewest_coins", wrong.function()).diagnosis
    assert explore.watch(ANNOTATED.function(), 3, [1, 2]) is not None
