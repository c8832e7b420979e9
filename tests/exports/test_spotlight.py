"""The part of a large market that a step is about."""

from functools import cache

import pytest

from fisher_core.teaching.examples import random_market
from fisher_core.teaching.recording import record
from fisher_core.views.scene import build_scene
from fisher_core.views.spotlight import spotlight
from tests.markets import ALGORITHMS

pytestmark = pytest.mark.parametrize("algorithm", ALGORITHMS)


@cache
def steps(algorithm):
    recording = record(random_market(30, 14, seed=2), algorithm)
    spots = [spotlight(frame, 6, 8) for frame in build_scene(recording).frames]
    return list(zip(recording.events, spots, strict=True))


def test_every_step_has_a_few_nodes_in_the_markets_order(algorithm):
    for _, spot in steps(algorithm):
        assert 1 <= len(spot.goods) <= 6 and 1 <= len(spot.buyers) <= 8
        assert list(spot.goods) == sorted(set(spot.goods))
        assert list(spot.buyers) == sorted(set(spot.buyers))


def test_a_new_edge_comes_with_its_buyers_other_best_goods(algorithm):
    new_edges = [(e, spot) for e, spot in steps(algorithm) if e.kind == "equality_edge_added"]
    assert new_edges
    for event, spot in new_edges:
        best = {j for i, j in event.state.edges if i == event.buyer}
        assert event.buyer in spot.buyers and event.good in spot.goods
        assert best <= set(spot.goods) or spot.more_goods


def test_a_tight_set_is_shown_whole_or_the_rest_is_counted(algorithm):
    freezes = [(e, spot) for e, spot in steps(algorithm) if e.kind == "tight_set_frozen"]
    assert any(spot.more_buyers for _, spot in freezes)
    for event, spot in freezes:
        assert len(event.goods - set(spot.goods)) <= spot.more_goods
        assert len(event.buyers - set(spot.buyers)) <= spot.more_buyers
        assert len(event.goods) > 6 or event.goods <= set(spot.goods)


def test_a_market_of_few_goods_always_shows_them_all(algorithm):
    frames = build_scene(record(random_market(20, 4, seed=2), algorithm)).frames
    assert {spotlight(frame, 6, 7).goods for frame in frames} == {(0, 1, 2, 3)}
