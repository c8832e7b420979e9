"""`screen.py` with NumPy, which a large market needs in order to be quick."""

import math
from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from itertools import chain, starmap
from operator import truediv

import numpy as np
from numpy.typing import NDArray

from fisher_core.algorithms.screen import MARGIN, log
from fisher_core.exact import Rational
from fisher_core.market import Market, participants

MOST_RISES_ADDED = 32
"""So many roundings in a row stay far below the margin."""


def logs(values: Sequence[Rational], of_zero: float = -math.inf) -> NDArray[np.float64]:
    """Many logarithms. Only the numbers that a float cannot hold go the long way."""
    try:
        floats = np.fromiter(_floats(values), np.float64, len(values))
    except OverflowError:
        floats = np.zeros(len(values))
    unfit = (floats < 1e-300).nonzero()[0].tolist()
    if not unfit:
        return np.log(floats)
    floats[unfit] = 1
    found = np.log(floats)
    found[unfit] = [log(values[k]) if values[k] else of_zero for k in unfit]
    return found


def _floats(values: Sequence[Rational]) -> Iterator[float]:
    if values and type(values[0]) is Fraction:  # whose own conversion is three times as slow
        return starmap(truediv, [value.as_integer_ratio() for value in values])
    return map(float, values)


class ArrayScreen:
    def __init__(self, market: Market) -> None:
        part = participants(market)
        self._logs = np.full((len(market.buyers), len(market.goods)), -np.inf)
        block = np.ix_(np.array(part.buyers, np.intp), np.array(part.goods, np.intp))
        per_unit = logs([*chain.from_iterable(market.utilities)]).reshape(self._logs.shape)
        self._logs[block] = (per_unit + logs(market.supplies))[block]
        self._last_prices: tuple[list[Rational], NDArray[np.float64]] = [], np.zeros(0)
        self._rising, self._rises = (np.zeros(0, np.intp), np.zeros(0)), 0
        self._gaps = np.zeros((len(market.goods),) * 2)
        self._gap_buyers = [frozenset[int]()] * len(market.goods)
        self._gap_rows: dict[int, tuple[list[int], NDArray[np.float64]]] = {}

    def best_goods(
        self, prices: Sequence[Rational], buyers: list[int], degrees: list[int]
    ) -> Iterator[tuple[int, list[int]]]:
        bang = self._logs.take(buyers, axis=0) - self._log_prices(prices)
        close = bang >= np.maximum.reduce(bang, axis=1, keepdims=True) - MARGIN
        if np.count_nonzero(close) == sum(degrees):
            return
        counts = close.sum(axis=1)
        rows = (counts > np.array(degrees)).nonzero()[0]
        firsts = close.take(rows, axis=0).argmax(axis=1).tolist()
        for row, count, first in zip(rows.tolist(), counts[rows].tolist(), firsts, strict=True):
            yield buyers[row], [first] if count == 1 else close[row].nonzero()[0].tolist()

    def keenest(
        self, goods: Collection[int], buyers: list[int], alphas: Sequence[Rational]
    ) -> Iterator[tuple[int, list[int]]]:
        offers = self._logs[buyers] - logs(alphas)[:, None]
        for j in goods:
            yield j, (offers[:, j] >= offers[:, j].max() - MARGIN).nonzero()[0].tolist()

    def next_edges(
        self,
        prices: Sequence[Rational],
        buyers_of: Sequence[frozenset[int]],
        active: Collection[int],
    ) -> Iterator[tuple[int, int, int]]:
        goods = list(active)
        self._update_gaps(goods, buyers_of)
        rows = np.fromiter(goods, np.intp, len(goods))
        frozen = self._log_prices(prices).copy()
        own = frozen[rows]
        frozen[rows] = math.inf
        self._rising = rows, own
        factors = self._gaps.take(rows, axis=0)
        factors += frozen
        least = np.minimum.reduce(factors, axis=1) - own
        if (limit := least[least.argmin()] + MARGIN) == math.inf:
            return
        for row in (least <= limit).nonzero()[0].tolist():
            buyers, gaps = self._gap_rows[k := goods[row]]
            for place in (gaps + frozen <= limit + own[row]).ravel().nonzero()[0].tolist():
                near, j = divmod(place, len(prices))
                yield buyers[near], k, j

    def note_rise(self, prices: Sequence[Rational], factor: Rational) -> None:
        """Adding one logarithm is quicker than taking them all again, but it adds an error too."""
        self._rises += 1
        if self._rises % MOST_RISES_ADDED and factor < 1000:
            log_prices, (rows, own) = self._last_prices[1], self._rising
            log_prices[rows] = own + math.log(factor)
            self._last_prices = list(prices), log_prices

    def _update_gaps(self, goods: list[int], buyers_of: Sequence[frozenset[int]]) -> None:
        """gaps[k, j] is the least log(u_ik / u_ij) over Γ(k); it changes only when Γ(k) does."""
        before = self._gap_buyers
        for k in [k for k in goods if before[k] is not buyers_of[k]]:
            if before[k] != buyers_of[k]:
                buyers = list(buyers_of[k])
                utilities = self._logs.take(buyers, axis=0)
                gaps = utilities[:, k, None] - utilities
                self._gap_rows[k] = buyers, gaps
                np.minimum.reduce(gaps, out=self._gaps[k])
            before[k] = buyers_of[k]

    def _log_prices(self, prices: Sequence[Rational]) -> NDArray[np.float64]:
        """The same prices are often asked for twice in a row."""
        last, asked = self._last_prices, list(prices)
        if last[0] != asked:
            self._last_prices = last = asked, logs(asked, of_zero=0)
        return last[1]
