"""What the algorithms report: one immutable class for each kind of event, with its reason."""

from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar

from fisher_core.algorithms.flow import Edge
from fisher_core.algorithms.state import State


@dataclass(frozen=True)
class TightSet:
    """Event 1: these goods go tight against these buyers when the active prices are × factor."""

    factor: Fraction
    goods: frozenset[int]
    buyers: frozenset[int]


@dataclass(frozen=True)
class NewEdge:
    """Event 2: this buyer starts to want this frozen good when the active prices are × factor."""

    factor: Fraction
    buyer: int
    good: int


@dataclass(frozen=True)
class Race:
    """The two things that can stop a price rise. There is no edge if no one would ever switch."""

    tight: TightSet
    edge: NewEdge | None

    @property
    def winner(self) -> TightSet | NewEdge:
        """Whichever comes first. At the same x, the tight set does."""
        return self.edge if self.edge and self.edge.factor < self.tight.factor else self.tight


@dataclass(frozen=True)
class Event:
    kind: ClassVar[str]
    state: State


@dataclass(frozen=True)
class Started(Event):
    """Each good's whole supply costs `price`, but the `lowered` ones had to go below it."""

    kind = "started"
    price: Fraction
    lowered: frozenset[int]


@dataclass(frozen=True)
class PricesRaised(Event):
    """The prices of `goods` were multiplied by `factor`, which is above 1."""

    kind = "prices_raised"
    race: Race
    factor: Fraction
    goods: frozenset[int]


@dataclass(frozen=True)
class TightSetFrozen(Event):
    """`goods` and `buyers` are the tight set; the almost tight ones froze with it."""

    kind = "tight_set_frozen"
    race: Race
    goods: frozenset[int]
    buyers: frozenset[int]
    almost_tight_goods: frozenset[int]
    almost_tight_buyers: frozenset[int]
    dropped: tuple[Edge, ...]


@dataclass(frozen=True)
class EqualityEdgeAdded(Event):
    kind = "equality_edge_added"
    race: Race
    buyer: int
    good: int


@dataclass(frozen=True)
class Thawed(Event):
    """After a new edge, `goods` and `buyers` became active. In `scaling` others may freeze.

    The `added` edges are ties: equalities between an active buyer and an active good that the
    graph did not have yet.
    """

    kind = "thawed"
    goods: frozenset[int]
    buyers: frozenset[int]
    newly_frozen_goods: frozenset[int]
    newly_frozen_buyers: frozenset[int]
    dropped: tuple[Edge, ...]
    added: tuple[Edge, ...] = ()


@dataclass(frozen=True)
class EpsilonReduced(Event):
    """A new epoch: all is active, and the `restored` edges are back in the graph."""

    kind = "epsilon_reduced"
    old: Fraction
    new: Fraction
    restored: tuple[Edge, ...]


@dataclass(frozen=True)
class FlowBalanced(Event):
    """The equality graph was computed afresh, and the state's spending is a balanced flow."""

    kind = "flow_balanced"
    restored: tuple[Edge, ...]


@dataclass(frozen=True)
class ActiveSetChosen(Event):
    """A phase of `balanced` starts with the buyers (I) who have the largest surplus."""

    kind = "active_set_chosen"
    surplus: Fraction
    goods: frozenset[int]
    buyers: frozenset[int]
    dropped: tuple[Edge, ...]


@dataclass(frozen=True)
class ActiveSetGrown(Event):
    """These buyers joined I, and these goods joined J."""

    kind = "active_set_grown"
    goods: frozenset[int]
    buyers: frozenset[int]
    dropped: tuple[Edge, ...]


@dataclass(frozen=True)
class Finished(Event):
    kind = "finished"
