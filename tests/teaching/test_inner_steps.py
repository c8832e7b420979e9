"""What "How was this found?" says, held against networkx and against the network itself."""

import math
import re
from fractions import Fraction
from itertools import combinations, pairwise

import networkx as nx
import pytest
from hypothesis import given, settings

from fisher_core import Market, steps
from fisher_core.teaching.examples import EXAMPLES, named, random_market
from fisher_core.teaching.narration.inner import Explainer
from fisher_core.teaching.narration.paths import paths
from fisher_core.teaching.recording import Recording, record
from fisher_core.teaching.words import MARKED, Names, plain
from tests.markets import ALGORITHMS, tied_markets


def exactly(text):
    return MARKED.sub(lambda mark: ("= " if " " in mark[1] else "") + mark[2], text)


def said(pattern, text):
    """The numbers that stand where the pattern has a #."""
    found = re.search(pattern.replace("#", r"(\d+(?:/\d+)?)"), exactly(text))
    assert found, (pattern, text)
    return [Fraction(group) for group in found.groups()]


def exact(value):
    return Fraction(int(value.numerator), int(value.denominator))


class Network:
    """The network of an inner step, with the budgets of the market unless the step has others."""

    def __init__(self, market, inner):
        self.prices = {j: exact(price) for j, price in inner.flow.prices.items()}
        self.edges = {(i, j) for j in self.prices for i in inner.flow.buyers_of[j]}
        self.budgets = {i: exact((inner.budgets or market.budgets)[i]) for i, _ in self.edges}

    def buyers_of(self, goods):
        return {i for i, j in self.edges if j in goods}

    def money(self, goods):
        return sum(self.budgets[i] for i in self.buyers_of(goods))

    def unsold(self, spending, good):
        return self.prices[good] - sum(exact(x) for (_, j), x in spending.items() if j == good)

    def left(self, spending, buyer):
        return self.budgets[buyer] - sum(exact(x) for (i, _), x in spending.items() if i == buyer)

    def cut(self):
        """The max-flow, and the goods that cannot reach t, which is the s-side in networkx."""
        scale = math.lcm(*[x.denominator for x in [*self.prices.values(), *self.budgets.values()]])
        graph = nx.DiGraph([(("good", j), ("buyer", i)) for i, j in self.edges])
        graph.add_nodes_from("st")
        for j, price in self.prices.items():
            graph.add_edge("s", ("good", j), capacity=int(price * scale))
        for i, budget in self.budgets.items():
            graph.add_edge(("buyer", i), "t", capacity=int(budget * scale))
        value, (s_side, _) = nx.minimum_cut(graph, "s", "t")
        return Fraction(value, scale), {j for j in self.prices if ("good", j) in s_side}


def inner_steps(recording):
    explainer = Explainer(recording, 40)
    return [(k, inner) for k in range(len(recording.events)) for inner in explainer.explain(k)]


def check_path(network, before, step, names):
    goods, buyers = [j for _, j in step.forward], [i for i, _ in step.forward]
    assert set(step.forward) <= network.edges
    assert step.ends == (goods[0], buyers[-1])
    assert list(step.backward) == list(zip(buyers, goods[1:], strict=False))
    unsold, left = network.unsold(before, goods[0]), network.left(before, buyers[-1])
    amount = min(unsold, left, *[exact(before[edge]) for edge in step.backward])
    assert amount > 0
    for edge in network.edges:
        sign = (edge in step.forward) - (edge in step.backward)
        assert step.spending.get(edge, 0) - before.get(edge, 0) == sign * amount

    text = exactly(step.narration.text)
    assert said("worth #.* pays #", text) == [unsold, amount]
    assert step.backward or said("had # left", text) == [left]
    if "its buyers had no money left" in text:
        assert not any(network.left(before, i) for i in network.buyers_of({goods[0]}))
    for (i, old), new in zip(step.backward, goods, strict=False):
        move = f"{names.buyer[i]} moves {amount} from {names.good[old]} to {names.good[new]}"
        assert move in text or f"{len(step.backward)} buyers each move {amount}" in text
    limits = {
        f"{names.good[goods[0]]} is sold out": unsold,
        f"{names.buyer[buyers[-1]]} has spent everything": left,
    } | {
        f"{names.buyer[i]} has no more to take from {names.good[j]}": before[i, j]
        for i, j in step.backward
    }
    assert limits[text.partition("No more fits: ")[2].removesuffix(".")] == amount


