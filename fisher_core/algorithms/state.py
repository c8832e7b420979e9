"""What a run looks like at one moment. The costly parts are worked out when first asked for."""

import weakref
from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from types import MappingProxyType
from typing import ClassVar, Generic, NamedTuple, TypeVar

from fisher_core.algorithms.balance import Piece
from fisher_core.algorithms.flow import (
    Edge,
    Flow,
    MovingFlow,
    Network,
    is_forest,
    neighbours,
    total,
)
from fisher_core.exact import ZERO, Rational, fast, fraction
from fisher_core.market import Market, participants

T = TypeVar("T")

MOST_PAIRS_FOLLOWED = 30_000
"""Up to this many buyer-good pairs, each step's flow continues the one before it, so money never
jumps without cause. Past it, that would hold the whole run in memory for no one to watch."""

KEPT_EVERY, MOST_RECENT = 32, 256
"""The flow of one step in so many is kept for good. The others are made again when needed."""


class Snapshot(NamedTuple):
    """The working data of a run. A price here is for the good's whole supply."""

    prices: tuple[Rational, ...]
    buyers_of: tuple[frozenset[int], ...]
    active_goods: frozenset[int]
    active_buyers: frozenset[int] | None = None  # None for Γ(active goods)
    balanced: tuple[Piece, ...] = ()


class Ledger:
    """What all states of a run share: the market, and the flow at each step."""

    def __init__(self, market: Market) -> None:
        self.market = market
        self.buyers, self.goods = participants(market).buyers, participants(market).goods
        self.budgets = [fast(budget) for budget in market.budgets]
        self.supplies = [fast(supply) for supply in market.supplies]
        self.money = total(self.budgets, self.buyers)
        self._follows = len(market.buyers) * len(market.goods) <= MOST_PAIRS_FOLLOWED
        self._snapshots: list[Snapshot] = []
        self._kept: dict[int, dict[Edge, Rational]] = {}
        self._recent: dict[int, dict[Edge, Rational]] = {}
        self._paused: dict[int, MovingFlow] = {}  # where the last reader stopped; one may take it

    def enter(self, snapshot: Snapshot) -> int:
        if self._follows:
            self._snapshots.append(snapshot)
        return len(self._snapshots) - 1

    def spending(self, entry: int, snapshot: Snapshot) -> dict[Edge, Rational]:
        """Threads need no lock here: at worst, two of them work out the same flow."""
        if not self._follows:
            return self._afresh(snapshot)
        first = entry
        while (known := self._recent.get(first, self._kept.get(first))) is None:
            if first == 0 or self._snapshots[first].balanced:
                known = self._remember(first, self._afresh(self._snapshots[first]))
                break
            first -= 1
        if first == entry:
            return known
        if entry - first > KEPT_EVERY and self._has_one_flow(snapshot):
            return self._afresh(snapshot)
        flow = self._paused.pop(first, None) or MovingFlow(
            self.budgets, *self._snapshots[first][:2], known
        )
        for k in range(first + 1, entry + 1):
            flow.move_to(*self._snapshots[k][:2])
            if k == entry or not k % KEPT_EVERY:
                known = self._remember(k, flow.spending)
        self._paused = {entry: flow}
        return known

    def _has_one_flow(self, now: Snapshot) -> bool:
        """With all money spent on a forest, the steps before make no difference."""
        return sum(now.prices, ZERO) == self.money and is_forest(now.buyers_of)

    def _remember(self, entry: int, flow: dict[Edge, Rational]) -> dict[Edge, Rational]:
        if len(self._recent) >= MOST_RECENT:
            self._recent = {}
        (self._recent if entry % KEPT_EVERY else self._kept)[entry] = flow
        return flow

    def _afresh(self, now: Snapshot) -> dict[Edge, Rational]:
        if now.balanced:
            return {edge: paid for piece in now.balanced for edge, paid in piece.spending.items()}
        network = Network(self.budgets, {j: sorted(now.buyers_of[j]) for j in self.goods})
        return Flow(network, {j: now.prices[j] for j in self.goods}).spending


class _Lately(Generic[T]):
    """A cached property of which only the latest values, over all states, are held.

    Whoever reads a long run from end to end would otherwise leave it several times as large.
    """

    MOST = 1000
    _held: ClassVar[deque[tuple["weakref.ref[State]", str]]] = deque()

    def __init__(self, make: Callable[["State"], T]) -> None:
        self._make, self.__doc__ = make, make.__doc__

    def __get__(self, state: "State", owner: type | None = None) -> T:
        if state is None:
            return self
        value = vars(state)[self._make.__name__] = self._make(state)
        self._held.append((weakref.ref(state), self._make.__name__))
        if len(self._held) > self.MOST:
            oldest, name = self._held.popleft()
            if (holder := oldest()) is not None:
                vars(holder).pop(name, None)
        return value


@dataclass(frozen=True)
class State:
    """The market after an event. Buyers and goods are indices, in the market's order."""

    epsilon: Fraction | None
    """ε, or None in an algorithm that has none."""
    epoch: int
    phase: int
    _snapshot: Snapshot = field(repr=False, hash=False)
    _ledger: Ledger = field(repr=False, compare=False)
    _entry: int = field(repr=False, compare=False)

    @_Lately
    def prices(self) -> tuple[Fraction | None, ...]:
        """Prices per unit; None for a good with supply 0."""
        pairs = zip(self._snapshot.prices, self._ledger.supplies, strict=True)
        return tuple(fraction(price / supply) if supply else None for price, supply in pairs)

    @cached_property
    def surplus(self) -> Fraction:
        """M − f: the money not yet spent."""
        return fraction(self._ledger.money - sum(self._snapshot.prices, ZERO))

    @_Lately
    def frozen_goods(self) -> frozenset[int]:
        return frozenset(self._ledger.goods) - self._snapshot.active_goods

    @_Lately
    def frozen_buyers(self) -> frozenset[int]:
        active = self._snapshot.active_buyers
        if active is None:
            active = neighbours(network_of(self), self._snapshot.active_goods)
        return frozenset(self._ledger.buyers) - active

    @_Lately
    def edges(self) -> frozenset[Edge]:
        """The working equality graph, as (buyer, good) pairs."""
        buyers_of = self._snapshot.buyers_of
        return frozenset((i, j) for j, buyers in enumerate(buyers_of) for i in buyers)

    @property
    def spending(self) -> Mapping[Edge, Fraction]:
        """A max-flow: the money on each (buyer, good) edge that carries any."""
        return MappingProxyType(self._spending)

    @_Lately
    def _spending(self) -> dict[Edge, Fraction]:
        return {edge: fraction(paid) for edge, paid in sorted(flow_of(self).items())}


# The layers above read a state's working data through these.


def snapshot_of(state: State) -> Snapshot:
    return state._snapshot


def ledger_of(state: State) -> Ledger:
    return state._ledger


def network_of(state: State) -> Network:
    return Network(state._ledger.budgets, state._snapshot.buyers_of)


def flow_of(state: State) -> dict[Edge, Rational]:
    return state._ledger.spending(state._entry, state._snapshot)


def money_left(state: State) -> list[Rational]:
    """Each buyer's budget, less what the flow spends."""
    left = list(state._ledger.budgets)
    for (i, _), paid in flow_of(state).items():
        left[i] -= paid
    return left
