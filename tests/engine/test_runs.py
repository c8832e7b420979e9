"""Runs whose results are known from elsewhere."""

import dataclasses
import inspect
from fractions import Fraction

import pytest

from fisher_core import Market, MarketError, read_market, solve, steps
from fisher_core.algorithms import run as run_module
from fisher_core.algorithms import state as state_module
from fisher_core.algorithms.bounds import smallest_epsilon
from fisher_core.equilibrium import find_fault
from tests.engine import brute
from tests.markets import ALGORITHMS, REFERENCE, real_file, real_prices, reference


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("name", REFERENCE)
def test_reference_prices(name, algorithm):
    expected = tuple(Fraction(price) for price in REFERENCE[name]["prices"])
    assert solve(reference(name), algorithm).prices == expected


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("name", ["course_bids.csv", "household_items_150.csv"])
def test_real_prices(name, algorithm):
    market = read_market(real_file(name))
    prices = solve(market, algorithm).prices
    assert dict(zip(market.goods, prices, strict=True)) == real_prices(name)


def story(market, algorithm):
    lines = []
    for event in steps(market, algorithm):
        prices = " ".join(map(str, event.state.prices))
        if event.kind == "tight_set_frozen":
            lines.append((sorted(event.goods), sorted(event.almost_tight_goods), prices))
        elif event.kind == "equality_edge_added":
            lines.append(((event.buyer, event.good), prices))
        elif event.kind == "thawed":
            lines.append(sorted(event.goods))
        elif event.kind == "epsilon_reduced":
            lines.append((float(event.old), float(event.new)))
    return lines


def test_picnic_under_basic():
    assert story(reference("picnic"), "basic") == [
        ([0], [], "2 2 2 1"),
        ([1], [], "2 6 6 3"),
        ((0, 0), "2 6 6 3"), [0],
        ((0, 1), "3 6 9 9/2"), [1],
        ([3], [], "4 8 12 6"),
        ([0, 1, 2], [], "5 10 15 6"),
    ]  # fmt: skip


def test_picnic_under_scaling():
    assert story(reference("picnic"), "scaling") == [
        ([0], [], "2 2 2 1"),
        ([1], [3], "2 6 6 3"),
        ((0, 0), "2 6 6 3"), [0],
        ((0, 1), "3 6 9 3"), [1],
        ((0, 3), "3 6 9 3"), [3],
        ([0, 1, 2], [3], "5 10 15 5"),
        (3.31, 1.22),
        ([0, 1, 2], [3], "5 10 15 5"),
        (1.22, 0.449),
        ([0, 1, 2], [], "5 10 15 5"),
        ([3], [], "5 10 15 6"),
    ]  # fmt: skip


def test_edges_that_appear_together_all_join_the_graph():
    market = Market([12, 8, 6, 2], [[3, 6, 2], [2, 4, 2], [1, 2, 1], [6, 1, 6]])
    events = list(steps(market, "basic"))
    assert any(event.kind == "thawed" and event.added for event in events)
    for event in events:
        if event.kind == "tight_set_frozen":
            state, frozen_before = event.state, event.state.frozen_buyers - event.buyers
            keen = brute.gamma(brute.equalities(market, state.prices), event.goods) - frozen_before
            assert sum(state.prices[j] for j in event.goods) == brute.money(market, keen)


def test_ping_pong_needs_38_phases_only_under_basic():
    phases = [list(steps(reference("ping-pong"), a))[-1].state.phase for a in ALGORITHMS]
    assert phases[0] == 38
    assert max(phases[1:]) <= 6


def test_full_schedule_ends_with_one_epoch_below_the_threshold_and_one_at_zero():
    events = list(steps(reference("stall"), full_schedule=True))
    epsilons = [event.new for event in events if event.kind == "epsilon_reduced"]
    assert epsilons[-3] >= Fraction(1, 2 * (2 * 3**2) ** 2) > epsilons[-2] > epsilons[-1] == 0
    assert events[-1].state.prices == (Fraction(9, 5), Fraction(6, 5))


def test_the_threshold_is_computed_in_whole_numbers_and_scaled_back():
    market = Market(["1/100", "3/100"], [["1/2", "3/2"], [1, 1]])
    assert smallest_epsilon(market) == Fraction(1, 2 * (2 * 3**2) ** 2 * 100)


