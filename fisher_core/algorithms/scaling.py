"""The paper's Algorithm 2, in a reading that runs. docs/paper.md lists the departures."""

from collections.abc import Iterator
from fractions import Fraction

from fisher_core.algorithms.bounds import divided_by_e
from fisher_core.algorithms.events import Event, TightSet
from fisher_core.algorithms.run import Run


def scaling(run: Run, full_schedule: bool = False) -> Iterator[Event]:
    """Run epochs with a shrinking ε until no surplus is left, or through the whole schedule."""
    run.epsilon = divided_by_e(run.ledger.money / len(run.goods)) if run.goods else Fraction(0)
    yield run.start()
    yield from epoch(run)
    while run.epsilon and (run.surplus or full_schedule):
        yield run.next_epoch(Fraction(0) if run.epsilon_is_tiny() else divided_by_e(run.epsilon))
        yield from epoch(run)
    yield run.finish()


def epoch(run: Run) -> Iterator[Event]:
    """As Algorithm 1, but whatever spare money cannot reach, with ε added, is frozen too."""
    while run.active_goods:
        race = run.race()
        yield from run.raise_prices(race)
        if isinstance(first := race.winner, TightSet):
            yield run.freeze(race, run.almost_tight())
        else:
            yield run.add_edge(race)
            yield run.thaw(first.good, run.loose_around(first.good))
