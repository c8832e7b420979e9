"""Each claim in docs/staircase.md, exactly. Potentials are multiplied, so no logarithm is taken."""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import pairwise

import pytest

from fisher_core import steps
from fisher_core.teaching.paper.staircase import staircase
from tests.engine import brute

HALF = Fraction(1, 2)


class Network:
    """As the page defines it."""

    def __init__(self, k):
        self.k, self.D, self.T, self.s, self.t = k, 10**k, 100**k, f"In {k}", f"Out {k}"
        self.arcs = {("In 0", "Out 0"): (1, 0)}
        for i in range(1, k + 1):
            free, dear = level(i)
            self.arcs |= dict.fromkeys(free, (2 ** (i - 1), 0))
            self.arcs |= dict.fromkeys(dear, (2 ** (i - 1), 2**i - 1))
        self.P = Counter({self.t: self.T})
        for (tail, _), (capacity, _) in self.arcs.items():
            self.P[tail] += capacity
        self.a = Fraction(2**k, self.D)

    def length(self, cost):
        return 1 + Fraction(cost, self.D)

    def fits(self, potential, flow):
        for (tail, head), amount in flow.items():
            (capacity, cost), drop = self.arcs[tail, head], potential[tail] / potential[head]
            assert 0 <= amount <= capacity
            assert amount == 0 or drop >= self.length(cost)
            assert amount == capacity or drop <= self.length(cost)

    def without_leaks(self, i):
        """The flows g and the potentials of step 3."""
        if i == 0:
            return [{("In 0", "Out 0"): m} for m in (0, 1)], [
                {"In 0": Fraction(1), "Out 0": Fraction(1)}
            ]
        (flows, potentials), (free, dear), h = self.without_leaks(i - 1), level(i), 2 ** (i - 1)
        ell = self.length(2**i - 1)
        assert ell > self.length(h - 1) ** 2

        def flow(inner, on_free, on_dear):
            return inner | dict.fromkeys(free, on_free) | dict.fromkeys(dear, on_dear)

        def potential(inner, full):
            top, bottom = inner[f"In {i - 1}"], inner[f"Out {i - 1}"]
            drop = ell * bottom / top if full else 1
            return inner | {f"In {i}": top * drop, f"Out {i}": bottom / drop}

        return (
            [flow(flows[j], j, 0) for j in range(h)]
            + [flow(flows[h - j], h, j) for j in range(h + 1)],
            [potential(one, False) for one in potentials]
            + [potential(one, True) for one in reversed(potentials)],
        )

    def drops(self):
        return [one[self.s] / one[self.t] for one in self.without_leaks(self.k)[1]]


def level(i):
    top, inner_top, inner_bottom, bottom = f"In {i}", f"In {i - 1}", f"Out {i - 1}", f"Out {i}"
    return [(top, inner_top), (inner_bottom, bottom)], [(top, inner_bottom), (inner_top, bottom)]


def net_inflow(flow):
    net = Counter()
    for (tail, head), amount in flow.items():
        net[tail] -= amount
        net[head] += amount
    return net


class Moment:
    """A share of the way through a rise. The flow is that mix of the flows at its two ends."""

    def __init__(self, net, market, before, rise, share):
        def mixed(old, new):
            return old + share * (new - old)

        self.phase = rise.state.phase
        self.rising = {market.goods[j] for j in rise.goods}
        pairs = zip(market.goods, before.state.prices, rise.state.prices, strict=True)
        self.price = {good: mixed(old, new) for good, old, new in pairs}
        was, now = before.state.spending, rise.state.spending
        self.paid = Counter()
        for i, j in was.keys() | now.keys():
            self.paid[market.buyers[i], market.goods[j]] = mixed(
                was.get((i, j), 0), now.get((i, j), 0)
            )
        self.q, self.y = self.price["Tank"], self.paid["Pump", net.s]
        self.pi = {v: self.price[v] / net.P[v] for v in net.P}
        self.f = {(v, w): self.paid[f"{v}→{w}", w] for v, w in net.arcs}
        self.F = self.price[net.t] - net.T
        self.leaks = sum(self.price[v] - net.P[v] for v in net.P) - self.F
        self.d = self.pi[net.s] / self.pi[net.t]


class Run:
    def __init__(self, k):
        self.net, self.market = Network(k), staircase(k)
        self.events = list(steps(self.market, "basic"))
        self.rises = [pair for pair in pairwise(self.events) if pair[1].kind == "prices_raised"]
        T = self.net.T
        self.window_end = self.first("Tank", 2 * T * (1 + 4 * self.net.a))
        self.coins = [self.first(self.net.t, T + m + HALF) for m in range(2**k)]
        shares = [self.at(*rise, share) for rise in self.rises for share in (0, HALF, 1)]
        ends = [self.first("Tank", 2 * T), self.window_end, self.first("Tank", 3 * T)]
        self.late = [now for now in [*ends, *self.coins, *shares] if 2 * T <= now.q <= 3 * T]

    def at(self, before, rise, share):
        return Moment(self.net, self.market, before, rise, share)

    def first(self, good, price):
        j = self.market.goods.index(good)
        before, rise = next(pair for pair in self.rises if pair[1].state.prices[j] >= price)
        old, new = before.state.prices[j], rise.state.prices[j]
        return self.at(before, rise, (price - old) / (new - old))


