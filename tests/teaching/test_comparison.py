import pytest

from fisher_core import Market
from fisher_core.teaching.paper.costs import bounds, cost_of, experiment
from fisher_core.teaching.paper.iterative import exact_errors, iterative_errors
from fisher_core.teaching.recording import record
from fisher_core.views import charts
from tests.markets import AWKWARD_NAMES, reference


def test_costs_of_a_run_small_enough_to_count_by_hand():
    # One try finds the only tight set; scaling then takes one cut with ε.
    market = reference("cslib oneGoodTwoBuyers")
    assert cost_of(record(market, "basic").events) == (1, 0, 0, [(0, 11), (1, 0), (1, 0), (1, 0)])
    assert cost_of(record(reference("picnic"), "basic").events)[:3] == (4, 2, 2)
    assert cost_of(record(market, "scaling").events).max_flows == 2


def test_the_bounds_are_the_papers_and_none_is_claimed_for_scaling():
    limits = bounds(reference("stall"))  # M = 3, n = 2, U = 3, Δ = 18
    assert limits["basic"][:3] == ("MΔ²: 972", "n: 2", "O(Mn²Δ²): 3888")
    assert "Not established" in limits["scaling"].standing


def test_iterative_methods_approach_and_the_primal_dual_algorithm_arrives():
    recording = record(reference("picnic"), "scaling")
    for errors in iterative_errors(recording, 200).values():
        assert errors[0] > 0.3
        assert 0 < errors[-1] < 0.05
    assert exact_errors(recording)[-2:] == [pytest.approx(1 / 6), 0]


def test_the_experiment_is_seeded_and_charts_every_run():
    runs = [
        list(experiment(["basic", "balanced"], 3, seed, [(6, 2), (15, 5)])) for seed in (1, 1, 9)
    ]
    assert runs[0] == runs[1]
    assert [s.max_flows for s in runs[0]] != [s.max_flows for s in runs[2]]
    points = charts.experiment_chart(runs[0], "phases").data[1].y
    assert list(points) == [s.phases for s in runs[0] if s.algorithm == "basic"]


def test_the_charts_hold_the_prices_and_the_bound():
    recording = record(reference("picnic"), "scaling")
    prices, surplus = charts.price_chart(recording, False), charts.surplus_chart(recording, True)
    assert [trace.y[-1] for trace in prices.data] == [5, 10, 15, 6]
    assert sorted(set(surplus.data[1].y)) == [1.796, 4.88, 13.24]
    assert (prices.layout.yaxis.type, surplus.layout.yaxis.type) == (None, "log")


def test_chart_labels_carry_no_markup():
    recording = record(Market([1], [[1] * 5], goods=AWKWARD_NAMES), "basic")
    names = [trace.name for trace in charts.price_chart(recording, False).data]
    assert names[0] == "&lt;b&gt;x&lt;/b&gt;"
    assert "$" not in names[3]
