"""One number of the market, varied over a range, with an exact solve at each value."""

import math
import re
from dataclasses import dataclass
from fractions import Fraction
from statistics import median_low
from typing import Literal, NamedTuple

from fisher_core.algorithms.flow import Flow, Network
from fisher_core.equilibrium import Equilibrium, equilibrium_of
from fisher_core.errors import MarketError
from fisher_core.exact import ZERO, fast, fraction, significant, to_fraction
from fisher_core.market import Market, participants
from fisher_core.teaching.recording import Progress, Recording, no_progress
from fisher_core.teaching.words import Names, number, told_apart

MOST_VALUES, FEWEST_VALUES = 40, 10
PAIRS_SOLVED = 20_000
"""Buyer–good pairs over all the solves of a sweep. A large market gets fewer values."""


class Quantity(NamedTuple):
    """A buyer's budget, a good's supply, or a buyer's utility for a good."""

    buyer: int | None = None
    good: int | None = None

    @property
    def kind(self) -> Literal["budget", "supply", "utility"]:
        return "budget" if self.good is None else "supply" if self.buyer is None else "utility"

    @property
    def key(self) -> str:
        """Its name in an address, where buyers and goods count from 1.

        >>> Quantity(buyer=0, good=1).key
        'utility-1-2'
        """
        return "-".join([self.kind, *[str(k + 1) for k in self if k is not None]])

    def name_in(self, market: Market) -> str:
        names = Names(market)
        buyer, good = names.buyer[self.buyer or 0], names.good[self.good or 0]
        return {
            "budget": f"{buyer}'s budget",
            "supply": f"Supply of {good}",
            "utility": f"{buyer}'s utility for {good}",
        }[self.kind]

    def value_in(self, market: Market) -> Fraction:
        numbers, index = self.among(market)
        return numbers[index]

    def among(self, market: Market) -> tuple[tuple[Fraction, ...], int]:
        """The row of numbers that this is one of, and its place there."""
        if self.good is None:
            return market.budgets, self.buyer or 0
        return market.supplies if self.buyer is None else market.utilities[self.buyer], self.good

    def set_in(self, market: Market, value: Fraction) -> Market:
        """
        >>> Quantity(good=1).set_in(Market([1], [[2, 3]]), Fraction(5)).supplies
        (Fraction(1, 1), Fraction(5, 1))
        """
        numbers, index = self.among(market)
        changed = (*numbers[:index], value, *numbers[index + 1 :])
        rows = list(market.utilities)
        if self.kind == "utility":
            rows[self.buyer or 0] = changed
        return Market(
            budgets=changed if self.kind == "budget" else market.budgets,
            utilities=rows,
            supplies=changed if self.kind == "supply" else market.supplies,
            buyers=market.buyers,
            goods=market.goods,
            title=market.title,
        )


class Payoff(NamedTuple):
    """What a report truly brings its buyer. Where ties leave the basket open, the two differ."""

    least: Fraction
    most: Fraction


class Point(NamedTuple):
    """The equilibrium when the quantity has this value."""

    value: Fraction
    prices: tuple[Fraction | None, ...]
    utilities: tuple[Fraction, ...]
    payoff: Payoff | None  # for a utility: if the value is only reported, and the market's is true


@dataclass(frozen=True)
class Sweep:
    market: Market
    quantity: Quantity
    points: tuple[Point, ...]  # by rising value; the market's own is among them

    @property
    def present(self) -> Point:
        value = self.quantity.value_in(self.market)
        return next(point for point in self.points if point.value == value)

    @property
    def best_lie(self) -> Point | None:
        """The report that is sure to pay most, if any is sure to beat the truth."""
        honest, best = self.present.payoff, None
        if honest is None:
            return None
        record = honest.most
        for point in self.points:
            if point.payoff and point.payoff.least > record:
                best, record = point, point.payoff.least
        return best


def quantity_named(key: str, market: Market) -> Quantity | None:
    """The quantity with this key, if the market has one.

    >>> market = Market([1], [[2, 3]])
    >>> quantity_named("supply-2", market), quantity_named("budget-2", market)
    (Quantity(buyer=None, good=1), None)
    """
    places = [int(digits) - 1 for digits in re.findall("[1-9][0-9]{0,5}", key)[:2]]
    if not places:
        return None
    buyer = places[0] if places[0] < len(market.buyers) else None
    good = places[-1] if places[-1] < len(market.goods) else None
    options = Quantity(buyer=buyer), Quantity(good=good), Quantity(buyer, good)
    return next((option for option in options if option.key == key), None)


def most_tempting(market: Market, result: Equilibrium, buyer: int) -> int:
    """Of the goods that the buyer goes without, the best value: where to try misreporting first."""

    def appeal(j: int) -> tuple[bool, Fraction]:
        price = result.prices[j]
        if not price:
            return False, Fraction(-1)
        return not result.allocation[buyer][j], market.utilities[buyer][j] / price

    return max(range(len(market.goods)), key=appeal)


