"""The ceiling and the conditions, against the formulas worked out from the public states."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import groupby, pairwise
from math import exp, log

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fisher_core.algorithms.state import snapshot_of
from fisher_core.teaching.economics.duality import conditions_at, gap_at
from fisher_core.teaching.economics.welfare import nash_welfare
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.recording import record
from fisher_core.teaching.words import plain
from tests.economics.plainly import any_allocation, taking_part, worth
from tests.markets import ALGORITHMS, tied_markets

markets = tied_markets().filter(taking_part) | st.sampled_from(
    [e.market for e in EXAMPLES.values()]
)


def alpha(market, prices, i):
    return max(u / p for u, p in zip(market.utilities[i], prices, strict=True) if p)


def test_the_ceiling_on_picnic_takes_the_known_values():
    events = record(EXAMPLES["picnic"].market, "basic").events
    ceilings = [round(exp(gap_at(event.state).ceiling.log), 3) for event in events]
    assert [value for value, _ in groupby(ceilings)] == [65.214, 9.664, 4.52, 3.756, 3.47, 3.404]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@settings(max_examples=60)
@given(markets)
def test_both_values_are_those_of_the_eisenberg_gale_program(algorithm, market):
    e = {i: market.budgets[i] for i in taking_part(market)}
    money = sum(e.values())
    for state in (event.state for event in record(market, algorithm).events):
        prices, gap = state.prices, gap_at(state)
        cost = sum(p * b for p, b in zip(prices, market.supplies, strict=True) if p)
        dual = cost - money + sum(e[i] * log(e[i] * alpha(market, prices, i)) for i in e)
        assert gap.ceiling.log == pytest.approx(dual / money, abs=1e-9)
        got = dict.fromkeys(e, 0)
        for (i, j), paid in state.spending.items():
            got[i] += paid / prices[j] * market.utilities[i][j]
        if all(got.values()):
            primal = sum(e[i] * log(got[i]) for i in e)
            assert gap.welfare.log == pytest.approx(primal / money, abs=1e-9)
        else:
            assert gap.welfare.exact == 0


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@settings(max_examples=60)
@given(markets)
def test_each_rise_lowers_the_ceiling_until_the_allocation_reaches_it(algorithm, market):
    states = [event.state for event in record(market, algorithm).events]
    gaps = [gap_at(state) for state in states]
    for (before, old), (after, new) in pairwise(zip(states, gaps, strict=True)):
        if before.prices == after.prices:
            assert new.ceiling == old.ceiling
        else:
            assert new.ceiling < old.ceiling
    for state, gap in zip(states, gaps, strict=True):
        assert gap.welfare < gap.ceiling if state.surplus else gap.welfare == gap.ceiling
    draw = random.Random(0)
    for _ in range(5):
        baskets = any_allocation(market, draw)
        utilities = [worth(market, i, basket) for i, basket in enumerate(baskets)]
        assert nash_welfare(market, utilities) <= gaps[-1].ceiling


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@settings(max_examples=60)
@given(markets)
def test_every_step_keeps_two_conditions_and_the_last_has_all_three(algorithm, market):
    for state in (event.state for event in record(market, algorithm).events):
        prices, spending = state.prices, state.spending
        for j, price in enumerate(prices):
            paid = sum(money for (_, good), money in spending.items() if good == j)
            assert paid == (price or 0) * market.supplies[j]
        assert all(
            market.utilities[i][j] / prices[j] == alpha(market, prices, i) for i, j in spending
        )
        spent = sum(spending.values()) == sum(market.budgets[i] for i in taking_part(market))
        assert [condition.holds for condition in conditions_at(state)] == [True, True, spent]
    assert spent


def test_the_conditions_are_measured_and_would_fail_at_other_prices():
    last = record(EXAMPLES["picnic"].market, "basic").events[-1].state
    assert last.spending
    now = snapshot_of(last)
    dear_wine = now._replace(prices=(*now.prices[:2], Fraction(30), now.prices[3]))
    sold, best, _ = conditions_at(replace(last, _snapshot=dear_wine))
    assert (sold.holds, best.holds) == (False, False)
    assert plain(sold.detail) == "The goods cost 51 in all, and buyers pay 36."


def test_the_money_of_a_buyer_who_wants_nothing_is_not_waited_for():
    events = record(EXAMPLES["left-out"].market, "basic").events
    first, last = (plain(conditions_at(event.state)[2].detail) for event in (events[0], events[-1]))
    assert first == "Ada and Dev still hold 8 of the 9 in the market."
    assert last == "Nothing is left of the 9 in the market."
