"""One number of the market, varied over a range: exactly on a small market, or else sampled."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from fisher_core.algorithms.flow import Flow, Network
from fisher_core.equilibrium import Equilibrium, equilibrium_of
from fisher_core.exact import ZERO, fast, fraction, significant
from fisher_core.market import Market, count, participants
from fisher_core.teaching.economics.lies import Best, best_report, how_much
from fisher_core.teaching.economics.pieces import Piece, pieces_of
from fisher_core.teaching.economics.quantity import Quantity as Quantity
from fisher_core.teaching.economics.quantity import is_allowed
from fisher_core.teaching.economics.quantity import quantity_named as quantity_named
from fisher_core.teaching.recording import Progress, no_progress
from fisher_core.teaching.words import Names, number, told_apart

MOST_VALUES, FEWEST_VALUES = 40, 10
PAIRS_SOLVED = 20_000
"""Buyer–good pairs over all the solves of a sampled sweep. A large market gets fewer values."""

MOST_SMOOTHED, VALUES_ON_A_PIECE = 8, 12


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
    pieces: tuple[Piece, ...] = ()  # none if the sweep is only sampled
    best: Best | None = None  # of all reports, if the sweep is exact and one beats the truth

    @property
    def exact(self) -> bool:
        return bool(self.pieces)

    @property
    def present(self) -> Point:
        return self._at(self.quantity.value_in(self.market))

    @property
    def breakpoints(self) -> list[Fraction]:
        """The points' values at which a price or a utility changes its formula."""
        ends = {piece.low for piece in self.pieces[1:]}
        return [point.value for point in self.points if point.value in ends]

    @property
    def best_lie(self) -> Point | None:
        """A report that is sure to beat the truth, if there is one: the best, or nearly so."""
        if self.best:
            return self._at(self.best.example)
        honest, best = self.present.payoff, None
        if honest is None:
            return None
        record = honest.most
        for point in self.points:
            if point.payoff and point.payoff.least > record:
                best, record = point, point.payoff.least
        return best

    @property
    def payoff_line(self) -> list[tuple[Fraction, Fraction] | None]:
        """Reports, each with what it truly brings. None stands where the line jumps."""
        if not self.exact or not self.present.payoff:
            return [(point.value, point.payoff.least) for point in self.points if point.payoff]
        line: list[tuple[Fraction, Fraction] | None] = []
        for piece in self.pieces:
            on = [(p.value, piece.payoff(p.value)) for p in self.points if piece.holds(p.value)]
            if len(on) > 1:
                line += on[1:] if line[-1:] == on[:1] else [None, *on]
        return line[1:]

    def _at(self, value: Fraction) -> Point:
        return next(point for point in self.points if point.value == value)


def most_tempting(market: Market, result: Equilibrium, buyer: int) -> int:
    """Of the goods that the buyer goes without, the best value: where to try misreporting first."""

    def appeal(j: int) -> tuple[bool, Fraction]:
        price = result.prices[j]
        if not price:
            return False, Fraction(-1)
        return not result.allocation[buyer][j], market.utilities[buyer][j] / price

    return max(range(len(market.goods)), key=appeal)


