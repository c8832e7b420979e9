"""What the lessons say, held against the definitions: from budgets, utilities and prices alone."""

import math
import random
import re
from fractions import Fraction
from itertools import combinations, islice, pairwise

import networkx as nx
import pytest
from hypothesis import example, given, settings

from fisher_core import Market, solve, steps
from fisher_core.teaching.examples import EXAMPLES, carousel, random_market
from fisher_core.teaching.lessons.facts import phases_at
from fisher_core.teaching.narration.inner import Explainer
from fisher_core.teaching.narration.paths import paths
from fisher_core.teaching.recording import record
from fisher_core.teaching.words import Names
from tests.lessons.reading import choices, exhibits, prose, right_answers
from tests.markets import ALGORITHMS, tied_markets

PICNIC = EXAMPLES["picnic"].market
ADA, BEN, CLEO, DEV, ELI = range(5)
BREAD, CHEESE, WINE, OLIVES = range(4)
SAMPLES = [random_market(2 + seed % 4, 2 + seed % 3, seed) for seed in range(25)]


def alphas(market, prices):
    return [max(u / p for u, p in zip(row, prices, strict=True)) for row in market.utilities]


def best_buys(market, prices):
    return {
        (i, j)
        for i, alpha in enumerate(alphas(market, prices))
        for j, price in enumerate(prices)
        if market.utilities[i][j] / price == alpha
    }


def money_for(market, edges, goods):
    return sum(market.budgets[i] for i in {i for i, j in edges if j in goods})


def subsets(goods):
    return [set(some) for k in range(1, len(goods) + 1) for some in combinations(goods, k)]


def max_flow(market, prices):
    graph = nx.DiGraph([(("good", j), ("buyer", i)) for i, j in best_buys(market, prices)])
    graph.add_edges_from([("s", ("good", j), {"capacity": p}) for j, p in enumerate(prices)])
    graph.add_edges_from(
        [(("buyer", i), "t", {"capacity": e}) for i, e in enumerate(market.budgets)]
    )
    return nx.maximum_flow_value(graph, "s", "t")


def clears(market, prices):
    prices = [Fraction(price) for price in prices]
    return max_flow(market, prices) == sum(prices) == sum(market.budgets)


def worth(row, basket):
    return sum(utility * units for utility, units in zip(row, basket, strict=True))


def following(exhibit, count):
    return exhibit.recording.events[exhibit.step + 1 :][:count]


def state_of(exhibit):
    return exhibit.recording.events[exhibit.step].state


def says(name, *sentences):
    assert [sentence for sentence in sentences if sentence not in prose(name)] == []


def test_the_market():
    assert clears(PICNIC, [5, 10, 15, 6])
    says("market", "| Ada | 10 | 2 | 4 | 6 | 2 |", "$3 + 2 = 5$", "Ben pays 12 of", "gets 4/5 of")
    assert right_answers("market") == ["4", "The budgets add up to 36"]


def test_bang_per_buck():
    says("bang-per-buck", "$6 / 15 = 2/5$", "$2 / 6 = 1/3$")
    edges = best_buys(PICNIC, [5, 10, 15, 6])
    assert {(ELI, OLIVES), (ADA, WINE)} <= edges
    assert (ELI, WINE) not in edges
    assert (ADA, WINE) not in best_buys(PICNIC, [5, 10, Fraction("15.001"), 6])
    assert best_buys(PICNIC, [10, 20, 30, 12]) == edges


def test_max_flow():
    start, detour, search = exhibits("max-flow")
    market = start.recording.market
    inner = Explainer(start.recording, 1).explain(start.step)[start.inner]
    told = paths(inner, Names(market))
    stuck = told[start.path + 3].spending
    assert stuck == {(ADA, BREAD): 4, (ADA, CHEESE): 1, (CLEO, WINE): 2}
    assert (told[detour.path].backward, told[detour.path].forward) == (
        ((ADA, BREAD),),
        ((ADA, CHEESE), (BEN, BREAD)),
    )
    assert told[search.path].narration.title == "No path is left"
    assert (max_flow(market, [4, 4, 4]), sum(market.budgets)) == (10, 12)
    assert (told[-1].goods, told[-1].buyers) == ({WINE}, {CLEO})
    says("max-flow", "every good cost 4.", "$f = 7$. Ben still has 5,", "lifts $f$ to 10:")


