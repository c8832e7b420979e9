"""Finds markets that can be worked by hand: small numbers, short fractions, the wanted events."""

import math
import random
from collections import Counter
from typing import NamedTuple

from fisher_core.algorithms import steps
from fisher_core.market import Market
from fisher_core.teaching.examples import named

SIZES = {"small": (3, 2), "medium": (4, 3), "large": (5, 4)}
"""Buyers and goods."""

BUDGETS, UTILITIES = (1, 2, 3, 4, 6, 8, 9, 12), (0, 1, 1, 2, 2, 3, 4, 6)
TRIES = 1000


class Difficulty(NamedTuple):
    about: str
    edges: range  # how many new edges the run has
    denominator: int  # the largest in any price or factor after the start
    events: int  # the most freezes and new edges, beyond one for each good


DIFFICULTIES = {
    "easy": Difficulty("only tight sets", range(1), 4, 1),
    "medium": Difficulty("one new edge and a thaw", range(1, 2), 4, 2),
    "hard": Difficulty("several new edges", range(2, 5), 6, 5),
}


def exercise(seed: int, size: str, difficulty: str, algorithm: str) -> Market:
    """Change a few numbers at a time, keeping what misses no more, until a market fits.

    The tries are counted, not timed, so that a seed gives the same market on every machine.
    """
    draw, (buyers, goods) = random.Random(f"{seed} {size} {difficulty}"), SIZES[size]
    rows = [[1] * (1 + goods) for _ in range(buyers)]  # a budget, then the utilities
    cells = [(i, k) for i in range(buyers) for k in range(1 + goods)]
    best, least = _market(rows, ""), math.inf
    for tried in range(TRIES):
        changed = [row.copy() for row in rows]
        for i, k in cells if tried < 30 else draw.sample(cells, draw.randint(1, 4)):
            changed[i][k] = draw.choice(UTILITIES if k else BUDGETS)
        market = _market(changed, f"Exercise {seed} ({difficulty})")
        if not market.notices:
            miss = shortfall(market, algorithm, DIFFICULTIES[difficulty])
            if miss <= least:
                rows, best, least = changed, market, miss
        if not least:
            break
    return best


def _market(rows: list[list[int]], title: str) -> Market:
    return named(title, [row[0] for row in rows], [row[1:] for row in rows])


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
