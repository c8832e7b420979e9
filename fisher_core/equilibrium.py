"""The result of a run, and its independent check."""

import math
from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from importlib.util import find_spec

from fisher_core.algorithms.handover import steps_to_the_end
from fisher_core.algorithms.progress import Progress, no_progress, reporting
from fisher_core.algorithms.state import State
from fisher_core.errors import RunError
from fisher_core.exact import fast, quote
from fisher_core.market import Market

Prices = Sequence[Fraction | None]
Spending = Mapping[tuple[int, int], Fraction]

HAS_NETWORKX = find_spec("networkx") is not None
"""The static site does without it: it would be the largest download, and the slowest import."""

HOW_CHECKED = "with a separate max-flow, by networkx" if HAS_NETWORKX else "purchase by purchase"


@dataclass(frozen=True)
class Equilibrium:
    """Market-clearing prices, and one allocation that goes with them."""

    prices: tuple[Fraction | None, ...]
    """Per unit; None for a good with supply 0."""
    allocation: tuple[tuple[Fraction, ...], ...]
    """allocation[i][j] units of good j go to buyer i."""
    utilities: tuple[Fraction, ...]
    notices: tuple[str, ...]


def solve(market: Market, algorithm: str = "scaling") -> Equilibrium:
    """Run an algorithm, and check the result. `balanced` finishes a run that is unusually long.

    >>> solve(Market(budgets=[3, 7], utilities=[[4, 1], [2, 2]])).prices
    (Fraction(5, 1), Fraction(5, 1))
    """
    return equilibrium_of(market, algorithm)


def equilibrium_of(
    market: Market, algorithm: str = "scaling", progress: Progress = no_progress
) -> Equilibrium:
    """`solve`, for work that shows its progress and can be stopped."""
    (last,) = deque(reporting(steps_to_the_end(market, algorithm), progress), maxlen=1)
    progress(1, "Checking the result")
    return equilibrium_at(market, last.state)


def equilibrium_at(market: Market, state: State) -> Equilibrium:
    """The result in a run's last state. No result leaves the package without passing here."""
    if fault := find_fault(market, state.prices, state.spending):
        name = quote(market.title or "untitled")
        raise RunError(f"The result for the market {name} failed its check: {fault}.")
    units = [[Fraction(0)] * len(market.goods) for _ in market.buyers]
    utilities = [Fraction(0)] * len(market.buyers)
    for (i, j), paid in state.spending.items():
        units[i][j] = paid / (state.prices[j] or 1)
        utilities[i] += units[i][j] * market.utilities[i][j]
    return Equilibrium(state.prices, tuple(map(tuple, units)), tuple(utilities), market.notices)


def find_fault(market: Market, prices: Prices, spending: Spending) -> str | None:
    """Why this is not an equilibrium, if it is not. It shares no code with the algorithms.

    Going through the purchases is a whole proof. networkx adds one that needs only the prices.
    """
    costs = {j: price * market.supplies[j] for j, price in enumerate(prices) if price}
    free = [j for j, price in enumerate(prices) if not price and market.supplies[j]]
    ratios = {j: fast(price).as_integer_ratio() for j, price in enumerate(prices) if price}
    best: dict[int, set[int]] = {}
    for i, row in enumerate(market.utilities):
        if not market.budgets[i]:
            continue
        if wanted := [j for j in free if row[j]]:
            return f"{market.buyers[i]} wants {market.goods[wanted[0]]}, which is free"
        if goods := _best_buys(row, ratios):
            best[i] = goods
    budgets = {i: market.budgets[i] for i in best}
    if HAS_NETWORKX and not _clears(costs, budgets, best):
        return "no flow sells every good and spends every budget at these prices"
    for (i, j), paid in spending.items():
        if paid < 0 or j not in best.get(i, ()):
            return f"{market.goods[j]} is not a best-value purchase for {market.buyers[i]}"
        costs[j] -= paid
        budgets[i] -= paid
    faults = [f"{market.goods[j]} does not sell out exactly" for j in costs if costs[j]]
    faults += [f"{market.buyers[i]} does not spend the budget" for i in budgets if budgets[i]]
    return faults[0] if faults else None


def _best_buys(utilities: Sequence[Fraction], prices: Mapping[int, tuple[int, int]]) -> set[int]:
    """In whole numbers, since reducing each u / p to lowest terms would be most of the check."""
    best, gain, cost = set[int](), 0, 1
    for j, (price, per) in prices.items():
        top, bottom = utilities[j].as_integer_ratio()
        own_gain, own_cost = top * per, bottom * price
        if (lead := own_gain * cost - gain * own_cost) > 0:
            best, gain, cost = {j}, own_gain, own_cost
        elif top and not lead:
            best.add(j)
    return best


def _clears(
    costs: Mapping[int, Fraction], budgets: Mapping[int, Fraction], best: Mapping[int, set[int]]
) -> bool:
    """A max-flow by networkx, on whole numbers: with floats its answers can be wrong."""
    import networkx as nx  # slow to load, and `steps` alone does not need it

    scale = math.lcm(*{money.denominator for money in (*costs.values(), *budgets.values())})
    network: nx.DiGraph[str] = nx.DiGraph()
    network.add_nodes_from("st")
    for j, cost in costs.items():
        network.add_edge("s", f"good {j}", capacity=int(cost * scale))
    for i, budget in budgets.items():
        capacity = int(budget * scale)
        network.add_edge(f"buyer {i}", "t", capacity=capacity)
        network.add_edges_from(((f"good {j}", f"buyer {i}") for j in best[i]), capacity=capacity)
    value = nx.maximum_flow_value(network, "s", "t")
    return value == sum(costs.values()) * scale == sum(budgets.values()) * scale