def check_layer(network, before, step, names):
    assert (step.spending, step.ends) == (before.spending, None)
    goods, buyers = step.goods - before.goods, step.buyers - before.buyers
    assert step.narration.title.endswith(names.both(goods, buyers))
    if goods:
        assert goods == {j for i, j in network.edges if i in before.buyers} - before.goods
        through = names.buyers(network.buyers_of(goods) & before.buyers)
        assert f"reached {through}, who could buy more" in step.narration.text
    else:
        assert buyers == {i for i, j in step.spending if j in before.goods} - before.buyers


def check_paths(market, inner):
    network, names = Network(market, inner), Names(market)
    value, s_side = network.cut()
    told = paths(inner, names)
    search = [step.narration.title for step in told].index("No path is left")
    totals = [sum(network.prices.values()), sum(network.budgets.values())]
    assert (told[0].spending, said("cost #,.* spend #", told[0].narration.text)) == ({}, totals)
    for before, step in pairwise(told[:search]):
        check_path(network, before.spending, step, names)
    spending = told[search].spending
    assert said("So # is the max-flow", told[search].narration.text) == [value]
    assert told[search].buyers == {i for i in network.budgets if network.left(spending, i)}
    for before, step in pairwise(told[search:-1]):
        check_layer(network, before, step, names)

    assert [step.s_side for step in told] == [None] * (len(told) - 1) + [s_side]
    assert (sum(spending.values()), s_side) == (inner.flow.value, set(inner.s_side))
    assert told[-2].goods == network.prices.keys() - s_side
    text = exactly(told[-1].narration.text)
    assert sum(map(Fraction, re.findall(r"([\d/]+) (?:out of s|into t)", text))) == value
    assert said("equals the flow, #", text) == [value]
    assert not s_side or said("# into t", text) == [network.money(s_side)]
    for step in told:
        assert 1 <= len(re.findall(r"\.( |$)", step.narration.text)) <= 3
    return told


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@settings(max_examples=30)
@given(tied_markets())
def test_the_paths_are_told_truly_and_end_in_the_max_flow_and_cut_of_networkx(algorithm, market):
    for _, inner in inner_steps(record(market, algorithm)):
        check_paths(market, inner)


def test_paths_that_take_money_back_along_several_edges_are_told_truly():
    chain = [[1, 1, 0, 0], [0, 1, 1, 0], [0, 0, 1, 1], [1, 0, 0, 0]]
    lengths = set()
    for market in [
        named("Chain", [1, 1, 1, 1], chain),
        *[random_market(6, 6, seed, largest=3) for seed in range(6)],
    ]:
        for _, inner in inner_steps(record(market, "basic")):
            told = check_paths(market, inner)
            lengths |= {len(step.backward) for step in told if step.forward}
    assert lengths >= {0, 1, 2, 3}


def test_a_payment_that_blocks_a_sale_is_taken_back():
    market = named("Detour", [2, 2], [[1, 1], [1, 0]])
    (inner,) = Explainer(record(market, "basic"), 40).explain(1)
    assert [plain(step.narration.text) for step in paths(inner, Names(market))[1:3]] == [
        "Bread worth 2 went unsold. Ada had 2 left, and now pays 2. "
        "No more fits: Bread is sold out.",
        "Cheese worth 2 went unsold, as its buyers had no money left. So Ada moves 2 from Bread "
        "to Cheese, and Ben pays 2 for Bread instead. No more fits: Cheese is sold out.",
    ]


