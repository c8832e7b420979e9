"""The network N(p) of §3, its max-flow and its maximal min-cut.

Money flows from s to each good (capacity: its price), along equality edges (no limit) to the
buyers, and on to t (capacity: the budget).
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from itertools import compress, count
from operator import is_not
from typing import NamedTuple, TypeAlias

from fisher_core.exact import ZERO, Rational

Edge: TypeAlias = tuple[int, int]
"""A buyer and a good."""

Amounts: TypeAlias = Mapping[int, Rational] | Sequence[Rational]
BuyersOf: TypeAlias = Mapping[int, Collection[int]] | Sequence[Collection[int]]


class Network(NamedTuple):
    """N(p) without its prices: the buyers' budgets, and Γ(j) for each good j."""

    budgets: Amounts
    buyers_of: BuyersOf


class Flow:
    """A max-flow on the goods that `prices` names, and on their buyers.

    It grows from `start`, and no buyer ends up spending less than there.
    """

    __slots__ = ("buyers_of", "left", "paid", "prices", "unsold")

    def __init__(
        self,
        network: Network,
        prices: Mapping[int, Rational],
        start: Mapping[Edge, Rational] | None = None,
    ) -> None:
        budgets, self.buyers_of = network
        self.prices = prices
        self.left = {i: budgets[i] for j in prices for i in self.buyers_of[j]}
        self.paid: dict[int, dict[int, Rational]] = {i: {} for i in self.left}
        self.unsold = dict(prices)
        for (i, j), amount in (start or {}).items():
            self.paid[i][j] = amount
            self.left[i] -= amount
            self.unsold[j] -= amount
        self._sell()

    @property
    def spending(self) -> dict[Edge, Rational]:
        return {(i, j): amount for i, paid in self.paid.items() for j, amount in paid.items()}

    @property
    def value(self) -> Rational:
        return sum(self.prices.values(), ZERO) - sum(self.unsold.values(), ZERO)

    def s_side(self) -> frozenset[int]:
        """The goods on the s-side of the maximal min-cut: those that cannot reach t."""
        with_money = {i for i, money in self.left.items() if money}
        return cannot_reach_t(self.prices, self.buyers_of, with_money, self._payers)

    def _payers(self, good: int) -> list[int]:
        return [i for i in self.buyers_of[good] if good in self.paid[i]]

    def _sell(self) -> None:
        self._sell_directly()
        stuck: set[int] = set()
        for j in list(self.unsold):
            while j in self.unsold and j not in stuck:
                self._augment(j, stuck)

    def _sell_directly(self) -> None:
        """Use the paths s → good → buyer → t. On a tree listed leaves first, that is all."""
        left, paid, unsold = self.left, self.paid, {}
        for j, rest in self.unsold.items():
            if not rest:
                continue
            for i in filter(left.__getitem__, self.buyers_of[j]):
                money, own = left[i], paid[i]
                if money >= rest:
                    left[i], own[j] = money - rest, own[j] + rest if j in own else rest
                    break
                left[i], own[j], rest = ZERO, own[j] + money if j in own else money, rest - money
            else:
                unsold[j] = rest
        self.unsold = unsold

    def _augment(self, first: int, stuck: set[int]) -> None:
        """Sell more of a good along a shortest residual path, or learn that it is stuck."""
        reached_by: dict[int, Edge | None] = {first: None}
        queue = [first]
        for j in queue:
            for i in self.buyers_of[j]:
                if self.left[i]:
                    self._push(first, (i, j), reached_by)
                    return
                for other in self.paid[i]:
                    if other not in reached_by and other not in stuck:
                        reached_by[other] = (i, j)
                        queue.append(other)
        stuck.update(queue)

    def _push(self, first: int, last: Edge, reached_by: Mapping[int, Edge | None]) -> None:
        more, less = [last], []
        while before := reached_by[more[-1][1]]:
            less.append((before[0], more[-1][1]))
            more.append(before)
        amount = min(self.unsold[first], self.left[last[0]], *(self.paid[i][j] for i, j in less))
        for i, j in more:
            self.paid[i][j] = self.paid[i].get(j, ZERO) + amount
        for i, j in less:
            _subtract(self.paid[i], j, amount)
        _subtract(self.unsold, first, amount)
        self.left[last[0]] -= amount


