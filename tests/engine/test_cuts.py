"""The quick cuts against plain max-flows, on graphs with far more cycles than a run meets."""

import random
from collections import deque
from concurrent.futures import ThreadPoolExecutor

import pytest

from fisher_core import steps
from fisher_core.algorithms import state
from fisher_core.algorithms.flow import neighbours
from fisher_core.algorithms.graph import Graph
from fisher_core.algorithms.search import flow_with_epsilon, tight_set_search
from fisher_core.algorithms.surpluses import Surpluses
from fisher_core.exact import fast
from fisher_core.teaching.examples import random_market
from tests.markets import ALGORITHMS


def random_graphs(count):
    """Yields each graph, its goods that have a buyer, and prices."""
    draw = random.Random(1)
    for _ in range(count):
        buyers, goods = draw.randint(1, 14), draw.randint(1, 9)
        graph = Graph([fast(draw.randint(1, 6)) for _ in range(buyers)], goods)
        for i in draw.choices(range(buyers), k=buyers) + list(range(buyers)):
            graph.connect(i, frozenset(draw.choices(range(goods), k=draw.choice([1, 2, 2, 3]))))
        prices = [fast(draw.randint(1, 9)) for _ in range(goods)]
        yield graph, [j for j in range(goods) if graph.buyers_of[j]], prices


def test_the_cut_and_the_tight_set_are_those_that_max_flows_give():
    for graph, goods, prices in random_graphs(4000):
        for part in graph.components(goods):
            padding = fast(1), part.goods[::3]
            flow = flow_with_epsilon(graph.network, prices, part.goods, *padding)
            assert graph.s_side(part, prices, *padding) == flow.s_side()
            *_, last = tight_set_search(graph.network, prices, part.goods)
            factor, tight = graph.tight_set(part, prices)
            assert (factor, set(tight)) == (last.factor, set(last.goods))


def test_the_richest_buyers_and_the_residual_paths_are_those_of_the_balanced_flow():
    for graph, goods, prices in random_graphs(1000):
        *_, last = tight_set_search(graph.network, prices, goods)
        prices = [price * last.factor for price in prices]
        surpluses = Surpluses(graph)
        spending = {
            e: p for one in surpluses.balance(prices, goods) for e, p in one.spending.items()
        }
        left = {i: graph.network.budgets[i] for i in neighbours(graph.network, goods)}
        for (i, _), paid in spending.items():
            left[i] -= paid
        largest = max(left.values())
        assert surpluses.richest() == ({i for i in left if left[i] == largest}, largest)

        reached = {0}
        for _ in left:
            reached |= {i for i, j in spending if reached & graph.buyers_of[j]}
        assert surpluses.with_residual_path(frozenset({0}), prices) == reached - {0}


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_flows_are_the_same_in_any_order_from_any_thread_and_few_are_held(algorithm, monkeypatch):
    market = random_market(30, 15, seed=1, largest=9)
    in_order = [state.flow_of(event.state) for event in steps(market, algorithm)]
    monkeypatch.setattr(state, "MOST_RECENT", 3)
    states = [event.state for event in steps(market, algorithm)]
    order = random.Random(1).choices(range(len(states)), k=200)
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda k: state.flow_of(states[k]), order))
    assert found == [in_order[k] for k in order]
    ledger = state.ledger_of(states[0])
    assert len(ledger._recent) + len(ledger._kept) < len(states) / 3


def test_a_run_that_was_read_through_holds_few_of_its_prices_and_gives_them_again(monkeypatch):
    monkeypatch.setattr(state._Lately, "MOST", 10)
    monkeypatch.setattr(state._Lately, "_held", deque())
    states = [event.state for event in steps(random_market(30, 15, seed=1))]
    prices = [one.prices for one in states]
    assert sum("prices" in vars(one) for one in states) == 10 < len(states)
    assert [one.prices for one in states] == prices


def test_a_balanced_flow_is_the_same_whatever_was_balanced_before():
    draw = random.Random(2)
    for graph, goods, prices in random_graphs(600):
        surpluses = Surpluses(graph)
        for _ in range(4):
            prices = [price * draw.choice([1, 1, 2, 3]) for price in prices]
            surpluses._known.clear()  # unlike a run's, these prices move apart within a component
            *_, last = tight_set_search(graph.network, prices, goods)
            prices = [price * min(last.factor, 1) for price in prices]
            for piece in surpluses.balance(prices, goods):
                ends = [one for one in piece.attempts if not one.flow.unsold]
                deltas = {j: level.delta for level in piece.levels for j in level.goods}
                assert deltas == {j: one.delta for one in ends for j in one.flow.prices}
                assert piece.spending == {
                    edge: paid for one in ends for edge, paid in one.flow.spending.items()
                }
