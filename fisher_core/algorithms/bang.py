"""Bang per buck: which goods are a buyer's best, and which equality edge appears next.

Floats only screen. They hold logarithms, whose error stays below 1e-8 for numbers of up to ten
million digits. Whatever comes within `MARGIN` of the best survives, and the survivors are compared
exactly, so the answer is the one that exact comparison of every pair would give.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from itertools import chain, starmap
from operator import truediv

import numpy as np
from numpy.typing import NDArray

from fisher_core.exact import Rational, fast
from fisher_core.market import Market, participants

MARGIN = 1e-6


def log(value: Rational) -> float:
    """The natural logarithm, also of numbers far outside the range of a float."""
    if not value:
        return -math.inf
    return math.log(int(value.numerator)) - math.log(int(value.denominator))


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


class BangPerBuck:
    """Utilities and prices here are for a good's whole supply, as in the paper.

    Several threads may share one, except for `next_edges`, which belongs to the run.
    """

    def __init__(self, market: Market) -> None:
        self._market, part = market, participants(market)
        self._buyers, self._goods = list(part.buyers), list(part.goods)
        self._logs = np.full((len(market.buyers), len(market.goods)), -np.inf)
        block = np.ix_(np.array(self._buyers, np.intp), np.array(self._goods, np.intp))
        per_unit = logs([*chain.from_iterable(market.utilities)]).reshape(self._logs.shape)
        self._logs[block] = (per_unit + logs(market.supplies))[block]
        self._supplies = [fast(supply) for supply in market.supplies]
        self._alone = [frozenset({j}) for j in range(len(market.goods))]
        self._exact: dict[tuple[int, int], Rational] = {}
        self._last_prices: tuple[list[Rational], NDArray[np.float64]] = [], np.zeros(0)
        self._gaps = np.zeros((len(market.goods),) * 2)
        self._gap_buyers = [frozenset[int]()] * len(market.goods)
        self._gap_rows: dict[int, tuple[list[int], NDArray[np.float64]]] = {}

    def utility(self, buyer: int, good: int) -> Rational:
        if (buyer, good) not in self._exact:
            per_unit = fast(self._market.utilities[buyer][good])
            self._exact[buyer, good] = per_unit * self._supplies[good]
        return self._exact[buyer, good]

    def best_goods(
        self,
        prices: Sequence[Rational],
        known: Sequence[Collection[int]],
        buyers: list[int] | None = None,
    ) -> dict[int, frozenset[int]]:
        """The equality goods of those buyers who have more of them than the `known` ones."""
        buyers = self._buyers if buyers is None else buyers
        if not buyers:
            return {}
        bang = self._logs.take(buyers, axis=0) - self._log_prices(prices)
        close = bang >= bang.max(axis=1, keepdims=True) - MARGIN
        degrees = [len(known[i]) for i in buyers]
        if np.count_nonzero(close) == sum(degrees):
            return {}
        counts, found = close.sum(axis=1), {}
        rows = (counts > np.array(degrees)).nonzero()[0]
        firsts = close.take(rows, axis=0).argmax(axis=1).tolist()
        for row, count, first in zip(rows.tolist(), counts[rows].tolist(), firsts, strict=True):
            i = buyers[row]
            if count == 1:
                found[i] = self._alone[first]
                continue
            exact = {j: self.utility(i, j) / prices[j] for j in close[row].nonzero()[0].tolist()}
            best = max(exact.values())
            if len(goods := [j for j in exact if exact[j] == best]) > degrees[row]:
                found[i] = frozenset(goods)
        return found

    def first_wanted_at(
        self, goods: Collection[int], prices: Sequence[Rational], best: Sequence[Collection[int]]
    ) -> dict[int, Rational]:
        """max_i u_ij / α_i: the price at which each of these goods gains its first edge."""
        if not goods:
            return {}
        alphas = [self.utility(i, k := min(best[i])) / prices[k] for i in self._buyers]
        offers, found = self._logs[self._buyers] - logs(alphas)[:, None], {}
        for j in goods:
            close = (offers[:, j] >= offers[:, j].max() - MARGIN).nonzero()[0].tolist()
            found[j] = max([self.utility(self._buyers[row], j) / alphas[row] for row in close])
        return found

    def next_edges(
        self,
        prices: Sequence[Rational],
        buyers_of: Sequence[frozenset[int]],
        active: Collection[int],
    ) -> list[tuple[Rational, int, int]]:
        """Every (x, buyer, good) with the least x at which an active buyer ties a frozen good.

        A buyer i of the active good k ties j at x = (u_ik / u_ij) · (p_j / p_k).
        """
        if len(active) == len(self._goods):
            return []
        goods = list(active)
        self._update_gaps(goods, buyers_of)
        rows, log_prices = np.array(goods), self._log_prices(prices).copy()
        own = log_prices[rows, None]
        log_prices[rows] = math.inf
        ratios = log_prices - own
        factors = (self._gaps.take(rows, axis=0) + ratios).ravel()
        limit = factors[factors.argmin()] + MARGIN
        if limit == math.inf:
            return []
        survivors = set()
        for place in (factors <= limit).nonzero()[0].tolist():
            row, j = divmod(place, len(prices))
            buyers, gaps = self._gap_rows[k := goods[row]]
            for near in (gaps[:, j] <= limit - ratios[row, j]).nonzero()[0].tolist():
                i = buyers[near]
                factor = self.utility(i, k) * prices[j] / (self.utility(i, j) * prices[k])
                survivors.add((factor, i, j))
        ranked = sorted(survivors)
        return [edge for edge in ranked if edge[0] == ranked[0][0]]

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
