"""An answer as it stands, with all that it uses, packed to be run in another process."""

from __future__ import annotations

import ast
import functools
import inspect
import io
import linecache
import marshal
import os
import pickle
import sys
import sysconfig
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any, NamedTuple, NoReturn

import cloudpickle

from dpkit.course.check.stale_state import stores
from dpkit.course.folders import PACKAGE, problems_folder
from dpkit.course.plain_values import plain
from dpkit.course.register import COURSE_PREFIX

LIBRARIES = (
    sysconfig.get_path("stdlib"),
    str(Path(ast.__file__).parent),  # where it really is, which may be a zip file
    f"{PACKAGE}{os.sep}",
    f"{problems_folder()}{os.sep}",  # which a checkout has outside the package
    "<frozen",
)
JUPYTER = ("IPython.", "google.colab", "ipykernel", "ipywidgets", "pyodide")
CACHED = type(functools.cache(len))


class Snapshot(NamedTuple):
    pickled: bytes  # nothing, if the answer is blank
    is_function: bool  # if not, it is a reply in plain values
    signature: inspect.Signature | None
    cells: dict[str, list[str]]  # the lines of its source, by the names of their files
    path: list[str]
    folder: str
    stores: list[str]  # in which it may keep values from one call to the next
    unfinished: dict[str, str]  # the lines in which `...` stands for a value, by their numbers
    lenient: bool = False  # an import that fails inside the function costs only its own line

    def takes(self, count: int) -> bool:
        """Whether it is a function that can be called with so many arguments."""
        try:
            return self.is_function and bool(
                not self.signature or self.signature.bind(*range(count))
            )
        except TypeError:
            return False

    def load(self, rewrite: Callable[[CodeType], CodeType] | None = None) -> Callable[..., Any]:
        """A new copy of the function, whose caches are empty. `rewrite` may change its code."""

        class Unpacker(pickle.Unpickler):
            def find_class(self, module: str, name: str) -> Any:
                if rewrite and (module, name) == (__name__, _code.__name__):
                    return lambda data: rewrite(_code(data))
                return super().find_class(module, name)

        answer: Callable[..., Any] = Unpacker(io.BytesIO(self.pickled)).load()
        return answer


def take(answer: object) -> Snapshot:
    """The answer and the values of the names that it uses. Nothing done later can change it."""
    file = io.BytesIO()
    packer = _Packer(file)
    if answer is not None and answer is not ...:
        with ExitStack() as undo:
            for module in _own_modules():
                cloudpickle.register_pickle_by_value(module)
                undo.callback(cloudpickle.unregister_pickle_by_value, module)
            try:
                packer.dump(answer if callable(answer) else plain(answer))
            except Exception:  # its own methods may raise anything
                file = io.BytesIO(pickle.dumps(Absent("it uses something that cannot be copied")))
    cells = {name: linecache.getlines(name) for name in sorted(packer.files)}
    signature = _bare_signature(answer)
    place = [*sys.path], str(Path.cwd())
    found = [*stores(answer)], _unfinished(answer)
    return Snapshot(file.getvalue(), callable(answer), signature, cells, *place, *found)


def _unfinished(answer: Any) -> dict[str, str]:
    try:
        lines, first = inspect.getsourcelines(answer)
        nodes = list(ast.walk(ast.parse("".join(lines))))
    except (OSError, TypeError, ValueError, SyntaxError):  # no source, or not a whole statement
        return {}
    # In an index or an annotation, or as a statement, the dots are Python's own.
    indices = (node.slice for node in nodes if isinstance(node, ast.Subscript))
    meant = {part for index in indices for part in ast.walk(index)}
    meant |= {node.value for node in nodes if isinstance(node, ast.Expr)}
    dots = (n for n in nodes if isinstance(n, ast.Constant) and n.value is ... and n not in meant)
    return {f"line {first + at}": lines[at].strip() for at in sorted(n.lineno - 1 for n in dots)}


@functools.cache
def is_students(filename: str) -> bool:
    return not filename.startswith(LIBRARIES) and "-packages" not in filename


class Absent:
    """Stands for something that a check does not have. Only calling it is an error."""

    def __init__(self, why: str) -> None:
        self.__why = why

    def __getattr__(self, name: str) -> Absent:
        if name.startswith("_"):
            raise AttributeError(name)
        return self

    def __call__(self, *_: object, **__: object) -> NoReturn:
        raise RuntimeError(self.__why)

    def __repr__(self) -> str:
        return f"<{self.__why}>"


class _Packer(cloudpickle.Pickler):  # type: ignore[misc]
    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file)
        self.files: set[str] = set()

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, CACHED):
            function = inspect.unwrap(value)
            if inspect.isfunction(function) and is_students(function.__code__.co_filename):
                return _cached, (value.__wrapped__, value.cache_parameters())
        if isinstance(value, CodeType) and is_students(value.co_filename):
            self.files.add(value.co_filename)
            return _code, (marshal.dumps(value),)
        if isinstance(value, FunctionType | type):
            return super().reducer_override(value)
        if not type(value).__module__.startswith(JUPYTER):
            with suppress(Exception):
                own = self.dispatch_table.get(type(value))
                return own(value) if own else value.__reduce_ex__(self.proto)
        if isinstance(value, io.TextIOBase):  # a log, or the notebook's own output
            return getattr, (sys, "stdout")
        return Absent, (
            f"a check runs on a copy, and your {type(value).__name__} cannot be copied",
        )


def _cached(function: Callable[..., Any], settings: dict[str, Any]) -> Any:
    return functools.lru_cache(**settings)(function)


def _code(data: bytes) -> CodeType:
    code: CodeType = marshal.loads(data)
    return code


def _own_modules() -> list[ModuleType]:
    """The student's modules. They are copied as they are in memory, as the notebook's code is."""
    known = cloudpickle.list_registry_pickle_by_value()
    return [
        module
        for name, module in list(sys.modules.items())
        if type(module) is ModuleType and name == module.__name__ and name not in known
        if str(file := vars(module).get("__file__")).endswith(".py")
        and (is_students(file) or name.startswith(COURSE_PREFIX))
    ]


def _bare_signature(answer: Any) -> inspect.Signature | None:
    """The parameters, without annotations or defaults, which could be anything."""
    try:
        parameters = inspect.signature(answer).parameters.values()
    except (TypeError, ValueError):  # a built-in function may have none
        return None
    return inspect.Signature(
        [
            p.replace(annotation=p.empty, default=p.empty if p.default is p.empty else None)
            for p in parameters
        ]
    )
