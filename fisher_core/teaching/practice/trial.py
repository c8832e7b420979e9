"""What happens in a market at prices that a student has set."""

from collections.abc import Sequence
from dataclasses import dataclass

from fisher_core.algorithms.bang import BangPerBuck
from fisher_core.algorithms.flow import Edge, Flow, Network, neighbours, total
from fisher_core.errors import MarketError
from fisher_core.exact import ZERO, Rational, fast
from fisher_core.market import Market, participants
from fisher_core.teaching.narration.narrator import Narration
from fisher_core.teaching.practice.hints import Prices
from fisher_core.teaching.practice.rounding import Typed, exactly, read_typed
from fisher_core.teaching.words import Names, either, number, told_apart


@dataclass(frozen=True)
class Trial:
    market: Market
    typed: dict[int, Typed]
    costs: list[Rational]  # of each good's whole supply
    left: list[Rational]
    edges: dict[Edge, Rational]
    unsellable: frozenset[int]  # goods that cannot all sell
    unspent: frozenset[int]  # buyers who cannot all spend their budgets
    narration: Narration

    @property
    def clears(self) -> bool:
        return not (self.unsellable or self.unspent)


def try_prices(market: Market, typed: Sequence[str], exact: Prices) -> Trial:
    """`typed` has a price per unit for each good that takes part, and `exact` the right one."""
    part, costs = participants(market), [ZERO] * len(market.goods)
    given = {j: _read(market.goods[j], text) for j, text in zip(part.goods, typed, strict=True)}
    rounded = {}
    if all(given[j].stands_for(exact[j]) for j in given):
        rounded = {j: exact[j] for j in given if exact[j] != given[j].value}
    for j, price in given.items():
        costs[j] = fast(rounded.get(j, price.value) * market.supplies[j])
    best = BangPerBuck(market).best_goods(costs, [()] * len(market.buyers))
    budgets = [fast(budget) for budget in market.budgets]
    network = Network(budgets, {j: [i for i in best if j in best[i]] for j in part.goods})
    flow = Flow(network, {j: costs[j] for j in part.goods})
    goods = _closure(set(flow.unsold), network, flow)
    buyers = frozenset(part.buyers) - neighbours(network, flow.s_side())

    names, sentences = Names(market), []
    if goods:
        money = total(budgets, neighbours(network, goods))
        demand = f"the buyers who want {either(goods, 'it', 'them')} bring only {number(money)}"
        sentences.append(
            f"All of {names.goods(goods)} would cost {number(total(costs, goods))}, but "
            f"{demand if money else 'no buyer sees a best buy there'}."
        )
    if buyers:
        wanted = frozenset().union(*[best[i] for i in buyers])
        sentences.append(
            f"{names.buyers(buyers)} {either(buyers, 'brings', 'bring')} "
            f"{number(total(budgets, buyers))}, but {either(buyers, 'wants', 'want')} only "
            f"{names.goods(wanted)}, costing {number(total(costs, wanted))}."
        )
    if goods:
        narration = Narration("bad", "Not everything sells", *told_apart(" ".join(sentences)))
    elif buyers:
        text = f"Everything sells. {sentences[0]}"
        narration = Narration("rise", "Money is left over", *told_apart(text))
    else:
        text = "Every good sells out and every budget is spent, on best buys only."
        if rounded:
            j = min(rounded)
            text += (
                f" Rounded prices count as exact, such as {names.good[j]} {exactly(rounded[j])}."
            )
        narration = Narration("done", "The market clears", text)
    return Trial(
        market=market,
        typed=given,
        costs=costs,
        left=[flow.left.get(i, budget) for i, budget in enumerate(budgets)],
        edges={(i, j): ZERO for i in best for j in best[i]} | flow.spending,
        unsellable=goods,
        unspent=buyers,
        narration=narration,
    )


def _read(good: str, text: str) -> Typed:
    try:
        if not text.lstrip().startswith(("-", "−")) and (price := read_typed(text)).value:
            return price
    except MarketError as error:
        raise MarketError(f"Price of {good}: {error}.") from None
    raise MarketError(f"Price of {good}: it must be above 0, or demand would have no end.")


def _closure(goods: set[int], network: Network, flow: Flow) -> frozenset[int]:
    """The unsold goods, and all that compete with them for their buyers' money."""
    while more := {j for i in neighbours(network, goods) for j in flow.paid[i]} - goods:
        goods |= more
    return frozenset(goods)
