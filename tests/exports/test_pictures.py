"""What a picture shows, read back from its marks and held against the market."""

import re
from fractions import Fraction
from itertools import pairwise

import pytest

from fisher_core import Market, MarketError
from fisher_core.exports.export import nearest_moment, render
from fisher_core.teaching.examples import random_market
from fisher_core.teaching.recording import VIEWS, record
from fisher_core.views.inside import Inside
from tests.exports.reading import (
    NEAR_TIE_BAR,
    classroom,
    deck_of,
    example,
    figure_text,
    shapes_on,
    texts_on,
    with_names,
)
from tests.markets import ALGORITHMS

LARGE = random_market(30, 14, seed=2)


def utility_bars(page):
    """How full each bar is, row by row. The legend's sample is a line, and has no fill."""
    shapes, shares = shapes_on(page), []
    for (shape, whole), (inner, part) in zip(shapes, [*shapes[1:], shapes[0]], strict=True):
        if shape.fill == "rule":
            shares.append(part.width / whole.width if inner.fill in {"edge", "soft"} else 0)
    return shares


def down_the_page(page, names):
    """The names in the order of their cards. Only a heading of the utilities stands above one."""
    lowest = {}
    for mark in sorted(texts_on(page), key=lambda mark: mark.start[1]):
        lowest[mark.text.removeprefix("❄").strip()] = mark.start[1]
    return sorted(names, key=lowest.__getitem__)


def flows_and_capacities(page, colour=None):
    """The numbers on the edges from s, and on those into t."""
    sides = [], []
    for mark in texts_on(page):
        found = re.fullmatch(r"([\d/]+) (?:full|≤ ([\d/]+))", mark.text)
        if found and colour in {None, mark.colour}:
            sides[mark.start[0] > page.width / 2].append(
                tuple(map(Fraction, found.groups(found[1])))
            )
    return sides


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("name", ["picnic", "supplies"])
def test_a_bar_is_the_utility_per_coin_against_the_buyers_best(name, algorithm):
    recording = example(name, algorithm)
    deck = deck_of(recording, words=False)
    for step in range(0, len(recording.events), 3):
        prices, page = recording.events[step].state.prices, deck.slide(step)
        rows = [
            [u / p for u, p in zip(row, prices, strict=True)] for row in recording.market.utilities
        ]
        shares = [per_coin / max(row) for row in rows for per_coin in row]
        expected = [1 if share == 1 else min(float(share), NEAR_TIE_BAR) for share in shares]
        stars = [mark for mark in texts_on(page) if re.match(r"[★☆] ?\d", mark.text)]
        assert utility_bars(page) == pytest.approx(expected)
        assert len(stars) == shares.count(1)


@pytest.mark.parametrize("view", ["graph", "table"])
def test_a_near_tie_does_not_look_like_a_tie(view):
    page = deck_of(example("near-tie"), view=view, words=False).slide(2)
    assert {f"★ {10**17 + 1}", f"{10**17}"} <= {mark.text for mark in texts_on(page)}
    assert view == "table" or sorted(utility_bars(page)) == pytest.approx(
        [NEAR_TIE_BAR, NEAR_TIE_BAR, 1, 1]
    )


