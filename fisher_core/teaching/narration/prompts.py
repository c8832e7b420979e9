"""What a lecturer asks the room before an event, in words that give nothing away."""

from collections.abc import Sequence

from fisher_core.algorithms import events as ev
from fisher_core.algorithms.state import ledger_of
from fisher_core.teaching.narration.searches import starts_a_race
from fisher_core.teaching.words import Names


def prompt_after(events: Sequence[ev.Event], step: int) -> str:
    """The question that the next step answers, or nothing if that step needs no guess."""
    if step + 1 == len(events) or is_a_tie(events[step + 1]):
        return ""
    now, following = events[step], events[step + 1]
    if starts_a_race(now, following):
        if now.state.frozen_goods:
            return (
                "The active prices rise by a factor x. "
                "Which comes first, a tight set or a new edge, and at what x?"
            )
        return "All prices rise by a factor x. Which goods go tight first, and at what x?"
    if isinstance(following, ev.Thawed | ev.ActiveSetGrown):
        return f"{new_edge_at(events, step)} Which goods thaw, if any?"
    if isinstance(following, ev.ActiveSetChosen):
        return "Which buyers are active in this phase, and so which prices rise?"
    return ""


def is_a_tie(event: ev.Event) -> bool:
    """Whether the event needs no rise, so that the step before it already shows it coming."""
    return (
        isinstance(event, ev.TightSetFrozen | ev.EqualityEdgeAdded)
        and event.race.winner.factor == 1
    )


def new_edge_at(events: Sequence[ev.Event], step: int) -> str:
    """The edge that the next step thaws by. Under `balanced` it came one step earlier."""
    edge = events[step - isinstance(events[step], ev.FlowBalanced)]
    assert isinstance(edge, ev.EqualityEdgeAdded)
    names = Names(ledger_of(edge.state).market)
    return f"{names.buyer[edge.buyer]} has a new edge to {names.good[edge.good]}."