def sweep(recording: Recording, quantity: Quantity, progress: Progress = no_progress) -> Sweep:
    market, points = recording.market, list[Point]()
    values = _values(market, recording.equilibrium, quantity)

    def still_solving(share: float, doing: str) -> None:
        done = len(points)
        progress((done + share) / len(values), f"Solving market {done + 1} of {len(values)}")

    for value in values:
        still_solving(0, "")
        points.append(point_at(market, quantity, value, still_solving))
    return Sweep(market, quantity, tuple(points))


def point_at(
    market: Market, quantity: Quantity, value: Fraction, progress: Progress = no_progress
) -> Point:
    """
    >>> market = Market([1, 1], [[3, 1], [1, 3]])
    >>> point_at(market, Quantity(buyer=0, good=1), Fraction(6)).payoff.least
    Fraction(13, 4)
    """
    changed = quantity.set_in(market, value)
    result, payoff = equilibrium_of(changed, progress=progress), None
    if quantity.buyer is not None and quantity.good is not None:
        # Every equilibrium basket has the same reported worth, and only this good is misvalued.
        reported, error = result.utilities[quantity.buyer], quantity.value_in(market) - value
        ends = _units_open_to(changed, result, quantity.buyer, quantity.good)
        payoff = Payoff(*sorted(reported + error * units for units in ends))
    return Point(value, result.prices, result.utilities, payoff)


def verdict(found: Sweep) -> str:
    """Whether misreporting pays, in a sentence; nothing unless a utility is varied."""
    buyer, honest, lie = found.quantity.buyer, found.present, found.best_lie
    if buyer is None or honest.payoff is None:
        return ""
    name, truth = Names(found.market).buyer[buyer], number(honest.payoff.least)
    if lie is None or lie.payoff is None:
        return (
            f"By telling the truth {name} gets {truth}. "
            f"None of the {len(found.points) - 1} other reports tried here is sure to bring more."
        )
    at_least = "at least " if lie.payoff.least < lie.payoff.most else ""
    return told_apart(
        f"Misreporting pays. By reporting {number(lie.value)} in place of {number(honest.value)}, "
        f"{name} gets a basket truly worth {at_least}{number(lie.payoff.least)}, not {truth}."
    )[0]


def _values(market: Market, result: Equilibrium, quantity: Quantity) -> list[Fraction]:
    """Round values from 0 to well past the present one, and the present one itself."""
    numbers, index = quantity.among(market)
    others = [value for k, value in enumerate(numbers) if value and k != index]
    reach = max(2 * numbers[index], 3 * median_low(others or [Fraction(0)]))
    buyer, good = quantity
    if buyer is not None and good is not None and market.budgets[buyer]:
        # Below this utility the good is no best buy, and nothing changes.
        tempting = result.utilities[buyer] / market.budgets[buyer] * (result.prices[good] or 0)
        reach = max(reach, 3 * tempting / 2)
    pairs = len(market.buyers) * len(market.goods)
    wanted = min(MOST_VALUES, max(FEWEST_VALUES, PAIRS_SOLVED // pairs))
    step = _round_up((reach or Fraction(2)) / wanted)
    values = {k * step for k in range(math.ceil((reach or 2) / step) + 1)}
    return sorted({numbers[index], *filter(_is_allowed, values)})


def _round_up(value: Fraction) -> Fraction:
    """To 1, 2, 2.5 or 5 times a power of ten."""
    unit = Fraction(10) ** (significant(value, 1)[1] - 1)
    return next(k * unit for k in (10, 20, 25, 50, 100) if k * unit >= value)


def _is_allowed(value: Fraction) -> bool:
    try:
        to_fraction(value)
    except MarketError:
        return False
    return True


def _units_open_to(
    market: Market, result: Equilibrium, buyer: int, good: int
) -> tuple[Fraction, Fraction]:
    """The least and the most of a good that a buyer has in any equilibrium allocation."""
    buyers, goods = participants(market).buyers, participants(market).goods
    if buyer not in buyers or good not in goods:
        return Fraction(0), Fraction(0)
    prices = {j: fast(result.prices[j] or 0) for j in goods}
    alphas = {i: fast(result.utilities[i] / market.budgets[i]) for i in buyers}
    buyers_of = {
        j: {i for i in buyers if alphas[i] * prices[j] == market.utilities[i][j]} for j in goods
    }
    costs = {j: prices[j] * market.supplies[j] for j in goods}
    budgets = [fast(budget) for budget in market.budgets]

    def needed_from(payers: set[int]) -> Fraction:
        """The units that these must buy: what a max-flow cannot sell without their edges."""
        network = Network(budgets, buyers_of | {good: buyers_of[good] - payers})
        return fraction((sum(costs.values(), ZERO) - Flow(network, costs).value) / prices[good])

    return needed_from({buyer}), market.supplies[good] - needed_from(set(buyers) - {buyer})
