"""The class's own market: where each student stands during its run, and what they take home.

Nothing that a student is told names another buyer, or tells of their utilities.
"""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from fisher_core.algorithms.state import money_left
from fisher_core.classroom.limits import BUDGET
from fisher_core.classroom.records import Member
from fisher_core.errors import MarketError, RunError
from fisher_core.exact import ZERO, Rational, fast
from fisher_core.market import Market, listing, participants
from fisher_core.teaching.recording import Recording
from fisher_core.teaching.words import either, number, told_apart

TITLE = "Our class"

Bundle = tuple[tuple[int, Rational], ...]
"""Goods, each with its units."""


class Offers(NamedTuple):
    rows: list[list[str]]  # a good, its utility, its price, its utility per coin
    best: list[int]  # the rows that are best buys


class Standing(NamedTuple):
    """At one step. Like a basket, it is in sentences and cells with marked numbers."""

    step: int
    place: str
    frozen: bool
    state: str
    left: str
    buys: str
    offers: list[list[str]]
    best: list[int]
    unjoined: list[int]  # the best buys to which the graph has no edge for now


class Basket(NamedTuple):
    bought: list[list[str]]  # a good, its units, their cost
    cost: str
    envy: str
    offers: list[list[str]]
    best: list[int]


def class_market(goods: Sequence[str], students: Sequence[Member]) -> Market:
    """Equal budgets, and one unit of each good per head, so prices do not grow with the class."""
    if not students:
        raise MarketError("Nobody has said yet what the goods are worth.")
    return Market(
        budgets=[BUDGET] * len(students),
        utilities=[[worth or 0 for worth in student.utilities] for student in students],
        supplies=[len(students)] * len(goods),
        buyers=[student.nickname for student in students],
        goods=goods,
        title=TITLE,
    )


def standings(recording: Recording, step: int) -> dict[int, Standing]:
    """For each buyer who takes part."""
    market, state = recording.market, recording.events[step].state
    left, offers, made = money_left(state), _offers(market, state.prices), {}
    for i in participants(market).buyers:
        (rows, best), frozen = offers[i], i in state.frozen_buyers
        names = listing([market.goods[j] for j in best], len(best))
        made[i] = Standing(
            step=step,
            place=f"Step {step} of {len(recording.events) - 1}",
            frozen=frozen,
            state="❄ You are frozen" if frozen else "↑ You are active",
            left=f"You have {number(left[i])} of your {number(market.budgets[i])} coins left.",
            buys=f"Your best {either(best, 'buy is', 'buys are')} {names}.",
            offers=rows,
            best=best,
            unjoined=[j for j in best if (i, j) not in state.edges],
        )
    return made


def baskets(recording: Recording) -> dict[int, Basket]:
    """For each buyer who takes part."""
    market, result, made = recording.market, recording.equilibrium, {}
    owned: dict[int, tuple[Bundle, Rational]] = {}
    for i in participants(market).buyers:
        bundle = tuple((j, fast(units)) for j, units in enumerate(result.allocation[i]) if units)
        owned[i] = bundle, fast(market.budgets[i])
    everyone, offers = Counter(owned.values()), _offers(market, result.prices)
    prices, richest = [fast(price or 0) for price in result.prices], max(market.budgets)
    for i, (own, budget) in owned.items():
        utilities = [fast(utility) for utility in market.utilities[i]]
        others = [
            _worth(bundle, utilities)
            for (bundle, money), owners in everyone.items()
            if money <= budget and (owners > 1 or bundle != own)
        ]
        which = "classmate's basket" + ("" if budget == richest else " that you could afford")
        made[i] = Basket(
            bought=[[market.goods[j], number(x), number(prices[j] * x)] for j, x in own],
            cost=f"It cost {number(_worth(own, prices))} of your {number(budget)} coins.",
            envy=_envy(_worth(own, utilities), others, which),
            offers=offers[i].rows,
            best=offers[i].best,
        )
    return made


def _offers(market: Market, prices: Sequence[Fraction | None]) -> list[Offers]:
    spelled = cache(number)  # a class has few different ratings
    priced = {j: fast(price) for j, price in enumerate(prices) if price}

    def of(utilities: Sequence[Fraction]) -> Offers:
        bang = {j: fast(utilities[j]) / price for j, price in priced.items()}
        per_coin = dict(zip(bang, told_apart(*map(spelled, bang.values())), strict=True))
        rows = [
            [good, spelled(utilities[j]), spelled(priced.get(j, 0)), per_coin.get(j, "–")]
            for j, good in enumerate(market.goods)
        ]
        most = max(bang.values())
        return Offers(rows, [j for j in bang if bang[j] == most])

    return [of(row) for row in market.utilities]


def _worth(bundle: Bundle, values: Sequence[Rational]) -> Rational:
    return sum((values[j] * units for j, units in bundle), ZERO)


def _envy(own: Rational, others: Sequence[Rational], which: str) -> str:
    worth = f"Yours is worth {number(own)} to you"
    if not others:
        return f"There is no {which}. {worth}."
    if (best := max(others)) > own:
        raise RunError("A student would prefer another's basket, so this is no equilibrium.")
    theirs = "so is the best of theirs" if best == own else f"the best of theirs {number(best)}"
    return told_apart(f"No {which} would please you more. {worth}, and {theirs}.")[0]
