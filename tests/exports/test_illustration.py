"""The cards and links of a frame, held against the run's own prices, edges and spending."""

import json
from collections import Counter
from functools import cache

import pytest

from fisher_core import Market, solve
from fisher_core.teaching.examples import random_market
from fisher_core.teaching.practice.questions import predictions
from fisher_core.teaching.practice.trial import try_prices
from fisher_core.teaching.recording import record
from fisher_core.views.illustration import Illustrator, legend_of
from fisher_core.views.inside import Inside
from fisher_core.views.panels.outcome import baskets_panel, goods_panel, parties
from fisher_core.views.payload import payload
from fisher_core.views.scene import build_scene, opening_scene, so_far, trial_scene
from tests.exports.reading import classroom, example
from tests.markets import ALGORITHMS


def with_absentees(market):
    """The first buyer has no money, and there is none of the last good."""
    return Market([0, *market.budgets[1:]], market.utilities, [*market.supplies[:-1], 0])


MARKETS = {
    "small": random_market(6, 5, seed=1),
    **{f"class of {n}, {seed}": classroom(n, 4, seed) for n in (13, 40) for seed in range(3)},
    "class of 400": classroom(400, 4),
    "eight goods": classroom(90, 8),
    "many of both": random_market(30, 14, seed=2),
    "many goods": random_market(5, 20, seed=3),
    "absentees": with_absentees(random_market(20, 13, seed=4)),
}


@cache
def run_of(name, algorithm):
    scene = build_scene(recording := record(MARKETS[name], algorithm))
    return recording.events, scene, list(map(Illustrator(scene).draw, scene.frames))


def alone(cards):
    return {card.members[0] for card in cards if not card.title}


def assert_adds_up(drawing, market):
    """Everyone is on one card, and what a card takes in or pays is on its links."""
    for cards, everyone, end in [
        (drawing.buyers, market.buyers, 0),
        (drawing.goods, market.goods, 1),
    ]:
        assert sorted(k for card in cards for k in card.members) == list(range(len(everyone)))
        for row, card in enumerate(cards):
            assert card.flow == sum(
                link.money for e, link in drawing.links.items() if e[end] == row
            )
            assert (card.title or "1").split()[0] == str(len(card.members))


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("name", MARKETS)
def test_every_picture_adds_up(name, algorithm):
    market, (events, _, drawings) = MARKETS[name], run_of(name, algorithm)
    for event, drawing in zip(events, drawings, strict=True):
        state = event.state
        assert_adds_up(drawing, market)
        assert len(drawing.buyers) <= 12 and len(drawing.goods) <= 12
        for card in drawing.goods:
            cost = sum((state.prices[j] or 0) * market.supplies[j] for j in card.members)
            assert card.flow == card.capacity == cost
        for card in drawing.buyers:
            assert card.amount + card.flow == sum(market.budgets[i] for i in card.members)
        assert sum(c.amount for c in drawing.buyers if c.state != "absent") == state.surplus
        rows = [{k: r for r, c in enumerate(s) for k in c.members} for s in drawing[1::-1]]
        drawn = {rows for rows, link in drawing.links.items() if link.mark != "dropped"}
        assert drawn == {(rows[0][i], rows[1][j]) for i, j in state.edges}


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("name", ["class of 40, 0", "many of both"])
def test_so_does_every_max_flow_whose_cut_is_as_large_as_its_flow(name, algorithm):
    _, scene, _ = run_of(name, algorithm)
    inside = Inside(scene)
    for step in range(0, len(scene.frames), 5):
        for drawing in map(inside.illustrator.draw, inside.max_flows(step)):
            assert_adds_up(drawing, MARKETS[name])
            cut = [card for card in drawing.goods + drawing.buyers if "crossing" in card.marks]
            flow = sum(card.flow for card in drawing.goods)
            assert sum(card.capacity for card in cut) == flow


def test_so_does_a_class_at_a_students_prices():
    market = MARKETS["class of 40, 0"]
    scene = trial_scene(
        market, try_prices(market, ["10", "40", "20", "25"], dict(enumerate(solve(market).prices)))
    )
    drawing = Illustrator(scene).draw(scene.frames[0])
    assert_adds_up(drawing, market)
    assert {"unsold", "unspent"} <= {*legend_of(scene.frames[0], drawing, "graph")}


