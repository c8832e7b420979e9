"""What a lecturer asks the room before an event, in words that give nothing away."""

from collections.abc import Sequence

from fisher_core.algorithms import events as ev
from fisher_core.teaching.narration.searches import starts_a_race


def prompt_after(events: Sequence[ev.Event], step: int) -> str:
    """The question that the next step answers, or nothing if that step needs no guess."""
    if step + 1 == len(events):
        return ""
    now, following = events[step], events[step + 1]
    if starts_a_race(now, following):
        if now.state.frozen_goods:
            return "The active prices rise. Which comes first, a tight set or a new edge, and when?"
        return "The prices rise together. Which goods go tight first, and when?"
    if isinstance(following, ev.Thawed | ev.ActiveSetGrown):
        return "With this new edge, which goods thaw, if any?"
    if isinstance(following, ev.ActiveSetChosen):
        return "Whose goods will rise in this phase?"
    return ""
