"""Finds markets that can be worked by hand: small numbers, short fractions, the wanted events."""

import math
import random
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from fisher_core.algorithms import steps
from fisher_core.algorithms.bang import BangPerBuck
from fisher_core.algorithms.events import PricesRaised, Thawed
from fisher_core.algorithms.state import State, ledger_of, snapshot_of
from fisher_core.errors import MarketError
from fisher_core.market import Market
from fisher_core.teaching.examples import named
from fisher_core.teaching.recording import Progress, no_progress

SIZES = {"small": (3, 2), "medium": (4, 3), "large": (5, 4)}
"""Buyers and goods."""

BUDGETS, UTILITIES = (1, 2, 3, 4, 6, 8, 9, 12), (0, 1, 1, 2, 2, 3, 4, 6)
TRIES, FRESH_TRIES, STARTS = 600, 30, 20


class Difficulty(NamedTuple):
    about: str
    edges: range  # how many new edges the run has; of one or more, at least one thaws a good
    denominator: int  # the largest in any price or factor after the start
    events: int  # the most freezes and new edges, beyond one for each good


DIFFICULTIES = {
    "easy": Difficulty("only tight sets", range(1), 4, 1),
    "medium": Difficulty("one new edge and a thaw", range(1, 2), 4, 2),
    "hard": Difficulty("several new edges, and a thaw", range(2, 5), 6, 5),
}


def exercise(
    seed: int, size: str, difficulty: str, algorithm: str, progress: Progress = no_progress
) -> Market:
    """A market that is what its label says.

    The tries are counted, not timed, so that a seed gives the same market on every machine.
    """
    draw, title = random.Random(f"{seed} {size} {difficulty}"), f"Exercise {seed} ({difficulty})"
    for _ in range(STARTS):
        if rows := _search(draw, SIZES[size], algorithm, DIFFICULTIES[difficulty], progress):
            return _market(rows, title)
    raise MarketError(f"The seed {seed} gives no {difficulty} exercise of this size. Try another.")


def _search(
    draw: random.Random,
    size: tuple[int, int],
    algorithm: str,
    wanted: Difficulty,
    progress: Progress,
) -> list[list[int]] | None:
    """Change a few numbers at a time, keeping what misses no more, until a market fits."""
    buyers, goods = size
    rows = [[1] * (1 + goods) for _ in range(buyers)]  # a budget, then the utilities
    cells, least = [(i, k) for i in range(buyers) for k in range(1 + goods)], math.inf
    for tried in range(TRIES):
        progress(tried / TRIES, "Looking for an exercise")
        changed = [row.copy() for row in rows]
        for i, k in cells if tried < FRESH_TRIES else draw.sample(cells, draw.randint(1, 4)):
            changed[i][k] = draw.choice(UTILITIES if k else BUDGETS)
        market = _market(changed, "")
        if not market.notices and (miss := shortfall(market, algorithm, wanted)) <= least:
            rows, least = changed, miss
        if not least:
            return rows
    return None


def _market(rows: list[list[int]], title: str) -> Market:
    return named(title, [row[0] for row in rows], [row[1:] for row in rows])


def shortfall(market: Market, algorithm: str, wanted: Difficulty) -> int:
    """0 if the market is a good exercise, and more the further it is from one."""
    kinds, thaws, unclear = Counter[str](), 0, 0
    for before, event in pairwise(steps(market, algorithm)):
        kinds[event.kind] += 1
        if isinstance(event, PricesRaised):
            numbers = [event.factor, *filter(None, event.state.prices)]
            if (longest := max(value.denominator for value in numbers)) > wanted.denominator:
                return 100 + longest
        elif isinstance(event, Thawed):
            thaws += bool(event.goods)
            unclear += _hides_a_tie(before.state)
    edges, freezes = kinds["equality_edge_added"], kinds["tight_set_frozen"]
    thaws += kinds["active_set_grown"]
    return (
        10 * min(abs(edges - allowed) for allowed in wanted.edges)
        + 10 * max(2 - freezes, 0)
        + 5 * (0 not in wanted.edges and not thaws)
        + 3 * unclear
        + max(edges + freezes - len(market.goods) - wanted.events, 0)
    )


def _hides_a_tie(state: State) -> bool:
    """Whether the graph lacks an equality. Then a thaw does not follow from the prices alone."""
    market = ledger_of(state).market
    drawn = [[j for buyer, j in state.edges if buyer == i] for i in range(len(market.buyers))]
    return bool(BangPerBuck(market).best_goods(snapshot_of(state).prices, drawn))