def test_a_cost_just_short_of_a_budget_does_not_look_tight():
    recording = record(Market([1, "1.000001"], [[1, 0], [0, 1]]), "basic")
    assert "1 ≤ 1.000001" in figure_text(recording, step=2, view="network")


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("view", ["graph", "network"])
def test_cards_stand_in_the_markets_order(algorithm, view):
    market = with_names(["Zoe", "Al", "Mo", "Bea", "Yan"], ["Tea", "Ale", "Rye", "Fig"])
    deck = deck_of(recording := record(market, algorithm), view=view, words=False)
    for step in (0, len(recording.events) // 2):
        for names in (market.buyers, market.goods):
            assert down_the_page(deck.slide(step), names) == list(names)


def test_a_buyers_bar_is_the_money_left():
    # Step 4 of the Café: Tea, Cake and Juice cost 4 and Toast 2, and each has one buyer who pays.
    page = deck_of(example("cafe"), words=False).slide(4)
    bars = [
        (shape.fill == "paper", box.width)
        for shape, box in shapes_on(page)
        if 5 < box.height < 15 and 0.3 < box.x0 / page.width < 0.6 and box.y1 < page.height - 40
    ]
    coin = bars[0][1] / 10
    budgets, left = ([width / coin for hollow, width in bars if hollow == h] for h in (True, False))
    assert (budgets, left) == (pytest.approx([10, 2, 15, 12]), pytest.approx([6, 11, 8]))


@pytest.mark.parametrize("view", ["graph", "network"])
def test_the_numbers_on_a_slide_of_a_class_add_up(view):
    market = classroom(40, 4)
    recording = record(market, "scaling")
    deck = deck_of(recording, view=view, fractions=True, words=False)
    for step in range(0, len(recording.events), 4):
        page, state = deck.slide(step), recording.events[step].state
        texts = [mark.text.removeprefix("❄").removeprefix("✓").strip() for mark in texts_on(page)]
        if view == "network":
            from_s, into_t = flows_and_capacities(page)
            assert [capacity for _, capacity in from_s] == [40 * p for p in state.prices]
            assert sum(flow for flow, _ in into_t) == 40 * sum(state.prices)
            assert sum(capacity for _, capacity in into_t) == 4000
            continue
        pairs = [(a, b) for a, b in pairwise(texts) if b.startswith("of ")]
        assert sum(Fraction(left) for left, _ in pairs) == state.surplus
        assert sum(Fraction(budget[3:]) for _, budget in pairs) == 4000


def test_a_slide_has_no_epsilon_before_it_changes_something():
    deck = deck_of(example("cafe", "scaling"))
    for step in range(len(deck.scene.frames)):
        texts = [mark.text.replace("ε-scaling", "") for mark in texts_on(deck.slide(step))]
        assert any("ε" in text for text in texts) == (step >= 9), step


def test_a_view_that_only_the_player_has_is_exported_as_the_graph():
    new, graph = (deck_of(example("cafe"), view=view).slide(4) for view in ("chord", "graph"))
    assert texts_on(new) == texts_on(graph)


def test_the_table_view_divides_utility_by_price():
    text = figure_text(example("picnic"), step=8, view="table", fractions=True)
    assert "Ada 2 ÷ 3 ★ 2/3 4 ÷ 6 ★ 2/3 6 ÷ 9 ★ 2/3 2 ÷ 9/2 4/9" in text


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_drawn_cut_is_full_and_as_large_as_the_drawn_flow(algorithm):
    deck = deck_of(
        example("freeze-and-thaw", algorithm), view="network", fractions=True, words=False
    )
    inside, cuts_into_t = Inside(deck.scene), 0
    for step, own in enumerate(deck.scene.frames):
        for frame in [own, *inside.max_flows(step)]:
            page = deck.slide(step, frame)
            from_s, into_t = flows_and_capacities(page)
            cut = [edge for side in flows_and_capacities(page, "cut") for edge in side]
            value = sum(flow for flow, _ in from_s)
            assert from_s and value == sum(flow for flow, _ in into_t)
            assert all(flow == capacity for flow, capacity in cut)
            assert sum(capacity for _, capacity in cut) == value
            cuts_into_t += len(flows_and_capacities(page, "cut")[1])
    assert cuts_into_t


def test_a_max_flow_is_exported_part_by_part_with_the_cut_last():
    recording = record(Market([2, 2], [[1, 1], [1, 0]]), "basic")
    last = nearest_moment(recording, 1, 0, 99)["part"]
    texts = [figure_text(recording, step=1, max_flow=1, part=k + 1) for k in range(last)]
    assert [f"part {k + 1} of {last}" in text for k, text in enumerate(texts)] == [True] * last
    assert [text.count("2 full") for text in texts[:3]] == [0, 2, 4]
    assert ["more money money taken back" in text for text in texts[:3]] == [False, False, True]
    assert ["edge in that cut" in text for text in texts] == [False] * (last - 1) + [True]


def test_a_path_runs_from_s_to_t_and_the_search_for_the_cut_moves_no_money():
    deck = deck_of(example("picnic"), view="network", fractions=True, words=False)
    before, searches = 0, 0
    for frame in Inside(deck.scene).paths(1, 0):
        page = deck.slide(1, frame)
        value = sum(flow for flow, _ in flows_and_capacities(page)[0])
        words, sends = {mark.text for mark in texts_on(page)}, value > before
        assert [len(side) for side in flows_and_capacities(page, "edge")] == [sends, sends]
        assert ("more money" in words) == sends
        before, searches = value, searches + ("could give back" in words and not sends)
    assert searches


@pytest.mark.parametrize("view", VIEWS)
def test_without_words_there_is_only_the_picture(view):
    text = figure_text(example("picnic"), step=2, view=view, words=False)
    assert "Cleo" in text and not re.search("Picnic|step|Tight set|surplus", text)


@pytest.mark.parametrize("view", VIEWS)
def test_a_large_market_is_all_its_prices_and_the_part_that_the_step_is_about(view):
    recording = record(LARGE, "scaling")
    step, event = next((k, e) for k, e in enumerate(recording.events) if hasattr(e, "buyer"))
    page = deck_of(recording, view=view, words=False).slide(step)
    prices, bars = event.state.prices, [s for s in shapes_on(page) if s[1].y1 < 100]
    bars = [(shape.fill, box.height) for shape, box in bars if shape.fill not in {None, "band"}]
    tallest = max(height for _, height in bars)
    assert [height / tallest for _, height in bars] == pytest.approx(
        [p / max(prices) for p in prices]
    )
    assert {j for j, bar in enumerate(bars) if bar[0] != "rise"} == event.state.frozen_goods

    below = {mark.text.removeprefix("❄").strip() for mark in texts_on(page) if mark.start[1] > 126}
    assert {LARGE.buyers[event.buyer], LARGE.goods[event.good]} <= below
    assert view == "table" or any(text.endswith("other goods") for text in below)


def test_a_large_market_has_max_flows_but_no_parts():
    recording = record(LARGE, "scaling")
    assert nearest_moment(recording, 1, 0, 0) == {"step": 1, "max_flow": 1}
    assert "max-flow 1 of" in figure_text(recording, step=1, max_flow=1)
    with pytest.raises(MarketError, match="only for markets of up to 12 buyers and 12 goods"):
        render(recording, "png", step=1, max_flow=1, part=1)
