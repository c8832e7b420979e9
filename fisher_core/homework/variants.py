"""Finds markets that make equally hard homework."""

import math
import random
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from fisher_core.errors import MarketError
from fisher_core.homework.moments import Moments, components, moments_of
from fisher_core.market import Market
from fisher_core.teaching.examples import named
from fisher_core.teaching.recording import Recording, record


class Level(NamedTuple):
    buyers: int
    goods: int
    shared: int  # how many buyers end with two best buys
    largest_price: int
    variants: int  # how many it has


LEVELS = {
    "easy": Level(buyers=4, goods=4, shared=2, largest_price=24, variants=100),
    "medium": Level(buyers=5, goods=4, shared=2, largest_price=48, variants=500),
    "hard": Level(buyers=6, goods=5, shared=3, largest_price=48, variants=500),
}

LARGEST_UTILITY, LARGEST_RATIO = 9, 6
FRESH_TRIES, MOST_TRIES = 60, 20_000
"""For one variant. After the fresh ones, most tries start from a market that has worked.

Tries are counted, not timed, so a seed gives one bank on every machine.
"""


class Variant(NamedTuple):
    number: int
    recording: Recording
    moments: Moments


class _Plan(NamedTuple):
    """A market is made backwards, from its equilibrium, so that the final prices are whole."""

    prices: list[int]
    best: list[list[int]]  # each buyer's best buys at those prices, the favourite first
    utilities: list[list[int]]


def variants(
    seed: int, level: str, algorithm: str, trying: Callable[[], None] = lambda: None
) -> Iterator[Variant]:
    """No two have the same final prices in any order, so none is another one renamed.

    `trying` is called before each try, and may raise to give up.
    """
    draw, size = random.Random(f"{seed} {level} {algorithm}"), LEVELS[level]
    found: dict[tuple[int, ...], _Plan] = {}
    for number in range(1, size.variants + 1):
        for tried in range(MOST_TRIES):
            trying()
            reuses = found and tried > FRESH_TRIES and tried % 4
            plan = _like(draw, draw.choice([*found.values()]), size) if reuses else _new(draw, size)
            if (key := tuple(sorted(plan.prices))) in found or key[-1] > size.largest_price:
                continue
            market = _market(draw, plan, f"Variant {number}")
            if moments := moments_of(market, algorithm):
                found[key] = plan
                yield Variant(number, record(market, algorithm), moments)
                break
        else:
            raise MarketError(f"With the seed {seed}, this level has only {number - 1} variants.")


def _new(draw: random.Random, level: Level) -> _Plan:
    """Each good is some buyer's one favourite, so a run starts with no tie or lowered price."""
    goods, prices = range(level.goods), list[int]()
    best = [[j] for j in goods] + [[draw.choice(goods)] for _ in range(level.buyers - level.goods)]
    shared = draw.sample(goods[1:], level.shared)
    for j in goods:
        if j in shared:
            best[j].append(draw.randrange(j))
            other = prices[best[j][1]]
            dearer = range(other + 1, 2 * other + 1)
            simple = [p for p in dearer if p <= math.gcd(p, other) * LARGEST_RATIO]
            prices.append(draw.choice([*simple, 3 * other]))
        else:
            prices.append(draw.randint(2, level.largest_price // 3))
    return _Plan(prices, best, [_tastes(draw, prices, wanted) for wanted in best])


def _like(draw: random.Random, plan: _Plan, level: Level) -> _Plan:
    """A plan with other prices in the same ratios along its edges, and one buyer's other tastes."""
    edges = {(i, j) for i, wanted in enumerate(plan.best) for j in wanted}
    prices, utilities = plan.prices.copy(), plan.utilities.copy()
    for goods in components(edges, range(level.goods)):
        step = math.gcd(*(prices[j] for j in goods))
        times = draw.randint(1, level.largest_price * step // max(prices[j] for j in goods))
        for j in goods:
            prices[j] = prices[j] // step * times
    changed = draw.randrange(level.buyers)
    for i, (row, wanted) in enumerate(zip(plan.utilities, plan.best, strict=True)):
        rivals = [j for j in range(level.goods) if j not in wanted]
        tempted = any(row[j] * prices[wanted[0]] >= row[wanted[0]] * prices[j] for j in rivals)
        if tempted or i == changed:
            utilities[i] = _tastes(draw, prices, wanted)
    return _Plan(prices, plan.best, utilities)


def _tastes(draw: random.Random, prices: Sequence[int], best: Sequence[int]) -> list[int]:
    """Utilities with the first of `best` as favourite, and all of them as the only best buys."""
    step, top = math.gcd(*(prices[j] for j in best)), prices[best[0]]
    times = draw.randint(1, LARGEST_UTILITY * step // top)
    below = [(times * min(price, top) - 1) // step for price in prices]
    return [
        times * price // step if j in best else draw.randint(0, below[j])
        for j, price in enumerate(prices)
    ]


def _market(draw: random.Random, plan: _Plan, title: str) -> Market:
    """Each price is shared out among those who pay it, and the buyers and goods are shuffled."""
    budgets = [0] * len(plan.best)
    for j, price in enumerate(plan.prices):
        payers = [i for i, wanted in enumerate(plan.best) if j in wanted][:price]
        cuts = [0, *sorted(draw.sample(range(1, price), len(payers) - 1)), price]
        for i, (low, high) in zip(payers, pairwise(cuts), strict=True):
            budgets[i] += high - low
    buyers, goods = (draw.sample(range(n), n) for n in (len(budgets), len(plan.prices)))
    utilities = [[plan.utilities[i][j] for j in goods] for i in buyers]
    return named(title, [budgets[i] for i in buyers], utilities)
