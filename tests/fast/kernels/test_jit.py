"""The private names of Numba's that jit.py and cache.py rely on. A test fails when one goes."""

import numba
import numpy as np
import pytest
from numba.core.caching import CompileResultCacheImpl, FunctionCache, NullCache
from numba.core.errors import NumbaError

from dpkit.fast.kernels import jit


def allocates():
    return np.zeros(3).sum()


def test_nrt_still_turns_off_reference_counts():
    assert numba.njit(allocates)() == 0
    with pytest.raises(NumbaError):  # an array cannot be made without them
        numba.njit(**jit.OPTIONS)(allocates)()


def test_a_kernel_still_keeps_its_cache_in_the_attribute_that_we_replace():
    assert isinstance(numba.njit(allocates)._cache, NullCache)


def test_a_cache_still_names_the_class_that_packs_its_files():
    assert FunctionCache._impl_class is CompileResultCacheImpl
