"""When ε first matters. Until then a run of ε-scaling is one of Algorithm 1, and is told as one."""

from collections.abc import Sequence

from fisher_core.algorithms import events as ev
from fisher_core.algorithms.state import snapshot_of


def first_effect(events: Sequence[ev.Event]) -> int:
    """The first step at which ε changes something, or the number of steps if it never does.

    >>> from fisher_core import steps
    >>> from fisher_core.teaching.examples import EXAMPLES
    >>> first_effect(list(steps(EXAMPLES["cafe"].market, "scaling")))
    9
    """
    if events[0].state.epsilon is not None:
        for step in range(1, len(events)):
            if _departs(events[step - 1], events[step]):
                return step
    return len(events)


def component(edge: ev.EqualityEdgeAdded) -> frozenset[int]:
    """The frozen goods that edges join to the new edge's good: what Algorithm 1 would thaw."""
    buyers_of, frozen = snapshot_of(edge.state).buyers_of, edge.state.frozen_goods
    goods, new = set[int](), {edge.good}
    while new:
        goods |= new
        buyers = {i for j in new for i in buyers_of[j]}
        new = {j for j in frozen - goods if not buyers.isdisjoint(buyers_of[j])}
    return frozenset(goods)


def _departs(before: ev.Event, event: ev.Event) -> bool:
    if isinstance(event, ev.TightSetFrozen):
        return bool(event.almost_tight_goods)
    if isinstance(event, ev.Thawed) and isinstance(before, ev.EqualityEdgeAdded):
        return event.goods != component(before)
    return isinstance(event, ev.EpsilonReduced)
