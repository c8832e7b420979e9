"""The three algorithms worked as a patient student would: from utilities and prices, over all
subsets, with no flow and nothing taken from the engine. Prices are for whole supplies."""

import random
from decimal import Context, Decimal
from fractions import Fraction
from typing import NamedTuple

from fisher_core import Market
from tests.engine import brute


def tie_heavy(count, seed=0):
    """Seeded markets from a few small numbers. Some have supplies, and some an idle buyer."""
    draw = random.Random(seed)
    for _ in range(count):
        buyers, goods = draw.randint(2, 5), draw.randint(2, 4)
        values = draw.choice([(0, 1, 2), (0, 1, 2, 3, 4), (1, 2, 3, 6), (0, 1, 1, 2, 4)])
        yield Market(
            budgets=draw.choices((1, 1, 2, 3, 4, 6, 8, 12), k=buyers),
            utilities=[draw.choices(values, k=goods) for _ in range(buyers)],
            supplies=draw.choices((1, 2, "1/2"), k=goods) if draw.random() < 0.15 else None,
            buyers=["Ada", "Ben", "Cleo", "Dev", "Eli"][:buyers],
            goods=["Bread", "Cheese", "Wine", "Fruit"][:goods],
        )


class Race(NamedTuple):
    tight_x: Fraction
    tight: frozenset
    edge_x: Fraction | None
    edges: list  # all that appear at edge_x
    candidates: set  # every ratio that was compared

    @property
    def x(self):
        return self.tight_x if self.edge_x is None else min(self.tight_x, self.edge_x)


class Moment(NamedTuple):
    """The market after a step. `edges` is the graph that the rules draw."""

    market: Market
    kind: str
    cost: dict
    goods: frozenset  # active
    buyers: frozenset  # active
    edges: frozenset
    epsilon: Fraction | None

    @property
    def everyone(self):
        return frozenset(i for i, _ in self.best)

    @property
    def frozen(self):
        return frozenset(self.cost) - self.goods

    @property
    def prices(self):
        return [self.cost.get(j, 0) / supply for j, supply in enumerate(self.market.supplies)]

    @property
    def best(self):
        """The true equality graph."""
        return frozenset(brute.equalities(self.market, self.prices))

    @property
    def active_best(self):
        return frozenset((i, j) for i, j in self.best if i in self.buyers and j in self.goods)

    @property
    def surplus(self):
        return brute.money(self.market, self.everyone) - sum(self.cost.values())

    def bang(self, i, j):
        return self.market.utilities[i][j] / self.prices[j]

    def alpha(self, i):
        return max(self.bang(i, j) for j in self.cost)

    def price(self, goods):
        return sum(self.cost[j] for j in goods)

    def money(self, goods):
        """What the active buyers have for whom one of these goods is a best buy."""
        return brute.money(self.market, brute.gamma(self.active_best, goods))

    def race(self):
        best = self.active_best
        sets = {
            s: brute.money(self.market, brute.gamma(best, s)) / self.price(s)
            for s in brute.subsets(self.goods)
        }
        pairs = {
            (i, j): self.alpha(i) / self.bang(i, j)
            for i in self.buyers
            for j in self.frozen
            if self.bang(i, j)
        }
        tight_x, edge_x = min(sets.values()), min(pairs.values(), default=None)
        tight = frozenset().union(*(s for s in sets if sets[s] == tight_x))
        edges = sorted(pair for pair in pairs if pairs[pair] == edge_x)
        return Race(tight_x, tight, edge_x, edges, {1, *sets.values(), *pairs.values()})

    def unreached(self, goods, padded, edges):
        """The s-side among `goods`, with ε on those that are `padded`."""
        cost = {j: self.cost[j] + (self.epsilon or 0) * (j in padded) for j in goods}
        return brute.s_side(self.market, cost, edges)

    def loose(self, good, edges):
        """The active goods after a new edge to `good`, in Algorithm 1 or 2."""
        if self.epsilon is not None:
            return frozenset(self.cost) - self.unreached(self.cost, self.frozen, edges)
        part = {good}
        for _ in self.cost:
            part |= {j for i, j in edges if i in brute.gamma(edges, part) and j in self.frozen}
        return self.goods | part

    def surpluses(self):
        return brute.balanced_surpluses(self.market, self.cost, self.best, self.everyone)

    def then(self, kind, **changes):
        return self._replace(kind=kind, **changes)

    def split(self, kind, goods):
        """Make these goods active. The buyers of all others freeze, and leave the active ones."""
        buyers = self.everyone - brute.gamma(self.edges, self.cost.keys() - goods)
        edges = frozenset((i, j) for i, j in self.edges if i in buyers or j not in goods)
        return self.then(kind, goods=frozenset(goods), buyers=buyers, edges=edges)

    def afresh(self, kind, **changes):
        whole = {"goods": frozenset(self.cost), "buyers": self.everyone, "edges": self.best}
        return self.then(kind, **whole, **changes)

    def around(self, kind, buyers):
        """Make these buyers active, with their best buys, which the other buyers leave."""
        goods = frozenset(j for i, j in self.best if i in buyers)
        edges = frozenset((i, j) for i, j in self.best if i in buyers or j not in goods)
        return self.then(kind, goods=goods, buyers=frozenset(buyers), edges=edges)


