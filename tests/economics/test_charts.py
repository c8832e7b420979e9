"""What the charts plot, and what they say when a point is hovered."""

import math
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from plotly.graph_objects import Figure

from fisher_core import Market, solve
from fisher_core.teaching.economics import duality
from fisher_core.teaching.economics.quantity import Quantity
from fisher_core.teaching.economics.what_if import sweep
from fisher_core.teaching.examples import random_market
from fisher_core.teaching.recording import record
from fisher_core.views import charts
from tests.markets import AWKWARD_NAMES, reference, tied_markets


def every_chart(market):
    recording = record(market, "balanced")
    specs = [
        *charts.run_charts(recording, log=False).values(),
        charts.duality_chart(duality.gaps_of(recording)),
        *charts.what_if_charts(sweep(market, Quantity(0, 0))).values(),
    ]
    return list(map(Figure, specs))


def test_the_charts_hold_the_prices_and_the_bound():
    recording = record(reference("picnic"), "scaling")
    prices, surplus = (
        Figure(charts.price_chart(recording, False)),
        Figure(charts.surplus_chart(recording, True)),
    )
    assert [trace.y[-1] for trace in prices.data] == [5, 10, 15, 6]
    assert sorted(set(surplus.data[1].y)) == [1.796, 4.88, 13.24]
    assert (prices.layout.yaxis.type, surplus.layout.yaxis.type) == (None, "log")


def test_prices_are_per_unit_and_follow_the_style_of_numbers():
    recording = record(Market([1], [[1]], supplies=[3]), "basic")
    texts = [
        charts.price_chart(recording, False, on)["data"][0]["text"][-1] for on in (False, True)
    ]
    assert texts == ["≈0.3333", "1/3"]


def test_of_many_goods_the_dearest_are_named_and_all_are_drawn():
    recording = record(Market([78], [range(1, 13)]), "basic")  # so good k costs k
    traces = Figure(charts.price_chart(recording, False)).data
    assert sorted(trace.y[-1] for trace in traces) == list(range(1, 13))
    named = {trace.name for trace in traces if trace.showlegend}
    assert named == {"7 others", *[f"Good {k}" for k in range(8, 13)]}


def test_the_ceiling_and_its_axis_are_on_one_scale():
    chart = Figure(charts.duality_chart(duality.gaps_of(record(reference("picnic"), "basic"))))
    ceiling, welfare = chart.data
    assert (ceiling.text[0], ceiling.text[-1], welfare.text[0]) == ("≈65.21", "≈3.404", "0")
    assert ceiling.y[-1] == pytest.approx(welfare.y[-1])
    axis = chart.layout.yaxis
    ticks = dict(zip(map(float, axis.ticktext), axis.tickvals, strict=True))
    assert len(ticks) >= 5
    for value, height in {**ticks, 65.214: ceiling.y[0]}.items():
        assert height == pytest.approx(math.log(1 + value / 3.404), abs=1e-3)


def test_a_long_run_is_charted_from_its_first_step_to_its_last(monkeypatch):
    monkeypatch.setattr(duality, "MOST_CHARTED", 7)
    recording = record(random_market(6, 5, seed=1), "basic")
    steps = charts.surplus_chart(recording, False)["data"][0]["x"]
    assert (len(steps), steps[0], steps[-1]) == (7, 0, len(recording.events) - 1)


def test_a_false_report_is_drawn_against_the_truth():
    found = sweep(Market([1, 1], [[3, 1], [1, 3]]), Quantity(0, 1))
    payoff = charts.what_if_charts(found, fractions=True)["false-report"]
    report, truth, _, tie, lie = Figure(payoff).data
    assert lie.y[0] > 3
    assert report.text[report.x.index(6)] == "13/4"
    assert set(truth.y) == {3}
    # At 9 both report the same tastes, and her coin may buy all of the first good and more.
    assert [(x, text) for x, text in zip(tie.x, tie.text, strict=True) if text] == [(9, "10/3")]


@settings(max_examples=15)
@given(tied_markets(buyers=3, goods=3), st.sampled_from([(0, None), (None, 0), (0, 0)]))
def test_any_number_can_be_varied_and_the_markets_own_is_among_the_dots(market, place):
    quantity = Quantity(*place)
    figures = charts.what_if_charts(sweep(market, quantity))
    expected = [None if price is None else float(price) for price in solve(market).prices]
    traces = Figure(figures["what-if-prices"]).data
    own = float(quantity.value_in(market))
    assert [trace.y[trace.x.index(own)] for trace in traces] == expected


def test_no_line_is_drawn_across_a_jump():
    """With a utility of 0 for her only good, the first buyer takes her coin out of the market."""
    found = sweep(Market([1, 1], [[2], [1]]), Quantity(0, 0))
    (price,) = charts.what_if_charts(found)["what-if-prices"]["data"]
    assert price["y"][:3] == [1, None, 2]


def test_chart_labels_carry_no_markup():
    market = Market([1] * 5, [[1, 2, 3, 4, 5]] * 5, buyers=AWKWARD_NAMES, goods=AWKWARD_NAMES)
    figures = every_chart(market)
    assert figures[0].data[0].name == "&lt;b&gt;x&lt;/b&gt;"
    for chart in figures:
        labels = [chart.layout.xaxis.title.text, *[trace.name for trace in chart.data]]
        assert not {"<", "$"} & set("".join(labels))


@pytest.mark.parametrize("size", [10**90, Fraction(1, 10**90)])
def test_numbers_beyond_a_float_are_still_drawn(size):
    market = Market([size, 2 * size], [[size, 2 * size], [3 * size, size]], [1 / Fraction(size), 1])
    for chart in every_chart(market):
        heights = [
            y for x, y in zip(chart.data[0].x, chart.data[0].y, strict=True) if x is not None
        ]
        assert all(height is not None for height in heights)
        assert any(heights)
