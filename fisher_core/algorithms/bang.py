"""Bang per buck: which goods are a buyer's best, and which equality edge appears next.

Floats only screen. The survivors are compared exactly, so the answer is the one that exact
comparison of every pair would give.
"""

from collections.abc import Collection, Sequence
from importlib.util import find_spec
from typing import TYPE_CHECKING

from fisher_core.algorithms.screen import Screen
from fisher_core.exact import Rational, fast
from fisher_core.market import Market, participants

if TYPE_CHECKING:
    from fisher_core.algorithms.array_screen import ArrayScreen

HAS_NUMPY = find_spec("numpy") is not None


class BangPerBuck:
    """Utilities and prices here are for a good's whole supply, as in the paper.

    Several threads may share one, unless it is a run's: `next_edges` and `note_rise` change it.
    """

    def __init__(self, market: Market) -> None:
        self._market, part = market, participants(market)
        self._buyers, self._goods = list(part.buyers), list(part.goods)
        self._screen = _screen_for(market)
        self._supplies = [fast(supply) for supply in market.supplies]
        self._alone = [frozenset({j}) for j in range(len(market.goods))]
        self._exact: dict[tuple[int, int], Rational] = {}
        self._racing = False

    def utility(self, buyer: int, good: int) -> Rational:
        if (buyer, good) not in self._exact:
            per_unit = fast(self._market.utilities[buyer][good])
            self._exact[buyer, good] = per_unit * self._supplies[good]
        return self._exact[buyer, good]

    def best_goods(
        self,
        prices: Sequence[Rational],
        known: Sequence[Collection[int]],
    ) -> dict[int, frozenset[int]]:
        """The equality goods of those buyers who have more of them than the `known` ones."""
        buyers = self._buyers
        if not buyers:
            return {}
        found = {}
        for i, close in self._screen.best_goods(prices, buyers, [len(known[i]) for i in buyers]):
            if len(close) == 1:
                found[i] = self._alone[close[0]]
                continue
            exact = {j: self.utility(i, j) / prices[j] for j in close}
            best = max(exact.values())
            if len(goods := [j for j in exact if exact[j] == best]) > len(known[i]):
                found[i] = frozenset(goods)
        return found

    def first_wanted_at(
        self, goods: Collection[int], prices: Sequence[Rational], best: Sequence[Collection[int]]
    ) -> dict[int, Rational]:
        """max_i u_ij / α_i: the price at which each of these goods gains its first edge."""
        if not goods:
            return {}
        alphas = [self.utility(i, k := min(best[i])) / prices[k] for i in self._buyers]
        return {
            j: max([self.utility(self._buyers[row], j) / alphas[row] for row in close])
            for j, close in self._screen.keenest(goods, self._buyers, alphas)
        }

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
            self._racing = False
            return []
        self._racing, utility = True, self.utility
        pairs = {(i, j): k for i, k, j in self._screen.next_edges(prices, buyers_of, active)}
        edges = [
            (utility(i, k) * prices[j] / (utility(i, j) * prices[k]), i, j)
            for (i, j), k in pairs.items()
        ]
        if len(edges) < 2:
            return edges
        edges.sort()
        return [edge for edge in edges if edge[0] == edges[0][0]]

    def note_rise(self, prices: Sequence[Rational], factor: Rational) -> None:
        """The goods that `next_edges` was last given rose by this factor, to these prices."""
        if self._racing:
            self._screen.note_rise(prices, factor)


def _screen_for(market: Market) -> "Screen | ArrayScreen":
    if not HAS_NUMPY:
        return Screen(market)
    from fisher_core.algorithms.array_screen import ArrayScreen

    return ArrayScreen(market)
