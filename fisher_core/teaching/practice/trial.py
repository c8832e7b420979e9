"""What happens in a market at prices that a student has set."""

from collections.abc import Sequence
from typing import NamedTuple

from fisher_core.algorithms.bang import BangPerBuck
from fisher_core.algorithms.flow import Edge, Flow, Network, neighbours, total
from fisher_core.errors import MarketError
from fisher_core.exact import ZERO, Rational, fast
from fisher_core.formats import read_number
from fisher_core.market import Market, participants
from fisher_core.teaching.narration.narrator import Narration
from fisher_core.teaching.words import Names, either, number


class Trial(NamedTuple):
    costs: list[Rational]
    left: list[Rational]
    edges: dict[Edge, Rational]
    unsellable: frozenset[int]  # goods that cannot all sell
    unspent: frozenset[int]  # buyers who cannot all spend their budgets
    narration: Narration


def try_prices(market: Market, typed: Sequence[str]) -> Trial:
    """`typed` has a price per unit for each good that takes part."""
    part, costs = participants(market), [ZERO] * len(market.goods)
    for j, text in zip(part.goods, typed, strict=True):
        try:
            if not text.lstrip().startswith(("-", "−")):
                costs[j] = fast(read_number(text) * market.supplies[j])
        except MarketError as error:
            raise MarketError(f"Price of {market.goods[j]}: {error}.") from None
        if not costs[j]:
            raise MarketError(
                f"Price of {market.goods[j]}: it must be above 0, or demand would have no end."
            )
    best = BangPerBuck(market).best_goods(costs, [()] * len(market.buyers))
    budgets = [fast(budget) for budget in market.budgets]
    network = Network(budgets, {j: [i for i in best if j in best[i]] for j in part.goods})
    flow = Flow(network, {j: costs[j] for j in part.goods})
    goods = _closure(set(flow.unsold), network, flow)
    buyers = frozenset(part.buyers) - neighbours(network, flow.s_side())

    names, sentences = Names(market), []
    if goods:
        money = total(budgets, neighbours(network, goods))
        demand = f"the buyers who want {either(goods, 'it', 'them')} have only {number(money)}"
        sentences.append(
            f"Unsold: {names.goods(goods)}. The cost is {number(total(costs, goods))}, but "
            f"{demand if money else 'no buyer sees a best buy there'}."
        )
    if buyers:
        wanted = frozenset().union(*[best[i] for i in buyers])
        sentences.append(
            f"{names.buyers(buyers)} {either(buyers, 'has', 'have')} "
            f"{number(total(budgets, buyers))}, but their best buys ({names.goods(wanted)}) cost "
            f"only {number(total(costs, wanted))}."
        )
    if goods:
        narration = Narration("bad", "Not everything sells", " ".join(sentences))
    elif buyers:
        narration = Narration("rise", "Money is left over", f"Everything sells. {sentences[0]}")
    else:
        text = "Every good sells out and every budget is spent: you have found the equilibrium."
        narration = Narration("done", "The market clears", text)
    edges = {(i, j): ZERO for i in best for j in best[i]} | flow.spending
    left = [flow.left.get(i, budget) for i, budget in enumerate(budgets)]
    return Trial(costs, left, edges, goods, buyers, narration)


def _closure(goods: set[int], network: Network, flow: Flow) -> frozenset[int]:
    """The unsold goods, and all that compete with them for their buyers' money."""
    while more := {j for i in neighbours(network, goods) for j in flow.paid[i]} - goods:
        goods |= more
    return frozenset(goods)
