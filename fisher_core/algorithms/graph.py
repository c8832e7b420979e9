"""The working equality graph G, kept in connected components so that little is searched twice."""

from collections.abc import Collection, Iterable, Sequence
from typing import TypeAlias

from fisher_core.algorithms.flow import Edge, Network
from fisher_core.algorithms.search import tight_set_search
from fisher_core.exact import ZERO, Rational

Pool: TypeAlias = frozenset[int]
"""The buyers whose edges go to exactly these goods. To a min-cut they are one buyer."""


class Component:
    """A connected part of G, with its buyers pooled and its goods listed leaves first."""

    __slots__ = ("_tight", "goods", "network")

    def __init__(self, goods: list[int], network: Network) -> None:
        self.goods, self.network = goods, network
        self._tight: tuple[Rational, Collection[int]] | None = None

    def tight_set(self, prices: Sequence[Rational]) -> tuple[Rational, Collection[int]]:
        """x* and S* within this component.

        Equality edges fix the ratios between its prices, so one search serves for as long as
        the edges last: we remember the price that the first good has when S* goes tight.
        """
        price = prices[self.goods[0]]
        if self._tight is None:
            *_, found = tight_set_search(self.network, prices, self.goods)
            self._tight = price * found.factor, found.goods
        return self._tight[0] / price, self._tight[1]


class Graph:
    """Edges between buyers and goods. Its sets are replaced, never changed, so copies are cheap."""

    def __init__(self, budgets: Sequence[Rational], goods: int) -> None:
        self.buyers_of: list[frozenset[int]] = [frozenset()] * goods
        self.goods_of: list[frozenset[int]] = [frozenset()] * len(budgets)
        self.network = Network(budgets, self.buyers_of)
        self._money: dict[Pool, Rational] = {}
        self._pools_of: list[set[Pool]] = [set() for _ in range(goods)]
        self._component: list[Component | None] = [None] * goods

    def connect(self, buyer: int, goods: frozenset[int]) -> None:
        """Give the buyer exactly these edges."""
        before, budget = self.goods_of[buyer], self.network.budgets[buyer]
        self.goods_of[buyer] = goods
        for j in before ^ goods:
            self.buyers_of[j] ^= {buyer}
        self._fund(before, -budget)
        self._fund(goods, budget)

    def separate(self, buyers: Iterable[int], goods: frozenset[int]) -> tuple[Edge, ...]:
        """Drop the edges between these buyers and these goods, and return them."""
        dropped: list[Edge] = []
        for i in sorted(buyers):
            if lost := self.goods_of[i] & goods:
                dropped += [(i, j) for j in sorted(lost)]
                self.connect(i, self.goods_of[i] - lost)
        return tuple(dropped)

    def component_of(self, good: int) -> Component:
        return self._component[good] or self._explore(good)

    def components(self, goods: Iterable[int]) -> list[Component]:
        known = self._component
        return list(dict.fromkeys([known[j] or self._explore(j) for j in goods]))

    def _fund(self, pool: Pool, money: Rational) -> None:
        if not pool:
            return
        self._money[pool] = money = self._money.get(pool, ZERO) + money
        if not money:
            del self._money[pool]
        for j in pool:
            (self._pools_of[j].add if money else self._pools_of[j].discard)(pool)
            if stale := self._component[j]:
                for member in stale.goods:
                    self._component[member] = None

    def _explore(self, root: int) -> Component:
        """Search breadth first. Each good lists last the pools through which it was reached."""
        goods, number, budgets = [root], dict[Pool, int](), list[Rational]()
        pools_of: dict[int, list[int]] = {root: []}
        for j in goods:
            above = []
            for pool in self._pools_of[j]:
                if pool in number:
                    above.append(number[pool])
                    continue
                number[pool] = len(budgets)
                pools_of[j].append(len(budgets))
                budgets.append(self._money[pool])
                for other in pool:
                    if other not in pools_of:
                        pools_of[other] = []
                        goods.append(other)
            pools_of[j] += above
        component = Component(goods[::-1], Network(budgets, pools_of))
        for j in goods:
            self._component[j] = component
        return component
