"""The authors' later algorithm (JACM 2008), whose polynomial bound is proved."""

from collections.abc import Iterator

from fisher_core.algorithms.events import Event, TightSet
from fisher_core.algorithms.run import Run


def balanced(run: Run) -> Iterator[Event]:
    """Raise only the prices of the goods that the buyers with the most money left want."""
    yield run.start()
    while run.surplus:
        yield from phase(run)
    yield run.finish()


def phase(run: Run) -> Iterator[Event]:
    """`buyers` is the set I, and the run's active goods are J."""
    yield run.balance()
    buyers, surplus = run.richest_buyers()
    yield run.choose(buyers, surplus)
    while True:
        race = run.race()
        yield from run.raise_prices(race)
        if isinstance(first := race.winner, TightSet):
            yield run.freeze(race, first.goods)
            return
        yield run.add_edge(race)
        yield run.balance(buyers)
        joining = run.with_residual_path_into(buyers)
        yield run.grow(buyers, joining)
        buyers |= joining