class MovingFlow(Flow):
    """A max-flow that follows a run. Each step costs only as much as it changes."""

    __slots__ = ("_edges", "_in_order", "_prices")

    def __init__(
        self,
        budgets: Sequence[Rational],
        prices: Sequence[Rational],
        edges: Sequence[frozenset[int]],
        start: Mapping[Edge, Rational],
    ) -> None:
        self._prices, self._edges = prices, edges
        self._in_order = [sorted(buyers) for buyers in edges]
        super().__init__(Network(budgets, self._in_order), dict(enumerate(prices)), start)
        self.left = {i: self.left.get(i, budget) for i, budget in enumerate(budgets)}
        self.paid = {i: self.paid.get(i, {}) for i in self.left}

    def move_to(self, prices: Sequence[Rational], edges: Sequence[frozenset[int]]) -> None:
        """Money on a dropped edge goes back to its buyer. No price may have fallen."""
        unsold = {j: prices[j] - self._prices[j] for j in _replaced(self._prices, prices)}
        for j in _replaced(self._edges, edges):
            self._in_order[j] = sorted(edges[j])
            for i in self._edges[j] - edges[j]:
                if amount := self.paid[i].pop(j, None):
                    self.left[i] += amount
                    unsold[j] = unsold.get(j, ZERO) + amount
        self._prices, self._edges = prices, edges
        self.unsold = {j: unsold[j] for j in sorted(unsold)}
        self._sell()


def _replaced(before: Sequence[object], after: Sequence[object]) -> Iterable[int]:
    return () if before is after else compress(count(), map(is_not, before, after))


def cannot_reach_t(
    goods: Collection[int],
    buyers_of: BuyersOf,
    with_money: Collection[int],
    payers: Callable[[int], Iterable[int]],
) -> frozenset[int]:
    """In the residual network, a good reaches t through a buyer who does, and then so do its
    payers, who can take their money back. The buyers `with_money` left reach t directly."""
    reaching = set(with_money)
    while True:
        stuck = []
        for j in goods:
            if reaching.isdisjoint(buyers_of[j]):
                stuck.append(j)
            else:
                reaching.update(payers(j))
        if len(stuck) == len(goods):
            return frozenset(stuck)
        goods = stuck[::-1]  # turning round follows a chain quickly, whichever way it is listed


def is_forest(buyers_of: Iterable[frozenset[int]]) -> bool:
    """
    >>> is_forest([frozenset({0, 1}), frozenset({1, 2})]), is_forest([frozenset({0, 1})] * 2)
    (True, False)
    """
    trees = list[frozenset[int]]()
    for buyers in buyers_of:
        joined = [tree for tree in trees if not tree.isdisjoint(buyers)]
        if any(len(tree & buyers) > 1 for tree in joined):
            return False
        trees = [*[tree for tree in trees if tree not in joined], buyers.union(*joined)]
    return True


def neighbours(network: Network, goods: Collection[int]) -> frozenset[int]:
    """Γ(S): the buyers with an edge to one of these goods."""
    return frozenset().union(*map(network.buyers_of.__getitem__, goods))


def total(amounts: Amounts, members: Collection[int]) -> Rational:
    """m(S): the prices of some goods, or the budgets of some buyers, added up."""
    return sum(map(amounts.__getitem__, members), ZERO)


def _subtract(amounts: dict[int, Rational], key: int, amount: Rational) -> None:
    amounts[key] -= amount
    if not amounts[key]:
        del amounts[key]
