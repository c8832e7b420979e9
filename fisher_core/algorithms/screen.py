"""Floats that narrow down the pairs which `bang.py` must compare exactly.

They hold logarithms, whose error stays below 1e-8 for numbers of up to ten million digits. Whatever
comes within `MARGIN` of the best survives, so nothing that is exactly best is ever lost.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from operator import sub

from fisher_core.exact import Rational
from fisher_core.market import Market, participants

MARGIN = 1e-6


def log(value: Rational) -> float:
    """The natural logarithm, also of numbers far outside the range of a float."""
    if not value:
        return -math.inf
    return math.log(int(value.numerator)) - math.log(int(value.denominator))


class Screen:
    """In plain Python. `array_screen.py` does the same with NumPy, where there is NumPy."""

    def __init__(self, market: Market) -> None:
        goods = set(participants(market).goods)
        supplies = [log(b) if j in goods else -math.inf for j, b in enumerate(market.supplies)]
        self._logs = [
            [log(u) + supply for u, supply in zip(row, supplies, strict=True)]
            for row in market.utilities
        ]
        self._gaps: dict[int, tuple[frozenset[int], list[float]]] = {}

    def best_goods(
        self, prices: Sequence[Rational], buyers: list[int], degrees: list[int]
    ) -> Iterator[tuple[int, list[int]]]:
        """Each buyer with the goods that may be best, if those are more than the degree."""
        log_prices = _log_prices(prices)
        for i, degree in zip(buyers, degrees, strict=True):
            close = _near_top(list(map(sub, self._logs[i], log_prices)))
            if len(close) > degree:
                yield i, close

    def keenest(
        self, goods: Collection[int], buyers: list[int], alphas: Sequence[Rational]
    ) -> Iterator[tuple[int, list[int]]]:
        """Each good with the places in `buyers` of those who may have the largest u_ij / α_i."""
        rows = [(self._logs[i], log(alpha)) for i, alpha in zip(buyers, alphas, strict=True)]
        for j in goods:
            yield j, _near_top([row[j] - alpha for row, alpha in rows])

    def next_edges(
        self,
        prices: Sequence[Rational],
        buyers_of: Sequence[frozenset[int]],
        active: Collection[int],
    ) -> Iterator[tuple[int, int, int]]:
        """Each buyer i, active good k and frozen good j whose x may be the least."""
        own = _log_prices(prices)
        frozen = [-math.inf if j in active else -price for j, price in enumerate(own)]
        least = {k: min(map(sub, self._gaps_of(k, buyers_of[k]), frozen)) - own[k] for k in active}
        limit = min(least.values()) + MARGIN
        for k in [k for k in active if least[k] <= limit < math.inf]:
            for i in buyers_of[k]:
                row = self._logs[i]
                bar = row[k] - own[k] - limit
                yield from [(i, k, j) for j, u in enumerate(row) if u + frozen[j] >= bar]

    def note_rise(self, prices: Sequence[Rational], factor: Rational) -> None:
        """Nothing is kept here that a rise outdates."""

    def _gaps_of(self, good: int, buyers: frozenset[int]) -> list[float]:
        """For each good j, the least log(u_ik / u_ij) over the buyers of this good k."""
        if good not in self._gaps or self._gaps[good][0] != buyers:
            rows = [[row[good] - u for u in row] for row in map(self._logs.__getitem__, buyers)]
            self._gaps[good] = buyers, list(map(min, zip(*rows, strict=True)))
        return self._gaps[good][1]


def _log_prices(prices: Sequence[Rational]) -> list[float]:
    return [log(price) if price else 0 for price in prices]


def _near_top(values: list[float]) -> list[int]:
    bar = max(values) - MARGIN
    return [k for k, value in enumerate(values) if value >= bar]
