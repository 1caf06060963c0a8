"""This line has been changed: which of these inputs now fails?"""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator
from typing import NamedTuple

from dpkit.course.check.answer_runner import Trial
from dpkit.course.check.feedback import short_repr
from dpkit.course.classroom.paper import blank
from dpkit.course.classroom.quiz.question import Material, Question, code
from dpkit.course.diagnosis import slips
from dpkit.course.diagnosis.edits import applied, edits_of
from dpkit.course.diagnosis.report import with_lists_like
from dpkit.trace.source import Definition, Version

RULES = [slips.ranges, slips.comparisons, slips.indices, slips.choices, slips.sums]
LABELS = "ABC"  # of the inputs
MOST_TRIED = 60  # changes
INPUTS_TRIED = 24  # which are quick to follow, but not the very quickest
MOST_STEPS = 1000
LONGEST_LINE = 110  # characters
LONGEST_RESULT = 30


class ChangedLine(NamedTuple):
    version: Version
    number: int  # in the listing
    text: str


def change_question(material: Material) -> Question | None:
    """A change that spoils some inputs and not others. A crash would be too easy to foresee."""
    quickest = sorted(material.trials, key=lambda trial: trial.outcome.steps)
    right = [trial for trial in quickest if len(short_repr(trial.got)) <= LONGEST_RESULT]
    inputs = [trial.args for trial in right[len(right) // 4 :][:INPUTS_TRIED]]
    changes = list(_changed_lines(material))
    material.rng.shuffle(changes)
    for change in changes[:MOST_TRIED]:
        [trials] = material.runner.run_versions([change.version], inputs, MOST_STEPS)
        if not all(trial.returned for trial in trials):
            continue
        failed = [trial for trial in trials if trial.complaint]
        passed = [trial for trial in trials if not trial.complaint]
        count = material.rng.choice([1, 2])
        chosen = failed[:count] + passed[: len(LABELS) - count]
        is_subtle = len(passed) >= len(trials) / 4
        if len(chosen) == len(LABELS) and is_subtle:
            return _question(material, change, material.rng.sample(chosen, len(chosen)))
    return None


def _changed_lines(material: Material) -> Iterator[ChangedLine]:
    """Each edit that alters one statement, which is written again without needless brackets."""
    for original, starts in material.runner.snapshot.starts_by_definition().items():
        before = _tidy_lines(original)
        for edit in edits_of(original, starts, RULES, kinds={}):
            edited = applied(edit, original)
            try:
                after = _tidy_lines(edited)
            except SyntaxError:
                continue
            new = [line.strip() for old, line in zip(before, after) if line != old]
            number = material.listing.number(original.file, edit.lines[0])
            if number and len(new) == 1 and len(new[0]) <= LONGEST_LINE:
                yield ChangedLine({original: edited}, number, new[0])


def _tidy_lines(definition: Definition) -> list[str]:
    return ast.unparse(_SumsDone().visit(definition.parse())).split("\n")


class _SumsDone(ast.NodeTransformer):
    """Writes i - 1 + 1 as i, and 0 + 1 as 1, as a person would."""

    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        self.generic_visit(node)
        rest, total = _less_its_numbers(node)
        if re.fullmatch(r"-?\d+", ast.unparse(rest)):
            return ast.parse(str(int(ast.unparse(rest)) + total), mode="eval").body
        if total == 0:
            return rest
        return ast.BinOp(rest, ast.Add() if total > 0 else ast.Sub(), ast.Constant(abs(total)))


def _less_its_numbers(node: ast.expr) -> tuple[ast.expr, int]:
    """The expression without the whole numbers that are added at its end, and their sum."""
    match node:
        case ast.BinOp(left, ast.Add() | ast.Sub() as sign, ast.Constant(int(number))):
            rest, total = _less_its_numbers(left)
            return rest, total + (number if isinstance(sign, ast.Add) else -number)
    return node, 0


def _question(material: Material, change: ChangedLine, trials: list[Trial]) -> Question:
    calls = [f"{label}. {material.call(trial.args)}" for label, trial in zip(LABELS, trials)]
    html = (
        f"<p>The statement at line {change.number} is changed to {code(change.text)}</p>"
        "<p>Circle each call that now gives a wrong result.</p>"
        f"<p>{'<br>'.join(calls)}</p><p>For one of them, what does it return? {blank(30)}</p>"
    )
    answers = []
    for label, trial in zip(LABELS, trials):
        if trial.complaint:
            got = with_lists_like(material.runner.problem.function(*trial.args), trial.got)
            answers.append(f"{label} fails, with {code(short_repr(got))}")
    return Question(html, "; ".join(answers))
