"""The working equality graph G, kept in connected components so that little is searched twice."""

from collections import deque
from collections.abc import Collection, Iterable, Mapping, Sequence

from fisher_core.algorithms.cuts import Pool, Shape, explore, s_side
from fisher_core.algorithms.flow import Edge, Network, total
from fisher_core.exact import ZERO, Rational

_NO_POOLS = frozenset[Pool]()


class Component:
    """A connected part of G. It lasts until one of its edges changes."""

    __slots__ = ("goods", "shape", "tight")

    def __init__(self, goods: list[int], shape: Shape) -> None:
        self.goods, self.shape = goods, shape
        self.tight: tuple[Rational, Collection[int]] | None = None


class Graph:
    """Edges between buyers and goods. Its sets are replaced, never changed, so copies are cheap."""

    def __init__(self, budgets: Sequence[Rational], goods: int) -> None:
        self.buyers_of: list[frozenset[int]] = [frozenset()] * goods
        self.goods_of: list[frozenset[int]] = [frozenset()] * len(budgets)
        self.network = Network(budgets, self.buyers_of)
        self._loyal = [ZERO] * goods  # the money of the buyers who want this good alone
        self._money: dict[Pool, Rational] = {}  # and that of the others
        self._pools_of: list[set[Pool]] = [set() for _ in range(goods)]
        self._component: list[Component | None] = [None] * goods
        self._lately_tight = deque[frozenset[int]](maxlen=3)

    def connect(self, buyer: int, goods: frozenset[int]) -> None:
        """Give the buyer exactly these edges."""
        before, self.goods_of[buyer] = self.goods_of[buyer], goods
        self._move((buyer,), self.network.budgets[buyer], before, goods)

    def connect_all(self, edges: Mapping[int, frozenset[int]]) -> None:
        """The same for many buyers. Those who make the same change make it together."""
        goods_of = self.goods_of
        alike: dict[tuple[Pool, Pool], list[int]] = {}
        for i, goods in edges.items():
            alike.setdefault((goods_of[i], goods), []).append(i)
            goods_of[i] = goods
        for (before, goods), buyers in alike.items():
            self._move(buyers, total(self.network.budgets, buyers), before, goods)

    def separate(self, buyers: Iterable[int], goods: frozenset[int]) -> tuple[Edge, ...]:
        """Drop the edges between these buyers and these goods, and return them."""
        goods_of = self.goods_of
        dropped = sorted([(i, j) for i in buyers for j in goods_of[i] if j in goods])
        self.connect_all({i: goods_of[i] - goods for i, _ in dropped})
        return tuple(dropped)

    def buyers_across(self, goods: frozenset[int], others: frozenset[int]) -> frozenset[int]:
        """Those with an edge to one of the goods and to one of the others."""
        few, many = (goods, others) if len(goods) < len(others) else (others, goods)
        near = [j for j in few if not all(map(many.isdisjoint, self._pools_of[j]))]
        goods_of = self.goods_of
        return frozenset(
            [i for j in near for i in self.buyers_of[j] if not many.isdisjoint(goods_of[i])]
        )

    def only_buyers_of(self, good: int) -> Collection[Pool]:
        """The good's pools, if every one of its buyers wants other goods too. Otherwise none."""
        return () if self._loyal[good] else self._pools_of[good]

    def component_of(self, good: int) -> Component:
        return self._component[good] or self._explore(good)

    def components(self, goods: Iterable[int]) -> list[Component]:
        known = self._component
        return list(dict.fromkeys([known[j] or self._explore(j) for j in goods]))

    def s_side(
        self, part: Component, prices: Sequence[Rational], epsilon: Rational, padded: Iterable[int]
    ) -> set[int]:
        """The s-side of the maximal min-cut of a component, with ε added to the `padded` prices."""
        loyal = self._loyal
        unsold = {j: prices[j] - loyal[j] for j in part.goods}
        for j in padded:
            unsold[j] += epsilon
        return s_side(part.shape, unsold, self._money)

    def first_tight(
        self, goods: Iterable[int], prices: Sequence[Rational]
    ) -> tuple[Rational, frozenset[int]]:
        """x* and S* among these goods, which must be whole components."""
        found = [self.tight_set(part, prices) for part in self.components(goods)]
        least = min([factor for factor, _ in found])
        return least, frozenset().union(*[tight for factor, tight in found if factor == least])

    def tight_set(
        self, part: Component, prices: Sequence[Rational]
    ) -> tuple[Rational, Collection[int]]:
        """x* and S* within a component.

        Equality edges fix the ratios between its prices, so one search serves for as long as
        the edges last: we remember the price that the first good has when S* goes tight.
        """
        price = prices[part.goods[0]]
        if part.tight is None:
            factor, goods = self._search(part, prices)
            part.tight = price * factor, goods
        return part.tight[0] / price, part.tight[1]

    def _search(
        self, part: Component, prices: Sequence[Rational]
    ) -> tuple[Rational, Collection[int]]:
        """Lemma 7, as in `search.tight_set_search`, but with cuts alone.

        Any set's m(Γ(S)) / m(S) is at least x*, and so will do for the first x. A set that was
        tight a moment ago is the best guess.
        """
        goods: Collection[int] = part.goods
        if len(goods) == 1:
            return self._tight_at(goods, prices), goods
        guesses = {earlier.intersection(goods) for earlier in self._lately_tight}
        factor = min([self._tight_at(guess, prices) for guess in guesses if guess], default=None)
        factor, shape, loyal = factor or self._tight_at(goods, prices), part.shape, self._loyal
        while True:
            goods = s_side(shape, {j: prices[j] * factor - loyal[j] for j in goods}, self._money)
            before, factor = factor, self._tight_at(goods, prices)
            if factor == before or len(goods) == 1:
                self._lately_tight.append(frozenset(goods))
                return factor, goods
            shape = shape.touching(goods)

    def _tight_at(self, goods: Collection[int], prices: Sequence[Rational]) -> Rational:
        """m(Γ(S)) / m(S)."""
        pools = _NO_POOLS.union(*map(self._pools_of.__getitem__, goods))
        money = sum(map(self._money.__getitem__, pools), total(self._loyal, goods))
        return money / total(prices, goods)

    def _move(self, buyers: Iterable[int], money: Rational, before: Pool, after: Pool) -> None:
        for j in before ^ after:
            self.buyers_of[j] = self.buyers_of[j].symmetric_difference(buyers)
        if before:
            self._fund(before, -money)
        if after:
            self._fund(after, money)

    def _fund(self, pool: Pool, money: Rational) -> None:
        if len(pool) == 1:
            (j,) = pool
            self._loyal[j] += money
            if part := self._component[j]:
                part.tight = None
            return
        had = self._money.pop(pool, ZERO)
        if has := had + money:
            self._money[pool] = has
        for j in pool:
            (self._pools_of[j].add if has else self._pools_of[j].discard)(pool)
            if stale := self._component[j]:
                for member in stale.goods:
                    self._component[member] = None

    def _explore(self, root: int) -> Component:
        component = Component(*explore(root, self._pools_of))
        for j in component.goods:
            self._component[j] = component
        return component
