"""Logarithms to any precision, and common factors: by gmpy2, or else by the standard library."""

import math
from decimal import MAX_EMAX, MIN_EMIN, Context
from fractions import Fraction

from fisher_core.exact import Rational, fast
from fisher_core.gmp import gmpy2

gcd = gmpy2.gcd if gmpy2 else math.gcd


def logs(values: list[Rational], bits: int) -> list[Rational]:
    """Each value is rounded to at least so many bits, and its logarithm is rounded correctly."""
    if not gmpy2:
        digits = _decimal_context(bits)
        return [Fraction(digits.ln(digits.divide(x.numerator, x.denominator))) for x in values]
    context = gmpy2.context(precision=bits)
    found = [gmpy2.mpq(context.log(gmpy2.mpfr(fast(x), bits))) for x in values]
    gmpy2.free_cache()  # MPFR keeps its constants by thread, and would lose them with the thread
    return found


def exp(value: Rational, bits: int) -> Rational:
    if not gmpy2:
        digits = _decimal_context(bits)
        return Fraction(digits.exp(digits.divide(value.numerator, value.denominator)))
    found: Rational = gmpy2.mpq(gmpy2.context(precision=bits).exp(gmpy2.mpfr(fast(value), bits)))
    gmpy2.free_cache()
    return found


def remove(number: int, factor: int) -> tuple[int, int]:
    """Divide by the factor as often as it goes: what is left, and how often that was.

    >>> [int(k) for k in remove(48, 2)]
    [3, 4]
    """
    times = 0
    while (division := divmod(number, factor))[1] == 0:
        number, times = division[0], times + 1
    return number, times


def _decimal_context(bits: int) -> Context:
    return Context(prec=bits * 30103 // 100000 + 2, Emin=MIN_EMIN, Emax=MAX_EMAX)