def test_no_work_is_done_before_an_event_is_asked_for(monkeypatch):
    calls = []
    for name in ("__init__", "race"):
        real = getattr(run_module.Run, name)
        monkeypatch.setattr(
            run_module.Run, name, lambda *args, f=real: calls.append(f.__name__) or f(*args)
        )
    events = steps(reference("picnic"))
    assert inspect.isgenerator(events)
    assert calls == []
    next(events)
    assert calls == ["__init__"]
    next(events)
    assert calls == ["__init__", "race"]


def test_events_are_immutable_and_outlive_the_generator():
    first, raised, *_ = steps(reference("picnic"))
    assert first.state.prices == (Fraction(1, 4),) * 3 + (Fraction(1, 8),)
    assert sum(first.state.spending.values()) == Fraction(7, 8)
    assert {type(x) for x in (*raised.state.prices, raised.factor, raised.state.surplus)} == {
        Fraction
    }
    assert type(raised.factor.numerator) is int
    with pytest.raises(dataclasses.FrozenInstanceError):
        raised.factor = 2
    with pytest.raises(dataclasses.FrozenInstanceError):
        raised.state.prices = ()
    with pytest.raises(TypeError):
        raised.state.spending[0, 0] = 1


def test_a_repeated_state_is_an_error_that_names_the_market(monkeypatch):
    def stall(run, good, loose):
        for buyer in run.buyers_of(run.active_goods):
            run.graph.connect(buyer, run.graph.goods_of[buyer] - {good})

    monkeypatch.setattr(run_module.Run, "thaw", stall)
    with pytest.raises(MarketError, match=r'"stall".*earlier state'):
        list(steps(reference("stall")))


def test_a_market_too_large_to_follow_still_gets_a_checked_allocation(monkeypatch):
    monkeypatch.setattr(state_module, "MOST_PAIRS_FOLLOWED", 0)
    assert solve(reference("picnic")).utilities == (4, 4, Fraction(12, 5), Fraction(18, 5), 2)


def test_those_who_take_no_part_get_notices():
    result = solve(Market([4, 0, 3], [[1, 0, 5], [1, 1, 1], [0, 0, 2]], supplies=[2, 1, 0]))
    assert result.prices == (2, 0, None)
    assert result.allocation == ((2, 0, 0), (0, 0, 0), (0, 0, 0))
    assert [notice.split(" ")[:2] for notice in result.notices] == [
        ["Buyer", "2"], ["Buyer", "3"], ["Good", "3"], ["Good", "2"],
    ]  # fmt: skip


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_numbers_beyond_the_range_of_floats(algorithm):
    big = 10**500
    market = Market([Fraction(1, big), big], [[big + 1, big], [big, big + 1]])
    total = big + Fraction(1, big)
    assert solve(market, algorithm).prices == (
        total * big / (2 * big + 1),
        total * (big + 1) / (2 * big + 1),
    )


@pytest.mark.parametrize(
    ("prices", "spending", "fault"),
    [
        ((5, 5), {(0, 0): 3, (1, 0): 2, (1, 1): 5}, None),
        ((4, 6), {(0, 0): 3, (1, 0): 1, (1, 1): 6}, "no flow sells every good"),
        ((10, 0), {(0, 0): 3, (1, 0): 7}, "Good 2, which is free"),
        ((5, 5), {(0, 1): 3, (1, 0): 5, (1, 1): 2}, "not a best-value purchase for Buyer 1"),
        ((5, 5), {(0, 0): 3, (1, 0): 3, (1, 1): 4}, "Good 1 does not sell out"),
        ((5, 5), {(0, 0): 4, (1, 0): 1, (1, 1): 5}, "Buyer 1 does not spend"),
    ],
)
def test_the_check_finds_each_kind_of_fault(prices, spending, fault):
    found = find_fault(reference("cslib splitFisher"), list(map(Fraction, prices)), spending)
    assert found is None if fault is None else fault in found


def test_an_unknown_algorithm_is_refused_at_once():
    with pytest.raises(MarketError, match="basic, scaling, balanced"):
        steps(reference("picnic"), "simplex")
