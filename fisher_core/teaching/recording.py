"""A whole run, recorded and checked, so that it can be replayed in any order."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from fisher_core.algorithms import steps
from fisher_core.algorithms.events import Event
from fisher_core.algorithms.state import ledger_of
from fisher_core.equilibrium import Equilibrium, equilibrium_at
from fisher_core.errors import MarketError
from fisher_core.market import Market, size_of

MOST_BUYERS, MOST_GOODS, MOST_PAIRS, MOST_STEPS = 400, 150, 30_000, 50_000

ALGORITHM_NAMES = {"basic": "Basic", "scaling": "ε-scaling", "balanced": "Balanced flows"}

VIEWS = ("graph", "network", "table")
"""The ways in which a step is drawn."""

Progress = Callable[[float, str], None]
"""Told the share done, from 0 to 1, and what is being done. It may raise to abandon the work."""


class TooLong(MarketError):
    """A run has more steps than were allowed."""


def no_progress(share: float, doing: str) -> None:
    """For callers that show none."""


@dataclass(frozen=True, eq=False)
class Recording:
    market: Market
    algorithm: str
    events: tuple[Event, ...]
    equilibrium: Equilibrium


def check_size(market: Market) -> None:
    """Refuse a market that is too large to draw."""
    buyers, goods = len(market.buyers), len(market.goods)
    if buyers > MOST_BUYERS or goods > MOST_GOODS or buyers * goods > MOST_PAIRS:
        raise MarketError(
            f"This market has {size_of(market)}. The player draws up to {MOST_BUYERS} buyers, "
            f"{MOST_GOODS} goods and {MOST_PAIRS:,} buyer–good pairs. "
            "The command fisher-market solve takes larger ones."
        )


def steps_with_progress(market: Market, algorithm: str, progress: Progress) -> Iterator[Event]:
    """The events, with the share of the money that is spent as the measure of progress."""
    for k, event in enumerate(steps(market, algorithm)):
        if k % 16 == 15:
            share = 1 - event.state.surplus / ledger_of(event.state).money
            progress(float(share), f"Running the algorithm: step {k:,}")
        yield event


def record(
    market: Market, algorithm: str, progress: Progress = no_progress, most_steps: int = MOST_STEPS
) -> Recording:
    steps(market, algorithm)  # refuses what is no market or no algorithm
    check_size(market)
    events: list[Event] = []
    for event in steps_with_progress(market, algorithm, progress):
        events.append(event)
        if len(events) > most_steps:
            other = "scaling" if algorithm != "scaling" else "balanced"
            raise TooLong(
                f"{ALGORITHM_NAMES[algorithm]} needs over {most_steps:,} steps on this market. "
                f"Try {ALGORITHM_NAMES[other]}, or the command fisher-market solve."
            )
    return Recording(market, algorithm, tuple(events), equilibrium_at(market, events[-1].state))
