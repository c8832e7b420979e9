"""Finds markets that can be worked by hand: small numbers, short fractions, the wanted events."""

import random
from collections import Counter
from typing import NamedTuple

from fisher_core.algorithms import steps
from fisher_core.market import Market
from fisher_core.teaching.examples import named

SIZES = {"small": (3, 2), "medium": (4, 3), "large": (5, 4)}
"""Buyers and goods."""

TRIES = 600


class Difficulty(NamedTuple):
    about: str
    edges: range  # how many new edges the run has
    denominator: int  # the largest in any price or factor after the start
    events: int  # the most freezes and new edges, beyond one for each good


DIFFICULTIES = {
    "easy": Difficulty("only tight sets", range(1), 2, 1),
    "medium": Difficulty("one new edge and a thaw", range(1, 2), 4, 2),
    "hard": Difficulty("several new edges", range(2, 5), 6, 5),
}


def exercise(seed: int, size: str, difficulty: str, algorithm: str) -> Market:
    """The first market from this seed that fits, or failing that the one that misses least."""
    draw, (buyers, goods) = random.Random(f"{seed} {size} {difficulty}"), SIZES[size]
    best: tuple[int, Market] | None = None
    for _ in range(TRIES):
        budgets = [draw.choice([1, 2, 3, 4, 6, 8, 9, 12]) for _ in range(buyers)]
        utilities = [[draw.choice([0, 1, 1, 2, 2, 3, 4, 6]) for _ in range(goods)] for _ in budgets]
        market = named(f"Exercise {seed} ({difficulty})", budgets, utilities)
        if market.notices:
            continue
        miss = shortfall(market, algorithm, DIFFICULTIES[difficulty])
        if best is None or miss < best[0]:
            best = miss, market
        if not miss:
            break
    assert best is not None
    return best[1]


def shortfall(market: Market, algorithm: str, wanted: Difficulty) -> int:
    """0 if the market is a good exercise, and more the further it is from one."""
    kinds = Counter[str]()
    for event in steps(market, algorithm):
        kinds[event.kind] += 1
        if event.kind == "prices_raised":
            numbers = [vars(event)["factor"], *filter(None, event.state.prices)]
            if (longest := max(value.denominator for value in numbers)) > wanted.denominator:
                return 100 + longest
    edges, freezes = kinds["equality_edge_added"], kinds["tight_set_frozen"]
    return (
        10 * min(abs(edges - allowed) for allowed in wanted.edges)
        + 10 * max(2 - freezes, 0)
        + max(edges + freezes - len(market.goods) - wanted.events, 0)
    )
