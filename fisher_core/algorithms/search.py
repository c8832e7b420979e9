"""The searches that decide what freezes: §4's for the tight set, and §6's cut with ε.

Here they are as in the paper, with their max-flows, which is what students are shown. A run gets
the same answers sooner from `graph.Graph`.
"""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from fisher_core.algorithms.flow import Amounts, Flow, Network, neighbours, total
from fisher_core.exact import Rational


class Attempt(NamedTuple):
    """One max-flow of §4: these goods at x times their price."""

    goods: Collection[int]
    factor: Rational
    flow: Flow
    s_side: Collection[int]


def tight_set_search(
    network: Network, prices: Amounts, goods: Collection[int]
) -> Iterator[Attempt]:
    """Lemma 7. The last attempt holds x* and the maximal set S* that goes tight there."""
    while True:
        factor = total(network.budgets, neighbours(network, goods)) / total(prices, goods)
        flow = Flow(network, {j: prices[j] * factor for j in goods})
        if not flow.unsold:
            yield Attempt(goods, factor, flow, goods)
            return
        s_side = flow.s_side()  # smaller than `goods` (Lemma 6), and it holds S* (Lemma 4)
        yield Attempt(goods, factor, flow, s_side)
        goods = [j for j in goods if j in s_side]


def flow_with_epsilon(
    network: Network,
    prices: Amounts,
    goods: Collection[int],
    epsilon: Rational,
    padded: Collection[int],
) -> Flow:
    """§6: a max-flow on `goods` with ε added to the `padded` prices. Its s-side is to be frozen."""
    return Flow(network, {j: prices[j] + epsilon if j in padded else prices[j] for j in goods})
