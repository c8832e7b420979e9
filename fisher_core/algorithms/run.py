"""The bookkeeping beneath the algorithms. Each move changes the run and returns its event."""

from collections.abc import Collection, Iterator
from fractions import Fraction

from fisher_core.algorithms import events
from fisher_core.algorithms.balance import Balancer, Piece
from fisher_core.algorithms.bang import BangPerBuck
from fisher_core.algorithms.flow import Edge, neighbours
from fisher_core.algorithms.graph import Graph
from fisher_core.algorithms.search import flow_with_epsilon
from fisher_core.algorithms.state import Ledger, Snapshot, State
from fisher_core.errors import RunError
from fisher_core.exact import ONE, ZERO, Rational, fast, fraction, quote
from fisher_core.market import Market, size_of


class Run:
    """Prices p, the equality graph G, and the split into an active and a frozen part."""

    def __init__(self, market: Market) -> None:
        self.market = market
        self.ledger = Ledger(market)
        self.goods = frozenset(self.ledger.goods)
        self.prices = [ZERO] * len(market.goods)
        self.graph = Graph(self.ledger.budgets, len(market.goods))
        self.active_goods = self.goods
        self.epsilon: Fraction | None = None
        self._bang = BangPerBuck(market)
        self._balancer = Balancer(self.graph)
        self._epoch = self._phase = 1
        self._phase_is_over = False
        self._seen: set[object] = set()

    @property
    def surplus(self) -> Rational:
        return self.ledger.money - sum(self.prices, ZERO)

    def buyers_of(self, goods: Collection[int]) -> frozenset[int]:
        """Γ(S)."""
        return neighbours(self.graph.network, goods)

    def goods_of(self, buyers: Collection[int]) -> frozenset[int]:
        return frozenset().union(*[self.graph.goods_of[i] for i in buyers])

    def component_of(self, good: int) -> frozenset[int]:
        return frozenset(self.graph.component_of(good).goods)

    # Looking ahead

    def race(self) -> events.Race:
        """The x at which each of the two events would stop the active prices."""
        found = [part.tight_set(self.prices) for part in self.graph.components(self.active_goods)]
        least = min([factor for factor, _ in found])
        goods = frozenset().union(*[goods for factor, goods in found if factor == least])
        edge = self._bang.next_edge(self.prices, self.graph.buyers_of, self.active_goods)
        return events.Race(
            events.TightSet(fraction(least), goods, self.buyers_of(goods)),
            events.NewEdge(fraction(edge[0]), *edge[1:]) if edge else None,
        )

    def almost_tight(self) -> frozenset[int]:
        """The s-side of the maximal min-cut of the active part, with ε added to its prices."""
        epsilon, goods = fast(self.epsilon or 0), set[int]()
        for part in self.graph.components(self.active_goods):
            cheapest = min([self.prices[j] for j in part.goods])
            # Adding ε multiplies no price by more than this; below x* nothing can be tight.
            if 1 + epsilon / cheapest >= part.tight_set(self.prices)[0]:
                flow = flow_with_epsilon(part.network, self.prices, part.goods, epsilon, self.goods)
                goods |= flow.s_side()
        return frozenset(goods)

    def loose_around(self, good: int) -> frozenset[int]:
        """The t-side of the maximal min-cut, with ε added to the frozen prices, near a new edge.

        The rest of the network keeps its sides: nothing there has changed since its last cut.
        """
        part, frozen = self.graph.component_of(good), self.goods - self.active_goods
        epsilon = fast(self.epsilon or 0)
        flow = flow_with_epsilon(part.network, self.prices, part.goods, epsilon, frozen)
        return frozenset(part.goods) - flow.s_side()

    # Moves of every algorithm

    def start(self) -> events.Started:
        """Prices so low that any buyer could buy everything, and an edge for every good."""
        ledger, price = self.ledger, ZERO
        if self.goods:
            price = min([ONE, *[ledger.budgets[i] for i in ledger.buyers]]) / len(self.goods)
        for j in self.goods:
            self.prices[j] = price
        self._restore_edges()
        alphas = [
            self._bang.utility(i, min(goods)) / price if goods else ZERO
            for i, goods in enumerate(self.graph.goods_of)
        ]
        unwanted = frozenset(j for j in self.goods if not self.graph.buyers_of[j])
        for j in unwanted:
            self.prices[j] = self._bang.lowest_wanted_price(j, alphas)
        self._restore_edges()
        return events.Started(self._state(), fraction(price), unwanted)

    def raise_prices(self, race: events.Race) -> Iterator[events.PricesRaised]:
        """Multiply the active prices by the winner's x. At x = 1 there is nothing to report."""
        if (factor := race.winner.factor) > 1:
            x = fast(factor)
            for j in self.active_goods:
                self.prices[j] *= x
            self._seen.clear()
            yield events.PricesRaised(self._state(), race, factor, self.active_goods)

    def freeze(self, race: events.Race, goods: frozenset[int]) -> events.TightSetFrozen:
        """Freeze the goods and their buyers, and drop those buyers' edges to active goods."""
        tight, buyers = race.tight, self.buyers_of(goods)
        self.active_goods -= goods
        dropped = self._drop_edges(buyers)
        state, self._phase_is_over = self._state(), True
        return events.TightSetFrozen(
            state, race, tight.goods, tight.buyers,
            goods - tight.goods, buyers - tight.buyers, dropped,
        )  # fmt: skip

    def add_edge(self, race: events.Race) -> events.EqualityEdgeAdded:
        assert race.edge is not None
        self._refuse_to_cycle()
        i, j = race.edge.buyer, race.edge.good
        self.graph.connect(i, self.graph.goods_of[i] | {j})
        return events.EqualityEdgeAdded(self._state(), race, i, j)

    def thaw(self, good: int, loose: frozenset[int]) -> events.Thawed:
        """In the component of `good`, make the loose goods active and freeze the others."""
        part = self.component_of(good)
        was_active = part & self.active_goods
        frozen_buyers = self.buyers_of(part - loose)
        were_active = self.buyers_of(was_active)
        thawed = loose - was_active
        self.active_goods = (self.active_goods - part) | loose
        dropped = self._drop_edges(frozen_buyers)
        thawed_buyers = self.buyers_of(thawed) - were_active
        added = self._add_active_ties() if thawed else ()
        return events.Thawed(
            state=self._state(),
            goods=thawed,
            buyers=thawed_buyers,
            newly_frozen_goods=was_active - loose,
            newly_frozen_buyers=frozen_buyers & were_active,
            dropped=dropped,
            added=added,
        )

    def finish(self) -> events.Finished:
        self._phase_is_over = False
        return events.Finished(self._state())

    # Moves of `scaling`

    def next_epoch(self, epsilon: Fraction) -> events.EpsilonReduced:
        old, self.epsilon = self.epsilon or Fraction(0), epsilon
        self._epoch += 1
        self._phase_is_over = True
        self.active_goods = self.goods
        restored = self._restore_edges()
        return events.EpsilonReduced(self._state(), old, epsilon, restored)

    # Moves of `balanced`

    def balance(self, active_buyers: frozenset[int] | None = None) -> events.FlowBalanced:
        """Compute the equality graph and a balanced flow. With no buyers given, all is active."""
        if active_buyers is None:
            self.active_goods = self.goods
        restored = self._restore_edges()
        pieces = self._balancer.balance(self.prices, self.ledger.goods)
        return events.FlowBalanced(self._state(active_buyers, pieces), restored)

    def choose(self, buyers: frozenset[int], surplus: Rational) -> events.ActiveSetChosen:
        dropped = self._activate(buyers)
        return events.ActiveSetChosen(
            self._state(), fraction(surplus), self.active_goods, buyers, dropped
        )

    def grow(self, buyers: frozenset[int], joining: frozenset[int]) -> events.ActiveSetGrown:
        before = self.active_goods
        dropped = self._activate(buyers | joining)
        return events.ActiveSetGrown(self._state(), self.active_goods - before, joining, dropped)

    def _activate(self, buyers: frozenset[int]) -> tuple[Edge, ...]:
        self.active_goods = self.goods_of(buyers)
        return self.graph.separate(self.buyers_of(self.active_goods) - buyers, self.active_goods)

    # Beneath the moves

    def _drop_edges(self, frozen_buyers: frozenset[int]) -> tuple[Edge, ...]:
        tied = [i for j in self.active_goods for i in self.graph.buyers_of[j] & frozen_buyers]
        return self.graph.separate(set(tied), self.active_goods)

    def _add_active_ties(self) -> tuple[Edge, ...]:
        """Make the active part the true equality graph, or a set could freeze that is not tight."""
        added: list[Edge] = []
        for i, best in self._bang.best_goods(self.prices, self.graph.goods_of).items():
            known = self.graph.goods_of[i]
            if known <= self.active_goods and (tied := (best & self.active_goods) - known):
                added += [(i, j) for j in sorted(tied)]
                self.graph.connect(i, known | tied)
        return tuple(added)

    def _restore_edges(self) -> tuple[Edge, ...]:
        restored: list[Edge] = []
        for i, goods in self._bang.best_goods(self.prices, self.graph.goods_of).items():
            restored += [(i, j) for j in sorted(goods - self.graph.goods_of[i])]
            self.graph.connect(i, goods)
        return tuple(restored)

    def _refuse_to_cycle(self) -> None:
        """That an epoch ends is observed, not proved: a repeated state must not spin in silence."""
        now = self._epoch, self.active_goods, tuple(self.graph.buyers_of)
        if now in self._seen:
            name = quote(self.market.title or "untitled")
            raise RunError(
                f"The run on the market {name} ({size_of(self.market)}) came back to an earlier "
                f"state in phase {self._phase} and would never end. Try another algorithm."
            )
        self._seen.add(now)

    def _state(
        self, active_buyers: frozenset[int] | None = None, balanced: tuple[Piece, ...] = ()
    ) -> State:
        if self._phase_is_over:
            self._phase, self._phase_is_over = self._phase + 1, False
        snapshot = Snapshot(
            tuple(self.prices), tuple(self.graph.buyers_of), self.active_goods,
            active_buyers, balanced,
        )  # fmt: skip
        entry = self.ledger.enter(snapshot)
        return State(self.epsilon, self._epoch, self._phase, snapshot, self.ledger, entry)
