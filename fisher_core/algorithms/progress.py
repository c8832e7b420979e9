"""How long work reports to whoever waits for it, and is stopped."""

import time
from collections.abc import Callable, Iterable, Iterator

from fisher_core.algorithms.events import Event
from fisher_core.algorithms.state import ledger_of, snapshot_of
from fisher_core.exact import ZERO

Progress = Callable[[float, str], None]
"""Told the share done, from 0 to 1, and what is being done. It may raise to abandon the work."""

SECONDS_BETWEEN_REPORTS = 0.02


def no_progress(share: float, doing: str) -> None:
    """For callers that show none."""


def reporting(events: Iterable[Event], progress: Progress) -> Iterator[Event]:
    """The events, with the share of the money that is spent as the measure of progress.

    Reports go by the clock, because one step can take a microsecond or a second.
    """
    due = 0.0
    for k, event in enumerate(events):
        if progress is not no_progress and time.monotonic() >= due:
            spent, money = sum(snapshot_of(event.state).prices, ZERO), ledger_of(event.state).money
            progress(float(spent / money) if money else 1, f"Running the algorithm: step {k:,}")
            due = time.monotonic() + SECONDS_BETWEEN_REPORTS
        yield event
