"""Which x a typed number stands for, given that it was worked from rounded numbers on a screen."""

from collections.abc import Collection, Iterator
from functools import cache, cached_property
from itertools import combinations, count

from fisher_core.algorithms.flow import neighbours, total
from fisher_core.algorithms.search import tight_set_search
from fisher_core.exact import ONE, ZERO, Rational, decimal, fast, rounded, significant
from fisher_core.teaching.practice.rounding import FEWEST_DIGITS, Typed
from fisher_core.teaching.practice.working import Working

SHOWN_DIGITS = 4
"""No number on the screen has fewer significant digits."""

EXACT_DIGITS = 6
"""An answer with so many was worked from exact values."""

MOST_GOODS_IN_SUBSETS = 8
"""With more active goods, no one works through every set of them."""


class Ratios:
    """The x of every set and every edge, first to come or not, with the run paused before a rise.

    The right one has no special place here, so a request for more digits gives nothing away.
    """

    def __init__(self, sums: Working) -> None:
        self._sums, self._blur = sums, cache(_blur)

    @cached_property
    def errors(self) -> dict[Rational, Rational]:
        """Each x, with how far from it a right calculation on the shown numbers can land."""
        errors = {ONE: ZERO}
        for ratio, blur in [*self._of_sets(), *self._of_edges()]:
            x = fast(ratio)
            errors[x] = max(errors.get(x, ZERO), x * blur * 101 / 100)  # errors also multiply
        return errors

    def digits_for(self, x: Rational) -> int | None:
        """How many tell this x from all others; None if the shown numbers are too rough to."""
        x, errors = fast(x), self.errors
        gaps = [abs(x - other) - errors[x] - errors[other] for other in errors if other != x]
        enough = (
            digits
            for digits in range(FEWEST_DIGITS, EXACT_DIGITS)
            if all(gap > 2 * _half_unit(x + errors[x], digits) for gap in gaps)
        )
        return next(enough, None)

    def exact_digits_for(self, x: Rational) -> int:
        """How many do so in an answer that is worked from exact values."""
        gap = min((abs(fast(x) - other) for other in self.errors if other != x), default=ONE)
        return next(digits for digits in count(EXACT_DIGITS) if gap > 2 * _half_unit(x, digits))

    def meant_by(self, typed: Typed, digits: int) -> set[Rational]:
        """The x that were rounded to this number, or else the number itself.

        Zeros may be left off: where 3 `digits` are wanted, 6 stands for 6.00.
        """
        value, slack = fast(typed.value), fast(typed.slack)
        if value in self.errors or not value:
            return {value}
        if "≈" not in decimal(value, digits):
            slack = max(slack, _half_unit(value, digits))
        near = {x for x, error in self.errors.items() if abs(value - x) <= slack + error}
        if typed.digits >= EXACT_DIGITS:
            near = {x for x in near if typed.rounds(x)} or near
        return near or {value}

    def _of_sets(self) -> Iterator[tuple[Rational, Rational]]:
        sums, goods = self._sums, sorted(self._sums.active_goods)
        sizes = range(1, len(goods) + 1) if len(goods) <= MOST_GOODS_IN_SUBSETS else [1]
        sets: list[Collection[int]] = [one for size in sizes for one in combinations(goods, size)]
        sets += [one.goods for one in tight_set_search(sums.network, sums.prices, goods)]
        for members in sets:
            cost, buyers = total(sums.prices, members), neighbours(sums.network, members)
            prices = _step(cost, max(map(self._of_cost, members)))
            budgets = max(self._blur(sums.market.budgets[i]) for i in buyers)
            yield sums.money(members) / cost, prices + budgets

    def _of_edges(self) -> Iterator[tuple[Rational, Rational]]:
        sums = self._sums
        for i in sums.active_buyers:
            liked = [j for j in sums.active_goods if i in sums.network.buyers_of[j]]
            alpha, blur = sums.bang(i, liked[0]), max(self._of_bang(i, j) for j in liked)
            for j in sums.state.frozen_goods:
                if bang := sums.bang(i, j):
                    yield alpha / bang, blur + self._of_bang(i, j)

    def _of_cost(self, good: int) -> Rational:
        price, supply = self._sums.state.prices[good] or ONE, self._sums.market.supplies[good]
        blur = self._blur(price)
        return blur if supply == 1 else _step(price * supply, blur + self._blur(supply))

    def _of_bang(self, buyer: int, good: int) -> Rational:
        sums = self._sums
        price, utility = sums.state.prices[good] or ONE, sums.market.utilities[buyer][good]
        return _step(utility / price, self._blur(utility) + self._blur(price))


def _half_unit(value: Rational, digits: int) -> Rational:
    return fast(10) ** significant(value, digits)[1] / 2


def _blur(value: Rational) -> Rational:
    """The largest relative error of a number as it is shown."""
    return _half_unit(value, SHOWN_DIGITS) / fast(value) if "≈" in rounded(value) else ZERO


def _step(result: Rational, blur: Rational) -> Rational:
    """That of a result which is read off the screen, or worked from numbers with this error."""
    return blur + _half_unit(result, SHOWN_DIGITS) / fast(result) if blur else _blur(result)
