"""The bookkeeping beneath the algorithms. Each move changes the run and returns its event."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from fractions import Fraction
from functools import cached_property

from fisher_core.algorithms import events
from fisher_core.algorithms.balance import Piece
from fisher_core.algorithms.bang import BangPerBuck
from fisher_core.algorithms.bounds import smallest_epsilon
from fisher_core.algorithms.flow import Edge, neighbours
from fisher_core.algorithms.graph import Graph
from fisher_core.algorithms.state import Ledger, Snapshot, State
from fisher_core.algorithms.surpluses import Surpluses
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
        self._surpluses = Surpluses(self.graph)
        self._epoch = self._phase = 1
        self._phase_is_over = self._just_rose = False
        self._seen: set[object] = set()
        self._tied_in_race = frozenset[int]()
        self._hidden = defaultdict[int, set[int]](set)  # by buyer: all equalities that G may lack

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
        least, goods = self.graph.first_tight(self.active_goods, self.prices)
        edges = self._bang.next_edges(self.prices, self.graph.buyers_of, self.active_goods)
        self._tied_in_race = frozenset([i for _, i, _ in edges[1:]])
        self._hide([(i, j) for x, i, j in edges if x == least or len(edges) > 1])
        return events.Race(
            events.TightSet(fraction(least), goods, self.buyers_of(goods)),
            events.NewEdge(fraction(edges[0][0]), *edges[0][1:]) if edges else None,
        )

    def almost_tight(self) -> frozenset[int]:
        """The s-side of the maximal min-cut of the active part, with ε added to its prices."""
        epsilon, goods = fast(self.epsilon or 0), set[int]()
        for part in self.graph.components(self.active_goods):
            cheapest = min([self.prices[j] for j in part.goods])
            # Adding ε multiplies no price by more than this; below x* nothing can be tight.
            if 1 + epsilon / cheapest >= self.graph.tight_set(part, self.prices)[0]:
                goods |= self.graph.s_side(part, self.prices, epsilon, part.goods)
        return frozenset(goods)

    def loose_around(self, good: int) -> frozenset[int]:
        """The t-side of the maximal min-cut, with ε added to the frozen prices, near a new edge.

        The rest of the network keeps its sides: nothing there has changed since its last cut.
        """
        part, epsilon = self.graph.component_of(good), fast(self.epsilon or 0)
        goods = frozenset(part.goods)
        return goods - self.graph.s_side(part, self.prices, epsilon, goods - self.active_goods)

    def epsilon_is_tiny(self) -> bool:
        """Whether ε < 1 / (nΔ²). Δ is at least n, and few runs get far enough to need it."""
        epsilon = self.epsilon or ZERO
        return epsilon * len(self.goods) ** 3 < 1 and epsilon < self._smallest_epsilon

    @cached_property
    def _smallest_epsilon(self) -> Rational:
        return smallest_epsilon(self.market)

    def richest_buyers(self) -> tuple[frozenset[int], Rational]:
        """The buyers with the largest surplus in the balanced flow, and that surplus."""
        return self._surpluses.richest()

    def with_residual_path_into(self, buyers: frozenset[int]) -> frozenset[int]:
        """The other buyers who pay for a good that these want, or that those want, and so on."""
        return frozenset(self._surpluses.with_residual_path(buyers, self.prices))

    # Moves of every algorithm

    def start(self) -> events.Started:
        """Prices so low that any buyer could buy everything, and an edge for every good."""
        ledger, price = self.ledger, ZERO
        if self.goods:
            price = min([ONE, *[ledger.budgets[i] for i in ledger.buyers]]) / len(self.goods)
        for j in self.goods:
            self.prices[j] = price
        self._restore_edges()
        unwanted = frozenset(j for j in self.goods if not self.graph.buyers_of[j])
        for j, lower in self._bang.first_wanted_at(
            unwanted, self.prices, self.graph.goods_of
        ).items():
            self.prices[j] = lower
        self._restore_edges()
        return events.Started(self._state(), fraction(price), unwanted)

    def raise_prices(self, race: events.Race) -> Iterator[events.PricesRaised]:
        """Multiply the active prices by the winner's x. At x = 1 there is nothing to report."""
        if (x := fast(factor := race.winner.factor)) > ONE:
            prices = self.prices
            for j in self.active_goods:
                prices[j] *= x
            self._bang.note_rise(prices, x)
            self._seen.clear()
            self._just_rose = True
            yield events.PricesRaised(self._state(), race, factor, self.active_goods)

    def freeze(self, race: events.Race, goods: frozenset[int]) -> events.TightSetFrozen:
        """Freeze the goods and their buyers, and drop those buyers' edges to active goods."""
        tight, buyers = race.tight, self.buyers_of(goods)
        self.active_goods -= goods
        dropped = self._drop_edges(buyers)
        state, self._phase_is_over = self._state(), True
        return events.TightSetFrozen(
            state=state,
            race=race,
            goods=tight.goods,
            buyers=tight.buyers,
            almost_tight_goods=goods - tight.goods,
            almost_tight_buyers=buyers - tight.buyers,
            dropped=dropped,
        )

    def add_edge(self, race: events.Race) -> events.EqualityEdgeAdded:
        assert race.edge is not None
        if not self._just_rose:
            self._refuse_to_cycle()
        self._just_rose = False
        i, j = race.edge.buyer, race.edge.good
        self.graph.connect(i, self.graph.goods_of[i] | {j})
        return events.EqualityEdgeAdded(self._state(), race, i, j)

    def thaw(self, good: int, loose: frozenset[int]) -> events.Thawed:
        """In the component of `good`, make the loose goods active and freeze the others."""
        part = self.component_of(good)
        was_active = part & self.active_goods
        thawed, freezing = loose - was_active, was_active - loose
        # Only a buyer with edges to both sides of the cut loses any.
        across, goods_of = self.graph.buyers_across(part - loose, loose), self.graph.goods_of
        were_active = {
            i for i in self.buyers_of(thawed) | across if not was_active.isdisjoint(goods_of[i])
        }
        self.active_goods = (self.active_goods - freezing) | thawed
        dropped = self._separate(across, loose)
        thawed_buyers = self.buyers_of(thawed) - were_active
        added = self._add_active_ties(thawed_buyers) if thawed else ()
        return events.Thawed(
            state=self._state(),
            goods=thawed,
            buyers=thawed_buyers,
            newly_frozen_goods=freezing,
            newly_frozen_buyers=self.buyers_of(freezing) | (across & were_active),
            dropped=dropped,
            added=added,
        )

    def finish(self) -> events.Finished:
        self._phase_is_over = False
        return events.Finished(self._state())

    def forget_states(self) -> None:
        """Before another algorithm takes over, to which these states are new."""
        self._seen.clear()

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
        pieces = self._surpluses.balance(self.prices, self.ledger.goods)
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
        goods_of, active = self.graph.goods_of, self.active_goods
        tied = [i for i in frozen_buyers if not goods_of[i].isdisjoint(active)]
        return self._separate(tied, active)

    def _separate(self, buyers: Collection[int], goods: frozenset[int]) -> tuple[Edge, ...]:
        dropped = self.graph.separate(buyers, goods) if buyers else ()
        self._hide(dropped)
        return dropped

    def _hide(self, edges: Iterable[Edge]) -> None:
        for i, j in edges:
            self._hidden[i].add(j)

    def _add_active_ties(self, thawed: frozenset[int]) -> tuple[Edge, ...]:
        """Make the active part the true equality graph, or a set could freeze that is not tight.

        It was so before, so only the thawed buyers and those who tied in the race can lack an edge.
        An equality arises only at the end of a race, so one that G lacks was dropped or tied there.
        """
        added: list[Edge] = []
        prices, utility, active = self.prices, self._bang.utility, self.active_goods
        for i in sorted(self._hidden.keys() & (thawed | self._tied_in_race)):
            if (known := self.graph.goods_of[i]) <= active:
                alpha = utility(i, k := min(known)) / prices[k]
                equal = {
                    j for j in self._hidden.pop(i) - known if utility(i, j) == alpha * prices[j]
                }
                self._hide([(i, j) for j in equal - active])
                if tied := equal & active:
                    added += [(i, j) for j in sorted(tied)]
                    self.graph.connect(i, known | tied)
        return tuple(added)

    def _restore_edges(self) -> tuple[Edge, ...]:
        known = self.graph.goods_of
        best = self._bang.best_goods(self.prices, known)
        restored = sorted([(i, j) for i, goods in best.items() for j in goods if j not in known[i]])
        self.graph.connect_all(best)
        self._hidden.clear()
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
        prices, buyers_of = tuple(self.prices), tuple(self.graph.buyers_of)
        snapshot = Snapshot(prices, buyers_of, self.active_goods, active_buyers, balanced)
        entry = self.ledger.enter(snapshot)
        return State(self.epsilon, self._epoch, self._phase, snapshot, self.ledger, entry)
