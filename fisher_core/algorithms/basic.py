"""The paper's Algorithm 1."""

from collections.abc import Iterator

from fisher_core.algorithms.events import Event, TightSet
from fisher_core.algorithms.run import Run


def basic(run: Run) -> Iterator[Event]:
    """Raise the active prices until every good is in a tight set."""
    yield run.start()
    while run.active_goods:
        race = run.race()
        yield from run.raise_prices(race)
        if isinstance(first := race.winner, TightSet):
            yield run.freeze(race, first.goods)
        else:
            yield run.add_edge(race)
            yield run.thaw(first.good, run.component_of(first.good))
    yield run.finish()
