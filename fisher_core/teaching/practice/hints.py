"""Hints for finding the prices. Each is one sum, and doing them in turn ends at the equilibrium.

In a component of the equilibrium's equality graph, ties fix the ratios of the prices and budgets
fix their total. So the hints set the ties along a spanning tree, parents first, and then scale the
component. None moves a price that is right, or undoes an earlier hint.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from fisher_core.algorithms.bang import BangPerBuck
from fisher_core.algorithms.flow import total
from fisher_core.exact import ZERO, Rational, fast
from fisher_core.market import Market
from fisher_core.teaching.practice.rounding import Typed, exactly
from fisher_core.teaching.words import Names, either, number, told_apart

CLOSE = Fraction(1, 80)
"""A ratio or total that is off by less may be a right sum, done with rounded numbers."""

Prices = Mapping[int, Rational]
"""Per unit, of each good that takes part."""


class Tie(NamedTuple):
    """At the equilibrium, the buyer gets as much per coin from `good` as from `parent`."""

    buyer: int
    parent: int
    good: int


def hint(market: Market, tried: Mapping[int, Typed], exact: Prices) -> str:
    """The next move, from prices that are not all right."""
    costs = [fast(exact.get(j, ZERO) * supply) for j, supply in enumerate(market.supplies)]
    best = BangPerBuck(market).best_goods(costs, [()] * len(market.buyers))
    right = {j for j in exact if tried[j].stands_for(exact[j])}
    first = min(exact.keys() - right)
    goods = {first, *[tie.good for tie in _tree([first], best)]}
    coach = _Coach(market, {j: price.value for j, price in tried.items()}, exact)
    if anchors := sorted(goods & right):
        tie = next(_tree(anchors, best))
        text = coach.close(tie.good) if coach.has(tie) else coach.make(tie)
    elif missing := [tie for tie in _tree([first], best) if not coach.has(tie)]:
        text = coach.make(missing[0])
    else:
        buyers = [i for i in best if goods.intersection(best[i])]
        text = coach.scale(sorted(goods), buyers)
    return told_apart(text)[0]


def _tree(roots: Sequence[int], best: Mapping[int, Collection[int]]) -> Iterator[Tie]:
    """Breadth first, so a good's parent comes before it."""
    goods, buyers = list(roots), sorted(best)
    for parent in goods:
        for i in [i for i in buyers if parent in best[i]]:
            buyers.remove(i)
            for good in sorted(set(best[i]).difference(goods)):
                goods.append(good)
                yield Tie(i, parent, good)


class _Coach:
    def __init__(self, market: Market, tried: Prices, exact: Prices) -> None:
        self._market, self._names = market, Names(market)
        self._tried, self._exact = tried, exact

    def has(self, tie: Tie) -> bool:
        return abs(self._excess(tie) - 1) <= CLOSE

    def make(self, tie: Tie) -> str:
        names, utility = self._names, self._market.utilities[tie.buyer]
        buyer, parent, good = names.buyer[tie.buyer], names.good[tie.parent], names.good[tie.good]
        return (
            f"Aim for a tie. At the equilibrium, {buyer} gets as much per coin from {good} as from "
            f"{parent}. {'Lower' if self._excess(tie) > 1 else 'Raise'} the price of {good} until "
            f"the two prices are in the ratio of those utilities, "
            f"{number(utility[tie.good])} : {number(utility[tie.parent])}."
        )

    def scale(self, goods: Sequence[int], buyers: Sequence[int]) -> str:
        market, names = self._market, self._names
        cost = sum((self._tried[j] * market.supplies[j] for j in goods), ZERO)
        money = total(market.budgets, buyers)
        if len(goods) > 1 and abs(cost / money - 1) <= CLOSE:
            return self.close(goods[0])
        how = either(
            goods, "its price until all of it costs", "their prices by one factor until they cost"
        )
        return (
            f"At the equilibrium, {names.buyers(buyers)} alone {either(buyers, 'pays', 'pay')} for "
            f"{names.goods(goods)}, and for nothing else. {'Lower' if cost > money else 'Raise'} "
            f"{how} {number(money)}, not {number(cost)}."
        )

    def close(self, good: int) -> str:
        """What is left of the error may be rounding, which another sum would not mend."""
        return f"You are close. The price of {self._names.good[good]} {exactly(self._exact[good])}."

    def _excess(self, tie: Tie) -> Rational:
        """How many times too dear the good is, beside its parent."""
        tried, exact = self._tried, self._exact
        return tried[tie.good] / tried[tie.parent] * exact[tie.parent] / exact[tie.good]
