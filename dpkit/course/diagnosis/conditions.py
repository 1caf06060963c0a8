"""The condition under which an answer fails: often a guarantee that another course gives."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from functools import cache, cached_property
from operator import mul
from typing import Any, NamedTuple

from dpkit.course.check.answer_runner import Trial
from dpkit.course.check.call_adapters import spread
from dpkit.course.definition import MALFORMED, Problem
from dpkit.course.diagnosis.aligner import METHODS, Filled
from dpkit.course.diagnosis.evidence import ENOUGH, Evidence, Finding
from dpkit.course.plain_values import Args
from dpkit.paths.change import greedy, make_change
from dpkit.paths.dag import topological_order

BY_CHANCE = 1e-4  # that all the failures meet a condition that has nothing to do with them
EXACT = 0.85  # of the inputs that meet an exact condition fail
OFTEN, MOST = 0.3, 0.9


class Case:
    """An input, with its arguments as attributes. Asking for one that it lacks raises."""

    def __init__(self, problem: Problem, args: Args) -> None:
        self.problem, self.args = problem, args
        self.is_cost = bool(problem.family and problem.family.costs)
        vars(self).update(problem.named(args))

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(name)

    @cached_property
    def best(self) -> float:
        """The optimal score."""
        family = self.problem.family
        return self.best_if() if family else float(self.problem.expected(self.args))

    def best_if(self, **slips: Any) -> float:
        family: Any = self.problem.family
        return Filled(family.setting(vars(self)), METHODS[family.mode]._replace(**slips)).optimum()

    def but(self, **changes: Any) -> Args:
        return tuple((self.problem.named(self.args) | changes).values())

    def weights(self) -> list[float]:
        """The weights of its streets or edges, or its list of numbers."""
        named = self.problem.named(self.args)
        rows = [*named.get("down", ()), *named.get("right", ()), named.get("numbers", ())]
        return [x for row in rows + [edge[2:] for edge in named.get("edges", ())] for x in row if x]

    def renumbered(self, order: list[Any]) -> Args:
        new = {vertex: at for at, vertex in enumerate(order)}
        ends = {name: new[vars(self)[name]] for name in ("source", "sink") if name in vars(self)}
        return self.but(edges=[(new[a], new[b], *rest) for a, b, *rest in self.edges], **ends)

    def vertices(self) -> list[int]:
        return sorted({vertex for edge in self.edges for vertex in edge[:2]})


class Condition(NamedTuple):
    """With `lifted`, which changes an input so that it no longer holds, it can be put to the test.

    Without, it is named only if nearly every input that meets it fails; or, if it comes with
    advice, a good many.
    """

    words: str
    holds: Callable[[Case], bool]
    advice: str = ""
    lifted: Callable[[Case], Args] | None = None


def _in_order(case: Case) -> Args:
    at = topological_order(case.edges).index
    return case.but(edges=sorted(case.edges, key=lambda edge: at(edge[0])))


def _greedy_count(case: Case) -> int | None:
    paid = greedy(case.amount, case.coins)
    return None if paid is None else len(paid)


START = "If a best so far, or a cell, starts at 0, -1 or None, start it at -math.inf."
CONDITIONS = [
    Condition(
        "there is no solution",
        lambda c: c.problem.expected(c.args) is None,
        "Then it should return None.",
    ),
    Condition("the best score is negative", lambda c: c.best < 0 and not c.is_cost, START),
    Condition(
        "the best score is 0 or less",
        lambda c: c.best <= 0 and not c.is_cost,
        "See what your variables hold if no cell ever beats the first best so far.",
    ),
    Condition(
        "the matrix is not symmetric",
        lambda c: any(c.delta[a, b] != c.delta[b, a] for a in c.v for b in c.w),
        "In delta[a, b], a must be the letter of v and b the letter of w.",
        lambda c: c.but(delta={(a, b): c.delta[min(a, b), max(a, b)] for a, b in c.delta}),
    ),
    Condition(
        "every best alignment starts with a gap",
        lambda c: c.best > c.best_if(borders=_without_paid_borders(c)),
        "Such a path runs along row 0 or column 0, so look at the table and the traceback there.",
    ),
    Condition(
        "the best alignment has a gap in one row right after a gap in the other",
        lambda c: "rho" in vars(c) and c.best > c.best_if(opens_after="pair"),
        "That is allowed, and each of the two pays its own rho.",
    ),
    Condition(
        "there is no coin of 1",
        lambda c: 1 not in c.coins,
        "Some amounts then cannot be made, and must not be built on.",
        lambda c: c.but(coins=[*c.coins, 1]),
    ),
    *(
        Condition(
            f"the coins are not in {name} order",
            lambda c, down=down: c.coins != sorted(c.coins, reverse=down),  # type: ignore[misc]
            "They may come in any order.",
            lambda c, down=down: c.but(coins=sorted(c.coins, reverse=down)),  # type: ignore[misc]
        )
        for name, down in (("increasing", False), ("decreasing", True))
    ),
    Condition(
        "taking the largest coin that fits, again and again, is not the best way",
        lambda c: _greedy_count(c) != make_change(c.amount, c.coins).count,
        "No choice of one coin is safe in itself. Try every coin as the last, and keep the best.",
    ),
    Condition("a coin is larger than the amount", lambda c: max(c.coins) > c.amount),
    Condition(
        "the vertices are not numbered 0, 1, 2, … with none skipped",
        lambda c: c.vertices() != [*range(len(c.vertices()))],
        "The numbers are only names.",
        lambda c: c.renumbered(c.vertices()),
    ),
    Condition(
        "the vertices are not numbered in a topological order",
        lambda c: c.vertices() != topological_order(c.edges),
        "The numbers are only names, so find the order yourself.",
        lambda c: c.renumbered(topological_order(c.edges)),
    ),
    Condition(
        "the edges are not listed in a topological order",
        lambda c: _in_order(c) != c.args,
        "They may come in any order, so find the order yourself.",
        _in_order,
    ),
    Condition("there are negative numbers", lambda c: min(c.weights(), default=0) < 0, START),
    Condition(
        "a path leads in from a vertex other than the source",
        lambda c: bool({e[0] for e in c.edges} - {e[1] for e in c.edges} - {c.source}),
        "Only the source may start at 0. A vertex that it cannot reach must stay at -math.inf.",
    ),
    Condition(
        "a number is repeated",
        lambda c: len({*c.numbers}) < len(c.numbers),
        "Two equal numbers do not count as increasing.",
    ),
    Condition("v and w have no letter in common", lambda c: not {*c.v} & {*c.w}),
    Condition("v has a letter that w lacks", lambda c: bool({*c.v} - {*c.w})),
    Condition("w has a letter that v lacks", lambda c: bool({*c.w} - {*c.v})),
    Condition(
        "upper and lower case are mixed", lambda c: len({*(c.v + c.w).upper()}) < len({*c.v, *c.w})
    ),
    Condition(
        "there are letters other than A, C, G and T", lambda c: bool({*c.v, *c.w} - {*"ACGT"})
    ),
    Condition("v is longer than w", lambda c: len(c.v) > len(c.w)),
    Condition("w is longer than v", lambda c: len(c.v) < len(c.w)),
    Condition("w is at least as long as v", lambda c: len(c.v) <= len(c.w)),
    Condition("v and w differ in length", lambda c: len(c.v) != len(c.w)),
    Condition("w has only one letter", lambda c: len(c.w) == 1),
    Condition(
        "the best path crosses the middle column in the last row",
        lambda c: c.problem.name == "middle_edge" and c.problem.expected(c.args)[0][0] == len(c.v),
        "From there the only edge leads to the right.",
    ),
    Condition("the city is not square", lambda c: len(c.down) != len(c.right[0])),
    *(
        Condition(
            f"{name} is 0",
            lambda c, name=name: vars(c)[name] == 0,  # type: ignore[misc]
            "A penalty of 0 is allowed, and brings many ties.",
            lambda c, name=name: c.but(**{name: 1}),  # type: ignore[misc]
        )
        for name in ("mu", "sigma", "rho")
    ),
]


def _without_paid_borders(case: Case) -> tuple[str, ...]:
    family: Any = case.problem.family
    return tuple("never" if kind == "paid" else kind for kind in METHODS[family.mode].borders)


def decisive_condition(split: Split) -> Finding | None:
    """One that every failure meets, and that is exact or else is confirmed by lifting it."""
    for condition in split.necessary(least=0):
        confirmed = condition.lifted and _lifting_mends(split.evidence, condition)
        if confirmed or (split.share(condition) >= EXACT and split.is_telling(condition)):
            return split.finding("It fails only when", condition)
    return None


def necessary_condition(split: Split) -> Finding | None:
    """One that every failure meets, against the odds, and under which it often fails."""
    for condition in split.necessary(least=OFTEN):
        if condition.advice and not condition.lifted and split.is_telling(condition):
            return split.finding("It fails only when", condition)
    return None


def sufficient_condition(split: Split) -> Finding | None:
    """One under which it always fails, though it often passes otherwise."""
    for condition in CONDITIONS:
        cover = split.rates(condition)[0]
        chance = (split.sizes[0] / sum(split.sizes)) ** (cover * len(split.inside))
        if cover >= OFTEN and chance < BY_CHANCE**2 and split.never_passes(condition):
            others = "It fails on some other inputs too." * (cover < 1)
            return split.finding("It always fails when", condition._replace(advice=others))
    return None


def condition_of_a_crash(evidence: Evidence) -> Finding | None:
    """If there are other failures too, the condition for the commonest crash."""
    ends = Counter(filter(None, map(_crash, evidence.failed)))
    end = max(ends, key=ends.__getitem__, default="")
    split = Split(evidence, [trial for trial in evidence.failed if end and _crash(trial) == end])
    lead = "It returns None" if end == "None" else "It crashes on that line"
    for cover, word in ((1, "only when"), (MOST, "mostly when")):
        for condition in filter(split.is_telling, split.necessary(EXACT * cover, cover)):
            said = condition if cover == 1 else condition._replace(advice="")
            return split.finding(f"{lead} {word}", said, lambda trial: _crash(trial) == end)
    return None


def _crash(trial: Trial) -> str:
    if trial.outcome.kind == "raised":
        return f"{trial.outcome.value.partition(':')[0]} {trial.outcome.line}"
    return "None" if trial.returned and trial.got is None else ""


class Split:
    """Some of the failures, against all the other inputs."""

    def __init__(self, evidence: Evidence, some: list[Trial]) -> None:
        self.evidence, self.problem, chosen = evidence, evidence.problem, set(map(id, some))
        others = [trial for trial in evidence.failed + evidence.passed if id(trial) not in chosen]
        self.others, self.sizes = others, (len(some), len(others))
        self.inside, self.outside = (
            [Case(self.problem, trial.args) for trial in spread(x, 200)] for x in (some, others)
        )
        self.rates = cache(self._rates)

    def _rates(self, condition: Condition) -> list[float]:
        return [
            sum(_holds(condition, case) for case in cases) / (len(cases) or 1)
            for cases in (self.inside, self.outside)
        ]

    def share(self, condition: Condition) -> float:
        """Of the inputs that meet the condition, those that are among the failures."""
        inside, outside = map(mul, self.rates(condition), self.sizes)
        return float(inside / (inside + outside))

    def never_passes(self, condition: Condition) -> bool:
        return not any(_holds(condition, Case(self.problem, t.args)) for t in self.others)

    def is_telling(self, condition: Condition) -> bool:
        inside, outside = self.rates(condition)
        return (
            outside < inside / 2
            and outside ** (inside * self.sizes[0]) < BY_CHANCE
            and self.sizes[1] > 10
        )

    def necessary(self, least: float, cover: float = 1) -> list[Condition]:
        """Those that so many of the failures meet, the most exact first."""
        met = [c for c in CONDITIONS if self.sizes[0] >= ENOUGH and self.rates(c)[0] >= cover]
        return sorted((c for c in met if self.share(c) >= least), key=self.share, reverse=True)

    def finding(
        self, lead: str, condition: Condition, also: Callable[[Trial], bool] = lambda _: True
    ) -> Finding:
        cause = f"{lead} {condition.words}. {condition.advice}".strip()
        return Finding(cause, lambda t: also(t) and _holds(condition, Case(self.problem, t.args)))


def _holds(condition: Condition, case: Case) -> bool:
    try:
        return condition.holds(case)
    except MALFORMED:  # it is about another kind of problem
        return False


def _lifting_mends(evidence: Evidence, condition: Condition) -> bool:
    """Whether it never fails once the condition is lifted. A rare fault needs every input."""
    problem = evidence.problem
    assert condition.lifted and problem.inputs
    for trials in (spread(evidence.failed), evidence.passed):
        cases = (Case(problem, trial.args) for trial in trials)
        lifted = (condition.lifted(case) for case in cases if _holds(condition, case))
        inputs = [args for args in lifted if problem.inputs.valid(*args)]
        if not evidence.runner.passes(inputs):
            return False
    return len(evidence.failed) >= 3 * ENOUGH
