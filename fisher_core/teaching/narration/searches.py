"""The max-flows behind each step, as the paper would compute them.

The engine searches one component at a time and remembers the answers. Here the same functions are
called on the whole active part, from scratch: that is what students are shown and what is counted.
"""

from collections.abc import Sequence
from typing import NamedTuple

from fisher_core.algorithms import events as ev
from fisher_core.algorithms.balance import Levelling
from fisher_core.algorithms.flow import Flow
from fisher_core.algorithms.search import Attempt, flow_with_epsilon, tight_set_search
from fisher_core.algorithms.state import ledger_of, network_of, snapshot_of
from fisher_core.exact import fast


class Searches(NamedTuple):
    """The work done between one event and the next."""

    tight_set: Sequence[Attempt] = ()
    epsilon_cut: Flow | None = None
    balancing: Sequence[Levelling] = ()

    @property
    def max_flows(self) -> int:
        return len(self.tight_set) + (self.epsilon_cut is not None) + len(self.balancing)


def starts_a_race(before: ev.Event, event: ev.Event) -> bool:
    """Whether the event is the first to come of a race: a price rise, or a tie that needs none."""
    return hasattr(event, "race") and not isinstance(before, ev.PricesRaised)


def searches(before: ev.Event, event: ev.Event) -> Searches:
    state, now = before.state, snapshot_of(before.state)
    network, active = network_of(state), sorted(now.active_goods)
    attempts: Sequence[Attempt] = ()
    if starts_a_race(before, event):
        attempts = list(tight_set_search(network, now.prices, active))
    cut = None
    if state.epsilon is not None:
        epsilon = fast(state.epsilon)
        if isinstance(event, ev.TightSetFrozen):
            cut = flow_with_epsilon(network, now.prices, active, epsilon, now.active_goods)
        elif isinstance(event, ev.Thawed):
            goods = ledger_of(state).goods
            cut = flow_with_epsilon(network, now.prices, goods, epsilon, state.frozen_goods)
    balancing = [one for piece in snapshot_of(event.state).balanced for one in piece.attempts]
    return Searches(attempts, cut, balancing)