@pytest.fixture(params=[4, 5])
def run(request):
    return _run(request.param)


_run = cache(Run)


def test_the_market_is_the_one_that_the_page_defines(run):
    net, market = run.net, run.market
    wanted = {
        "Drain": (net.T, {net.t: 1}),
        "Pump": (4 * net.T, {"Tank": 2 * net.T, net.s: 2**net.k}),
    }
    for (v, w), (capacity, cost) in net.arcs.items():
        wanted[f"{v}→{w}"] = capacity, {v: net.P[v] * (net.D + cost), w: net.P[w] * net.D}
    rows = zip(market.buyers, market.budgets, market.utilities, strict=True)
    assert wanted == {
        buyer: (budget, {good: u for good, u in zip(market.goods, row, strict=True) if u})
        for buyer, budget, row in rows
    }
    assert (len(market.goods), len(market.buyers)) == (2 * net.k + 3, 4 * net.k + 3)
    assert sum(capacity for capacity, _ in net.arcs.values()) < 2 ** (net.k + 2)


def test_a_buyer_who_has_been_frozen_stays_spent(run):
    market, once_frozen = run.market, set()
    for event in run.events:
        state, spent = event.state, Counter()
        once_frozen |= state.frozen_buyers
        for (i, _), paid in state.spending.items():
            spent[i] += paid
        assert spent.total() == sum(state.prices)
        assert state.spending.keys() <= brute.equalities(market, state.prices)
        assert all(spent[i] == market.budgets[i] for i in once_frozen)


def test_step_1_only_pump_has_money_left(run):
    market, T, once_frozen = run.market, run.net.T, set()
    for event in (event for event in run.events if event.state.prices[-1] <= 3 * T):
        *nodes, q = prices = event.state.prices
        once_frozen |= event.state.frozen_buyers
        assert len(nodes) not in event.state.frozen_goods
        assert max(nodes) < 2 * T
        for i, row in enumerate(market.utilities):
            if i not in once_frozen:
                assert max(u / p for u, p in zip(row, prices, strict=True)) == max(row) / q
    assert len(run.late) > 3 * 2**run.net.k
    for now in run.late:
        for buyer, budget in zip(market.buyers, market.budgets, strict=True):
            spent = sum(now.paid[buyer, good] for good in market.goods)
            assert (spent == budget) == (buyer != "Pump")


def test_step_2_the_spending_is_a_flow_with_small_leaks(run):
    net = run.net
    for now in run.late:
        net.fits(now.pi, now.f)
        inflow = net_inflow(now.f)
        inflow[net.s] += now.y
        assert all(inflow[v] == net.P[v] * (now.pi[v] - 1) for v in net.P)
        assert now.y == now.F + now.leaks
        assert 1 <= min(now.pi.values()) <= max(now.pi.values()) == now.pi[net.s]
        assert now.pi[net.s] == now.q / (2 * net.T)
        if now.q <= run.window_end.q:
            assert now.leaks < 16 * Fraction(2, 5) ** net.k < HALF
    assert run.first("Tank", 2 * net.T).F == 0


def test_step_3_without_leaks_each_coin_has_its_own_drop(run):
    net = run.net
    flows, potentials = net.without_leaks(net.k)
    for m, flow in enumerate(flows):
        assert flow.keys() == net.arcs.keys()
        assert net_inflow(flow) == Counter({net.s: -m, net.t: m})
    for potential, both in zip(potentials, pairwise(flows), strict=True):
        for flow in both:
            net.fits(potential, flow)
    drops = net.drops()
    assert all(a < b for a, b in pairwise(drops))
    assert (len(drops), drops[0], drops[-1]) == (2**net.k, 1, net.length(2**net.k - 1) ** 2)


def test_step_4_the_leaks_do_not_change_the_drop(run):
    drops = run.net.drops()
    for now in run.late:
        assert all(now.d >= drop for m, drop in enumerate(drops) if m < now.F)
        assert all(now.d <= drop for m, drop in enumerate(drops) if now.F + now.leaks < m + 1)
    assert [now.d for now in run.coins] == drops


def test_step_5_each_coin_needs_its_own_phase(run):
    net = run.net
    assert 1 + 4 * net.a > (1 + net.a) ** 3
    assert 2**net.k - HALF < run.window_end.F
    assert all(2 * net.T <= now.q <= run.window_end.q for now in run.coins)
    assert all({"Tank", net.t} <= now.rising for now in run.coins)
    assert len({now.phase for now in run.coins}) == 2**net.k
