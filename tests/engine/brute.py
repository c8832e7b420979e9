"""Slow, literal versions of everything that the engine does quickly: all subsets, no flows."""

from fractions import Fraction
from itertools import combinations


def subsets(items):
    items = sorted(items)
    return [frozenset(c) for size in range(1, len(items) + 1) for c in combinations(items, size)]


def costs(market, state):
    """The price of each good's whole supply, for the goods that take part."""
    return {j: p * market.supplies[j] for j, p in enumerate(state.prices) if p}


def gamma(edges, goods):
    return {i for i, j in edges if j in goods}


def money(market, buyers):
    return sum(market.budgets[i] for i in buyers)


def equalities(market, prices):
    edges = set()
    for i, row in enumerate(market.utilities):
        bang = {j: row[j] / p for j, p in enumerate(prices) if p and row[j]}
        if market.budgets[i]:
            edges |= {(i, j) for j in bang if bang[j] == max(bang.values())}
    return edges


def invariant_holds(market, cost, edges):
    return all(sum(cost[j] for j in s) <= money(market, gamma(edges, s)) for s in subsets(cost))


def next_tight_set(market, state):
    cost = costs(market, state)
    factors = {
        s: money(market, gamma(state.edges, s)) / sum(cost[j] for j in s)
        for s in subsets(cost.keys() - state.frozen_goods)
    }
    least = min(factors.values())
    return least, frozenset().union(*(s for s in factors if factors[s] == least))


def next_edge(market, state):
    u, p = market.utilities, state.prices
    options = [
        (u[i][k] / p[k] / (u[i][j] / p[j]), i, j)
        for i, k in state.edges
        if i not in state.frozen_buyers
        for j in state.frozen_goods
        if u[i][j]
    ]
    return min(options, default=None)


def s_side(market, cost, edges):
    """The largest set of goods among those whose price most exceeds their buyers' money."""
    excess = {s: sum(cost[j] for j in s) - money(market, gamma(edges, s)) for s in subsets(cost)}
    most = max([0, *excess.values()])
    return frozenset().union(*(s for s in excess if excess[s] == most))


def balanced_surpluses(market, cost, edges, buyers):
    """The least-norm point of the surpluses' polyhedron, by Fujishige's formula over all subsets.

    Any set T of buyers keeps at least its money less the price of the goods that it has edges to.
    The set that this forces the highest average surplus on gets exactly that; then repeat.
    """

    def least(group):
        return money(market, group) - sum(cost[j] for j in {j for i, j in edges if i in group})

    def forced(group):
        return max([0, *(least(part) for part in subsets(group))])

    surpluses, done = {}, frozenset()
    while rest := set(buyers) - done:
        gain = {t: Fraction(forced(t | done) - forced(done), len(t)) for t in subsets(rest)}
        top = max(gain, key=lambda t: (gain[t], len(t)))
        surpluses |= dict.fromkeys(top, gain[top])
        done |= top
    return surpluses
