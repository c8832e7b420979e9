import re
from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import given

from fisher_core import Market
from fisher_core.teaching.examples import EXAMPLES, random_market
from fisher_core.teaching.narration.inner import Explainer
from fisher_core.teaching.narration.narrator import Narrator
from fisher_core.teaching.narration.searches import searches, starts_a_race
from fisher_core.teaching.recording import record
from fisher_core.teaching.words import Names, number, plain
from tests.markets import ALGORITHMS, tied_markets

PICNIC = EXAMPLES["picnic"].market


def test_the_first_freeze_is_told_with_this_markets_names_and_numbers():
    told = Narrator(record(PICNIC, "scaling")).tell(2)
    assert told.title == "Tight set: Bread"
    assert "It costs 2, the whole budget of its only buyer, Cleo." in told.text
    assert "dropped: Cleo – Olives" in told.symbols


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@given(tied_markets())
def test_every_step_is_told_in_at_most_three_sentences(algorithm, market):
    recording = record(market, algorithm)
    narrator, explainer = Narrator(recording), Explainer(recording, 40)
    for step in range(len(recording.events)):
        assert 1 <= len(re.findall(r"\.( |$)", narrator.tell(step).text)) <= 3
        inner = explainer.explain(step)
        assert inner
        for told in [narrator.tell(step), *[one.narration for one in inner]]:
            assert not re.search(r"  | [,.]|None|\(\)|: *$", f"{told.title}\n{told.text}")


def test_the_search_on_picnic_tries_the_factors_that_section_4_gives():
    inner = Explainer(record(PICNIC, "basic"), 40)
    inner.explain(0)
    titles = [plain(step.narration.title, True) for step in inner.explain(1)]
    # All goods: 36 / (7/8). Bread and Cheese, with Cleo and Dev: 8 / (1/2). Bread: 2 / (1/4).
    assert titles == ["Try x = 288/7: too high", "Try x = 16: too high", "Try x = 8: tight"]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@given(tied_markets(buyers=8, goods=7))
def test_the_search_on_the_whole_active_part_agrees_with_the_engine(algorithm, market):
    check_searches(record(market, algorithm))


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_they_also_agree_on_a_market_of_many_components(algorithm):
    check_searches(record(random_market(60, 20, seed=5), algorithm))


def check_searches(recording):
    for before, event in pairwise(recording.events):
        work, old, new = searches(before, event), before.state, event.state
        assert bool(work.tight_set) == starts_a_race(before, event)
        if work.tight_set:
            found, tight = work.tight_set[-1], event.race.tight
            assert (found.factor, set(found.goods)) == (tight.factor, tight.goods)
        if work.epsilon_cut:
            kept = old.frozen_goods if event.kind == "tight_set_frozen" else frozenset()
            assert work.epsilon_cut.s_side() | kept == new.frozen_goods


def test_the_cafe_brings_in_epsilon_at_step_9():
    narrator = Narrator(record(EXAMPLES["cafe"].market, "scaling"))
    assert (narrator.place(8), narrator.place(9)) == ("Phase 3", "Epoch 1 · Phase 3 · ε = 3.59")
    assert "ε = 3.59 added to the price of Cake" in narrator.tell(9).text
    assert "Cake and Cleo freeze early, with 3 left" in narrator.tell(9).text
    assert "Tea and Toast freeze, as do Ada and Ben" in narrator.tell(7).text


def test_a_rounded_number_carries_its_exact_value():
    text = number(Fraction(122615, 1789))
    assert plain(text) == "≈68.54"
    assert "122615/1789" in text


def test_long_names_stay_distinct_when_shortened():
    goods = [f"Seminar in applied {topic} for first-year students" for topic in ("art", "law")]
    assert Names(Market([1], [[1, 1]], goods=goods)).good == ["art", "law"]
    goods = ["Introduction to Microeconomics", "Law", "Introduction to Macroeconomics"]
    names = Names(Market([1], [[1, 1, 1]], goods=goods))
    assert names.good == ["Microeconomics", "Law", "Macroeconomics"]
