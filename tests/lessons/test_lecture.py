"""The shipped lecture's sentences and drawings, against the mathematics."""

import math
from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise

import networkx as nx
import pytest

from fisher_core import solve, steps
from fisher_core.teaching.examples import EXAMPLES, carousel, random_market
from fisher_core.teaching.lessons.course import LECTURE
from fisher_core.teaching.lessons.doubling import fillings, routes, through
from fisher_core.teaching.lessons.parts import Ask, Choice, Exhibit, SceneMark
from fisher_core.teaching.lessons.reader import read_lesson
from fisher_core.teaching.lessons.scenes import scenes_of
from fisher_core.teaching.paper.staircase import phases, staircase
from fisher_core.views.doubling import pipe_drawings, route_drawings

CAFE, PRICES = EXAMPLES["cafe"].market, [8, 4, 15, 12]


@cache
def lecture():
    return read_lesson(LECTURE, fractions=True)


def scene(line):
    """The parts under a line of text."""
    parts = lecture().parts
    rest = parts[parts.index(SceneMark(line)) + 1 :]
    ends = [k for k, part in enumerate(rest) if isinstance(part, SceneMark)]
    return [part for part in rest[: ends[0] if ends else None] if part != "\n"]


def right(line):
    (option,) = [option for option in scene(line)[0].options if option.right]
    return option


def best_buys(market, prices):
    ratios = [[u / p for u, p in zip(row, prices, strict=True)] for row in market.utilities]
    return [{j for j, ratio in enumerate(row) if ratio == max(row)} for row in ratios]


def first_tight(market, prices):
    """By trying every set."""
    edges, goods = best_buys(market, prices), range(len(prices))
    sets = [set(some) for size in goods for some in combinations(goods, size + 1)]
    money = [
        sum(e for e, buys in zip(market.budgets, edges, strict=True) if buys & s) for s in sets
    ]
    return min((m / sum(prices[j] for j in s), sorted(s)) for m, s in zip(money, sets, strict=True))


def test_it_has_six_questions_and_few_words_and_each_mark_is_one_scene():
    parts, scenes = lecture().parts, scenes_of(lecture())
    assert sum(isinstance(part, Ask | Choice) for part in parts) == 6
    assert len(scenes) == 1 + sum(isinstance(part, SceneMark) for part in parts)
    assert (
        max(len(part.split()) for part in parts if isinstance(part, str) and "|" not in part) < 70
    )


def test_doubled_prices_keep_the_edges():
    assert right("A question on best buys").text == "They stay as they are"
    assert best_buys(CAFE, PRICES) == best_buys(CAFE, [2 * price for price in PRICES])


def test_the_predictions_and_the_search_agree_with_trying_every_set():
    assert first_tight(CAFE, [4, 2, 4, 4]) == (2, [0, 1])
    assert scene("The next tight set")[0].exhibit.question.answer.text == "2"
    # At prices of 2, Ada has 4/2 from Tea and 2/2 from Toast, and Tea is tight at 10/2.
    first = scene("Two things can stop a rise")[0].exhibit.question
    assert "edge" in first.choices[first.answer.choice]
    assert [stop[:2] for stop in scene("Two tries find Tea and Toast")[0].stops] == [(7, 0), (7, 1)]


@pytest.mark.parametrize("seed", range(12))
def test_tight_prices_are_simple_fractions(seed):
    market = random_market(4, 3, seed, largest=5)
    delta = 3 * max(map(max, market.utilities)) ** 3
    for event in steps(market, "basic"):
        assert sum(event.state.prices) <= sum(market.budgets)
        if event.kind == "tight_set_frozen":
            assert all(event.state.prices[j].denominator <= delta for j in event.goods)


def test_the_bound_for_the_cafe():
    (text,) = scene("That bound is exponential")
    assert "is over 240 million. The run took 4 phases." in text
    assert 39 * (4 * 5**4) ** 2 // 10**7 == 24


