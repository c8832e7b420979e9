"""What a run costs, in the units of the paper's bounds."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from fisher_core.algorithms.events import Event
from fisher_core.teaching.narration.searches import searches
from fisher_core.teaching.recording import Progress, no_progress


class Cost(NamedTuple):
    phases: int  # as §5 counts them: each ends with a tight set
    iterations: int  # each ends with a new edge
    curve: list[tuple[int, Fraction]]  # max-flows so far, and the surplus, at each step

    @property
    def max_flows(self) -> int:
        return self.curve[-1][0]


def cost_of(events: Sequence[Event], progress: Progress = no_progress) -> Cost:
    curve = [(0, events[0].state.surplus)]
    for before, event in pairwise(events):
        progress(len(curve) / len(events), "Counting max-flows")
        curve.append((curve[-1][0] + searches(before, event).max_flows, event.state.surplus))
    kinds = Counter(event.kind for event in events)
    return Cost(kinds["tight_set_frozen"], kinds["equality_edge_added"], curve)
