"""Balanced flows: the max-flows that leave the least sum of squared surpluses."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from fisher_core.algorithms.flow import Edge, Flow, Network, neighbours, total
from fisher_core.algorithms.graph import Component, Graph
from fisher_core.exact import ZERO, Rational


class Levelling(NamedTuple):
    """One max-flow of the search: these goods, and their buyers with every budget lowered by δ."""

    delta: Rational
    budgets: dict[int, Rational]
    flow: Flow


class Piece(NamedTuple):
    """The balanced flow of one component, and the max-flows that found it."""

    attempts: tuple[Levelling, ...]
    spending: dict[Edge, Rational]
    surpluses: dict[int, Rational]
    largest: Rational


def balance_search(
    network: Network, prices: Sequence[Rational], goods: Collection[int], buyers: frozenset[int]
) -> Iterator[Levelling]:
    """Try to leave all buyers the same surplus δ; where that fails, split at the min-cut."""
    parts = [(goods, buyers, network.buyers_of)]
    while parts:
        goods, buyers, buyers_of = parts.pop()
        delta = _level([network.budgets[i] for i in buyers], total(prices, goods))
        lowered = {i: max(network.budgets[i] - delta, ZERO) for i in buyers}
        part = Network(lowered, {j: [i for i in buyers_of[j] if i in buyers] for j in goods})
        flow = Flow(part, {j: prices[j] for j in goods})
        yield Levelling(delta, lowered, flow)
        if flow.unsold:
            s_side = flow.s_side()
            drained = neighbours(part, s_side)
            parts.append(([j for j in goods if j not in s_side], buyers - drained, part.buyers_of))
            parts.append(([j for j in goods if j in s_side], drained, part.buyers_of))


def _level(budgets: list[Rational], cost: Rational) -> Rational:
    """The δ at which the budgets, each lowered by δ but not below 0, add up to `cost`."""
    budgets.sort()
    spare = sum(budgets, ZERO) - cost
    while budgets[0] * len(budgets) < spare:
        spare -= budgets.pop(0)
    return spare / len(budgets)


class Balancer:
    """Balances each component alone, and remembers those that have not changed since."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._known: dict[tuple[object, ...], Piece] = {}

    def balance(self, prices: Sequence[Rational], goods: Iterable[int]) -> tuple[Piece, ...]:
        before, self._known = self._known, {}
        for component in self._graph.components(goods):
            members = sorted(component.goods)
            key = (members[0], prices[members[0]], *[self._graph.buyers_of[j] for j in members])
            self._known[key] = before.get(key) or self._piece(component, prices)
        return tuple(self._known.values())

    def _piece(self, component: Component, prices: Sequence[Rational]) -> Piece:
        graph, goods = self._graph, component.goods
        # With the leaves of the tree first, buyers as well as goods, few paths need augmenting.
        place = {j: k for k, j in enumerate(goods)}
        buyers = neighbours(graph.network, goods)
        reach = {i: max([place[j] for j in graph.goods_of[i]]) for i in buyers}
        ordered = {j: sorted(graph.buyers_of[j], key=reach.__getitem__) for j in goods}
        network = Network(graph.network.budgets, ordered)
        attempts = tuple(balance_search(network, prices, goods, buyers))
        spending, surpluses = {}, {}
        for _, lowered, flow in attempts:
            if not flow.unsold:
                spending.update(flow.spending)
                surpluses.update({i: network.budgets[i] - spent for i, spent in lowered.items()})
        return Piece(attempts, spending, surpluses, max(surpluses.values()))
