"""A whole run, recorded and checked, so that it can be replayed in any order."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from fisher_core.algorithms import steps
from fisher_core.algorithms.events import Event
from fisher_core.algorithms.handover import Watch, usual_steps
from fisher_core.algorithms.progress import Progress as Progress
from fisher_core.algorithms.progress import no_progress as no_progress
from fisher_core.algorithms.progress import reporting
from fisher_core.algorithms.state import snapshot_of
from fisher_core.equilibrium import Equilibrium, equilibrium_at
from fisher_core.errors import MarketError, RunError
from fisher_core.market import Market, size_of

MOST_BUYERS, MOST_GOODS, MOST_PAIRS, MOST_STEPS = 400, 150, 30_000, 50_000

MOST_EFFORT = 10**13
"""The squares of the prices' lengths in bits, summed over a run's steps. Long numbers cost time and
memory that a count of steps does not see; a clock would refuse on some machines only."""

ALGORITHM_NAMES = {"basic": "Basic", "scaling": "ε-scaling", "balanced": "Balanced flows"}

VIEWS = ("graph", "network", "table")
"""The ways in which a step is drawn."""


class TooLong(MarketError):
    """A run has more steps than were allowed, and may well end if it is allowed more."""


class _Exceeded(Exception):
    """The kind of refusal, and its cause."""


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
    return reporting(steps(market, algorithm), progress)


def record(
    market: Market, algorithm: str, progress: Progress = no_progress, most_steps: int = MOST_STEPS
) -> Recording:
    """A run that is too long to hold is refused, with advice that has been tried."""
    steps(market, algorithm)  # refuses what is no market or no algorithm
    check_size(market)
    try:
        events = tuple(_within_limits(market, algorithm, progress, most_steps))
    except _Exceeded as exceeded:
        refusal, cause = exceeded.args
    else:
        return Recording(market, algorithm, events, equilibrium_at(market, events[-1].state))
    advice = _advice(market, algorithm, progress, most_steps)
    raise refusal(f"{ALGORITHM_NAMES[algorithm]} {cause}. {advice}")


def _within_limits(
    market: Market, algorithm: str, progress: Progress, most_steps: int
) -> Iterator[Event]:
    watch, effort, total_effort = Watch(market), 0, 0
    for step, event in enumerate(steps_with_progress(market, algorithm, progress)):
        watch.see(event)
        if event.kind in {"started", "prices_raised"}:
            lengths = _lengths(event)
            effort = sum([bits * bits for bits in lengths])
        total_effort += effort
        if step < most_steps and total_effort <= MOST_EFFORT:
            yield event
        elif watch.going_round:
            cause = f"goes round and round on this market, and has not ended after {step:,} steps"
            raise _Exceeded(MarketError, cause)
        elif step >= most_steps:
            raise _Exceeded(TooLong, f"needs over {most_steps:,} steps on this market")
        else:
            digits = f"{int(max(lengths) * math.log10(2)):,}"
            cause = f"reaches prices of about {digits} digits on this market, too many to show"
            raise _Exceeded(MarketError, cause)


def _lengths(event: Event) -> list[int]:
    """The bits of each price, above and below the bar."""
    prices = snapshot_of(event.state).prices
    return [price.numerator.bit_length() + price.denominator.bit_length() for price in prices]


def _advice(market: Market, refused: str, progress: Progress, most_steps: int) -> str:
    most_steps = min(most_steps, usual_steps(market))
    for other in ("scaling", "balanced", "basic"):
        if other != refused:
            with suppress(_Exceeded, RunError):
                last = sum(1 for _ in _within_limits(market, other, progress, most_steps)) - 1
                return f"Try {ALGORITHM_NAMES[other]}, which ends at step {last:,}."
    return (
        "No other algorithm does better here. Make the market smaller or round its numbers; "
        "or the command fisher-market solve finds its equilibrium as it is."
    )