@pytest.mark.parametrize("name", ["class of 13, 0", "class of 400", "eight goods", "many of both"])
def test_so_does_who_gets_what(name):
    market, result = MARKETS[name], solve(MARKETS[name])
    sharing = parties(market, result)
    assert sorted(i for party in sharing for i in party.members) == list(range(len(market.buyers)))
    assert tuple(map(sum, zip(*[party.units for party in sharing], strict=True))) == market.supplies
    for party in sharing:
        cost = sum(units * price for units, price in zip(party.units, result.prices, strict=True))
        assert cost == sum(market.budgets[i] for i in party.members)
        assert party.label in goods_panel(market, result)
    assert ("Get together" in baskets_panel(market, result)) == (len(market.goods) <= 12)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("name", ["class of 40, 1", "eight goods", "many of both"])
def test_a_group_has_one_state_and_the_same_edges(name, algorithm):
    events, _, drawings = run_of(name, algorithm)
    for event, drawing in zip(events[:-1], drawings, strict=False):
        for card in drawing.buyers:
            assert {i in event.state.frozen_buyers for i in card.members} == {
                card.state == "frozen"
            }
            if card.title.endswith("buyers"):
                edges = Counter(j for i, j in event.state.edges if i in card.members)
                assert set(edges.values()) == {len(card.members)}


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("name", ["class of 400", "eight goods", "many of both"])
def test_a_new_edges_ends_stand_out_from_the_question_to_the_thaw(name, algorithm):
    events, scene, drawings = run_of(name, algorithm)
    questions = [question for question in predictions(scene.recording) if question.kind == "edge"]
    assert questions
    for question in questions:
        edge, state = events[question.about], events[question.step].state
        asked = Illustrator(scene).draw(so_far(scene, question.step, hints=False).frames[-1])
        for drawing in [asked, *drawings[question.step : question.about + 1]]:
            assert edge.buyer in alone(drawing.buyers) and edge.good in alone(drawing.goods)
        assert edge.buyer in alone(drawings[question.about + 1].buyers)
        near = {card.members[0] for card in asked.buyers if "near" in card.marks}
        active = {*range(len(scene.market.buyers))} - state.frozen_buyers
        assert edge.buyer in near <= active and len(near) == min(4, len(active))


def test_where_a_buyer_stands_does_not_give_the_answer_away():
    places = Counter()
    for seed in range(12):
        scene = build_scene(recording := record(classroom(60, 6, seed), "basic"))
        for question in [q for q in predictions(recording) if q.kind == "edge"]:
            cards = Illustrator(scene).draw(scene.frames[question.step]).buyers
            rivals = [c.members[0] for c in cards if not c.title and c.state == "active"]
            places[rivals.index(question.event.buyer)] += 1
    assert places.total() > 20 and max(places.values()) < places.total() / 2


def test_a_buyer_who_changes_group_is_named_as_arriving():
    events, _, drawings = run_of("class of 400", "basic")
    arrivals = 0
    for step in range(1, len(events)):
        changed = {i for i, _ in events[step].state.edges ^ events[step - 1].state.edges}
        for card in [card for card in drawings[step].buyers if card.title]:
            assert changed & {*card.members} <= {*card.arrived}
            arrivals += len(card.arrived)
    assert arrivals


def test_the_legend_has_only_marks_that_are_drawn():
    scene = build_scene(example("cafe", "basic"))

    def legend(step, view):
        return legend_of(scene.frames[step], Illustrator(scene).draw(scene.frames[step]), view)

    # Ben starts with two best buys and pays for one. As Toast freezes, he loses his edge to Tea.
    assert legend(0, "graph") == ["unused", "bar", "best"]
    assert legend(2, "graph") == ["active", "frozen", "dropped", "bar", "best", "tie"]
    assert legend(4, "graph") == ["active", "frozen", "added", "bar", "best"]
    assert legend(0, "network") == ["crossing", "unused", "invariant"]
    assert legend(-1, "table") == ["done", "per-coin", "best"]
    assert legend(0, "a view of the player's own") == []


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_opening_picture_is_the_runs_first(algorithm):
    market = MARKETS["many of both"]
    first = json.loads(payload(opening_scene(market, algorithm)))["frames"][0]
    start = so_far(run_of("many of both", algorithm)[1], 0, hints=True)
    whole = json.loads(payload(start))["frames"][0]
    for part in ("title", "text", "surplus", "costs", "left", "edges", "states"):
        assert first[part] == whole[part]