def test_the_invariant():
    quarter = [Fraction(1, 4)] * 4
    start = [*quarter[:3], Fraction(1, 8)]
    assert max_flow(PICNIC, quarter) == Fraction(3, 4)
    assert max_flow(PICNIC, start) == sum(start)
    assert best_buys(PICNIC, quarter) < best_buys(PICNIC, start)
    assert best_buys(PICNIC, [*quarter[:3], Fraction("0.1251")]) == best_buys(PICNIC, quarter)
    assert max_flow(PICNIC, [8 * price for price in start]) == 7
    assert (
        max_flow(PICNIC, [Fraction("8.01") * price for price in start]) < Fraction("8.01") * 7 / 8
    )
    assert "Bread cost 9/4" in choices("flows")[1].prompt
    assert max_flow(PICNIC, [9 * price for price in start]) == 9 * sum(start) - Fraction(1, 4)
    says("flows", "$M - f = 281/8$", "become one, at 1/8.")


@pytest.mark.parametrize("market", SAMPLES)
def test_everything_sells_exactly_when_no_set_costs_more_than_its_buyers_have(market):
    final = solve(market).prices
    for prices in [final, [final[0] / 2, *final[1:]], [price / 9 for price in final]]:
        edges, goods = best_buys(market, prices), range(len(prices))
        hall = all(sum(prices[j] for j in S) <= money_for(market, edges, S) for S in subsets(goods))
        assert hall == (max_flow(market, prices) == sum(prices))


def factors(exhibit):
    """The x at which each set of goods goes tight."""
    market, prices = exhibit.recording.market, exhibit.recording.events[0].state.prices
    edges = best_buys(market, prices)
    return {
        tuple(sorted(S)): money_for(market, edges, S) / sum(prices[j] for j in S)
        for S in subsets(range(len(prices)))
    }


def test_freezing():
    picnic, _, other = exhibits("freezing")
    assert {S: x for S, x in factors(picnic).items() if x <= 8} == {(BREAD,): 8}
    says("freezing", "goes tight at $x = 8$")
    assert following(picnic, 2)[1].dropped == ((CLEO, OLIVES),)
    assert {S: x for S, x in factors(other).items() if x <= 8} == {(BREAD, CHEESE): 8}
    assert other.question.answer.goods == {BREAD, CHEESE}


def test_the_search():
    (shown,) = exhibits("search")
    x = factors(shown)
    tries = [x[BREAD, CHEESE, WINE, OLIVES], x[BREAD, CHEESE], x[BREAD,]]
    assert tries == [16, 8, min(x.values())]
    assert [one.factor for one in Explainer(shown.recording, 1).explain(shown.step)] == tries
    says("search", "$x = 16$, at which each good costs 4.", "cannot reach Bread and Cheese,")
    assert [option.text for option in choices("search")[0].options] == ["4", "8", "12"]
    assert right_answers("search")[0] == "8"


@settings(max_examples=25)
@given(tied_markets())
def test_each_failed_try_of_the_search_drops_a_good(market):
    recording = record(market, "basic")
    for step in range(len(recording.events)):
        tries = [one for one in Explainer(recording, 1).explain(step) if one.factor]
        for earlier, later in pairwise(tries):
            assert set(later.flow.prices) == set(earlier.s_side) < set(earlier.flow.prices)


def test_thawing():
    shown = exhibits("thawing")[0]
    market = shown.recording.market
    assert (BEN, BREAD) in best_buys(market, [2, 4]) - best_buys(market, [2, Fraction("3.99")])
    says("thawing", "Bread at $x = 2$, long before Cheese goes tight at $x = 5$")
    kinds = [event.kind for event in following(shown, 3)]
    assert kinds == ["prices_raised", "equality_edge_added", "thawed"]
    assert [j for i, j in best_buys(PICNIC, [5, 10, 15, 6]) if i == DEV] == [CHEESE]


