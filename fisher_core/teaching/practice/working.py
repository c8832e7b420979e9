"""The sums that a student would do with the run paused, as numbers and as clauses."""

from collections.abc import Collection, Iterator
from functools import cached_property
from itertools import combinations

from fisher_core.algorithms.flow import neighbours, total
from fisher_core.algorithms.search import tight_set_search
from fisher_core.algorithms.state import State, ledger_of, network_of, snapshot_of
from fisher_core.exact import ONE, ZERO, Rational, fast
from fisher_core.teaching.words import Names, either, number

MOST_GOODS_IN_SUBSETS = 8
"""With more active goods, no one works through every set of them."""


class Working:
    def __init__(self, state: State) -> None:
        self.state, self.market = state, ledger_of(state).market
        self.names, self.network = Names(self.market), network_of(state)
        self.prices, self.active_goods = snapshot_of(state).prices, snapshot_of(state).active_goods
        self.active_buyers = frozenset(ledger_of(state).buyers) - state.frozen_buyers

    def cost(self, goods: Collection[int], x: Rational, epsilon: Rational = ZERO) -> Rational:
        return total(self.prices, goods) * fast(x) + fast(epsilon) * len(goods)

    def money(self, goods: Collection[int], beyond: Collection[int] = ()) -> Rational:
        """What the buyers of `goods` have, leaving out those of the goods `beyond`."""
        buyers = neighbours(self.network, goods) - neighbours(self.network, beyond)
        return total(self.network.budgets, buyers)

    def bang(self, buyer: int, good: int) -> Rational:
        return self.market.utilities[buyer][good] / (self.state.prices[good] or 1)

    def alpha(self, buyer: int) -> Rational:
        return max(self.bang(buyer, j) for j in ledger_of(self.state).goods)

    @cached_property
    def factors(self) -> set[Rational]:
        """1, and every x that the right sum gives on some set or edge, first to come or not."""
        return {ONE, *map(fast, self._factors())}

    def _factors(self) -> Iterator[Rational]:
        goods = sorted(self.active_goods)
        sizes = range(1, len(goods) + 1) if len(goods) <= MOST_GOODS_IN_SUBSETS else [1]
        for members in (chosen for size in sizes for chosen in combinations(goods, size)):
            yield self.money(members) / total(self.prices, members)
        yield from (one.factor for one in tight_set_search(self.network, self.prices, goods))
        for i in self.active_buyers:
            alpha = self.alpha(i)
            yield from (alpha / bang for j in self.state.frozen_goods if (bang := self.bang(i, j)))

    def subject(self, goods: Collection[int]) -> str:
        """The goods, as the subject of "would cost"."""
        unit = all(self.market.supplies[j] == 1 for j in goods)
        return ("" if unit else "the whole supply of ") + self.names.goods(goods)

    def payers(self, goods: Collection[int]) -> str:
        """Γ(S), as the start of "… have 5". A frozen buyer may like the goods just as much."""
        active = "active " if self.state.frozen_buyers else ""
        buyers = either(neighbours(self.network, goods), "buyer has", "buyers have")
        return f"{either(goods, 'its', 'their')} {active}{buyers}"

    def weigh(self, goods: Collection[int], x: Rational) -> str:
        """The goods' cost at x, against their buyers' money."""
        return (
            f"{self.subject(goods)} would cost {number(self.cost(goods, x))}, "
            f"and {self.payers(goods)} {number(self.money(goods))}"
        )

    def compare(self, buyer: int, good: int, x: Rational) -> str:
        """An active buyer's best at x, against a frozen good."""
        return (
            f"{self.names.buyer[buyer]} would get {number(self.alpha(buyer) / x)} per coin from "
            f"active goods and {number(self.bang(buyer, good))} from {self.names.good[good]}"
        )
