"""No solver of dpkit's earns marks, whatever it is called and however it is reached."""

import functools
import importlib
import inspect
import pkgutil
import sys

import numpy as np
import pytest
from answers import EDIT, doing

import dpkit
from dpkit import draw
from dpkit.course.check import solvers
from dpkit.course.check.meter import Meter
from dpkit.course.register import COURSE_PREFIX, find, problems

# Written out here too, so that nothing joins them unnoticed by being put in a harmless module.
SOLVE_NOTHING = {
    *draw.__all__,
    *("example", "example_file", "read_sequences", "other_strand", "load_matrix", "pam"),
    *("Matrix.picture", "Matrix.is_for_proteins"),
    *("Scoring.changed", "Scoring.with_matrix", "Scoring.normalise_case", "Scoring.plain_letters"),
    *("Scoring.weights", "Scoring.weights_for", "scaled_weights"),
    *("Weights.pair", "Weights.deletion", "Weights.insertion", "Weights.has_linear_gaps"),
    *("check", "hint", "once_right", "total"),
}


class Halted(BaseException):
    pass


def public_functions(owner, module):
    """The functions that a module or a class defines, with methods and properties."""
    for name, value in vars(owner).items():
        if name.startswith("_"):
            continue
        if inspect.isclass(value):
            if value.__module__ == module.__name__ and owner is module:
                yield from public_functions(value, module)
            continue
        if isinstance(value, property):
            value = value.fget
        if isinstance(value, functools.cached_property):
            value = value.func
        value = inspect.unwrap(value)
        if inspect.isfunction(value) and value.__globals__ is vars(module):
            yield value


def every_public_function():
    problems()
    names = [found.name for found in pkgutil.walk_packages(dpkit.__path__, "dpkit.")]
    names.remove("dpkit.__main__")
    names += [name for name in sys.modules if name.startswith(COURSE_PREFIX)]
    for name in names:
        module = importlib.import_module(name)
        yield from public_functions(module, module)


def name_of(function):
    return f"{function.__module__}.{function.__code__.co_qualname}"


def is_stopped_as_borrowed(function):
    """Hand it to a meter as the answer. It is stopped on entry, so any arguments will do."""
    halts = []

    def halt(outcome):
        halts.append(outcome)
        raise Halted

    parameters = inspect.signature(function).parameters.values()
    args = [None for p in parameters if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    keywords = {p.name: None for p in parameters if p.kind is p.KEYWORD_ONLY}
    meter = Meter(solvers.solvers_of(find("lcs")), 1000, halt, report=lambda status: None)
    if inspect.iscoroutinefunction(function):  # which is entered only when it is sent a value
        meter.call(function(*args, **keywords).send, (None,))
    else:
        meter.call(functools.partial(function, **keywords), tuple(args))
    return [(outcome.kind, outcome.value) for outcome in halts] == [("borrowed", name_of(function))]


def test_every_public_function_is_a_solver_but_for_a_known_few():
    harmless, others = set(), []
    for function in every_public_function():
        if solvers.is_within(name_of(function), solvers.CHECKER):
            continue
        if not solvers.is_within(name_of(function), solvers.HARMLESS):
            others.append(function)
        elif function.__module__ != "dpkit.draw.picture":
            harmless.add(function.__qualname__)
    assert harmless <= SOLVE_NOTHING
    assert {dpkit.hamming_distance, find("hamming_distance").function} <= set(others)
    assert [name_of(function) for function in others if not is_stopped_as_borrowed(function)] == []


@pytest.mark.parametrize(
    "answer",
    [
        dpkit.hamming_distance,
        functools.partial(dpkit.hamming_distance),
        functools.cache(dpkit.hamming_distance),
        np.vectorize(dpkit.hamming_distance),
        lambda v, w: dpkit.hamming_distance(v, w),
        lambda v, w: np.vectorize(dpkit.hamming_distance)(v, w),
        lambda v, w: map(dpkit.hamming_distance, [v], [w]),
        find("hamming_distance").function,
    ],
    ids=[
        "itself",
        "partial",
        "cached",
        "wrapped",
        "called",
        "via numpy",
        "lazily",
        "the problem's",
    ],
)
def test_a_solver_earns_nothing_however_it_is_reached(answer):
    feedback = dpkit.check("hamming_distance", answer)
    assert (feedback.verdict, feedback.marks) == ("not your own", 0), feedback
    assert "(hamming_distance, from dpkit)" in feedback.diagnosis


def test_an_explorer_is_a_solver_and_the_line_that_calls_it_is_named():
    answer = doing("from dpkit import explore; explore.edit_distance(v, w)")
    feedback = dpkit.check(answer.problem, answer.function())
    assert feedback.verdict == "not your own"
    assert "line 2, in edit_distance: from dpkit import explore" in str(feedback)


HARMLESS_USES = """
import dpkit
from dpkit import draw
USED = []
def use_dpkit():
    from dpkit import hint
    USED.append(dir(dpkit))
    for matrix in dpkit.load_matrix("BLOSUM62"), dpkit.pam(30):
        print(matrix["W", "W"], matrix.get(("A", "C")), len(matrix), dict(matrix), matrix)
        scoring = dpkit.Scoring(matrix=matrix, rho=11)
        print(scoring, {scoring}, scoring == scoring.changed(rho=2), scoring.weights.pair("A", "C"))
    print(dpkit.example("HBB_HUMAN"), dpkit.read_sequences(dpkit.example_file("pdgf.fasta")))
    grid = draw.grid([[0, 1], [1, 0]], v="A", w="A", path=[(0, 0), (1, 1)])
    print(grid, grid._repr_mimebundle_(), draw.beside(grid, draw.alignment("A-C", "AGC")))
    print(draw.dag([("a", "b", 1)]), draw.tabulate(["x"], [[1]]), draw.family(["AC", "AG"]))
    print(hint("edit_distance"), dpkit.total())
"""


def test_data_and_pictures_cost_no_marks():
    answer = doing("USED or use_dpkit()")
    answer = answer._replace(source=HARMLESS_USES + answer.source)
    feedback = dpkit.check(EDIT.problem, answer.function())
    assert feedback.verdict == "right", feedback


def test_a_question_may_be_answered_with_a_solver():
    def reply():
        return 49_999 * dpkit.hamming_distance("A", "C")

    assert dpkit.check("enough_shuffles", reply).verdict == "right"