def test_termination():
    final, gap = exhibits("termination")
    assert clears(final.recording.market, ["24/7", "18/7"])
    assert state_of(final).frozen_goods == {BREAD, CHEESE}
    says("termination", "Bread costs 24/7 and Cheese 18/7.", rf"Here $\Delta = {2 * 4**2}$")
    assert 9 < Fraction(1, 32**2) / Fraction("0.0001") < 10
    assert f"{36 * (4 * 6**4) ** 2}. The run takes 4 phases" in choices("termination")[1].prompt
    freezes = [e for e in gap.recording.events[: gap.step + 2] if e.kind == "tight_set_frozen"]
    assert [(CHEESE in e.goods, e.state.prices[CHEESE]) for e in freezes] == [(True, 1)] * 2
    assert CHEESE in gap.recording.events[gap.step].goods


@pytest.mark.parametrize("market", SAMPLES)
def test_tight_prices_have_small_denominators_and_phases_are_short(market):
    n, edges = len(market.goods), 0
    delta = n * max(map(max, market.utilities)) ** n
    for event in record(market, "basic").events:
        edges += event.kind == "equality_edge_added"
        if event.kind == "tight_set_frozen":
            assert all(event.state.prices[j].denominator <= delta for j in event.goods)
            assert edges <= n
            edges = 0


@settings(max_examples=60)
@given(tied_markets())
@example(EXAMPLES["tight-twice"].market)
def test_a_phase_that_freezes_no_risen_good_leaves_more_goods_active(market):
    frozen_at, frozen = {}, frozenset()
    for event in record(market, "basic").events:
        if event.kind == "tight_set_frozen":
            prices = {j: event.state.prices[j] for j in event.goods}
            if prices.items() <= frozen_at.items():
                assert event.state.frozen_goods < frozen
            frozen_at, frozen = frozen_at | prices, event.state.frozen_goods


def test_the_staircase():
    says("staircase", "for 16 phases", "| 1 | 7 | 10 | 4 |", "| 6 | 176 | 42 | 14 |")
    phases = {name: [phases_at(k, name) for k in range(1, 8)] for name in ALGORITHMS}
    assert all(1.7 < more / fewer < 2.3 for fewer, more in pairwise(phases["basic"]))
    assert all(b - a < 15 for name in ("scaling", "balanced") for a, b in pairwise(phases[name]))
    assert right_answers("staircase")[0] == str(phases["basic"][-1])


def test_freezing_early():
    picnic, pair = exhibits("epsilon")
    prices, epsilon = state_of(picnic).prices, Fraction("3.31")
    edges = best_buys(PICNIC, prices)
    assert money_for(PICNIC, edges - {(ADA, OLIVES), (CLEO, OLIVES)}, {OLIVES}) == 6
    assert prices[OLIVES] < 6 <= prices[OLIVES] + epsilon
    assert prices[WINE] + epsilon < 22 <= money_for(PICNIC, edges, {WINE})
    assert state_of(picnic).frozen_goods == {BREAD, CHEESE, OLIVES}
    (ada, ben), (bread, cheese) = pair.recording.market.budgets, state_of(pair).prices
    epsilon = state_of(pair).epsilon
    assert (cheese, bread + epsilon < ada) == (ben, True)
    assert bread + cheese + 2 * epsilon > ada + ben
    assert right_answers("epsilon")[1] == "Only Cheese"
    says("epsilon", "takes 38 phases, and ε-scaling takes 4.")


@pytest.mark.parametrize("market", [PICNIC, *SAMPLES])
def test_after_a_freeze_each_active_set_has_epsilon_to_spare_and_an_epoch_leaves_little(market):
    goods = set(range(len(market.goods)))
    for event in record(market, "scaling").events:
        state, active = event.state, goods - event.state.frozen_goods
        if event.kind == "tight_set_frozen":
            edges = {e for e in best_buys(market, state.prices) if e[0] not in state.frozen_buyers}
            for S in subsets(active):
                assert money_for(market, edges, S) > sum(state.prices[j] for j in S) + state.epsilon
        if not active:
            assert sum(market.budgets) - sum(state.prices) <= len(goods) * state.epsilon


def test_epochs():
    state = state_of(exhibits("epochs")[1])
    assert (len(state.frozen_goods), 36 - sum(state.prices)) == (4, 1)
    says("epochs", "3.31 becomes 1.22, and then 0.449.")


