"""Every answer comes: `solve` hands over, and a run that cannot be held is refused."""

import random
import re
from collections import deque

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fisher_core import Market, MarketError, solve, steps
from fisher_core.algorithms import handover
from fisher_core.algorithms.handover import steps_to_the_end
from fisher_core.algorithms.run import Run
from fisher_core.equilibrium import equilibrium_at
from fisher_core.errors import RunError
from fisher_core.teaching.examples import EXAMPLES, carousel, random_market
from fisher_core.teaching.paper.staircase import staircase
from fisher_core.teaching.recording import ALGORITHM_NAMES, TooLong, record
from tests.markets import ALGORITHMS, tied_markets


def faithfully(market, algorithm):
    return equilibrium_at(market, deque(steps(market, algorithm), maxlen=1)[0].state)


@pytest.mark.parametrize("digits", [9, 40])
def test_a_carousel_is_solved_in_few_events(digits):
    market = carousel(10**digits)
    assert len(list(steps_to_the_end(market, "scaling"))) < 450
    assert solve(market) == faithfully(market, "basic")


def test_a_staircase_of_35_000_phases_is_solved_under_basic_in_few_events():
    market = staircase(14)
    *events, last = steps_to_the_end(market, "basic")
    assert len(events) < 7000
    assert equilibrium_at(market, last.state).prices == faithfully(market, "balanced").prices


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_usual_run_is_not_handed_over(algorithm):
    ties = [random_market(12, 8, seed, 2) for seed in range(10)]
    for market in [*ties, *[example.market for example in EXAMPLES.values()]]:
        kinds = [event.kind for event in steps(market, algorithm)]
        assert [event.kind for event in steps_to_the_end(market, algorithm)] == kinds


@given(tied_markets(), st.sampled_from(["basic", "scaling"]), st.integers(0, 12))
def test_balanced_can_take_over_at_any_event(market, algorithm, step):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(handover, "usual_steps", lambda _: step)
        events = list(steps_to_the_end(market, algorithm))
    assert [event.kind for event in events].count("finished") == 1
    assert equilibrium_at(market, events[-1].state).prices == faithfully(market, algorithm).prices


def test_a_run_that_comes_back_to_an_earlier_state_is_handed_over(monkeypatch):
    market = EXAMPLES["picnic"].market

    def cycle(self, good):
        raise RunError("again")

    monkeypatch.setattr(Run, "loose_around", cycle)
    assert solve(market).prices == (5, 10, 15, 6)


def long_numbers(buyers, goods):
    draw = random.Random(1)
    rows = [[draw.randrange(10**999) for _ in range(goods)] for _ in range(buyers)]
    return Market([1] * buyers, rows)


@pytest.mark.parametrize(
    ("market", "algorithm", "most_steps", "cause", "may_go_on"),
    [
        (carousel(10**9), "scaling", 1000, "goes round and round", False),
        (carousel(10**998), "scaling", 50_000, "digits", False),
        (staircase(6), "basic", 500, "needs over 500 steps", True),
    ],
)
def test_a_refusal_names_an_algorithm_that_works(market, algorithm, most_steps, cause, may_go_on):
    with pytest.raises(MarketError, match=cause) as refusal:
        record(market, algorithm, most_steps=most_steps)
    name, last = re.search(r"Try (.*), which ends at step (\d+)", str(refusal.value)).groups()
    other = next(key for key in ALGORITHM_NAMES if ALGORITHM_NAMES[key] == name)
    assert len(record(market, other, most_steps=most_steps).events) == int(last) + 1
    assert isinstance(refusal.value, TooLong) == may_go_on


def test_where_no_algorithm_can_be_shown_none_is_recommended(monkeypatch):
    monkeypatch.setattr("fisher_core.teaching.recording.MOST_EFFORT", 10**9)
    with pytest.raises(MarketError, match=r"digits .* No other algorithm .* round its numbers"):
        record(long_numbers(8, 6), "basic")
