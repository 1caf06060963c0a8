"""Copy a function with all that it uses, so that running it leaves the original as it was."""

from __future__ import annotations

import functools
import inspect
import io
import marshal
import pickle
import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from types import CodeType, FunctionType, ModuleType
from typing import Any, NamedTuple, NoReturn

import cloudpickle

from dpkit.trace.own_code import PROBLEMS_FOLDER, is_ours, is_students

Rewrite = Callable[[CodeType], CodeType]

# An object from one of these modules belongs to the running kernel, and is never copied.
JUPYTER = ("IPython.", "google.colab", "ipykernel", "ipywidgets", "pyodide")
CACHED_FUNCTION = type(functools.cache(len))


class Packed(NamedTuple):
    pickled: bytes
    code: list[CodeType]  # of the functions that went into it
    modules: list[str]  # that it refers to


def pack(value: object) -> Packed:
    packer = _Packer()
    with ExitStack() as undo:
        for module in _modules_to_copy():
            cloudpickle.register_pickle_by_value(module)
            undo.callback(cloudpickle.unregister_pickle_by_value, module)
        packer.dump(value)
    return Packed(packer.output.getvalue(), packer.code, packer.modules)


def unpack(packed: bytes, rewrite: Rewrite | None = None) -> Any:
    """A new copy, whose caches are empty. `rewrite` may change the code of each function."""
    return _Unpacker(packed, rewrite).load()


class Absent:
    """Stands for something that a copy does not have. Only calling it is an error."""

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
    """Pickles a value with empty caches, and with a stand-in for what cannot be copied."""

    def __init__(self) -> None:
        self.output = io.BytesIO()
        self.code: list[CodeType] = []  # that has been packed
        self.modules: list[str] = []
        super().__init__(self.output)

    def reducer_override(self, value: Any) -> Any:
        """A function and its arguments that make the value again. Pickle asks this of each."""
        if isinstance(value, CACHED_FUNCTION):
            function = inspect.unwrap(value)
            if inspect.isfunction(function) and _is_students_or_ours(function.__code__):
                return _with_empty_cache, (value.__wrapped__, value.cache_parameters())
        if isinstance(value, CodeType) and _is_students_or_ours(value):
            # cloudpickle would drop the name of its file, which is how we know whose code it is.
            self.code.append(value)
            return _load_code, (marshal.dumps(value),)
        if isinstance(value, ModuleType):
            self.modules.append(value.__name__)
        if isinstance(value, FunctionType):
            try:
                return super().reducer_override(value)
            except Exception:  # Python 3.14 works out annotations only now, and one may be wrong
                return super().reducer_override(_without_annotations(value))
        if isinstance(value, type):
            return super().reducer_override(value)
        if not type(value).__module__.startswith(JUPYTER):
            with suppress(Exception):  # do as pickle would, but survive a failure
                reducer = self.dispatch_table.get(type(value))
                return reducer(value) if reducer else value.__reduce_ex__(self.proto)
        if isinstance(value, io.TextIOBase):  # a log, or the notebook's own output
            return getattr, (sys, "stdout")
        why = f"your function runs on a copy, and your {type(value).__name__} cannot be copied"
        return Absent, (why,)


class _Unpacker(pickle.Unpickler):
    """Unpickles a value, and passes each piece of its code through `rewrite`."""

    def __init__(self, pickled: bytes, rewrite: Rewrite | None) -> None:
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


def _without_annotations(function: FunctionType) -> FunctionType:
    twin = FunctionType(function.__code__, function.__globals__, closure=function.__closure__)
    names = ("__name__", "__qualname__", "__module__", "__doc__")
    for attribute in (*names, "__defaults__", "__kwdefaults__", "__dict__"):
        setattr(twin, attribute, getattr(function, attribute))
    return twin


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
        if file.endswith(".py") and (is_students(file) or file.startswith(PROBLEMS_FOLDER)):
            modules.append(module)
    return modules
