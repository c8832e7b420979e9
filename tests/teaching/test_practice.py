"""Every question is answered in every possible way, and the verdict compared with brute force."""

from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fisher_core import MarketError, solve
from fisher_core.market import participants
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.practice import questions as q
from fisher_core.teaching.practice.exercises import DIFFICULTIES, SIZES, exercise
from fisher_core.teaching.practice.quiz import Quiz
from fisher_core.teaching.practice.trial import try_prices
from fisher_core.teaching.recording import record
from fisher_core.views.payload import encode
from fisher_core.views.scene import build_scene, so_far
from tests.engine import brute
from tests.markets import ALGORITHMS, tied_markets

PICNIC = EXAMPLES["picnic"].market


def answers_with_truth(question, recording):
    market, state = recording.market, recording.events[question.step].state
    after = recording.events[question.about].state
    every_set = [frozenset(), *brute.subsets(range(len(market.goods)))]
    if isinstance(question, q.Thawing):
        return [
            (q.Answer(goods=s), s == state.frozen_goods - after.frozen_goods) for s in every_set
        ]
    tight, edge = brute.next_tight_set(market, state)[0], brute.next_edge(market, state)
    x = min(tight, edge[0]) if edge else tight
    if isinstance(question, q.FirstEvent):
        return [(q.Answer(choice=0), tight == x), (q.Answer(choice=1), bool(edge) and edge[0] == x)]
    if isinstance(question, q.Factor):
        right = [str(x), f"x = {x}", f"{3 * x.numerator}/{3 * x.denominator}"]
        wrong = [x + 1, x / 2, (x + 1) / 2 if x > 1 else 0, x + Fraction(1, 10**9)]
        return [(q.Answer(text=str(text)), text in right) for text in right + wrong]
    if isinstance(question, q.Freezing):
        frozen = after.frozen_goods - state.frozen_goods
        return [(q.Answer(goods=s), s == frozen) for s in every_set[1:]]
    ties = {
        (i, j)
        for i, j in brute.equalities(market, after.prices)
        if i not in state.frozen_buyers and j in state.frozen_goods
    }
    pairs = product(range(len(market.buyers)), range(len(market.goods)))
    return [(q.Answer(goods={j}, buyers={i}), (i, j) in ties) for i, j in pairs]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@settings(max_examples=120)
@given(tied_markets(buyers=5, goods=4))
def test_every_answer_gets_the_right_verdict(algorithm, market):
    recording = record(market, algorithm)
    for question in q.predictions(recording):
        graded = answers_with_truth(question, recording)
        assert any(truth for _, truth in graded)
        for answer, truth in graded:
            verdict = question.grade(answer)
            assert verdict.right is truth
            assert verdict.text


def picnic_questions(kind):
    return [one for one in q.predictions(record(PICNIC, "basic")) if isinstance(one, kind)]


def test_a_tie_between_the_events_accepts_either():
    tie = picnic_questions(q.FirstEvent)[
        0
    ]  # Cheese goes tight at x = 3, as Ada starts to want Bread
    assert [tie.grade(q.Answer(choice=k)).right for k in (0, 1)] == [True, True]


@pytest.mark.parametrize("text", ["3/2", "1.5", "1,5", " 6 / 4 ", "x=1.50", "150%"])
def test_equal_values_written_differently_are_right(text):
    assert picnic_questions(q.Factor)[3].grade(q.Answer(text=text)).right


def test_a_wrong_answer_is_explained_with_the_students_own_choice():
    verdict = picnic_questions(q.Freezing)[0].grade(q.Answer(goods=frozenset({2})))
    assert "Wine would cost 2, and its buyers have 28" in verdict.text


def test_the_score_counts_tries_and_an_unreadable_answer_costs_none():
    quiz = Quiz(picnic_questions(q.Factor)[:3])
    for action, text in [
        ("check", "eight"), ("hint", ""), ("check", "8"), ("check", "8"), ("continue", ""),
        ("continue", ""), ("check", "2"), ("check", "3"), ("continue", ""),
        ("reveal", ""), ("check", "1"), ("continue", ""),
    ]:  # fmt: skip
        quiz.act(action, q.Answer(text=text))
    assert quiz.question is None
    assert quiz.score == "Score: 1 of 3 right at the first try, and 1 more at a later try."


def test_what_the_browser_gets_holds_nothing_of_the_future():
    scene = build_scene(record(PICNIC, "scaling"))
    assert encode(scene)["frames"][4]["otherBest"]  # Ada – Bread, the answer to the next question
    sent = encode(so_far(scene, 4, hints=False))
    assert len(sent["frames"]) == 5
    assert sent["inner"] is None
    assert [list(band) for band in sent["bands"]] == [[0, 4, "ε = 3.31"]]
    assert not any(frame["race"] or frame.get("otherBest") for frame in sent["frames"])
    assert [0, 0] not in map(list, sent["edges"])


@given(tied_markets(), st.data())
def test_a_trial_names_sets_that_really_are_at_fault(market, data):
    goods, exact = participants(market).goods, solve(market).prices
    factors = st.sampled_from([1, 1, 2, Fraction(1, 2)])
    prices = [price and price * data.draw(factors) for price in exact]
    trial = try_prices(market, [str(prices[j]) for j in goods])
    edges = brute.equalities(market, prices)
    assert trial.edges.keys() == edges
    assert (trial.narration.title == "The market clears") == (tuple(prices) == exact)
    if trial.unsellable:
        money = brute.money(market, brute.gamma(edges, trial.unsellable))
        assert sum(trial.costs[j] for j in trial.unsellable) > money
    if trial.unspent:
        wanted = {j for i, j in edges if i in trial.unspent}
        assert sum(trial.costs[j] for j in wanted) < brute.money(market, trial.unspent)


@pytest.mark.parametrize("text", ["0", "", "-1", "dear"])
def test_a_bad_price_names_its_good(text):
    with pytest.raises(MarketError, match="Price of Wine"):
        try_prices(PICNIC, ["1", "1", text, "1"])


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("difficulty", DIFFICULTIES)
def test_an_exercise_has_short_fractions_and_the_wanted_events(algorithm, size, difficulty):
    market, wanted = exercise(1, size, difficulty, algorithm), DIFFICULTIES[difficulty]
    events = record(market, algorithm).events
    assert (len(market.buyers), len(market.goods)) == SIZES[size]
    assert sum(event.kind == "equality_edge_added" for event in events) in wanted.edges
    rises = [event for event in events if event.kind == "prices_raised"]
    assert max(p.denominator for event in rises for p in event.state.prices) <= wanted.denominator


def test_the_same_seed_gives_the_same_exercise():
    made = [exercise(seed, "small", "easy", "basic") for seed in (7, 7, 8)]
    assert made[0] == made[1] != made[2]
