"""The sums that a student would do with the run paused, as numbers and as clauses."""

from collections.abc import Collection

from fisher_core.algorithms.flow import neighbours, total
from fisher_core.algorithms.state import State, ledger_of, network_of, snapshot_of
from fisher_core.exact import ZERO, Rational, fast
from fisher_core.teaching.words import Names, either, number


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

    def subject(self, goods: Collection[int]) -> str:
        """The goods, as the subject of "would cost"."""
        unit = all(self.market.supplies[j] == 1 for j in goods)
        return ("" if unit else "the whole supply of ") + self.names.goods(goods)

    def payers(self, goods: Collection[int]) -> str:
        """Γ(S), as the start of "… bring 5". A frozen buyer may like the goods just as much."""
        active = "active " if self.state.frozen_buyers else ""
        buyers = either(neighbours(self.network, goods), "buyer brings", "buyers bring")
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
