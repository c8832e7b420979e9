"""What a run costs, beside the paper's bounds; and §7's experiment on random markets."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from fisher_core.algorithms import steps
from fisher_core.algorithms.bounds import in_whole_numbers
from fisher_core.algorithms.events import EqualityEdgeAdded, Event
from fisher_core.exact import decimal
from fisher_core.market import Market
from fisher_core.teaching.examples import random_market
from fisher_core.teaching.narration.searches import searches
from fisher_core.teaching.recording import Progress, no_progress
from fisher_core.teaching.words import number

SIZES = [(6, 2), (15, 5), (30, 10), (60, 20), (90, 30), (120, 40), (150, 50)]
"""Buyers and goods, up to the size that §7 reports."""


class Cost(NamedTuple):
    phases: int
    iterations: int
    longest_phase: int  # in iterations
    curve: list[tuple[int, Fraction]]  # max-flows so far, and the surplus, at each step

    @property
    def max_flows(self) -> int:
        return self.curve[-1][0]


def cost_of(events: Sequence[Event], progress: Progress = no_progress) -> Cost:
    curve = [(0, events[0].state.surplus)]
    for before, event in pairwise(events):
        progress(len(curve) / len(events), "Counting max-flows")
        curve.append((curve[-1][0] + searches(before, event).max_flows, event.state.surplus))
    edges = Counter(event.state.phase for event in events if isinstance(event, EqualityEdgeAdded))
    phases = events[-1].state.phase if len(events) > 2 else 0
    return Cost(phases, edges.total(), max(edges.values(), default=0), curve)


class Bounds(NamedTuple):
    phases: str
    iterations: str
    max_flows: str
    standing: str


def bounds(market: Market) -> dict[str, Bounds]:
    """The published bounds on this market. A bound in O(·) is evaluated with the constant 1."""
    whole = in_whole_numbers(market)
    n, money, log = max(whole.goods, 1), max(whole.money, 1), math.log2
    phases = money * whole.delta**2
    epochs = n * log(whole.utility) + log(money * n * n)
    proved = n**4 * (log(n) + n * log(whole.utility) + log(money))
    return {
        "basic": Bounds(
            f"MΔ²: {number(phases)}",
            f"n: {n}",
            f"O(Mn²Δ²): {number(phases * n * n)}",
            "Corollary 12. Whether it is polynomial is left open.",
        ),
        "scaling": Bounds(
            f"O(n(n log U + log Mn²)): {_roughly(n * epochs)}",
            f"n: {n}",
            f"O(n²(n log U + log Mn²)): {_roughly(n * n * epochs)}",
            "Theorem 15. Not established, because Lemmas 9 and 14 can fail.",
        ),
        "balanced": Bounds(
            "none quoted here",
            "none quoted here",
            f"O(n⁴(log n + n log U + log M)): {_roughly(proved)}",
            "Proved in the journal version (JACM 2008).",
        ),
    }


def _roughly(value: float) -> str:
    return decimal(Fraction(value), 2)


class Sample(NamedTuple):
    algorithm: str
    buyers: int
    goods: int
    seed: int
    phases: int
    iterations: int
    max_flows: int


def experiment(
    algorithms: Iterable[str],
    markets: int,
    seed: int,
    sizes: Sequence[tuple[int, int]] = SIZES,
    progress: Progress = no_progress,
) -> Iterator[Sample]:
    """Run each algorithm on so many markets of each size, with numbers from 1 to 100."""
    algorithms, done = list(algorithms), 0
    work = markets * len(algorithms) * sum(buyers * goods for buyers, goods in sizes)
    for buyers, goods in sizes:
        for own_seed in range(seed, seed + markets):
            market = random_market(buyers, goods, own_seed, largest=100)
            for algorithm in algorithms:
                progress(done / work, f"{buyers} buyers × {goods} goods, seed {own_seed}")
                cost = cost_of(list(steps(market, algorithm)))
                done += buyers * goods
                yield Sample(algorithm, buyers, goods, own_seed, *cost[:2], cost.max_flows)
