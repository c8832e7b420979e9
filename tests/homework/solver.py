"""Solves homework from its written text alone. Nothing here comes from fisher_core."""

import re
from fractions import Fraction
from html.parser import HTMLParser
from types import SimpleNamespace

import networkx as nx

from tests.exports.student import Student


class Page(HTMLParser):
    """The text of some HTML, with a line for each row of a table, as on paper."""

    def __init__(self, html):
        super().__init__()
        self.text = ""
        self.feed(html)

    def handle_data(self, data):
        self.text += data

    def handle_endtag(self, tag):
        self.text += " " if tag in {"td", "th", "strong"} else "\n"


def read_market(text):
    goods = re.search(r"Buyer Budget ([A-Za-z ]+)\n", text)[1].split()
    rows = re.findall(rf"(?m)^([A-Z][a-z]+)((?: \d+){{{len(goods) + 1}}})\b", text)
    numbers = [[Fraction(cell) for cell in row.split()] for _, row in rows]
    return SimpleNamespace(
        goods=goods,
        buyers=[name for name, _ in rows],
        budgets=[row[0] for row in numbers],
        utilities=[row[1:] for row in numbers],
        supplies=[1] * len(goods),
    )


class Pause(Student):
    """The last pause that the text states, taken on to its next event by the text's rules."""

    def __init__(self, text):
        self.market = market = read_market(text)
        super().__init__(market, " ".join(text.split()))
        stated = " ".join(text[text.rindex(" in the run") :].split())
        prices, states = re.search(r"Price ([\d./ ]+) State((?: active| frozen)+)", stated).groups()
        self.prices = dict(enumerate(map(Fraction, prices.split())))
        self.active = {j for j, state in enumerate(states.split()) if state == "active"}
        active = re.search(r"Active buyers: (.*?)\.", stated)[1].split(", ")
        self.active_buyers = set(map(market.buyers.index, active))
        self.epsilon = (
            Fraction(found[1]) if (found := re.search(r"ε = (\d+\.?\d+|\d)", stated)) else 0
        )
        if listed := re.search(r"The edges are (.*?)\.", stated):
            pairs = [pair.split("–") for pair in listed[1].split(", ")]
            self.edges = {(market.buyers.index(i), market.goods.index(j)) for i, j in pairs}
        else:
            assert "Every best buy is an edge." in stated
            self.edges = self.best_buys()
        self.best_at_first, before = self.best_buys(), dict(self.prices)
        self.tight, self.edge = self.rise()
        self.x = max(self.prices[j] / before[j] for j in before)

    def answer(self, prompt):
        """A set of choices, or the numbers for the boxes."""
        market = self.market
        if "At what x?" in prompt:
            assert self.tight and not self.edge and self.x > 1
            return [self.x]
        if "Which one?" in prompt:
            assert self.edge and not self.tight and self.x > 1
            return {f"{market.buyers[self.edge[0]]}–{market.goods[self.edge[1]]}"}
        if "final prices?" in prompt:
            return self.final_prices()
        if asked := re.search(r"What are (\w+)'s best buys", prompt):
            goods = {j for i, j in self.best_at_first if market.buyers[i] == asked[1]}
        else:
            goods = {"freeze": self.freezing, "thaw": self.thawing}[prompt.split()[2]]()
        return {market.goods[j] for j in goods}

    def freezing(self):
        if "add ε to each active price" not in self.rules:
            return self.tight
        costs = {j: self.prices[j] + self.epsilon for j in self.active}
        return self.active - self.spare_money_reaches(costs)

    def thawing(self):
        self.edges.add(self.edge)
        frozen = self.prices.keys() - self.active
        if "add ε to each frozen price" in self.rules:
            costs = {j: price + self.epsilon * (j in frozen) for j, price in self.prices.items()}
            return frozen & self.spare_money_reaches(costs)
        if "sum of squares" in self.rules:
            (_, flow), active = self.balance(), set(self.active_buyers)
            while more := {i for i, j in flow if j in self.goods_of(active)} - active:
                active |= more
            return frozen & self.goods_of(active)
        assert "a chain of edges" in self.rules
        return frozen & next(goods for goods, _ in self.groups(self.edges) if self.edge[1] in goods)

    def final_prices(self):
        final = {}
        for goods, buyers in self.groups(self.best_buys()):
            factor = sum(self.budgets[i] for i in buyers) / sum(self.prices[j] for j in goods)
            final |= {j: self.prices[j] * factor for j in goods}
        return [final[j] for j in sorted(final)]

    def groups(self, edges):
        for nodes in nx.connected_components(nx.Graph((~i, j) for i, j in edges)):
            yield {j for j in nodes if j >= 0}, {~i for i in nodes if i < 0}
