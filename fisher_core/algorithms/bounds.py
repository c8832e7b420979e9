"""The quantities in the paper's bounds (n, M, U, Δ), and the schedule of ε."""

import math
from fractions import Fraction
from typing import NamedTuple

from fisher_core.exact import Rational, fast, significant
from fisher_core.market import Market, participants


class Whole(NamedTuple):
    """The market scaled to whole numbers, as §2 assumes."""

    goods: int  # n
    buyers: int  # n′
    money_scale: int  # what the budgets were multiplied by
    money: int  # M
    utility: int  # U

    @property
    def delta(self) -> Rational:
        """Δ = nUⁿ."""
        return self.goods * fast(self.utility) ** self.goods


def in_whole_numbers(market: Market) -> Whole:
    """Money has one scale. Each buyer's utilities have their own, which changes no choice."""
    part, utility = participants(market), 1
    budgets = [market.budgets[i] for i in part.buyers]
    money_scale = math.lcm(*[budget.denominator for budget in budgets])
    supplies = [(j, market.supplies[j]) for j in part.goods if market.supplies[j] != 1]
    for i in part.buyers:
        row = list(market.utilities[i])
        for j, supply in supplies:
            row[j] *= supply
        ratios = [row[j].as_integer_ratio() for j in part.goods]
        scale = math.lcm(*{bottom for _, bottom in ratios})
        utility = max(utility, *[top * scale // bottom for top, bottom in ratios])
    money = int(sum(budgets) * money_scale)
    return Whole(len(part.goods), len(part.buyers), money_scale, money, utility)


def smallest_epsilon(market: Market) -> Rational:
    """1 / (nΔ²), in the market's own money. After an epoch below it comes the one with ε = 0."""
    whole = in_whole_numbers(market)
    return 1 / (whole.goods * whole.delta**2 * whole.money_scale) if whole.goods else fast(0)


def divided_by_e(value: Rational) -> Fraction:
    """value / e to three significant digits, so that the ε on the screen is the ε in use.

    The series for e is summed until its lower and upper bounds round alike.

    >>> divided_by_e(Fraction(9)), divided_by_e(Fraction("3.31"))
    (Fraction(331, 100), Fraction(61, 50))
    """
    low, term, k = fast(2), fast(1), 1
    while True:
        for _ in range(8):
            k += 1
            term /= k
            low += term
        mantissa, power = significant(value / low, 3)
        if (mantissa, power) == significant(value / (low + term), 3):
            return mantissa * Fraction(10) ** power
