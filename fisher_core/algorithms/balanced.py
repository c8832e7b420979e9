"""The authors' later algorithm (JACM 2008), whose polynomial bound is proved."""

from collections.abc import Iterator

from fisher_core.algorithms.balance import Piece
from fisher_core.algorithms.events import Event, TightSet
from fisher_core.algorithms.run import Run
from fisher_core.algorithms.state import snapshot_of
from fisher_core.exact import Rational


def balanced(run: Run) -> Iterator[Event]:
    """Raise only the prices of the goods that the buyers with the most money left want."""
    yield run.start()
    while run.surplus:
        yield from phase(run)
    yield run.finish()


def phase(run: Run) -> Iterator[Event]:
    """`buyers` is the set I, and the run's active goods are J."""
    yield (flow := run.balance())
    buyers, surplus = richest(snapshot_of(flow.state).balanced)
    yield run.choose(buyers, surplus)
    while True:
        race = run.race()
        yield from run.raise_prices(race)
        if isinstance(first := race.winner, TightSet):
            yield run.freeze(race, first.goods)
            return
        yield run.add_edge(race)
        yield (flow := run.balance(buyers))
        joining = with_residual_path(run, snapshot_of(flow.state).balanced, buyers)
        yield run.grow(buyers, joining)
        buyers |= joining


def richest(flow: tuple[Piece, ...]) -> tuple[frozenset[int], Rational]:
    """The buyers with the largest surplus, and that surplus."""
    largest = max([piece.largest for piece in flow])
    top = [piece.surpluses for piece in flow if piece.largest == largest]
    return frozenset(i for left in top for i in left if left[i] == largest), largest


def with_residual_path(run: Run, flow: tuple[Piece, ...], buyers: frozenset[int]) -> frozenset[int]:
    """The other buyers with a residual path into I: they pay for a good that I wants, and so on."""
    paying = {edge for piece in flow for edge in piece.spending}
    reached, new = buyers, buyers
    while new:
        payers = [i for j in run.goods_of(new) for i in run.graph.buyers_of[j] if (i, j) in paying]
        new = frozenset(payers) - reached
        reached |= new
    return reached - buyers
