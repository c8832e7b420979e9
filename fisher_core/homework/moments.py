"""The two moments of a run that homework asks about: before a tight set, and before a new edge.

A student sees all parts at once. So each moment is stated in full, and the later one comes after
the answers to the earlier have been overwritten. A slip at the first costs nothing at the second,
and the second gives nothing away.
"""

from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from itertools import islice, product
from typing import NamedTuple

from fisher_core.algorithms import steps
from fisher_core.algorithms.events import (
    ActiveSetGrown,
    EqualityEdgeAdded,
    Event,
    PricesRaised,
    Thawed,
    TightSetFrozen,
)
from fisher_core.algorithms.flow import Edge
from fisher_core.algorithms.state import State
from fisher_core.market import Market

LONGEST_RUN = 80

DENOMINATORS = {"basic": {1}, "scaling": {1}, "balanced": {1, 2, 4, 5}}
"""Of x and the stated prices. Balanced flows hardly ever has whole ones on the way."""


class Moments(NamedTuple):
    """Each is the step before a rise. Its event comes two steps later."""

    tight: int
    edge: int
    buyer: int  # one who has two best buys at the later moment

    @property
    def later(self) -> int:
        return max(self.tight, self.edge)


def moments_of(market: Market, algorithm: str) -> Moments | None:
    """None unless the market makes fair homework."""
    if market.notices:
        return None
    events = list(islice(steps(market, algorithm), LONGEST_RUN))
    if events[-1].kind != "finished":
        return None
    handy = DENOMINATORS[algorithm]
    tights = [k for k in _pauses(events, TightSetFrozen, handy) if _asks_a_set(events, k, handy)]
    edges = [k for k in _pauses(events, EqualityEdgeAdded, handy) if _thawed(events, k)]
    for tight, edge in product(tights, edges):
        # Balanced flows starts with new edges. The other two are asked about their first rise.
        if not (edge < tight if algorithm == "balanced" else tight == 0):
            continue
        hides = _hides_the_edge if edge < tight else _hides_the_set
        earlier, later = sorted([tight, edge])
        if not (hides(events, earlier, events[later].state) and _settles(market, events, later)):
            continue
        # Its phases also start with ties, as dropped edges return. No student meets those.
        seen = [tight + 2, edge + 2] if algorithm == "balanced" else range(later + 3)
        if any(_is_a_tie(market, events, k) for k in seen):
            continue
        buyers = [i for i, _ in sorted(events[later].state.edges)]
        if undecided := [i for i in buyers if buyers.count(i) == 2]:
            return Moments(tight, edge, undecided[0])
    return None


def _pauses(events: Sequence[Event], kind: type[Event], handy: set[int]) -> Iterator[int]:
    """The steps before a rise to such an event, with prices that can be worked by hand."""
    start = events[0].state.prices[0]
    for k, (now, rise, event) in enumerate(zip(events, events[1:], events[2:], strict=False)):
        if isinstance(event, kind) and isinstance(rise, PricesRaised):
            risen = [price for price in now.state.prices if price and price != start]
            if all(price.denominator in handy for price in risen):
                yield k


def _asks_a_set(events: Sequence[Event], pause: int, handy: set[int]) -> bool:
    rise = events[pause + 1]
    assert isinstance(rise, PricesRaised)
    is_a_choice = len(rise.goods) > 1 and len(_froze(events, pause)) < len(rise.state.prices)
    return rise.factor.denominator in handy and is_a_choice


def _froze(events: Sequence[Event], pause: int) -> frozenset[int]:
    return events[pause + 2].state.frozen_goods - events[pause].state.frozen_goods


def thaw_after(events: Sequence[Event], pause: int) -> int:
    """The step of the thaw that follows a new edge."""
    later = range(pause + 1, len(events))
    return next(k for k in later if isinstance(events[k], Thawed | ActiveSetGrown))


def _thawed(events: Sequence[Event], pause: int) -> frozenset[int]:
    return events[pause].state.frozen_goods - events[thaw_after(events, pause)].state.frozen_goods


def _hides_the_set(events: Sequence[Event], pause: int, later: State) -> bool:
    rise = events[pause + 1]
    assert isinstance(rise, PricesRaised)
    shown = [later.frozen_goods, *components(later.edges, later.frozen_goods)]
    telling = {rise.factor, *(rise.state.prices[j] for j in rise.goods)}
    is_a_choice = len(later.frozen_goods) > 1
    return is_a_choice and _froze(events, pause) not in shown and not telling & set(later.prices)


def _hides_the_edge(events: Sequence[Event], pause: int, later: State) -> bool:
    edge, before = events[pause + 2], events[pause].state
    assert isinstance(edge, EqualityEdgeAdded)
    pairs = zip(before.prices, later.prices, strict=True)
    all_rose = all(was != now for was, now in pairs)
    return all_rose and len(before.frozen_goods) > 1 and (edge.buyer, edge.good) not in later.edges


def _settles(market: Market, events: Sequence[Event], pause: int) -> bool:
    """Whether the edges follow from the prices here, and the next event leaves the final ones."""
    now, after = events[pause].state, events[pause + 2].state
    final = best_buys(market, events[-1].state)
    return after.edges == final == best_buys(market, after) and now.edges == best_buys(market, now)


def _is_a_tie(market: Market, events: Sequence[Event], step: int) -> bool:
    """Whether an event comes at x = 1, or shares its x with another set or edge."""
    event, before = events[step], events[step - 1]
    if not isinstance(event, TightSetFrozen | EqualityEdgeAdded):
        return False
    race = event.race
    if not isinstance(before, PricesRaised) or (
        race.edge and race.edge.factor == race.tight.factor
    ):
        return True
    hidden = best_buys(market, events[step - 2].state) - events[step - 2].state.edges
    if isinstance(event, TightSetFrozen):
        return len(components(before.state.edges, race.tight.goods)) > 1
    return len(best_buys(market, event.state) - before.state.edges - hidden) > 1


def best_buys(market: Market, state: State) -> frozenset[Edge]:
    found = set()
    for i, row in enumerate(market.utilities):
        worth = [u / (price or Fraction(1)) for u, price in zip(row, state.prices, strict=True)]
        best = max(worth)
        found |= {(i, j) for j, value in enumerate(worth) if value == best}
    return frozenset(found)


def components(edges: Collection[Edge], goods: Collection[int]) -> list[frozenset[int]]:
    """These goods, in the groups that the edges among them join."""
    groups = [frozenset({j}) for j in sorted(goods)]
    for buyer in {i for i, _ in edges}:
        joined = [group for group in groups if any((buyer, j) in edges for j in group)]
        if len(joined) > 1:
            groups = [*(g for g in groups if g not in joined), frozenset().union(*joined)]
    return sorted(groups, key=min)
