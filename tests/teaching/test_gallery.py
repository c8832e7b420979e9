"""Each caption in the gallery is a claim about a run."""

from collections import Counter
from fractions import Fraction

import pytest

from fisher_core import Market, solve, steps
from fisher_core.teaching.examples import EXAMPLES
from tests.engine import brute
from tests.markets import REFERENCE, reference


def events(name, kind=None):
    run = steps(EXAMPLES[name].market, EXAMPLES[name].algorithm)
    return [event for event in run if kind in (None, event.kind)]


@pytest.mark.parametrize("name", sorted(EXAMPLES.keys() & REFERENCE.keys()))
def test_a_gallery_market_keeps_the_numbers_that_its_link_promises(name):
    example, expected = EXAMPLES[name].market, reference(name)
    assert (example.budgets, example.utilities) == (expected.budgets, expected.utilities)
    assert example.supplies == expected.supplies


def test_every_gallery_market_is_small_enough_to_be_drawn_whole():
    assert all(len(e.market.buyers) <= 12 >= len(e.market.goods) for e in EXAMPLES.values())


def test_two_by_two_has_one_rise_and_ben_splits_his_money():
    (rise,) = events("two-by-two", "prices_raised")
    assert rise.state.spending.keys() == {(0, 0), (1, 0), (1, 1)}


def test_freeze_and_thaw_thaws_bread_through_ben():
    (edge,), (thaw,) = (events("freeze-and-thaw", k) for k in ("equality_edge_added", "thawed"))
    assert (edge.buyer, edge.good, thaw.goods) == (1, 0, {0})


def test_left_out_gives_wine_away():
    assert solve(EXAMPLES["left-out"].market).prices[2] == 0


def test_ada_gains_by_misreporting():
    market = EXAMPLES["misreport"].market
    basket = solve(Market(market.budgets, [[3, 6], market.utilities[1]])).allocation[0]
    worth = sum(utility * units for utility, units in zip(market.utilities[0], basket, strict=True))
    assert (solve(market).utilities[0], worth) == (3, Fraction(13, 4))


def test_floats_see_a_tie_in_near_tie():
    first, second = EXAMPLES["near-tie"].market.utilities[0]
    assert first != second
    assert float(first) == float(second)


def test_three_edges_appear_together():
    market = EXAMPLES["same-price-twice"].market
    first, *_ = events("same-price-twice", "tight_set_frozen")
    (thaw,) = events("same-price-twice", "thawed")
    before, now = (brute.equalities(market, event.state.prices) for event in (first, thaw))
    assert (len(now - before), len(thaw.added)) == (3, 2)


def test_ping_pong_has_38_phases():
    assert len(events("ping-pong", "tight_set_frozen")) == 38


def test_cheese_freezes_twice_at_one_price():
    freezes = events("tight-twice", "tight_set_frozen")
    assert [event.state.prices[1] for event in freezes if 1 in event.goods] == [1, 1]


def test_stall_has_an_edge_that_thaws_nothing():
    assert [event.goods for event in events("stall", "thawed")] == [set()]


def test_the_second_phase_of_lemma_14_gains_less_than_epsilon():
    first, second, *_ = (event.state for event in events("lemma-14", "tight_set_frozen"))
    assert first.surplus - second.surplus == 1 < second.epsilon


def test_many_iterations_has_three_edges_in_one_phase():
    edges = events("many-iterations", "equality_edge_added")
    assert max(Counter(event.state.phase for event in edges).values()) == 3


def test_the_cafe_has_a_freeze_a_new_edge_and_a_thaw():
    kinds = Counter(event.kind for event in events("cafe"))
    assert (kinds["equality_edge_added"], kinds["thawed"], kinds["epsilon_reduced"]) == (1, 1, 1)
    assert events("cafe", "finished")[0].state.prices == (8, 4, 15, 12)


def test_the_carousel_goes_round_nine_edges_for_78_in_one_phase():
    edges = [
        (e.buyer, e.good) for e in events("carousel", "equality_edge_added") if e.state.phase == 2
    ]
    assert len(edges) == 78
    assert len(set(edges[3:12])) == 9
    assert edges[3:-9] == edges[12:]
