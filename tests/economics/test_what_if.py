"""The sweeps, against another algorithm, closed forms and networkx."""

from fractions import Fraction
from math import lcm

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fisher_core import Market, solve
from fisher_core.teaching.economics.what_if import Quantity, point_at, sweep, verdict
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.recording import record
from fisher_core.teaching.words import plain
from tests.economics.plainly import taking_part
from tests.markets import tied_markets

MIRROR = Market([1, 1], [[3, 1], [1, 3]], buyers=["Ada", "Ben"])


def swept(market, **quantity):
    return sweep(record(market, "basic"), Quantity(**quantity))


@pytest.mark.parametrize("name", ["supplies", "left-out", "near-tie"])
@pytest.mark.parametrize(("buyer", "good"), [(1, None), (None, 1), (0, 1), (1, 0)])
def test_each_point_is_the_equilibrium_of_the_changed_market(name, buyer, good):
    market = EXAMPLES[name].market
    found = swept(market, buyer=buyer, good=good)
    values = [point.value for point in found.points]
    assert values == sorted(set(values)) and values[0] == 0 and len(values) > 15
    assert found.present.prices == solve(market).prices and values[-1] >= 2 * found.present.value
    for point in found.points:
        budgets, supplies = list(market.budgets), list(market.supplies)
        rows = [list(row) for row in market.utilities]
        if good is None:
            budgets[buyer] = point.value
        else:
            (supplies if buyer is None else rows[buyer])[good] = point.value
        expected = solve(Market(budgets, rows, supplies), "balanced")
        assert (point.prices, point.utilities) == (expected.prices, expected.utilities)


def test_a_lie_pays_as_the_closed_form_says():
    """At a report r from 3 to 9, Ada has all of the first good and (r − 3) / 2r of the second."""
    found = swept(MIRROR, buyer=0, good=1)
    payoffs = {point.value: point.payoff for point in found.points}
    for r, payoff in payoffs.items():
        if r < 9:
            assert payoff.least == payoff.most == (3 + (r - 3) / (2 * r) if r > 3 else 3)
    # At 9 both buyers are indifferent, and Ada may be handed two thirds of the second good alone.
    assert payoffs[9] == (Fraction(2, 3), Fraction(10, 3))
    assert plain(verdict(found), fractions=True) == (
        "Misreporting pays. By reporting 35/4 in place of 1, "
        "Ada gets a basket truly worth 233/70, not 3."
    )


def test_a_buyer_alone_cannot_gain_and_a_budget_has_no_verdict():
    alone = swept(Market([1], [[2, 1]], buyers=["Ada"]), buyer=0, good=1)
    assert alone.best_lie is None and alone.points[0].payoff == (2, 2)
    assert verdict(alone).startswith("By telling the truth Ada gets 3. None of the")
    assert verdict(swept(MIRROR, buyer=0)) == ""


def true_utility_at_best(market, told, buyer, sign):
    """Over all equilibrium allocations of the market as told, by a min-cost flow."""
    prices, buyers = solve(told, "basic").prices, taking_part(told)
    if buyer not in buyers:
        return 0
    costs = {j: p * told.supplies[j] for j, p in enumerate(prices) if p}
    truly = {j: market.utilities[buyer][j] / prices[j] for j in costs}
    scale = lcm(*[v.denominator for v in (*costs.values(), *told.budgets, *truly.values())])
    network = nx.DiGraph()
    for j, cost in costs.items():
        network.add_node(("good", j), demand=-int(cost * scale))
    for i in buyers:
        network.add_node(i, demand=int(told.budgets[i] * scale))
        bang = {j: told.utilities[i][j] / prices[j] for j in costs}
        for j in (j for j in costs if bang[j] == max(bang.values())):
            network.add_edge(("good", j), i, weight=int(-sign * truly[j] * scale) * (i == buyer))
    return Fraction(-sign * nx.min_cost_flow_cost(network), scale**2)


@settings(max_examples=150)
@given(tied_markets(4, 3), st.integers(0, 11), st.integers(0, 4))
def test_the_payoff_spans_every_allocation_that_the_report_allows(market, cell, report):
    i, j = cell % len(market.buyers), cell % len(market.goods)
    rows = [list(row) for row in market.utilities]
    rows[i][j] = report
    told = Market(market.budgets, rows, market.supplies)
    expected = tuple(true_utility_at_best(market, told, i, sign) for sign in (-1, 1))
    assert point_at(market, Quantity(i, j), Fraction(report)).payoff == expected


def test_the_range_stops_at_the_largest_number_that_a_market_takes():
    found = swept(Market([9 * 10**999, 1], [[1], [1]]), buyer=0)
    assert 9 * 10**999 <= found.points[-1].value < 10**1000
