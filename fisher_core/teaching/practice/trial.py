"""What happens in a market at prices that a student has set, and which price to move next."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from fisher_core.algorithms.bang import BangPerBuck
from fisher_core.algorithms.flow import Edge, Flow, Network, neighbours, total
from fisher_core.equilibrium import solve
from fisher_core.errors import MarketError
from fisher_core.exact import ZERO, Rational, fast
from fisher_core.market import Market, participants
from fisher_core.teaching.narration.narrator import Narration
from fisher_core.teaching.practice.rounding import Typed, exactly, read_typed
from fisher_core.teaching.words import Names, either, number, told_apart

FEWEST_DIGITS = 3
"""A rounded price with fewer significant digits is a guess, not the answer."""


@dataclass(frozen=True)
class Trial:
    market: Market
    costs: list[Rational]  # of each good's whole supply
    left: list[Rational]
    edges: dict[Edge, Rational]
    unsellable: frozenset[int]  # goods that cannot all sell
    unspent: frozenset[int]  # buyers who cannot all spend their budgets
    narration: Narration

    @cached_property
    def hint(self) -> str:
        """Which prices are furthest from the equilibrium, by ratio, and how that shows here.

        The goods furthest above it always cost more than their buyers have. The goods furthest
        below it always cost less than is held by buyers who want nothing else.
        """
        exact = _equilibrium(self.market)
        ratios = {j: self.costs[j] / (exact[j] * self.market.supplies[j]) for j in exact}
        if all(ratio == 1 for ratio in ratios.values()):
            return "These are the equilibrium prices. Change one, and see what breaks."
        high, low = max(ratios.values()), min(ratios.values())
        furthest = high if high * low >= 1 else low
        goods = {j for j in ratios if ratios[j] == furthest}
        return told_apart(self._advice(goods, too_dear=furthest > 1))[0]

    def _advice(self, goods: Collection[int], too_dear: bool) -> str:
        market, them = self.market, either(goods, "it", "them")
        move, cost = "Lower" if too_dear else "Raise", number(total(self.costs, goods))
        buyers = {i for i, j in self.edges if j in goods}
        if not too_dear:
            buyers -= {i for i, j in self.edges if j not in goods}
        money = number(total([fast(budget) for budget in market.budgets], buyers))
        if len(goods) == len(participants(market).goods) > 1:
            return (
                f"{move} all prices by one factor. Together the goods cost {cost}, "
                f"and the buyers have {money}."
            )
        what = f"{move} the {either(goods, 'price', 'prices')} of {Names(market).goods(goods)}."
        if not buyers:
            return f"{what} No buyer sees a best buy there."
        who = f"who want {them} have only" if too_dear else "who want nothing else have"
        whole = either(goods, "All of it costs", "Together they cost")
        return f"{what} {whole} {cost}, but the buyers {who} {money}."


def try_prices(market: Market, typed: Sequence[str]) -> Trial:
    """`typed` has a price per unit for each good that takes part."""
    part, costs = participants(market), [ZERO] * len(market.goods)
    given = {j: _read(market.goods[j], text) for j, text in zip(part.goods, typed, strict=True)}
    rounded = _rounded_equilibrium(market, given)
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
        demand = f"the buyers who want {either(goods, 'it', 'them')} have only {number(money)}"
        sentences.append(
            f"All of {names.goods(goods)} would cost {number(total(costs, goods))}, but "
            f"{demand if money else 'no buyer sees a best buy there'}."
        )
    if buyers:
        wanted = frozenset().union(*[best[i] for i in buyers])
        sentences.append(
            f"{names.buyers(buyers)} {either(buyers, 'has', 'have')} "
            f"{number(total(budgets, buyers))}, but {either(buyers, 'wants', 'want')} only "
            f"{names.goods(wanted)}, costing {number(total(costs, wanted))}."
        )
    if goods:
        narration = Narration("bad", "Not everything sells", *told_apart(" ".join(sentences)))
    elif buyers:
        text = f"Everything sells. {sentences[0]}"
        narration = Narration("rise", "Money is left over", *told_apart(text))
    else:
        text = "Every good sells out and every budget is spent: you have found the equilibrium."
        if rounded:
            j = min(rounded)
            text += (
                f" Rounded prices count as exact, such as {names.good[j]} {exactly(rounded[j])}."
            )
        narration = Narration("done", "The market clears", text)
    return Trial(
        market=market,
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


def _rounded_equilibrium(market: Market, given: dict[int, Typed]) -> dict[int, Rational]:
    """The exact prices behind the rounded ones, if all the others are exactly right."""
    if not any(price.digits >= FEWEST_DIGITS for price in given.values()):
        return {}
    off = {j: exact for j, exact in _equilibrium(market).items() if exact != given[j].value}
    fits = all(given[j].digits >= FEWEST_DIGITS and given[j].rounds(off[j]) for j in off)
    return off if fits else {}


@lru_cache(maxsize=4)
def _equilibrium(market: Market) -> dict[int, Rational]:
    """The price per unit of each good that takes part. A student tries one market many times."""
    return {j: price for j, price in enumerate(solve(market).prices) if price}


def _closure(goods: set[int], network: Network, flow: Flow) -> frozenset[int]:
    """The unsold goods, and all that compete with them for their buyers' money."""
    while more := {j for i in neighbours(network, goods) for j in flow.paid[i]} - goods:
        goods |= more
    return frozenset(goods)