@pytest.mark.parametrize("k", [10**3, 10**4, 10**9])
def test_a_lap_of_the_carousel_raises_every_price_by_8_parts_in_k(k):
    edges = (
        event for event in steps(carousel(k), "scaling") if event.kind == "equality_edge_added"
    )
    lap, factor = list(islice(edges, 3, 22)), Fraction(k * (k - 1), (k - 2) * (k - 7))
    assert round((factor - 1) * k) == 8
    for a, b in zip(lap, lap[9:], strict=False):
        assert (a.buyer, a.good, a.state.phase) == (b.buyer, b.good, b.state.phase)
        assert (a.state.edges, a.state.frozen_goods) == (b.state.edges, b.state.frozen_goods)
        assert b.state.prices == tuple(price * factor for price in a.state.prices)


def test_the_carousel_refutes_the_bound():
    says("epochs", "this one phase has 78 new edges")
    says("repair", "| 18 | 42 | 29 |", "| 18 | 240 | 29 |")
    edges = [e for e in steps(carousel(10**4), "scaling") if e.kind == "equality_edge_added"]
    climb = [edge.state.prices[BREAD] for edge in edges if edge.state.phase == 2]
    assert len(climb) / 9 == pytest.approx(10**4 / 124, rel=0.05)
    assert (climb[0], climb[-1]) == pytest.approx((5, 16 / 3), rel=0.01)
    assert right_answers("repair")[1] == "It is false for our reading"


def test_the_gap_and_the_repair():
    gap, repair = exhibits("repair")
    event = gap.recording.events[gap.step]
    assert (event.goods, event.newly_frozen_buyers) == (set(), {ADA})
    assert money_for(gap.recording.market, state_of(gap).edges, {CHEESE}) <= 2 + Fraction("1.1")
    began, ended = gap.recording.events[2], following(gap, 2)[1]
    assert began.kind == ended.kind == "tight_set_frozen"
    assert sum(ended.state.prices) - sum(began.state.prices) == 1
    says("repair", r"a gain of 1, although $\varepsilon = 1.1$")
    market, state = repair.recording.market, state_of(repair)
    assert repair.recording.events[repair.step].buyers == {BEN}
    assert sum(state.prices) == market.budgets[BEN]
    assert (ADA, BREAD) in best_buys(market, state.prices) - set(state.edges)
    assert right_answers("repair")[2] == "3/2 to Ada and 3/2 to Ben"


def ceiling(market, prices):
    pairs = zip(market.budgets, alphas(market, prices), strict=True)
    return sum(e * math.log(alpha * e) for e, alpha in pairs) + sum(prices) - sum(market.budgets)


def score(market, allocation):
    rows = zip(market.budgets, market.utilities, allocation, strict=True)
    return sum(e * math.log(worth(row, basket)) for e, row, basket in rows)


def some_allocation(market, draw):
    weights = [[draw.random() ** 4 for _ in market.goods] for _ in market.buyers]
    totals = [sum(column) for column in zip(*weights, strict=True)]
    return [[w / total for w, total in zip(row, totals, strict=True)] for row in weights]


@pytest.mark.parametrize("market", SAMPLES)
def test_no_allocation_passes_any_ceiling_and_the_equilibrium_meets_its_own(market):
    draw, result = random.Random(1), solve(market)
    best = score(market, result.allocation)
    assert best == pytest.approx(ceiling(market, result.prices))
    for _ in range(20):
        prices = [price * draw.uniform(0.8, 1.2) for price in result.prices]
        assert score(market, some_allocation(market, draw)) < best < ceiling(market, prices)


def test_the_picnics_ceiling():
    (shown,) = exhibits("primal-dual")
    ceilings = [math.exp(ceiling(PICNIC, e.state.prices) / 36) for e in shown.recording.events]
    assert ceilings == sorted(ceilings, reverse=True)
    says("primal-dual", f"falls from ≈{ceilings[0]:.4} to ≈{ceilings[-1]:.4},")
    assert f"is ≈{ceilings[shown.step]:.4}, and" in choices("primal-dual")[1].prompt
    assert following(shown, 1)[0].state.surplus == 0


def test_the_nash_welfare_can_fall():
    events = record(EXAMPLES["lemma-14"].market, "scaling").events
    before, after = ({i for i, _ in event.state.spending} for event in events[4:6])
    assert (before, after) == ({ADA, BEN, CLEO}, {BEN, CLEO})
    assert re.search(
        r"drops from ≈[1-9.][0-9.]+ to 0 when", prose("primal-dual").replace("≈0", "≈")
    )