def first_tight_set(market, state):
    """x* and the largest S*, by trying every set of active goods."""
    active = {j for _, j in state.edges} - state.frozen_goods

    def factor(goods):
        money = sum(market.budgets[i] for i in {i for i, j in state.edges if j in goods})
        return money / sum(state.prices[j] * market.supplies[j] for j in goods)

    sets = [set(goods) for k in range(len(active), 0, -1) for goods in combinations(active, k)]
    return min(map(factor, sets)), min(sets, key=factor)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@settings(max_examples=40)
@given(tied_markets())
def test_what_an_inner_step_says_is_true_of_its_network(algorithm, market):
    recording, names = record(market, algorithm), Names(market)
    for step, inner in inner_steps(recording):
        network, state = Network(market, inner), recording.events[inner.base].state
        (value, s_side), (_, title, text, _) = network.cut(), inner.narration
        goods, cost = set(network.prices), sum(network.prices.values())
        costs = {j: state.prices[j] * market.supplies[j] for j in goods}
        if title.startswith("Try x"):
            x, before, money = said("Try x = #.* cost #, against # of", title + text)
            assert (before, money, x * before) == (sum(costs.values()), network.money(goods), cost)
            least, tight = first_tight_set(market, state)
            if title.endswith("too high"):
                assert said("worth # stay unsold", text) == [cost - value]
                assert x > least
                assert tight <= s_side
                assert text.endswith(f"the s-side: {names.goods(s_side)}.")
            else:
                assert (x, goods, value) == (least, tight, money)
            if "at x =" in text:
                assert (said("at x = #", text) < [x]) == ("edge comes sooner" in text)
        elif title.startswith("Cut with ε"):
            padded = goods & state.frozen_goods if "frozen" in title else goods
            assert network.prices == {j: costs[j] + state.epsilon * (j in padded) for j in goods}
            assert goods & recording.events[step].state.frozen_goods == s_side
            assert (f"cannot reach {names.goods(s_side)}:" in text) == bool(s_side)
            assert (f"can reach {names.goods(goods - s_side)}:" in text) == (s_side != goods)
        elif title.startswith("Try δ"):
            (delta,) = said("δ = #", text)
            assert inner.budgets == {i: max(market.budgets[i] - delta, 0) for i in inner.budgets}
            assert sum(inner.budgets.values()) == cost == sum(costs.values())
            assert ("It all sells" in text) == (value == cost)
            if value == cost:
                for i in inner.budgets:
                    spent = sum(paid for (payer, _), paid in state.spending.items() if payer == i)
                    assert market.budgets[i] - spent == min(delta, market.budgets[i])
        else:
            assert said("max-flow is #", text) == [value] == [sum(costs.values())]
            assert ("no set is tight" in text) == (not s_side)
            assert not s_side or f"money of {names.buyers(network.buyers_of(s_side))}." in text


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("example", ["picnic", "ping-pong", "lemma-14", "supplies"])
def test_what_is_said_fits_a_phone(example, algorithm):
    recording = record(EXAMPLES[example].market, algorithm)
    for _, inner in inner_steps(recording)[:120]:
        for told in [inner, *paths(inner, Names(recording.market))]:
            assert len(text := plain(told.narration.text)) <= 220, text


def test_the_last_epoch_is_not_said_to_divide_epsilon():
    market = Market([1], [[1]])
    events = tuple(steps(market, "scaling", full_schedule=True))
    recording = Recording(market, "scaling", events, record(market, "scaling").equilibrium)
    last = max(k for k, event in enumerate(events) if event.kind == "epsilon_reduced")
    assert "has ε = 0." in Explainer(recording, 40).explain(last)[0].narration.text


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_step_is_explained_alike_whatever_was_asked_before(algorithm):
    recording = record(EXAMPLES["picnic"].market, algorithm)
    explainer, order = Explainer(recording, 40), range(len(recording.events))

    def told(step):
        return [inner.narration for inner in explainer.explain(step)]

    assert [told(k) for k in order] == [told(k) for k in reversed(order)][::-1]
    for k, event in enumerate(recording.events):
        if event.kind in {"prices_raised", "flow_balanced"}:
            assert told(k + 1)[: len(told(k))] == told(k)
