"""What must hold at every event, on small markets full of ties, against brute force."""

from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import given, settings

from fisher_core import solve, steps
from fisher_core.algorithms.graph import Graph
from fisher_core.algorithms.surpluses import Surpluses
from fisher_core.market import participants
from tests.engine import brute
from tests.markets import ALGORITHMS, tied_markets

each_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS)


def spent(state, buyer):
    return sum(paid for (i, _), paid in state.spending.items() if i == buyer)


@each_algorithm
@given(tied_markets())
def test_the_invariant_holds_and_each_edge_is_an_equality(algorithm, market):
    for event in steps(market, algorithm):
        state = event.state
        assert brute.invariant_holds(market, brute.costs(market, state), state.edges)
        assert state.edges <= brute.equalities(market, state.prices)


@pytest.mark.parametrize("algorithm", ["basic", "scaling"])
@settings(max_examples=300)
@given(tied_markets())
def test_after_a_thaw_the_active_part_is_the_true_equality_graph(algorithm, market):
    for before, event in pairwise(steps(market, algorithm)):
        if event.kind == "thawed":
            state = event.state
            active = {
                (i, j)
                for i, j in brute.equalities(market, state.prices)
                if i not in state.frozen_buyers and j not in state.frozen_goods
            }
            assert active <= state.edges
            assert set(event.added) == state.edges - before.state.edges <= active
            assert event.buyers == before.state.frozen_buyers - state.frozen_buyers


@each_algorithm
@given(tied_markets())
def test_prices_never_fall(algorithm, market):
    for before, after in pairwise(steps(market, algorithm)):
        pairs = zip(before.state.prices, after.state.prices, strict=True)
        assert all(old is None or old <= new for old, new in pairs)


@each_algorithm
@given(tied_markets())
def test_spending_sells_every_good_within_the_budgets(algorithm, market):
    buyers = participants(market).buyers
    for state in (event.state for event in steps(market, algorithm)):
        assert state.spending.keys() <= state.edges
        for good, cost in brute.costs(market, state).items():
            assert sum(paid for (_, j), paid in state.spending.items() if j == good) == cost
        left = [market.budgets[i] - spent(state, i) for i in buyers]
        assert min(left, default=0) >= 0
        assert sum(left) == state.surplus


@each_algorithm
@given(tied_markets())
def test_a_buyer_spends_less_only_after_a_dropped_edge_or_a_balancing(algorithm, market):
    for before, after in pairwise(steps(market, algorithm)):
        if after.kind != "flow_balanced" and not getattr(after, "dropped", ()):
            for i in range(len(market.buyers)):
                assert spent(after.state, i) >= spent(before.state, i)


@given(tied_markets())
def test_all_three_end_at_prices_that_clear_the_market_by_halls_condition(market):
    results = {solve(market, algorithm).prices for algorithm in ALGORITHMS}
    assert len(results) == 1
    prices = results.pop()
    cost = {j: p * market.supplies[j] for j, p in enumerate(prices) if p}
    edges = brute.equalities(market, prices)
    assert brute.invariant_holds(market, cost, edges)
    assert sum(cost.values()) == brute.money(market, participants(market).buyers)


@each_algorithm
@given(tied_markets())
def test_each_race_is_the_one_that_all_subsets_and_all_pairs_give(algorithm, market):
    for before, event in pairwise(steps(market, algorithm)):
        if hasattr(event, "race") and before.kind != "prices_raised":
            tight, edge = event.race.tight, event.race.edge
            assert (tight.factor, tight.goods) == brute.next_tight_set(market, before.state)
            found = edge and (edge.factor, edge.buyer, edge.good)
            assert found == brute.next_edge(market, before.state)


@settings(max_examples=300)
@given(tied_markets())
def test_scaling_freezes_the_s_side_of_the_cut_in_the_whole_network(market):
    for before, event in pairwise(steps(market)):
        old, cost = before.state, brute.costs(market, before.state)
        if event.kind == "tight_set_frozen":
            active = {j: cost[j] + old.epsilon for j in cost if j not in old.frozen_goods}
            expected = old.frozen_goods | brute.s_side(market, active, old.edges)
        elif event.kind == "thawed":
            padded = {j: cost[j] + old.epsilon * (j in old.frozen_goods) for j in cost}
            expected = brute.s_side(market, padded, old.edges)
        else:
            continue
        frozen_buyers = brute.gamma(old.edges, expected)
        assert (event.state.frozen_goods, event.state.frozen_buyers) == (expected, frozen_buyers)
        assert set(event.dropped) == old.edges - event.state.edges
        assert set(event.dropped) == {
            (i, j) for i, j in old.edges if i in frozen_buyers and j not in expected
        }


@settings(max_examples=60)
@given(tied_markets(buyers=5, goods=4))
def test_balanced_surpluses_are_the_least_norm_ones(market):
    buyers = participants(market).buyers
    for event in steps(market, "balanced"):
        if event.kind == "flow_balanced":
            state = event.state
            assert state.edges == brute.equalities(market, state.prices)
            expected = brute.balanced_surpluses(
                market, brute.costs(market, state), state.edges, buyers
            )
            assert {i: market.budgets[i] - spent(state, i) for i in buyers} == expected


def test_split_fisher_balances_to_three_and_three():
    graph = Graph([Fraction(3), Fraction(7)], 2)
    graph.connect(0, frozenset({0}))
    graph.connect(1, frozenset({0, 1}))
    surpluses = Surpluses(graph)
    (piece,) = surpluses.balance([Fraction(2), Fraction(2)], [0, 1])
    assert surpluses.richest() == ({0, 1}, 3)
    assert piece.spending == {(1, 0): 2, (1, 1): 2}