@pytest.mark.parametrize("market", SAMPLES)
def test_the_utilities_fix_the_prices(market):
    result = solve(market)
    rates = [u / e for u, e in zip(result.utilities, market.budgets, strict=True)]
    for j, price in enumerate(result.prices):
        assert price == max(
            row[j] / rate for row, rate in zip(market.utilities, rates, strict=True)
        )


def test_uniqueness():
    twins = exhibits("unique")[0].recording
    assert clears(twins.market, [2, 2])
    assert len(best_buys(twins.market, [2, 2])) == 4
    component = {i for i, j in best_buys(PICNIC, [5, 10, 15, 6]) if j != OLIVES}
    assert component == {ADA, BEN, CLEO, DEV}
    says("unique", "have 30, so the prices are 5, 10 and 15.")
    market = EXAMPLES["freeze-and-thaw"].market
    assert clears(market, [4, right_answers("unique")[1]])
    assert {(BEN, BREAD), (BEN, CHEESE)} <= best_buys(market, [4, 8])


def test_fairness():
    (shown,) = exhibits("fairness")
    market, half = shown.recording.market, Fraction(1, 2)
    baskets = [(1, 0, 0), (0, half, 0), (0, half, 1)]
    assert clears(market, [2, 2, 4])
    assert list(shown.recording.equilibrium.allocation) == baskets
    for i, (name, row) in enumerate(zip(market.buyers, market.utilities, strict=True)):
        views = [worth(row, basket) / e for basket, e in zip(baskets, market.budgets, strict=True)]
        share, own = sum(row) * market.budgets[i] / 8, worth(row, baskets[i])
        assert (views[i], max(share, own)) == (max(views), own)
        cells = [f"**{view}**" if k == i else str(view) for k, view in enumerate(views)]
        says("fairness", f"| {name} | {' | '.join(cells)} |", f"| {name} | {share} | {own} |")
    assert worth(market.utilities[BEN], baskets[CLEO]) > worth(market.utilities[BEN], baskets[BEN])
    assert right_answers("fairness")[0] == "Only weighted envy-free"
    columns = zip(*market.utilities, strict=True)
    assert [column.index(max(column)) for column in columns] == [ADA, CLEO, CLEO]
    welfare = math.exp(score(market, baskets) / 8)
    says("fairness", f"equilibrium | 18 | ≈{welfare:.4} |", "values it most | 19 | 0 |")


def test_misreporting():
    def with_ada(*report):
        return Market([1, 1], [report, [1, 3]])

    assert clears(with_ada(3, 1), [1, 1])
    assert clears(with_ada(6, 2), [1, 1])
    assert clears(with_ada(3, 6), ["2/3", "4/3"])
    assert best_buys(with_ada(3, 6), [Fraction(2, 3), Fraction(4, 3)]) == {(0, 0), (0, 1), (1, 1)}
    says(
        "misreporting", "worth 3 to her", "falls to 2/3.", "buy 1/4 of", "is worth 13/4.", "to 9/4."
    )
    assert clears(with_ada(3, 12), ["1/2", "3/2"])
    assert (ADA, BREAD) not in best_buys(with_ada(3, 12), [Fraction(1, 2), Fraction(3, 2)])
    assert right_answers("misreporting") == ["Nothing", "Ben"]
    assert "truly worth 2/3." in choices("misreporting")[1].options[1].why
    gains = [
        worth([3, 1], solve(with_ada(3, report)).allocation[ADA]) - 3
        for report in ("2.9", "3", "3.1", "6", "8.999")
    ]
    assert gains[0] == gains[1] == 0 < gains[2] < gains[3] < gains[4] < Fraction(1, 3)
    assert gains[4] == pytest.approx(1 / 3, abs=1e-4)
    assert len(best_buys(with_ada(3, 9), solve(with_ada(3, 9)).prices)) == 4
    assert worth([3, 1], [0, 1 / solve(with_ada(3, 9)).prices[CHEESE]]) == Fraction(2, 3)
    says("misreporting", "between 3 and 9 pays", "approaches 1/3", "sure of only 2/3")
