"""The conditions under which an answer fails, for the course's problems and for a teacher's."""

import pytest

from dpkit.course import Inputs, pairs
from dpkit.course.check.snapshot import take
from dpkit.course.definition import Case, Condition, Problem
from dpkit.course.diagnosis.shared_conditions import conditions_for
from dpkit.course.judge import judge
from dpkit.course.register import problems

WITH_INPUTS = [problem for problem in problems().values() if problem.inputs]
PURSES = problems()["fewest_coins"].inputs


def some_cases(problem):
    small = problem.fixed_cases.small
    return [Case(problem, args) for args in small[:: len(small) // 40 + 1]]


def test_every_condition_is_met_by_some_inputs_and_lifting_it_unmeets_it():
    """Nothing here catches an error, so a typing mistake in a condition fails this test."""
    known = set()
    met = set()
    for problem in WITH_INPUTS:
        cases = some_cases(problem)
        for condition in conditions_for(problem):
            known.add(condition.words)
            for case in cases:
                if not condition.is_met(case):
                    continue
                met.add(condition.words)
                if condition.lifted:
                    lifted = Case(problem, condition.lifted(case))
                    assert not condition.is_met(lifted), (problem.name, condition.words)
    assert "w has only one item" in met
    # That one is asked of every sequence, and some sequences are never so short.
    assert {words for words in known - met if not words.endswith("only one item")} == set()


def test_a_typing_mistake_in_a_condition_raises():
    def fewest(amount, coins):
        return amount

    mistyped = Condition("there is no coin of 1", lambda case: 1 not in case.conis)
    problem = Problem(fewest, "week1", 2, inputs=PURSES, conditions=[mistyped])
    with pytest.raises(AttributeError, match="fewest has no argument called conis"):
        judge(problem, take(lambda amount, coins: amount + len(coins) % 2))


def test_none_of_the_courses_problems_relies_on_a_borrowed_condition():
    """A borrowed one may raise unnoticed. So each problem lists those that describe it."""
    for problem in WITH_INPUTS:
        if not problem.conditions:
            lenders = [
                other.name
                for other in WITH_INPUTS
                if other.conditions and set(other.parameters) <= set(problem.parameters)
            ]
            assert lenders in ([], ["middle_edge"]), problem.name


def test_a_teachers_problem_about_coins_borrows_their_conditions():
    def smallest_coin(amount, coins):
        return min(coins) + amount

    problem = Problem(smallest_coin, "week1", 2, inputs=PURSES)
    feedback = judge(problem, take(lambda amount, coins: coins[0] + amount))
    assert feedback.diagnosis == (
        "It fails only when the coins are not in increasing order. They may come in any order."
    )


def test_a_teachers_arguments_may_mean_something_else_than_the_courses():
    def heaviest(v, w, edges, numbers, delta):
        return v + w

    def draw(rng, size):
        return rng.randint(1, 9), rng.randint(1, 9), [(0, 1), (1, 0)], "many", 0.5

    problem = Problem(heaviest, "week1", 2, inputs=Inputs(draw, each=20))
    feedback = judge(problem, take(lambda v, w, edges, numbers, delta: v * w))
    assert feedback.verdict == "wrong"


def test_the_condition_on_a_middle_edge_is_not_asked_of_other_problems():
    def corner(v, w, mu, sigma):
        return [[len(v)]]

    problem = Problem(corner, "week1", 2, inputs=pairs(penalties=2))
    [middle] = [each for each in conditions_for(problem) if "middle column" in each.words]
    assert not any(middle.is_met(case) for case in some_cases(problem))
