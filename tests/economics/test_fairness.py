"""Envy, shares and the rival rules, against their definitions."""

import random
from fractions import Fraction
from math import lcm, prod

from hypothesis import given

from fisher_core import Market, solve
from fisher_core.teaching.economics.fairness import envy_of_all, left_out, rules, shares
from fisher_core.teaching.examples import EXAMPLES
from tests.economics.plainly import any_allocation, taking_part, worth
from tests.markets import tied_markets

markets = tied_markets().filter(taking_part)


@given(markets)
def test_no_basket_beats_a_buyers_own_coin_for_coin(market):
    baskets, buyers = solve(market).allocation, taking_part(market)
    views = envy_of_all(market, baskets)
    assert [view.buyer for view in views] == buyers
    for i, view in zip(buyers, views, strict=True):
        expected = {k: worth(market, i, baskets[k]) / market.budgets[k] for k in buyers}
        assert view.per_coin == expected
        assert expected[i] == max(expected.values()) and not view.envied
        assert view.tied == [k for k in buyers if k != i and expected[k] == expected[i]]


def test_envy_in_the_eighteenth_digit_is_seen():
    market = Market([1, 1], EXAMPLES["near-tie"].market.utilities)
    assert [view.envied for view in envy_of_all(market, [[0, 1], [1, 0]])] == [[1], [0]]
    assert [view.envied + view.tied for view in envy_of_all(market, [[1, 0], [0, 1]])] == [[], []]


@given(markets)
def test_no_one_does_worse_than_with_a_proportional_share(market):
    result, buyers = solve(market), taking_part(market)
    money = sum(market.budgets[i] for i in buyers)
    for i, share in zip(buyers, shares(market, result), strict=True):
        slices = [supply * market.budgets[i] / money for supply in market.supplies]
        assert share.proportional == worth(market, i, slices)
        assert share.proportional * (1 + share.gain) == worth(market, i, result.allocation[i])
        assert share.gain >= 0


@given(markets)
def test_the_equilibrium_has_the_best_nash_welfare_and_the_keenest_the_best_total(market):
    result, buyers = solve(market), taking_part(market)
    equilibrium, equal, keenest = rules(market, result)
    scale = lcm(*[budget.denominator for budget in market.budgets])

    def product(baskets):
        return prod(worth(market, i, baskets[i]) ** int(market.budgets[i] * scale) for i in buyers)

    even = [[supply / len(buyers) for supply in market.supplies]] * len(market.buyers)
    assert (equal.welfare == equilibrium.welfare) == (product(even) == product(result.allocation))
    assert equal.total == sum(worth(market, i, even[i]) for i in buyers)
    assert max(equal.welfare, keenest.welfare) <= equilibrium.welfare
    other = any_allocation(market, random.Random(0))
    assert product(other) <= product(result.allocation)
    assert keenest.total >= max(equilibrium.total, sum(worth(market, i, other[i]) for i in buyers))


def test_the_rules_on_markets_small_enough_for_a_pencil():
    market = Market([1, 1, 0], [[4, 2], [4, 1], [9, 9]], supplies=[2, "1/2"])
    _, equal, keenest = rules(market, solve(market))
    assert (equal.total, keenest.total) == (Fraction(35, 4), 9)
    assert [base for base, _ in keenest.welfare.powers] == [5, 4]
    picnic = EXAMPLES["picnic"].market
    keenest = rules(picnic, solve(picnic))[2]
    assert (keenest.empty_handed, keenest.welfare.exact, keenest.total) == ((1, 4), 0, 21)


def test_idle_buyers_are_named():
    assert left_out(EXAMPLES["left-out"].market).startswith("Ben and Cleo take no part")
    assert left_out(EXAMPLES["picnic"].market) == ""
