"""A question can be answered from the screen, and no screen before it has the answer."""

import re
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import product

from fisher_core import Market
from fisher_core.teaching.examples import EXAMPLES, carousel, named, random_market
from fisher_core.teaching.narration.prompts import prompt_after
from fisher_core.teaching.practice.questions import Answer, predictions
from fisher_core.teaching.recording import record
from fisher_core.teaching.words import plain
from tests.engine import brute
from tests.markets import ALGORITHMS
from tests.teaching import oracle
from tests.teaching.statements import typed

MARKETS = [
    EXAMPLES["picnic"].market,
    named("", [1000, 1007, 1015], [[1, 0, 0], [0, 1, 0], [0, 0, 1]]),
    *[market for market in oracle.tie_heavy(25, seed=3) if any(map(any, market.utilities))],
    *[random_market(4, 3, seed, largest) for seed in range(8) for largest in (9, 1000)],
    named("", ["10/3", "22/7", 5], [["1/3", 1, 2], [3, "2/7", 1], [1, 5, 1]], ["2/3", 3, "7/9"]),
    named("", [10000, 10001], [[1, 0], [0, 3]]),
    carousel(100),
    carousel(300),
]


def shown(value):
    return Fraction(typed(Fraction(value), max(4, len(str(int(value))))))


def worked(now):
    """(exact x, what a student gets for it from the rounded numbers), for each way of working."""
    market = now.market
    for goods in brute.subsets(now.goods):
        money = sum(shown(market.budgets[i]) for i in brute.gamma(now.active_best, goods))
        by_unit = sum(shown(now.prices[j]) * shown(market.supplies[j]) for j in goods)
        for cost in (by_unit, shown(by_unit), sum(shown(now.cost[j]) for j in goods)):
            yield now.money(goods) / now.price(goods), money / cost
    for i, k in now.active_best:
        for j in (j for j in now.frozen if now.bang(i, j)):
            best, other = (shown(market.utilities[i][g]) / shown(now.prices[g]) for g in (k, j))
            x = now.alpha(i) / now.bang(i, j)
            yield x, best / other
            yield x, shown(best) / shown(other)
            yield x, shown(now.alpha(i)) / shown(now.bang(i, j))


@cache
def runs():
    """Each with the oracle's moments. That of `balanced` is slow."""
    pairs = [(m, a) for a in ALGORITHMS for m in MARKETS[:: 3 if a == "balanced" else 1]]
    return [(record(*pair), oracle.run(*pair)) for pair in pairs]


def check_answers(question, now, seen):
    race, digits = now.race(), re.search(r"at least (\d) significant", question.prompt)
    seen[digits[1] if digits else "fraction"] += 1

    def grade(text):
        return question.grade(Answer(text=text)).right

    assert all(grade(str(x)) is (x == race.x) for x in race.candidates)
    if close := re.search(r"a fraction or (\d+) digits", question.prompt):
        assert all(
            bool(grade(typed(Fraction(x), int(close[1])))) is (x == race.x) for x in race.candidates
        )
    assert bool(close) != bool(digits)
    assert not grade(typed(race.x * Fraction(102, 100), 5))
    for (x, got), given in product(set(worked(now)), range(int(digits[1]) if digits else 4, 6)):
        text = typed(got, given)
        if digits:
            assert bool(grade(text)) is (x == race.x), (text, x, race.x)
            seen["off in the last digit"] += x == race.x and text != typed(x, given)
        elif Fraction(text) not in race.candidates:  # it may be sent back, but never misjudged
            assert grade(text) in {None, x == race.x}, (text, x, race.x)


def test_an_x_worked_from_the_screen_is_accepted_and_a_rival_is_not():
    seen = Counter()
    for recording, moments in runs():
        for question in predictions(recording):
            if question.kind == "factor":
                check_answers(question, moments[question.step], seen)
    assert min(seen[kind] for kind in ("3", "4", "fraction", "off in the last digit")) >= 2, seen


def factor(market, x, algorithm="basic"):
    return next(one for one in predictions(record(market, algorithm)) if one.answer.text == x)


def test_one_over_a_rounded_sixth_is_six():
    question = factor(Market([1, 9], [[1, 0, 0, 0, 0, 0], [0, 1, 1, 1, 1, 1]]), "6")
    assert question.grade(Answer(text="5.999")) == (True, "Unrounded, x = 6.")
    assert question.grade(Answer(text="5.99")).right is False
    assert "at least 3 significant digits" in question.prompt


def test_a_miss_is_told_in_the_digits_that_were_typed():
    question = factor(Market([200], [[16, 1]]), "6400/17")
    assert question.grade(Answer(text="376.48")).right
    assert "at x = 376.58," in plain(question.grade(Answer(text="376.58")).text)


def test_no_tie_is_asked_about_and_nothing_said_answers_the_next_question():
    ties = 0
    for recording, moments in runs():
        market = recording.market
        questions, names = predictions(recording), "|".join(market.goods + market.buyers)
        for step, moment in enumerate(moments[1:]):
            if moment.kind in {"tight_set_frozen", "equality_edge_added"}:
                ties += moments[step].kind != "prices_raised"
                assert not prompt_after(recording.events, step)
                assert step not in {one.step for one in questions}
        for one in questions:
            now = moments[one.step]
            if one.kind == "first":
                said = " ".join([one.solution, *[one.grade(Answer(choice=k)).text for k in (0, 1)]])
                assert str(now.race().x) not in re.findall(r"x = ([0-9/]*[0-9])", plain(said, True))
                assert not re.search(names, said + one.hint)
            elif one.kind == "factor":
                high = one.grade(Answer(text=str(now.race().x * 3))).text
                assert not re.search(names, one.solution + one.hint + high)
            elif one.kind == "thawing":
                added = next(m for m in moments[one.step :: -1] if m.kind == "equality_edge_added")
                ((i, j),) = added.edges - moments[moments.index(added) - 1].edges
                edge = f"{market.buyers[i]} has a new edge to {market.goods[j]}."
                assert one.prompt.startswith(edge)
                assert prompt_after(recording.events, one.step).startswith(edge)
    assert ties >= 20