def test_each_coin_of_the_run_takes_a_cheapest_route_in_a_phase_of_its_own():
    found = routes(3)
    pipes = nx.DiGraph()
    for arc in found[0].before:
        pipes.add_edge(arc.tail, arc.head, capacity=arc.capacity, weight=arc.cost)

    def least_toll(coins):
        nx.set_node_attributes(pipes, {"In 3": -coins, "Out 3": coins}, "demand")
        return nx.min_cost_flow_cost(pipes)

    tolls = [route.toll for route in found]
    assert tolls == [least_toll(k + 1) - least_toll(k) for k in range(8)] == [*range(0, 16, 2)]
    assert all(a.phase < b.phase for a, b in pairwise(found))
    assert all(route.legs[-1][0].head == "Out 3" for route in found)
    for early, late in zip(found[:4], found[:3:-1], strict=True):
        backwards = [(arc, not forwards) for arc, forwards in reversed(early.legs[1:-1])]
        assert list(late.legs[1:-1]) == backwards
        assert [arc.cost for arc, _ in (late.legs[0], late.legs[-1])] == [7, 7]
        assert all(late.before[arc] == arc.capacity for arc, _ in (early.legs[0], early.legs[-1]))
    captions = [drawing.caption for drawing in route_drawings()]
    assert "Coin 6 pays two tolls of 7, and takes coin 3's" in captions[5]
    assert all(not all(forwards for _, forwards in route.legs) for route in found[1:4])


def test_each_level_sweeps_twice_as_often_as_the_one_around_it():
    labels = [getattr(mark, "text", "") for mark in pipe_drawings()[0].marks]
    for level in range(5):
        coins = [round(through(filling, level)) for filling in fillings(4).values()]
        ends = [money for money in coins if money in {0, 2**level}]
        sweeps = sum(a != b for a, b in pairwise(ends))
        assert sweeps == 2 ** (4 - level)
        said = labels[labels.index(f"Level {level}") + 1]
        assert said == (f"{sweeps} sweeps" if sweeps > 1 else "fills once")


def test_the_staircase_question():
    on_routes = [sum(good != "Tank" for good in staircase(k).goods) for k in (3, 4, 20)]
    assert on_routes == [8, 10, 42]
    assert f"{2**20:,}, through 42 goods" in right("A question on the staircase").why
    assert 2**19 < 10**6 < 2**20
    assert all(phases(levels, "basic") >= 2**levels for levels in range(1, 6))


def test_epsilon_freezes_cake_and_a_phase_can_gain_less():
    (question,) = scene("A question on ε")
    state = question.exhibit.recording.events[question.exhibit.question.about].state
    assert list(state.prices) == [8, 4, 12, 12]
    assert 12 + state.epsilon > 15
    assert question.exhibit.question.answer.goods == {2, 3}
    text, shown = scene("This phase gains less than ε")
    assert "It gains 1, although $\\varepsilon = 1.1$." in text
    events = shown.recording.events
    start, end = (
        event.state
        for event in events[: shown.stops[-1].step + 1]
        if event.kind == "tight_set_frozen"
    )
    assert sum(end.prices) - sum(start.prices) == 1 < end.epsilon
    assert not next(event for event in events if event.kind == "thawed").goods


def test_the_carousels_steps_grow_with_its_number():
    small, large = (sum(1 for _ in steps(carousel(k), "scaling")) for k in (500, 2000))
    assert 3 < large / small <= 4


@pytest.mark.parametrize("seed", range(12))
def test_any_prices_give_a_ceiling_which_the_equilibrium_meets(seed):
    market = random_market(3, 3, seed)
    result = solve(market)

    def ceiling(prices):
        alphas = [max(u / p for u, p in zip(row, prices, strict=True)) for row in market.utilities]
        logs = sum(e * math.log(a * e) for e, a in zip(market.budgets, alphas, strict=True))
        return logs + sum(prices) - sum(market.budgets)

    baskets = zip(market.budgets, market.utilities, result.allocation, strict=True)
    welfare = sum(
        e * math.log(sum(u * x for u, x in zip(us, xs, strict=True))) for e, us, xs in baskets
    )
    assert ceiling(result.prices) == pytest.approx(welfare)
    assert ceiling(random_market(3, 3, seed + 50).budgets) > welfare


def test_ben_prefers_his_own_basket_coin_for_coin():
    assert solve(CAFE).allocation[0] == (1, Fraction(1, 2), 0, 0)
    (question,) = scene("Is it fair?")
    assert question.prompt.startswith("Ada's basket is worth 3 to Ben, and his own 1.")
    assert right("Is it fair?").why == "His gives him 1 ÷ 2 = 1/2 a coin, and hers 3 ÷ 10 = 3/10."


def test_no_scene_shows_the_answer_to_a_later_one():
    shown = {}
    for part in lecture().parts:
        exhibit = getattr(part, "exhibit", part)
        if isinstance(exhibit, Exhibit):
            run = exhibit.recording.market.title, exhibit.recording.algorithm
            assert part is exhibit or shown.get(run, 0) <= exhibit.step
            shown[run] = max(shown.get(run, 0), exhibit.stops[-1].step)
