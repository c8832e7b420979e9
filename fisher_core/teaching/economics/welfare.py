"""Nash welfare: a weighted geometric mean. It is mostly irrational, yet it compares exactly."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, total_ordering
from itertools import pairwise

from fisher_core.exact import ONE, ZERO, Rational, apart, fast, fraction
from fisher_core.market import Market, participants
from fisher_core.teaching.economics.precise import exp, gcd, logs, remove
from fisher_core.teaching.words import alike

Power = tuple[Rational, Rational]
"""A base and its exponent."""

_FIRST_BITS = 160


@total_ordering
@dataclass(frozen=True, eq=False)
class Welfare:
    """exp(shift) × the product of the powers. The exponents are positive, and add up to 1.

    >>> half = Fraction(1, 2)
    >>> Welfare(((2, half), (18, half))) == Welfare(((4, half), (9, half)))
    True
    """

    powers: tuple[Power, ...]
    shift: Rational = ZERO

    def __bool__(self) -> bool:
        return all(base for base, _ in self.powers)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Welfare) and _compare(self, other) == 0

    def __lt__(self, other: "Welfare") -> bool:
        return _compare(self, other) < 0

    @cached_property
    def log(self) -> float:
        """The natural logarithm, roughly: for placing a point, and for nothing else."""
        if not self:
            return -math.inf
        return float(self.shift) + math.fsum(
            float(exponent) * (math.log(int(base.numerator)) - math.log(int(base.denominator)))
            for base, exponent in self.powers
        )

    @cached_property
    def exact(self) -> Fraction | None:
        """The value, if it is a fraction of up to 15 digits below the bar."""
        if not self:
            return Fraction(0)
        bits = _FIRST_BITS + max(0, int(2 * self.log))
        guess = fraction(_near(self, bits)).limit_denominator(10**15)
        return guess if self == Welfare(((guess, ONE),)) else None


def nash_welfare(market: Market, utilities: Sequence[Rational]) -> Welfare:
    """The geometric mean of the utilities of those who take part, weighted by their budgets.

    >>> nash_welfare(Market([1, 2], [[1], [1]]), [27, 8]).exact
    Fraction(12, 1)
    """
    budgets = {i: fast(market.budgets[i]) for i in participants(market).buyers}
    money = sum(budgets.values(), ZERO)
    return Welfare(tuple((fast(utilities[i]), budget / money) for i, budget in budgets.items()))


def spelled(values: Sequence[Welfare], fractions: bool = False) -> list[str]:
    """As `words.alike`: in one style, and equal in look only if they are equal.

    >>> half = Fraction(1, 2)
    >>> spelled([Welfare(((2, half), (1, half))), Welfare(((2, half), (8, half)))])
    ['≈1.414', '4']
    """
    exact = [value.exact for value in values if value.exact is not None]
    if len(exact) == len(values):
        return alike(exact, fractions)
    ordered = sorted(values)
    distinct = [ordered[0], *[high for low, high in pairwise(ordered) if low < high]]
    bits = max([_FIRST_BITS, *[_separate(*pair)[1] for pair in pairwise(distinct) if pair[0]]])
    near = [_near(value, 2 * bits) if value.exact is None else value.exact for value in distinct]
    texts = [
        "≈" + text.lstrip("≈") if value.exact is None else text
        for value, text in zip(distinct, apart(near), strict=True)
    ]
    return [texts[distinct.index(value)] for value in values]


def _compare(first: Welfare, second: Welfare) -> int:
    if not first or not second:
        return bool(first) - bool(second)
    return 0 if first is second else _separate(first, second)[0]


def _separate(first: Welfare, second: Welfare) -> tuple[int, int]:
    """The sign of first − second, and the bits that it took to see it.

    The powers are never multiplied out: budgets such as 0.123456789 would make them astronomical.
    Logarithms with a bound on their error tell any two different values apart, given bits enough,
    and algebra tells whether they are different at all.
    """
    exponents: dict[Rational, Rational] = {}
    for sign, value in ((1, first), (-1, second)):
        for base, exponent in value.powers:
            exponents[fast(base)] = exponents.get(fast(base), ZERO) + sign * exponent
    quotient = [(base, exponent) for base, exponent in exponents.items() if exponent]
    shift, bits = first.shift - second.shift, _FIRST_BITS
    while True:
        log, error = _log(quotient, bits)
        if abs(log + shift) > error:
            return (1 if log + shift > 0 else -1), bits
        # exp(shift) is transcendental unless shift is 0 (Lindemann), and the powers never are.
        if bits == _FIRST_BITS and not shift and _is_one(quotient):
            return 0, bits
        bits *= 2


def _log(powers: Sequence[Power], bits: int) -> tuple[Rational, Rational]:
    """The logarithm of a product, and a bound on its error."""
    total, size = ZERO, ZERO
    for (_, exponent), log in zip(powers, logs([base for base, _ in powers], bits), strict=True):
        total += exponent * log
        size += abs(exponent) * (abs(log) + 1)
    return total, size / 2 ** (bits - 2)


def _near(value: Welfare, bits: int) -> Rational:
    return exp(_log(value.powers, bits)[0] + value.shift, bits)


def _is_one(powers: Collection[Power]) -> bool:
    """Split the bases into pairwise coprime factors: the product is 1 only if each cancels."""
    waiting = [(base.numerator, exponent) for base, exponent in powers]
    waiting += [(base.denominator, -exponent) for base, exponent in powers]
    coprime: dict[int, Rational] = {}
    while waiting:
        number, exponent = waiting.pop()
        if number == 1 or not exponent:
            continue
        other = next((known for known in coprime if gcd(known, number) > 1), None)
        if other is None:
            coprime[number] = exponent
            continue
        common = gcd(number, other)
        rest, times = remove(number, common)
        other_rest, other_times = remove(other, common)
        other_exponent = coprime.pop(other)
        waiting += [
            (rest, exponent),
            (other_rest, other_exponent),
            (common, times * exponent + other_times * other_exponent),
        ]
    return not coprime
