"""Which buyers of a large market to keep an eye on, from one step to the next."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from operator import itemgetter, sub
from typing import NamedTuple

from fisher_core.algorithms import events as ev
from fisher_core.algorithms.flow import Edge
from fisher_core.algorithms.screen import log
from fisher_core.algorithms.state import State, snapshot_of
from fisher_core.market import Market
from fisher_core.teaching.narration.searches import starts_a_race

CONTENDERS = 4
"""The buyer of the nearest new edge is drawn as one of so many, so that it does not give itself
away."""


class Watched(NamedTuple):
    contenders: tuple[Edge, ...] = ()  # edges that are not there yet, the nearest first
    lead: int | None = None  # the buyer of the new edge, for as long as the steps are about it
    moved: frozenset[int] = frozenset()  # buyers who have just come to their group


class Watcher:
    """Floats choose whom to draw here, and decide nothing else."""

    def __init__(self, market: Market, events: Sequence[ev.Event]) -> None:
        self._market, self._events = market, events
        self._contenders = lru_cache(4)(self._find_contenders)

    def at(self, step: int) -> Watched:
        event, start = self._events[step], self._race_start(step)
        changed = [getattr(event, name, ()) for name in ("added", "dropped", "restored")]
        moved = {i for edges in changed for i, _ in edges}
        if step and (rejoining := self._lead(step - 1)) is not None:
            moved.add(rejoining)
        contenders = () if start is None else self._contenders(start)
        return Watched(contenders, self._lead(step), frozenset(moved))

    def _lead(self, step: int) -> int | None:
        for event in reversed(self._events[max(step - 2, 0) : step + 1]):
            if isinstance(event, ev.EqualityEdgeAdded):
                return event.buyer
            if hasattr(event, "race") or isinstance(event, ev.EpsilonReduced):
                break
        return None

    def _race_start(self, step: int) -> int | None:
        """Where the race starts that this step comes before, runs, or ends with a new edge."""
        events = self._events
        if step + 1 < len(events) and starts_a_race(events[step], events[step + 1]):
            return step
        if not isinstance(events[step], ev.PricesRaised | ev.EqualityEdgeAdded):
            return None
        return step - 1 - isinstance(events[step - 1], ev.PricesRaised)

    def _find_contenders(self, start: int) -> tuple[Edge, ...]:
        """The nearest edge, and for each of the next distances one buyer who is that far off."""
        first: ev.NewEdge | None = vars(self._events[start + 1])["race"].edge
        if first is None:
            return ()
        offers = self._offers(self._events[start].state)
        rivals, others = {offers[first.buyer][0]: (first.buyer, first.good)}, []
        for gap, i, j in sorted((gap, i, j) for i, (gap, j) in offers.items()):
            if rivals.setdefault(gap, (i, j))[0] != i:
                others.append((i, j))
            if len(rivals) == CONTENDERS:
                break
        return (*rivals.values(), *reversed(others))[:CONTENDERS]

    def _offers(self, state: State) -> dict[int, tuple[float, int]]:
        """For each active buyer, the best frozen good, and the log of the x that it needs."""
        now, frozen, idle = snapshot_of(state), sorted(state.frozen_goods), state.frozen_buyers
        prices, logs, offers = [log(price) for price in now.prices], self._logs, {}
        own = {i: k for k in now.active_goods for i in now.buyers_of[k] if i not in idle}
        of_frozen = itemgetter(*frozen, frozen[0])  # twice, so that even one comes as a tuple
        frozen_prices = of_frozen(prices)
        for i, k in own.items():
            row = logs[i]
            bangs = list(map(sub, of_frozen(row), frozen_prices))
            best = max(bangs)
            offers[i] = round(row[k] - prices[k] - best, 9), frozen[bangs.index(best)]
        return offers

    @cached_property
    def _logs(self) -> list[list[float]]:
        """Of the utilities of whole supplies."""
        supplies = [log(supply) for supply in self._market.supplies]
        return [
            [log(utility) + supply for utility, supply in zip(row, supplies, strict=True)]
            for row in self._market.utilities
        ]
