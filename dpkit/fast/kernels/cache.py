"""Numba's cache of machine code, made to survive damaged files and a full disk."""

from __future__ import annotations

import pickle
import zlib
from contextlib import suppress
from typing import Any

from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.core.serialize import dumps


class _Checked(CompileResultCacheImpl):
    """Stores a checksum too, since machine code that is damaged inside would load and crash."""

    def reduce(self, result: Any) -> tuple[int, bytes]:
        packed = dumps(super().reduce(result))
        return zlib.crc32(packed), packed

    def rebuild(self, context: Any, stored: tuple[int, bytes]) -> Any:
        checksum, packed = stored
        if zlib.crc32(packed) != checksum:
            raise ValueError("The stored machine code is damaged.")
        return super().rebuild(context, pickle.loads(packed))


class Cache(FunctionCache):
    """What cannot be loaded is compiled again, and what cannot be saved is still used."""

    _impl_class = _Checked

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # a damaged pickle can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        with suppress(Exception):  # the disk is full, or a damaged index could not be replaced
            super().save_overload(signature, result)
