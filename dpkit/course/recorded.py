"""A problem as a record of its inputs and right results, with which `check` needs no solver.

The file that `dpkit handout` writes calls `restore`. Students keep such files, so that function
must go on reading every format that `record` has written.
"""

from __future__ import annotations

import base64
import inspect
import io
import lzma
import pickle
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from dpkit.course.alignment_family import Family
from dpkit.course.definition import MALFORMED, Inputs, Problem, like, signature_of
from dpkit.course.plain_values import Args, copy_of, plain
from dpkit.course.register import problem as register

FORMAT = 1
SETTINGS = ("forbid", "too_slow", "memory", "thrifty", "needs_no_table")
PYTHONS_OWN = ("builtins", "collections")  # the modules whose classes a record may hold

Results = dict[str, Any]  # by the repr of the arguments


def record(problem: Problem, more_inputs: list[Args] | None) -> str:
    """The problem as text, with results for those inputs too. With None, it is marked later."""
    signature = signature_of(problem.function)
    data: dict[str, Any] = {
        "format": FORMAT,
        "name": problem.name,
        "parameters": problem.parameters,
        "returns": str(signature.return_annotation),
        "lesson": problem.lesson,
        "marks": problem.marks,
        "hints": list(problem.hints),
        "settings": {name: getattr(problem, name) for name in SETTINGS},
        "family": tuple(problem.family) if problem.family else None,
    }
    if problem.inputs and more_inputs is not None:
        small, large = problem.fixed_cases
        extreme = list(problem.inputs.extreme)
        data["cases"] = small, large, extreme
        data["results"] = _results_of(problem.function, [*small, *large, *extreme, *more_inputs])
        data["mistakes"] = [
            (one.explanation, _results_of_a_mistake(one.faulty, small + more_inputs))
            for one in problem.mistakes
            if one.faulty
        ]
    return base64.b64encode(lzma.compress(pickle.dumps(data, protocol=4))).decode()


def _results_of(function: Callable[..., Any], inputs: list[Args]) -> Results:
    results = {}
    for args in inputs:
        result = function(*copy_of(args))
        results[repr(args)] = result if can_be_recorded(result) else plain(result)
    return results


def _results_of_a_mistake(faulty: Callable[..., Any], inputs: list[Args]) -> Results:
    results: Results = {}
    for args in inputs:
        with suppress(*MALFORMED):
            results |= _results_of(faulty, [args])
    return results


def can_be_recorded(value: object) -> bool:
    """Whether it is made of Python's own values, and so brings no code of the teacher's."""
    try:
        _PlainUnpickler(io.BytesIO(pickle.dumps(value))).load()
    except Exception:  # pickling may raise anything
        return False
    return True


class _PlainUnpickler(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        if module not in PYTHONS_OWN:
            raise pickle.UnpicklingError(f"{module}.{name} is not one of Python's own")
        return super().find_class(module, name)


def restore(module: str, text: str, **code: Any) -> None:
    """Register the recorded problem. `code` is its rule and the like, which are no data."""
    data = pickle.loads(lzma.decompress(base64.b64decode(text)))
    if data["format"] > FORMAT:
        raise ValueError(f"{module}.py was made by a later release of dpkit. Upgrade to use it.")
    function: Any = _looking_up(data.get("results", {}))
    function.__name__ = function.__qualname__ = data["name"]
    function.__module__ = module
    kind = inspect.Parameter.POSITIONAL_OR_KEYWORD
    parameters = [inspect.Parameter(name, kind) for name in data["parameters"]]
    function.__signature__ = inspect.Signature(parameters, return_annotation=data["returns"])
    register(
        data["lesson"],
        data["marks"],
        _inputs(data["results"], *data["cases"]) if "cases" in data else None,
        is_marked_later="cases" not in data,
        hints=data["hints"],
        family=Family(*data["family"]) if data["family"] else None,
        mistakes=[like(_looking_up(results), words) for words, results in data.get("mistakes", ())],
        **data["settings"],
        **code,
    )(function)


def _looking_up(results: Results) -> Callable[..., Any]:
    def look_up(*args: Any) -> Any:
        return results[repr(args)]

    return look_up


def _inputs(results: Results, small: list[Args], large: list[Args], extreme: list[Args]) -> Inputs:
    """Inputs that are the same for every seed. The only valid ones are those that have a result.

    Nothing is drawn at random, so the "size" of a large input is only its position in the list.
    """
    return Inputs(
        draw=lambda _, position: large[position],
        small=(),
        large=range(len(large)),
        tiny=lambda: small,
        extreme=extreme,
        valid=lambda *args: repr(args) in results,
    )
