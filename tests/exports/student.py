"""Works a sheet by following its rules to the letter, with nothing from the algorithms.

A step that the rules do not mention is not taken.
"""

from fractions import Fraction
from functools import cache
from itertools import combinations

import networkx as nx
from networkx.algorithms.flow import edmonds_karp

TIES = "Draw every missing edge between an active buyer and an active best buy."
EDGE_FREEZES = "All others are frozen, even those that were active"
AFRESH = "Draw its graph afresh"
UNUSED_EDGES = "with or without money on them"


class Stuck(Exception):
    pass


def subsets(members):
    return [frozenset(c) for k in range(len(members)) for c in combinations(members, k + 1)]


class Student:
    def __init__(self, market, rules):
        self.rules, self.supplies, self.moves = rules, market.supplies, 0
        goods = [j for j, supply in enumerate(market.supplies) if supply]
        self.u = {
            i: row
            for i, row in enumerate(market.utilities)
            if market.budgets[i] and any(row[j] for j in goods)
        }
        self.budgets = {i: market.budgets[i] for i in self.u}
        goods = [j for j in goods if any(row[j] for row in self.u.values())]
        first = min([Fraction(1), *self.budgets.values()]) / max(len(goods), 1)
        self.prices = {j: first / self.supplies[j] for j in goods}
        self.prices = {j: max(u[j] / self.best(i) for i, u in self.u.items()) for j in goods}
        self.edges, self.active, self.active_buyers = self.best_buys(), set(goods), set(self.u)

    def answers(self, algorithm, epsilons):
        """The prices, edges, frozen goods and frozen buyers at the start and after each phase."""
        yield self.graph()
        yield from self.scaling(epsilons) if algorithm == "scaling" else getattr(self, algorithm)()

    def basic(self):
        while self.active:
            tight, edge = self.rise()
            if tight:
                self.activate(self.active - tight)
                yield self.graph()
            else:
                paid = self.edges if UNUSED_EDGES in self.rules else self.max_flow(self.costs())
                self.edges.add(edge)
                chain = nx.Graph((("buyer", i), ("good", j)) for i, j in [*paid, edge])
                joined = nx.node_connected_component(chain, ("good", edge[1]))
                self.activate(self.active | {k for side, k in joined if side == "good"})
                self.draw_ties()

    def scaling(self, epsilons):
        for epsilon in epsilons:
            self.active, self.active_buyers = set(self.prices), set(self.u)
            if AFRESH in self.rules:
                self.edges = self.best_buys()
            while self.active:
                tight, edge = self.rise()
                if tight:
                    costs = {j: self.costs()[j] + epsilon for j in self.active}
                    self.activate(self.spare_money_reaches(costs))
                else:
                    self.edges.add(edge)
                    costs = {
                        j: c + epsilon * (j not in self.active) for j, c in self.costs().items()
                    }
                    stay = set() if EDGE_FREEZES in self.rules else self.active
                    self.activate(self.spare_money_reaches(costs) | stay)
                    self.draw_ties()
                if tight or not self.active:
                    yield self.graph()
            if not self.money_is_left():
                return

    def balanced(self):
        while self.money_is_left():
            left, _ = self.balance()
            self.choose({i for i in left if left[i] == max(left.values())})
            while not (tight := self.rise()[0]):
                (_, flow), chosen = self.balance(), set(self.active_buyers)
                while more := {i for i, j in flow if j in self.goods_of(chosen)} - chosen:
                    chosen |= more
                self.choose(chosen)
            self.active_buyers -= self.buyers_of(tight)
            self.active -= tight
            self.erase()
            yield self.graph()

    def rise(self):
        """Returns the largest tight set, or else the new edge."""
        self.moves += 1
        costs = self.costs()
        tight_at = {
            goods: sum(self.budgets[i] for i in self.buyers_of(goods)) / sum(map(costs.get, goods))
            for goods in subsets(self.active)
        }
        edge_at = {
            (i, j): self.best(i, self.goods_of({i})) * price / self.u[i][j]
            for i in sorted(self.active_buyers)
            for j, price in self.prices.items()
            if j not in self.active and self.u[i][j] and self.goods_of({i})
        }
        x = min([*tight_at.values(), *edge_at.values()])
        if x < 1 or self.moves > 300:
            raise Stuck
        self.prices = {j: p * x if j in self.active else p for j, p in self.prices.items()}
        tight = max((goods for goods in tight_at if tight_at[goods] == x), key=len, default=None)
        return tight, next((edge for edge in edge_at if edge_at[edge] == x), None)

    def activate(self, goods):
        self.active = set(goods)
        self.active_buyers = self.u.keys() - self.buyers_of(self.prices.keys() - goods)
        self.erase()

    def choose(self, buyers):
        self.active_buyers, self.active = buyers, self.goods_of(buyers)
        self.erase()

    def erase(self):
        self.edges -= {(i, j) for i in self.u.keys() - self.active_buyers for j in self.active}

    def draw_ties(self):
        if TIES in self.rules:
            active = {(i, j) for i in self.active_buyers for j in self.active}
            self.edges |= self.best_buys() & active

    def spare_money_reaches(self, costs):
        flow, reached = self.max_flow(costs), set()
        spent = {i: sum(paid for (k, _), paid in flow.items() if k == i) for i in self.u}
        buyers = {i for i in self.u if spent[i] < self.budgets[i]}
        while more := (self.goods_of(buyers) & costs.keys()) - reached:
            reached |= more
            buyers |= {i for i, j in flow if j in reached}
        return reached

    def balance(self):
        """The least sum of squares: level by level, the buyers who must keep the most each."""
        self.edges, costs, left = self.best_buys(), self.costs(), {}

        @cache
        def beyond_their_goods(buyers):
            return sum(map(self.budgets.get, buyers)) - sum(map(costs.get, self.goods_of(buyers)))

        def level(buyers):
            must_keep = max(0, *map(beyond_their_goods, subsets(buyers | left.keys())))
            return Fraction(must_keep - sum(left.values()), len(buyers))

        while rest := self.u.keys() - left.keys():
            richest = max(subsets(rest), key=lambda buyers: (level(buyers), len(buyers)))
            left |= dict.fromkeys(richest, level(richest))
        return left, self.max_flow(costs, {i: self.budgets[i] - left[i] for i in left})

    def max_flow(self, costs, budgets=None):
        network = nx.DiGraph((("good", j), ("buyer", i)) for i, j in self.edges)
        network.add_edges_from(("s", ("good", j), {"capacity": c}) for j, c in costs.items())
        for i, budget in (budgets or self.budgets).items():
            network.add_edge(("buyer", i), "t", capacity=budget)
        _, flow = nx.maximum_flow(network, "s", "t", flow_func=edmonds_karp)
        return {(i, j): paid for i, j in self.edges if (paid := flow["good", j]["buyer", i])}

    def graph(self):
        frozen = self.prices.keys() - self.active, self.u.keys() - self.active_buyers
        return dict(self.prices), set(self.edges), *frozen

    def costs(self):
        return {j: price * self.supplies[j] for j, price in self.prices.items()}

    def money_is_left(self):
        return sum(self.costs().values()) < sum(self.budgets.values())

    def best(self, i, goods=None):
        return max(self.u[i][j] / self.prices[j] for j in goods or self.prices)

    def best_buys(self):
        pairs = [(i, j) for i in self.u for j in self.prices]
        return {(i, j) for i, j in pairs if self.u[i][j] / self.prices[j] == self.best(i)}

    def buyers_of(self, goods):
        return {i for i, j in self.edges if j in goods}

    def goods_of(self, buyers):
        return {j for i, j in self.edges if i in buyers}
