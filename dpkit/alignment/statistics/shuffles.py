"""Fair shuffles of a sequence, which a seed makes the same on any machine."""

from __future__ import annotations

from collections.abc import Callable

CHARACTER_BITS = 21  # enough for any character of Unicode


def shuffler(seed: int) -> Callable[[str, int], list[str]]:
    """A function that takes a text and a count, and returns that many shuffles of the text.

    It sorts the letters by random keys. NumPy promises that a seed gives PCG64 the same bits in
    every version, which it does not promise of its own shuffles.
    """
    import numpy as np

    bits = np.random.PCG64(seed)

    def shuffle(text: str, count: int) -> list[str]:
        m = len(text)
        characters = np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")
        keys = bits.random_raw((count, m))
        keys <<= CHARACTER_BITS
        keys |= characters  # each rides in the low bits of its key
        keys.sort()
        keys &= 2**CHARACTER_BITS - 1
        joined = str(keys.astype("<u4").data, "utf-32-le", "surrogatepass")
        return [joined[k * m : (k + 1) * m] for k in range(count)]

    return shuffle
