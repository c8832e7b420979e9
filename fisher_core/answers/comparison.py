"""All the methods on the market of a place."""

from dataclasses import replace
from typing import NamedTuple

from fisher_core.answers.place import Place
from fisher_core.answers.runs import recorded
from fisher_core.errors import MarketError
from fisher_core.teaching.paper.costs import Cost, cost_of
from fisher_core.teaching.paper.iterative import Approach, approaches, exact_approach
from fisher_core.teaching.recording import ALGORITHM_NAMES, Progress


class Comparison(NamedTuple):
    costs: dict[str, Cost]  # by algorithm
    refusals: list[str]  # why an algorithm has none
    approaches: list[Approach]  # first an exact algorithm's, then the iterative methods'


def compared(place: Place, progress: Progress) -> Comparison:
    """Something must be traded in the market. One run is held at a time."""
    comparison = Comparison({}, [], [])
    for algorithm in ALGORITHM_NAMES:
        try:
            recording = recorded(replace(place, algorithm=algorithm), progress)
        except MarketError as error:
            comparison.refusals.append(str(error))
            continue
        comparison.costs[algorithm] = cost_of(recording.events, progress)
        if not comparison.approaches:
            comparison.approaches.extend([exact_approach(recording), *approaches(recording)])
        del recording
    return comparison
