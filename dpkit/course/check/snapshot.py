"""An answer as it stands, with all that it uses, packed to be run in another process."""

from __future__ import annotations

import functools
import inspect
import io
import linecache
import marshal
import pickle
import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any, NamedTuple, NoReturn

import cloudpickle

from dpkit.course.check.stale_state import stores
from dpkit.course.check.students_code import is_ours, is_students, unfinished_lines
from dpkit.course.plain_values import plain
from dpkit.course.register import COURSE_PREFIX

# An object from one of these modules belongs to the running kernel, and is never copied.
JUPYTER = ("IPython.", "google.colab", "ipykernel", "ipywidgets", "pyodide")
CACHED_FUNCTION = type(functools.cache(len))


class Snapshot(NamedTuple):
    pickled: bytes  # nothing, if the answer is blank
    is_function: bool  # if not, it is a reply in plain values
    signature: inspect.Signature | None
    cells: dict[str, list[str]]  # the lines of its source, by the names of their files
    path: list[str]  # where its imports are looked for
    folder: str  # the working folder
    stores: list[str]  # in which it may keep values from one call to the next
    unfinished: dict[str, str]  # the lines in which `...` stands for a value, by their numbers
    lenient: bool = False  # an import that fails inside the function costs only its own line

    def takes(self, count: int) -> bool:
        """Whether it is a function that can be called with so many arguments."""
        if not self.is_function:
            return False
        if self.signature is None:
            return True
        try:
            self.signature.bind(*range(count))
        except TypeError:
            return False
        return True

    def load(self, rewrite: Callable[[CodeType], CodeType] | None = None) -> Any:
        """A new copy of the answer, whose caches are empty. `rewrite` may change its code."""
        return _Unpacker(self.pickled, rewrite).load()


def take(answer: object) -> Snapshot:
    """The answer and the values of the names that it uses. Nothing done later can change it."""
    packer = _Packer()
    is_blank = answer is None or answer is ...
    pickled = b"" if is_blank else packer.pack(answer)
    return Snapshot(
        pickled,
        is_function=callable(answer),
        signature=_bare_signature(answer),
        cells={name: linecache.getlines(name) for name in sorted(packer.source_files)},
        path=list(sys.path),
        folder=str(Path.cwd()),
        stores=list(stores(answer)),
        unfinished=unfinished_lines(answer),
    )


def _bare_signature(answer: Any) -> inspect.Signature | None:
    """The parameters, without annotations or defaults, which could be anything."""
    try:
        signature = inspect.signature(answer)
    except (TypeError, ValueError):  # a built-in function may have none
        return None
    empty = inspect.Parameter.empty
    parameters = []
    for parameter in signature.parameters.values():
        default = empty if parameter.default is empty else None
        parameters.append(parameter.replace(annotation=empty, default=default))
    return inspect.Signature(parameters)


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
    """Pickles an answer with empty caches, and with a stand-in for what cannot be copied."""

    def __init__(self) -> None:
        self.output = io.BytesIO()
        self.source_files: set[str] = set()  # of the code that has been packed
        super().__init__(self.output)

    def pack(self, answer: object) -> bytes:
        with ExitStack() as undo:
            for module in _modules_to_copy():
                cloudpickle.register_pickle_by_value(module)
                undo.callback(cloudpickle.unregister_pickle_by_value, module)
            try:
                self.dump(answer if callable(answer) else plain(answer))
            except Exception:  # its own methods may raise anything
                return pickle.dumps(Absent("it uses something that cannot be copied"))
        return self.output.getvalue()

    def reducer_override(self, value: Any) -> Any:
        """A function and its arguments that make the value again. Pickle asks this of each."""
        if isinstance(value, CACHED_FUNCTION):
            function = inspect.unwrap(value)
            if inspect.isfunction(function) and _is_students_or_ours(function.__code__):
                return _with_empty_cache, (value.__wrapped__, value.cache_parameters())
        if isinstance(value, CodeType) and _is_students_or_ours(value):
            # cloudpickle would drop the name of its file, which is how we know whose code it is.
            self.source_files.add(value.co_filename)
            return _load_code, (marshal.dumps(value),)
        if isinstance(value, FunctionType | type):
            return super().reducer_override(value)
        if not type(value).__module__.startswith(JUPYTER):
            with suppress(Exception):  # do as pickle would, but survive a failure
                reducer = self.dispatch_table.get(type(value))
                return reducer(value) if reducer else value.__reduce_ex__(self.proto)
        if isinstance(value, io.TextIOBase):  # a log, or the notebook's own output
            return getattr, (sys, "stdout")
        why = f"a check runs on a copy, and your {type(value).__name__} cannot be copied"
        return Absent, (why,)


class _Unpacker(pickle.Unpickler):
    """Unpickles an answer, and passes each piece of its code through `rewrite`."""

    def __init__(self, pickled: bytes, rewrite: Callable[[CodeType], CodeType] | None) -> None:
        super().__init__(io.BytesIO(pickled))
        self.rewrite = rewrite

    def find_class(self, module: str, name: str) -> Any:
        found = super().find_class(module, name)
        rewrite = self.rewrite
        if rewrite and found is _load_code:
            return lambda data: rewrite(_load_code(data))
        return found


def _is_students_or_ours(code: CodeType) -> bool:
    return is_students(code.co_filename) or is_ours(code.co_filename)


def _with_empty_cache(function: Callable[..., Any], settings: dict[str, Any]) -> Any:
    return functools.lru_cache(**settings)(function)


def _load_code(data: bytes) -> CodeType:
    code: CodeType = marshal.loads(data)
    return code


def _modules_to_copy() -> list[ModuleType]:
    """The modules that are copied as they are in memory, as the notebook's code is.

    They are the student's, and the course's problems, which no `import` could find.
    """
    copied_anyway = cloudpickle.list_registry_pickle_by_value()
    modules = []
    for name, module in list(sys.modules.items()):
        if type(module) is not ModuleType or name != module.__name__ or name in copied_anyway:
            continue
        file = str(vars(module).get("__file__"))
        if file.endswith(".py") and (is_students(file) or name.startswith(COURSE_PREFIX)):
            modules.append(module)
    return modules
