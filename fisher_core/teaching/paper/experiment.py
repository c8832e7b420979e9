"""§7's experiment: the algorithms on random markets, up to the size that the paper reports."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from fisher_core.teaching.examples import random_market
from fisher_core.teaching.paper.costs import cost_of
from fisher_core.teaching.recording import Progress, no_progress, steps_with_progress

SIZES = ((6, 2), (15, 5), (30, 10), (60, 20), (90, 30), (120, 40), (150, 50))
"""Buyers and goods."""

LARGEST = 100
"""Budgets and utilities are drawn evenly from 1 to this. The paper does not say how it drew."""

MOST_MARKETS, LAST_SEED = 50, 10**9


class Plan(NamedTuple):
    algorithms: tuple[str, ...] = ("basic", "scaling")
    markets: int = 4  # of each size
    seed: int = 1  # of the first of them
    sizes: Sequence[tuple[int, int]] = SIZES

    @property
    def runs(self) -> int:
        return len(self.sizes) * self.markets * len(self.algorithms)


class Sample(NamedTuple):
    algorithm: str
    buyers: int
    goods: int
    seed: int
    phases: int
    iterations: int
    max_flows: int


def carry_out(plan: Plan, samples: list[Sample], progress: Progress = no_progress) -> list[Sample]:
    """Add the runs that `samples` lacks. Work that is abandoned can so be taken up again."""
    seeds = range(plan.seed, plan.seed + plan.markets)
    runs = list(product(plan.sizes, seeds, plan.algorithms))
    pairs = [buyers * goods for (buyers, goods), _, _ in runs]

    def report(share: float, doing: str) -> None:
        progress(sum(pairs[:done]) / sum(pairs), f"Run {done + 1} of {len(runs)}")

    while (done := len(samples)) < len(runs):
        (buyers, goods), seed, algorithm = runs[done]
        market = random_market(buyers, goods, seed, LARGEST)
        cost = cost_of(list(steps_with_progress(market, algorithm, report)), report)
        sample = Sample(
            algorithm, buyers, goods, seed, cost.phases, cost.iterations, cost.max_flows
        )
        samples[done : done + 1] = [sample]  # another visitor may just have added the same
    return samples
