"""A run that ends on every market, for whoever needs only its last state.

`basic` and `scaling` can take exponentially many steps. But the Invariant holds after each of them,
and `balanced` can go on from any prices at which it holds.
"""

from collections.abc import Iterator

from fisher_core.algorithms import ALGORITHMS, steps
from fisher_core.algorithms.balanced import phase
from fisher_core.algorithms.events import EqualityEdgeAdded, Event, TightSetFrozen
from fisher_core.algorithms.run import Run
from fisher_core.errors import RunError
from fisher_core.market import Market


def usual_steps(market: Market) -> int:
    """Several times as many steps as random or real markets of this size take."""
    return max(4000, 60 * (len(market.buyers) + len(market.goods)))


class Watch:
    """Tells when a run has gone on unusually long. It counts, so every machine agrees."""

    def __init__(self, market: Market) -> None:
        self._usual_steps = usual_steps(market)
        self._usual_edges = 100 + 4 * (len(market.buyers) + len(market.goods))
        self._steps = self._edges = 0

    def see(self, event: Event) -> None:
        self._steps += 1
        if isinstance(event, EqualityEdgeAdded):
            self._edges += 1
        elif isinstance(event, TightSetFrozen):
            self._edges = 0

    @property
    def going_round(self) -> bool:
        """Whether this phase has had far more new edges than Lemma 9 allows one of `basic`."""
        return self._edges > self._usual_edges

    @property
    def unusual(self) -> bool:
        return self._steps > self._usual_steps or self.going_round


def steps_to_the_end(market: Market, algorithm: str) -> Iterator[Event]:
    """As `steps`, until the run has gone on unusually long. Then `balanced` finishes it."""
    faithful = steps(market, algorithm)  # refuses what is no market or no algorithm
    return faithful if algorithm == "balanced" else _handing_over(Run(market), algorithm)


def _handing_over(run: Run, algorithm: str) -> Iterator[Event]:
    watch = Watch(run.market)
    try:
        for event in ALGORITHMS[algorithm](run):
            yield event
            watch.see(event)
            if watch.unusual and event.kind != "finished":
                break
        else:
            return
    except RunError:  # it came back to an earlier state, which is the longest run of all
        pass
    run.forget_states()
    while run.surplus:
        yield from phase(run)
    yield run.finish()