def sweep(market: Market, quantity: Quantity, progress: Progress = no_progress) -> Sweep:
    present = point_at(market, quantity, quantity.value_in(market), progress)
    reach = _reach(market, quantity, present)
    # A verdict is about every report. A budget or a supply matters only as far as it is charted.
    pieces = pieces_of(market, quantity, None if present.payoff else 5 * reach / 4, progress)
    if pieces and (found := _exactly(market, quantity, present, pieces, progress)):
        return found
    pairs = len(market.buyers) * len(market.goods)
    wanted = min(MOST_VALUES, max(FEWEST_VALUES, PAIRS_SOLVED // pairs))
    values, points = _spread(reach, wanted) - {present.value}, [present]

    def still_solving(share: float, doing: str) -> None:
        done = len(points) - 1
        progress((done + share) / len(values), f"Solving market {done + 1} of {len(values)}")

    for value in values:
        points.append(point_at(market, quantity, value, still_solving))
    return Sweep(market, quantity, tuple(sorted(points)))


def _exactly(
    market: Market, quantity: Quantity, present: Point, pieces: list[Piece], progress: Progress
) -> Sweep | None:
    """None if a value that matters has more digits than a market takes."""
    ends = [piece.low for piece in pieces[1:]]
    if not all(map(is_allowed, ends)):
        return None
    points = {
        present.value: present,
        Fraction(0): point_at(market, quantity, Fraction(0), progress),
    }

    def add(values: Sequence[Fraction]) -> None:
        for k, value in enumerate(values):
            progress(k / len(values), "Following the pieces")
            if value not in points:
                piece = next(piece for piece in pieces if piece.holds(value))
                found = Point(value, piece.prices(value), piece.utilities(value), None)
                if present.payoff and value in ends:
                    found = _with_payoff(market, quantity, found)
                elif present.payoff:
                    found = found._replace(payoff=Payoff(*[piece.payoff(value)] * 2))
                points[value] = found

    reach, best, marked = _reach(market, quantity, present), None, [present.value]
    if present.payoff:
        add(ends)
        sure = {value: point.payoff.least for value, point in points.items() if point.payoff}
        if best := best_report(pieces, sure, present.value):
            marked.append(best.example)
            reach = max(reach, 9 * max(best.example, best.report or best.example) / 8)
    values = sorted(_spread(reach, MOST_VALUES).union(marked))
    charted = [Fraction(0), *[end for end in ends if end < values[-1]]]
    add([*values, *charted[1:]])
    if len(charted) <= MOST_SMOOTHED:  # a short piece would otherwise be drawn with corners
        add([r for low, high in pairwise(charted) for r in _inside(low, high)])
    shown = [point for value, point in sorted(points.items()) if value <= values[-1]]
    return Sweep(market, quantity, tuple(shown), tuple(pieces), best)


def point_at(
    market: Market, quantity: Quantity, value: Fraction, progress: Progress = no_progress
) -> Point:
    """
    >>> market = Market([1, 1], [[3, 1], [1, 3]])
    >>> point_at(market, Quantity(buyer=0, good=1), Fraction(6)).payoff.least
    Fraction(13, 4)
    """
    result = equilibrium_of(quantity.set_in(market, value), progress=progress)
    return _with_payoff(market, quantity, Point(value, result.prices, result.utilities, None))


def _with_payoff(market: Market, quantity: Quantity, point: Point) -> Point:
    """Every equilibrium basket has the same reported worth, and only one good is misvalued."""
    buyer, good = quantity
    if buyer is None or good is None:
        return point
    reported, error = point.utilities[buyer], quantity.value_in(market) - point.value
    ends = _units_open_to(quantity.set_in(market, point.value), point, buyer, good)
    return point._replace(payoff=Payoff(*sorted(reported + error * units for units in ends)))


def verdict(found: Sweep) -> str:
    """Whether misreporting pays, and how much; nothing unless a utility is varied."""
    buyer, honest, lie = found.quantity.buyer, found.present, found.best_lie
    if buyer is None or honest.payoff is None:
        return ""
    name, truth = Names(found.market).buyer[buyer], number(honest.payoff.least)
    if lie is None or lie.payoff is None:
        others = (
            "No false report of this number brings more, whatever its size."
            if found.exact
            else "No other report tried here is sure to bring more, but one not tried may."
        )
        return f"By telling the truth {name} gets {truth}. {others}"
    at_least = "at least " if lie.payoff.least < lie.payoff.most else ""
    most = how_much(found.best, honest.value) if found.best else "Other reports may pay more."
    return told_apart(
        f"Misreporting pays. By reporting {number(lie.value)} in place of {number(honest.value)}, "
        f"{name} gets a basket truly worth {at_least}{number(lie.payoff.least)}, not {truth}. "
        + most
    )[0]


def method(found: Sweep) -> str:
    """How far the charts can be trusted."""
    if not found.exact:
        return (
            "This market has too many numbers, or too long ones, to follow exactly. Each dot is a "
            "market that was solved, and the lines only join them."
        )
    if not found.breakpoints:
        return "The lines follow exact formulas, with no breakpoint in this range."
    return (
        f"The lines follow exact formulas, with {count(len(found.breakpoints), 'breakpoint')} in "
        "this range, where purchases start or stop."
    )


def _reach(market: Market, quantity: Quantity, present: Point) -> Fraction:
    """Well past the present value."""
    numbers, index = quantity.among(market)
    others = [value for k, value in enumerate(numbers) if value and k != index]
    reach = max(2 * numbers[index], 3 * median_low(others or [Fraction(0)]))
    buyer, good = quantity
    if buyer is not None and good is not None and market.budgets[buyer]:
        # Below this utility the good is no best buy, and nothing changes.
        tempting = present.utilities[buyer] / market.budgets[buyer] * (present.prices[good] or 0)
        reach = max(reach, 3 * tempting / 2)
    return reach or Fraction(2)


def _spread(reach: Fraction, wanted: int) -> set[Fraction]:
    """Round values from 0 to `reach`."""
    step = _round_up(reach / wanted)
    return set(filter(is_allowed, [k * step for k in range(math.ceil(reach / step) + 1)]))


def _inside(low: Fraction, high: Fraction) -> list[Fraction]:
    """Enough round values to draw a curve between the two."""
    step = _round_up((high - low) / VALUES_ON_A_PIECE)
    values = [k * step for k in range(low // step + 1, math.ceil(high / step))]
    return list(filter(is_allowed, values))


def _round_up(value: Fraction) -> Fraction:
    """To 1, 2, 2.5 or 5 times a power of ten."""
    unit = Fraction(10) ** (significant(value, 1)[1] - 1)
    return next(k * unit for k in (10, 20, 25, 50, 100) if k * unit >= value)


def _units_open_to(
    market: Market, result: Point, buyer: int, good: int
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
