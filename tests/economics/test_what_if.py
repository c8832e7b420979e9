"""The sweeps, against another algorithm, closed forms and networkx."""

from fractions import Fraction
from itertools import pairwise
from math import lcm

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fisher_core import Market, solve
from fisher_core.teaching.economics.pieces import pieces_of
from fisher_core.teaching.economics.what_if import Quantity, method, point_at, sweep, verdict
from fisher_core.teaching.examples import EXAMPLES, carousel, random_market
from fisher_core.teaching.words import plain
from tests.economics.plainly import taking_part
from tests.markets import tied_markets

MIRROR = Market([1, 1], [[3, 1], [1, 3]], buyers=["Ada", "Ben"])


def swept(market, **quantity):
    return sweep(market, Quantity(**quantity))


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
        "Misreporting pays. By reporting 8 in place of 1, "
        "Ada gets a basket truly worth 53/16, not 3. The gain nears 1/3 as the report rises "
        "towards 9, and is never more. At 9 itself the basket may be worth only 2/3."
    )
    jump = found.payoff_line.index(None)
    assert found.breakpoints == [3, 9] and found.payoff_line.count(None) == 1
    assert found.payoff_line[jump - 1 : jump + 2 : 2] == [(9, Fraction(10, 3)), (9, Fraction(2, 3))]


@pytest.mark.parametrize(
    ("market", "buyer", "good", "sentence"),
    [
        # 4 − r/2 − 4/r peaks at √8, where it is 4 − √8 − 7/6 above the truth.
        (EXAMPLES["lemma-14"].market, 0, 1, "gain is ≈0.004906, at the irrational report ≈2.828."),
        (Market([3, 3], [[2, 6], [2, 8]]), 0, 0, "1.5 itself the basket may be worth only 3.75."),
        # The first good is hers alone, and r makes it ever cheaper: she tends to half the second.
        (Market([1, 1], [[1, 1], [0, 1]]), 0, 1, "nears 0.5 as the report grows without end,"),
    ],
)
def test_the_most_that_a_lie_pays_is_as_worked_out_by_hand(market, buyer, good, sentence):
    assert sentence in plain(verdict(swept(market, buyer=buyer, good=good)))


def seeded_cases(count):
    for seed in range(count):
        market = random_market(2 + seed % 4, 2 + seed % 3, seed, [3, 9, 50][seed // 3 % 3])
        yield market, seed // 2 % len(market.buyers), seed // 5 % len(market.goods)


def values_on(piece):
    high = piece.high or 1000 * piece.low + 1
    shares = [Fraction(1, 10**6), Fraction(2, 7), 1 - Fraction(1, 10**6), 1]
    return [piece.low + share * (high - piece.low) for share in shares]


def check_pieces(market, quantity):
    pieces = pieces_of(market, quantity)
    assert pieces[0].low == 0 and pieces[-1].high is None
    for piece, following in pairwise(pieces):
        assert piece.high == following.low
        assert piece.prices(piece.high) == following.prices(piece.high)
        assert any(piece.utilities(r) != following.utilities(r) for r in values_on(following))
    for piece in pieces:
        for r in values_on(piece):
            expected = solve(quantity.set_in(market, r), "basic")
            assert (piece.prices(r), piece.utilities(r)) == (expected.prices, expected.utilities)


def test_the_pieces_agree_with_solve_at_and_between_the_breakpoints():
    for market, i, j in seeded_cases(12):
        for quantity in Quantity(buyer=i), Quantity(good=j), Quantity(i, j):
            check_pieces(market, quantity)


@settings(max_examples=50)
@given(tied_markets(4, 3), st.integers(0, 11), st.integers(0, 2))
def test_so_they_do_with_ties_and_with_buyers_and_goods_that_take_no_part(market, cell, kind):
    i, j = cell % len(market.buyers), cell % len(market.goods)
    check_pieces(market, [Quantity(buyer=i), Quantity(good=j), Quantity(i, j)][kind])


def check_verdict(market, i, j):
    """No report beats the bound, even with luck in a tie, and the example comes close to it."""
    found, quantity = swept(market, buyer=i, good=j), Quantity(i, j)
    honest = solve(market).utilities[i]
    whole, square = found.best.gain if found.best else (0, 0)
    for r in [0, *[r for piece in found.pieces for r in values_on(piece)]]:
        room = whole + honest - true_utility_at_best(market, quantity.set_in(market, r), i, 1)
        assert room >= 0 and room**2 >= square
    assert verdict(found).startswith("Misreporting pays") == bool(found.best)
    if not found.best:
        return "no lie"
    gain = (
        true_utility_at_best(market, quantity.set_in(market, found.best_lie.value), i, -1) - honest
    )
    assert 0 < gain == found.best_lie.payoff.least - honest
    assert gain == whole if found.best.way == "reached" else 2 * gain >= whole - square**0.5
    return found.best.way


def test_the_verdict_is_certain():
    ways = {check_verdict(*case) for case in seeded_cases(90)}
    assert ways == {"no lie", "reached", "irrational", "rising", "falling"}


def test_a_market_too_large_to_follow_is_sampled_and_says_so(monkeypatch):
    exact = swept(MIRROR, buyer=0, good=1)
    monkeypatch.setattr("fisher_core.teaching.economics.pieces.MOST_PAIRS", 1)
    sampled = swept(MIRROR, buyer=0, good=1)
    assert not sampled.exact and "lines only join them" in method(sampled)
    assert len(set(sampled.points) & set(exact.points)) > 15
    assert verdict(sampled).endswith("Other reports may pay more.")
    assert verdict(swept(Market([1], [[2, 1]]), buyer=0, good=1)).endswith("not tried may.")


def test_a_carousel_is_swept():
    assert swept(carousel(10**9), buyer=1, good=1).exact


def test_a_buyer_alone_cannot_gain_and_a_budget_has_no_verdict():
    alone = swept(Market([1], [[2, 1]], buyers=["Ada"]), buyer=0, good=1)
    assert alone.best_lie is None and alone.points[0].payoff == (2, 2)
    assert verdict(alone).startswith("By telling the truth Ada gets 3. No false report")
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
