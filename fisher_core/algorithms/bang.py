"""Bang per buck: which goods are a buyer's best, and which equality edge appears next.

Floats only screen. They hold logarithms, whose error stays below 1e-8 for numbers of up to ten
million digits. Whatever comes within `MARGIN` of the best survives, and the survivors are compared
exactly, so the answer is the one that exact comparison of every pair would give.
"""

import math
from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import NDArray

from fisher_core.exact import ZERO, Rational, fast
from fisher_core.market import Market, participants

MARGIN = 1e-6


def log(value: Rational) -> float:
    """The natural logarithm, also of numbers far outside the range of a float."""
    if not value:
        return -math.inf
    return math.log(int(value.numerator)) - math.log(int(value.denominator))


class BangPerBuck:
    """Utilities and prices here are for a good's whole supply, as in the paper."""

    def __init__(self, market: Market) -> None:
        self._market, part = market, participants(market)
        self._buyers, self._goods = np.array(part.buyers, dtype=np.intp), list(part.goods)
        self._logs = np.full((len(market.buyers), len(market.goods)), -np.inf)
        block = np.ix_(self._buyers, np.array(self._goods, dtype=np.intp))
        self._logs[block] = (_logs(market.utilities) + _logs([market.supplies]))[block]
        self._exact: dict[tuple[int, int], Rational] = {}
        self._prices, self._price_logs = [ZERO] * len(market.goods), np.zeros(len(market.goods))
        self._gaps = np.zeros((len(market.goods),) * 2)
        self._gap_rows: dict[int, tuple[frozenset[int], list[int], NDArray[np.float64]]] = {}

    def utility(self, buyer: int, good: int) -> Rational:
        if (buyer, good) not in self._exact:
            per_unit, supply = self._market.utilities[buyer][good], self._market.supplies[good]
            self._exact[buyer, good] = fast(per_unit) * fast(supply)
        return self._exact[buyer, good]

    def best_goods(
        self, prices: Sequence[Rational], known: Sequence[Collection[int]]
    ) -> dict[int, frozenset[int]]:
        """Each buyer's equality goods, for the buyers who have more than the `known` ones."""
        if not self._goods:
            return {}
        bang = self._logs[self._buyers] - self._log_prices(prices)
        close = bang >= bang.max(axis=1, keepdims=True) - MARGIN
        degrees = np.fromiter(map(len, known), np.intp)[self._buyers]
        found = {}
        for row in np.flatnonzero(close.sum(axis=1) != degrees).tolist():
            i, goods = int(self._buyers[row]), close[row].nonzero()[0].tolist()
            if len(goods) > 1:
                exact = [self.utility(i, j) / prices[j] for j in goods]
                best = max(exact)
                goods = [j for j, value in zip(goods, exact, strict=True) if value == best]
            if len(goods) > len(known[i]):
                found[i] = frozenset(goods)
        return found

    def lowest_wanted_price(self, good: int, alphas: Sequence[Rational]) -> Rational:
        """max_i u_ij / α_i: the price at which the good gains its first edge."""
        return max(self.utility(i, good) / alphas[i] for i in participants(self._market).buyers)

    def next_edge(
        self,
        prices: Sequence[Rational],
        buyers_of: Sequence[frozenset[int]],
        active: Collection[int],
    ) -> tuple[Rational, int, int] | None:
        """The least (x, buyer, good) at which a buyer of an active good ties a frozen good.

        A buyer i of the active good k ties j at x = (u_ik / u_ij) · (p_j / p_k).
        """
        rows, frozen = list(active), [j for j in self._goods if j not in active]
        if not frozen:
            return None
        self._update_gaps(rows, buyers_of)
        log_prices = self._log_prices(prices)
        ratios = log_prices[frozen] - log_prices[rows, None]
        factors = self._gaps[rows][:, frozen] + ratios
        limit = factors.min() + MARGIN
        if limit == math.inf:
            return None
        survivors = []
        for place in np.flatnonzero(factors <= limit).tolist():
            row, column = divmod(place, len(frozen))
            k, j = rows[row], frozen[column]
            _, buyers, gaps = self._gap_rows[k]
            for near in np.flatnonzero(gaps[:, j] <= limit - ratios[row, column]).tolist():
                i = buyers[near]
                factor = self.utility(i, k) * prices[j] / (self.utility(i, j) * prices[k])
                survivors.append((factor, i, j))
        return min(survivors)

    def _update_gaps(self, goods: list[int], buyers_of: Sequence[frozenset[int]]) -> None:
        """gaps[k, j] is the least log(u_ik / u_ij) over Γ(k); it changes only when Γ(k) does."""
        for k in goods:
            if k not in self._gap_rows or self._gap_rows[k][0] is not buyers_of[k]:
                buyers = list(buyers_of[k])
                logs = self._logs[buyers]
                gaps = logs[:, k, None] - logs
                self._gap_rows[k] = buyers_of[k], buyers, gaps
                self._gaps[k] = gaps.min(axis=0)

    def _log_prices(self, prices: Sequence[Rational]) -> NDArray[np.float64]:
        """Few prices change from one step to the next, so the others keep their logarithms."""
        for j, price in enumerate(prices):
            if price is not self._prices[j]:
                self._prices[j], self._price_logs[j] = price, log(price) if price else 0.0
        return self._price_logs


def _logs(table: Sequence[Sequence[Rational]]) -> NDArray[np.float64]:
    return np.array([[log(value) for value in row] for row in table])
