"""The class's own market, and what each student takes home from it."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from fisher_core.classroom.limits import BUDGET
from fisher_core.classroom.records import Member
from fisher_core.equilibrium import Equilibrium
from fisher_core.errors import MarketError, RunError
from fisher_core.exact import ZERO, Rational, fast
from fisher_core.market import Market
from fisher_core.teaching.words import number, told_apart

Bundle = tuple[tuple[int, Rational], ...]
"""Goods, each with its units."""


class Basket(NamedTuple):
    """In sentences and cells whose numbers can be shown either way."""

    bought: list[list[str]]  # a good, its units, their cost
    cost: str
    envy: str
    offers: list[list[str]]  # a good, its utility, its price, its utility per coin
    best: list[int]  # the rows of `offers` that are best buys


def class_market(goods: Sequence[str], students: Sequence[Member]) -> Market:
    """Equal budgets, and one unit of each good per head, so prices do not grow with the class."""
    if not students:
        raise MarketError("Nobody has said yet what the goods are worth.")
    return Market(
        budgets=[BUDGET] * len(students),
        utilities=[student.utilities or () for student in students],
        supplies=[len(students)] * len(goods),
        buyers=[student.nickname for student in students],
        goods=goods,
        title="Our class",
    )


def baskets(market: Market, result: Equilibrium) -> list[Basket]:
    """One for each buyer. None names another buyer, or tells of their utilities."""
    bundles = [
        tuple((j, fast(units)) for j, units in enumerate(row) if units) for row in result.allocation
    ]
    prices, everyone = [fast(price or 0) for price in result.prices], Counter(bundles)
    return [
        _basket(
            goods=market.goods,
            prices=prices,
            utilities=[fast(utility) for utility in row],
            own=own,
            others=[bundle for bundle, owners in everyone.items() if owners > 1 or bundle != own],
        )
        for row, own in zip(market.utilities, bundles, strict=True)
    ]


def _basket(
    goods: Sequence[str],
    prices: Sequence[Rational],
    utilities: Sequence[Rational],
    own: Bundle,
    others: Sequence[Bundle],
) -> Basket:
    bang = {j: utilities[j] / price for j, price in enumerate(prices) if price}
    per_coin = dict(zip(bang, told_apart(*map(number, bang.values())), strict=True))
    cost = sum((prices[j] * units for j, units in own), ZERO)
    return Basket(
        bought=[[goods[j], number(units), number(prices[j] * units)] for j, units in own],
        cost=f"It cost {number(cost)} of your {BUDGET} coins.",
        envy=_envy(_worth(own, utilities), [_worth(other, utilities) for other in others]),
        offers=[
            [good, number(utilities[j]), number(prices[j]), per_coin.get(j, "–")]
            for j, good in enumerate(goods)
        ],
        best=[j for j in bang if bang[j] == max(bang.values())],
    )


def _worth(bundle: Bundle, utilities: Sequence[Rational]) -> Rational:
    return sum((utilities[j] * units for j, units in bundle), ZERO)


def _envy(own: Rational, others: Sequence[Rational]) -> str:
    worth = f"Yours is worth {number(own)} to you"
    if not others:
        return f"There is no other basket. {worth}."
    if (best := max(others)) > own:
        raise RunError("A student would prefer another's basket, so this is no equilibrium.")
    theirs = "exactly as much" if best == own else number(best)
    claim = "No other basket would please you more."
    return told_apart(f"{claim} {worth}, and the best of the others {theirs}.")[0]