def run(market, algorithm):
    """Every moment of a run. The market must have supplies above 0, and something to trade."""
    moments = [_start(market, algorithm)]
    while True:
        if algorithm == "balanced":
            if moments[-1].surplus:
                moments += _balanced_phase(moments[-1])
        else:
            while moments[-1].goods:
                moments += _iteration(moments[-1])
        now = moments[-1]
        if not now.surplus:
            return [*moments, now.then("finished")]
        if algorithm == "scaling":
            moments.append(now.afresh("epsilon_reduced", epsilon=_over_e(now.epsilon)))


def _start(market, algorithm):
    rows = {i: row for i, row in enumerate(market.utilities) if market.budgets[i] and any(row)}
    goods = [j for j in range(len(market.goods)) if any(row[j] for row in rows.values())]
    price = Fraction(min(1, *(market.budgets[i] for i in rows)), len(goods))
    even = Moment(market, "", dict.fromkeys(goods, price), None, None, None, None)
    cost = {j: price * max(even.bang(i, j) / even.alpha(i) for i in rows) for j in goods}
    epsilon = _over_e(brute.money(market, rows) / len(goods)) if algorithm == "scaling" else None
    return even._replace(cost=cost, epsilon=epsilon).afresh("started")


def _over_e(value):
    quotient = Decimal(value.numerator) / value.denominator / Decimal(1).exp()
    return Fraction(Context(prec=3).plus(quotient))


def _rise(now, x):
    cost = {j: price * (x if j in now.goods else 1) for j, price in now.cost.items()}
    return [now.then("prices_raised", cost=cost)] if x > 1 else []


def _iteration(now):
    race = now.race()
    moments = _rise(now, race.x)
    now = [now, *moments][-1]
    if race.x == race.tight_x:
        freezing = now.unreached(now.goods, now.goods, now.active_best)
        return [*moments, now.split("tight_set_frozen", now.goods - freezing)]
    added = now.then("equality_edge_added", edges=now.edges | {race.edges[0]})
    thawed = added.split("thawed", added.loose(race.edges[0][1], added.edges))
    return [*moments, added, thawed._replace(edges=thawed.edges | thawed.active_best)]


def _balanced_phase(now):
    left = now.surpluses()
    richest = {i for i in left if left[i] == max(left.values())}
    moments = [now.afresh("flow_balanced"), now.around("active_set_chosen", richest)]
    while True:
        race = moments[-1].race()
        moments += _rise(moments[-1], race.x)
        now = moments[-1]
        if race.x == race.tight_x:
            buyers = now.buyers - brute.gamma(now.active_best, race.tight)
            goods = now.goods - race.tight
            edges = frozenset((i, j) for i, j in now.edges if i in buyers or j not in goods)
            return [*moments, now.then("tight_set_frozen", goods=goods, buyers=buyers, edges=edges)]
        moments += [
            now.then("equality_edge_added", edges=now.edges | {race.edges[0]}),
            now.then("flow_balanced", edges=now.best),
            now.around("active_set_grown", _closed(now)),
        ]


def _closed(now):
    """The fewest buyers, the active ones among them, who alone pay for all their best buys."""
    left, best = now.surpluses(), now.best
    groups = [now.buyers | more for more in [frozenset(), *brute.subsets(left.keys() - now.buyers)]]
    return next(
        group
        for group in groups
        if sum(now.market.budgets[i] - left[i] for i in group)
        == now.price({j for i, j in best if i in group})
    )
