"""Balanced flows: the max-flows that leave the least sum of squared surpluses."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from fisher_core.algorithms.flow import Edge, Flow, Network, neighbours, total
from fisher_core.exact import ZERO, Rational

_DELTA = attrgetter("delta")


class Level(NamedTuple):
    """Goods, and the buyers who are to pay for them and each keep δ, or all they have if less."""

    delta: Rational
    goods: Collection[int]
    buyers: Collection[int]


class Levelling(NamedTuple):
    """One max-flow of the search: these goods, and their buyers with every budget lowered by δ."""

    delta: Rational
    budgets: dict[int, Rational]
    flow: Flow


def balance_search(
    network: Network, prices: Sequence[Rational], goods: Collection[int], buyers: frozenset[int]
) -> Iterator[Levelling]:
    """Try to leave all buyers the same surplus δ; where that fails, split at the min-cut."""
    parts = [(goods, buyers, network.buyers_of)]
    while parts:
        goods, buyers, buyers_of = parts.pop()
        budgets = sorted([network.budgets[i] for i in buyers], reverse=True)
        delta = common_surplus(budgets, total(prices, goods))
        attempt = _try(Network(network.budgets, buyers_of), prices, Level(delta, goods, buyers))
        yield attempt
        flow = attempt.flow
        if flow.unsold:
            s_side = flow.s_side()
            drained = neighbours(Network(attempt.budgets, flow.buyers_of), s_side)
            parts.append(([j for j in goods if j not in s_side], buyers - drained, flow.buyers_of))
            parts.append(([j for j in goods if j in s_side], drained, flow.buyers_of))


def _try(network: Network, prices: Sequence[Rational], part: Level) -> Levelling:
    lowered = {i: max(network.budgets[i] - part.delta, ZERO) for i in part.buyers}
    buyers_of = {j: [i for i in network.buyers_of[j] if i in lowered] for j in part.goods}
    flow = Flow(Network(lowered, buyers_of), {j: prices[j] for j in part.goods})
    return Levelling(part.delta, lowered, flow)


def common_surplus(budgets: Iterable[Rational], cost: Rational) -> Rational:
    """The δ at which the budgets, each lowered by δ but not below 0, add up to `cost`.

    They must come largest first.
    """
    spare, payers = -cost, 0
    for budget in budgets:
        if budget * payers < spare:
            break
        spare += budget
        payers += 1
    return spare / payers


class Piece(NamedTuple):
    """A connected component, balanced. It holds no flows: they would be most of a run's memory."""

    network: Network
    prices: Sequence[Rational]
    goods: Sequence[int]  # leaves first
    levels: Sequence[Level]

    @property
    def attempts(self) -> tuple[Levelling, ...]:
        """The max-flows that find the levels."""
        buyers = neighbours(self.network, self.goods)
        return tuple(balance_search(self._leaves_first(), self.prices, self.goods, buyers))

    @property
    def spending(self) -> dict[Edge, Rational]:
        """The flows that `attempts` ends with, for which levels of equal δ are one level."""
        network, spending, taken = self._leaves_first(), {}, frozenset[int]()
        place = {j: k for k, j in enumerate(self.goods)}
        for delta, same in groupby(sorted(self.levels, key=_DELTA), _DELTA):
            goods = sorted([j for level in same for j in level.goods], key=place.__getitem__)
            part = Level(delta, goods, neighbours(network, goods) - taken)
            taken = taken.union(part.buyers)
            spending.update(_try(network, self.prices, part).flow.spending)
        return spending

    def _leaves_first(self) -> Network:
        """With the buyers in this order as well as the goods, few paths need augmenting."""
        budgets, buyers_of = self.network
        reach = {i: (k, i) for k, j in enumerate(self.goods) for i in buyers_of[j]}
        ordered = {j: sorted(buyers_of[j], key=reach.__getitem__) for j in self.goods}
        return Network(budgets, ordered)
