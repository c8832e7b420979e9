"""gmpy2, which makes exact numbers several times as fast. In a browser there is none."""

import threading
import weakref
from typing import ClassVar

try:
    import gmpy2
except ModuleNotFoundError:
    gmpy2 = None

__all__ = ["SWEEPER", "gmpy2"]


class _CacheSweeper(threading.local):
    """Empties gmpy2's cache of spare numbers at the end of each thread that has looked at it.

    Since 2.3 that cache belongs to the thread and is never freed, and Streamlit ends a thread at
    every redraw. Making numbers takes them out of the cache; the next thread to end frees them.
    """

    CACHED_OF_EACH_TYPE = 100
    _taken: ClassVar[list[object]] = []

    def __init__(self) -> None:
        self.lifetime = set[None]()
        if gmpy2:
            weakref.finalize(self.lifetime, self._sweep)

    @classmethod
    def _sweep(cls) -> None:
        cls._taken.clear()
        for k in range(cls.CACHED_OF_EACH_TYPE):
            cls._taken.extend((gmpy2.mpq(k), gmpy2.mpz(k)))


SWEEPER = _CacheSweeper()
