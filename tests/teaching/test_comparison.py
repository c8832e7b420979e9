"""The staircase, the costs of a run, the iterative methods and the experiment."""

import re
from itertools import count, pairwise

import pytest
from plotly.graph_objects import Figure

from fisher_core import Market, steps
from fisher_core.answers.comparison import carousel_chart, compared
from fisher_core.answers.place import Place, source_of
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.paper.costs import cost_of
from fisher_core.teaching.paper.experiment import Plan, carry_out
from fisher_core.teaching.paper.iterative import approaches, exact_approach, outcome
from fisher_core.teaching.paper.staircase import phases, phases_by_level, staircase
from fisher_core.teaching.recording import no_progress, record
from fisher_core.views import comparison as views
from tests.markets import reference

COUNTED_SEPARATELY = {
    "basic": {1: 7, 2: 16, 3: 29, 4: 54, 6: 176, 8: 622},
    "scaling": {1: 10, 2: 17, 3: 23, 4: 31, 6: 42, 8: 55, 10: 68, 12: 75, 14: 89},
    "balanced": {1: 4, 2: 6, 3: 8, 4: 10, 6: 14, 8: 18, 10: 22, 12: 26, 14: 30},
}
"""Phases by level, from a prototype that shares no code with the engine."""


@pytest.mark.parametrize(("algorithm", "expected"), COUNTED_SEPARATELY.items())
def test_the_staircase_has_the_phases_that_a_separate_prototype_counted(algorithm, expected):
    assert {levels: phases(levels, algorithm) for levels in expected} == expected


def test_a_level_adds_two_goods_and_four_buyers():
    sizes = [(len(market.goods), len(market.buyers)) for market in map(staircase, (1, 2, 9))]
    assert sizes == [(5, 7), (7, 11), (21, 39)]


def test_the_chart_shows_basic_doubling_and_the_others_not():
    basic, *others = Figure(views.staircase_chart(phases_by_level())).data
    assert (basic.name, basic.x[-1], basic.text[-1]) == ("Basic", 8, "622")
    assert all(1.7 < high / low < 2.3 for low, high in pairwise(basic.y))
    assert all(high - low <= 10 for other in others for low, high in pairwise(other.y))


def test_the_chart_shows_the_carousel_taking_scaling_ever_longer_and_the_others_not():
    """The prototype counted 43, 241 and 2,130 events, against 19 and 30. Steps count from 0."""
    basic, scaling, balanced = Figure(carousel_chart(no_progress).spec).data
    assert [trace.y for trace in (basic, scaling, balanced)] == [
        (18, 18, 18),
        (42, 240, 2129),
        (29, 29, 29),
    ]


def test_a_stretch_that_ends_an_epoch_without_a_tight_set_is_no_phase_of_the_paper():
    events = list(steps(staircase(6), "scaling"))
    ends = [before.kind for before, event in pairwise(events) if event.kind == "epsilon_reduced"]
    assert (cost_of(events).phases, ends.count("thawed"), events[-1].state.phase) == (42, 1, 43)


def test_costs_of_a_run_small_enough_to_count_by_hand():
    # One try finds the only tight set; scaling then takes one cut with ε.
    market = reference("cslib oneGoodTwoBuyers")
    assert cost_of(record(market, "basic").events) == (1, 0, [(0, 11), (1, 0), (1, 0), (1, 0)])
    assert cost_of(record(reference("picnic"), "basic").events)[:2] == (4, 2)
    assert cost_of(record(market, "scaling").events).max_flows == 2


def test_on_picnic_iterative_methods_come_close_and_the_primal_dual_algorithm_arrives():
    run = record(reference("picnic"), "scaling")
    for one in approaches(run):
        assert one.errors[0] > 0.3
        assert 0 < one.errors[-1] < 0.05
    assert exact_approach(run).errors[-2:] == [pytest.approx(1 / 6), 0]


def test_tatonnement_is_not_said_to_come_closer_where_it_leaves_the_equilibrium():
    # Equal prices are this market's equilibrium, but Ben's whole budget goes to one good.
    tatonnement, _ = approaches(record(EXAMPLES["two-by-two"].market, "basic"))
    assert tatonnement.errors[:2] == [0, pytest.approx(0.5)]
    assert re.search("hits the right prices but does not stay.*grew", tatonnement.outcome)


@pytest.mark.parametrize(
    ("errors", "words"),
    [
        ([0.5, 0.25], "Here its worst price is 25% off in round 2."),
        ([0, 1e-16], "Here it is right from round 1 on"),
        ([0.5, 0, 0.1, 0, 0], "Here it is right from round 4 on"),
        ([0, 0.5, 0], "leaves them in between"),
        ([0.5, 1e-9], "less than 0.0001% off"),
        ([1e300, 1e290], "at least ten times too high"),
    ],
)
def test_an_outcome_says_what_the_errors_show(errors, words):
    assert words in outcome(errors)


def compare(market):
    return compared(Place(source_of(market), "basic"), no_progress)


@pytest.mark.parametrize(
    "market",
    [
        EXAMPLES["near-tie"].market,
        EXAMPLES["left-out"].market,
        Market([1], [[1]]),
        Market(["1e400", "1e-400"], [[1, 0], ["1e-400", 1]]),
    ],
)
def test_awkward_markets_are_compared_in_plain_numbers(market):
    comparison = compare(market)
    text = views.cost_table(comparison.costs) + "".join(a.outcome for a in comparison.approaches)
    assert not re.search(r"\de[-+]?\d|\bnan|\binf", text)
    assert None not in views.cost_chart(comparison.costs, log=False)["data"][0]["y"]
    assert all(
        y > 0 for trace in Figure(views.error_chart(comparison.approaches)).data for y in trace.y
    )


def test_an_algorithm_that_takes_too_long_leaves_the_others_to_compare(monkeypatch):
    monkeypatch.setattr(Place, "most_steps", 200)
    comparison = compare(staircase(4))
    assert list(comparison.costs) == ["scaling", "balanced"]
    assert comparison.refusals[0].startswith("Basic needs over 200 steps")
    assert comparison.approaches[0].name == "ε-scaling"


PLAN = Plan(("basic", "balanced"), markets=3, seed=1, sizes=((6, 2), (15, 5)))


def test_the_experiment_is_seeded_and_charts_every_run():
    runs = [carry_out(PLAN._replace(seed=seed), []) for seed in (1, 1, 9)]
    assert runs[0] == runs[1]
    assert [s.max_flows for s in runs[0]] != [s.max_flows for s in runs[2]]
    points = views.experiment_chart(runs[0], "phases")["data"][1]["y"]
    assert list(points) == [s.phases for s in runs[0] if s.algorithm == "basic"]


def test_an_abandoned_experiment_is_taken_up_where_it_was():
    calls, samples = count(), []

    def give_up(share, doing):
        if next(calls) == 60:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        carry_out(PLAN, samples, give_up)
    kept = samples.copy()
    assert 0 < len(kept) < PLAN.runs
    assert carry_out(PLAN, samples) == carry_out(PLAN, [])
    assert samples[0] is kept[0]
