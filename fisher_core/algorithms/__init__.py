"""The three algorithms, as generators of events."""

from collections.abc import Callable, Iterator
from functools import partial

from fisher_core.algorithms.balanced import balanced
from fisher_core.algorithms.basic import basic
from fisher_core.algorithms.events import Event
from fisher_core.algorithms.run import Run
from fisher_core.algorithms.scaling import scaling
from fisher_core.errors import MarketError
from fisher_core.exact import quote
from fisher_core.market import Market

Algorithm = Callable[[Run], Iterator[Event]]

ALGORITHMS: dict[str, Algorithm] = {"basic": basic, "scaling": scaling, "balanced": balanced}


def steps(
    market: Market, algorithm: str = "scaling", *, full_schedule: bool = False
) -> Iterator[Event]:
    """The events of a run. No work is done until the next one is asked for.

    With `full_schedule`, `scaling` runs every epoch of the paper even once the surplus is 0.

    >>> [event.kind for event in steps(Market([10, 2], [[1], [1]]))]
    ['started', 'prices_raised', 'tight_set_frozen', 'finished']
    """
    if not isinstance(market, Market):
        raise MarketError(f"The market must be a Market, not a {type(market).__name__}.")
    if not isinstance(algorithm, str) or algorithm not in ALGORITHMS:
        raise MarketError(
            f"The algorithm {quote(algorithm)} is not one of {', '.join(ALGORITHMS)}."
        )
    if full_schedule and algorithm != "scaling":
        raise MarketError(f"full_schedule is for the algorithm scaling; {algorithm} has no epochs.")
    chosen = partial(scaling, full_schedule=True) if full_schedule else ALGORITHMS[algorithm]
    return _lazily(chosen, market)


def _lazily(algorithm: Algorithm, market: Market) -> Iterator[Event]:
    yield from algorithm(Run(market))
